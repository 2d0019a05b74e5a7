//! Two tables that drop the demands: the best profit inside a rectangle, by Gilmore and Gomory's recursion, and the best
//! profit of the sheet around it, as in Viswanathan and Bagchi's bound. A row is a width in cells, and a column a length.

use fearless_simd::{Level, dispatch};

use super::line::Line;
use crate::budget::Budget;
use crate::fault::{Result, TOO_LARGE, ensure};
use crate::model::Model;
use crate::size::Size;

/// The numbers of a `blocks` step.
pub struct Step {
    pub cell: Size,
    /// The unit of profits.
    pub quantum: u64,
    /// Blocks of every size that reach this profit are listed, to cap the inside table. It is 0 for no caps.
    pub cap_cutoff: u64,
    pub multipliers: Vec<u64>,
}

/// Every sheet's profit is below this limit, so any two profits add up within 32 bits.
pub(super) const PROFIT_LIMIT: i32 = 1 << 30;
/// A side of the sheet has fewer cells than this.
const MAX_CELLS: u64 = 1 << 16;
/// The vector code fills this many cells in a unit of work.
const CELLS_PER_WORK: usize = 4;

/// A table whose equal neighbouring rows share their cells.
#[derive(Default)]
struct Rows {
    distinct: Vec<Vec<i32>>,
    /// For each row so far, its place in `distinct`.
    places: Vec<usize>,
}

impl Rows {
    fn push(&mut self, row: &[i32], budget: &Budget) -> Result<()> {
        if self.distinct.last().is_none_or(|last| last != row) {
            self.distinct.push(row.to_vec());
        }
        self.places.push(self.distinct.len() - 1);
        budget.hold(2 * self.distinct.len() * size_of_val(row))
    }

    fn row(&self, number: usize) -> &[i32] {
        &self.distinct[self.places[number]]
    }

    /// Whether the row differs from the one before it.
    fn is_new(&self, number: usize) -> bool {
        number == 0 || self.places[number] != self.places[number - 1]
    }
}

/// The part of a row of the outside table that differs from the next wider row, and can reach the profit cutoff.
struct Source {
    /// How many rows it is below the sheet's width.
    depth: usize,
    first_column: usize,
    cells: Vec<i32>,
}

pub(super) struct Tables<'a> {
    /// By item type.
    pub profits: Vec<i32>,
    cell: Size,
    columns: usize,
    inside: Rows,
    /// From the widest row down.
    outside: Rows,
    budget: &'a Budget,
}

/// Raises each cell to the sum of the cells of two rows.
fn raise_to_sum(level: Level, cells: &mut [i32], one: &[i32], other: &[i32]) {
    dispatch!(level, _ => for ((cell, one), other) in cells.iter_mut().zip(one).zip(other) {
        *cell = (*cell).max(one + other);
    });
}

/// Raises each cell to that of a row with a profit added.
fn raise_to_shifted(level: Level, cells: &mut [i32], row: &[i32], profit: i32) {
    dispatch!(level, _ => for (cell, one) in cells.iter_mut().zip(row) {
        *cell = (*cell).max(one + profit);
    });
}

/// Raises these rising cells to at least `profit`.
fn raise_rising<'a>(cells: impl Iterator<Item = &'a mut i32>, profit: i32) {
    cells.take_while(|cell| **cell < profit).for_each(|cell| *cell = profit);
}

impl<'a> Tables<'a> {
    /// Fills the inside table.
    pub fn new(model: &Model<'a>, step: &Step) -> Result<Self> {
        let Step { cell, quantum, .. } = *step;
        let is_in_range = [cell.length, cell.width].iter().all(|side| (1..1 << 31).contains(side));
        ensure(is_in_range && quantum > 0, "a cell or the quantum is out of range")?;
        let sheet = model.sheet.in_cells(cell);
        ensure(sheet.length.max(sheet.width) < MAX_CELLS, "the cells are too small")?;
        let exact_profits = model.reduced_profits(&step.multipliers)?;
        let mut profits = vec![0; exact_profits.len()];
        for shape in model.shapes.iter().filter(|shape| exact_profits[shape.item_type] > 0) {
            let cells = shape.size().in_cells(cell).area();
            ensure(cells > 0, "a shape that is smaller than a cell has a profit")?;
            let profit = exact_profits[shape.item_type].div_ceil(quantum);
            if u128::from(profit) * u128::from(sheet.area()) / u128::from(cells)
                >= PROFIT_LIMIT as u128
            {
                return Err(TOO_LARGE);
            }
            profits[shape.item_type] = profit as i32;
        }
        let columns = sheet.length as usize + 1;
        let mut tables = Self {
            profits,
            cell,
            columns,
            inside: Rows::default(),
            outside: Rows::default(),
            budget: model.budget,
        };
        tables.fill_inside(model)?;
        Ok(tables)
    }

    fn row_of(&self, width: u64) -> usize {
        (width / self.cell.width) as usize
    }

    fn column_of(&self, length: u64) -> usize {
        (length / self.cell.length) as usize
    }

