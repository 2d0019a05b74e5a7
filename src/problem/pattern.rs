//! A way to cut one sheet, and where it puts each piece.

use smallvec::SmallVec;

use super::{Instance, Options};

/// The side of the sheet along which the strips run. There will never be a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// Each strip is as long as the sheet's length.
    Length,
    /// Each strip is as long as the sheet's width.
    Width,
}

impl Direction {
    /// Turns (by the sheet's length, by its width) into (along the strip, across it), and back.
    pub(crate) fn orient<T>(self, length: T, width: T) -> (T, T) {
        match self {
            Self::Length => (length, width),
            Self::Width => (width, length),
        }
    }
}

/// Identical pieces side by side in a strip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pieces {
    item: usize,
    count: u64,
    rotated: bool,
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

    /// How many there are in one strip.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether the item's length lies along the sheet's width.
    pub fn rotated(&self) -> bool {
        self.rotated
    }
}

/// A strip and the number of times that it is cut.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Strip {
    width: u64,
    repeat: u64,
    pieces: SmallVec<[Pieces; 4]>,
}

impl Strip {
    /// `repeat` identical strips, each `width` across, with these pieces in order.
    pub fn new(width: u64, repeat: u64, pieces: impl IntoIterator<Item = Pieces>) -> Self {
        Self { width, repeat, pieces: pieces.into_iter().collect() }
    }

    /// The size across the strip, whichever way it runs, without kerf.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// How many such strips lie side by side.
    pub fn repeat(&self) -> u64 {
        self.repeat
    }

    /// The pieces of one strip, from its start.
    pub fn pieces(&self) -> &[Pieces] {
        &self.pieces
    }
}

/// Where one piece lies, measured from the sheet's corner with the margin included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The item's position in the instance.
    pub item: usize,
    /// The strip, counted from 0 with repeats spelled out.
    pub strip: u64,
    /// The start along the sheet's length.
    pub x: u64,
    /// The start along the sheet's width.
    pub y: u64,
    /// The extent along the sheet's length.
    pub length: u64,
    /// The extent along the sheet's width.
    pub width: u64,
    /// Whether the piece is turned.
    pub rotated: bool,
}

/// A two-stage pattern: strips side by side, each cut into pieces.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    first_cut: Direction,
    strips: Vec<Strip>,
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

    /// The pattern without the pieces beyond `left`, which it reduces. Strips keep their widths.
    pub(crate) fn trimmed(&self, left: &mut [u64]) -> Self {
        let mut strips = Vec::with_capacity(self.strips.len());
        for strip in &self.strips {
            let mut repeats = strip.repeat;
            while repeats > 0 {
                let mut pieces = strip.pieces.clone();
                pieces.retain(|group| {
                    group.count = group.count.min(left[group.item]);
                    left[group.item] -= group.count;
                    group.count > 0
                });
                // An item comes twice if the strip has it both turned and unturned.
                let each =
                    |item| pieces.iter().filter(|g| g.item == item).map(|g| g.count).sum::<u64>();
                let Some(again) = pieces.iter().map(|g| left[g.item] / each(g.item)).min() else {
                    break;
                };
                let again = again.min(repeats - 1);
                pieces.iter().for_each(|group| left[group.item] -= again * group.count);
                strips.push(Strip { width: strip.width, repeat: 1 + again, pieces });
                repeats -= 1 + again;
            }
        }
        Self { first_cut: self.first_cut, strips }
    }

    /// Every piece with its coordinates, strip by strip. They are made on demand, as there may be
    /// billions. They mean something only for a pattern that passes [`check`](super::check).
    pub fn placements<'a>(
        &'a self,
        instance: &'a Instance,
        options: &Options,
    ) -> impl Iterator<Item = Placement> + use<'a> {
        let (kerf, direction, (x, y)) = (options.kerf, self.first_cut, options.origin());
        let margin = direction.orient(x, y).0;
        self.strip_starts(options).zip(0..).flat_map(move |((strip, across), number)| {
            let known =
                strip.pieces.iter().filter_map(|g| Some((g, instance.items().get(g.item)?)));
            let singles = known.flat_map(|entry| (0..entry.0.count).map(move |_| entry));
            singles.scan(margin, move |along, (group, item)| {
                let (length, width) = match group.rotated {
                    false => (item.length(), item.width()),
                    true => (item.width(), item.length()),
                };
                let (x, y) = direction.orient(*along, across);
                let size = direction.orient(length, width).0;
                *along = along.saturating_add(size).saturating_add(kerf);
                let (item, rotated) = (group.item, group.rotated);
                Some(Placement { item, strip: number, x, y, length, width, rotated })
            })
        })
    }

    /// Every single strip with its distance from the sheet's edge.
    pub(crate) fn strip_starts<'a>(
        &'a self,
        options: &Options,
    ) -> impl Iterator<Item = (&'a Strip, u64)> + use<'a> {
        let (kerf, (x, y)) = (options.kerf, options.origin());
        let singles = self.strips.iter().flat_map(|strip| (0..strip.repeat).map(move |_| strip));
        singles.scan(self.first_cut.orient(x, y).1, move |next, strip| {
            let start = *next;
            *next = start.saturating_add(strip.width).saturating_add(kerf);
            Some((strip, start))
        })
    }
}
