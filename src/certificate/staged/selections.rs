//! The best selection of lots that is not contained in any of some given ones.

use std::ops::Range;

use crate::budget::Budget;
use crate::fault::{Fault, TOO_LARGE};
use crate::knapsack::Row;

/// `(shape or class, count)`.
pub(super) type Selection = Vec<(usize, u64)>;

/// Keeps the recursion within any stack.
const MAX_LOTS: usize = 500;

#[derive(Clone, Copy)]
pub(super) struct Lot {
    size: u64,
    most: u64,
}

impl Lot {
    pub fn new(size: u64, pieces: u64, room: u64) -> Self {
        Self { size, most: pieces.min(room / size) }
    }
}

/// The selections from the lots in `span` that fit `room`.
pub(super) struct Choices<'a> {
    pub lots: &'a [Lot],
    pub span: Range<usize>,
    pub room: u64,
}

/// For a span that ends at `end`: the best selections from each lot on.
pub(super) struct Suffixes<'a> {
    pub gains: &'a [u64],
    end: usize,
    /// From the end backwards.
    rows: Vec<Row>,
    bytes: usize,
}

impl<'a> Suffixes<'a> {
    pub fn new(gains: &'a [u64]) -> Self {
        Self { gains, end: 0, rows: Vec::new(), bytes: 0 }
    }

    fn cover(&mut self, choices: &Choices, budget: &mut Budget) -> Result<(), Fault> {
        if self.end != choices.span.end || self.rows.is_empty() {
            (self.end, self.rows, self.bytes) = (choices.span.end, vec![Row::empty()], 0);
        }
        for index in (choices.span.start..self.end + 1 - self.rows.len()).rev() {
            let (Lot { size, most }, last) = (choices.lots[index], &self.rows[self.rows.len() - 1]);
            let row =
                last.with((size, self.gains[index], most), choices.room, &mut self.bytes, budget)?;
            self.rows.push(row);
        }
        Ok(())
    }

    fn best(&self, first: usize, room: u64) -> i128 {
        self.rows[self.end - first].best(room)
    }
}

impl Choices<'_> {
    pub fn holds(&self, selection: &Selection) -> bool {
        let mut used = 0;
        let fits = |&(index, count): &(usize, u64)| {
            let is_lot = self.span.contains(&index) && (1..=self.lots[index].most).contains(&count);
            used += if is_lot { count * self.lots[index].size } else { 0 };
            is_lot && used <= self.room
        };
        selection.len() <= MAX_LOTS && selection.iter().all(fits)
    }

    /// The best gain of a selection that none of `barred` contains; 0 if there is none.
    pub fn best(
        &self,
        suffixes: &mut Suffixes,
        barred: &[&Selection],
        budget: &mut Budget,
    ) -> Result<i128, Fault> {
        suffixes.cover(self, budget)?;
        let mut best = 0;
        self.extend(suffixes, (self.span.start, self.room, 0), barred, &mut best, budget)?;
        Ok(best)
    }

    /// `barred` are those that contain the lots taken so far, which leave `room` and have `gain`.
    fn extend(
        &self,
        suffixes: &Suffixes,
        (first, room, gain): (usize, u64, i128),
        barred: &[&Selection],
        best: &mut i128,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let reach = gain.checked_add(suffixes.best(first, room)).ok_or(TOO_LARGE)?;
        if barred.is_empty() || reach <= *best {
            *best = reach.max(*best);
            return Ok(());
        }
        for index in first..self.span.end {
            let Lot { size, most } = self.lots[index];
            for count in (1..=most.min(room / size)).rev() {
                budget.spend(50 + barred.iter().map(|other| other.len()).sum::<usize>())?;
                let contains =
                    |other: &&Selection| other.iter().any(|lot| lot.0 == index && lot.1 >= count);
                let still: Vec<&Selection> = barred.iter().copied().filter(contains).collect();
                let gain = gain + i128::from(suffixes.gains[index]) * i128::from(count);
                self.extend(
                    suffixes,
                    (index + 1, room - count * size, gain),
                    &still,
                    best,
                    budget,
                )?;
            }
        }
        Ok(())
    }
}
