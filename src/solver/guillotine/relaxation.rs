//! The Lagrangian relaxation of the demands: the inside table under some multipliers, and the way back through it to
//! the best relaxed patterns, from which the bundle method learns.
//!
//! On that way a [`Size`] counts cells. A *corner* is a cell that is better than every smaller one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use twocut_problem::Direction;

use super::inside::Inside;
use super::joins::{self, Origin};
use super::outside::Outside;
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Grid, Problem, ReducedProfits, Size};
use crate::search::{CuttingPlanes, Relaxation, Worker, work};

/// The bundle also learns the best patterns of up to this many other first cuts.
const MOST_FIRST_CUTS: usize = 64;
/// Tracing those patterns may take this share of the work that filling the table took.
const TRACING_SHARE: f64 = 0.2;

/// The two tables that bound a pass.
#[derive(Clone, Default)]
pub(super) struct Tables {
    pub relaxation: RelaxedSheet,
    pub outside: Outside,
}

#[derive(Clone, Default)]
pub(super) struct RelaxedSheet {
    pub profits: ReducedProfits,
    pub inside: Inside,
    /// The work that filling the table took.
    pub work: u64,
}

impl RelaxedSheet {
    pub fn new(grid: Grid) -> Self {
        let mut relaxation = Self::default();
        relaxation.inside.table.grid = grid;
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
        let grid = self.inside.table.grid;
        self.profits.set(problem, view, grid, multipliers);
        self.inside.fill(grid, &view.shapes, &self.profits.by_type, meter)?;
        self.work = meter.work() - start;
        Ok(())
    }

    /// The profit of the best relaxed pattern.
    pub fn best_profit(&self) -> i32 {
        self.inside.table.at(self.inside.table.grid.sheet)
    }

    pub fn bound(&self) -> i64 {
        self.profits.bound_of(self.best_profit())
    }

    /// The least profit of a pattern of this value, clamped to the range of a table's cells.
    #[inline]
    pub fn floor_for(&self, value: i64) -> i32 {
        self.profits.floor_for(value).clamp(0, i64::from(i32::MAX / 2)) as i32
    }

    /// The profits of a cell's row or column, up to the cell.
    fn line_to(&self, cell: Size, axis: Direction) -> &[i32] {
        match axis {
            Direction::Length => {
                &self.inside.table.row(cell.width as usize)[..=cell.length as usize]
            }
            Direction::Width => &self.inside.column(cell.length as usize)[..=cell.width as usize],
        }
    }

    /// The corner that gives a cell its profit.
    fn corner(&self, cell: Size) -> Size {
        let row = self.line_to(cell, Direction::Length);
        let is_worse = |profit: &i32| *profit < row[cell.length as usize];
        let length = row.partition_point(is_worse) as u32;
        let column = self.line_to(Size::new(length, cell.width), Direction::Width);
        Size::new(length, column.partition_point(is_worse) as u32)
    }

    /// The cuts through the first half of a cell that come right after a rise of the profit.
    fn cuts(&self, cell: Size) -> impl Iterator<Item = RelaxedCut> {
        [Direction::Length, Direction::Width].into_iter().flat_map(move |axis| {
            let line = self.line_to(cell, axis);
            let last = line.len() - 1;
            (1..=last / 2).filter(|&end| line[end] > line[end - 1]).map(move |end| {
                let rest = cell.less(Size::new(end as u32, end as u32), axis);
                let parts = [cell.less(rest, axis), rest];
                RelaxedCut { profit: line[end] + line[last - end], axis, parts }
            })
        })
    }

    /// How a corner gets its profit: from a shape, or from two other corners.
    fn origin(&self, problem: &Problem, corner: Size) -> Origin<Size> {
        let grid = self.inside.table.grid;
        let profit = self.inside.table.row(corner.width as usize)[corner.length as usize];
        let shapes = &problem.views[0].shapes;
        let wider = shapes.partition_point(|shape| grid.across(shape.width) > corner.width);
        let row_end = shapes.partition_point(|shape| grid.across(shape.width) >= corner.width);
        let shape = (wider..row_end).rfind(|&index| {
            grid.along(shapes[index].length) == corner.length
                && self.profits.by_type[shapes[index].item_type as usize] == profit
        });
        if let Some(shape) = shape {
            return Origin::Shape(shape as u32);
        }
        let cut = self.cuts(corner).find(|cut| cut.profit == profit);
        debug_assert!(cut.is_some() || profit == 0);
        cut.map_or(Origin::Nothing, |cut| {
            Origin::Join(cut.axis, cut.parts.map(|part| self.corner(part)))
        })
    }

    /// The `(item type, pieces)` in the best relaxed blocks of these cells. `origins` keeps the corners that it meets.
    fn pieces_of(
        &self,
        problem: &Problem,
        cells: &[Size],
        origins: &mut BTreeMap<Size, Origin<Size>>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, u64)>, Interrupted> {
        let mut pieces = vec![0; problem.item_types.len()];
        // The corners that are still to be taken apart, with their multiplicities.
        let mut open = BTreeMap::<Size, u64>::new();
        cells.iter().for_each(|&cell| *open.entry(self.corner(cell)).or_default() += 1);
        while let Some((corner, copies)) = open.pop_last() {
            let origin = origins.entry(corner).or_insert_with(|| {
                meter.add(u64::from(corner.length + corner.width) / 4);
                self.origin(problem, corner)
            });
            match *origin {
                Origin::Nothing => {}
                Origin::Shape(shape) => {
                    pieces[problem.views[0].shapes[shape as usize].item_type as usize] += copies
                }
                Origin::Join(_, parts) => {
                    parts.into_iter().for_each(|part| *open.entry(part).or_default() += copies)
                }
            }
            meter.spend(work::TRACED_CORNER)?;
        }
        Ok(pieces.into_iter().enumerate().filter(|&(_, count)| count > 0).collect())
    }
}

/// A cut through a cell of the inside table.
struct RelaxedCut {
    profit: i32,
    axis: Direction,
    parts: [Size; 2],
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
        &self.profits.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        !self.profits.is_tiny[item_type]
    }

    fn trace(
        &mut self,
        _: bool,
        model: &mut CuttingPlanes,
        Worker { problem, incumbent, meter, .. }: &mut Worker,
    ) -> Result<(), Interrupted> {
        let end = meter.work() + (self.work as f64 * TRACING_SHARE) as u64;
        let grid = self.inside.table.grid;
        let sheet = Size::new(grid.along(grid.sheet.length), grid.across(grid.sheet.width));
        let mut origins = BTreeMap::new();
        let pieces = self.pieces_of(problem, &[sheet], &mut origins, meter)?;
        let value = problem.value_within_demands(pieces.iter().copied());
        if grid.is_exact()
            && value > incumbent.value()
            && let Some(pattern) =
                joins::to_pattern(problem, self.corner(sheet), &|corner| origins[&corner])
        {
            incumbent.keep(value, || pattern.trimmed(&mut problem.demands()));
        }
        model.add_pattern(&problem.item_types, pieces.into_iter());

        let mut first_cuts = Vec::from_iter(self.cuts(sheet));
        first_cuts.sort_unstable_by_key(|cut| Reverse((cut.profit, cut.parts)));
        for cut in first_cuts.iter().take(MOST_FIRST_CUTS) {
            if meter.work() > end {
                break;
            }
            let pieces = self.pieces_of(problem, &cut.parts, &mut origins, meter)?;
            model.add_pattern(&problem.item_types, pieces.into_iter());
        }
        Ok(())
    }
}
