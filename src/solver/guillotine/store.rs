//! Blocks or states with their counts, and an index that finds those with the same counts.

use std::hint::black_box;
use std::ops::Range;

use twocut_problem::Direction;

use super::joins::Made;
use crate::model::{Counts, Words};

const NONE: u32 = u32::MAX;
/// The slots of a new index.
const FIRST_SLOTS: usize = 256;
/// An index with fewer slots is in the cache. A larger one is read ahead, for so many lookups at a time.
const CACHED_SLOTS: usize = 1 << 16;
pub(super) const FETCHED: usize = 32;
/// An odd number with well mixed bits, for the hash.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub value: i64,
    pub made: Made<u32>,
    /// What it takes of the sheet.
    pub length: u32,
    pub width: u32,
    /// For a block that is a join: the least size of its parts along that axis.
    pub least_part: u32,
}

/// A join that is not yet stored. For a state, the second part is the state that it comes from.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub gain: i32,
    pub made: Made<u32>,
}

pub(super) struct Store {
    words: usize,
    counts: Vec<u64>,
    pub gains: Vec<i32>,
    pub entries: Vec<Entry>,
    /// For each entry: an earlier one with the same counts.
    same: Vec<u32>,
    /// Half of a hash, and the last entry with those counts.
    slots: Vec<(u32, u32)>,
}

/// Where new counts go in the index.
pub(super) struct Slot {
    at: usize,
    hash: u32,
}

impl Entry {
    /// The least size of its parts along an axis, which is its own if it is no join along that.
    #[inline]
    pub fn least_along(&self, axis: Direction, own: u32) -> u32 {
        if self.is_join(axis) { self.least_part } else { own }
    }

    #[inline]
    pub fn is_join(&self, axis: Direction) -> bool {
        matches!(self.made, Made::Join(own, _) if own == axis)
    }
}

#[inline(always)]
fn hash_of(counts: &[u64]) -> u32 {
    let hash =
        counts.iter().fold(0, |hash: u64, word| (hash.rotate_left(29) ^ word).wrapping_mul(MIXER));
    ((hash ^ hash >> 32).wrapping_mul(MIXER) >> 32) as u32
}

impl Store {
    pub fn new(words: usize) -> Self {
        let (counts, gains, entries, same) = Default::default();
        Self { words, counts, gains, entries, same, slots: vec![(0, NONE); FIRST_SLOTS] }
    }

    pub fn len(&self) -> u32 {
        self.gains.len() as u32
    }

    /// With the room that it takes to grow once more.
    pub fn bytes(&self) -> usize {
        let each = self.words * size_of::<u64>() + size_of::<Entry>() + 2 * size_of::<u32>();
        2 * self.gains.len() * each + 3 * size_of_val(&self.slots[..])
    }

    #[inline(always)]
    pub fn counts(&self, at: u32) -> &[u64] {
        &self.counts[at as usize * self.words..][..self.words]
    }

    /// Writes the counts of one of its entries and one of another store together, and returns their value.
    #[inline(always)]
    pub fn add_up(&self, at: u32, other: &Self, other_at: u32, sum: &mut [u64]) -> i64 {
        let both = self.counts(at).iter().zip(other.counts(other_at));
        sum.iter_mut().zip(both).for_each(|(sum, (one, other))| *sum = one + other);
        self.entries[at as usize].value + other.entries[other_at as usize].value
    }

    /// Calls `found` for the entries in a range of falling gains that gain at least `floor`, and that keep the
    /// demands beside `other`, while it returns true. Returns how many it has looked at.
    #[inline(always)]
    pub fn partners(
        &self,
        (range, floor): (Range<u32>, i32),
        other: &[u64],
        counts: &Counts,
        mut found: impl FnMut(u32) -> bool,
    ) -> usize {
        let (start, end) = (range.start as usize, range.end as usize);
        let (bias, guards) = (&counts.bias[..], &counts.guards[..]);
        let (first, first_guards) = (other[0] + bias[0], guards[0]);
        let all = self.counts[start * self.words..end * self.words].chunks_exact(self.words);
        for ((own, &gain), at) in all.zip(&self.gains[start..end]).zip(range.start..) {
            let keeps = |word: usize| (own[word] + other[word] + bias[word]) & guards[word] == 0;
            if gain < floor
                || ((own[0] + first) & first_guards == 0 && (1..own.len()).all(keeps) && !found(at))
            {
                return (at - range.start) as usize + 1;
            }
        }
        range.len()
    }

