//! Runs the branch and bound: hands families to workers until none can beat the incumbent.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use super::agenda::Agenda;
use super::crew::{self, Member};
use super::family::Family;
use super::incumbent::Incumbent;
use super::layout::Layout;
use super::node::Node;
use super::prepare::{Kind, Problem};
use super::sweeps::Sweeps;
use super::tuning::Tuning;
use super::worker::{Worker, Workspace};
use super::{lock, shelves};
use crate::knapsack::{Interrupted, Meter};
use crate::problem::Statistics;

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
    agenda: Mutex<Agenda>,
    /// Wakes workers that found the agenda empty.
    news: Condvar,
    halted: AtomicBool,
    /// For each view: a bound on its layouts that is independent of the tree.
    ceilings: [AtomicI64; 2],
    sweeps: [Mutex<Sweeps>; 2],
    /// Held while a beam uses every core. The other workers wait for it between nodes.
    cores: Mutex<()>,
    reported: Mutex<(i64, i64)>,
}

/// Multipliers that make the bound no worse than the area bound.
pub(crate) fn area_multipliers(problem: &Problem) -> Vec<i64> {
    let density = shelves::density_at(problem, 1.0);
    let surplus =
        |kind: &Kind| (kind.value - (density * kind.outline.area() as f64).ceil() as i64).max(0);
    problem.kinds.iter().map(surplus).collect()
}

