//! A material under one set of rules, with its best plan and its bounds. All threads share it.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use twocut_problem::Form;

use crate::dual_bound::DualBound;
use crate::material::Material;
use crate::repair::repaired;
use crate::solution::{Partial, Score, Solution};
use crate::{any_cut, best_fit, roll};

pub(super) struct Incumbent {
    pub material: Material,
    /// A roll in two stages also has the order of its strips.
    pub strips: Option<Box<Incumbent>>,
    bounds: Mutex<Bounds>,
    any_cut_duals: OnceLock<DualBound>,
}

/// The limits on a material's least price: a plan from above, and proofs from below.
#[derive(Clone)]
pub(super) struct Bounds {
    pub best: Solution,
    /// No plan has a lower price. It is `u128::MAX` if there is no plan within the stock.
    pub price_bound: u128,
    /// The duals that prove the most by themselves.
    pub duals: DualBound,
    /// Whether their bound is the LP's value.
    pub is_converged: bool,
    /// Whether no method is left that could prove more, and the others have long found nothing.
    pub is_exhausted: bool,
}

/// The best score and the bound on the price. Every gain changes one of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Gap {
    pub score: Score,
    pub price_bound: u128,
}

impl Bounds {
    /// A plan with the bound that the area of its pieces gives.
    pub fn new(material: &Material, best: Solution) -> Self {
        let duals = DualBound::by_area(material, &Partial::of_part(material, &[], &best.batches));
        Self { best, price_bound: duals.price(), duals, is_converged: false, is_exhausted: false }
    }

    /// Whether no plan can be better, or none is possible.
    pub fn is_decided(&self) -> bool {
        self.best.score.meets(self.price_bound)
    }

    /// The bound, but no more than the best plan's price.
    pub fn least_price(&self) -> u128 {
        self.price_bound.min(self.best.score.price)
    }

    /// Takes the plan if it is better.
    pub fn offer(&mut self, material: &Material, solution: &Solution) {
        if solution.is_better_than(&self.best, material) {
            self.best = solution.clone();
        }
    }

    /// Takes the duals if they prove more.
    pub fn offer_duals(&mut self, duals: &DualBound) {
        if duals.fractional().price > self.duals.fractional().price {
            self.price_bound = self.price_bound.max(duals.price());
            self.duals = duals.clone();
        }
    }

    /// Takes what has been proved under the same rules, or under a relaxation of them.
    pub fn take_bounds_of(&mut self, relaxation: &Self) {
        self.price_bound = self.price_bound.max(relaxation.price_bound);
        self.duals.clone_from(&relaxation.duals);
        self.is_converged = relaxation.is_converged;
    }
}

impl Incumbent {
    /// Starts with the plan of best fit, and with the bounds that take no search.
    pub fn new(material: Material) -> Self {
        let is_roll = material.form == Form::Roll;
        let first_plan = if is_roll {
            roll::first_plan(&material)
        } else {
            repaired(&material, best_fit::complete(&material, Partial::empty(&material)))
        };
        let mut bounds = Bounds::new(&material, first_plan);
        if is_roll {
            bounds.price_bound = roll::area_bound(&material);
        }
        // A certificate is made from the LP's duals, so a pattern type that has one takes no others.
        let has_certificate = material.rules.pattern_type.capabilities().has_plan_certificate;
        let takes_any_cut_duals =
            !(is_roll || has_certificate || material.has_constraints() || bounds.is_decided());
        let incumbent = Self {
            strips: roll::strips::order_of(&material).map(|strips| Box::new(Self::new(strips))),
            material,
            bounds: Mutex::new(bounds),
            any_cut_duals: OnceLock::new(),
        };
        if takes_any_cut_duals {
            incumbent.lock().offer_duals(incumbent.any_cut_duals());
        }
        incumbent
    }

    pub fn lock(&self) -> MutexGuard<'_, Bounds> {
        self.bounds.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn gap(&self) -> Gap {
        let bounds = self.lock();
        Gap { score: bounds.best.score, price_bound: bounds.price_bound }
    }

    /// Duals whose caps hold for any way of cutting.
    pub fn any_cut_duals(&self) -> &DualBound {
        self.any_cut_duals.get_or_init(|| any_cut::duals(&self.material, any_cut::MOST_PRODUCTS))
    }

    /// What the order of a roll's strips proves about its length with the first cuts across it, or else 0.
    pub fn bound_by_strips(&self) -> u128 {
        let Some(strips) = &self.strips else { return 0 };
        let widths = strips.lock().price_bound.saturating_mul(strips.material.unit.into());
        let length = widths.saturating_sub(self.material.rules.kerf.into());
        length.saturating_add(self.material.end_margins().into())
    }
}
