//! The relaxation at some multipliers, and what the bundle method learns from it.

use std::collections::BTreeMap;

use super::inside::{Fill, Inside};
use super::joins::{self, Made};
use super::outside::Outside;
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Grid, Problem, ReducedProfits, Size};
use crate::search::{Bundle, Relaxation, Worker, work};

/// The bundle also learns the best patterns of up to so many other first cuts.
const MOST_FIRST_CUTS: usize = 64;
/// Those may take this share of a table's work.
const TRACING_SHARE: f64 = 0.2;

#[derive(Clone, Default)]
pub(super) struct Tables {
    pub relaxation: RelaxedSheet,
    pub outside: Outside,
}

/// The inside table under the values less their multipliers.
#[derive(Clone, Default)]
pub(super) struct RelaxedSheet {
    pub gains: ReducedProfits,
    pub inside: Inside,
    /// What the table has taken to fill.
    pub work: u64,
}

impl RelaxedSheet {
    pub fn new(grid: Grid) -> Self {
        let mut relaxation = Self::default();
        relaxation.inside.grid = grid;
        relaxation
    }

    pub fn fill(
        &mut self,
        problem: &Problem,
        multipliers: &[i64],
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let start = meter.work();
        let view = &problem.views[0];
        let grid = self.inside.grid;
        self.gains.set(problem, view, grid, multipliers);
        Fill {
            table: &mut self.inside,
            grid,
            shapes: &view.shapes,
            gains: &self.gains.by_type,
            meter,
        }
        .fill()?;
        self.work = meter.work() - start;
        Ok(())
    }

    pub fn bound(&self) -> i64 {
        self.gains.bound_of(self.inside.at(self.inside.grid.sheet))
    }

    /// The least gain of a pattern that is worth so much, within the range of a table's cells.
    #[inline]
    pub fn floor_for(&self, value: i64) -> i32 {
        self.gains.floor_for(value).clamp(0, i64::from(i32::MAX / 2)) as i32
    }

    /// The pieces of each item type in the best relaxed blocks of these corners. `made` gets how each corner is made.
    fn pieces_of(
        &self,
        problem: &Problem,
        corners: &[Size],
        made: &mut BTreeMap<Size, Made<Size>>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, u64)>, Interrupted> {
        let (inside, grid, shapes) = (&self.inside, self.inside.grid, &problem.views[0].shapes);
        let shape_at = |cell: Size| {
            let first = shapes.partition_point(|shape| grid.row(shape.width) > cell.width as usize);
            let in_row = (first..shapes.len())
                .take_while(|&at| grid.row(shapes[at].width) == cell.width as usize);
            let in_cell =
                in_row.filter(|&at| grid.column(shapes[at].length) == cell.length as usize);
            in_cell
                .map(|at| (at as u32, self.gains.by_type[shapes[at].item_type as usize]))
                .max_by_key(|&(_, gain)| gain)
        };
        let (mut open, mut uses) =
            (BTreeMap::<Size, u64>::new(), vec![0; problem.item_types.len()]);
        corners.iter().for_each(|&corner| *open.entry(corner).or_default() += 1);
        while let Some((corner, times)) = open.pop_last() {
            let how = made.entry(corner).or_insert_with(|| {
                meter.add((corner.length + corner.width) as u64 / 4);
                inside.made(corner, shape_at)
            });
            match *how {
                Made::Nothing => {}
                Made::Shape(shape) => uses[shapes[shape as usize].item_type as usize] += times,
                Made::Join(_, parts) => {
                    parts.into_iter().for_each(|part| *open.entry(part).or_default() += times)
                }
            }
            meter.spend(work::TRACED_CORNER)?;
        }
        Ok(uses.into_iter().enumerate().filter(|&(_, pieces)| pieces > 0).collect())
    }
}

impl Relaxation for RelaxedSheet {
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted> {
        self.fill(worker.problem, multipliers, &mut worker.meter)?;
        worker.statistics.evaluations += 1;
        Ok(Some(self.bound()))
    }

    fn multipliers(&self) -> &[i64] {
        &self.gains.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        !self.gains.is_tiny[item_type]
    }

    fn trace(
        &mut self,
        _: bool,
        bundle: &mut Bundle,
        Worker { problem, incumbent, meter, .. }: &mut Worker,
    ) -> Result<(), Interrupted> {
        let end = meter.work() + (self.work as f64 * TRACING_SHARE) as u64;
        let root = self.inside.root();
        let mut made = BTreeMap::new();
        let uses = self.pieces_of(problem, &[root], &mut made, meter)?;
        let value = problem.value_within_demands(uses.iter().copied());
        if self.inside.grid.is_exact()
            && value > incumbent.value()
            && let Some(pattern) = joins::to_pattern(problem, root, &|corner| made[&corner])
        {
            incumbent.keep(value, || pattern.trimmed(&mut problem.demands()));
        }
        bundle.add_pattern(&problem.item_types, uses.into_iter());
        for parts in self.inside.first_cuts().into_iter().take(MOST_FIRST_CUTS) {
            if meter.work() > end {
                break;
            }
            let corners = parts.map(|part| self.inside.corner(part));
            bundle.add_pattern(
                &problem.item_types,
                self.pieces_of(problem, &corners, &mut made, meter)?.into_iter(),
            );
        }
        Ok(())
    }
}
