//! Runs the branch and bound: hands branchings to workers until none can beat the incumbent.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use super::branching::Branching;
use super::queue::NodeQueue;
use super::{Incumbent, Node, Worker, Workspace};
use crate::knapsack::{Interrupted, Meter};
use crate::problem::Statistics;
use crate::solver::heuristics::first_fit;
use crate::solver::model::{Layout, Problem};
use crate::solver::ribbon::RibbonSchedule;
use crate::solver::threads::{self, Member, lock};
use crate::solver::tuning::Tuning;

const MANY_SHAPES: usize = 400;

/// What to look for, in the problem's fixed point.
pub(crate) struct Goal<'a> {
    /// Only layouts worth more than this matter.
    pub above: i64,
    /// A gap of this much counts as closed.
    pub slack: i64,
    /// Whether to end at the first layout that matters.
    pub first_only: bool,
    /// The work after which to give up.
    pub work_limit: u64,
    pub stop: &'a (dyn Fn() -> bool + Sync),
    /// Gets the value and the bound when they have moved.
    pub report: Option<&'a (dyn Fn(i64, i64) + Sync)>,
}

pub(crate) struct Outcome {
    /// The best layout last, after some that it replaced. Empty if none is above the goal's mark.
    pub found: Vec<(i64, Layout)>,
    /// No layout is worth more.
    pub bound: i64,
    /// Whether the bound is within the slack of the best layout, or of the goal's mark.
    pub proved: bool,
    pub statistics: Statistics,
    /// The roots with their final multipliers.
    pub roots: Vec<Node>,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    goal: &'a Goal<'a>,
    tuning: &'a Tuning,
    incumbent: Incumbent,
    queue: Mutex<NodeQueue>,
    /// Wakes workers that found the queue empty.
    news: Condvar,
    halted: AtomicBool,
    ribbons: RibbonSchedule<'a>,
    reported: Mutex<(i64, i64)>,
}

/// Searches `problem`, starting from one root for each view.
pub(crate) fn search(
    problem: &Problem,
    roots: impl DoubleEndedIterator<Item = Node>,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let mut queue = NodeQueue::new(tuning.heap_bytes);
    roots.rev().for_each(|root| queue.push(Box::new(Branching::of_root(root))));
    let search = Search {
        problem,
        goal,
        tuning,
        incumbent: Incumbent::new(goal.above, problem.unit + goal.slack),
        queue: Mutex::new(queue),
        news: Condvar::new(),
        halted: AtomicBool::new(false),
        ribbons: RibbonSchedule::new(problem, tuning),
        reported: Mutex::new((-1, i64::MAX)),
    };
    // With many shapes even the first evaluation takes a while.
    let starts_with_first_fit = tuning.heuristics && problem.views[0].shapes.len() >= MANY_SHAPES;
    if starts_with_first_fit {
        search.offer_first_fit();
        search.report();
    }
    let stop = |work| search.should_stop(work);
    let mut worker = search.worker(tuning, space, &stop);
    let alone = if tuning.threads == 1 { u64::MAX } else { tuning.solo_work };
    let is_over = search.work(&mut worker, 1, alone);
    let helped = if is_over { Vec::new() } else { search.work_in_parallel(&mut worker) };
    let (mut statistics, roots) = worker.finish();
    helped.into_iter().for_each(|more| statistics.add(more));
    let is_open = search.bound() >= search.incumbent.needed() && !search.is_satisfied();
    if is_open && !starts_with_first_fit {
        // However early the run was stopped, it has a pattern to show.
        search.offer_first_fit();
    }
    let bound = search.bound();
    let proved = bound < search.incumbent.needed();
    Outcome { found: search.incumbent.into_history(), bound, proved, statistics, roots }
}

