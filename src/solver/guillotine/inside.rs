//! The inside table: the best gain in a rectangle, with no demands. It is Gilmore and Gomory's recursion.
//!
//! A cell is a *corner* if it is better than the cells before it in its row and its column. A row is an
//! unbounded knapsack, whose items are the corners that no join along the length reaches. It is thus the row
//! before it with the new items alone. Likewise a corner that is a join along the width has a part that is a
//! corner of its own column, and is no such join. So only those parts are tried, for a band of rows at a time.
//! A band cannot know its own rows, so a part narrower than a band is joined with whole rows instead.

use fearless_simd::{Level, Simd, SimdBase, SimdMask, i32x16};
use twocut_problem::Direction;

use super::joins::Made;
use super::rows::{LANES, Rows};
use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::model::{Grid, Shape, Size};
use crate::search::work;

/// The vectors of a band that stay in registers.
const VECTORS: usize = 4;
const BAND: usize = VECTORS * LANES;

#[derive(Clone, Default)]
pub(super) struct Inside {
    pub grid: Grid,
    pub rows: Rows,
    /// The same cells by columns, each `height` long.
    columns: Vec<i32>,
    height: usize,
    /// By column: `(row, gain)` of its parts that are at least a band wide.
    parts: Vec<Vec<(u32, i32)>>,
    /// By row of the band: `(column, gain)` of the joins of those.
    joined: Vec<Vec<(u32, i32)>>,
}

/// `shapes` are by falling width, and `gains` by item type. A shape that is smaller than a cell has no gain.
pub(super) struct Fill<'a, 'm> {
    pub table: &'a mut Inside,
    pub grid: Grid,
    pub shapes: &'a [Shape],
    pub gains: &'a [i32],
    pub meter: &'a mut Meter<'m>,
}

impl Fill<'_, '_> {
    pub fn fill(self) -> Result<(), Interrupted> {
        self.run_on(Level::new())
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, cells: &[i32], at: usize) -> i32x16<S> {
    i32x16::from_slice(simd, &cells[at..at + LANES])
}

/// The lanes in which `a` is above `b`, as bits.
#[inline(always)]
pub(super) fn above<S: Simd>(a: i32x16<S>, b: i32x16<S>) -> u64 {
    a.simd_gt(b).to_bitmask()
}

/// The places of the set bits, rising.
#[inline(always)]
pub(super) fn lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// Adds an item to an unbounded knapsack, and returns the cells that it has looked at.
#[inline(always)]
fn add_item<S: Simd>(simd: S, row: &mut [i32], length: usize, gain: i32) -> usize {
    // A short item is doubled until it spans a vector, and each size but the last is needed only once.
    let (mut length, mut gain, mut cells) = (length, gain, 0);
    while length < LANES.min(row.len()) {
        (length..row.len()).rev().for_each(|at| row[at] = row[at].max(row[at - length] + gain));
        (length, gain, cells) = (2 * length, gain.saturating_mul(2), cells + 4 * row.len());
    }
    for start in (length..row.len()).step_by(length) {
        let (before, rest) = row.split_at_mut(start);
        let count = length.min(rest.len());
        raise(simd, &mut rest[..count], &before[start - length..][..count], gain);
    }
    cells + row.len().saturating_sub(length)
}

impl Vectorised for Fill<'_, '_> {
    type Output = Result<(), Interrupted>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { table, grid, shapes, gains, meter } = self;
        table.reset(grid);
        let ((columns, rows), stride) = (grid.lines(), table.rows.stride);
        // The row has a cell before it, and stays 0 beyond its columns.
        let (mut padded, mut joins) = (vec![0; 1 + stride], vec![0; stride]);
        let mut shapes =
            shapes.iter().rev().filter(|own| gains[own.item_type as usize] > 0).peekable();
        let mut narrow_parts = Vec::new();
        table.rows.set(0, Some(&joins));
        for y in 1..rows {
            let (mut cells, row) = (0, &mut padded[1..]);
            if y % BAND == 0 {
                table.transpose(y - BAND..y, meter)?;
                table.join_parts(simd, y, meter)?;
            }
            while let Some(shape) = shapes.next_if(|own| grid.row(own.width) == y) {
                let (x, gain) = (grid.column(shape.length), gains[shape.item_type as usize]);
                if gain > row[x] {
                    cells += add_item(simd, &mut row[..columns], x, gain);
                }
            }
            let (mut is_new, mut has_joins) = (cells > 0, !table.joined[y % BAND].is_empty());
            table.joined[y % BAND].drain(..).for_each(|(x, gain)| joins[x as usize] = gain);
            for &part in narrow_parts.iter().take_while(|&&part| 2 * part <= y) {
                if !table.rows.are_same(y - part, y - part - 1) {
                    let (one, other) = (table.rows.row(part), table.rows.row(y - part));
                    let sums = joins.iter_mut().zip(one.iter().zip(other));
                    sums.for_each(|(own, (one, other))| *own = (*own).max(one + other));
                    (has_joins, cells) = (true, cells + stride);
                }
            }
            for start in (0..if has_joins { stride } else { 0 }).step_by(LANES) {
                for x in lanes(above(load(simd, &joins, start), load(simd, row, start))) {
                    if joins[start + x] > row[start + x] {
                        cells += work::TABLE_ITEM
                            + add_item(simd, &mut row[..columns], start + x, joins[start + x]);
                        is_new = true;
                    }
                }
            }
            table.rows.set(y, is_new.then_some(row));
            let (before, mut has_part) = (table.rows.row(y - 1), false);
            for start in (0..if is_new { stride } else { 0 }).step_by(LANES) {
                let others = load(simd, before, start).max(load(simd, &padded, start));
                let others = others.max(load(simd, &joins, start));
                for x in lanes(above(load(simd, &padded, start + 1), others)) {
                    has_part = true;
                    if y >= BAND {
                        table.parts[start + x].push((y as u32, padded[start + x + 1]));
                    }
                }
            }
            narrow_parts.extend((has_part && y < BAND).then_some(y));
            if has_joins {
                joins.fill(0);
            }
            cells += usize::from(has_joins || is_new) * work::PASSES_PER_ROW * stride;
            meter.spend(work::TABLE_ROW + cells / work::CELLS_PER_UNIT)?;
        }
        table.transpose((rows - 1) / BAND * BAND..rows, meter)
    }
}

