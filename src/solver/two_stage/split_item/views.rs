//! The relaxations of both views, which all threads share. A phase is due only once the tree has cost more than it
//! will, so that a case that the tree closes soon never pays for it.

use std::sync::Mutex;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::beam::Target;
use super::phases::{Phase, PhaseRunner};
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::threads::lock;
use crate::search::{SplitItemTuning, Tuning, Worker};

/// A view's next phase, and the work of the tree after which it runs.
struct Pending {
    phase: Phase,
    due: u64,
}

pub(crate) struct SplitItemBounds {
    /// For each view, a bound that is independent of the tree. It leaves out what the incumbent had ruled out by
    /// then. It is stored with `Release` and loaded with `Acquire`, so that whoever sees it then sees that
    /// incumbent, or a better one.
    bounds: [AtomicI64; 2],
    pending: [Mutex<Pending>; 2],
    /// Held while a beam uses every core. The other workers wait for it between nodes.
    cores: Mutex<()>,
}

impl SplitItemBounds {
    pub fn new(problem: &Problem, tuning: &Tuning) -> Self {
        let first_bound = |view| if view < problem.views.len() { problem.ceiling } else { -1 };
        let due = tuning.split_item.after;
        Self {
            bounds: std::array::from_fn(|view| first_bound(view).into()),
            pending: std::array::from_fn(|_| Mutex::new(Pending { phase: Phase::Plan, due })),
            cores: Mutex::new(()),
        }
    }

    /// No pattern of this view that beats the incumbent is worth more.
    pub fn of_view(&self, view: usize) -> i64 {
        self.bounds[view].load(Acquire)
    }

    /// The same for all views.
    pub fn bound(&self) -> i64 {
        self.of_view(0).max(self.of_view(1))
    }

    pub fn wait_for_cores(&self, worker: &Worker) {
        if worker.threads > 1 {
            drop(lock(&self.cores));
        }
    }

    /// A view that no other thread is at, and whose next phase is due once each thread has done this other work.
    pub fn due_view(&self, work: u64, worker: &Worker) -> Option<usize> {
        let is_due = |next: &Pending| {
            !matches!(next.phase, Phase::Done)
                && next.due <= work.saturating_mul(worker.threads as u64)
        };
        (0..worker.problem.views.len()).find(|&view| {
            work >= worker.tuning.split_item.after
                && self.of_view(view) >= worker.incumbent.cutoff()
                && self.pending[view].try_lock().is_ok_and(|next| is_due(&next))
        })
    }

    /// Runs a view's next phase, unless another thread has come first.
    pub fn advance(&self, view: usize, worker: &mut Worker) -> Result<(), Interrupted> {
        let Ok(mut next) = self.pending[view].try_lock() else { return Ok(()) };
        let Worker {
            state,
            problem,
            incumbent,
            tuning: Tuning { split_item, trial, .. },
            threads,
            ..
        } = *worker;
        let takes_all = next.phase.useful_threads(split_item) >= threads;
        let _cores = takes_all.then(|| lock(&self.cores));
        let runner = PhaseRunner {
            target: Target { problem, view, incumbent },
            tuning: SplitItemTuning {
                bytes: split_item.bytes / problem.views.len(),
                ..*split_item
            },
            trial,
            tree_bound: state.bound(),
            threads: if takes_all { threads } else { 1 },
            meter: &mut worker.meter,
        };
        let end = runner.run(std::mem::take(&mut next.phase))?;
        next.phase = end.next;
        next.due = next.due.saturating_add(end.wait.saturating_mul(split_item.patience) / 2);
        self.bounds[view].fetch_min(end.bound, Release);
        state.lower_bound_to(self.bound());
        Ok(())
    }
}