impl<'a> Search<'a> {
    fn worker<'w>(
        &'w self,
        tuning: &'w Tuning,
        space: &'w mut Workspace,
        stop: &'w dyn Fn(u64) -> bool,
    ) -> Worker<'w> {
        let meter = Meter::new(tuning.poll_work, stop);
        Worker::new(self.problem, &self.incumbent, tuning, space, meter)
    }

    fn offer_first_fit(&self) {
        for view in 0..self.problem.views.len() {
            let (value, layout) = first_fit(self.problem, view);
            self.incumbent.offer(value, || layout);
        }
    }

    fn halt(&self) {
        // Under the lock, so that no worker is between its last look and its wait.
        let _queue = lock(&self.queue);
        self.halted.store(true, Relaxed);
        self.news.notify_all();
    }

    fn is_satisfied(&self) -> bool {
        self.goal.first_only && self.incumbent.value() > self.goal.above
    }

    fn should_stop(&self, work: u64) -> bool {
        self.halted.load(Relaxed)
            || work > self.goal.work_limit
            || self.is_satisfied()
            || self.ribbons.bound() < self.incumbent.needed()
            || (self.goal.stop)()
    }

    /// What was pruned is below the needed value, and the rest is on the queue.
    fn bound(&self) -> i64 {
        let open = lock(&self.queue).bound().min(self.ribbons.bound());
        open.max((self.incumbent.needed() - 1).min(self.problem.ceiling))
    }

    /// Works as one of `threads` until the search is over, and then returns true, or until the
    /// meter passes `pause`.
    fn work(&self, worker: &mut Worker, threads: usize, pause: u64) -> bool {
        let mut plunge = None;
        loop {
            if threads > 1 {
                self.ribbons.wait_for_cores();
            }
            if plunge.is_none()
                && worker.work() >= self.tuning.ribbon_after
                && lock(&self.queue).bound() >= self.incumbent.needed()
            {
                let report = || {
                    self.report();
                    self.bound()
                };
                if self.ribbons.run_due(worker, &self.incumbent, threads, report).is_err() {
                    self.halt();
                }
            }
            let Some(mut branching) = plunge.take().or_else(|| self.next_branching()) else {
                return true;
            };
            let lent = branching.bound();
            if self.ribbons.ceiling(branching.parent().view()) < self.incumbent.needed() {
                branching.clear();
            }
            let outcome = worker.examine_best(&mut branching);
            let pausing = worker.work() >= pause;
            let (needed, mut queue) = (self.incumbent.needed(), lock(&self.queue));
            if branching.bound() >= needed {
                queue.push(branching);
            }
            match outcome {
                Ok(Some(below)) => {
                    // Staying on one path finds patterns, and the parent's tables are still warm.
                    let halfway = (queue.best_waiting() + needed) / 2;
                    if !pausing
                        && below.bound() >= halfway
                        && queue.bytes() < self.tuning.heap_bytes
                    {
                        queue.hold(below.bound());
                        plunge = Some(Box::new(below));
                    } else {
                        queue.push(Box::new(below));
                    }
                }
                Ok(None) => {}
                Err(Interrupted) => self.halted.store(true, Relaxed),
            }
            queue.release(lent);
            if queue.bytes() > self.tuning.queue_bytes {
                self.halted.store(true, Relaxed);
            }
            drop(queue);
            if threads > 1 {
                self.news.notify_all();
            }
            self.report();
            if pausing {
                return false;
            }
        }
    }

    fn next_branching(&self) -> Option<Box<Branching>> {
        let mut queue = lock(&self.queue);
        while !self.halted.load(Relaxed) {
            let branching = queue.lend(self.incumbent.needed());
            if branching.is_some() {
                return branching;
            }
            if !queue.has_lent() {
                // The tree is done, which also ends any work on a ribbon.
                self.halted.store(true, Relaxed);
                break;
            }
            queue = self.news.wait(queue).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn report(&self) {
        if let Some(report) = self.goal.report {
            let mut reported = lock(&self.reported);
            let (bound, value) = (self.bound() / self.problem.unit, self.incumbent.value());
            if *reported != (value, bound) {
                *reported = (value, bound);
                report(value, (bound * self.problem.unit).max(value));
            }
        }
    }

    /// Returns the helpers' statistics.
    fn work_in_parallel(&self, worker: &mut Worker) -> Vec<Statistics> {
        let (helpers, tuning) = self.tuning.helpers(self.problem.views[0].shapes.len());
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            let stop = |work| self.should_stop(work);
            let mut helper = self.worker(&tuning, &mut space, &stop);
            self.work(&mut helper, member.team_size, u64::MAX);
            helper.finish().0
        };
        let lead = |member: Member| self.work(worker, member.team_size, u64::MAX);
        threads::run(helpers, lead, help).1
    }
}