/// Searches `problem`, starting from one root for each view.
pub(crate) fn search(
    problem: &Problem,
    roots: impl DoubleEndedIterator<Item = Node>,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let mut agenda = Agenda::new(tuning.heap_bytes);
    roots.rev().for_each(|root| agenda.push(Box::new(Family::of_one(root))));
    let search = Search {
        problem,
        goal,
        tuning,
        incumbent: Incumbent::new(goal.above, problem.unit + goal.slack),
        agenda: Mutex::new(agenda),
        news: Condvar::new(),
        halted: AtomicBool::new(false),
        ceilings: [0, 1].map(|view| {
            AtomicI64::new(if view < problem.views.len() { problem.ceiling } else { -1 })
        }),
        sweeps: [0, 1].map(|_| Mutex::new(Sweeps::new(tuning.ribbon_after))),
        cores: Mutex::new(()),
        reported: Mutex::new((-1, i64::MAX)),
    };
    space.memo.clear();
    // With many shapes even the first evaluation takes a while.
    let starts_with_shelves = tuning.heuristics && problem.views[0].shapes.len() >= MANY_SHAPES;
    if starts_with_shelves {
        search.offer_shelves();
        search.report();
    }
    let stop = |work| search.should_stop(work);
    let mut worker = search.worker(tuning, space, &stop);
    let alone = if tuning.threads == 1 { u64::MAX } else { tuning.solo_work };
    if !search.work(&mut worker, 1, alone) {
        search.work_in_parallel(&mut worker);
    }
    let Worker { statistics, roots, .. } = worker;
    let is_open = search.bound() >= search.incumbent.needed() && !search.is_satisfied();
    if is_open && !starts_with_shelves {
        // However early the run was stopped, it has a pattern to show.
        search.offer_shelves();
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

    fn offer_shelves(&self) {
        for view in 0..self.problem.views.len() {
            let (value, layout) = shelves::first_fit(self.problem, view);
            self.incumbent.offer(value, || layout);
        }
    }

    fn ceiling(&self, view: usize) -> i64 {
        self.ceilings[view].load(Relaxed)
    }

    /// Runs the ribbon's next stage on each view where it is due and no other thread is at it.
    fn sweep(&self, worker: &mut Worker, threads: usize) {
        for view in 0..self.problem.views.len() {
            let Ok(mut sweeps) = self.sweeps[view].try_lock() else { continue };
            while sweeps.due <= worker.tree_work().saturating_mul(threads as u64)
                && self.ceiling(view) >= self.incumbent.needed()
            {
                let takes_all = sweeps.useful_threads(self.tuning) >= threads;
                let _cores = takes_all.then(|| lock(&self.cores));
                let threads = if takes_all { threads } else { 1 };
                match sweeps.advance(view, self.bound(), threads, worker) {
                    Ok(bound) => self.ceilings[view].fetch_min(bound, Relaxed),
                    Err(Interrupted) => return self.halt(),
                };
                self.report();
            }
        }
    }

    fn halt(&self) {
        // Under the lock, so that no worker is between its last look and its wait.
        let _agenda = lock(&self.agenda);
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
            || self.ceiling(0).max(self.ceiling(1)) < self.incumbent.needed()
            || (self.goal.stop)()
    }

    /// What was pruned is below the needed value, and the rest is on the agenda.
    fn bound(&self) -> i64 {
        let open = lock(&self.agenda).bound().min(self.ceiling(0).max(self.ceiling(1)));
        open.max((self.incumbent.needed() - 1).min(self.problem.ceiling))
    }

    /// Works as one of `threads` until the search is over, and then returns true, or until the
    /// meter passes `pause`.
    fn work(&self, worker: &mut Worker, threads: usize, pause: u64) -> bool {
        let mut plunge = None;
        loop {
            if threads > 1 {
                drop(lock(&self.cores));
            }
            if plunge.is_none()
                && worker.meter.work() >= self.tuning.ribbon_after
                && lock(&self.agenda).bound() >= self.incumbent.needed()
            {
                self.sweep(worker, threads);
            }
            let Some(mut family) = plunge.take().or_else(|| self.next_family()) else {
                return true;
            };
            let lent = family.bound();
            if self.ceiling(family.parent.view) < self.incumbent.needed() {
                family.children.clear();
            }
            let outcome = worker.examine_best(&mut family);
            let pausing = worker.meter.work() >= pause;
            let (needed, mut agenda) = (self.incumbent.needed(), lock(&self.agenda));
            if family.bound() >= needed {
                agenda.push(family);
            }
            match outcome {
                Ok(Some(offspring)) => {
                    // Staying on one path finds patterns, and the parent's tables are still warm.
                    let halfway = (agenda.best_waiting() + needed) / 2;
                    if !pausing
                        && offspring.bound() >= halfway
                        && agenda.bytes() < self.tuning.heap_bytes
                    {
                        agenda.hold(offspring.bound());
                        plunge = Some(Box::new(offspring));
                    } else {
                        agenda.push(Box::new(offspring));
                    }
                }
                Ok(None) => {}
                Err(Interrupted) => self.halted.store(true, Relaxed),
            }
            agenda.release(lent);
            if agenda.bytes() > self.tuning.agenda_bytes {
                self.halted.store(true, Relaxed);
            }
            drop(agenda);
            if threads > 1 {
                self.news.notify_all();
            }
            self.report();
            if pausing {
                return false;
            }
        }
    }

    fn next_family(&self) -> Option<Box<Family>> {
        let mut agenda = lock(&self.agenda);
        while !self.halted.load(Relaxed) {
            let family = agenda.lend(self.incumbent.needed());
            if family.is_some() {
                return family;
            }
            if !agenda.has_lent() {
                // The tree is done, which also ends any sweep.
                self.halted.store(true, Relaxed);
                break;
            }
            agenda = self.news.wait(agenda).unwrap_or_else(PoisonError::into_inner);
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

    fn work_in_parallel(&self, worker: &mut Worker) {
        let (helpers, tuning) = self.tuning.helpers(self.problem.views[0].shapes.len());
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            let stop = |work| self.should_stop(work);
            let mut helper = self.worker(&tuning, &mut space, &stop);
            self.work(&mut helper, member.crew_size, u64::MAX);
            helper.statistics
        };
        let lead = |member: Member| self.work(worker, member.crew_size, u64::MAX);
        let (_, helped) = crew::run(helpers, lead, help);
        for statistics in helped {
            worker.statistics.nodes += statistics.nodes;
            worker.statistics.evaluations += statistics.evaluations;
        }
    }
}
