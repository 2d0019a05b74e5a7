//! Decides when the ribbon bound and its beams run: only once the tree has cost more than they
//! will, so that a case that the tree closes soon never pays for them.

use super::beam;
use super::ribbon::{Layer, Ribbon};
use super::tuning::Tuning;
use super::worker::Worker;
use crate::knapsack::Interrupted;

/// The beams in a row that may find nothing better, each four times the size of the last.
const MAX_FAILURES: u32 = 4;

/// The ribbon work on one view.
#[derive(Default)]
pub(super) struct Sweeps {
    stage: Stage,
    /// The work of the tree after which the next stage runs.
    pub due: u64,
}

#[derive(Default)]
enum Stage {
    #[default]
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

impl Sweeps {
    pub fn new(due: u64) -> Self {
        Self { stage: Stage::Plan, due }
    }

    /// How many threads the next stage can keep busy. Layers are bound by memory and gain little
    /// from them, so a beam is shared only if its states will outweigh its layers.
    pub fn useful_threads(&self, tuning: &Tuning) -> usize {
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
    pub fn advance(
        &mut self,
        view: usize,
        tree_bound: i64,
        threads: usize,
        worker: &mut Worker,
    ) -> Result<i64, Interrupted> {
        let (problem, tuning, work_before) = (worker.problem, worker.tuning, worker.meter.work());
        let bytes = tuning.ribbon_bytes / problem.views.len();
        let (mut bound, mut wait) = (i64::MAX, 0);
        match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Plan => {
                let (needed, room) = (worker.incumbent.needed(), (tuning.ribbon_cells, bytes));
                if let Some(ribbon) = Ribbon::new(problem, view, needed, room, &mut worker.meter)? {
                    // With many pieces to a multiplier the tree does well, and is given longer.
                    let copies = ribbon.pieces.len() / problem.kinds.len();
                    wait = ribbon.work() * (2 * copies - 1).min(9) as u64;
                    self.stage = Stage::Bound(ribbon);
                }
            }
            Stage::Bound(ribbon) => {
                let checkpoints = beam::checkpoints(&ribbon, worker)?;
                let best = ribbon.bound(0, &checkpoints[0], problem.views[view].width, 0);
                bound = ribbon.bound_on_view(best);
                // A ribbon far above the tree's bound would guide a beam badly.
                if best >= worker.incumbent.needed()
                    && best - tree_bound <= tree_bound - worker.incumbent.value()
                {
                    let size = tuning.first_beam;
                    self.stage =
                        Stage::Beam { ribbon, checkpoints, size, state_work: 0, failures: 0 };
                }
            }
            Stage::Beam { ribbon, checkpoints, size, failures, .. } => {
                let value_before = worker.incumbent.value();
                let lost = beam::run(&ribbon, &checkpoints, (view, size, threads), worker)?;
                bound = ribbon.bound_on_view(lost);
                let failures =
                    if worker.incumbent.value() > value_before { 0 } else { failures + 1 };
                let size = size * 4;
                if lost >= worker.incumbent.needed()
                    && failures < MAX_FAILURES
                    && size * beam::bytes_per_state(&ribbon) <= bytes / 2
                {
                    let work = worker.meter.work() - work_before;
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
        worker.sweep_work += worker.meter.work() - work_before;
        Ok(bound)
    }
}
