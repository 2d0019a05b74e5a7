//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::branching::{Branch, Branching, Child};
use super::dive::dive;
use super::dominance::Memo;
use super::fillings;
use super::tightening::{FIRST_LOOK, INNER, ROOT, Tightened};
use super::unlisted::Unlisted;
use crate::knapsack::Interrupted;
use crate::search::{Effort, Found, Worker};
use crate::two_stage::lagrangian::{Loaded, Precision};
use crate::two_stage::node::{Live, Node};

/// Fewer siblings are not worth an evaluation of their parent.
const SIBLINGS_TO_BOUND: usize = 3;

/// What a thread keeps from node to node.
#[derive(Default)]
pub(super) struct Carried {
    memo: Memo,
    pub dive_work: u64,
}

#[derive(Default)]
struct Examined {
    children: Vec<Child>,
    /// The node's multipliers by shape, if they have moved.
    learned: Vec<(u32, i64)>,
}

impl Worker<'_> {
    /// Examines the best child of `branching` and returns the child's own branching, if it has
    /// one. When interrupted, the child stays, with the bound reached.
    pub(super) fn examine_best(
        &mut self,
        branching: &mut Branching,
        carried: &mut Carried,
    ) -> Result<Option<Branching>, Interrupted> {
        let Some((child, mut node)) = branching.take_best(self.problem) else { return Ok(None) };
        let outcome = self.examine(&mut node, &child.branch, carried).and_then(|examined| {
            branching.prune(self.incumbent.cutoff());
            if !examined.learned.is_empty() && branching.len() >= SIBLINGS_TO_BOUND {
                let bound = |worker: &mut Self| worker.bound_siblings(branching, &examined.learned);
                self.run_method("two/siblings", bound).transpose()?;
            }
            Ok(examined.children)
        });
        match outcome {
            Ok(children) => Ok(Branching::new(node, children, self.incumbent.cutoff())),
            Err(interrupted) => {
                branching.put_back(child, node.bound());
                Err(interrupted)
            }
        }
    }

    fn examine(
        &mut self,
        node: &mut Node,
        branch: &Branch,
        carried: &mut Carried,
    ) -> Result<Examined, Interrupted> {
        self.statistics.nodes += 1;
        let list = self.state.goal.list;
        if let Some(list) = list.filter(|_| node.open_width() == 0 && node.profile().is_empty()) {
            if node.value() >= self.incumbent.cutoff() {
                list(Found::Layout(node.layout_with(std::iter::empty())));
            }
            return Ok(Examined::default());
        }
        let look_up = |worker: &mut Self| {
            carried.memo.is_dominated(
                worker.problem,
                node,
                worker.tuning.memo_bytes,
                list.is_some(),
            )
        };
        let children = match branch {
            Branch::Fill(_) if self.run_method("two/memo", look_up) == Some(true) => Vec::new(),
            Branch::Fill(_) | Branch::Open(_) | Branch::Close => return self.examine_inner(node),
            Branch::Whole => self.examine_root(node, &mut carried.dive_work)?,
            Branch::Rest(unlisted) => self.fillings(node, unlisted)?,
        };
        Ok(Examined { children, learned: Vec::new() })
    }

    /// An early dive gives the multipliers a target, and often closes an easy case.
    fn examine_root(
        &mut self,
        node: &mut Node,
        dive_work: &mut u64,
    ) -> Result<Vec<Child>, Interrupted> {
        if self.tuning.heuristics {
            if self.tighten_root(node, FIRST_LOOK)?.is_none() {
                return Ok(Vec::new());
            }
            dive(self, node, dive_work)?;
        }
        let Some(widths) = self.tighten_root(node, ROOT)? else { return Ok(Vec::new()) };
        if self.run_method("two/listing", |worker| worker.is_settled(node)).transpose()?
            == Some(true)
        {
            return Ok(Vec::new());
        }
        if node.open_width() > 0 { Ok(widths) } else { self.fillings(node, &Unlisted::default()) }
    }

    /// The root's children at level 1, or `None` if it is pruned.
    fn tighten_root(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Result<Option<Vec<Child>>, Interrupted> {
        Ok(self.tighten(node, effort)?.and_then(|Tightened { loaded, alive, .. }| {
            loaded.store(node);
            alive.then(|| strip_widths(&loaded))
        }))
    }

    fn examine_inner(&mut self, node: &mut Node) -> Result<Examined, Interrupted> {
        let mut examined = Examined::default();
        let Some(tightened) = self.tighten(node, INNER)? else { return Ok(examined) };
        if tightened.evaluations > 1 {
            examined.learned = tightened.loaded.multipliers().collect();
        }
        if tightened.alive {
            tightened.loaded.store(node);
            examined.children = match node.open_width() {
                0 => self.fillings(node, &Unlisted::default())?,
                _ => strip_widths(&tightened.loaded),
            };
        }
        Ok(examined)
    }

    /// The children of a node whose profile is complete.
    fn fillings(
        &mut self,
        node: &mut Node,
        unlisted: &Unlisted,
    ) -> Result<Vec<Child>, Interrupted> {
        self.statistics.evaluations += 1;
        let needed = self.incumbent.cutoff();
        let mut loaded = self.space.relaxation.load(self.problem, node);
        let Some(loaded) = &mut loaded else { return Ok(Vec::new()) };
        match loaded.evaluate(needed, Precision::Exact, &mut self.meter)? {
            Some(evaluated) if !node.profile().is_empty() => {
                let Self { problem, tuning, meter, .. } = self;
                fillings::children(problem, node, &evaluated, unlisted, needed, tuning, meter)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Multipliers that suit one child often suit its siblings, and one evaluation of the parent
    /// bounds them all.
    fn bound_siblings(
        &mut self,
        branching: &mut Branching,
        learned: &[(u32, i64)],
    ) -> Result<(), Interrupted> {
        let mut parent = branching.parent().clone();
        let Some(mut loaded) = self.space.relaxation.load(self.problem, &mut parent) else {
            branching.clear();
            return Ok(());
        };
        for &(shape, multiplier) in learned {
            if let Some(position) = parent.position(shape) {
                loaded.set_multiplier(position, multiplier);
            }
        }
        let multiplier =
            |live: &Live| parent.position(live.shape).map_or(0, |at| loaded.multiplier(at));
        let multipliers: Arc<[i64]> = branching.parent().shapes().iter().map(multiplier).collect();
        self.statistics.evaluations += 1;
        let needed = self.incumbent.cutoff();
        let Some(mut evaluated) = loaded.evaluate(needed, Precision::Rounded, &mut self.meter)?
        else {
            branching.clear();
            return Ok(());
        };
        let any_child = evaluated.bound_next_strips();
        self.meter.spend(20 * branching.len())?;
        branching.rebound(needed, |child| {
            let bound = match &child.branch {
                Branch::Fill(lots) => evaluated.bound_if_filled(&parent, lots),
                Branch::Open(class) if parent.open_width() > 0 => evaluated.bound_if_next(*class),
                Branch::Close if parent.open_width() > 0 => evaluated.bound_if_closed(),
                _ => any_child,
            };
            if bound < child.bound {
                child.bound = bound;
                // The rest of the fillings are ranked under the parent's multipliers.
                if !matches!(child.branch, Branch::Rest(..)) {
                    child.multipliers = Some(Arc::clone(&multipliers));
                }
            }
        });
        Ok(())
    }
}

/// Level 1: a child for each width of the next strip, with the least bound that any evaluation gave it.
fn strip_widths(loaded: &Loaded) -> Vec<Child> {
    let open = loaded.next_strips().map(|(class, bound)| Child::new(bound, Branch::Open(class)));
    let (_, most) = open.size_hint();
    let mut children = Vec::with_capacity(1 + most.unwrap_or(0));
    children.push(Child::new(loaded.bound_if_closed(), Branch::Close));
    children.extend(open);
    children
}
