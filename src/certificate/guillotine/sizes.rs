//! The sizes of rectangles, and the blocks that share a side.

use crate::model::Shape;

/// A width and a length, which is the order that rectangles are taken in.
pub(super) type Size = (u32, u32);

pub(super) fn size(shape: &Shape) -> Size {
    (shape.width as u32, shape.length as u32)
}

pub(super) fn area((width, length): Size) -> u64 {
    u64::from(width) * u64::from(length)
}

/// The lots of blocks that share one side, by their other.
#[derive(Default)]
pub(super) struct Line {
    pub side: u32,
    /// The other side, the lot, its best gain, and the best so far.
    pub members: Vec<(u32, u32, i32, i32)>,
}

impl Line {
    pub fn push(&mut self, side: u32, (lot, best): (u32, i32)) {
        self.members.push((side, lot, best, self.best().max(best)));
    }

    pub fn best(&self) -> i32 {
        self.members.last().map_or(0, |last| last.3)
    }

    /// Its lots up to a side that have a block of at least this gain.
    pub fn reaching(&self, side: u32, floor: i32) -> impl Iterator<Item = u32> {
        let fitting = if self.best() < floor {
            0
        } else {
            self.members.partition_point(|&(other, ..)| other <= side)
        };
        let near = self.members[..fitting]
            .iter()
            .rev()
            .take_while(move |&&(.., best_so_far)| best_so_far >= floor);
        near.filter(move |&&(_, _, gain, _)| gain >= floor).map(|&(_, lot, ..)| lot)
    }
}
