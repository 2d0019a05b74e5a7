//! The most profit in a stack, a strip and the rest of the sheet: three knapsacks, one upon the other, on sizes that are
//! rounded down to cells.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use crate::fault::{Fault, Result, ensure};
use crate::knapsack::Table;
use crate::model::{Model, Shape};
use crate::size::Size;

/// The numbers of a `leads` step.
pub struct Step {
    pub is_t_shape: bool,
    /// The widths of the lead that it covers.
    pub widths: RangeInclusive<u64>,
    pub cell: Size,
    pub multipliers: Vec<u64>,
}

/// A side of the sheet has fewer cells than this, so that a profit below 2^62 in each cell overflows nothing.
const MAX_CELLS: u64 = 1 << 16;

/// The strips with widths from `least` to `most`, which all round to one cell.
pub(super) struct Band {
    pub least: u64,
    pub most: u64,
    pub cell: usize,
    /// The most profit in such a strip.
    pub best: i128,
}

pub(super) struct Tables<'a> {
    pub model: &'a Model<'a>,
    cell: Size,
    /// The sheet's length in cells.
    pub columns: usize,
    /// The sheet's width in cells.
    pub rows: usize,
    /// By falling length, and then falling width.
    pub shapes: Vec<Shape>,
    /// By item type.
    pub profits: Vec<u64>,
    pub profit_cutoff: i128,
    /// For each shape: the best stack, by width, of it and the later shapes that may join it.
    pub stacks: Vec<Table>,
    /// The best strip of stacks, by width.
    strips: Vec<i128>,
    /// The strips that may lie beside the lead.
    pub other_bands: Vec<Band>,
    /// The best sum of those, by width.
    pub others_across: Table,
}

impl<'a> Tables<'a> {
    pub fn new(model: &'a Model, step: &Step) -> Result<Self> {
        let cells = |side: u64, cell| match side.checked_div(cell) {
            Some(cells) if cells < MAX_CELLS => Ok(cells as usize),
            _ => Err(Fault::Wrong("the cells are too small")),
        };
        let columns = cells(model.sheet.length, step.cell.length)?;
        let rows = cells(model.sheet.width, step.cell.width)?;
        let mut shapes = model.shapes.clone();
        shapes.sort_by_key(|shape| (Reverse(shape.length), Reverse(shape.width), shape.item_type));
        model.budget.hold((shapes.len() + 1) * size_of::<i128>() * (columns + rows + 2))?;
        let profits = model.reduced_profits(&step.multipliers)?;
        for shape in shapes.iter().filter(|shape| profits[shape.item_type] > 0) {
            ensure(
                step.cell.fits(shape.size()),
                "a piece that is smaller than a cell has a profit",
            )?;
        }
        let mut tables = Self {
            model,
            cell: step.cell,
            columns,
            rows,
            profit_cutoff: model.profit_cutoff(&step.multipliers, &shapes),
            shapes,
            profits,
            stacks: Vec::new(),
            strips: Vec::new(),
            other_bands: Vec::new(),
            others_across: Table::new(rows),
        };
        let widest_lead = *step.widths.end();
        tables.fill_stacks_and_strips(tables.row_of(widest_lead))?;
        let room = model.sheet.width - step.widths.start();
        tables.other_bands = if step.is_t_shape {
            tables.plain_bands(room)?
        } else {
            tables.bands(&(1..=room.min(widest_lead)))
        };
        for band in &tables.other_bands {
            tables.others_across.add_any(band.cell, band.best, model.budget)?;
        }
        Ok(tables)
    }

    pub fn column_of(&self, length: u64) -> usize {
        (length / self.cell.length) as usize
    }

    pub fn row_of(&self, width: u64) -> usize {
        (width / self.cell.width) as usize
    }

    /// The strips of stacks with these widths.
    pub fn bands(&self, widths: &RangeInclusive<u64>) -> Vec<Band> {
        let band = |cell: usize| {
            let start = cell as u64 * self.cell.width;
            let least = start.max(*widths.start());
            let most = (start + (self.cell.width - 1)).min(*widths.end());
            Band { least, most, cell, best: self.strips[cell] }
        };
        (self.row_of(*widths.start())..=self.row_of(*widths.end())).map(band).collect()
    }

    /// Whether a stack that starts with the one shape may hold the other.
    pub fn joins(&self, first: usize, other: usize) -> bool {
        let stack_length = self.shapes[first].length;
        let length = self.shapes[other].length;
        length == stack_length || (length < stack_length && !self.model.is_exact)
    }

    /// Adds a shape, which takes `size` cells, to a table as often as its demand allows.
    pub fn add_pieces(&self, table: &mut Table, shape: &Shape, size: usize) -> Result<()> {
        let demand = self.model.item_types[shape.item_type].demand;
        table.add_some(size, self.profits[shape.item_type], demand, self.model.budget)
    }

    fn fill_stacks_and_strips(&mut self, widest: usize) -> Result<()> {
        let mut stack = Table::new(widest);
        for (number, shape) in self.shapes.iter().enumerate().rev() {
            if number + 1 < self.shapes.len() && !self.joins(number, number + 1) {
                stack = Table::new(widest);
            }
            self.add_pieces(&mut stack, shape, self.row_of(shape.width))?;
            self.stacks.push(stack.clone());
        }
        self.stacks.reverse();
        let mut strip = Table::new(self.columns);
        let lengths = Vec::from_iter(self.shapes.iter().map(|shape| self.column_of(shape.length)));
        for width in 0..=widest {
            for (&length, stack) in lengths.iter().zip(&self.stacks).rev() {
                strip.add_any(length, stack.best[width], self.model.budget)?;
            }
            self.model.budget.spend(8 * lengths.len())?;
            self.strips.push(strip.best[self.columns]);
        }
        Ok(())
    }

    /// The two-stage strips that are no wider than `room`.
    fn plain_bands(&self, room: u64) -> Result<Vec<Band>> {
        let mut strip = Table::new(self.columns);
        let mut bands = Vec::new();
        let classes = self.model.shapes.chunk_by(|one, next| one.width == next.width).rev();
        for class in classes.take_while(|class| class[0].width <= room) {
            if self.model.is_exact {
                strip = Table::new(self.columns);
            }
            for shape in class {
                self.add_pieces(&mut strip, shape, self.column_of(shape.length))?;
            }
            let width = class[0].width;
            let best = strip.best[self.columns];
            bands.push(Band { least: width, most: width, cell: self.row_of(width), best });
        }
        Ok(bands)
    }
}
