//! Blocks, or states: sets of pieces, in lots that share a size.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::ops::Range;

use super::pieces::Counts;
use super::sought::Sought;
use crate::budget::Budget;
use crate::fault::Fault;
use twocut_problem::FastMap;

/// An entry of `latest` takes at most so much, while that map grows.
const BYTES_PER_HASH: usize = 32;
/// The same holds for an entry of `open`.
const BYTES_PER_OPEN_SET: usize = 256;

pub(super) struct Set {
    pub gain: i32,
    pub value: i128,
    pub counts: Counts,
    /// Once it is added: what it takes of the sheet's length.
    length: u32,
    /// Once it is in a lot: the set before it whose counts have the same hash, or else itself.
    earlier: u32,
}

impl Set {
    pub fn new(gain: i32, value: i128, counts: Counts) -> Self {
        Self { gain, value, counts, length: 0, earlier: 0 }
    }

    fn with(&self, other: &Self) -> Self {
        let mut counts = self.counts.clone();
        counts.iter_mut().zip(&other.counts).for_each(|(count, other)| *count += other);
        Self::new(self.gain + other.gain, self.value + other.value, counts)
    }
}

/// The sets of one size, by falling gain.
pub(super) struct Lot {
    pub best: i32,
    sets: Range<usize>,
}

#[derive(Default)]
pub(super) struct Sets {
    sets: Vec<Set>,
    /// Those before this are in lots.
    closed: usize,
    pub lots: Vec<Lot>,
    /// By the hash of its counts: the last such set in a lot.
    latest: FastMap<u32, u32>,
    /// By their counts: the best value of the sets that are in no lot yet. Those have one size.
    open: FastMap<Counts, i128>,
    pub bytes: usize,
}

impl Sets {
    /// None yet. They share their memory with the others.
    pub fn beside(others: &Self) -> Self {
        Self { bytes: others.bytes, ..Self::default() }
    }

    fn hash(&self, counts: &Counts) -> u32 {
        (self.latest.hasher().hash_one(counts) >> 32) as u32
    }

    /// Blocks and states together have two of the budget's shares.
    pub fn hold(&self, more_bytes: usize, budget: &Budget) -> Result<(), Fault> {
        budget.hold((self.bytes + BYTES_PER_OPEN_SET * self.open.len() + more_bytes) / 2)
    }

    pub fn of(&self, lot: u32) -> &[Set] {
        &self.sets[self.lots[lot as usize].sets.clone()]
    }

    /// Adds a set that takes so much of the sheet's length and leaves an area, unless it falls short, or an
    /// earlier one stands in for it. Earlier ones take no more width.
    pub fn add(
        &mut self,
        set: Set,
        (length, area): (u32, u64),
        sought: &Sought,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let last = self.latest.get(&self.hash(&set.counts)).copied();
        let before = |&index: &u32| {
            Some(self.sets[index as usize].earlier).filter(|&earlier| earlier < index)
        };
        let mut looks = 0;
        let is_covered = self.open.get(&set.counts).is_some_and(|&best| best >= set.value)
            || std::iter::successors(last, before).any(|index| {
                let other = &self.sets[index as usize];
                looks += 1;
                other.counts == set.counts && other.length <= length && other.value >= set.value
            });
        budget.spend(60 + 10 * looks)?;
        if is_covered
            || sought.pieces.fall_short(&set.counts, area, sought.model.needed - set.value)
        {
            return Ok(());
        }
        self.open.insert(set.counts.clone(), set.value);
        if self.sets.len() == self.sets.capacity() {
            let more = 16 + self.sets.len() / 8;
            self.bytes += more * size_of::<Set>();
            self.hold(0, budget)?;
            self.sets.reserve_exact(more);
        }
        self.bytes += BYTES_PER_HASH
            + if set.counts.spilled() { 2 * size_of_val(&set.counts[..]) } else { 0 };
        self.sets.push(Set { length, ..set });
        budget.spend(100 + 2 * sought.pieces.len())?;
        u32::try_from(self.sets.len()).map_err(|_| Fault::Limit("it lists too many blocks"))?;
        self.hold(0, budget)
    }

    /// Makes a lot of those that were added since the last, if there are any.
    pub fn close(&mut self) -> Option<(u32, i32)> {
        let sets = std::mem::replace(&mut self.closed, self.sets.len())..self.sets.len();
        self.sets[sets.clone()].sort_by_key(|set| Reverse(set.gain));
        self.open = FastMap::default();
        for index in sets.clone() {
            let hash = self.hash(&self.sets[index].counts);
            self.sets[index].earlier =
                self.latest.insert(hash, index as u32).unwrap_or(index as u32);
        }
        let best = self.sets.get(sets.start)?.gain;
        self.lots.push(Lot { best, sets });
        Some((self.lots.len() as u32 - 1, best))
    }
}

/// Adds to `found` each pair of sets from two lots that keeps the demands and gains at least `floor`.
pub(super) fn pairs(
    [ones, others]: [&[Set]; 2],
    floor: i32,
    sought: &Sought,
    budget: &mut Budget,
    found: &mut Vec<Set>,
) -> Result<(), Fault> {
    for one in ones.iter().take_while(|one| one.gain + others[0].gain >= floor) {
        let mut looks = 10;
        for other in others.iter().take_while(|other| other.gain + one.gain >= floor) {
            looks += 2;
            if sought.pieces.keep_demands(&one.counts, &other.counts) {
                found.push(one.with(other));
            }
        }
        budget.spend(looks)?;
        budget.hold(found.len() * (2 * size_of::<Set>() + size_of_val(&one.counts[..])))?;
    }
    Ok(())
}
