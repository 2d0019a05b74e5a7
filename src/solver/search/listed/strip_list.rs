//! Listed strips. Of those with the same pieces only the narrowest stays.

use std::ops::Range;

use twocut_problem::FastMap;

/// About what an entry of the index takes.
const INDEX_BYTES: usize = 40;

#[derive(Clone)]
pub(crate) struct ListedStrip {
    pub width: u32,
    pub gain: i32,
    lots: Range<u32>,
    pieces: Range<u32>,
}

#[derive(Default)]
pub(crate) struct StripList {
    pub strips: Vec<ListedStrip>,
    /// `(item type, count)`, by rising item type.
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
        self.strips.len() * (size_of::<ListedStrip>() + INDEX_BYTES)
            + size_of_val(&self.lots[..])
            + size_of_val(&self.pieces[..])
    }

    #[inline]
    pub fn lots(&self, strip: &ListedStrip) -> &[(u32, u32)] {
        &self.lots[strip.lots.start as usize..strip.lots.end as usize]
    }

    pub fn pieces(&self, strip: &ListedStrip) -> &[u32] {
        &self.pieces[strip.pieces.start as usize..strip.pieces.end as usize]
    }

    /// Adds a strip, and returns true, unless one with the same pieces is no wider.
    pub fn add(
        &mut self,
        width: u32,
        gain: i32,
        pieces: &[u32],
        type_of: impl Fn(u32) -> u32,
    ) -> bool {
        let start = self.lots.len();
        let mut item_types: smallvec::SmallVec<[u32; 32]> =
            pieces.iter().map(|&piece| type_of(piece)).collect();
        item_types.sort_unstable();
        self.lots
            .extend(item_types.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u32)));
        let place = *self
            .index
            .entry(fxhash::hash64(&self.lots[start..]))
            .or_insert(self.strips.len() as u32);
        let twin = self
            .strips
            .get(place as usize)
            .filter(|twin| *self.lots(twin) == self.lots[start..])
            .cloned();
        let own = ListedStrip {
            width,
            gain,
            lots: start as u32..self.lots.len() as u32,
            pieces: self.pieces.len() as u32..(self.pieces.len() + pieces.len()) as u32,
        };
        match twin {
            None => self.strips.push(own),
            Some(twin) => {
                self.lots.truncate(start);
                if twin.width <= width {
                    return false;
                }
                self.strips[place as usize] = ListedStrip { lots: twin.lots, ..own };
            }
        }
        self.pieces.extend_from_slice(pieces);
        true
    }

    /// By falling width, and then falling gain. No strip may be added afterwards.
    pub fn sort(&mut self) {
        self.strips.sort_unstable_by_key(|strip| std::cmp::Reverse((strip.width, strip.gain)));
    }
}