impl Inside {
    fn reset(&mut self, grid: Grid) {
        let (columns, rows) = grid.lines();
        // An odd number of vectors spreads the columns over the sets of the cache.
        (self.grid, self.height) = (grid, rows.next_multiple_of(BAND) + LANES);
        self.rows.reset((columns, rows));
        if self.columns.len() < columns * self.height {
            self.columns = vec![0; columns * self.height];
        }
        self.parts.iter_mut().chain(&mut self.joined).for_each(Vec::clear);
        self.parts.resize(if rows > BAND { columns } else { 0 }, Vec::new());
        self.joined.resize(BAND, Vec::new());
    }

    /// A table whose rows `write` gives, by rising width.
    pub fn of_rows(
        grid: Grid,
        meter: &mut Meter,
        mut write: impl FnMut(usize, &mut [i32]),
    ) -> Result<Self, Interrupted> {
        let (mut table, (columns, rows)) = (Self::default(), grid.lines());
        table.reset(grid);
        let mut row = vec![0; table.rows.stride];
        for y in 0..rows {
            write(y, &mut row[..columns]);
            let is_new = y == 0 || table.rows.row(y - 1) != row;
            table.rows.set(y, is_new.then_some(&row));
            meter.spend(work::TABLE_ROW + work::PASSES_PER_ROW * columns / work::CELLS_PER_UNIT)?;
        }
        table.transpose(0..rows, meter).map(|()| table)
    }

    fn transpose(
        &mut self,
        band: std::ops::Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let columns = self.grid.lines().0;
        for first in band.clone().step_by(LANES) {
            let rows: [&[i32]; LANES] =
                std::array::from_fn(|y| &self.rows.row((first + y).min(band.end - 1))[..columns]);
            for (x, column) in (0..columns).zip(self.columns.chunks_exact_mut(self.height)) {
                column[first..first + LANES].copy_from_slice(&rows.map(|row| row[x]));
            }
        }
        meter.spend(columns * band.len() / work::TRANSPOSED_PER_UNIT)
    }

