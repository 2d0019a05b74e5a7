//! Stores blocks or states with their counts of pieces, and finds those that dominate a new one.
//!
//! The hash index is written by hand, since [`Store::fetch_ahead`] must read its slots.

use std::hint::black_box;
use std::ops::Range;

use super::joins::Origin;
use crate::model::{Counts, Size, Words};

/// This index stands for no entry.
const NONE: u32 = u32::MAX;
/// A new index has this many slots.
const FIRST_SLOTS: usize = 256;
/// An index with fewer slots than this is in the cache, and a larger one is read ahead.
const CACHED_SLOTS: usize = 1 << 16;
/// This many lookups are read ahead at a time.
pub(super) const FETCHED: usize = 32;
/// The hash multiplies by this odd number, whose bits are well mixed.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// A block, or a state of the search top down.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub value: i64,
    /// A state is the join of the block that was cut off last and the state before that.
    pub origin: Origin<u32>,
    /// A block's size, or what a state has taken off the sheet's length and width.
    pub size: Size,
    /// For a block that is a join, the size of its shortest part along that axis.
    pub shortest_part: u32,
}

/// A block or a state that is not yet stored.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub profit: i32,
    pub origin: Origin<u32>,
}

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    /// The last entry with the counts that have this hash.
    latest: u32,
}

/// The slot that an entry which is not dominated goes into.
pub(super) struct Vacancy {
    slot: usize,
    hash: u32,
}

/// Entries come by rising width, so an earlier one is never wider.
#[derive(Default)]
pub(super) struct Store {
    /// The number of words in the counts of an entry.
    words: usize,
    counts: Vec<u64>,
    pub profits: Vec<i32>,
    pub entries: Vec<Entry>,
    /// For each entry, an earlier one with the same counts.
    earlier: Vec<u32>,
    slots: Vec<Slot>,
}

#[inline(always)]
fn hash_of(counts: &[u64]) -> u32 {
    let hash =
        counts.iter().fold(0, |hash: u64, word| (hash.rotate_left(29) ^ word).wrapping_mul(MIXER));
    ((hash ^ hash >> 32).wrapping_mul(MIXER) >> 32) as u32
}

fn free_slots(count: usize) -> Vec<Slot> {
    vec![Slot { hash: 0, latest: NONE }; count]
}

impl Store {
    pub fn new(words: usize) -> Self {
        Self { words, slots: free_slots(FIRST_SLOTS), ..Self::default() }
    }

    /// A store of states, which starts with the uncut sheet.
    pub fn with_root(words: usize) -> Self {
        let mut store = Self::new(words);
        let root =
            Entry { value: 0, origin: Origin::Nothing, size: Size::default(), shortest_part: 0 };
        store.push(None, &store.zero_counts(), 0, root);
        store
    }

    pub fn zero_counts(&self) -> Words {
        Words::from_elem(0, self.words)
    }

    pub fn len(&self) -> u32 {
        self.profits.len() as u32
    }

    /// Its memory, with what it takes to grow once more.
    pub fn bytes(&self) -> usize {
        let each = self.words * size_of::<u64>() + size_of::<Entry>() + 2 * size_of::<u32>();
        2 * self.profits.len() * each + 3 * size_of_val(&self.slots[..])
    }

    #[inline(always)]
    pub fn counts(&self, entry: u32) -> &[u64] {
        &self.counts[entry as usize * self.words..][..self.words]
    }

    /// Writes the counts of an entry and a block together to `sum`, and returns their value.
    #[inline(always)]
    pub fn add_up(&self, entry: u32, blocks: &Self, block: u32, sum: &mut [u64]) -> i64 {
        let both = self.counts(entry).iter().zip(blocks.counts(block));
        sum.iter_mut().zip(both).for_each(|(sum, (one, other))| *sum = one + other);
        self.entries[entry as usize].value + blocks.entries[block as usize].value
    }

