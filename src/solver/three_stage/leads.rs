//! One turn of a range of leads: multipliers first, and then listings for falling targets.

use super::listing::{Listing, Target};
use super::search::{Node, Search, Task, Worker};
use super::shapes::MOST_CELLS;
use crate::knapsack::Meter;
use crate::search::listed::Overrun;
use twocut_problem::StoppedBy;

impl Search<'_> {
    /// Adds the node to `next`, or its halves if a listing took too long. Returns the limit that it has met.
    pub(super) fn examine(
        &self,
        worker: &mut Worker,
        mut node: Node,
        next: &mut Vec<Task>,
        meter: &mut Meter,
    ) -> Option<StoppedBy> {
        let tuning = &self.tuning.stacks;
        worker.statistics.nodes += 1;
        let outcome = match node.steps {
            0 => self.descend(worker, &mut node, meter),
            _ => self.choose_multipliers(worker, &mut node, meter).map_err(Overrun::from),
        };
        let is_too_long = outcome.is_err() && !self.shell.should_stop(meter.work());
        let (first, last) = node.leads.clone().into_inner();
        // Within one cell of the tables, both halves would keep the bound.
        if is_too_long && worker.tables.grid.across(first) < worker.tables.grid.across(last) {
            #[cfg(test)]
            support::reached::note("leads are split");
            (node.steps, node.descent.last_work) = (tuning.child_steps, 0);
            node.allowance = (node.allowance as f64 * tuning.child_allowance) as u64;
            let halves = [first..=first.midpoint(last), first.midpoint(last) + 1..=last];
            next.extend(halves.map(|leads| Task::Leads(Node { leads, ..node.clone() })));
            return None;
        }
        node.allowance =
            node.allowance.saturating_mul(if is_too_long { tuning.retry_factor } else { 1 });
        next.push(Task::Leads(node));
        outcome.err()?.limit()
    }

    /// Lists for a target below the node's bound, which then is just below that target.
    fn descend(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let (Self { problem, shell, .. }, tuning) = (self, &self.tuning.stacks);
        let cells = if node.allowance > tuning.finest_from { MOST_CELLS } else { tuning.cells };
        let (grid, multipliers) = (self.grid(node, cells), node.multipliers.clone());
        if self.evaluate(worker, node, grid, &multipliers, meter)?.is_none() {
            return Ok(());
        }
        let is_fixed = self.leaves.is_some() || shell.goal.list.is_some();
        let least = if is_fixed {
            0
        } else {
            node.descent.target(node.bound, shell.incumbent.needed(), problem.unit)
        };
        let target = Target { least, incumbent: &shell.incumbent, list: shell.goal.list };
        let (start, shapes, tables) = (meter.work(), &self.views[node.view], &worker.tables);
        let listing = Listing { problem, shapes, tables, leads: &node.leads, target, tuning };
        let outcome = meter.within(node.allowance, |meter| listing.run(&mut worker.space, meter));
        node.descent.learn(outcome.is_ok().then(|| meter.work() - start), node.bound, problem.unit);
        outcome?;
        node.bound = node.bound.min(target.value() - 1);
        if is_fixed {
            self.note_leaf(node.view, node.leads.clone(), tables);
        }
        Ok(())
    }
}
