//! A node's relaxation, whose evaluations also narrow its range of leads.

use std::ops::RangeInclusive;

use super::node::Node;
use super::shapes::Shapes;
use super::tables::{Tables, Traced};
use crate::knapsack::Interrupted;
use crate::model::Grid;
use crate::search::{Bundle, Relaxation, Worker};

/// A range of leads that is closed, and the multipliers that closed it.
pub struct Leaf {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    /// The sides of a cell of the tables.
    pub cell: (u32, u32),
    pub multipliers: Vec<i64>,
}

pub(super) struct RelaxedNode<'a> {
    pub node: &'a mut Node,
    pub shapes: &'a Shapes,
    pub grid: Grid,
    pub tables: &'a mut Tables,
    /// Only the prover collects them.
    pub leaves: &'a mut Option<Vec<Leaf>>,
    /// The cell of the lead that has the latest bound.
    pub best_lead: u32,
}

impl RelaxedNode<'_> {
    pub fn note_leaf(&mut self, leads: RangeInclusive<u32>) {
        if let Some(leaves) = self.leaves.as_mut().filter(|_| !leads.is_empty()) {
            let cell = (1 << self.grid.length_shift, 1 << self.grid.width_shift);
            let multipliers = self.tables.gains.multipliers.clone();
            leaves.push(Leaf { view: self.node.view, leads, cell, multipliers });
        }
    }

    /// Offers the relaxed pattern without the pieces that are not wanted.
    fn offer_trimmed(&self, traced: &Traced, Worker { problem, incumbent, .. }: &Worker) {
        incumbent.keep(problem.value_within_demands(traced.uses(self.shapes)), || {
            traced.to_pattern(self.shapes, problem.fit()).trimmed(&mut problem.demands())
        });
    }
}

impl Relaxation for RelaxedNode<'_> {
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted> {
        let Self { node, shapes, tables, .. } = self;
        worker.statistics.evaluations += 1;
        tables.gains.set(worker.problem, &worker.problem.views[node.view], self.grid, multipliers);
        tables.fill(worker.problem, shapes, self.grid, &node.leads, &mut worker.meter)?;
        let need = tables.gains.floor_for(worker.incumbent.cutoff());
        let mut best_gain = -1;
        let mut alive = None;
        for cell in tables.cells_of(&node.leads) {
            let gain = tables.gain_with(shapes, cell);
            if gain > best_gain {
                (self.best_lead, best_gain) = (cell, gain);
            }
            if i64::from(gain) >= need {
                alive = Some((alive.map_or(cell, |(first, _)| first), cell));
            }
        }
        let bound = tables.gains.bound_of(best_gain);
        node.bound = node.bound.min(bound);
        let (start, end) = node.leads.clone().into_inner();
        let Some((first, last)) = alive else {
            self.note_leaf(start..=end);
            return Ok(None);
        };
        let (least, _) = self.grid.widths_of(first);
        let (_, most) = self.grid.widths_of(last);
        node.leads = start.max(least)..=end.min(most);
        self.note_leaf(start..=start.max(least) - 1);
        self.note_leaf(end.min(most) + 1..=end);
        Ok(Some(bound))
    }

    fn multipliers(&self) -> &[i64] {
        &self.tables.gains.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        !self.tables.gains.is_tiny[item_type]
    }

    fn trace(
        &mut self,
        _: bool,
        bundle: &mut Bundle,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let traced = self.tables.trace(self.shapes, self.best_lead, &mut worker.meter)?;
        if self.grid.is_exact() {
            self.offer_trimmed(&traced, worker);
        }
        bundle.add_pattern(&worker.problem.item_types, traced.uses(self.shapes));
        Ok(())
    }
}
