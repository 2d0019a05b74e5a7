//! What one pricing call should look for, and the rules of a branch that its columns must obey.

use twocut_problem::{Column, Error, Options, Stop};

/// An improving call returns up to so many columns. With fewer, more calls fill the same tables again.
const IMPROVING_COLUMNS: usize = 30;

/// The options of one [`Pricer::price`](super::Pricer::price). By default: the one best pattern,
/// to within 1e-6.
#[derive(Clone, Debug, PartialEq)]
pub struct PriceOptions {
    pub(super) tolerance: f64,
    pub(super) threshold: Option<f64>,
    pub(super) stop_at_first: bool,
    pub(super) max_columns: usize,
    #[cfg(feature = "clock")]
    pub(super) time_limit: Option<std::time::Duration>,
    pub(super) work_limit: u64,
    /// The excluded columns, which are sorted.
    pub(super) excluded: Vec<Vec<u64>>,
    /// The least count of each item. It is empty if the call has none.
    pub(super) least: Vec<u64>,
    apart: Vec<[usize; 2]>,
    together: Vec<[usize; 2]>,
}

/// Two items whose rule a column breaks.
pub(super) enum BrokenPair {
    /// It has both.
    Apart([usize; 2]),
    /// It has only one of them.
    Together([usize; 2]),
}

impl Default for PriceOptions {
    fn default() -> Self {
        Self {
            tolerance: 1e-6,
            threshold: None,
            stop_at_first: false,
            max_columns: 1,
            #[cfg(feature = "clock")]
            time_limit: None,
            work_limit: u64::MAX,
            excluded: Vec::new(),
            least: Vec::new(),
            apart: Vec::new(),
            together: Vec::new(),
        }
    }
}

impl PriceOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The options of [`Pricer::improve`](super::Pricer::improve), to add rules or limits to: this threshold,
    /// stopping at the first pattern, and up to 30 columns.
    pub fn improving(threshold: f64) -> Self {
        Self::new()
            .with_threshold(threshold)
            .with_stop_at_first(true)
            .with_max_columns(IMPROVING_COLUMNS)
    }

    /// Sets the absolute gap that counts as optimal. The default suits a sheet that costs 1; scale
    /// it with the cost.
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Returns only patterns worth more than `threshold`, usually the sheet's cost. Proving that
    /// there is none is faster than finding the best. Patterns within the tolerance of the
    /// threshold may be passed over.
    #[must_use]
    pub fn with_threshold(mut self, threshold: f64) -> Self {
        self.threshold = Some(threshold);
        self
    }

    /// Ends the search at the first pattern above the threshold, or above 0 if there is none. Where more
    /// [columns](Self::with_max_columns) are wanted, it goes on until it has them or its work has doubled.
    #[must_use]
    pub fn with_stop_at_first(mut self, stop: bool) -> Self {
        self.stop_at_first = stop;
        self
    }

    /// Returns up to this many distinct columns, and at least one where there is one. Those after
    /// the best are good ones that differ from it, and not the next best.
    #[must_use]
    pub fn with_max_columns(mut self, columns: usize) -> Self {
        self.max_columns = columns.max(1);
        self
    }

    /// Ends this call after so long, in place of the pricer's own time limit.
    #[cfg(feature = "clock")]
    #[must_use]
    pub fn with_time_limit(mut self, limit: std::time::Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Ends this call after so much work, in units of about a nanosecond. On one thread the same calls then give
    /// the same results, on any machine.
    #[must_use]
    pub fn with_work_limit(mut self, work: u64) -> Self {
        self.work_limit = work;
        self
    }

    /// Returns none of these columns, each given as its pieces of every item. The bound then holds for
    /// all other columns. The best of those may have pieces whose dual is not positive.
    #[must_use]
    pub fn with_exclude(mut self, columns: impl IntoIterator<Item = impl AsRef<[u64]>>) -> Self {
        self.excluded = columns.into_iter().map(|column| column.as_ref().to_vec()).collect();
        self.excluded.sort_unstable();
        self
    }

    /// Returns only columns that have at least so many pieces of each item, in place of the items' own
    /// [least counts](twocut_problem::Item::with_least). The bound then holds for those columns.
    #[must_use]
    pub fn with_least(mut self, least: impl AsRef<[u64]>) -> Self {
        self.least = least.as_ref().to_vec();
        self
    }

    /// Returns only columns that have at most one of the two items of each pair. The bound then holds for those.
    #[must_use]
    pub fn with_apart(mut self, pairs: impl IntoIterator<Item = [usize; 2]>) -> Self {
        self.apart = pairs.into_iter().collect();
        self
    }

    /// Returns only columns that have both items of each pair or neither. The bound then holds for those.
    #[must_use]
    pub fn with_together(mut self, pairs: impl IntoIterator<Item = [usize; 2]>) -> Self {
        self.together = pairs.into_iter().collect();
        self
    }

    /// What ends this call early, for a pricer with these options.
    pub(super) fn stop(&self, options: &Options) -> Stop {
        let stop = Stop::new(options).with_work_limit(self.work_limit);
        #[cfg(feature = "clock")]
        if let Some(limit) = self.time_limit {
            return stop.with_time_limit(limit);
        }
        stop
    }

    pub(super) fn excludes(&self, counts: &[u64]) -> bool {
        self.excluded.binary_search_by(|column| column[..].cmp(counts)).is_ok()
    }

    pub(super) fn broken_pair(&self, counts: &[u64]) -> Option<BrokenPair> {
        let present = |pair: &[usize; 2]| pair.iter().filter(|&&item| counts[item] > 0).count();
        let apart = self.apart.iter().copied().find(|pair| present(pair) == 2);
        let together = self.together.iter().copied().find(|pair| present(pair) == 1);
        apart.map(BrokenPair::Apart).or(together.map(BrokenPair::Together))
    }

    /// Whether a column with these counts obeys every rule.
    pub(super) fn allows(&self, counts: &[u64]) -> bool {
        counts.iter().zip(&self.least).all(|(count, least)| count >= least)
            && self.broken_pair(counts).is_none()
            && !self.excludes(counts)
    }

    pub(super) fn is_above_threshold(&self, value: f64) -> bool {
        self.threshold.is_none_or(|threshold| value > threshold)
    }

    /// Whether the call may return this column.
    pub(super) fn accepts(&self, column: &Column) -> bool {
        self.is_above_threshold(column.value()) && self.allows(column.counts())
    }

    /// Checks that the rules suit so many items.
    pub(super) fn validate_rules(&self, items: usize) -> Result<(), Error> {
        if let Some(column) = self.excluded.iter().find(|column| column.len() != items) {
            return Err(Error::WrongExclusion { expected: items, found: column.len() });
        }
        if !self.least.is_empty() && self.least.len() != items {
            return Err(Error::WrongLeast { expected: items, found: self.least.len() });
        }
        for (rule, pairs) in [("apart", &self.apart), ("together", &self.together)] {
            if let Some(&pair) = pairs.iter().find(|&&[a, b]| a == b || a.max(b) >= items) {
                return Err(Error::BadPair { rule, pair, items });
            }
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        if !(self.tolerance.is_normal() && self.tolerance > 0.0) {
            return Err(Error::BadTolerance);
        }
        if self.threshold.is_some_and(|threshold| !threshold.is_finite()) {
            return Err(Error::BadThreshold);
        }
        Ok(())
    }
}
