//! A way to cut one sheet: strips, stacks and pieces.

use smallvec::SmallVec;

use super::{Instance, Item};

/// The side of the sheet along which the strips run. There will never be a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// Each strip is as long as the sheet's length.
    Length,
    /// Each strip is as long as the sheet's width.
    Width,
}

impl Direction {
    pub(crate) fn other(self) -> Self {
        self.orient(Self::Width, Self::Length).0
    }

    pub(crate) fn alone(self) -> &'static [Self] {
        self.orient(&[Self::Length], &[Self::Width]).0
    }

    /// Turns (by the sheet's length, by its width) into (along the strip, across it), and back.
    pub(crate) fn orient<T>(self, length: T, width: T) -> (T, T) {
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

    /// A piece's size along the strips and across them, if its item exists.
    pub(crate) fn sides(&self, items: &[Item], direction: Direction) -> Option<(u64, u64)> {
        let item = items.get(self.item)?;
        let (along, across) = direction.orient(item.length(), item.width());
        Some(if self.rotated { (across, along) } else { (along, across) })
    }
}

/// What two neighbouring second cuts leave of a strip, and the number of times that it is cut. Third
/// cuts divide it into pieces that lie side by side across the strip.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stack {
    pub(super) length: u64,
    pub(super) repeat: u64,
    pub(super) pieces: SmallVec<[Pieces; 2]>,
}

impl Stack {
    /// `repeat` identical stacks, each `length` along the strip, with these pieces in order.
    pub fn new(length: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        Self { length, repeat, pieces: pieces.into_iter().collect() }
    }

    /// The size along the strip, without kerf.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// How many such stacks follow each other.
    pub fn repeat(&self) -> u64 {
        self.repeat
    }

    /// The pieces of one stack, from the strip's edge.
    pub fn pieces(&self) -> &[Pieces] {
        &self.pieces
    }
}

/// A strip and the number of times that it is cut.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Strip {
    pub(super) width: u64,
    pub(super) repeat: u64,
    pub(super) pieces: SmallVec<[Pieces; 4]>,
    pub(super) stacks: Box<[Stack]>,
    pub(super) group: Option<u32>,
}

impl Strip {
    /// `repeat` identical strips, each `width` across, with these pieces in order.
    pub fn new(width: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        Self {
            width,
            repeat,
            pieces: pieces.into_iter().collect(),
            stacks: Box::default(),
            group: None,
        }
    }

    /// `repeat` identical strips, each `width` across, with these stacks in order.
    pub fn of_stacks(width: u64, repeat: u64, stacks: impl IntoIterator<Item = Stack>) -> Self {
        let stacks: Box<[Stack]> = stacks.into_iter().collect();
        let mut pieces = SmallVec::<[Pieces; 4]>::new();
        for (stack, lot) in stacks.iter().flat_map(|s| s.pieces.iter().map(move |lot| (s, lot))) {
            let count = lot.count.saturating_mul(stack.repeat);
            match pieces.last_mut() {
                Some(last) if (last.item, last.rotated) == (lot.item, lot.rotated) => {
                    last.count = last.count.saturating_add(count);
                }
                _ => pieces.push(Pieces { count, ..*lot }),
            }
        }
        Self { width, repeat, pieces, stacks, group: None }
    }

    /// The same strip in the group of this number. Its stacks are then its cells.
    #[must_use]
    pub fn in_group(self, group: u32) -> Self {
        Self { group: Some(group), ..self }
    }

    /// Its group, from 0, in a pattern of [groups](super::PatternType::Groups). The strips of one lie
    /// next to each other and have the same second cuts.
    pub fn group(&self) -> Option<u32> {
        self.group
    }

    /// The same strip, so many times.
    pub(crate) fn times(&self, repeat: u64) -> Self {
        Self { repeat, ..self.clone() }
    }

    /// The size across the strip, whichever way it runs, without kerf.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// How many such strips lie side by side.
    pub fn repeat(&self) -> u64 {
        self.repeat
    }

    /// All pieces of one strip, from its start, those in stacks included.
    pub fn pieces(&self) -> &[Pieces] {
        &self.pieces
    }

    /// The stacks of one strip, from its start. Empty where every piece is a stack of its own.
    pub fn stacks(&self) -> &[Stack] {
        &self.stacks
    }
}

/// Strips side by side, each cut into pieces or into stacks of pieces.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(super) first_cut: Direction,
    pub(super) strips: Vec<Strip>,
}

impl Pattern {
    /// Any pattern, valid or not; [`check`](super::check) tells which.
    pub fn new(first_cut: Direction, strips: impl IntoIterator<Item = Strip>) -> Self {
        Self { first_cut, strips: strips.into_iter().collect() }
    }

    /// The side along which the strips run.
    pub fn first_cut(&self) -> Direction {
        self.first_cut
    }

    /// The strips, from the sheet's edge.
    pub fn strips(&self) -> &[Strip] {
        &self.strips
    }

    /// The number of pieces of each item of `instance`.
    pub fn counts(&self, instance: &Instance) -> Vec<u64> {
        let mut counts = vec![0_u64; instance.items().len()];
        for (item, pieces) in self.uses() {
            if let Some(count) = counts.get_mut(item) {
                *count = count.saturating_add(pieces);
            }
        }
        counts
    }

    /// `(item, pieces)` for each group of pieces; an item may come more than once.
    pub(crate) fn uses(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.strips.iter().flat_map(|strip| {
            strip.pieces.iter().map(|group| (group.item, group.count.saturating_mul(strip.repeat)))
        })
    }

    /// The stacks of more than one piece.
    #[cfg(feature = "stock")]
    pub(crate) fn stack_count(&self) -> u64 {
        let is_real = |stack: &&Stack| stack.pieces.iter().map(Pieces::count).sum::<u64>() > 1;
        let of =
            |strip: &Strip| strip.stacks.iter().filter(is_real).map(Stack::repeat).sum::<u64>();
        self.strips.iter().map(|strip| of(strip) * strip.repeat).sum()
    }
}
