//! What every search has around its own method: the incumbent, the queue's lock, the reasons to stop, the
//! reports and the outcome.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::model::Problem;
use crate::search::goal::{Found, Goal, Outcome};
use crate::search::incumbent::Incumbent;
use crate::search::threads::lock;
use twocut_problem::{Statistics, StoppedBy};

/// For patterns of type `T`, and a queue of what is open.
pub(crate) struct Shell<'a, T, Q = ()> {
    pub problem: &'a Problem<'a>,
    pub goal: &'a Goal<'a>,
    pub incumbent: Incumbent<T>,
    queue: Mutex<Q>,
    /// Wakes workers that found the queue empty.
    pub news: Condvar,
    halted: AtomicBool,
    /// The limit that has kept it from a proof, other than the goal's.
    pub limit: OnceLock<StoppedBy>,
    reported: Mutex<(i64, i64)>,
}

impl<'a, T: Clone + Into<Found>, Q> Shell<'a, T, Q> {
    pub fn new(problem: &'a Problem, goal: &'a Goal, queue: Q) -> Self {
        let incumbent = Incumbent::new(goal.above, problem.unit + goal.slack, goal.list.is_some());
        let ((news, halted, limit), reported) = (Default::default(), Mutex::new((-1, i64::MAX)));
        Self { problem, goal, incumbent, queue: Mutex::new(queue), news, halted, limit, reported }
    }

    pub fn queue(&self) -> MutexGuard<'_, Q> {
        lock(&self.queue)
    }

    pub fn wait<'q>(&self, queue: MutexGuard<'q, Q>) -> MutexGuard<'q, Q> {
        self.news.wait(queue).unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the search on all threads. It takes the lock, so that no worker is between its last look and its wait.
    pub fn halt(&self, _: &MutexGuard<Q>) {
        self.halted.store(true, Relaxed);
        self.news.notify_all();
    }

    pub fn is_halted(&self) -> bool {
        self.halted.load(Relaxed)
    }

    pub fn is_satisfied(&self) -> bool {
        self.goal.first_only && self.incumbent.value() > self.goal.above
    }

    pub fn should_stop(&self, work: u64) -> bool {
        self.is_halted()
            || work > self.goal.work_limit
            || self.is_satisfied()
            || self.incumbent.needed() > self.problem.ceiling
            || (self.goal.stop)()
    }

    /// The whole bound, from that of what is `open`. What was closed is below the needed value. The incumbent
    /// is read after `open`, and so is at least the one that closed it.
    pub fn bound(&self, open: i64) -> i64 {
        open.max(self.incumbent.needed() - 1).min(self.problem.ceiling)
    }

    /// Tells the goal's observer if the value or the bound has moved.
    pub fn report(&self, open: impl FnOnce() -> i64) {
        let Some(report) = self.goal.report else { return };
        let (mut reported, unit) = (lock(&self.reported), self.problem.unit);
        let (bound, value) = (self.bound(open()) / unit * unit, self.incumbent.value());
        if std::mem::replace(&mut *reported, (value, bound)) != (value, bound) {
            report(value, bound.max(value), &|| {
                self.incumbent.best().map(|best| (best.0, best.1.into()))
            });
        }
    }

    pub fn outcome(&self, open: i64, work: u64, statistics: Statistics) -> Outcome<T> {
        let (bound, limit) = (self.bound(open), self.limit.get().copied());
        let proved = bound < self.incumbent.needed();
        Outcome {
            found: self.incumbent.take_history(),
            bound,
            proved,
            limit: limit.filter(|_| !proved),
            work,
            statistics,
        }
    }
}
