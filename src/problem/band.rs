//! Pieces with coordinates, and the bands that cuts in one direction can part them into.

use super::{Direction, Pieces};

/// A stretch along one side of the sheet, from its untrimmed corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub start: u64,
    pub end: u64,
}

impl Interval {
    pub fn new(start: u64, size: u64) -> Self {
        Self { start, end: start.saturating_add(size) }
    }

    pub fn size(self) -> u64 {
        self.end - self.start
    }

    /// Whether it overlaps the other, or is less than `gap` away from it.
    pub(super) fn is_near(self, other: Self, gap: u64) -> bool {
        self.start < other.end.saturating_add(gap) && other.start < self.end.saturating_add(gap)
    }
}

/// One piece, where someone has put it.
#[derive(Clone, Copy, Debug)]
pub struct Located {
    /// A fault names it by this.
    pub line: u64,
    pub piece: Pieces,
    pub x: Interval,
    pub y: Interval,
}

impl Located {
    /// Where it lies across cuts that run in this direction.
    pub(super) fn across(&self, direction: Direction) -> Interval {
        let (_, across) = direction.orient(self.x, self.y);
        across
    }
}

/// Pieces that stay together when a panel is cut in one direction.
pub(super) struct Band {
    /// What they cover across those cuts.
    pub extent: Interval,
    pub pieces: Vec<Located>,
}

impl Band {
    /// The bands that every possible cut in this direction leaves, in order.
    pub fn all_of(pieces: &[Located], direction: Direction, kerf: u64) -> Vec<Self> {
        let mut sorted = pieces.to_vec();
        sorted.sort_by_key(|piece| piece.across(direction).start);
        let mut bands = Vec::<Self>::new();
        for piece in sorted {
            let extent = piece.across(direction);
            match bands.last_mut().filter(|band| band.extent.is_near(extent, kerf)) {
                Some(band) => {
                    band.extent.end = band.extent.end.max(extent.end);
                    band.pieces.push(piece);
                }
                None => bands.push(Self { extent, pieces: vec![piece] }),
            }
        }
        bands
    }

    /// One or more neighbours, with no cut between them.
    pub fn joined(bands: &[Self]) -> Self {
        let extent = Interval { end: bands[bands.len() - 1].extent.end, ..bands[0].extent };
        Self { extent, pieces: bands.iter().flat_map(|band| &band.pieces).copied().collect() }
    }
}
