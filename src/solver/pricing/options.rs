//! What one pricing call should look for.

use twocut_problem::Error;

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
    /// Sorted.
    pub(super) excluded: Vec<Vec<u64>>,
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
        }
    }
}

impl PriceOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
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

    /// Ends the search at the first pattern above the threshold, or above 0 if there is none.
    #[must_use]
    pub fn with_stop_at_first(mut self, stop: bool) -> Self {
        self.stop_at_first = stop;
        self
    }

    /// Returns up to this many distinct columns, and at least one where there is one. Those after
    /// the best are good ones, on other items where possible, and not the next best.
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

    pub(super) fn excludes(&self, counts: &[u64]) -> bool {
        self.excluded.binary_search_by(|column| column[..].cmp(counts)).is_ok()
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
