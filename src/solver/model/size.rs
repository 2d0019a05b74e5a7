//! A rectangle in a view.

use twocut_problem::Direction;

use super::geometry::{Shape, View};

/// In order by width, and then by length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Size {
    pub width: u32,
    pub length: u32,
}

impl Size {
    pub fn new(length: u32, width: u32) -> Self {
        Self { length, width }
    }

    pub fn of(shape: &Shape) -> Self {
        Self::new(shape.length, shape.width)
    }

    pub fn of_sheet(view: &View) -> Self {
        Self::new(view.length, view.width)
    }

    pub fn along(self, axis: Direction) -> u32 {
        axis.orient(self.length, self.width).0
    }

    pub fn area(self) -> u64 {
        u64::from(self.length) * u64::from(self.width)
    }

    pub fn holds(self, other: Self) -> bool {
        (other.length <= self.length) & (other.width <= self.width)
    }

    /// What is left when a block is cut off along an axis.
    pub fn less(self, block: Self, axis: Direction) -> Self {
        match axis {
            Direction::Length => Self::new(self.length - block.length, self.width),
            Direction::Width => Self::new(self.length, self.width - block.width),
        }
    }
}
