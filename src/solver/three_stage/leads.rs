//! One thread's turns at the nodes. A node first gets its multipliers, and then listings for falling targets. A listing
//! that takes too long halves the node, as each half then gets better multipliers.

use super::listing::{Listing, ListingBuffers};
use super::multipliers::{Leaf, RelaxedNode};
use super::node::{Frontier, LeadNode, LeadTree, Phase, Root};
use super::shapes::MOST_CELLS;
use super::tables::Tables;
use crate::knapsack::Interrupted;
use crate::search::listed::Overrun;
use crate::search::{Effort, Relaxation, StackTuning, Tightening, Worker};

/// The bundle keeps so many columns.
const BUNDLE_COLUMNS: usize = 64;
/// A step of the multipliers must promise this share of the gap.
const WORTHWHILE: f64 = 0.02;
/// The multipliers take so many steps on the rough grid for each step on the fine one.
const ROUGH_PER_FINE: usize = 3;
/// From this allowance on, a listing uses the finest grid that the memory allows.
const FINEST_FROM: u64 = 100_000_000;
/// A listing for a half of a node may take so many times the work of one for the whole.
const CHILD_ALLOWANCE: f64 = 1.3;
/// A node that cannot be halved is tried again with so many times the work.
const RETRY_FACTOR: u64 = 4;
/// A listing is cheap if it takes less than the work of the dearest one, divided by this.
const CHEAP_DIVISOR: u64 = 3;

pub(super) struct LeadSearch<'a> {
    tree: &'a LeadTree,
    tables: Tables,
    /// The node of the last listing, as long as the tables are still filled for it.
    listed_last: Option<LeadNode>,
    buffers: ListingBuffers,
    /// The most work that a listing has taken.
    dearest_listing: u64,
    tightening: Tightening,
    /// The node that the bundle is at. The queue counts it as lent.
    current: Option<LeadNode>,
    /// Only the prover collects the leaves.
    pub leaves: Option<Vec<Leaf>>,
}

impl<'a> LeadSearch<'a> {
    pub fn new(tree: &'a LeadTree) -> Self {
        Self {
            tree,
            tables: Tables::default(),
            listed_last: None,
            buffers: ListingBuffers::default(),
            dearest_listing: 0,
            tightening: Tightening::with_columns(BUNDLE_COLUMNS),
            current: None,
            leaves: None,
        }
    }

    pub fn has_node(&self, worker: &Worker) -> bool {
        self.current.is_some()
            || self.tree.frontier().nodes.best_waiting() >= worker.incumbent.cutoff()
    }

    /// Gives the best node a listing or its multipliers, or with `one_step` only one step of the multipliers.
    pub fn turn(&mut self, one_step: bool, worker: &mut Worker) {
        let lend = || {
            worker.statistics.nodes += 1;
            self.tree.frontier().nodes.lend(worker.incumbent.cutoff())
        };
        let Some(mut node) = self.current.take().or_else(lend) else { return };
        let lent_bound = node.bound;
        let outcome = match node.next {
            Phase::Listing => self.list_while_cheap(&mut node, worker),
            _ if one_step => self.step_multipliers(&mut node, worker).map_err(Overrun::from),
            _ => self.choose_multipliers(&mut node, worker).map_err(Overrun::from),
        };
        let overrun = outcome.err().filter(|_| !worker.should_stop());
        let cells = self.tables.cells_of(&node.leads);
        let mut frontier = self.tree.frontier();
        match overrun.map(Overrun::limit) {
            None if self.tightening.is_over() => frontier.push(node),
            None => frontier.nodes.hold(self.current.insert(node).bound),
            // Within one cell of the tables, both halves would keep the bound.
            Some(_) if cells.start() < cells.end() => {
                halve(node, &worker.tuning.stacks, &mut frontier)
            }
            Some(None) => {
                node.allowance = node.allowance.saturating_mul(RETRY_FACTOR);
                frontier.push(node);
            }
            Some(Some(limit)) => frontier.give_up(node.bound, limit),
        }
        frontier.nodes.release(lent_bound);
        worker.state.lower_bound_to(frontier.bound());
    }

    /// Makes a node ready for its listings.
    pub fn choose_multipliers(
        &mut self,
        node: &mut LeadNode,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        while node.next != Phase::Listing {
            self.step_multipliers(node, worker)?;
        }
        Ok(())
    }

