//! The result of a solve.

use std::fmt;

use super::Pattern;

/// Whether a result is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Nothing better exists.
    Optimal,
    /// The run ended before a proof. The result is valid, and so is its bound.
    Stopped,
    /// No pattern has the [least counts](super::Item::with_least) of all items.
    Infeasible,
}

/// `optimal`, `stopped` or `infeasible`, as in a JSON result.
impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Optimal => "optimal",
            Self::Stopped => "stopped",
            Self::Infeasible => "infeasible",
        })
    }
}

/// What ended a run before its proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StoppedBy {
    /// The time limit.
    Time,
    /// The caller's stop signal.
    Signal,
    /// The memory limit.
    Memory,
    /// The first pattern above the threshold, as the pricer was told to stop there.
    First,
    /// The limit on depth: a proof would have to go through a strip of over a thousand pieces, a pattern of
    /// over a thousand strips, or one of more than [`MAX_STAGES`](super::MAX_STAGES).
    Depth,
    /// The work limit of a pricing call.
    Work,
    /// No method is left that could prove more, and those that look for better results have long found none.
    Exhausted,
}

/// `time`, `signal`, `memory`, `first`, `depth`, `work` or `exhausted`, as in a JSON result.
impl fmt::Display for StoppedBy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Time => "time",
            Self::Signal => "signal",
            Self::Memory => "memory",
            Self::First => "first",
            Self::Depth => "depth",
            Self::Work => "work",
            Self::Exhausted => "exhausted",
        })
    }
}

/// How much work a search took. The numbers may change between releases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Subproblems of the branch and bound that were examined.
    pub nodes: u64,
    /// Times that a bound was computed from the knapsack tables.
    pub evaluations: u64,
}

impl Statistics {
    #[doc(hidden)]
    pub fn add(&mut self, more: Self) {
        self.nodes += more.nodes;
        self.evaluations += more.evaluations;
    }
}

/// The best pattern found, and what is proved about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    #[doc(hidden)]
    pub pattern: Pattern,
    #[doc(hidden)]
    pub is_found: bool,
    #[doc(hidden)]
    pub value: u64,
    #[doc(hidden)]
    pub bound: u64,
    #[doc(hidden)]
    pub statistics: Statistics,
    #[doc(hidden)]
    pub stopped_by: Option<StoppedBy>,
}

impl Solution {
    /// [`Status::Optimal`] exactly when a pattern is found whose value equals the bound.
    pub fn status(&self) -> Status {
        match self.is_found {
            true if self.value == self.bound => Status::Optimal,
            false if self.stopped_by.is_none() => Status::Infeasible,
            _ => Status::Stopped,
        }
    }

    /// Whether the pattern has the [least counts](super::Item::with_least) of all items. If not, it is empty:
    /// there is no such pattern, or the run was stopped before it found one.
    pub fn is_found(&self) -> bool {
        self.is_found
    }

    /// What ended the run, if its status is [`Status::Stopped`].
    pub fn stopped_by(&self) -> Option<StoppedBy> {
        self.stopped_by
    }

    /// A valid pattern, however the run ended, if one [is found](Self::is_found). It has no strips if nothing of
    /// value fits.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// The value of the pattern's pieces.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// No pattern is worth more than this, however the run ended.
    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// The work done.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
