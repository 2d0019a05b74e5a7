//! The cells of the tables that rectangles fall in.

use crate::model::{Size, View};

/// Sizes are rounded down to cells, so what fitted still fits, and the tables stay upper bounds.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Grid {
    pub sheet: Size,
    /// A cell's sides are 2 to the power of these.
    pub shifts: (u32, u32),
}

impl Grid {
    /// The finest one with at most so many cells, and no more on a side than `most_lines`.
    pub fn new(view: &View, most_cells: usize, most_lines: usize) -> Self {
        let mut grid = Self { sheet: Size::new(view.length, view.width), shifts: (0, 0) };
        loop {
            let (columns, rows) = grid.lines();
            if columns.saturating_mul(rows) <= most_cells.max(1) && columns.max(rows) <= most_lines
            {
                return grid;
            }
            *(if columns >= rows { &mut grid.shifts.0 } else { &mut grid.shifts.1 }) += 1;
        }
    }

    pub fn column(&self, length: u32) -> usize {
        (length >> self.shifts.0) as usize
    }

    pub fn row(&self, width: u32) -> usize {
        (width >> self.shifts.1) as usize
    }

    pub fn cell(&self, size: Size) -> (usize, usize) {
        (self.column(size.length), self.row(size.width))
    }

    /// The numbers of columns and of rows.
    pub fn lines(&self) -> (usize, usize) {
        let (column, row) = self.cell(self.sheet);
        (column + 1, row + 1)
    }

    pub fn cells(&self) -> usize {
        self.lines().0 * self.lines().1
    }

    pub fn is_exact(&self) -> bool {
        self.shifts == (0, 0)
    }

    /// Whether a rectangle is at most half as long or half as wide as the sheet.
    pub fn is_small(&self, size: Size) -> bool {
        size.length <= self.sheet.length / 2 || size.width <= self.sheet.width / 2
    }
}

/// The cells that the kernels take at a time.
pub(super) const LANES: usize = 16;

/// A table by rows, in which a row that equals the one before it takes no room.
#[derive(Clone, Default)]
pub(super) struct Rows {
    cells: Vec<i32>,
    starts: Vec<usize>,
    /// The columns, rounded up to whole vectors.
    pub stride: usize,
}

impl Rows {
    pub fn reset(&mut self, (columns, rows): (usize, usize)) {
        self.stride = columns.next_multiple_of(LANES);
        self.cells.clear();
        self.cells.reserve(self.stride * rows);
        self.starts.clear();
        self.starts.resize(rows, 0);
    }

    /// Sets a row to new cells, or without them to those that were set last.
    pub fn set(&mut self, row: usize, cells: Option<&[i32]>) {
        self.cells.extend_from_slice(cells.unwrap_or_default());
        self.starts[row] = self.cells.len() - self.stride;
    }

    pub fn are_same(&self, row: usize, other: usize) -> bool {
        self.starts[row] == self.starts[other]
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[i32] {
        &self.cells[self.starts[row]..][..self.stride]
    }

    #[inline(always)]
    pub fn at(&self, (column, row): (usize, usize)) -> i32 {
        self.cells[self.starts[row] + column]
    }
}
