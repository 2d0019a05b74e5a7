//! The best layout so far, shared by both directions and all threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::model::{Layout, Problem};
use crate::search::threads::lock;

/// The layouts that were the best in their time are kept, up to this many.
const HISTORY: usize = 16;

pub(crate) struct Incumbent<T = Layout> {
    /// Only layouts worth more than this are of interest.
    value: AtomicI64,
    /// By how much a bound must exceed `value` for its subproblem to be searched.
    margin: i64,
    /// Whether `value` stays as it is, so that everything above it is searched.
    is_fixed: bool,
    /// By rising value.
    found: Mutex<Vec<(i64, T)>>,
}

impl Incumbent {
    pub fn offer(&self, problem: &Problem, value: i64, layout: impl FnOnce() -> Layout) {
        self.keep(value, || {
            let layout = layout();
            // In the search of a part, pieces beyond its own demands are not counted.
            debug_assert!(layout.worth(problem) >= Some(value));
            layout
        });
    }
}

impl<T: Clone> Incumbent<T> {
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

    /// Keeps the layout if it is the best so far; only then is it built.
    pub fn keep(&self, value: i64, layout: impl FnOnce() -> T) {
        if value <= self.value() || self.is_fixed {
            return;
        }
        let mut found = lock(&self.found);
        if self.value.fetch_max(value, Relaxed) < value {
            if found.len() == HISTORY {
                found.remove(0);
            }
            found.push((value, layout()));
        }
    }

    /// The best layout and its value, if one has been offered.
    pub fn best(&self) -> Option<(i64, T)> {
        lock(&self.found).last().cloned()
    }

    pub fn take_history(&self) -> Vec<(i64, T)> {
        std::mem::take(&mut lock(&self.found))
    }
}
