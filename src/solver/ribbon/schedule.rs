//! Decides when the ribbon bound and its beams run: only once the tree has cost more than they
//! will, so that a case that the tree closes soon never pays for them.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::Target;
use super::beam::{self, Breadth};
use super::table::{Layer, Limits, Ribbon};
use crate::knapsack::{Interrupted, Meter};
use crate::solver::model::Problem;
use crate::solver::threads::lock;
use crate::solver::tree::{Incumbent, Worker};
use crate::solver::tuning::Tuning;

/// The beams in a row that may find nothing better, each four times the size of the last.
const MAX_FAILURES: u32 = 4;

/// The ribbon work of one search.
pub(crate) struct RibbonSchedule<'a> {
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    /// For each view: a bound on its layouts that is independent of the tree.
    ceilings: [AtomicI64; 2],
    views: [Mutex<ViewSchedule>; 2],
    /// Held while a beam uses every core. The other workers wait for it between nodes.
    cores: Mutex<()>,
}

impl<'a> RibbonSchedule<'a> {
    pub fn new(problem: &'a Problem, tuning: &'a Tuning) -> Self {
        let ceiling = |view| if view < problem.views.len() { problem.ceiling } else { -1 };
        let first = || ViewSchedule { stage: Stage::Plan, due: tuning.ribbon_after };
        Self {
            problem,
            tuning,
            ceilings: [0, 1].map(|view| AtomicI64::new(ceiling(view))),
            views: [(); 2].map(|()| Mutex::new(first())),
            cores: Mutex::new(()),
        }
    }

    /// No layout of this view that beats the incumbent is worth more.
    pub fn ceiling(&self, view: usize) -> i64 {
        self.ceilings[view].load(Relaxed)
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
            let Ok(mut schedule) = self.views[view].try_lock() else { continue };
            let target = Target { problem: self.problem, view, incumbent };
            while schedule.due <= worker.tree_work().saturating_mul(threads as u64)
                && self.ceiling(view) >= incumbent.needed()
            {
                let takes_all = schedule.useful_threads(self.tuning) >= threads;
                let _cores = takes_all.then(|| lock(&self.cores));
                let (threads, tree_bound) = (if takes_all { threads } else { 1 }, report());
                let bound = worker.aside(|meter| {
                    schedule.advance(target, self.tuning, tree_bound, threads, meter)
                })?;
                self.ceilings[view].fetch_min(bound, Relaxed);
                report();
            }
        }
        Ok(())
    }
}

/// The ribbon work on one view.
struct ViewSchedule {
    stage: Stage,
    /// The work of the tree after which the next stage runs.
    due: u64,
}

enum Stage {
    Plan,
    Bound(Ribbon),
    Beam {
        ribbon: Ribbon,
        checkpoints: Vec<Layer>,
        size: usize,
        /// What its states will cost, going by the last beam.
        state_work: u64,
        failures: u32,
    },
    Done,
}

impl ViewSchedule {
    /// How many threads the next stage can keep busy. Layers are bound by memory and gain little
    /// from them, so a beam is shared only if its states will outweigh its layers.
    fn useful_threads(&self, tuning: &Tuning) -> usize {
        match &self.stage {
            Stage::Beam { ribbon, size, state_work, .. }
                if *state_work >= tuning.layer_weight * ribbon.work() =>
            {
                (size / tuning.states_per_thread).max(1)
            }
            _ => 1,
        }
    }

    /// Runs the next stage on up to `threads` threads. Returns a bound on the view's layouts that
    /// reach the needed value.
    fn advance(
        &mut self,
        target: Target,
        tuning: &Tuning,
        tree_bound: i64,
        threads: usize,
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        let (Target { problem, view, incumbent }, work_before) = (target, meter.work());
        let bytes = tuning.ribbon_bytes / problem.views.len();
        let (mut bound, mut wait) = (i64::MAX, 0);
        match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Plan => {
                let limits = Limits { max_cells: tuning.ribbon_cells, max_bytes: bytes };
                if let Some(ribbon) = Ribbon::new(problem, view, incumbent.needed(), limits, meter)?
                {
                    // With many pieces to a multiplier the tree does well, and is given longer.
                    let copies = ribbon.pieces.len() / problem.kinds.len();
                    wait = ribbon.work() * (2 * copies - 1).min(9) as u64;
                    self.stage = Stage::Bound(ribbon);
                }
            }
            Stage::Bound(ribbon) => {
                let checkpoints = beam::checkpoints(&ribbon, meter)?;
                let best = ribbon.bound(0, &checkpoints[0], problem.views[view].width, 0);
                bound = ribbon.bound_on_view(best);
                // A ribbon far above the tree's bound would guide a beam badly.
                if best >= incumbent.needed() && best - tree_bound <= tree_bound - incumbent.value()
                {
                    let size = tuning.first_beam;
                    self.stage =
                        Stage::Beam { ribbon, checkpoints, size, state_work: 0, failures: 0 };
                }
            }
            Stage::Beam { ribbon, checkpoints, size, failures, .. } => {
                let value_before = incumbent.value();
                let lost =
                    beam::run(&ribbon, &checkpoints, target, Breadth { size, threads }, meter)?;
                bound = ribbon.bound_on_view(lost);
                let failures = if incumbent.value() > value_before { 0 } else { failures + 1 };
                let size = size * 4;
                if lost >= incumbent.needed()
                    && failures < MAX_FAILURES
                    && size * beam::bytes_per_state(&ribbon) <= bytes / 2
                {
                    let work = meter.work() - work_before;
                    let state_work = 4 * work.saturating_sub(ribbon.work());
                    wait = work << failures;
                    self.stage = Stage::Beam { ribbon, checkpoints, size, state_work, failures };
                }
            }
            Stage::Done => {}
        }
        self.due = match self.stage {
            Stage::Done => u64::MAX,
            _ => self.due.saturating_add(wait.saturating_mul(tuning.ribbon_patience) / 2),
        };
        Ok(bound)
    }
}
