//! Lowers a node's bound by moving its multipliers.

use super::Node;
use super::worker::{Worker, Workspace};
use crate::knapsack::Interrupted;
use crate::model::FilledStrip;
use crate::two_stage::lagrangian::{Evaluated, Loaded, Precision};

/// How hard to work on one node's multipliers.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub evaluations: usize,
    /// The share of the gap to the incumbent that a step must promise to close.
    pub worthwhile: f64,
}

impl Effort {
    pub(super) const FIRST_LOOK: Self = Self { evaluations: 6, ..Self::ROOT };
    pub const ROOT: Self = Self { evaluations: 60, worthwhile: 0.05 };
    pub const INNER: Self = Self { evaluations: 20, worthwhile: 0.2 };
    pub const DIVE: Self = Self { evaluations: 3, ..Self::INNER };
}

/// A node after work on its multipliers.
pub(crate) struct Tightened<'r> {
    /// With the best multipliers, and what was ruled out.
    pub loaded: Loaded<'r>,
    /// Whether it may still hold a better pattern.
    pub alive: bool,
    /// If it is alive: the widest strip of the last relaxed pattern, and its class.
    pub widest: Option<(u32, FilledStrip)>,
    pub(super) evaluations: usize,
}

impl Worker<'_> {
    /// Loads `node` and lowers its bound by moving the multipliers. `None` if it has no pattern.
    pub fn tighten(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Result<Option<Tightened<'_>>, Interrupted> {
        self.tighten_watched(node, effort, |_| {})
    }

    /// Tightens `node`, and returns each evaluation's state and then that of the best multipliers.
    pub fn tighten_logged(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Vec<crate::two_stage::lagrangian::Snapshot> {
        let (mut log, needed) = (Vec::new(), self.incumbent.needed());
        let tightened =
            self.tighten_watched(node, effort, |evaluated| log.push(evaluated.snapshot(needed)));
        log.extend(
            tightened
                .ok()
                .flatten()
                .filter(|tightened| tightened.alive)
                .map(|tightened| tightened.loaded.snapshot(needed)),
        );
        log
    }

    fn tighten_watched(
        &mut self,
        node: &mut Node,
        effort: Effort,
        mut watch: impl FnMut(&Evaluated),
    ) -> Result<Option<Tightened<'_>>, Interrupted> {
        let Self { problem, incumbent, meter, statistics, .. } = self;
        let Workspace { relaxation, bundle, .. } = self.space;
        meter.spend(100 + 12 * node.shapes().len())?;
        let Some(mut loaded) = relaxation.load(problem, node) else { return Ok(None) };
        let (mut evaluations, mut steps, mut precision) = (0, 0, Precision::Rounded);
        let (alive, widest) = loop {
            (evaluations, statistics.evaluations) = (evaluations + 1, statistics.evaluations + 1);
            let Some(mut evaluated) = loaded.evaluate(incumbent.needed(), precision, meter)? else {
                node.cap_bound(-1);
                break (false, None);
            };
            watch(&evaluated);
            if evaluated.bound() >= incumbent.needed() {
                evaluated.trace_pattern(incumbent.needed(), meter)?;
            }
            if node.cap_bound(evaluated.bound()) < incumbent.needed() {
                break (false, None);
            }
            let relaxed = || node.layout_with(evaluated.relaxed_strips().map(|(_, strip)| strip));
            incumbent.offer(problem, evaluated.trimmed_value(), relaxed);
            let needed = incumbent.needed();
            if node.cap_bound(evaluated.bound_next_strips()) < needed {
                break (false, None);
            }
            let (gap, overrated) = (evaluated.bound() - needed, evaluated.overrated());
            // Near the needed value, rounding may be all that keeps the node alive.
            if gap < overrated.saturating_mul(3) {
                precision = Precision::Exact;
            }
            if evaluated.will_refine() || gap < overrated {
                continue;
            }
            if steps == 0 {
                evaluated.start(bundle, node.step());
            }
            steps += 1;
            evaluated.teach(bundle);
            evaluated.fix_by_reduced_cost(needed);
            let goes_on =
                steps < effort.evaluations && evaluated.propose(bundle, needed, effort.worthwhile);
            meter.spend(bundle.take_work())?;
            if !goes_on {
                let widest = evaluated.relaxed_strips().next();
                loaded.recall_best(bundle);
                node.set_step(bundle.step());
                break (true, widest);
            }
            loaded.take_step(bundle);
        };
        Ok(Some(Tightened { loaded, alive, widest, evaluations }))
    }
}
