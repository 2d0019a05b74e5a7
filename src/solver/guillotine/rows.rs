//! The cells of an inside or an outside table.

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
