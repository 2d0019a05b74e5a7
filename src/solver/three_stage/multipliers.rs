//! A node's Lagrangian relaxation. Each evaluation also narrows the node's range to the leads that can reach the cutoff.

use std::ops::RangeInclusive;

use super::node::LeadNode;
use super::shapes::StackView;
use super::tables::Tables;
use crate::knapsack::Interrupted;
use crate::search::{CuttingPlanes, Relaxation, Worker};

/// A range of leads that is closed, and the multipliers that closed it.
pub struct Leaf {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    /// The length of a cell of the tables.
    pub cell_length: u32,
    pub cell_width: u32,
    pub multipliers: Vec<i64>,
}

pub(super) struct RelaxedNode<'a> {
    pub node: &'a mut LeadNode,
    pub view: &'a StackView,
    /// Their grid has been chosen.
    pub tables: &'a mut Tables,
    /// Only the prover collects the leaves.
    pub leaves: &'a mut Option<Vec<Leaf>>,
    /// The cell of the lead that has given the latest bound.
    pub best_lead: u32,
}

impl RelaxedNode<'_> {
    pub fn note_leaf(&mut self, leads: RangeInclusive<u32>) {
        if let Some(leaves) = self.leaves.as_mut().filter(|_| !leads.is_empty()) {
            let cell_length = 1 << self.tables.grid.length_shift;
            let cell_width = 1 << self.tables.grid.width_shift;
            let multipliers = self.tables.profits.multipliers.clone();
            leaves.push(Leaf { view: self.node.view, leads, cell_length, cell_width, multipliers });
        }
    }
}

impl Relaxation for RelaxedNode<'_> {
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted> {
        let Self { node, view, tables, .. } = self;
        let problem = worker.problem;
        worker.statistics.evaluations += 1;
        tables.profits.set(problem, &problem.views[node.view], tables.grid, multipliers);
        tables.fill(problem, view, &node.leads, &mut worker.meter)?;
        let cells = tables.cells_of(&node.leads);
        let profit = |cell: u32| tables.profit_with_lead(view, cell);
        // Of equal leads, the narrowest is traced.
        self.best_lead = cells.clone().rev().max_by_key(|&cell| profit(cell)).unwrap_or(0);
        let bound = tables.profits.bound_of(profit(self.best_lead));
        node.bound = node.bound.min(bound);
        let cutoff = tables.profits.floor_for(worker.incumbent.cutoff());
        let mut alive = cells.filter(|&cell| i64::from(profit(cell)) >= cutoff);
        let (start, end) = node.leads.clone().into_inner();
        let Some(first) = alive.next() else {
            self.note_leaf(start..=end);
            return Ok(None);
        };
        let (least, _) = tables.grid.widths_of(first);
        let (_, most) = tables.grid.widths_of(alive.next_back().unwrap_or(first));
        node.leads = start.max(least)..=end.min(most);
        self.note_leaf(start..=start.max(least) - 1);
        self.note_leaf(end.min(most) + 1..=end);
        Ok(Some(bound))
    }

    fn multipliers(&self) -> &[i64] {
        &self.tables.profits.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        !self.tables.profits.is_tiny[item_type]
    }

    /// On an exact grid, the relaxed pattern without its surplus pieces is also offered.
    fn trace(
        &mut self,
        _: bool,
        model: &mut CuttingPlanes,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let Worker { problem, incumbent, meter, .. } = worker;
        let pattern = self.tables.trace(self.view, problem.fit(), self.best_lead, meter)?;
        if self.tables.grid.is_exact() {
            let value = problem.value_within_demands(pattern.uses());
            incumbent.keep(value, || pattern.trimmed(&mut problem.demands()));
        }
        model.add_pattern(&problem.item_types, pattern.uses());
        Ok(())
    }
}
