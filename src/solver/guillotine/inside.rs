//! The inside table: the best profit within each rectangle if demands are ignored, by Gilmore and Gomory's recursion.
//!
//! A cell is a *corner* if it is better than the cells before it in its row and in its column. A row is an unbounded
//! knapsack, whose items are the corners that no join along the length reaches. So each row is the one before it with
//! only its new items added. Likewise, a corner that is a join along the width has a *part*: a corner of the same column
//! that is no such join. Only those parts are tried, for a *band* of rows at a time. The rows of a band cannot depend on
//! each other, so a part that is narrower than a band is joined with whole rows instead.

use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, dispatch, i32x16};

use super::table::Table;
use crate::knapsack::{Interrupted, LANES, Meter, above, lanes, load, raise};
use crate::model::{Grid, Shape};
use crate::search::work;

/// This many vectors of a column stay in registers.
const VECTORS: usize = 4;
/// A band has the rows that those vectors hold.
const BAND: usize = VECTORS * LANES;

#[derive(Clone, Default)]
pub(super) struct Inside {
    pub table: Table,
    /// The same cells by columns, each `height` long.
    columns: Vec<i32>,
    height: usize,
    /// For each column, its parts that are at least a band wide.
    parts: Vec<Vec<Corner>>,
    /// For each row of the current band, the joins of those parts that may be corners.
    band_joins: Vec<Vec<Corner>>,
}

/// A corner within one row or one column.
#[derive(Clone, Copy)]
struct Corner {
    position: u32,
    profit: i32,
}

/// Adds an item to an unbounded knapsack, and returns the number of cells that it has looked at.
#[inline(always)]
fn add_item<S: Simd>(simd: S, row: &mut [i32], mut length: usize, mut profit: i32) -> usize {
    let mut cells = 0;
    // A short item is doubled until it spans a vector. Each size but the last is needed only once.
    while length < LANES.min(row.len()) {
        for end in (length..row.len()).rev() {
            row[end] = row[end].max(row[end - length] + profit);
        }
        length *= 2;
        profit = profit.saturating_mul(2);
        cells += 4 * row.len();
    }
    for start in (length..row.len()).step_by(length) {
        let (before, rest) = row.split_at_mut(start);
        let count = length.min(rest.len());
        raise(simd, &mut rest[..count], &before[start - length..][..count], profit);
    }
    cells + row.len().saturating_sub(length)
}

impl Inside {
    /// `shapes` come by falling width, and `profits` by item type. A shape that is smaller than a cell has no profit.
    pub fn fill(
        &mut self,
        grid: Grid,
        shapes: &[Shape],
        profits: &[i32],
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.reset(grid);
        dispatch!(Level::new(), simd => self.fill_rows(simd, shapes, profits, meter))
    }

    #[inline(always)]
    fn fill_rows<S: Simd>(
        &mut self,
        simd: S,
        shapes: &[Shape],
        profits: &[i32],
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Table { grid, stride, .. } = self.table;
        let (columns, rows) = grid.lines();
        // The current row has one cell before it, and stays 0 beyond its columns.
        let mut padded = vec![0; 1 + stride];
        // The best join along the width for each cell of the current row.
        let mut joins = vec![0; stride];
        let mut narrow_part_rows = Vec::new();
        let profit_of = |shape: &Shape| profits[shape.item_type as usize];
        let mut shapes = shapes.iter().rev().filter(|shape| profit_of(shape) > 0).peekable();
        self.table.set_row(0, Some(&joins));
        for y in 1..rows {
            let row = &mut padded[1..];
            let mut cells = 0;
            if y % BAND == 0 {
                self.transpose(y - BAND..y, meter)?;
                self.join_parts(simd, y, meter)?;
            }
            let table = &mut self.table;
            while let Some(shape) = shapes.next_if(|shape| grid.row(shape.width) == y) {
                let x = grid.column(shape.length);
                if profit_of(shape) > row[x] {
                    cells += add_item(simd, &mut row[..columns], x, profit_of(shape));
                }
            }
            let mut is_new = cells > 0;

            let mut has_joins = !self.band_joins[y % BAND].is_empty();
            for Corner { position, profit } in self.band_joins[y % BAND].drain(..) {
                joins[position as usize] = profit;
            }
            for &part in narrow_part_rows.iter().take_while(|&&part| 2 * part <= y) {
                if !table.repeats_narrower_row(y - part) {
                    let halves = table.row(part).iter().zip(table.row(y - part));
                    for (join, (narrow, rest)) in joins.iter_mut().zip(halves) {
                        *join = (*join).max(narrow + rest);
                    }
                    has_joins = true;
                    cells += stride;
                }
            }
            for start in (0..if has_joins { stride } else { 0 }).step_by(LANES) {
                let better = above(load(simd, &joins, start), load(simd, row, start));
                for x in lanes(better).map(|lane| start + lane) {
                    if joins[x] > row[x] {
                        cells +=
                            work::TABLE_ITEM + add_item(simd, &mut row[..columns], x, joins[x]);
                        is_new = true;
                    }
                }
            }
            table.set_row(y, is_new.then_some(row));

            // The new parts are the cells that beat the narrower one, the shorter one and every join along the width.
            let narrower = table.row(y - 1);
            let mut has_part = false;
            for start in (0..if is_new { stride } else { 0 }).step_by(LANES) {
                let neighbours = load(simd, narrower, start).max(load(simd, &padded, start));
                let rivals = neighbours.max(load(simd, &joins, start));
                let better = above(load(simd, &padded, start + 1), rivals);
                has_part |= better != 0;
                for x in lanes(if y < BAND { 0 } else { better }).map(|lane| start + lane) {
                    self.parts[x].push(Corner { position: y as u32, profit: padded[x + 1] });
                }
            }
            if has_part && y < BAND {
                narrow_part_rows.push(y);
            }
            if has_joins {
                joins.fill(0);
            }
            cells += usize::from(has_joins || is_new) * work::PASSES_PER_ROW * stride;
            meter.spend(work::TABLE_ROW + cells / work::CELLS_PER_UNIT)?;
        }
        self.transpose((rows - 1) / BAND * BAND..rows, meter)
    }

