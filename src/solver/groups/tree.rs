//! The tree of grids: nodes by best bound, with plunges.

use std::rc::Rc;

use twocut_problem::Direction;

use super::branching::Branching;
use super::filling::Filling;
use super::node::Node;
use super::relaxation::{Setting, Tables, Traced};
use super::strips::Crosswise;
use super::tightening::RelaxedNode;
use crate::knapsack::{Interrupted, Resolution};
use crate::model::{Problem, View, area_multipliers};
use crate::search::{Effort, Queue, Tightening, Worker};

/// So many tables share the memory for two.
const TABLES: usize = 5;
/// The bundle keeps so many columns.
const BUNDLE_COLUMNS: usize = 64;

/// A view, with what is kept for it.
pub(super) struct Side {
    pub view: View,
    /// Its shapes by rising length.
    by_length: Vec<u32>,
    filling: Filling,
    /// No pattern of this view is worth more.
    pub cap: i64,
}

pub(super) struct Tree {
    groups: usize,
    pub sides: Vec<Side>,
    pub queue: Queue<Node>,
    tables: Tables,
    child_rows: Crosswise,
    traced: Traced,
    tightening: Tightening,
}

impl Tree {
    pub fn new(groups: usize, Worker { problem, tuning, .. }: &Worker) -> Self {
        let side = |&direction: &Direction| {
            let view = View::new(problem.sizes, &problem.item_types, direction);
            let mut by_length = Vec::from_iter(0..view.shapes.len() as u32);
            by_length.sort_by_key(|&at| view.shapes[at as usize].length);
            let filling = Filling::new(setting(problem, &view, groups));
            Side { view, by_length, filling, cap: problem.ceiling }
        };
        // One grid can be cut either way, so each view has all such patterns.
        let directions = if groups == 1 {
            &[Direction::Length, Direction::Width]
        } else {
            problem.sizes.directions
        };
        let resolution =
            Resolution { max_bytes: tuning.resolution.max_bytes / TABLES, ..tuning.resolution };
        Self {
            groups,
            sides: directions.iter().map(side).collect(),
            queue: Queue::new(tuning.groups.heap_bytes),
            tables: Tables::new(resolution),
            child_rows: Crosswise::new(resolution),
            traced: Traced::default(),
            tightening: Tightening::with_columns(BUNDLE_COLUMNS),
        }
    }

    /// Makes the roots. Of the two views of one grid, the one with the lower bound stays.
    pub fn start(&mut self, worker: &mut Worker) {
        let multipliers: Rc<[i64]> = area_multipliers(worker.problem).into();
        let mut roots = Vec::new();
        for view in 0..self.sides.len() {
            let mut root = Node::root(
                view,
                &self.sides[view].view,
                worker.problem.ceiling,
                multipliers.clone(),
            );
            // If it is interrupted, the root keeps the bound that it has reached.
            let _ = self.tighten(&mut root, worker.tuning.groups.root_effort, worker);
            roots.push(root);
        }
        roots.sort_by_key(|root| root.bound);
        if self.groups == 1 {
            roots.truncate(1);
        }
        self.push(roots.into_iter());
    }

    /// The multipliers that siblings share count for the first, which leaves the queue last.
    fn push(&mut self, siblings: impl Iterator<Item = Node>) {
        for (place, node) in siblings.enumerate() {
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
                self.push(std::iter::once(node));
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
        node: &mut Node,
        children: &mut Vec<Node>,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        if node.bound.min(self.sides[node.view].cap) < worker.incumbent.cutoff() {
            return Ok(());
        }
        worker.statistics.nodes += 1;
        self.tighten(node, worker.tuning.groups.node_effort, worker)?;
        let needed = worker.incumbent.cutoff();
        if node.bound < needed {
            return Ok(());
        }
        let Side { view, by_length, filling, .. } = &mut self.sides[node.view];
        let setting = setting(worker.problem, view, self.groups);
        let branching = Branching {
            setting,
            by_length,
            node,
            relaxation: &self.tables,
            needed,
            single_lines: worker.tuning.groups.single_lines,
            rows: &mut self.child_rows,
            children,
            meter: &mut worker.meter,
        };
        if branching.run()? {
            filling.offer(setting, &Vec::from_iter(node.grids().cloned()), worker)?;
        }
        Ok(())
    }

    /// Lowers the node's bound by the bundle method. If it stays open, the tables are those of its multipliers.
    fn tighten(
        &mut self,
        node: &mut Node,
        effort: Effort,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let Self { tables, traced, tightening, .. } = self;
        let Side { view, filling, .. } = &mut self.sides[node.view];
        let setting = setting(worker.problem, view, self.groups);
        tables.load(setting, node, &mut worker.meter)?;
        tightening.start(&node.multipliers, node.step_size, effort);
        let mut relaxed = RelaxedNode { setting, node, tables, traced, filling };
        let mut is_at_best = true;
        while !tightening.is_over() {
            is_at_best = tightening.step(&mut relaxed, worker)?;
        }
        node.step_size = tightening.bundle.step;
        if *node.multipliers != tightening.best {
            node.multipliers = tightening.best[..].into();
        }
        if !is_at_best && node.bound >= worker.incumbent.cutoff() {
            tables.evaluate(setting, node, &node.multipliers, &mut worker.meter)?;
        }
        Ok(())
    }
}

fn setting<'a>(problem: &'a Problem, view: &'a View, groups: usize) -> Setting<'a> {
    Setting { view, item_types: &problem.item_types, is_exact: problem.sizes.exact, groups }
}
