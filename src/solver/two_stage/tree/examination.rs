//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::branching::{Branch, Branching, Child};
use super::dive::dive;
use super::dominance::Memo;
use super::filling_walk::Unlisted;
use super::fillings::fillings;
use super::listing::is_settled;
use super::tightening::{INNER, ROOT, tighten};
use crate::knapsack::Interrupted;
use crate::search::{Effort, Found, Worker};
use crate::two_stage::lagrangian::{Lagrangian, Precision};
use crate::two_stage::node::{LiveShape, StripNode};

/// A root gets this effort before its first dive.
const FIRST_LOOK: Effort = Effort { evaluations: 6, ..ROOT };
/// Fewer siblings than this are not worth an evaluation of their parent.
const SIBLINGS_TO_BOUND: usize = 3;

/// What a thread keeps from node to node.
#[derive(Default)]
pub(super) struct Examiner {
    memo: Memo,
    pub dive_work: u64,
    /// The item types of the latest node with their multipliers, or nothing if those have not moved.
    learned: Vec<(u32, i64)>,
}

impl Examiner {
    /// Examines the best child of `branching` and returns the child's own branching, if it has
    /// one. When interrupted, the child stays, with the bound reached.
    pub fn examine_best(
        &mut self,
        branching: &mut Branching,
        worker: &mut Worker,
    ) -> Result<Option<Branching>, Interrupted> {
        let Some((child, mut node)) = branching.take_best(worker.problem) else { return Ok(None) };
        self.learned.clear();
        let outcome = self.examine(&mut node, &child.branch, worker).and_then(|children| {
            branching.prune(worker.incumbent.cutoff());
            if !self.learned.is_empty() && branching.children.len() >= SIBLINGS_TO_BOUND {
                worker
                    .run_method("two/siblings", |worker| self.bound_siblings(branching, worker))
                    .transpose()?;
            }
            Ok(children)
        });
        if outcome.is_err() {
            branching.put_back(child, node.bound);
        }
        Ok(Branching::new(node, outcome?, worker.incumbent.cutoff()))
    }

    /// The children of the node that `branch` has made.
    fn examine(
        &mut self,
        node: &mut StripNode,
        branch: &Branch,
        worker: &mut Worker,
    ) -> Result<Vec<Child>, Interrupted> {
        worker.statistics.nodes += 1;
        if let Some(list) =
            worker.state.goal.list.filter(|_| node.open_width == 0 && node.profile.is_empty())
        {
            if node.value >= worker.incumbent.cutoff() {
                list(Found::Layout(node.layout_with(std::iter::empty())));
            }
            return Ok(Vec::new());
        }
        let is_alive = match branch {
            Branch::Rest(unlisted) => return fillings(node, unlisted, worker),
            Branch::Whole => self.tighten_root(node, worker)?,
            Branch::Fill(_) if self.is_dominated(node, worker) => false,
            Branch::Fill(_) | Branch::Open(_) | Branch::Close => {
                let tightened = tighten(worker, node, INNER)?;
                if tightened.evaluations > 1 {
                    self.learned.extend(worker.space.lagrangian.multipliers());
                }
                tightened.is_alive
            }
        };
        if !is_alive {
            return Ok(Vec::new());
        }
        worker.space.lagrangian.store(node);
        let widths = strip_widths(node, &worker.space.lagrangian);
        if matches!(branch, Branch::Whole)
            && worker.run_method("two/listing", |worker| is_settled(node, worker)).transpose()?
                == Some(true)
        {
            return Ok(Vec::new());
        }
        if node.open_width > 0 { Ok(widths) } else { fillings(node, &Unlisted::default(), worker) }
    }

    fn is_dominated(&mut self, node: &StripNode, worker: &mut Worker) -> bool {
        let Worker { state, problem, tuning, .. } = *worker;
        let is_listing = state.goal.list.is_some();
        let look_up =
            |_: &mut Worker| self.memo.is_dominated(problem, node, tuning.memo_bytes, is_listing);
        worker.run_method("two/memo", look_up) == Some(true)
    }

    /// Returns whether the root stays alive. An early dive gives the multipliers a target, and often closes an easy case.
    fn tighten_root(
        &mut self,
        node: &mut StripNode,
        worker: &mut Worker,
    ) -> Result<bool, Interrupted> {
        if worker.tuning.heuristics {
            if !tighten(worker, node, FIRST_LOOK)?.is_alive {
                return Ok(false);
            }
            worker.space.lagrangian.store(node);
            dive(worker, node, &mut self.dive_work)?;
        }
        Ok(tighten(worker, node, ROOT)?.is_alive)
    }

    /// Multipliers that suit one child often suit its siblings, and one evaluation of the parent bounds them all.
    fn bound_siblings(
        &self,
        branching: &mut Branching,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let lagrangian = &mut worker.space.lagrangian;
        let mut parent = branching.parent.clone();
        if !lagrangian.load(worker.problem, &mut parent) {
            branching.children.clear();
            return Ok(());
        }
        for &(item_type, multiplier) in &self.learned {
            lagrangian.set_multiplier(item_type, multiplier);
        }
        let shapes = &worker.problem.views[parent.view].shapes;
        let multiplier =
            |live: &LiveShape| lagrangian.multiplier(shapes[live.shape as usize].item_type);
        let multipliers: Arc<[i64]> = branching.parent.shapes.iter().map(multiplier).collect();
        worker.statistics.evaluations += 1;
        let cutoff = worker.incumbent.cutoff();
        if !lagrangian.evaluate(cutoff, Precision::Rounded, &mut worker.meter)? {
            branching.children.clear();
            return Ok(());
        }
        let any_child = lagrangian.bound_next_strips();
        worker.meter.spend(20 * branching.children.len())?;
        for child in &mut branching.children {
            let bound = match &child.branch {
                Branch::Fill(lots) => lagrangian.bound_if_filled(&parent, lots),
                Branch::Open(class) if parent.open_width > 0 => lagrangian.bound_if_next(*class),
                Branch::Close if parent.open_width > 0 => lagrangian.bound_if_closed,
                _ => any_child,
            };
            if bound < child.bound {
                child.bound = bound;
                // The rest of the fillings are ranked under the parent's multipliers.
                if !matches!(child.branch, Branch::Rest(..)) {
                    child.multipliers = Some(Arc::clone(&multipliers));
                }
            }
        }
        branching.prune(cutoff);
        Ok(())
    }
}

/// Level 1: a child for each width of the next strip, with the least bound that any evaluation gave it.
fn strip_widths(node: &StripNode, lagrangian: &Lagrangian) -> Vec<Child> {
    if node.open_width == 0 {
        return Vec::new();
    }
    let mut children = Vec::with_capacity(1 + lagrangian.next_strips().count());
    children.push(Child::new(lagrangian.bound_if_closed, Branch::Close));
    let open = |(class, bound)| Child::new(bound, Branch::Open(class));
    children.extend(lagrangian.next_strips().map(open));
    children
}
