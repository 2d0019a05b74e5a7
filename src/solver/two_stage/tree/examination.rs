//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::branching::{Branch, Branching, Child};
use super::tightening::{Effort, Tightened};
use super::unlisted::Unlisted;
use super::worker::Worker;
use super::{Live, Node, fillings, strip_widths};
use crate::knapsack::Interrupted;
use crate::search::goal::Found;
use crate::two_stage::heuristics::dive;
use crate::two_stage::lagrangian::Precision;

/// Dives get one part in so many of the work.
const TREE_WORK_PER_DIVE_WORK: u64 = 20;
/// Fewer siblings are not worth an evaluation of their parent.
const SIBLINGS_TO_BOUND: usize = 3;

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
    ) -> Result<Option<Branching>, Interrupted> {
        let Some((child, mut node)) = branching.take_best(self.problem) else { return Ok(None) };
        let outcome = self.examine(&mut node, &child.branch).and_then(|examined| {
            branching.prune(self.incumbent.needed());
            if !examined.learned.is_empty() && branching.len() >= SIBLINGS_TO_BOUND {
                self.bound_siblings(branching, &examined.learned)?;
            }
            Ok(examined.children)
        });
        match outcome {
            Ok(children) => Ok(branching.below(node, children, self.incumbent.needed())),
            Err(interrupted) => {
                branching.put_back(child, node.bound());
                Err(interrupted)
            }
        }
    }

    fn examine(&mut self, node: &mut Node, branch: &Branch) -> Result<Examined, Interrupted> {
        self.statistics.nodes += 1;
        let (memo_bytes, is_listing) = (self.tuning.memo_bytes, self.list.is_some());
        if let Some(list) =
            self.list.filter(|_| node.open_width() == 0 && node.profile().is_empty())
        {
            if node.value() >= self.incumbent.needed() {
                list(Found::Layout(node.layout_with(std::iter::empty())));
            }
            return Ok(Examined::default());
        }
        let children = match branch {
            Branch::Whole => self.examine_root(node)?,
            Branch::Rest(unlisted) => self.fillings(node, unlisted)?,
            Branch::Fill(_)
                if self.space.memo.is_dominated(self.problem, node, memo_bytes, is_listing) =>
            {
                Vec::new()
            }
            Branch::Fill(_) | Branch::Open(_) | Branch::Close => return self.examine_inner(node),
        };
        Ok(Examined { children, learned: Vec::new() })
    }

    /// An early dive gives the multipliers a target, and often closes an easy case.
    fn examine_root(&mut self, node: &mut Node) -> Result<Vec<Child>, Interrupted> {
        let mut widths = Some(Vec::new());
        if self.tuning.heuristics {
            widths = self.tighten_root(node, Effort::FIRST_LOOK)?;
            if widths.is_some() {
                self.dive(node)?;
            }
        }
        if widths.is_some() {
            widths = self.tighten_root(node, Effort::ROOT)?;
        }
        if widths.is_some() && self.is_settled(node)? {
            widths = None;
        }
        widths.map_or(Ok(Vec::new()), |widths| self.branch(node, widths, true))
    }

    /// The root's children at level 1, or `None` if it is pruned.
    fn tighten_root(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Result<Option<Vec<Child>>, Interrupted> {
        Ok(self.tighten(node, effort)?.and_then(|Tightened { loaded, alive, .. }| {
            loaded.store(node);
            alive.then(|| strip_widths::children(&loaded))
        }))
    }

    fn examine_inner(&mut self, node: &mut Node) -> Result<Examined, Interrupted> {
        let mut examined = Examined::default();
        let Some(tightened) = self.tighten(node, Effort::INNER)? else { return Ok(examined) };
        if tightened.evaluations > 1 {
            examined.learned = tightened.loaded.multipliers().collect();
        }
        if tightened.alive {
            tightened.loaded.store(node);
            let is_open = node.open_width() > 0;
            let widths =
                if is_open { strip_widths::children(&tightened.loaded) } else { Vec::new() };
            let may_dive = self.dive_work * TREE_WORK_PER_DIVE_WORK < self.tree_work();
            examined.children = self.branch(node, widths, may_dive)?;
        }
        Ok(examined)
    }

    /// The children of a tightened node: `widths` while its profile is open, and then fillings.
    fn branch(
        &mut self,
        node: &mut Node,
        widths: Vec<Child>,
        may_dive: bool,
    ) -> Result<Vec<Child>, Interrupted> {
        let children =
            if node.open_width() > 0 { widths } else { self.fillings(node, &Unlisted::default())? };
        if may_dive && self.tuning.heuristics && !children.is_empty() {
            self.dive(node)?;
        }
        Ok(children)
    }

    fn dive(&mut self, start: &Node) -> Result<(), Interrupted> {
        let before = self.meter.work();
        dive(self, start.clone())?;
        self.dive_work += self.meter.work() - before;
        Ok(())
    }

    /// The children of a node whose profile is complete.
    fn fillings(
        &mut self,
        node: &mut Node,
        unlisted: &Unlisted,
    ) -> Result<Vec<Child>, Interrupted> {
        self.statistics.evaluations += 1;
        let needed = self.incumbent.needed();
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
        let needed = self.incumbent.needed();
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