    /// Calls `found`, while it returns true, for each entry that reaches `floor` and keeps the demands beside the counts
    /// `taken`. The entries of `range` must come by falling profit. Returns how many it has looked at.
    #[inline(always)]
    pub fn partners(
        &self,
        range: Range<u32>,
        floor: i32,
        taken: &[u64],
        demands: &Counts,
        mut found: impl FnMut(u32) -> bool,
    ) -> usize {
        let bias = &demands.bias[..];
        let guards = &demands.guards[..];
        // Most conflicts show in the first word, so its test is prepared.
        let first_taken = taken[0] + bias[0];
        let first_guards = guards[0];
        let profits = &self.profits[range.start as usize..range.end as usize];
        let all = self.counts[range.start as usize * self.words..].chunks_exact(self.words);
        for ((&profit, counts), entry) in profits.iter().zip(all).zip(range.start..) {
            let is_within =
                |word: usize| (counts[word] + taken[word] + bias[word]) & guards[word] == 0;
            let keeps_demands = || {
                (counts[0] + first_taken) & first_guards == 0 && (1..counts.len()).all(is_within)
            };
            if profit < floor || (keeps_demands() && !found(entry)) {
                return (entry - range.start) as usize + 1;
            }
        }
        range.len()
    }

    /// Returns `None` if an entry with the same counts takes no more length and has no less value. Adds the entries
    /// that it compares to `looks`.
    #[inline]
    pub fn vacancy_for(&self, counts: &[u64], new: &Entry, looks: &mut usize) -> Option<Vacancy> {
        let hash = hash_of(counts);
        let slot = self
            .probe(hash, |slot| slot.hash == hash && self.counts(slot.latest).iter().eq(counts));
        let mut rival = self.slots[slot].latest;
        while let Some(entry) = self.entries.get(rival as usize) {
            if entry.size.length <= new.size.length && entry.value >= new.value {
                return None;
            }
            rival = self.earlier[rival as usize];
            *looks += 1;
        }
        Some(Vacancy { slot, hash })
    }

    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The first slot for a hash that is free or matches.
    #[inline(always)]
    fn probe(&self, hash: u32, matches: impl Fn(Slot) -> bool) -> usize {
        let mut slot = self.home(hash);
        while self.slots[slot].latest != NONE && !matches(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// Reads what the lookups of up to [`FETCHED`] joins of its entries will read. No read here waits for another, so
    /// they come from memory together.
    pub fn fetch_ahead(&self, candidates: &[Candidate], scratch: &mut [u64]) {
        if self.slots.len() < CACHED_SLOTS {
            return;
        }
        let homes = &mut [0; FETCHED][..candidates.len().min(FETCHED)];
        for (home, candidate) in homes.iter_mut().zip(candidates) {
            if let Origin::Join(_, [one, other]) = candidate.origin {
                black_box(self.add_up(one, self, other, scratch));
                *home = self.home(hash_of(scratch));
            }
        }
        for home in homes.iter_mut() {
            *home = (self.slots[*home].latest as usize).min(self.entries.len() - 1);
        }
        let read = |&entry: &usize| {
            self.counts[entry * self.words] ^ u64::from(self.entries[entry].size.length)
        };
        black_box(homes.iter().map(read).fold(0, u64::wrapping_add));
    }

    /// Adds an entry. Without a vacancy it stays out of the index.
    #[inline]
    pub fn push(&mut self, vacancy: Option<Vacancy>, counts: &[u64], profit: i32, entry: Entry) {
        let mut earlier = NONE;
        if let Some(Vacancy { slot, hash }) = vacancy {
            earlier = self.slots[slot].latest;
            self.slots[slot] = Slot { hash, latest: self.len() };
            // The entries that it dominates need not be compared again.
            while let Some(rival) = self.entries.get(earlier as usize)
                && rival.size.length >= entry.size.length
                && rival.value <= entry.value
            {
                earlier = self.earlier[earlier as usize];
            }
        }
        self.counts.extend_from_slice(counts);
        self.profits.push(profit);
        self.entries.push(entry);
        self.earlier.push(earlier);
        if 2 * self.profits.len() > self.slots.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = free_slots(2 * self.slots.len());
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.latest != NONE {
                let free = self.probe(slot.hash, |_| false);
                self.slots[free] = slot;
            }
        }
    }

    /// Keeps only the first `count` entries. None of the others may be in the index.
    pub fn truncate(&mut self, count: u32) {
        self.counts.truncate(count as usize * self.words);
        self.profits.truncate(count as usize);
        self.entries.truncate(count as usize);
        self.earlier.truncate(count as usize);
    }
}
