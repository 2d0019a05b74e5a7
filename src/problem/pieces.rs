//! Pieces side by side, and the direction that they follow each other in.

use super::Item;

/// The side of the sheet along which the strips run. There will never be a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// Each strip is as long as the sheet's length.
    Length,
    /// Each strip is as long as the sheet's width.
    Width,
}

impl Direction {
    #[doc(hidden)]
    #[inline]
    pub fn other(self) -> Self {
        match self {
            Self::Length => Self::Width,
            Self::Width => Self::Length,
        }
    }

    /// A list of just this direction.
    #[doc(hidden)]
    #[inline]
    pub fn alone(self) -> &'static [Self] {
        match self {
            Self::Length => &[Self::Length],
            Self::Width => &[Self::Width],
        }
    }

    /// Turns (by the sheet's length, by its width) into (along the strip, across it), and back.
    #[doc(hidden)]
    pub fn orient<T>(self, length: T, width: T) -> (T, T) {
        match self {
            Self::Length => (length, width),
            Self::Width => (width, length),
        }
    }
}

/// Identical pieces side by side in a strip or a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pieces {
    pub(super) item: usize,
    pub(super) count: u64,
    pub(super) rotated: bool,
}

impl Pieces {
    /// `count` pieces of the instance's item number `item`.
    pub fn new(item: usize, count: u64, rotated: bool) -> Self {
        Self { item, count, rotated }
    }

    /// The item's position in the instance, from 0.
    pub fn item(&self) -> usize {
        self.item
    }

    /// How many there are in one strip or stack.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether the item's length lies along the sheet's width.
    pub fn rotated(&self) -> bool {
        self.rotated
    }

    #[inline]
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.item, self.rotated) == (other.item, other.rotated)
    }

    /// A piece's size along a direction and across it, from its item's length and width.
    #[inline]
    pub(super) fn lying(&self, (length, width): (u64, u64), direction: Direction) -> (u64, u64) {
        if self.rotated { direction.orient(width, length) } else { direction.orient(length, width) }
    }

    /// The same, if its item exists.
    pub(crate) fn sides(&self, items: &[Item], direction: Direction) -> Option<(u64, u64)> {
        items.get(self.item).map(|item| self.lying((item.length(), item.width()), direction))
    }
}