    fn step_multipliers(
        &mut self,
        node: &mut LeadNode,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        self.listed_last = None;
        let Self { tree, tables, leaves, tightening, .. } = self;
        let tuning = &worker.tuning.stacks;
        let view = &tree.views[node.view];
        let (Phase::Rough(evaluations) | Phase::Fine(evaluations)) = node.next else {
            return Ok(());
        };
        let rough_grid = view.grid(tuning.rough_cells, tuning);
        let fine_grid = view.grid(tuning.cells, tuning);
        let is_rough = matches!(node.next, Phase::Rough(_)) && rough_grid != fine_grid;
        tables.grid = if is_rough { rough_grid } else { fine_grid };
        if tightening.is_over() {
            let effort = Effort { evaluations, worthwhile: WORTHWHILE };
            tightening.start(&node.multipliers, node.step_size, effort);
        }
        let start = worker.meter.work();
        tightening.step(&mut RelaxedNode { node, view, tables, leaves, best_lead: 0 }, worker)?;
        node.multipliers.clone_from(&tightening.best);
        node.step_size = tightening.bundle.step_size;
        node.bounding_work += worker.meter.work() - start;
        if node.allowance == 0 {
            let root = Root { bound: node.bound, multipliers: node.multipliers.clone() };
            tree.frontier().roots[node.view] = root;
        }
        if tightening.is_over() && is_rough {
            node.next = Phase::Fine((evaluations / ROUGH_PER_FINE).max(1));
        } else if tightening.is_over() {
            node.next = Phase::Listing;
            let earned = node.bounding_work * tuning.allowance_per_bounding;
            node.allowance = node.allowance.max(earned).max(tuning.least_allowance);
        }
        Ok(())
    }

    /// Lists once. A harvest goes on with the same node while that is cheap: any column will do, so a node with a
    /// tight bound should not wait for the loose bounds of the others to fall.
    fn list_while_cheap(
        &mut self,
        node: &mut LeadNode,
        worker: &mut Worker,
    ) -> Result<(), Overrun> {
        loop {
            let start = worker.meter.work();
            let outcome = self.list(node, worker);
            let work = worker.meter.work() - start;
            self.dearest_listing = self.dearest_listing.max(work);
            outcome?;
            let is_cheap = work * CHEAP_DIVISOR < self.dearest_listing;
            let is_open = node.bound >= worker.incumbent.cutoff() && !worker.is_satisfied();
            if !(worker.state.goal.harvest.is_some() && is_cheap && is_open) {
                return Ok(());
            }
        }
    }

    /// Lists for a target below the node's bound. Afterwards the bound is just below that target.
    fn list(&mut self, node: &mut LeadNode, worker: &mut Worker) -> Result<(), Overrun> {
        let Self { tree, tables, leaves, buffers, listed_last, .. } = self;
        let Worker { state, problem, incumbent, .. } = *worker;
        let tuning = &worker.tuning.stacks;
        let view = &tree.views[node.view];
        let cells = if node.allowance > FINEST_FROM { MOST_CELLS } else { tuning.cells };
        let grid = view.grid(cells, tuning);
        let is_same = |last: LeadNode| last.view == node.view && last.leads == node.leads;
        let has_tables = listed_last.take().is_some_and(is_same) && tables.grid == grid;
        tables.grid = grid;
        let multipliers = node.multipliers.clone();
        // A proof and a list of patterns have a cutoff that never rises, so a higher target would save nothing.
        let is_for_checker = leaves.is_some();
        let has_fixed_cutoff = is_for_checker || state.goal.list.is_some();
        let mut relaxed = RelaxedNode { node, view, tables, leaves, best_lead: 0 };
        if !has_tables && relaxed.evaluate(&multipliers, worker)?.is_none() {
            return Ok(());
        }
        let RelaxedNode { node, tables, .. } = &mut relaxed;
        *listed_last = Some(node.clone());
        let mut least_target = 0;
        if !has_fixed_cutoff {
            least_target = node.descent.target(node.bound, incumbent.cutoff(), problem.unit);
        }
        let listing = Listing {
            state,
            view,
            tables,
            leads: &node.leads,
            least_target,
            is_for_checker,
            tuning,
        };
        let start = worker.meter.work();
        let outcome = worker.meter.within(node.allowance, |meter| listing.run(buffers, meter));
        let work = outcome.is_ok().then(|| worker.meter.work() - start);
        node.descent.learn(work, node.bound, problem.unit);
        outcome?;
        node.bound = node.bound.min(listing.target() - 1);
        relaxed.note_leaf(relaxed.node.leads.clone());
        Ok(())
    }
}

fn halve(mut node: LeadNode, tuning: &StackTuning, frontier: &mut Frontier) {
    #[cfg(test)]
    support::reached::note("leads are split");
    node.next = Phase::Rough(tuning.child_steps);
    node.descent.last_work = 0;
    node.bounding_work = 0;
    node.allowance = (node.allowance as f64 * CHILD_ALLOWANCE) as u64;
    let (first, last) = node.leads.clone().into_inner();
    frontier.push(LeadNode { leads: first..=first.midpoint(last), ..node.clone() });
    frontier.push(LeadNode { leads: first.midpoint(last) + 1..=last, ..node });
}
