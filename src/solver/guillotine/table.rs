//! The storage of an inside or an outside table.

use crate::knapsack::LANES;
use crate::model::{Grid, Size};

/// A profit for each cell of a grid. It is stored by rows, and a row that repeats its neighbour takes no memory.
#[derive(Clone, Default)]
pub(super) struct Table {
    pub grid: Grid,
    cells: Vec<i32>,
    row_starts: Vec<usize>,
    /// The number of columns, rounded up to whole vectors.
    pub stride: usize,
}

impl Table {
    pub fn reset(&mut self, grid: Grid) {
        let (columns, rows) = grid.lines();
        self.grid = grid;
        self.stride = columns.next_multiple_of(LANES);
        self.cells.clear();
        self.cells.reserve(self.stride * rows);
        self.row_starts.clear();
        self.row_starts.resize(rows, 0);
    }

    /// Sets a row to new cells, or with `None` to those that were set last.
    pub fn set_row(&mut self, row: usize, cells: Option<&[i32]>) {
        self.cells.extend_from_slice(cells.unwrap_or_default());
        self.row_starts[row] = self.cells.len() - self.stride;
    }

    pub fn repeats_narrower_row(&self, row: usize) -> bool {
        self.row_starts[row] == self.row_starts[row - 1]
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[i32] {
        &self.cells[self.row_starts[row]..][..self.stride]
    }

    /// The row of the rectangles that have this true width.
    #[inline(always)]
    pub fn row_for(&self, width: u32) -> &[i32] {
        self.row(self.grid.row(width))
    }

    /// The profit of a rectangle of this true size.
    #[inline(always)]
    pub fn at(&self, size: Size) -> i32 {
        self.row_for(size.width)[self.grid.column(size.length)]
    }
}
