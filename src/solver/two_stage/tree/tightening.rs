//! Lowers a node's bound by moving its multipliers, and rules out what each evaluation allows on the way.

use crate::knapsack::Interrupted;
use crate::search::{Effort, Worker};
use crate::two_stage::lagrangian::{Lagrangian, Precision};
use crate::two_stage::node::StripNode;
use crate::two_stage::workspace::Workspace;

/// A root gets this effort.
pub(crate) const ROOT: Effort = Effort { evaluations: 60, worthwhile: 0.05 };
/// Any other node of the tree gets this effort.
pub(crate) const INNER: Effort = Effort { evaluations: 20, worthwhile: 0.2 };

/// How the work on a node's multipliers has ended.
pub(crate) struct Tightened {
    /// Whether the node may still hold a better pattern. If so, the workspace's relaxation has the best multipliers,
    /// what has been ruled out, and the last relaxed pattern.
    pub is_alive: bool,
    pub evaluations: usize,
}

/// Loads `node` and lowers its bound.
pub(super) fn tighten(
    worker: &mut Worker,
    node: &mut StripNode,
    effort: Effort,
) -> Result<Tightened, Interrupted> {
    tighten_watched(worker, node, effort, |_| {})
}

/// The same, and shows `watch` each evaluation.
pub(crate) fn tighten_watched(
    worker: &mut Worker,
    node: &mut StripNode,
    effort: Effort,
    mut watch: impl FnMut(&Lagrangian),
) -> Result<Tightened, Interrupted> {
    let Worker { problem, incumbent, meter, statistics, .. } = worker;
    let Workspace { lagrangian, bundle, .. } = worker.space;
    meter.spend(100 + 12 * node.shapes.len())?;
    if !lagrangian.load(problem, node) {
        return Ok(Tightened { is_alive: false, evaluations: 0 });
    }
    let mut evaluations = 0;
    let mut steps = 0;
    let mut precision = Precision::Rounded;
    loop {
        evaluations += 1;
        statistics.evaluations += 1;
        if !lagrangian.evaluate(incumbent.cutoff(), precision, meter)? {
            node.cap_bound(-1);
            break;
        }
        watch(lagrangian);
        if lagrangian.bound() >= incumbent.cutoff() {
            lagrangian.trace_pattern(incumbent.cutoff(), meter)?;
        }
        if node.cap_bound(lagrangian.bound()) < incumbent.cutoff() {
            break;
        }
        let relaxed = || node.layout_with(lagrangian.relaxed_strips().map(|(_, strip)| strip));
        incumbent.keep(lagrangian.trimmed_value(), relaxed);
        let cutoff = incumbent.cutoff();
        if node.cap_bound(lagrangian.bound_next_strips()) < cutoff {
            break;
        }
        // Near the cutoff, rounding may be all that keeps the node alive.
        let gap = lagrangian.bound() - cutoff;
        if gap < lagrangian.overrated.saturating_mul(3) {
            precision = Precision::Exact;
        }
        if lagrangian.will_refine() || gap < lagrangian.overrated {
            continue;
        }
        if steps == 0 {
            bundle.step_size = node.step_size;
            lagrangian.start(bundle);
        }
        steps += 1;
        lagrangian.teach(bundle);
        lagrangian.fix_by_reduced_cost(cutoff);
        let goes_on =
            steps < effort.evaluations && lagrangian.take_step(bundle, cutoff, effort.worthwhile);
        meter.spend(bundle.model.take_work())?;
        if !goes_on {
            lagrangian.recall_best(bundle);
            node.step_size = bundle.step_size;
            return Ok(Tightened { is_alive: true, evaluations });
        }
    }
    Ok(Tightened { is_alive: false, evaluations })
}
