//! Lowers a node's bound by moving its multipliers.

use crate::knapsack::Interrupted;
use crate::model::FilledStrip;
use crate::search::{Effort, Worker};
use crate::two_stage::lagrangian::{Evaluated, Loaded, Precision};
use crate::two_stage::node::Node;
use crate::two_stage::workspace::Workspace;

/// A root gets this effort.
pub(crate) const ROOT: Effort = Effort { evaluations: 60, worthwhile: 0.05 };
/// It gets this before its first dive.
pub(super) const FIRST_LOOK: Effort = Effort { evaluations: 6, ..ROOT };
/// Any other node of the tree gets this effort.
pub(crate) const INNER: Effort = Effort { evaluations: 20, worthwhile: 0.2 };
/// A node of a dive gets this effort.
pub(super) const DIVE: Effort = Effort { evaluations: 3, ..INNER };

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
    pub(super) fn tighten(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Result<Option<Tightened<'_>>, Interrupted> {
        self.tighten_watched(node, effort, |_| {})
    }

    /// The same, and shows `watch` each evaluation.
    pub(in crate::two_stage) fn tighten_watched(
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
            let Some(mut evaluated) = loaded.evaluate(incumbent.cutoff(), precision, meter)? else {
                node.cap_bound(-1);
                break (false, None);
            };
            watch(&evaluated);
            if evaluated.bound() >= incumbent.cutoff() {
                evaluated.trace_pattern(incumbent.cutoff(), meter)?;
            }
            if node.cap_bound(evaluated.bound()) < incumbent.cutoff() {
                break (false, None);
            }
            let relaxed = || node.layout_with(evaluated.relaxed_strips().map(|(_, strip)| strip));
            incumbent.keep(evaluated.trimmed_value(), relaxed);
            let needed = incumbent.cutoff();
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
                node.set_step(bundle.step);
                break (true, widest);
            }
            loaded.take_step(bundle);
        };
        Ok(Some(Tightened { loaded, alive, widest, evaluations }))
    }
}