    /// A table whose rows `write` gives, by rising width.
    pub fn of_rows(
        grid: Grid,
        meter: &mut Meter,
        mut write: impl FnMut(usize, &mut [i32]),
    ) -> Result<Self, Interrupted> {
        let (columns, rows) = grid.lines();
        let mut inside = Self::default();
        inside.reset(grid);
        let mut row = vec![0; inside.table.stride];
        for y in 0..rows {
            write(y, &mut row[..columns]);
            let is_new = y == 0 || inside.table.row(y - 1) != row;
            inside.table.set_row(y, is_new.then_some(&row));
            meter.spend(work::TABLE_ROW + work::PASSES_PER_ROW * columns / work::CELLS_PER_UNIT)?;
        }
        inside.transpose(0..rows, meter)?;
        Ok(inside)
    }

    fn reset(&mut self, grid: Grid) {
        let (columns, rows) = grid.lines();
        self.table.reset(grid);
        // An odd number of vectors spreads the columns over the sets of the cache.
        self.height = rows.next_multiple_of(BAND) + LANES;
        if self.columns.len() < columns * self.height {
            self.columns = vec![0; columns * self.height];
        }
        self.parts.iter_mut().chain(&mut self.band_joins).for_each(Vec::clear);
        self.parts.resize(if rows > BAND { columns } else { 0 }, Vec::new());
        self.band_joins.resize(BAND, Vec::new());
    }

    /// Copies finished rows to the columns.
    fn transpose(&mut self, rows: Range<usize>, meter: &mut Meter) -> Result<(), Interrupted> {
        let (columns, _) = self.table.grid.lines();
        for first in rows.clone().step_by(LANES) {
            let sources: [&[i32]; LANES] =
                std::array::from_fn(|y| &self.table.row((first + y).min(rows.end - 1))[..columns]);
            for (x, column) in (0..columns).zip(self.columns.chunks_exact_mut(self.height)) {
                for (cell, row) in column[first..first + LANES].iter_mut().zip(&sources) {
                    *cell = row[x];
                }
            }
        }
        meter.spend(columns * rows.len() / work::TRANSPOSED_PER_UNIT)
    }

    /// Fills `band_joins` for the band that starts at the row `first`.
    #[inline(always)]
    fn join_parts<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let zeros = [i32x16::splat(simd, 0); VECTORS];
        // The best joins of all shorter columns.
        let mut shorter = zeros;
        let mut spent = 0;
        let columns = self.parts.iter().zip(self.columns.chunks_exact(self.height)).zip(0..);
        for ((parts, column), position) in columns.filter(|((parts, _), _)| !parts.is_empty()) {
            let mut best = zeros;
            for part in parts {
                let rest = &column[first - part.position as usize..][..BAND];
                let profit = i32x16::splat(simd, part.profit);
                for (vector, best) in best.iter_mut().enumerate() {
                    *best = best.max(load(simd, rest, vector * LANES) + profit);
                }
            }
            let mut narrower = column[first - 1];
            for (vector, (best, shorter)) in best.iter().zip(&mut shorter).enumerate() {
                for lane in lanes(above(*best, shorter.max(i32x16::splat(simd, narrower)))) {
                    let profit = best.as_slice()[lane];
                    if profit > narrower {
                        narrower = profit;
                        self.band_joins[vector * LANES + lane].push(Corner { position, profit });
                    }
                }
                *shorter = shorter.max(*best);
            }
            spent += work::TABLE_COLUMN + parts.len() * work::TABLE_PART;
        }
        meter.spend(spent)
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> &[i32] {
        &self.columns[column * self.height..][..self.height]
    }
}
