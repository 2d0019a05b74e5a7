//! The ribbons of both views, which all threads share. A stage is due only once the tree has cost more than it
//! will, so that a case that the tree closes soon never pays for it.

use std::sync::Mutex;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::beam::Target;
use super::stages::Stages;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::threads::lock;
use crate::search::{Tuning, Worker};

pub(crate) struct Ribbons {
    /// For each view, a bound that is independent of the tree. It leaves out what the incumbent had ruled out by
    /// then. It is stored with `Release` and loaded with `Acquire`, so that whoever sees it then sees that
    /// incumbent, or a better one.
    ceilings: [AtomicI64; 2],
    stages: [Mutex<Stages>; 2],
    /// Held while a beam uses every core. The other workers wait for it between nodes.
    cores: Mutex<()>,
}

impl Ribbons {
    pub fn new(problem: &Problem, tuning: &Tuning) -> Self {
        let ceiling = |view| if view < problem.views.len() { problem.ceiling } else { -1 };
        Self {
            ceilings: [0, 1].map(|view| AtomicI64::new(ceiling(view))),
            stages: [(); 2].map(|()| Mutex::new(Stages::new(tuning))),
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

    pub fn wait_for_cores(&self, worker: &Worker) {
        if worker.threads > 1 {
            drop(lock(&self.cores));
        }
    }

    /// A view that no other thread is at, and whose next stage is due once each thread has done this other work.
    pub fn due_view(&self, work: u64, worker: &Worker) -> Option<usize> {
        let is_due = |stages: &Stages| stages.due <= work.saturating_mul(worker.threads as u64);
        (0..worker.problem.views.len()).find(|&view| {
            work >= worker.tuning.ribbon_after
                && self.ceiling(view) >= worker.incumbent.cutoff()
                && self.stages[view].try_lock().is_ok_and(|stages| is_due(&stages))
        })
    }

    /// Runs a view's next stage, unless another thread has come first.
    pub fn advance(&self, view: usize, worker: &mut Worker) -> Result<(), Interrupted> {
        let Ok(mut stages) = self.stages[view].try_lock() else { return Ok(()) };
        let Worker { state, problem, incumbent, tuning, threads, .. } = *worker;
        let takes_all = stages.useful_threads(tuning) >= threads;
        let _cores = takes_all.then(|| lock(&self.cores));
        let threads = if takes_all { threads } else { 1 };
        let target = Target { problem, view, incumbent };
        let bound = stages.advance(target, tuning, state.bound(), threads, &mut worker.meter)?;
        self.ceilings[view].fetch_min(bound, Release);
        state.lower_bound_to(self.bound());
        Ok(())
    }
}
