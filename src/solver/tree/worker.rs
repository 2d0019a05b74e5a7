//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::branching::{Branch, Branching, Child};
use super::dominance::Memo;
use super::fillings::{self, Unlisted};
use super::listing::{self, Listing};
use super::{Incumbent, Live, Node, strip_widths};
use crate::knapsack::{Interrupted, Meter};
use crate::problem::Statistics;
use crate::solver::bundle::Bundle;
use crate::solver::goal::{Found, Outcome};
use crate::solver::heuristics::dive;
use crate::solver::lagrangian::{Evaluated, Loaded, Precision, Relaxation};
use crate::solver::model::{FilledStrip, Layout, Problem};
use crate::solver::tuning::Tuning;

/// The buffers of one thread. The pricer keeps them from call to call.
pub(crate) struct Workspace {
    relaxation: Relaxation,
    bundle: Bundle,
    memo: Memo,
    listing: listing::Space,
}

impl Workspace {
    pub fn new(tuning: &Tuning) -> Self {
        let relaxation = Relaxation::new(tuning.resolution);
        let (memo, listing) = Default::default();
        Self { relaxation, bundle: Bundle::with_columns(tuning.columns), memo, listing }
    }
}

/// How hard to work on one node's multipliers.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub evaluations: usize,
    /// The share of the gap to the incumbent that a step must promise to close.
    pub worthwhile: f64,
}

impl Effort {
    const FIRST_LOOK: Self = Self { evaluations: 6, ..Self::ROOT };
    pub const ROOT: Self = Self { evaluations: 60, worthwhile: 0.05 };
    pub const INNER: Self = Self { evaluations: 20, worthwhile: 0.2 };
    pub const DIVE: Self = Self { evaluations: 3, ..Self::INNER };
}

const TREE_WORK_PER_DIVE_WORK: u64 = 20;
/// Fewer siblings are not worth an evaluation of their parent.
const SIBLINGS_TO_BOUND: usize = 3;

/// A node after work on its multipliers.
pub(crate) struct Tightened<'r> {
    /// With the best multipliers, and what was ruled out.
    pub loaded: Loaded<'r>,
    /// Whether it may still hold a better pattern.
    pub alive: bool,
    /// If it is alive: the widest strip of the last relaxed pattern, and its class.
    pub widest: Option<(u32, FilledStrip)>,
    evaluations: usize,
}

#[derive(Default)]
struct Examined {
    children: Vec<Child>,
    /// The node's multipliers by shape, if they have moved.
    learned: Vec<(u32, i64)>,
}

pub(crate) struct Worker<'a> {
    problem: &'a Problem<'a>,
    incumbent: &'a Incumbent,
    tuning: &'a Tuning,
    space: &'a mut Workspace,
    meter: Meter<'a>,
    statistics: Statistics,
    list: Option<&'a (dyn Fn(Found) + Sync)>,
    /// The parts of the meter's work that went into dives, nested searches and the ribbon.
    dive_work: u64,
    nested_work: u64,
    ribbon_work: u64,
}

impl<'a> Worker<'a> {
    pub fn new(
        problem: &'a Problem,
        incumbent: &'a Incumbent,
        tuning: &'a Tuning,
        space: &'a mut Workspace,
        meter: Meter<'a>,
    ) -> Self {
        space.memo.clear();
        let (statistics, dive_work, nested_work, ribbon_work) = Default::default();
        Self {
            problem,
            incumbent,
            tuning,
            space,
            meter,
            statistics,
            list: None,
            dive_work,
            nested_work,
            ribbon_work,
        }
    }

    /// Hands every complete layout to `list`.
    pub fn listing_to(self, list: Option<&'a (dyn Fn(Found) + Sync)>) -> Self {
        Self { list, ..self }
    }

    pub fn problem(&self) -> &'a Problem<'a> {
        self.problem
    }

    pub fn tuning(&self) -> &'a Tuning {
        self.tuning
    }

    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    pub fn tree_work(&self) -> u64 {
        self.work_without_ribbon() - self.nested_work
    }

    pub fn work_without_ribbon(&self) -> u64 {
        self.meter.work() - self.ribbon_work
    }

    /// Runs a stage of the ribbon on this worker's meter.
    pub fn for_ribbon<T>(&mut self, job: impl FnOnce(&mut Meter) -> T) -> T {
        let before = self.meter.work();
        let result = job(&mut self.meter);
        self.ribbon_work += self.meter.work() - before;
        result
    }

    /// Lends this worker's buffers to a search of its own.
    pub fn nest(
        &mut self,
        search: impl FnOnce(&mut Workspace) -> Outcome<Layout>,
    ) -> Outcome<Layout> {
        // The memo's states mean something else under other demands.
        let memo = std::mem::take(&mut self.space.memo);
        let outcome = search(self.space);
        self.space.memo = memo;
        self.statistics.add(outcome.statistics);
        self.nested_work += outcome.work;
        self.meter.add(outcome.work);
        outcome
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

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

    /// Tries to settle a tightened root by lists of strips, for targets that fall step by step from its
    /// bound to the needed value.
    fn is_settled(&mut self, root: &mut Node) -> Result<bool, Interrupted> {
        let Self { problem, incumbent, tuning, meter, .. } = self;
        let (tuning, start) = (&tuning.list, meter.work());
        let is_far = root.bound() - incumbent.needed() > root.bound() / tuning.most_gap_share;
        if self.list.is_some() || !tuning.is_on || is_far {
            return Ok(false);
        }
        let Workspace { relaxation, listing: space, .. } = self.space;
        let Some(mut loaded) = relaxation.load(problem, root) else { return Ok(true) };
        self.statistics.evaluations += 1;
        let Some(evaluated) = loaded.evaluate(incumbent.needed(), Precision::Exact, meter)? else {
            return Ok(true);
        };
        let (top, allowance) = (evaluated.bound(), tuning.allowance(meter.work() - start));
        Ok(meter.within(allowance, |meter| {
            let mut next = Some((top / tuning.first_depth_share).max(problem.unit));
            while let Some(depth) = next {
                let (least, before) = (top - depth, meter.work());
                let listing = Listing { problem, incumbent, tuning, root, least };
                if listing.run(&evaluated, space, meter).is_err() {
                    break;
                } else if least <= incumbent.needed() {
                    #[cfg(test)]
                    crate::support::reached::note("a list settles");
                    return true;
                }
                let work = (meter.work() - before, allowance.saturating_sub(meter.work()));
                next = tuning.next_depth(depth, top - incumbent.needed(), work);
            }
            false
        }))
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

    /// Loads `node` and lowers its bound by moving the multipliers. `None` if it has no pattern.
    pub fn tighten(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Result<Option<Tightened<'_>>, Interrupted> {
        self.tighten_watched(node, effort, |_| {})
    }

    /// Tightens `node`, and returns each evaluation's state and then that of the best multipliers.
    #[cfg(feature = "certificate")]
    pub fn tighten_logged(
        &mut self,
        node: &mut Node,
        effort: Effort,
    ) -> Vec<crate::solver::lagrangian::Snapshot> {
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
