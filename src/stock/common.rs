//! What the methods of one planner share: the record, and the pattern LP.

use super::cutter::Cutter;
use super::draft::{Draft, Partial, Score};
use super::lp::Generation;
use super::material::Material;
use super::record::Record;
use super::tuning::{CONVERGED_GAP, FEW_PIECES, LISTING_GAP, PRICE_TOLERANCE};

pub(super) struct Common<'a> {
    pub material: &'a Material,
    pub record: &'a Record,
    /// A helper thread only looks for plans.
    pub is_helper: bool,
    /// Whether the first method has made a good plan, which the others start from.
    pub has_plan: bool,
    pub generation: Option<Generation>,
    /// The work of all methods so far.
    pub work: u64,
}

impl<'a> Common<'a> {
    pub fn new(record: &'a Record, is_helper: bool) -> Self {
        let material = &record.material;
        Self { material, record, is_helper, has_plan: false, generation: None, work: 0 }
    }

    pub fn offer(&mut self, draft: &Draft) {
        self.record.lock().offer(self.material, draft);
        if let Some(generation) = self.generation.as_mut().filter(|lp| !lp.is_settled()) {
            generation.add(&draft.batches);
        }
    }

    /// Whether column generation has anything left to do.
    pub fn can_generate(&self) -> bool {
        let has_room = self.material.has_lp() && !self.material.has_site();
        has_room && !self.generation.as_ref().is_some_and(Generation::is_converged)
    }

    /// One round of column generation.
    pub fn generate(&mut self, cutter: &mut Cutter, end: u64) {
        let Self { material, record, .. } = *self;
        // Two stages have branch and price for the bound, and want the LP for its columns.
        let aims = material.sizes.len() == 1 && !self.branching_leads();
        let sheets = aims.then(|| self.bound() as f64 / material.sizes[0].price as f64);
        let generation = self.generation.get_or_insert_with(|| {
            Generation::new(material, &Partial::empty(material), record.lock().best.batches.iter())
        });
        generation.round(material, cutter, sheets, end);
        let mut standing = record.lock();
        standing.offer_duals(generation.bound());
        standing.is_converged |= generation.is_converged() && generation.gap() < CONVERGED_GAP;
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
        let standing = self.record.lock();
        standing.is_decided() && score == Some(standing.best.score)
    }

    pub fn lp_may_raise_bound(&self) -> bool {
        let bound = self.bound() as f64 + PRICE_TOLERANCE;
        self.generation.as_ref().is_none_or(|generation| generation.master().price() > bound)
    }

    /// Whether branch and price has most of the work, as it does with one size.
    pub fn branching_leads(&self) -> bool {
        self.material.sizes.len() == 1 && self.material.rules.pattern_type.has_plain_strips()
    }

    /// With stacks the LP may never settle, so a bulk order rounds each of its solutions.
    pub fn rounds_the_lp(&self) -> bool {
        self.material.rules.pattern_type.most_stages() > 2 && self.material.is_bulk()
    }

    pub fn has_few_pieces(&self) -> bool {
        self.material.pieces_per_sheet() < FEW_PIECES
    }

    pub fn bound(&self) -> u128 {
        self.record.lock().price_bound
    }

    pub fn raise(&self, bound: u128) {
        let bound = if bound > self.material.price_of_stock() { u128::MAX } else { bound };
        let mut standing = self.record.lock();
        standing.price_bound = standing.price_bound.max(bound);
    }

    /// The most that a better plan may cost.
    pub fn limit(&self) -> u128 {
        self.record.lock().best.score.to_beat().unwrap_or(0).min(self.material.price_of_stock())
    }
}
