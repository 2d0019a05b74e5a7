//! Decides when the ribbon bound and its beams run: only once the tree has cost more than they
//! will, so that a case that the tree closes soon never pays for them.

use std::sync::Mutex;
use std::sync::atomic::{
    AtomicI64,
    Ordering::{Acquire, Release},
};

use super::Target;
use super::stages::Stages;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::incumbent::Incumbent;
use crate::search::threads::lock;
use crate::search::tuning::Tuning;
use crate::two_stage::tree::Worker;

/// The ribbon work of one search.
pub(crate) struct RibbonSchedule<'a> {
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    /// For each view: a bound on its layouts that is independent of the tree. It leaves out what the
    /// incumbent had ruled out by then. It is stored with `Release` and loaded with `Acquire`, so
    /// that whoever sees it then sees that incumbent, or a better one.
    ceilings: [AtomicI64; 2],
    views: [Mutex<Stages>; 2],
    /// Held while a beam uses every core. The other workers wait for it between nodes.
    cores: Mutex<()>,
}

impl<'a> RibbonSchedule<'a> {
    pub fn new(problem: &'a Problem, tuning: &'a Tuning) -> Self {
        let ceiling = |view| if view < problem.views.len() { problem.ceiling } else { -1 };
        Self {
            problem,
            tuning,
            ceilings: [0, 1].map(|view| AtomicI64::new(ceiling(view))),
            views: [(); 2].map(|()| Mutex::new(Stages::new(tuning))),
            cores: Mutex::new(()),
        }
    }

    /// No layout of this view that beats the incumbent is worth more.
    pub fn ceiling(&self, view: usize) -> i64 {
        self.ceilings[view].load(Acquire)
    }

    /// The same for all views.
    pub fn bound(&self) -> i64 {
        self.ceiling(0).max(self.ceiling(1))
    }

    pub fn wait_for_cores(&self) {
        drop(lock(&self.cores));
    }

    /// Runs the next stage on each view where it is due and no other thread is at it. `report`
    /// passes on the progress, and returns the search's bound.
    pub fn run_due(
        &self,
        worker: &mut Worker,
        incumbent: &Incumbent,
        threads: usize,
        report: impl Fn() -> i64,
    ) -> Result<(), Interrupted> {
        for view in 0..self.problem.views.len() {
            let Ok(mut stages) = self.views[view].try_lock() else { continue };
            let target = Target { problem: self.problem, view, incumbent };
            while stages.due() <= worker.work_without_ribbon().saturating_mul(threads as u64)
                && self.ceiling(view) >= incumbent.needed()
            {
                let takes_all = stages.useful_threads(self.tuning) >= threads;
                let _cores = takes_all.then(|| lock(&self.cores));
                let (threads, tree_bound) = (if takes_all { threads } else { 1 }, report());
                let bound = worker.for_ribbon(|meter| {
                    stages.advance(target, self.tuning, tree_bound, threads, meter)
                })?;
                self.ceilings[view].fetch_min(bound, Release);
                report();
            }
        }
        Ok(())
    }
}
