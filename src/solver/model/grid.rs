//! The cells of a table that rectangles fall in.

use super::size::Size;

/// Sizes are rounded down to cells, so what fitted still fits, and a table stays an upper bound.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Grid {
    pub sheet: Size,
    /// A cell's sides are 2 to the power of these.
    pub length_shift: u32,
    pub width_shift: u32,
}

impl Grid {
    /// The finest one with at most so many cells, and no more on a side than `most_lines`.
    pub fn new(sheet: Size, most_cells: usize, most_lines: usize) -> Self {
        let mut grid = Self { sheet, length_shift: 0, width_shift: 0 };
        loop {
            let (columns, rows) = grid.lines();
            if grid.cells() <= most_cells.max(1) && columns.max(rows) <= most_lines.max(1) {
                return grid;
            } else if columns >= rows {
                grid.length_shift += 1;
            } else {
                grid.width_shift += 1;
            }
        }
    }

    #[inline(always)]
    pub fn along(self, length: u32) -> u32 {
        length >> self.length_shift
    }

    #[inline(always)]
    pub fn across(self, width: u32) -> u32 {
        width >> self.width_shift
    }

    #[inline(always)]
    pub fn column(self, length: u32) -> usize {
        self.along(length) as usize
    }

    #[inline(always)]
    pub fn row(self, width: u32) -> usize {
        self.across(width) as usize
    }

    /// The column and the row of a rectangle.
    #[inline(always)]
    pub fn cell(self, size: Size) -> (usize, usize) {
        (self.column(size.length), self.row(size.width))
    }

    /// The numbers of columns and of rows.
    pub fn lines(self) -> (usize, usize) {
        let (column, row) = self.cell(self.sheet);
        (column + 1, row + 1)
    }

    pub fn cells(self) -> usize {
        let (columns, rows) = self.lines();
        columns.saturating_mul(rows)
    }

    pub fn is_exact(self) -> bool {
        self.length_shift == 0 && self.width_shift == 0
    }

    /// The least and the most width of a row.
    pub fn widths_of(self, row: u32) -> (u32, u32) {
        (row << self.width_shift, (row << self.width_shift) + ((1 << self.width_shift) - 1))
    }

    /// Whether a rectangle is at most half as long or half as wide as the sheet.
    pub fn is_small(self, size: Size) -> bool {
        size.length <= self.sheet.length / 2 || size.width <= self.sheet.width / 2
    }
}
