//! Blocks, or states: sets of pieces, in lots that share a size.

use std::cmp::Reverse;
use std::ops::Range;

use smallvec::SmallVec;

use super::pieces::Counts;
use super::sought::Sought;
use crate::budget::Budget;
use crate::fault::Fault;
use twocut_problem::FastMap;

pub(super) struct Set {
    pub gain: i32,
    pub value: i128,
    pub counts: Counts,
}

impl Set {
    fn with(&self, other: &Self) -> Self {
        let mut counts = self.counts.clone();
        counts.iter_mut().zip(&other.counts).for_each(|(count, other)| *count += other);
        Self { gain: self.gain + other.gain, value: self.value + other.value, counts }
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
    /// The length that each set with these counts takes, and its value.
    seen: FastMap<Counts, SmallVec<[(u32, i128); 1]>>,
    pub bytes: usize,
}

impl Sets {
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
        let stands_in = |other: &(u32, i128)| other.0 <= length && other.1 >= set.value;
        let earlier = self.seen.get(&set.counts).map_or(&[][..], |sets| sets);
        budget.spend(60 + earlier.len())?;
        if earlier.iter().any(stands_in)
            || sought.pieces.fall_short(&set.counts, area, sought.model.needed - set.value)
        {
            return Ok(());
        }
        let earlier = self.seen.entry(set.counts.clone()).or_default();
        earlier.retain(|other| other.0 < length || other.1 > set.value);
        earlier.push((length, set.value));
        self.bytes += 5 * size_of::<Set>() + 2 * size_of_val(&set.counts[..]);
        self.sets.push(set);
        budget.spend(100 + 2 * sought.pieces.len())?;
        budget.hold(self.bytes)
    }

    /// Makes a lot of those that were added since the last, if there are any.
    pub fn close(&mut self) -> Option<(u32, i32)> {
        let sets = std::mem::replace(&mut self.closed, self.sets.len())..self.sets.len();
        self.sets[sets.clone()].sort_by_key(|set| Reverse(set.gain));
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
