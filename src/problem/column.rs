//! The result of a pricing call.

use super::{Pattern, Statistics, Status, StoppedBy};

/// A pattern as a column of the master problem.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pattern: Pattern,
    counts: Vec<u64>,
    value: f64,
}

impl Column {
    #[doc(hidden)]
    pub fn new(pattern: Pattern, duals: &[f64]) -> Self {
        let mut counts = vec![0; duals.len()];
        let mut value = 0.0;
        for (item, count) in pattern.uses() {
            counts[item] += count;
            value += duals[item] * count as f64;
        }
        Self { pattern, counts, value }
    }

    /// The layout.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The number of pieces of each item.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// The sum of the pieces' duals, as they were given.
    pub fn value(&self) -> f64 {
        self.value
    }
}

/// What `Pricer::price` found.
///
/// | status | columns | meaning |
/// |---|---|---|
/// | `Optimal` | some | The first is within the tolerance of the best pattern. |
/// | `Optimal` | none | No pattern exceeds the threshold by more than the tolerance. |
/// | `Stopped` | any | A limit, the stop signal or `stop_at_first` ended the search before a proof. |
#[derive(Clone, Debug, PartialEq)]
pub struct Priced {
    #[doc(hidden)]
    pub columns: Vec<Column>,
    #[doc(hidden)]
    pub bound: f64,
    #[doc(hidden)]
    pub status: Status,
    #[doc(hidden)]
    pub stopped_by: Option<StoppedBy>,
    #[doc(hidden)]
    pub statistics: Statistics,
}

impl Priced {
    /// Whether the search ended with a proof.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What ended the search, if its status is [`Status::Stopped`].
    pub fn stopped_by(&self) -> Option<StoppedBy> {
        self.stopped_by
    }

    /// The most valuable column. Without a threshold there always is one, if only the empty pattern,
    /// unless all are excluded.
    pub fn best(&self) -> Option<&Column> {
        self.columns.first()
    }

    /// Distinct columns above the threshold, by falling value.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// No allowed pattern is worth more under the unrounded duals, however the search ended. With duals
    /// that are not negative, `Σ demand·dual / bound` is thus a lower bound on the sheets needed.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The work done.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