    /// `None` if an entry with the same counts takes no more length and has no less value.
    #[inline]
    pub fn slot_for(
        &self,
        counts: &[u64],
        length: u32,
        value: i64,
        looks: &mut usize,
    ) -> Option<Slot> {
        let hash = hash_of(counts);
        let mut at = self.home(hash);
        loop {
            let (own, mut entry) = self.slots[at];
            if entry == NONE || (own == hash && self.counts(entry).iter().eq(counts)) {
                while entry != NONE {
                    let other = &self.entries[entry as usize];
                    if other.length <= length && other.value >= value {
                        return None;
                    }
                    (entry, *looks) = (self.same[entry as usize], *looks + 1);
                }
                return Some(Slot { at, hash });
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Reads what the lookups of these joins of its own entries will read. As no read waits for another, they
    /// come from memory together.
    pub fn fetch_ahead(&self, candidates: &[Candidate], sum: &mut [u64]) {
        if self.slots.len() < CACHED_SLOTS {
            return;
        }
        let mut homes = [0; FETCHED];
        for (home, candidate) in homes.iter_mut().zip(candidates) {
            if let Made::Join(_, [one, other]) = candidate.made {
                black_box(self.add_up(one, self, other, sum));
                *home = self.home(hash_of(sum));
            }
        }
        let homes = &mut homes[..candidates.len()];
        homes
            .iter_mut()
            .for_each(|home| *home = (self.slots[*home].1 as usize).min(self.entries.len() - 1));
        black_box(homes.iter().fold(0, |all, &at| {
            all ^ self.counts[at * self.words] ^ u64::from(self.entries[at].length)
        }));
    }

    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Without a slot, it stays out of the index.
    #[inline]
    pub fn push(&mut self, slot: Option<Slot>, counts: &[u64], gain: i32, entry: Entry) {
        let mut earlier = NONE;
        if let Some(Slot { at, hash }) = slot {
            let new = (hash, self.len());
            earlier = std::mem::replace(&mut self.slots[at], new).1;
            // Those that it dominates need not be looked at again.
            while let Some(other) = self.entries.get(earlier as usize)
                && other.length >= entry.length
                && other.value <= entry.value
            {
                earlier = self.same[earlier as usize];
            }
        }
        self.counts.extend_from_slice(counts);
        self.gains.push(gain);
        self.entries.push(entry);
        self.same.push(earlier);
        if 2 * self.gains.len() > self.slots.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![(0, NONE); 2 * self.slots.len()];
        for slot in
            std::mem::replace(&mut self.slots, larger).into_iter().filter(|own| own.1 != NONE)
        {
            let mut at = self.home(slot.0);
            while self.slots[at].1 != NONE {
                at = (at + 1) & (self.slots.len() - 1);
            }
            self.slots[at] = slot;
        }
    }

    /// Forgets the entries from this one on, none of which is in the index.
    pub fn truncate(&mut self, count: u32) {
        self.counts.truncate(count as usize * self.words);
        self.gains.truncate(count as usize);
        self.entries.truncate(count as usize);
        self.same.truncate(count as usize);
    }

    /// A store of states, with the one that has cut nothing.
    pub fn with_root(words: usize) -> Self {
        let mut own = Self::new(words);
        let entry = Entry { value: 0, made: Made::Nothing, length: 0, width: 0, least_part: 0 };
        own.push(None, &Words::from_elem(0, words), 0, entry);
        own
    }
}
