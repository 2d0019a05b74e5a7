//! The size of a rectangle: a sheet, a piece, a block, or a cell of a table.

use twocut_problem::Direction;

/// Sizes are ordered by width, and then by length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub width: u64,
    pub length: u64,
}

impl Size {
    pub fn new(length: u64, width: u64) -> Self {
        Self { width, length }
    }

    pub fn area(self) -> u64 {
        self.length * self.width
    }

    pub fn turned(self) -> Self {
        Self::new(self.width, self.length)
    }

    pub fn fits(self, room: Self) -> bool {
        self.length <= room.length && self.width <= room.width
    }

    /// The whole cells on each side. They are rounded down, so whatever fitted still fits.
    pub fn in_cells(self, cell: Self) -> Self {
        Self::new(self.length / cell.length, self.width / cell.width)
    }

    /// The size in a view whose strips run along this side of the sheet.
    pub fn in_view(self, direction: Direction) -> Self {
        if direction == Direction::Length { self } else { self.turned() }
    }
}
