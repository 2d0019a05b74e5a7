//! The best pattern so far, shared by both directions and all threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use twocut_problem::Pattern;

use super::goal::Found;
use crate::model::Problem;
use crate::search::threads::lock;

/// The patterns that were the best in their time are kept, up to this many.
const HISTORY: usize = 16;

pub(crate) struct Incumbent {
    /// Only patterns worth more than this are of interest.
    value: AtomicI64,
    /// By how much a bound must exceed `value` for its subproblem to be searched.
    margin: i64,
    /// Whether `value` stays as it is, so that everything above it is searched.
    is_fixed: bool,
    /// By rising value.
    found: Mutex<Vec<(i64, Found)>>,
}

impl Incumbent {
    pub fn new(value: i64, margin: i64, is_fixed: bool) -> Self {
        Self { value: AtomicI64::new(value), margin, is_fixed, found: Mutex::default() }
    }

    pub fn value(&self) -> i64 {
        self.value.load(Relaxed)
    }

    /// The least bound that keeps a subproblem alive.
    pub fn needed(&self) -> i64 {
        self.value() + self.margin
    }

    /// Keeps the pattern if it is the best so far; only then is it built.
    pub fn keep<T: Into<Found>>(&self, value: i64, pattern: impl FnOnce() -> T) {
        if value <= self.value() || self.is_fixed {
            return;
        }
        let mut found = lock(&self.found);
        if self.value.fetch_max(value, Relaxed) < value {
            if found.len() == HISTORY {
                found.remove(0);
            }
            found.push((value, pattern().into()));
        }
    }

    /// Keeps a pattern of kinds if it is the best so far.
    pub fn offer(&self, problem: &Problem, pattern: Pattern) {
        self.keep(problem.value_of(&pattern), || pattern);
    }

    /// The best pattern with kinds, if one has been offered.
    pub fn best_pattern(&self, problem: &Problem) -> Option<Pattern> {
        lock(&self.found).last().map(|(_, found)| found.to_kinds(problem))
    }

    /// The pieces of the best pattern, or 0 unless that is a pattern of kinds.
    pub fn piece_count(&self) -> u64 {
        match lock(&self.found).last() {
            Some((_, Found::OfKinds(pattern))) => pattern.piece_count(),
            _ => 0,
        }
    }

    /// The best pattern and its value, if one has been offered.
    pub fn best(&self) -> Option<(i64, Found)> {
        lock(&self.found).last().cloned()
    }

    pub fn take_history(&self) -> Vec<(i64, Found)> {
        std::mem::take(&mut lock(&self.found))
    }
}
