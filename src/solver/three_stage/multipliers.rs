//! Lowers a node's bound by the bundle method, and narrows its range of leads on the way.

use super::search::{Node, Search, Worker};
use super::shapes::{Grid, MOST_CELLS};
use super::tables::Traced;
use crate::knapsack::{Interrupted, Meter};
use crate::search::work;

/// The tables that a grid must leave memory for: of stacks, of strips, of a walk, and their spare capacity.
const TABLES_PER_SHAPE: usize = 16;

impl Search<'_> {
    pub(super) fn grid(&self, node: &Node, cells: u32) -> Grid {
        let shapes = &self.views[node.view];
        let affordable = self.tuning.stacks.table_bytes
            / (TABLES_PER_SHAPE * size_of::<i32>() * (shapes.all.len() + 1));
        Grid::new(shapes, cells.min(affordable.min(MOST_CELLS as usize) as u32))
    }

    pub(super) fn choose_multipliers(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (tuning, before) = (&self.tuning.stacks, worker.exact_work(meter));
        let (rough, fine) = (self.grid(node, tuning.rough_cells), self.grid(node, tuning.cells));
        let steps = if rough == fine { node.steps } else { node.steps / tuning.rough_share };
        if rough == fine || self.tighten(worker, node, rough, node.steps, meter)? {
            self.tighten(worker, node, fine, steps.max(1), meter)?;
        }
        node.steps = 0;
        node.allowance = node
            .allowance
            .max((worker.exact_work(meter) - before) * tuning.allowance_per_bounding)
            .max(tuning.least_allowance);
        Ok(())
    }

    /// Fills the tables at the node's best multipliers, or at others. Returns the bound, and the cell of
    /// the lead that has it, unless the node is closed by that.
    pub(super) fn evaluate(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        grid: Grid,
        multipliers: &[i64],
        meter: &mut Meter,
    ) -> Result<Option<(i64, u32)>, Interrupted> {
        let (shapes, tables) = (&self.views[node.view], &mut worker.tables);
        worker.statistics.evaluations += 1;
        tables.fill(self.problem, shapes, grid, &node.leads, multipliers, meter)?;
        let need = tables
            .terms(self.problem)
            .gain_for(i128::from(self.shell.incumbent.needed()) - tables.owed);
        let gains = tables.cells_of(&node.leads).map(|cell| (cell, tables.gain_with(shapes, cell)));
        let (mut best, mut alive) = ((0, -1), None);
        for (cell, gain) in gains {
            best = if gain > best.1 { (cell, gain) } else { best };
            if i64::from(gain) >= need {
                alive = Some((alive.map_or(cell, |(first, _)| first), cell));
            }
        }
        node.bound = node.bound.min(tables.bound_of(best.1));
        let Some((first, last)) = alive else {
            self.note_leaf(node.view, node.leads.clone(), tables);
            return Ok(None);
        };
        let (start, end) = (*node.leads.start(), *node.leads.end());
        node.leads = start.max(grid.widths_of(first).0)..=end.min(grid.widths_of(last).1);
        self.note_leaf(node.view, start..=node.leads.start() - 1, tables);
        self.note_leaf(node.view, node.leads.end() + 1..=end, tables);
        Ok(Some((tables.bound_of(best.1), best.0)))
    }

    /// Takes up to so many steps. Returns whether the node is still open.
    fn tighten(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        grid: Grid,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        let (shapes, kinds) = (&self.views[node.view], &self.problem.kinds);
        let (mut multipliers, mut least) = (node.multipliers.clone(), i64::MAX);
        for step in 0..steps {
            let Some((bound, lead)) = self.evaluate(worker, node, grid, &multipliers, meter)?
            else {
                return Ok(false);
            };
            if bound < least {
                least = bound;
                node.multipliers.clone_from(&multipliers);
                if node.allowance == 0 {
                    self.shell.queue().roots[node.view] = Some((node.bound, multipliers.clone()));
                }
            }
            let traced = worker.tables.trace(shapes, lead, meter)?;
            if grid.is_exact() {
                self.offer_trimmed(node.view, &traced);
            }
            let (bundle, used) = (&mut worker.bundle, &worker.tables.multipliers);
            if step == 0 {
                bundle.start_by_kinds(kinds, used, |_| true, node.step);
            }
            let uses = traced
                .uses()
                .map(|(shape, pieces)| (shapes.all[shape as usize].kind, pieces as f64));
            bundle.learn_by_kinds(kinds, uses, bound, used);
            let (needed, worthwhile) =
                (self.shell.incumbent.needed(), self.tuning.stacks.worthwhile);
            let goes_on = bundle.propose_by_kinds(kinds, needed, worthwhile, &mut multipliers);
            node.step = bundle.step();
            meter.spend(bundle.take_work() + work::STACKS_STEP)?;
            if !goes_on {
                break;
            }
            // Most roots are soon over, and then close the search without any heuristic.
            let is_long = self.is_near_full
                || self.shell.goal.first_only
                || worker.exact_work(meter) > self.tuning.stacks.long_bounding;
            while is_long && self.has_heuristics() && self.is_behind(worker, meter) {
                self.improve(worker, meter)?;
            }
        }
        Ok(true)
    }

    /// The relaxed pattern without the pieces that are not wanted.
    fn offer_trimmed(&self, view: usize, traced: &Traced) {
        let (shapes, mut left, mut value) = (&self.views[view], self.problem.demands(), 0);
        for (shape, pieces) in traced.uses() {
            let kind = shapes.all[shape as usize].kind as usize;
            let wanted = pieces.min(left[kind]);
            left[kind] -= wanted;
            value += self.problem.kinds[kind].value * wanted as i64;
        }
        self.shell.incumbent.keep(value, || {
            traced.to_pattern(shapes, self.problem.fit()).trimmed(&mut self.problem.demands())
        });
    }
}
