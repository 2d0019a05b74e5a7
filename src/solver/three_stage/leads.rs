//! One thread's turns at the nodes: multipliers first, and then listings for falling targets.

use super::listing::{Listing, Space, Target};
use super::multipliers::{Leaf, RelaxedNode};
use super::node::{Node, Root, Shared, Stage};
use super::shapes::MOST_CELLS;
use super::tables::Tables;
use crate::knapsack::Interrupted;
use crate::search::listed::Overrun;
use crate::search::{Effort, Relaxation, Tightening, Worker};

/// The bundle keeps so many columns.
const BUNDLE_COLUMNS: usize = 64;
/// A step of the multipliers must promise this share of the gap.
const WORTHWHILE: f64 = 0.02;
/// There are so many steps on the rough grid for each on the finer.
const ROUGH_PER_FINE: usize = 3;
/// From this allowance on, a listing uses the finest grid that the memory allows.
const FINEST_FROM: u64 = 100_000_000;
/// A listing for a half of a node may take so many times the work of one for the whole.
const CHILD_ALLOWANCE: f64 = 1.3;
/// A node that cannot be split is tried again with so many times the work.
const RETRY_FACTOR: u64 = 4;

pub(super) struct Leads<'a> {
    shared: &'a Shared,
    tables: Tables,
    space: Space,
    tightening: Tightening,
    /// The node that the bundle is at. The queue counts it as lent.
    current: Option<Node>,
    /// Only the prover collects them.
    pub leaves: Option<Vec<Leaf>>,
}

impl<'a> Leads<'a> {
    pub fn new(shared: &'a Shared) -> Self {
        let tightening = Tightening::with_columns(BUNDLE_COLUMNS);
        Self {
            shared,
            tables: Tables::default(),
            space: Space::default(),
            tightening,
            current: None,
            leaves: None,
        }
    }

    pub fn has_node(&self, worker: &Worker) -> bool {
        self.current.is_some()
            || self.shared.open().nodes.best_waiting() >= worker.incumbent.cutoff()
    }

    /// Gives the best node a listing or its multipliers, or with `one_step` one step of those.
    pub fn turn(&mut self, one_step: bool, worker: &mut Worker) {
        let lend = || {
            worker.statistics.nodes += 1;
            self.shared.open().nodes.lend(worker.incumbent.cutoff())
        };
        let Some(mut node) = self.current.take().or_else(lend) else { return };
        let lent = node.bound;
        let outcome = match node.next {
            Stage::Rough(_) | Stage::Fine(_) if one_step => {
                self.tighten(&mut node, worker).map_err(Overrun::from)
            }
            Stage::Rough(_) | Stage::Fine(_) => {
                self.choose_multipliers(&mut node, worker).map_err(Overrun::from)
            }
            Stage::Listing => self.descend(&mut node, worker),
        };
        let overrun = outcome.err().filter(|_| !worker.should_stop());
        let (first, last) = node.leads.clone().into_inner();
        let mut open = self.shared.open();
        match overrun.map(Overrun::limit) {
            None if self.tightening.is_over() => open.push(node),
            None => open.nodes.hold(self.current.insert(node).bound),
            // Within one cell of the tables, both halves would keep the bound.
            Some(_) if self.tables.grid.across(first) < self.tables.grid.across(last) => {
                #[cfg(test)]
                support::reached::note("leads are split");
                node.next = Stage::Rough(worker.tuning.stacks.child_steps);
                node.descent.last_work = 0;
                node.bounding_work = 0;
                node.allowance = (node.allowance as f64 * CHILD_ALLOWANCE) as u64;
                open.push(Node { leads: first..=first.midpoint(last), ..node.clone() });
                open.push(Node { leads: first.midpoint(last) + 1..=last, ..node });
            }
            Some(None) => {
                open.push(Node { allowance: node.allowance.saturating_mul(RETRY_FACTOR), ..node })
            }
            Some(Some(limit)) => open.give_up(node.bound, limit),
        }
        open.nodes.release(lent);
        worker.state.lower_bound_to(open.bound());
    }

    /// Makes a node ready for its listings.
    pub fn choose_multipliers(
        &mut self,
        node: &mut Node,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        while !matches!(node.next, Stage::Listing) {
            self.tighten(node, worker)?;
        }
        Ok(())
    }

    /// Takes one step towards that.
    fn tighten(&mut self, node: &mut Node, worker: &mut Worker) -> Result<(), Interrupted> {
        let tuning = &worker.tuning.stacks;
        let shapes = &self.shared.views[node.view];
        let [rough, fine] =
            [tuning.rough_cells, tuning.cells].map(|cells| shapes.grid(cells, tuning));
        let (grid, evaluations, next) = match node.next {
            Stage::Rough(steps) if rough != fine => {
                (rough, steps, Stage::Fine((steps / ROUGH_PER_FINE).max(1)))
            }
            Stage::Rough(steps) | Stage::Fine(steps) => (fine, steps, Stage::Listing),
            Stage::Listing => return Ok(()),
        };
        if self.tightening.is_over() {
            self.tightening.start(
                &node.multipliers,
                node.step_size,
                Effort { evaluations, worthwhile: WORTHWHILE },
            );
        }
        let start = worker.meter.work();
        let Self { tables, leaves, tightening, .. } = self;
        let mut relaxed = RelaxedNode { node, shapes, grid, tables, leaves, best_lead: 0 };
        tightening.step(&mut relaxed, worker)?;
        node.multipliers.clone_from(&tightening.best);
        node.step_size = tightening.bundle.step;
        node.bounding_work += worker.meter.work() - start;
        if node.allowance == 0 {
            self.shared.open().roots[node.view] =
                Root { bound: node.bound, multipliers: node.multipliers.clone() };
        }
        if tightening.is_over() {
            node.next = next;
        }
        if let Stage::Listing = node.next {
            let earned = node.bounding_work * tuning.allowance_per_bounding;
            node.allowance = node.allowance.max(earned).max(tuning.least_allowance);
        }
        Ok(())
    }

    /// Lists for a target below the node's bound, which then is just below that target.
    fn descend(&mut self, node: &mut Node, worker: &mut Worker) -> Result<(), Overrun> {
        let Worker { state, problem, incumbent, .. } = *worker;
        let tuning = &worker.tuning.stacks;
        let shapes = &self.shared.views[node.view];
        let grid = shapes
            .grid(if node.allowance > FINEST_FROM { MOST_CELLS } else { tuning.cells }, tuning);
        let multipliers = node.multipliers.clone();
        let Self { tables, leaves, space, .. } = self;
        let is_fixed = leaves.is_some() || state.goal.list.is_some();
        let mut relaxed = RelaxedNode { node, shapes, grid, tables, leaves, best_lead: 0 };
        if relaxed.evaluate(&multipliers, worker)?.is_none() {
            return Ok(());
        }
        let RelaxedNode { node, tables, .. } = &mut relaxed;
        let least = if is_fixed {
            0
        } else {
            node.descent.target(node.bound, incumbent.cutoff(), problem.unit)
        };
        let target = Target { least, incumbent, list: state.goal.list };
        let listing = Listing { problem, shapes, tables, leads: &node.leads, target, tuning };
        let start = worker.meter.work();
        let outcome = worker.meter.within(node.allowance, |meter| listing.run(space, meter));
        node.descent.learn(
            outcome.is_ok().then(|| worker.meter.work() - start),
            node.bound,
            problem.unit,
        );
        outcome?;
        node.bound = node.bound.min(target.value() - 1);
        relaxed.note_leaf(relaxed.node.leads.clone());
        Ok(())
    }
}
