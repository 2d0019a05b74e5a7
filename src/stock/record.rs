//! The best plan and bounds of a material, shared by all threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::bounds::DualBound;
use super::draft::{Draft, Partial};
use super::material::Material;
use super::repair::repaired;
use super::{best_fit, roll};
use twocut_problem::Form;

pub(super) struct Record(Mutex<Standing>);

#[derive(Clone)]
pub(super) struct Standing {
    pub best: Draft,
    /// No plan has a lower price. `u128::MAX` if the stock is too small for any.
    pub price_bound: u128,
    /// The duals that prove the most by themselves.
    pub duals: DualBound,
    /// Whether their bound is the LP's value.
    pub is_converged: bool,
    /// Whether no method is left that could prove more, and the others have long found nothing.
    pub is_exhausted: bool,
}

impl Standing {
    /// Whether no plan can be better, or none is possible.
    pub fn is_decided(&self) -> bool {
        self.is_decided_by(self.price_bound)
    }

    pub fn is_decided_by(&self, price_bound: u128) -> bool {
        self.best.score.to_beat().is_none_or(|limit| limit < price_bound)
    }

    /// The bound, if the duals alone do not prove it.
    pub fn searched_bound(&self) -> Option<u128> {
        Some(self.price_bound.min(self.best.score.price))
            .filter(|&bound| bound > self.duals.price())
    }

    /// Takes the duals if they prove more.
    pub fn offer_duals(&mut self, duals: &DualBound) {
        if duals.fractional().0 > self.duals.fractional().0 {
            (self.price_bound, self.duals) = (self.price_bound.max(duals.price()), duals.clone());
        }
    }
}

impl Record {
    pub fn new(material: &Material) -> Self {
        let duals = DualBound::by_area(material, &material.demands, &material.stock());
        let first = || best_fit::complete(material, Partial::empty(material));
        let (best, price_bound) = match material.form {
            Form::Roll => (roll::first_plan(material), roll::area_bound(material)),
            Form::Sheet | Form::Bar => (Draft::new(material, first()), duals.price()),
        };
        let best = if material.has_site() { repaired(material, &best.batches) } else { best };
        Self::of(Standing { best, price_bound, duals, is_converged: false, is_exhausted: false })
    }

    pub fn of(standing: Standing) -> Self {
        Self(Mutex::new(standing))
    }

    pub fn lock(&self) -> MutexGuard<'_, Standing> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn offer(&self, material: &Material, draft: &Draft) {
        let mut standing = self.lock();
        if draft.is_better_than(&standing.best, material) {
            standing.best = draft.clone();
        }
    }

    pub fn raise(&self, bound: u128) {
        let mut standing = self.lock();
        standing.price_bound = standing.price_bound.max(bound);
    }
}
