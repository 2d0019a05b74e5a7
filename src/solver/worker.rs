//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::bound::{Relaxation, capped};
use super::family::{Branch, Child, Family};
use super::incumbent::Incumbent;
use super::layout::{Layout, Lots};
use super::memo::Memo;
use super::multipliers::Bundle;
use super::node::{Live, Node};
use super::prepare::Problem;
use super::tuning::Tuning;
use super::{counts, profile};
use crate::knapsack::{Interrupted, Meter};
use crate::problem::Statistics;

/// The buffers of one thread. The pricer keeps them from call to call.
pub(crate) struct Workspace {
    pub(super) relaxation: Relaxation,
    pub(super) bundle: Bundle,
    pub(super) memo: Memo,
}

impl Workspace {
    pub fn new(tuning: &Tuning) -> Self {
        let relaxation = Relaxation::new(tuning.resolution);
        Self { relaxation, bundle: Bundle::default(), memo: Memo::default() }
    }
}

/// How hard to work on one node's multipliers.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub evaluations: usize,
    /// The share of the gap to the incumbent that a step must promise to close.
    pub worthwhile: f64,
}

impl Effort {
    const FIRST_LOOK: Self = Self { evaluations: 6, ..Self::ROOT };
    const ROOT: Self = Self { evaluations: 60, worthwhile: 0.05 };
    const INNER: Self = Self { evaluations: 20, worthwhile: 0.2 };
    pub const DIVE: Self = Self { evaluations: 3, ..Self::INNER };
}

const TREE_WORK_PER_DIVE_WORK: u64 = 10;

#[derive(Default)]
struct Examined {
    children: Vec<Child>,
    /// The node's multipliers by shape, if they have moved.
    learned: Vec<(u32, i64)>,
}

pub(super) struct Worker<'a> {
    pub problem: &'a Problem<'a>,
    pub incumbent: &'a Incumbent,
    pub tuning: &'a Tuning,
    pub space: &'a mut Workspace,
    pub meter: Meter<'a>,
    pub statistics: Statistics,
    /// The part of the meter's work that went into dives.
    pub dive_work: u64,
    /// The part that went into the ribbon bound and its beams.
    pub sweep_work: u64,
    /// Each view's root with its final multipliers, for a later call to start from.
    pub roots: Vec<Node>,
}

impl<'a> Worker<'a> {
    pub fn new(
        problem: &'a Problem,
        incumbent: &'a Incumbent,
        tuning: &'a Tuning,
        space: &'a mut Workspace,
        meter: Meter<'a>,
    ) -> Self {
        let (statistics, roots) = Default::default();
        Self {
            problem,
            incumbent,
            tuning,
            space,
            meter,
            statistics,
            dive_work: 0,
            sweep_work: 0,
            roots,
        }
    }

    pub fn tree_work(&self) -> u64 {
        self.meter.work() - self.sweep_work
    }

    /// Examines the best child of `family` and returns the child's own family, if it has one.
    /// When interrupted, the child stays, with the bound reached.
    pub fn examine_best(&mut self, family: &mut Family) -> Result<Option<Family>, Interrupted> {
        let Some(mut child) = family.children.pop() else { return Ok(None) };
        let mut node = family.node_of(self.problem, &child);
        let outcome = self.examine(&mut node, &child.branch).and_then(|examined| {
            family.tidy(self.incumbent.needed());
            if !examined.learned.is_empty() && !family.children.is_empty() {
                self.bound_siblings(family, &examined.learned)?;
            }
            Ok(examined.children)
        });
        match outcome {
            Ok(children) => {
                let mut offspring = Family { parent: node, children };
                offspring.tidy(self.incumbent.needed());
                Ok((!offspring.children.is_empty()).then_some(offspring))
            }
            Err(interrupted) => {
                child.bound = node.bound.max(family.bound());
                family.children.push(child);
                Err(interrupted)
            }
        }
    }

    fn examine(&mut self, node: &mut Node, branch: &Branch) -> Result<Examined, Interrupted> {
        self.statistics.nodes += 1;
        let memo_bytes = self.tuning.memo_bytes;
        let children = match branch {
            Branch::Whole => self.examine_root(node)?,
            Branch::Rest(gain, lots) => self.fillings(node, Some((*gain, lots)))?,
            Branch::Fill(_) if self.space.memo.is_dominated(self.problem, node, memo_bytes) => {
                Vec::new()
            }
            Branch::Fill(_) | Branch::Open(_) | Branch::Close => return self.examine_inner(node),
        };
        Ok(Examined { children, learned: Vec::new() })
    }

    /// An early dive gives the multipliers a target, and often closes an easy case.
    fn examine_root(&mut self, node: &mut Node) -> Result<Vec<Child>, Interrupted> {
        let mut alive = true;
        if self.tuning.heuristics {
            alive = self.tighten(node, Effort::FIRST_LOOK)?;
            self.space.relaxation.store(node);
            if alive {
                self.dive(node)?;
            }
        }
        if alive {
            alive = self.tighten(node, Effort::ROOT)?;
            self.space.relaxation.store(node);
        }
        self.roots.push(node.clone());
        if alive { self.branch(node, true) } else { Ok(Vec::new()) }
    }