    /// Lists the joins along the width that may be corners, in the band that starts at this row.
    #[inline(always)]
    fn join_parts<S: Simd>(
        &mut self,
        simd: S,
        first: usize,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (mut shorter, mut count) = ([i32x16::splat(simd, 0); VECTORS], 0);
        let columns = self.parts.iter().zip(self.columns.chunks_exact(self.height)).zip(0..);
        for ((parts, column), x) in columns.filter(|own| !own.0.0.is_empty()) {
            let mut best = [i32x16::splat(simd, 0); VECTORS];
            for &(row, gain) in parts {
                let (rest, gain) =
                    (&column[first - row as usize..][..BAND], i32x16::splat(simd, gain));
                for (at, best) in best.iter_mut().enumerate() {
                    *best = best.max(load(simd, rest, at * LANES) + gain);
                }
            }
            let mut narrower = column[first - 1];
            for (at, (best, shorter)) in best.iter().zip(&mut shorter).enumerate() {
                for y in lanes(above(*best, shorter.max(i32x16::splat(simd, narrower)))) {
                    if best.as_slice()[y] > narrower {
                        narrower = best.as_slice()[y];
                        self.joined[at * LANES + y].push((x, narrower));
                    }
                }
                *shorter = shorter.max(*best);
            }
            count += work::TABLE_COLUMN + parts.len() * work::TABLE_PART;
        }
        meter.spend(count)
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> &[i32] {
        &self.columns[column * self.height..][..self.height]
    }

    #[inline(always)]
    pub fn at(&self, size: Size) -> i32 {
        self.rows.at(self.grid.cell(size))
    }

    /// The corner of the whole sheet.
    pub fn root(&self) -> Size {
        let (x, y) = self.grid.cell(self.grid.sheet);
        self.corner(Size::new(x as u32, y as u32))
    }

    /// The two parts of each cut through the sheet at which the first has just gained, in cells, by falling gain.
    pub fn first_cuts(&self) -> Vec<[Size; 2]> {
        let (x, y) = self.grid.cell(self.grid.sheet);
        let (sheet, mut cuts) = (Size::new(x as u32, y as u32), Vec::new());
        for (axis, line) in self.lines_to(sheet) {
            let (last, gains) = (line.len() - 1, |at: &usize| line[*at] > line[at - 1]);
            for at in (1..=last / 2).filter(gains) {
                let rest = sheet.less(Size::new(at as u32, at as u32), axis);
                cuts.push((line[at] + line[last - at], [sheet.less(rest, axis), rest]));
            }
        }
        cuts.sort_unstable_by_key(|own| std::cmp::Reverse(*own));
        cuts.into_iter().map(|own| own.1).collect()
    }

    /// The row and the column of a cell, up to it.
    fn lines_to(&self, cell: Size) -> [(Direction, &[i32]); 2] {
        let (x, y) = (cell.length as usize, cell.width as usize);
        [(Direction::Length, &self.rows.row(y)[..=x]), (Direction::Width, &self.column(x)[..=y])]
    }

    /// The smallest cell, as a size, that has the gain of this one.
    pub fn corner(&self, Size { length, width }: Size) -> Size {
        let (x, y) = (length as usize, width as usize);
        let gain = self.rows.at((x, y));
        let x = self.rows.row(y)[..x].partition_point(|&own| own < gain);
        Size::new(x as u32, self.column(x)[..y].partition_point(|&own| own < gain) as u32)
    }

    /// How a corner gets its gain, by other corners. `shape_at` has the best shape in a cell, and its gain.
    pub fn made(&self, corner: Size, shape_at: impl Fn(Size) -> Option<(u32, i32)>) -> Made<Size> {
        let (x, y) = (corner.length as usize, corner.width as usize);
        let gain = self.rows.at((x, y));
        if let Some((shape, _)) = shape_at(corner).filter(|own| own.1 == gain) {
            return Made::Shape(shape);
        }
        let join = self.lines_to(corner).into_iter().find_map(|(axis, line)| {
            let mut sums = line.iter().zip(line.iter().rev()).take(line.len().div_ceil(2));
            let at = sums.position(|(one, other)| *one > 0 && one + other == gain)? as u32;
            let rest = corner.less(Size::new(at, at), axis);
            Some(Made::Join(axis, [corner.less(rest, axis), rest].map(|own| self.corner(own))))
        });
        debug_assert!(join.is_some() || gain == 0);
        join.unwrap_or(Made::Nothing)
    }
}
