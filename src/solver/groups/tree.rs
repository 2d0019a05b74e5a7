//! The tree of groups: nodes by best bound, with plunges.

use std::rc::Rc;

use fearless_simd::Level;
use twocut_problem::Direction;

use super::branching::Branching;
use super::filling::Filling;
use super::node::{GroupNode, Setting};
use super::relaxation::{RelaxedNode, Scratch};
use super::tables::{Row, Tables};
use crate::knapsack::{Interrupted, Resolution, Table};
use crate::model::{Problem, View, area_multipliers};
use crate::search::{Effort, Queue, Tightening, Tuning, Worker};

/// This many tables share the memory that two stages give one.
const TABLES: usize = 5;
/// The bundle keeps this many columns.
const BUNDLE_COLUMNS: usize = 64;

/// What the tree keeps for one view.
pub(super) struct TreeView<'a> {
    setting: Setting<'a>,
    filling: Filling,
    /// No pattern of this view is worth more.
    pub bound: i64,
}

pub(super) struct Tree<'a> {
    pub views: Vec<TreeView<'a>>,
    pub queue: Queue<GroupNode>,
    tables: Tables,
    child_rows: Vec<Row>,
    child_table: Table,
    scratch: Scratch,
    tightening: Tightening,
}

impl<'a> Tree<'a> {
    pub fn new(problem: &'a Problem, groups: usize, tuning: &Tuning) -> Self {
        let view = |&direction: &Direction| {
            let view = View::new(problem.sizes, &problem.item_types, direction);
            let setting = Setting::new(problem, view, groups);
            TreeView { filling: Filling::new(&setting), setting, bound: problem.ceiling }
        };
        // One group can be cut either way, so each view has all such patterns.
        let both = &[Direction::Length, Direction::Width];
        let directions = if groups == 1 { both } else { problem.sizes.directions };
        let resolution =
            Resolution { max_bytes: tuning.resolution.max_bytes / TABLES, ..tuning.resolution };
        Self {
            views: directions.iter().map(view).collect(),
            queue: Queue::new(tuning.groups.heap_bytes),
            tables: Tables::new(resolution),
            child_rows: Vec::new(),
            child_table: Table::new(resolution, Level::new()),
            scratch: Scratch::default(),
            tightening: Tightening::with_columns(BUNDLE_COLUMNS),
        }
    }

    /// Makes the roots. Of the two views of one group, the one with the lower bound stays.
    pub fn start(&mut self, worker: &mut Worker) {
        let multipliers: Rc<[i64]> = area_multipliers(worker.problem).into();
        let mut roots = Vec::new();
        for number in 0..self.views.len() {
            let view = &self.views[number].setting.view;
            let mut root =
                GroupNode::root(number, view, worker.problem.ceiling, multipliers.clone());
            // If it is interrupted, the root keeps the bound that it has reached.
            let _ = self.tighten(&mut root, worker.tuning.groups.root_effort, worker);
            roots.push(root);
        }
        roots.sort_by_key(|root| root.bound);
        roots.truncate(if self.views[0].setting.groups == 1 { 1 } else { 2 });
        self.push(roots);
    }

    /// The first sibling leaves the queue last, so the multipliers that they share count for it.
    fn push(&mut self, siblings: impl IntoIterator<Item = GroupNode>) {
        for (place, node) in siblings.into_iter().enumerate() {
            self.queue.push(node.bound, node.bytes(place == 0), node);
        }
    }

    /// Follows the best children from the best open node.
    pub fn plunge(&mut self, worker: &mut Worker) -> Result<(), Interrupted> {
        #[cfg(test)]
        if self.queue.bytes() > worker.tuning.groups.heap_bytes {
            support::reached::note("grids go depth first");
        }
        let mut children = Vec::new();
        let mut next = self.queue.pop(worker.incumbent.cutoff());
        while let Some(mut node) = next {
            if let Err(interrupted) = self.examine(&mut node, &mut children, worker) {
                self.push([node]);
                return Err(interrupted);
            }
            children.sort_by_key(|child| child.bound);
            next = children.pop();
            self.push(children.drain(..));
        }
        Ok(())
    }

    fn examine(
        &mut self,
        node: &mut GroupNode,
        children: &mut Vec<GroupNode>,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        if node.bound.min(self.views[node.view].bound) < worker.incumbent.cutoff() {
            return Ok(());
        }
        worker.statistics.nodes += 1;
        self.tighten(node, worker.tuning.groups.node_effort, worker)?;
        let cutoff = worker.incumbent.cutoff();
        if node.bound < cutoff {
            return Ok(());
        }
        let TreeView { setting, filling, .. } = &mut self.views[node.view];
        let branching = Branching {
            setting,
            node,
            tables: &self.tables,
            cutoff,
            single_lines: worker.tuning.groups.single_lines,
            child_rows: &mut self.child_rows,
            child_table: &mut self.child_table,
            children,
            meter: &mut worker.meter,
        };
        if branching.run()? {
            filling.offer(setting, &Vec::from_iter(node.groups().cloned()), worker)?;
        }
        Ok(())
    }

    /// Lowers the node's bound by the bundle method. If it stays open, the tables are those of its multipliers.
    fn tighten(
        &mut self,
        node: &mut GroupNode,
        effort: Effort,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let Self { tables, scratch, tightening, .. } = self;
        let TreeView { setting, filling, .. } = &mut self.views[node.view];
        tightening.start(&node.multipliers, node.step_size, effort);
        let mut relaxed = RelaxedNode { setting, node, tables, scratch, filling };
        relaxed.load(&mut worker.meter)?;
        let mut is_at_best = true;
        while !tightening.is_over() {
            is_at_best = tightening.step(&mut relaxed, worker)?;
        }
        if !is_at_best && relaxed.node.bound >= worker.incumbent.cutoff() {
            relaxed.fill(&tightening.best, &mut worker.meter)?;
        }
        node.step_size = tightening.bundle.step_size;
        if *node.multipliers != tightening.best {
            node.multipliers = tightening.best[..].into();
        }
        Ok(())
    }
}
