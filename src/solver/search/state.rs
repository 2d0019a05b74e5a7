//! What all methods and threads of one search share: the incumbent, the bound, and the reasons to stop.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::sync::{Mutex, OnceLock};

use twocut_problem::{Statistics, StoppedBy};

use super::goal::{Goal, Outcome};
use super::incumbent::Incumbent;
use super::threads::lock;
use crate::model::Problem;

pub(crate) struct SearchState<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: &'a Goal<'a>,
    pub incumbent: Incumbent,
    /// No pattern that beats the incumbent is worth more. It is stored with `Release` and loaded with `Acquire`, so
    /// that whoever sees it then sees the incumbent that led to it, or a better one.
    open_bound: AtomicI64,
    is_halted: AtomicBool,
    /// The limit that has kept the search from a proof, other than the goal's.
    limit: OnceLock<StoppedBy>,
    /// The value and the bound of the last report.
    reported: Mutex<Option<(i64, i64)>>,
}

impl<'a> SearchState<'a> {
    pub fn new(problem: &'a Problem, goal: &'a Goal) -> Self {
        Self {
            problem,
            goal,
            incumbent: Incumbent::new(goal.above, problem.unit + goal.slack, goal.list.is_some()),
            open_bound: problem.ceiling.into(),
            is_halted: false.into(),
            limit: OnceLock::new(),
            reported: Mutex::default(),
        }
    }

    /// Takes in a bound on the patterns that beat the incumbent.
    pub fn lower_bound_to(&self, bound: i64) {
        // The unit is a power of two, so this rounds down to a value that a pattern can have.
        self.open_bound.fetch_min(bound & -self.problem.unit, Release);
    }

    /// No pattern is worth more. What has been closed is below the needed value.
    pub fn bound(&self) -> i64 {
        self.open_bound.load(Acquire).max(self.incumbent.needed() - 1).min(self.problem.ceiling)
    }

    pub fn is_proved(&self) -> bool {
        self.open_bound.load(Acquire) < self.incumbent.needed()
    }

    /// Whether the incumbent has a pattern, and not only the goal's mark.
    pub fn has_pattern(&self) -> bool {
        self.incumbent.value() > self.goal.above
    }

    pub fn is_satisfied(&self) -> bool {
        self.goal.first_only && self.has_pattern()
    }

    /// Ends the search on all threads.
    pub fn halt(&self) {
        self.is_halted.store(true, Relaxed);
    }

    /// Ends it at a limit that more work would not get past.
    pub fn give_up(&self, limit: StoppedBy) {
        self.limit.get_or_init(|| limit);
        self.halt();
    }

    /// For a thread that has done this work.
    pub fn should_stop(&self, work: u64) -> bool {
        self.is_halted.load(Relaxed)
            || work > self.goal.work_limit
            || self.is_satisfied()
            || self.is_proved()
            || (self.goal.stop)()
    }

    /// Tells the goal's observer if the value or the bound has moved.
    pub fn report(&self) {
        let Some(report) = self.goal.report else { return };
        let mut reported = lock(&self.reported);
        let bound = self.bound() & -self.problem.unit;
        let value = self.incumbent.value();
        if reported.replace((value, bound)) != Some((value, bound)) {
            report(value, bound.max(value), &|| self.incumbent.best());
        }
    }

    pub fn outcome(&self, work: u64, statistics: Statistics) -> Outcome {
        let found = self.incumbent.take_history();
        debug_assert!(found.iter().all(|(value, found)| {
            self.problem.value_of(&found.to_kinds(self.problem)) == *value
        }));
        let proved = self.is_proved();
        let limit = self.limit.get().copied().filter(|_| !proved);
        Outcome { found, bound: self.bound(), proved, limit, work, statistics }
    }
}
