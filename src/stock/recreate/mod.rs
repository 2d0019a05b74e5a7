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
pub(super) use polish::{Simplicity, polish};
pub(super) use shorten::Shorten;

use super::incumbent::Incumbent;
use super::material::Material;
use super::oracle::Oracle;
use super::solution::Solution;
use crate::tuning::work;
use twocut_problem::Batch;

/// One worker's series of attempts on sheets.
#[derive(Default)]
pub(super) struct Recreate {
    /// The plan that it works on. That costs as much as the incumbent, but may have its waste more in one place.
    solution: Option<Solution>,
    attempt: Option<Attempt>,
    /// The attempts since that plan last got cheaper.
    failures: u64,
}

impl Recreate {
    /// The sheets of the attempt that is under way, which make good columns for the LP.
    pub fn sheets(&self, material: &Material, oracle: &mut Oracle) -> Vec<Batch> {
        let Some(attempt) = &self.attempt else { return Vec::new() };
        let sheets = attempt.refit.budgeted.to_batches(material, 1);
        oracle.spend(work::ANNEALED_PATTERN * sheets.len());
        sheets
    }

    /// Takes one turn, which ends by the work `end`. Returns a plan if an attempt has ended with one.
    pub fn step(
        &mut self,
        incumbent: &Incumbent,
        oracle: &mut Oracle,
        end: u64,
    ) -> Option<Solution> {
        let material = &incumbent.material;
        let bounds = incumbent.lock();
        if self.solution.as_ref().is_none_or(|solution| bounds.best.score < solution.score) {
            *self = Self { solution: Some(bounds.best.clone()), ..Self::default() };
        }
        drop(bounds);
        let solution = self.solution.as_mut()?;
        let end = end.min(oracle.work() + work::ANNEALING_TURN);
        if self.attempt.is_none() {
            self.attempt = Attempt::new(material, oracle, solution, self.failures);
        }
        if self.attempt.is_none() {
            // The other methods may as well have the turn.
            oracle.spend(work::ANNEALING_TURN as usize);
        }
        let attempt = self.attempt.take_if(|attempt| attempt.refit.run(material, oracle, end))?;
        self.failures = if attempt.refit.has_succeeded() { 0 } else { self.failures + 1 };
        *solution = attempt.end(material, oracle).filter(|next| next.score <= solution.score)?;
        Some(solution.clone())
    }
}
