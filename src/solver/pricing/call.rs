//! What the searches of one pricing call share.

use twocut_problem::{Column, Pattern, Sizes, Statistics, Stop, StoppedBy, Trial};

use super::options::PriceOptions;
use super::rounding::RoundedDuals;
use crate::model::Problem;
use crate::search::{Goal, Outcome, Tuning};
use crate::solve::search;
use crate::two_stage::workspace::Workspace;

pub(super) struct Call<'a> {
    pub sizes: &'a Sizes,
    pub demands: &'a [u64],
    pub tuning: &'a Tuning,
    pub space: &'a mut Workspace,
    pub duals: &'a [f64],
    pub rounded: &'a RoundedDuals,
    pub options: &'a PriceOptions,
    pub stop: &'a Stop,
    /// Polls `stop`, in the form that a goal takes.
    pub is_stopped: &'a (dyn Fn() -> bool + Sync),
    pub statistics: Statistics,
    /// The work of all its searches so far.
    pub work: u64,
}

/// The columns that a search has found, and what it has proved.
pub(super) struct Findings {
    /// These are by falling value.
    pub columns: Vec<Column>,
    /// No column that the search has sought is worth more.
    pub bound: f64,
    pub is_proved: bool,
    pub limit: Option<StoppedBy>,
}

impl<'a> Call<'a> {
    /// A pattern that is worth more quanta than this is truly above the threshold.
    pub fn cutoff(&self) -> u64 {
        self.options.threshold.map_or(0, |threshold| self.rounded.surely_above(threshold))
    }

    /// The sheet with the demands in force, and with these values in quanta.
    pub fn problem(&self, values: &[u64]) -> Problem<'a> {
        Problem::new(self.sizes, |item| (values[item], self.demands[item]))
    }

    /// Seeks patterns above a cutoff in the problem's fixed point, with the call's tolerance and harvest.
    pub fn goal(&self, problem: &Problem, cutoff: i64) -> Goal<'a> {
        Goal {
            slack: problem.to_fixed_point(self.rounded.slack),
            harvest: self.options.stop_at_first.then_some(self.options.max_columns),
            ..Goal::above(cutoff, u64::MAX, self.is_stopped)
        }
    }

    /// Runs a search within the call's limits, and books its work.
    pub fn search(&mut self, problem: &Problem, goal: &Goal, tuning: &Tuning) -> Outcome {
        let goal = Goal { work_limit: goal.work_limit.min(self.stop.work_left()), ..*goal };
        let outcome = search(problem, &goal, tuning, self.space);
        self.statistics.add(outcome.statistics);
        self.work += outcome.work;
        self.stop.spend(outcome.work);
        tuning.trial.count(Trial::WHOLE_RUN, outcome.work, !outcome.found.is_empty());
        outcome
    }

    /// The columns of an outcome, by falling value.
    pub fn columns_of(&self, outcome: &Outcome, problem: &Problem) -> Vec<Column> {
        outcome.patterns(problem).map(|pattern| self.column(pattern)).collect()
    }

    pub fn column(&self, pattern: Pattern) -> Column {
        Column::new(pattern, self.duals)
    }

    /// The column that has no piece.
    pub fn empty_column(&self) -> Column {
        self.column(Pattern::new(self.sizes.directions[0], []))
    }
}
