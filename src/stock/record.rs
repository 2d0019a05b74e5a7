//! A material with its best plan and bounds, which all threads share.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use twocut_problem::{Error, Form, MAX_SIDE, Options, Order};

use crate::bounds::DualBound;
use crate::draft::{Draft, Partial, Score};
use crate::material::Material;
use crate::repair::repaired;
use crate::{any_cut, best_fit, roll};

pub(super) struct Record {
    pub material: Material,
    /// For a roll in two stages: the order of its strips.
    pub strips: Option<Box<Record>>,
    /// Whether the material needs no search under these rules.
    pub is_skipped: bool,
    standing: Mutex<Standing>,
    any_cut_duals: OnceLock<DualBound>,
}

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

/// The best score and the bound on the price. Every gain changes them.
pub(super) type Gap = (Score, u128);

impl Standing {
    /// A plan with the bound that the area of its pieces gives.
    pub fn new(material: &Material, best: Draft) -> Self {
        let duals = DualBound::by_area(material, &Partial::of_part(material, &[], &best.batches));
        Self { best, price_bound: duals.price(), duals, is_converged: false, is_exhausted: false }
    }

    /// Whether no plan can be better, or none is possible.
    pub fn is_decided(&self) -> bool {
        self.is_decided_by(self.price_bound)
    }

    pub fn is_decided_by(&self, price_bound: u128) -> bool {
        self.best.score.to_beat().is_none_or(|limit| limit < price_bound)
    }

    /// The bound, but no more than the best plan's price.
    pub fn least_price(&self) -> u128 {
        self.price_bound.min(self.best.score.price)
    }

    /// Takes the plan if it is better.
    pub fn offer(&mut self, material: &Material, draft: &Draft) {
        if draft.is_better_than(&self.best, material) {
            self.best = draft.clone();
        }
    }

    /// Takes the duals if they prove more.
    pub fn offer_duals(&mut self, duals: &DualBound) {
        if duals.fractional().price > self.duals.fractional().price {
            self.price_bound = self.price_bound.max(duals.price());
            self.duals = duals.clone();
        }
    }
}

impl Record {
    /// One for each of [`Material::all`], with a first plan.
    pub fn all(order: &Order, options: &Options, sites: bool) -> Result<Vec<Self>, Error> {
        let materials = Material::all(order, options, sites)?;
        let records = Vec::from_iter(materials.into_iter().map(Self::new));
        for record in &records {
            let mut standing = record.lock();
            // A certificate is made from the LP's duals, so a type that has one keeps those.
            let capabilities = record.material.rules.pattern_type.capabilities();
            if record.material.form == Form::Roll {
                if standing.best.sheets() > 1 || standing.best.score.price > MAX_SIDE.into() {
                    return Err(Error::DoesNotFitRoll);
                }
            } else if !standing.is_decided() && !sites && !capabilities.has_plan_certificate {
                standing.offer_duals(record.any_cut_duals());
            }
        }
        Ok(records)
    }

    fn new(material: Material) -> Self {
        let first = match material.form {
            Form::Roll => roll::first_plan(&material),
            Form::Sheet | Form::Bar => best_fit::draft(&material, Partial::empty(&material)),
        };
        let first = repaired(&material, first.batches);
        let mut standing = Standing::new(&material, first);
        if material.form == Form::Roll {
            standing.price_bound = roll::area_bound(&material);
        }
        Self {
            strips: roll::strips::order_of(&material).map(|strips| Box::new(Self::new(strips))),
            material,
            is_skipped: false,
            standing: Mutex::new(standing),
            any_cut_duals: OnceLock::new(),
        }
    }

    pub fn lock(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn gap(&self) -> Gap {
        let standing = self.lock();
        (standing.best.score, standing.price_bound)
    }

    /// Duals whose caps hold for any way of cutting.
    pub fn any_cut_duals(&self) -> &DualBound {
        self.any_cut_duals.get_or_init(|| any_cut::duals(&self.material, any_cut::MOST_PRODUCTS))
    }

    /// What the order of a roll's strips proves about its length with the first cuts across it; or else 0.
    pub fn bound_by_strips(&self) -> u128 {
        let Some(strips) = &self.strips else { return 0 };
        let widths = strips.lock().price_bound.saturating_mul(strips.material.unit.into());
        let length = widths.saturating_sub(self.material.rules.kerf.into());
        length.saturating_add(self.material.end_margins().into())
    }

    /// Whether no plan under these rules can be as cheap as the best one of `wider`.
    pub fn is_beaten_by(&self, wider: &Self) -> bool {
        let score = wider.lock().best.score;
        score.overdraft == 0 && score.price < self.lock().price_bound
    }
}
