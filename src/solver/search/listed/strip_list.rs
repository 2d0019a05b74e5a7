//! Listed strips. Of those with the same pieces only the narrowest stays.

use std::cmp::Reverse;
use std::ops::Range;

use smallvec::SmallVec;
use twocut_problem::FastMap;

/// An entry of the index takes about this many bytes.
const INDEX_BYTES: usize = 40;

/// So many pieces of an item type.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) struct TypeLot {
    pub item_type: u32,
    pub count: u32,
}

pub(super) struct ListedStrip {
    pub width: u32,
    pub profit: i32,
    lots: Range<u32>,
    pieces: Range<u32>,
}

#[derive(Default)]
pub(crate) struct StripList {
    pub(super) strips: Vec<ListedStrip>,
    /// Those of each strip are by rising item type.
    lots: Vec<TypeLot>,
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
        self.strips.len() * (size_of::<ListedStrip>() + INDEX_BYTES)
            + size_of_val(&self.lots[..])
            + size_of_val(&self.pieces[..])
    }

    #[inline]
    pub(super) fn lots(&self, strip: u32) -> &[TypeLot] {
        let Range { start, end } = self.strips[strip as usize].lots;
        &self.lots[start as usize..end as usize]
    }

    pub(super) fn pieces(&self, strip: u32) -> &[u32] {
        let Range { start, end } = self.strips[strip as usize].pieces;
        &self.pieces[start as usize..end as usize]
    }

    /// Adds a strip, and returns true, unless one with the same pieces is no wider.
    pub fn add(
        &mut self,
        width: u32,
        profit: i32,
        pieces: &[u32],
        type_of: impl Fn(u32) -> u32,
    ) -> bool {
        let mut item_types: SmallVec<[u32; 32]> = pieces.iter().copied().map(type_of).collect();
        item_types.sort_unstable();
        let start = self.lots.len();
        let lot = |same: &[u32]| TypeLot { item_type: same[0], count: same.len() as u32 };
        self.lots.extend(item_types.chunk_by(u32::eq).map(lot));
        let count = self.strips.len() as u32;
        let first = *self.index.entry(fxhash::hash64(&self.lots[start..])).or_insert(count);
        let range = self.pieces.len() as u32..(self.pieces.len() + pieces.len()) as u32;
        if first < count && *self.lots(first) == self.lots[start..] {
            self.lots.truncate(start);
            let twin = &mut self.strips[first as usize];
            if twin.width <= width {
                return false;
            }
            *twin = ListedStrip { width, profit, lots: twin.lots.clone(), pieces: range };
        } else {
            let lots = start as u32..self.lots.len() as u32;
            self.strips.push(ListedStrip { width, profit, lots, pieces: range });
        }
        self.pieces.extend_from_slice(pieces);
        true
    }

    /// By falling width, and then falling profit. No strip may be added afterwards.
    pub(super) fn sort(&mut self) {
        self.strips.sort_unstable_by_key(|strip| Reverse((strip.width, strip.profit)));
    }
}
