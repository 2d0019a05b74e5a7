//! What all methods and threads of one search share: the incumbent, the bound, and the reasons to stop.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};
use std::sync::{Mutex, OnceLock};

use twocut_problem::{Statistics, StoppedBy};

use super::goal::{Goal, Outcome};
use super::incumbent::{Incumbent, Keeping};
use super::threads::lock;
use crate::model::Problem;

/// A harvest goes on for at least this work after the first pattern.
const LEAST_HARVEST_WORK: u64 = 50_000;

pub(crate) struct SearchState<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: &'a Goal<'a>,
    pub incumbent: Incumbent,
    /// No pattern that beats the incumbent is worth more. It is stored with `Release` and loaded with `Acquire`, so
    /// that whoever sees it then sees the incumbent that led to it, or a better one.
    open_bound: AtomicI64,
    is_halted: AtomicBool,
    /// The work at which a harvest ends. The first pattern sets it.
    harvest_end: AtomicU64,
    /// The limit that has kept the search from a proof, other than the goal's.
    limit: OnceLock<StoppedBy>,
    /// The value and the bound of the last report.
    reported: Mutex<Option<(i64, i64)>>,
}

impl<'a> SearchState<'a> {
    pub fn new(problem: &'a Problem, goal: &'a Goal) -> Self {
        let keeping = match goal.harvest {
            _ if goal.list.is_some() => Keeping::Nothing,
            Some(patterns) if patterns > 1 => {
                Keeping::Several { most: patterns, near_miss: goal.near_miss }
            }
            _ => Keeping::Best,
        };
        Self {
            problem,
            goal,
            incumbent: Incumbent::new(goal.above, problem.unit + goal.slack, keeping),
            open_bound: problem.ceiling.into(),
            is_halted: false.into(),
            harvest_end: u64::MAX.into(),
            limit: OnceLock::new(),
            reported: Mutex::default(),
        }
    }

    /// Takes in a bound on the patterns that beat the incumbent.
    pub fn lower_bound_to(&self, bound: i64) {
        // The unit is a power of two, so this rounds down to a value that a pattern can have.
        self.open_bound.fetch_min(bound & -self.problem.unit, Release);
    }

    /// No pattern is worth more. What has been closed is below the cutoff.
    pub fn bound(&self) -> i64 {
        let open = self.open_bound.load(Acquire);
        open.max(self.incumbent.cutoff_to_improve() - 1).min(self.problem.ceiling)
    }

    pub fn is_proved(&self) -> bool {
        self.open_bound.load(Acquire) < self.incumbent.cutoff_to_improve()
    }

    /// Whether the incumbent has a pattern, and not only the goal's value to beat.
    pub fn has_pattern(&self) -> bool {
        self.incumbent.best_value() > self.goal.above
    }

    /// Whether a harvest is over, for a thread that has done this work. A search inside this one passes 0.
    pub fn is_satisfied(&self, work: u64) -> bool {
        let Some(patterns) = self.goal.harvest.filter(|_| self.has_pattern()) else { return false };
        if work > 0 {
            self.harvest_end.fetch_min(work + work.max(LEAST_HARVEST_WORK), Relaxed);
        }
        work >= self.harvest_end.load(Relaxed) || self.incumbent.count() >= patterns
    }

    /// What a thread that has done this work may still do.
    pub fn work_left(&self, work: u64) -> u64 {
        self.goal.work_limit.min(self.harvest_end.load(Relaxed)).saturating_sub(work)
    }

    /// Ends the search on all threads.
    pub fn halt(&self) {
        self.is_halted.store(true, Relaxed);
    }

    /// Ends the search at a limit that more work would not get past.
    pub fn give_up(&self, limit: StoppedBy) {
        self.limit.get_or_init(|| limit);
        self.halt();
    }

    /// Whether a thread that has done this work should stop.
    pub fn should_stop(&self, work: u64) -> bool {
        self.is_halted.load(Relaxed)
            || work > self.goal.work_limit
            || self.is_satisfied(work)
            || self.open_bound.load(Acquire) < self.incumbent.cutoff()
            || (self.goal.stop)()
    }

    /// Tells the goal's observer if the value or the bound has moved.
    pub fn report(&self) {
        let Some(report) = self.goal.report else { return };
        let mut reported = lock(&self.reported);
        let bound = self.bound() & -self.problem.unit;
        let value = self.incumbent.best_value();
        if reported.replace((value, bound)) != Some((value, bound)) {
            report(value, bound.max(value), &|| self.incumbent.best());
        }
    }

    pub fn outcome(&self, work: u64, statistics: Statistics) -> Outcome {
        let mut near_misses = self.incumbent.take_history();
        debug_assert!(near_misses.iter().all(|found| {
            self.problem.value_of(&found.pattern.to_types(self.problem)) == found.value
        }));
        let missed = near_misses.partition_point(|found| found.value <= self.goal.above);
        let found = near_misses.split_off(missed);
        let proved = self.is_proved();
        let limit = self.limit.get().copied().filter(|_| !proved);
        Outcome { found, near_misses, bound: self.bound(), proved, limit, work, statistics }
    }
}