    fn examine_inner(&mut self, node: &mut Node) -> Result<Examined, Interrupted> {
        let before = self.statistics.evaluations;
        let alive = self.tighten(node, Effort::INNER)?;
        let (relaxation, mut examined) = (&self.space.relaxation, Examined::default());
        if self.statistics.evaluations > before + 1 {
            let multiplier =
                |&(slot, shape): &(u32, u32)| (shape, relaxation.slots[slot as usize].multiplier);
            examined.learned = relaxation.sources.iter().map(multiplier).collect();
        }
        if alive {
            relaxation.store(node);
            let may_dive = self.dive_work * TREE_WORK_PER_DIVE_WORK < self.tree_work();
            examined.children = self.branch(node, may_dive)?;
        }
        Ok(examined)
    }

    /// The children of the node that has just been tightened and stored.
    fn branch(&mut self, node: &mut Node, may_dive: bool) -> Result<Vec<Child>, Interrupted> {
        let children = match node.open_width {
            0 => self.fillings(node, None)?,
            _ => profile::children(&self.space.relaxation),
        };
        if may_dive && self.tuning.heuristics && !children.is_empty() {
            self.dive(node)?;
        }
        Ok(children)
    }

    /// Loads `node` and lowers its bound by moving the multipliers. Returns whether it may still
    /// hold a better pattern. The relaxation keeps the best multipliers and what was ruled out.
    pub fn tighten(&mut self, node: &mut Node, effort: Effort) -> Result<bool, Interrupted> {
        let Workspace { relaxation, bundle, .. } = self.space;
        self.meter.spend(100 + 12 * node.shapes.len())?;
        if !relaxation.load(self.problem, node) {
            return Ok(false);
        }
        let mut evaluations = 0;
        loop {
            self.statistics.evaluations += 1;
            let bound = relaxation.evaluate(self.incumbent.needed(), &mut self.meter)?;
            node.bound = node.bound.min(bound);
            if node.bound < self.incumbent.needed() {
                return Ok(false);
            }
            self.incumbent.offer(relaxation.trimmed_value(), || {
                let relaxed = relaxation.relaxed_strips().map(|(_, strip)| strip);
                Layout {
                    view: node.view,
                    strips: node.filled.iter().cloned().chain(relaxed).collect(),
                }
            });
            let needed = self.incumbent.needed();
            node.bound = node.bound.min(relaxation.bound_next_strips());
            if node.bound < needed {
                return Ok(false);
            }
            if relaxation.will_refine() {
                continue;
            }
            if evaluations == 0 {
                bundle.reset(relaxation, node.value, node.step);
            }
            evaluations += 1;
            bundle.learn(relaxation, bound);
            relaxation.fix_by_reduced_cost(needed);
            if evaluations >= effort.evaluations {
                bundle.recall_best(relaxation);
                break;
            }
            let goes_on = bundle.propose(relaxation, needed, effort.worthwhile);
            self.meter.spend(std::mem::take(&mut bundle.work))?;
            if !goes_on {
                break;
            }
        }
        node.step = bundle.step;
        Ok(true)
    }

    /// The children of a node whose profile is complete.
    fn fillings(
        &mut self,
        node: &mut Node,
        after: Option<(i64, &Lots)>,
    ) -> Result<Vec<Child>, Interrupted> {
        let relaxation = &mut self.space.relaxation;
        self.statistics.evaluations += 1;
        if !relaxation.load(self.problem, node)
            || !relaxation.value_strips(&mut self.meter)?
            || node.profile.is_empty()
        {
            return Ok(Vec::new());
        }
        let batch = self.tuning.batch * if after.is_some() { 8 } else { 1 };
        let needed = self.incumbent.needed();
        counts::children(self.problem, node, relaxation, (after, batch), needed, &mut self.meter)
    }

    /// Multipliers that suit one child often suit its siblings, and one evaluation of the parent
    /// bounds them all.
    fn bound_siblings(
        &mut self,
        family: &mut Family,
        learned: &[(u32, i64)],
    ) -> Result<(), Interrupted> {
        let relaxation = &mut self.space.relaxation;
        let mut parent = family.parent.clone();
        if !relaxation.load(self.problem, &mut parent) {
            family.children.clear();
            return Ok(());
        }
        for &(shape, multiplier) in learned {
            if let Some(position) = parent.position(shape) {
                let slot = &mut relaxation.slots[relaxation.sources[position].0 as usize];
                slot.multiplier = multiplier;
            }
        }
        self.statistics.evaluations += 1;
        if relaxation.bound(self.incumbent.needed(), &mut self.meter)? < 0 {
            family.children.clear();
            return Ok(());
        }
        let closed = relaxation.bound_next_strips();
        let multiplier = |live: &Live| match parent.position(live.shape) {
            Some(position) => relaxation.slots[relaxation.sources[position].0 as usize].multiplier,
            None => 0,
        };
        let multipliers: Arc<[i64]> = family.parent.shapes.iter().map(multiplier).collect();
        for child in &mut family.children {
            let bound = match &child.branch {
                Branch::Fill(lots) => counts::bound_of(relaxation, &parent, lots),
                Branch::Open(_) | Branch::Close if parent.open_width > 0 => {
                    profile::bound_of(relaxation, &child.branch)
                }
                _ => capped(closed.into()),
            };
            if bound < child.bound {
                child.bound = bound;
                // The rest of the fillings are ranked under the parent's multipliers.
                if !matches!(child.branch, Branch::Rest(..)) {
                    child.multipliers = Some(Arc::clone(&multipliers));
                }
            }
        }
        self.meter.spend(20 * family.children.len())?;
        family.tidy(self.incumbent.needed());
        Ok(())
    }
}
