//! Listed strips. Of those with the same pieces only the narrowest stays.

use std::ops::Range;

use super::shapes::Shapes;
use super::walk::{STARTS, Walked};
use crate::fast_map::FastMap;
use crate::problem::{Pieces, Stack, Strip};

/// About what an entry of the index takes.
const INDEX_BYTES: usize = 40;

#[derive(Clone)]
pub(super) struct Listed {
    pub width: u32,
    pub gain: i32,
    lots: Range<u32>,
    pieces: Range<u32>,
}

#[derive(Default)]
pub(super) struct StripList {
    pub strips: Vec<Listed>,
    /// `(kind, count)`, by rising kind.
    lots: Vec<(u32, u32)>,
    pieces: Vec<u32>,
    /// By a digest of its lots: the first strip that had it.
    index: FastMap<u64, u32>,
}

impl StripList {
    pub fn clear(&mut self) {
        self.strips.clear();
        self.lots.clear();
        self.pieces.clear();
        self.index.clear();
    }

    pub fn bytes(&self) -> usize {
        self.strips.len() * (size_of::<Listed>() + INDEX_BYTES)
            + size_of_val(&self.lots[..])
            + size_of_val(&self.pieces[..])
    }

    #[inline]
    pub fn lots(&self, strip: &Listed) -> &[(u32, u32)] {
        &self.lots[strip.lots.start as usize..strip.lots.end as usize]
    }

    pub fn pieces(&self, strip: &Listed) -> &[u32] {
        &self.pieces[strip.pieces.start as usize..strip.pieces.end as usize]
    }

    /// Adds a strip, and returns true, unless one with the same pieces is no wider.
    pub fn add(&mut self, shapes: &Shapes, strip: &Walked) -> bool {
        let start = self.lots.len();
        let mut kinds: smallvec::SmallVec<[u32; 32]> =
            strip.pieces.iter().map(|piece| shapes.all[(piece & !STARTS) as usize].kind).collect();
        kinds.sort_unstable();
        self.lots.extend(kinds.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32)));
        let place = *self
            .index
            .entry(fxhash::hash64(&self.lots[start..]))
            .or_insert(self.strips.len() as u32);
        let twin = self
            .strips
            .get(place as usize)
            .filter(|twin| *self.lots(twin) == self.lots[start..])
            .cloned();
        let pieces = self.pieces.len() as u32..(self.pieces.len() + strip.pieces.len()) as u32;
        let own = Listed {
            width: strip.width,
            gain: strip.gain as i32,
            lots: start as u32..self.lots.len() as u32,
            pieces,
        };
        match twin {
            None => self.strips.push(own),
            Some(twin) => {
                self.lots.truncate(start);
                if twin.width <= strip.width {
                    return false;
                }
                self.strips[place as usize] = Listed { lots: twin.lots, ..own };
            }
        }
        self.pieces.extend_from_slice(strip.pieces);
        true
    }

    /// By falling width, and then falling gain. No strip may be added afterwards.
    pub fn sort(&mut self) {
        self.strips.sort_unstable_by_key(|strip| std::cmp::Reverse((strip.width, strip.gain)));
    }
}

/// With kinds, and without sizes.
pub(super) fn to_strip(shapes: &Shapes, pieces: &[u32]) -> Strip {
    let lot = |piece: &u32| {
        let shape = &shapes.all[(piece & !STARTS) as usize];
        Pieces::new(shape.kind as usize, 1, shape.rotated)
    };
    let stacks = pieces.chunk_by(|_, next| next & STARTS == 0);
    Strip::of_stacks(0, 1, stacks.map(|stack| Stack::new(0, 1, stack.iter().map(lot))))
}