    /// A row is an unbounded knapsack. Its items are those of the row before it, the shapes of its width, and the sums
    /// of two narrower rows. A sum is nothing new if either row equals the one before it.
    fn fill_inside(&mut self, model: &Model) -> Result<()> {
        let level = Level::new();
        let mut shapes = model.shapes.iter().rev().peekable();
        let mut row = vec![0; self.columns];
        let mut items = vec![0; self.columns];
        let mut new_rows = Vec::new();
        for width in 0..=self.row_of(model.sheet.width) {
            while let Some(shape) = shapes.next_if(|shape| self.row_of(shape.width) == width) {
                let item = &mut items[self.column_of(shape.length)];
                *item = self.profits[shape.item_type].max(*item);
            }
            let inside = &mut self.inside;
            let mut passes = 4;
            for &part in new_rows.iter().take_while(|&&part| 2 * part <= width) {
                if inside.is_new(width - part) {
                    raise_to_sum(level, &mut items, inside.row(part), inside.row(width - part));
                    passes += 1;
                }
            }
            for length in 1..self.columns {
                if items[length] > row[length] {
                    for start in (length..self.columns).step_by(length) {
                        let (before, rest) = row.split_at_mut(start);
                        raise_to_shifted(level, rest, &before[start - length..], items[length]);
                    }
                    passes += 1;
                }
            }
            inside.push(&row, self.budget)?;
            if width > 0 && inside.is_new(width) {
                new_rows.push(width);
            }
            self.budget.spend(width + passes * self.columns / CELLS_PER_WORK)?;
        }
        Ok(())
    }

    /// Lowers each cell to the best listed block within it, or to the most that falls short of the cap cutoff.
    pub fn cap_inside(&mut self, cap_cutoff: i32, listed_rows: &[Line]) -> Result<()> {
        let mut capped = Rows::default();
        let mut best_listed = vec![0; self.columns];
        let mut lines = listed_rows.iter().peekable();
        let widest = self.inside.places.len() - 1;
        for width in 0..=widest {
            while let Some(line) = lines.next_if(|line| self.row_of(line.side) == width) {
                for member in &line.members {
                    let longer = best_listed[self.column_of(member.side)..].iter_mut();
                    raise_rising(longer, member.bucket.best);
                }
            }
            let mut row = self.inside.row(width).to_vec();
            let caps = self.outside.row(widest - width).iter().zip(&best_listed);
            for (cell, (&outside, &listed)) in row.iter_mut().zip(caps) {
                *cell = listed.max(cap_cutoff - 1 - outside).min(*cell);
            }
            capped.push(&row, self.budget)?;
            self.budget.spend(self.columns)?;
        }
        self.inside = capped;
        Ok(())
    }

    /// A rectangle gets its outside profit by a cut from a wider one. It passes that on to the shorter ones, if it can
    /// reach `cutoff` with its inside. What a row has from the next wider one has been passed on there.
    ///
    /// With the `least_sides` of a piece, no cut takes off less, and the axes take turns: a rectangle passes on along
    /// the width only what it has got along the length.
    pub fn fill_outside(&mut self, cutoff: i32, least_sides: Option<Size>) -> Result<()> {
        let level = Level::new();
        let least_rows = least_sides.map_or(1, |least| self.row_of(least.width));
        let least_columns = least_sides.map_or(0, |least| self.column_of(least.length));
        let Self { columns, ref inside, .. } = *self;
        let widest = inside.places.len() - 1;
        // The best offer that each cell has had from a wider rectangle.
        let mut offers = vec![-PROFIT_LIMIT; columns];
        offers[columns - 1] = 0;
        // The best outside profit where the last cut shortens the rectangle, and where it narrows it.
        let mut shortened = vec![-PROFIT_LIMIT; columns];
        let mut narrowed = vec![-PROFIT_LIMIT; columns];
        let mut sources = Vec::<Source>::new();
        let mut bytes = 0;
        self.outside = Rows::default();
        for depth in 0..=widest {
            let within = inside.row(widest - depth);
            let mut visited = 6 * columns;
            for source in &sources {
                let cut = depth - source.depth;
                if cut == least_rows || (cut > least_rows && inside.is_new(cut)) {
                    let cut_off = &inside.row(cut)[source.first_column..];
                    raise_to_sum(level, &mut offers[source.first_column..], &source.cells, cut_off);
                    visited += source.cells.len();
                }
            }
            let before = shortened.clone();
            let reversed = Vec::from_iter(within.iter().rev().copied());
            for length in (0..columns).rev() {
                let offer = offers[length];
                let known =
                    if least_sides.is_some() { narrowed[length] } else { shortened[length] };
                if offer > known && offer + within[length] >= cutoff {
                    let shorter = &mut shortened[..(length + 1).saturating_sub(least_columns)];
                    raise_to_shifted(level, shorter, &reversed[columns - 1 - length..], offer);
                    raise_rising(narrowed[..=length].iter_mut().rev(), offer);
                    visited += length;
                }
            }
            // The whole sheet passes on along both axes.
            shortened[columns - 1] = shortened[columns - 1].max(0);
            let mut risen = (0..columns).filter(|&length| {
                shortened[length] > before[length] && shortened[length] + within[length] >= cutoff
            });
            if let Some(first_column) = risen.next() {
                let cells = &shortened[first_column..=risen.next_back().unwrap_or(first_column)];
                sources.push(Source { depth, first_column, cells: cells.to_vec() });
                bytes += size_of_val(cells);
                self.budget.hold(bytes)?;
            }
            let row = shortened.iter().zip(&narrowed).map(|(one, other)| *one.max(other));
            self.outside.push(&Vec::from_iter(row), self.budget)?;
            self.budget.spend(depth + visited / CELLS_PER_WORK)?;
        }
        Ok(())
    }

    pub fn inside(&self, size: Size) -> i32 {
        self.inside.row(self.row_of(size.width))[self.column_of(size.length)]
    }

    pub fn outside(&self, size: Size) -> i32 {
        let depth = self.outside.places.len() - 1 - self.row_of(size.width);
        self.outside.row(depth)[self.column_of(size.length)]
    }
}
