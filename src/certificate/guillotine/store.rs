//! Keeps blocks, or states, as sets of pieces in buckets of one size, and drops those that are dominated.

use std::cmp::Reverse;
use std::hash::BuildHasher;
use std::ops::Range;

use super::counts::Counts;
use super::line::Bucket;
use super::sought::Sought;
use crate::budget::within_limit;
use crate::fault::Result;
use twocut_problem::FastMap;

/// An entry of `Store::latest` takes at most this many bytes, while that map grows.
const BYTES_PER_HASH: usize = 32;
/// An entry of `Store::open` takes at most this many bytes, while that map grows.
const BYTES_PER_OPEN_SET: usize = 256;

pub(super) struct PieceSet {
    profit: i32,
    pub value: i128,
    counts: Counts,
    /// Once it is stored: what it takes of the sheet's length.
    length: u64,
    /// Once it is in a bucket: the set before it whose counts have the same hash, or else itself.
    earlier: u32,
}

impl PieceSet {
    pub fn new(profit: i32, value: i128, counts: Counts) -> Self {
        Self { profit, value, counts, length: 0, earlier: 0 }
    }

    fn with(&self, other: &Self) -> Self {
        let mut counts = self.counts.clone();
        counts.iter_mut().zip(&other.counts).for_each(|(count, other)| *count += other);
        Self::new(self.profit + other.profit, self.value + other.value, counts)
    }
}

#[derive(Default)]
pub(super) struct Store {
    sets: Vec<PieceSet>,
    /// The places of each bucket's sets. The sets after the last bucket are open, and have one size.
    buckets: Vec<Range<usize>>,
    /// By the hash of its counts: the last such set in a bucket.
    latest: FastMap<u32, u32>,
    /// By their counts: the best value of the open sets.
    open: FastMap<Counts, i128>,
    bytes: usize,
}

impl Store {
    /// An empty store, which shares its memory with the other.
    pub fn beside(other: &Self) -> Self {
        Self { bytes: other.bytes, ..Self::default() }
    }

    fn hash(&self, counts: &Counts) -> u32 {
        (self.latest.hasher().hash_one(counts) >> 32) as u32
    }

    /// Blocks and states together have two of the budget's shares.
    pub fn hold(&self, more_bytes: usize, sought: &Sought) -> Result<()> {
        sought
            .model
            .budget
            .hold((self.bytes + BYTES_PER_OPEN_SET * self.open.len() + more_bytes) / 2)
    }

    pub fn bucket(&self, number: u32) -> &[PieceSet] {
        &self.sets[self.buckets[number as usize].clone()]
    }

    pub fn best_of(&self, number: u32) -> i32 {
        self.bucket(number)[0].profit
    }

    /// Adds a set that takes `length` of the sheet's length and leaves `area`, unless it falls short or an earlier one
    /// dominates it. Sets come by rising width, so an earlier one takes no more of that.
    pub fn add(&mut self, set: PieceSet, length: u64, area: u64, sought: &Sought) -> Result<()> {
        let last = self.latest.get(&self.hash(&set.counts)).copied();
        let before = |&place: &u32| {
            Some(self.sets[place as usize].earlier).filter(|&earlier| earlier < place)
        };
        let mut looks = 0;
        let is_dominated = self.open.get(&set.counts).is_some_and(|&best| best >= set.value)
            || std::iter::successors(last, before).any(|place| {
                let other = &self.sets[place as usize];
                looks += 1;
                other.counts == set.counts && other.length <= length && other.value >= set.value
            });
        sought.model.budget.spend(60 + 10 * looks)?;
        let counts = &set.counts[..];
        let used = |item_type| sought.packing.count(counts, item_type);
        if is_dominated
            || sought.area_bound.falls_short(used, area, sought.model.cutoff - set.value)
        {
            return Ok(());
        }
        self.open.insert(set.counts.clone(), set.value);
        if self.sets.len() == self.sets.capacity() {
            // Doubling would waste up to half of the memory limit.
            let more = 16 + self.sets.len() / 8;
            self.bytes += more * size_of::<PieceSet>();
            self.hold(0, sought)?;
            self.sets.reserve_exact(more);
        }
        self.bytes +=
            BYTES_PER_HASH + if set.counts.spilled() { 2 * size_of_val(counts) } else { 0 };
        self.sets.push(PieceSet { length, ..set });
        sought.model.budget.spend(100 + 2 * sought.model.item_types.len())?;
        within_limit(u32::try_from(self.sets.len()).is_ok(), "it lists too many blocks")?;
        self.hold(0, sought)
    }

    /// Makes a bucket of the open sets, if there are any.
    pub fn close(&mut self) -> Option<Bucket> {
        let places = self.buckets.last().map_or(0, |last| last.end)..self.sets.len();
        self.sets[places.clone()].sort_by_key(|set| Reverse(set.profit));
        self.open = FastMap::default();
        for place in places.clone() {
            let hash = self.hash(&self.sets[place].counts);
            self.sets[place].earlier =
                self.latest.insert(hash, place as u32).unwrap_or(place as u32);
        }
        let best = self.sets.get(places.start)?.profit;
        self.buckets.push(places);
        Some(Bucket { number: self.buckets.len() as u32 - 1, best })
    }
}

/// Adds to `found` each union of a set from either bucket that keeps the demands and has a profit of at least `floor`.
pub(super) fn unite(
    ones: &[PieceSet],
    others: &[PieceSet],
    floor: i32,
    sought: &Sought,
    found: &mut Vec<PieceSet>,
) -> Result<()> {
    for one in ones.iter().take_while(|one| one.profit + others[0].profit >= floor) {
        let mut work = 10;
        for other in others.iter().take_while(|other| other.profit + one.profit >= floor) {
            work += 2;
            if sought.packing.keep_demands(&one.counts, &other.counts) {
                found.push(one.with(other));
            }
        }
        sought.model.budget.spend(work)?;
        sought
            .model
            .budget
            .hold(found.len() * (2 * size_of::<PieceSet>() + size_of_val(&one.counts[..])))?;
    }
    Ok(())
}
