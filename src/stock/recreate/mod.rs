//! Plans an order by ruin and recreate towards a goal, after Gardeyn and Wauters.
//!
//! An attempt takes a sheet out of the plan, and sets a budget below the plan's price. Annealing then moves pieces
//! around until the loose ones have found room, or the attempt's work is used up.

mod attempt;
mod budgeted;
mod narrow;
mod polish;
mod refit;
mod shorten;
mod tuning;
mod window;

use attempt::Attempt;
pub(super) use narrow::enlarge_offcut;
pub(super) use polish::{Aim, polish};
pub(super) use shorten::Shorten;

use super::cutter::Cutter;
use super::draft::Draft;
use super::material::Material;
use super::record::Record;
use crate::tuning::work;
use twocut_problem::Batch;

/// One worker's series of attempts on sheets.
#[derive(Default)]
pub(super) struct Recreate {
    /// The plan that it works on. That costs as much as the incumbent, but may have its waste more in one place.
    draft: Option<Draft>,
    attempt: Option<Attempt>,
    /// The attempts since that plan last got cheaper.
    failures: u64,
}

impl Recreate {
    /// The sheets of the attempt that is under way, which make good columns for the LP.
    pub fn sheets(&self, material: &Material, cutter: &mut Cutter) -> Vec<Batch> {
        let Some(attempt) = &self.attempt else { return Vec::new() };
        let sheets = attempt.refit.budgeted.to_batches(material, 1);
        cutter.spend(work::ANNEALED_PATTERN * sheets.len());
        sheets
    }

    /// Takes one turn, which ends by the work `end`. Returns a plan if an attempt has ended with one.
    pub fn step(&mut self, record: &Record, cutter: &mut Cutter, end: u64) -> Option<Draft> {
        let material = &record.material;
        let standing = record.lock();
        if self.draft.as_ref().is_none_or(|draft| standing.best.score < draft.score) {
            *self = Self { draft: Some(standing.best.clone()), ..Self::default() };
        }
        drop(standing);
        let draft = self.draft.as_mut()?;
        let end = end.min(cutter.work() + work::ANNEALING_TURN);
        if self.attempt.is_none() {
            self.attempt = Attempt::new(material, cutter, draft, self.failures);
        }
        if self.attempt.is_none() {
            // The other methods may as well have the turn.
            cutter.spend(work::ANNEALING_TURN as usize);
        }
        let attempt = self.attempt.take_if(|attempt| attempt.refit.run(material, cutter, end))?;
        self.failures = if attempt.refit.has_succeeded() { 0 } else { self.failures + 1 };
        *draft = attempt.end(material, cutter).filter(|next| next.score <= draft.score)?;
        Some(draft.clone())
    }
}
