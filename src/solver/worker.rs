//! Examines one node: bounds it, and branches if it survives.

use std::sync::Arc;

use super::bound::{Relaxation, capped};
use super::family::{Branch, Family};
use super::incumbent::Incumbent;
use super::layout::{Layout, Lots};
use super::memo::Memo;
use super::multipliers::Bundle;
use super::node::Node;
use super::prepare::Problem;
use super::tuning::Tuning;
use super::{counts, knob, profile};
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
        let outcome = self.examine(&mut node, &child.branch).and_then(|(children, learned)| {
            family.tidy(self.incumbent.needed());
            if let Some(learned) = learned.filter(|_| !family.children.is_empty()) {
                self.bound_siblings(family, &learned)?;
            }
            Ok(children)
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

    /// Returns the node's children, and its multipliers by shape if they have moved.
    #[allow(clippy::type_complexity)]
    fn examine(
        &mut self,
        node: &mut Node,
        branch: &Branch,
    ) -> Result<(Vec<super::family::Child>, Option<Vec<(u32, i64)>>), Interrupted> {
        self.statistics.nodes += 1;
        let effort = match branch {
            Branch::Rest(gain, lots) => {
                return Ok((self.fillings(node, Some((*gain, lots)))?, None));
            }
            Branch::Whole => {
                Effort { evaluations: knob(12, 60.0) as usize, worthwhile: knob(13, 0.05) }
            }
            Branch::Fill(_) => {
                if self.space.memo.is_dominated(self.problem, node, self.tuning.memo_bytes) {
                    return Ok((Vec::new(), None));
                }
                Effort { evaluations: knob(14, 20.0) as usize, worthwhile: knob(15, 0.2) }
            }
            Branch::Open(_) | Branch::Close => {
                Effort { evaluations: knob(16, 20.0) as usize, worthwhile: knob(17, 0.2) }
            }
        };
        if matches!(branch, Branch::Whole) && self.tuning.heuristics {
            let alive =
                self.tighten(node, Effort { evaluations: knob(18, 6.0) as usize, ..effort });
            self.space.relaxation.store(node);
            if !alive? {
                self.roots.push(node.clone());
                return Ok((Vec::new(), None));
            }
            self.dive(node)?;
        }
        let before = self.statistics.evaluations;
        let alive = self.tighten(node, effort)?;
        let relaxation = &self.space.relaxation;
        let moved = self.statistics.evaluations > before + 1;
        let learned = moved.then(|| {
            let multiplier =
                |&(slot, shape): &(u32, u32)| (shape, relaxation.slots[slot as usize].multiplier);
            relaxation.sources.iter().map(multiplier).collect()
        });
        if matches!(branch, Branch::Whole) {
            let mut root = node.clone();
            relaxation.store(&mut root);
            self.roots.push(root);
        }
        if !alive {
            return Ok((Vec::new(), learned));
        }
        relaxation.store(node);
        let children = match node.open_width {
            0 => self.fillings(node, None)?,
            _ => profile::children(relaxation),
        };
        let may_dive = (self.dive_work as f64) < knob(19, 0.1) * self.tree_work() as f64;
        if self.tuning.heuristics
            && !children.is_empty()
            && (may_dive || matches!(branch, Branch::Whole))
        {
            self.dive(node)?;
        }
        Ok((children, learned))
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
                bundle.reset(relaxation, node.value, node.step * knob(20, 1.0));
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
    ) -> Result<Vec<super::family::Child>, Interrupted> {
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
        if relaxation.evaluate(i64::MAX, &mut self.meter)? < 0 {
            family.children.clear();
            return Ok(());
        }
        let closed = relaxation.bound_next_strips();
        let multiplier = |live: &super::node::Live| match parent.position(live.shape) {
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
