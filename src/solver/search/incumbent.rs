//! The best pattern so far, shared by both directions and all threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use twocut_problem::Pattern;

use super::goal::{Found, Valued};
use crate::model::Problem;
use crate::search::threads::lock;

/// Up to this many of the patterns that were the best in their time are kept.
const HISTORY: usize = 16;

/// Which of the patterns that are offered an incumbent keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    /// Each that is the best so far. The cutoff rises with it.
    Best,
    /// The best so many of different values, which may miss the value to beat by less than `near_miss`. The cutoff stays,
    /// which prunes less and so is as valid.
    Several { most: usize, near_miss: i64 },
    /// None, as in a listing. The cutoff stays.
    Nothing,
}

pub(crate) struct Incumbent {
    /// Only patterns worth more than this are of interest.
    to_beat: AtomicI64,
    /// The value of the best pattern, or the first value to beat while there is none.
    best_value: AtomicI64,
    /// By how much a bound must exceed a value for its node to be searched.
    margin: i64,
    keeping: Keeping,
    /// By rising value.
    found: Mutex<Vec<Valued>>,
}

impl Incumbent {
    pub fn new(to_beat: i64, margin: i64, keeping: Keeping) -> Self {
        let found = Mutex::default();
        Self { to_beat: to_beat.into(), best_value: to_beat.into(), margin, keeping, found }
    }

    /// The value that a pattern must exceed to count.
    pub fn value(&self) -> i64 {
        self.to_beat.load(Relaxed)
    }

    /// The least value of a pattern that it may keep.
    #[inline]
    pub fn least_kept(&self) -> i64 {
        match self.keeping {
            Keeping::Several { near_miss, .. } => self.value() + 1 - near_miss,
            Keeping::Best | Keeping::Nothing => self.value() + 1,
        }
    }

    /// The least bound that keeps a node alive.
    pub fn cutoff(&self) -> i64 {
        self.value() + self.margin
    }

    pub fn best_value(&self) -> i64 {
        self.best_value.load(Relaxed)
    }

    /// The least bound that leaves room for a better pattern than the best.
    pub fn cutoff_to_improve(&self) -> i64 {
        self.best_value() + self.margin
    }

    /// How many patterns it holds, without the near misses.
    pub fn count(&self) -> usize {
        let found = lock(&self.found);
        let is_near_miss = |found: &Valued| found.value <= self.value();
        match self.keeping {
            Keeping::Several { .. } => found.len() - found.partition_point(is_near_miss),
            Keeping::Best | Keeping::Nothing => found.len(),
        }
    }

    /// Keeps the pattern if it is wanted; only then is it built.
    pub fn keep<T: Into<Found>>(&self, value: i64, pattern: impl FnOnce() -> T) {
        self.keep_if_built(value, || Some(pattern()));
    }

    /// The same for a pattern that may turn out not to exist.
    pub fn keep_if_built<T: Into<Found>>(&self, value: i64, pattern: impl FnOnce() -> Option<T>) {
        let most = match self.keeping {
            _ if value < self.least_kept() => return,
            Keeping::Nothing => return,
            Keeping::Best => HISTORY,
            Keeping::Several { most, .. } => most,
        };
        let mut found = lock(&self.found);
        let Err(place) = found.binary_search_by_key(&value, |found| found.value) else { return };
        if place == 0 && found.len() == most {
            return;
        }
        let Some(pattern) = pattern() else { return };
        found.insert(place, Valued { value, pattern: pattern.into() });
        if found.len() > most {
            found.remove(0);
        }
        self.best_value.fetch_max(value, Relaxed);
        if self.keeping == Keeping::Best {
            self.to_beat.fetch_max(value, Relaxed);
        }
    }

    /// Keeps a pattern of item types if it is wanted.
    pub fn offer(&self, problem: &Problem, pattern: Pattern) {
        self.keep(problem.value_of(&pattern), || pattern);
    }

    /// The best pattern with item types, if one has been offered.
    pub fn best_pattern(&self, problem: &Problem) -> Option<Pattern> {
        lock(&self.found).last().map(|best| best.pattern.to_types(problem))
    }

    /// The pieces of the best pattern, or 0 unless that is a pattern of item types.
    pub fn piece_count(&self) -> u64 {
        match lock(&self.found).last() {
            Some(Valued { pattern: Found::OfTypes(pattern), .. }) => pattern.piece_count(),
            _ => 0,
        }
    }

    /// The best pattern and its value, if one has been offered.
    pub fn best(&self) -> Option<Valued> {
        lock(&self.found).last().cloned()
    }

    pub fn take_history(&self) -> Vec<Valued> {
        std::mem::take(&mut lock(&self.found))
    }
}
