//! Lowers a node's bound by the bundle method, and narrows its range of leads on the way.

use super::search::{Node, Search, Worker};
use super::shapes::Grid;
use super::tables::Traced;
use crate::knapsack::{Interrupted, Meter};
use crate::solver::bundle::Demand;

const STEP_WORK: usize = 1000;

impl Search<'_> {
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
        let need =
            tables.terms(self.problem).gain_for(i128::from(self.incumbent.needed()) - tables.owed);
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
    pub(super) fn tighten(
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
            }
            let traced = worker.tables.trace(shapes, lead, meter)?;
            if grid.is_exact() {
                self.offer_trimmed(node.view, &traced);
            }
            let (bundle, used) = (&mut worker.bundle, &worker.tables.multipliers);
            if step == 0 {
                let demand = |(kind, &multiplier): (&crate::solver::model::Kind, &i64)| Demand {
                    value: kind.value,
                    pieces: kind.demand,
                    multiplier,
                    binds: kind.scarce,
                };
                bundle.reset(kinds.iter().zip(used).map(demand), 0, [1].into_iter(), node.step);
            }
            for (shape, pieces) in traced.uses() {
                let kind = shapes.all[shape as usize].kind;
                bundle.add_pieces(kind, pieces as f64, kinds[kind as usize].value);
            }
            bundle.end_column(0);
            bundle.learn(bound, used.iter().copied());
            let goes_on = bundle.propose(self.incumbent.needed(), self.tuning.stacks.worthwhile);
            node.step = bundle.step();
            meter.spend(bundle.take_work() + STEP_WORK)?;
            if !goes_on {
                break;
            }
            let proposed = multipliers.iter_mut().zip(bundle.proposed()).zip(kinds);
            proposed.for_each(|((own, new), kind)| *own = new.min(kind.value));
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
        self.incumbent
            .keep(value, || traced.to_pattern(shapes).trimmed(&mut self.problem.demands()));
    }
}
