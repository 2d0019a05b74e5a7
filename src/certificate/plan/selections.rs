//! The best selection of a bounded knapsack that is contained in none of some barred ones.

use std::ops::Range;

use crate::budget::Budget;
use crate::fault::{Result, TOO_LARGE};
use crate::knapsack::{Front, Load};
use crate::text::Lot;

/// A selection has at most this many lots, which keeps the recursion within any stack.
const MAX_LOTS: usize = 500;

/// What a knapsack may take of one shape or class.
#[derive(Clone, Copy)]
pub(super) struct Supply {
    size: u64,
    most: u64,
}

impl Supply {
    pub fn new(size: u64, count: u64, room: u64) -> Self {
        Self { size, most: count.min(room / size) }
    }
}

/// The selections from the supplies in `span` that fit `room`.
pub(super) struct Knapsack<'a> {
    pub supplies: &'a [Supply],
    pub span: Range<usize>,
    pub room: u64,
}

impl Knapsack<'_> {
    pub fn holds(&self, selection: &[Lot]) -> bool {
        let mut used = 0;
        for lot in selection {
            if !self.span.contains(&lot.index) {
                return false;
            }
            let Supply { size, most } = self.supplies[lot.index];
            if !(1..=most).contains(&lot.count) {
                return false;
            }
            used += lot.count * size;
        }
        selection.len() <= MAX_LOTS && used <= self.room
    }
}

/// Solves knapsacks on one list of supplies. Those whose spans end alike share their fronts.
#[derive(Default)]
pub(super) struct Solver {
    /// By supply.
    pub profits: Vec<u64>,
    /// The end of the last span.
    end: usize,
    /// The knapsacks of the last 0, 1, 2 and so on supplies before `end`.
    fronts: Vec<Front>,
    bytes: usize,
}

/// A selection that is being built.
struct Partial<'a> {
    /// It may go on with the supplies from this one on.
    first: usize,
    room: u64,
    profit: i128,
    /// The barred selections that contain it.
    barred: &'a [&'a [Lot]],
}

impl Solver {
    pub fn new(profits: Vec<u64>) -> Self {
        Self { profits, ..Self::default() }
    }

    /// The best profit of a selection that none of `barred` contains, or 0 if there is none.
    pub fn best(
        &mut self,
        knapsack: &Knapsack,
        barred: &[&[Lot]],
        budget: &Budget,
    ) -> Result<i128> {
        let Knapsack { supplies, ref span, room } = *knapsack;
        if self.end != span.end || self.fronts.is_empty() {
            self.end = span.end;
            self.fronts = vec![Front::empty()];
            self.bytes = 0;
        }
        for index in (span.start..self.end + 1 - self.fronts.len()).rev() {
            let Supply { size, most } = supplies[index];
            let load = Load { size, profit: self.profits[index] };
            let last = &self.fronts[self.fronts.len() - 1];
            self.fronts.push(last.with(load, most, room, &mut self.bytes, budget)?);
        }
        self.extend(supplies, &Partial { first: span.start, room, profit: 0, barred }, 0, budget)
    }

    /// Returns the greater of `best` and the profit of the best completion that is not barred.
    fn extend(
        &self,
        supplies: &[Supply],
        partial: &Partial,
        mut best: i128,
        budget: &Budget,
    ) -> Result<i128> {
        let Partial { first, room, profit, barred } = *partial;
        let bound =
            profit.checked_add(self.fronts[self.end - first].best(room)).ok_or(TOO_LARGE)?;
        if barred.is_empty() || bound <= best {
            return Ok(bound.max(best));
        }
        for index in first..self.end {
            let Supply { size, most } = supplies[index];
            for count in (1..=most.min(room / size)).rev() {
                budget.spend(50 + barred.iter().map(|other| other.len()).sum::<usize>())?;
                let contains = |lot: &Lot| lot.index == index && lot.count >= count;
                let still_barred =
                    barred.iter().copied().filter(|other| other.iter().any(contains));
                let extended = Partial {
                    first: index + 1,
                    room: room - count * size,
                    profit: profit + i128::from(self.profits[index]) * i128::from(count),
                    barred: &Vec::from_iter(still_barred),
                };
                best = self.extend(supplies, &extended, best, budget)?;
            }
        }
        Ok(best)
    }
}
