//! What the methods of one planner share: the incumbent, and the pattern LP.

use twocut_problem::Batch;

use super::incumbent::Incumbent;
use super::lp::Generation;
use super::material::Material;
use super::oracle::Oracle;
use super::solution::{Partial, Score, Solution};
use super::tuning::{CONVERGED_GAP, FEW_PIECES, LISTING_GAP, LONG_ORDER_SHEETS, PRICE_TOLERANCE};

pub(super) struct Common<'a> {
    pub material: &'a Material,
    pub incumbent: &'a Incumbent,
    /// A helper thread only looks for plans.
    pub is_helper: bool,
    /// Whether the first method has made a good plan, which the others start from.
    pub has_plan: bool,
    pub generation: Option<Generation>,
    /// The patterns of the last list that was short enough to go through often.
    pub listed: Vec<Batch>,
    /// The work of all methods so far.
    pub work: u64,
}

impl<'a> Common<'a> {
    pub fn new(incumbent: &'a Incumbent, is_helper: bool) -> Self {
        let material = &incumbent.material;
        Self {
            material,
            incumbent,
            is_helper,
            has_plan: false,
            generation: None,
            listed: Vec::new(),
            work: 0,
        }
    }

    pub fn offer(&mut self, solution: &Solution) {
        self.incumbent.lock().offer(self.material, solution);
        if let Some(generation) = self.generation.as_mut().filter(|lp| !lp.is_settled()) {
            generation.add(&solution.batches);
        }
    }

    /// Whether column generation has anything left to do.
    pub fn can_generate(&self) -> bool {
        let has_room = self.material.has_lp() && !self.material.has_constraints();
        has_room && !self.generation.as_ref().is_some_and(Generation::is_converged)
    }

    /// One round of column generation.
    pub fn generate(&mut self, oracle: &mut Oracle, end: u64) {
        let Self { material, incumbent, .. } = *self;
        // Two stages have branch and price for the bound, and want the LP for its columns.
        let aims = material.sizes.len() == 1 && !self.branching_leads();
        let sheets = aims.then(|| self.bound() as f64 / material.sizes[0].price as f64);
        let generation = self.generation.get_or_insert_with(|| {
            Generation::new(
                material,
                &Partial::empty(material),
                incumbent.lock().best.batches.iter(),
            )
        });
        generation.round(material, oracle, sheets, end);
        let mut bounds = incumbent.lock();
        bounds.offer_duals(generation.bound());
        bounds.is_converged |= generation.is_converged() && generation.gap() < CONVERGED_GAP;
    }

    pub fn is_settled(&self) -> bool {
        self.generation.as_ref().is_some_and(Generation::is_settled)
    }

    /// Whether the LP is so near its optimum that a list by its duals is short.
    pub fn has_duals_for_a_list(&self) -> bool {
        let is_near =
            |lp: &Generation| lp.is_converged() || (lp.is_settled() && lp.gap() < LISTING_GAP);
        self.generation.as_ref().is_some_and(is_near)
    }

    /// Whether the search is over, and its plan has this score.
    pub fn has_ended_with(&self, score: Option<Score>) -> bool {
        let bounds = self.incumbent.lock();
        bounds.is_decided() && score == Some(bounds.best.score)
    }

    pub fn lp_may_raise_bound(&self) -> bool {
        let bound = self.bound() as f64 + PRICE_TOLERANCE;
        self.generation.as_ref().is_none_or(|generation| generation.master().price() > bound)
    }

    /// Whether branch and price has most of the work, as it does with one size.
    pub fn branching_leads(&self) -> bool {
        self.material.sizes.len() == 1 && self.material.rules.pattern_type.has_plain_strips()
    }

    /// Whether recombination serves the order. On a short one, the listing's own search does as well.
    pub fn recombines(&self) -> bool {
        let material = self.material;
        material.sizes.len() > 1
            && material.rules.pattern_type.has_plain_strips()
            && self.has_few_pieces()
            && material.sheets_by_area() > LONG_ORDER_SHEETS
    }

    /// With stacks the LP may never settle, so a bulk order rounds each of its solutions.
    pub fn rounds_the_lp(&self) -> bool {
        self.material.rules.pattern_type.most_stages() > 2 && self.material.is_bulk()
    }

    pub fn has_few_pieces(&self) -> bool {
        self.material.pieces_per_sheet() < FEW_PIECES
    }

    pub fn bound(&self) -> u128 {
        self.incumbent.lock().price_bound
    }

    pub fn raise(&self, bound: u128) {
        let bound = if bound > self.material.price_of_stock() { u128::MAX } else { bound };
        let mut bounds = self.incumbent.lock();
        bounds.price_bound = bounds.price_bound.max(bound);
    }

    /// The most that a better plan may cost.
    pub fn limit(&self) -> u128 {
        self.incumbent.lock().best.score.to_beat().unwrap_or(0).min(self.material.price_of_stock())
    }
}
