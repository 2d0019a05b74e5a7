//! The patterns of earlier calls, which later calls start from or answer with.
//!
//! A long search meets many more good patterns than a call returns, and many that just miss the threshold. In the tail
//! of a column generation the duals move little, so some of those *spares* are the next calls' columns.

use std::cmp::Reverse;
use std::collections::VecDeque;

use twocut_problem::{Column, Pattern, Sizes};

use super::call::Call;
use crate::search::Tuning;

/// So many of the patterns that calls have returned are kept.
const RECENT: usize = 64;
/// At most so many spares are kept.
const MOST_SPARES: usize = 4000;
/// A pattern takes about so many bytes, beside its column's counts.
const PATTERN_BYTES: usize = 2000;
/// The spares have room for so many of the largest harvests.
const HARVESTS: usize = 4;

pub(super) struct Pool {
    /// The patterns that calls have returned, the latest first.
    recent: VecDeque<Pattern>,
    most_recent: usize,
    /// The patterns that no call has returned, the latest first.
    spares: VecDeque<Pattern>,
    most_spares: usize,
}

impl Pool {
    pub fn new(sizes: &Sizes, items: usize, tuning: &Tuning) -> Self {
        let affordable = tuning.pool_bytes / (PATTERN_BYTES + items * size_of::<u64>());
        // Under placement constraints, what trimming leaves of a pattern may have slivers. So none is kept.
        let limit = |most: usize| if sizes.constraints.is_some() { 0 } else { most };
        Self {
            recent: VecDeque::new(),
            most_recent: limit(RECENT),
            spares: VecDeque::new(),
            most_spares: limit(affordable.min(MOST_SPARES)),
        }
    }

    /// The most patterns that one search should collect for it.
    pub fn largest_harvest(&self) -> usize {
        self.most_spares / HARVESTS
    }

    /// The column of the most valuable recent pattern.
    pub fn best_recent(&self, call: &Call) -> Option<Column> {
        let best = self.recent.iter().max_by_key(|pattern| estimate(pattern, call))?;
        Some(trimmed(best, call))
    }

    /// Takes out the spares that are above the threshold, and returns those that the call accepts, by falling value.
    pub fn take_spares(&mut self, call: &Call) -> Vec<Column> {
        let cutoff = call.cutoff();
        let mut columns = Vec::new();
        self.spares.retain(|pattern| {
            let is_taken = estimate(pattern, call) > cutoff.into();
            if is_taken {
                columns.push(trimmed(pattern, call));
            }
            !is_taken
        });
        let value = |column: &Column| call.rounded.value_of(column);
        columns.retain(|column| value(column) > cutoff && call.options.allows(column.counts()));
        columns.sort_by_cached_key(|column| Reverse(value(column)));
        columns.dedup_by(|a, b| a.counts() == b.counts());
        columns
    }

    pub fn keep_spares(&mut self, patterns: impl Iterator<Item = Pattern>) {
        patterns.for_each(|pattern| self.spares.push_front(pattern));
        self.spares.truncate(self.most_spares);
    }

    pub fn keep_returned(&mut self, columns: &[Column]) {
        for pattern in columns.iter().take(self.most_recent).rev().map(Column::pattern) {
            if !self.recent.contains(pattern) {
                self.recent.push_front(pattern.clone());
            }
        }
        self.recent.truncate(self.most_recent);
    }
}

/// The pieces of an item that count in this call.
fn wanted(item: usize, call: &Call) -> u64 {
    if call.rounded.values[item] > 0 { call.demands[item] } else { 0 }
}

/// What a pattern is worth in quanta. Trimming can only lower this, so it ranks well enough.
fn estimate(pattern: &Pattern, call: &Call) -> u128 {
    let worth = |(item, count): (usize, u64)| {
        u128::from(call.rounded.values[item]) * u128::from(count.min(wanted(item, call)))
    };
    pattern.uses().map(worth).sum()
}

/// The column of a pattern, cut down to the items and demands that count in this call.
fn trimmed(pattern: &Pattern, call: &Call) -> Column {
    let mut left = Vec::from_iter((0..call.demands.len()).map(|item| wanted(item, call)));
    call.column(pattern.trimmed(&mut left))
}
