//! Patterns out of listed strips. Both the two-stage tree and the search for stacks list the strips that
//! a pattern worth a target could hold, and combine them here.

mod combination;
mod strip_list;

pub(crate) use combination::{Combination, Listed, Partial, Sink, Terms};
pub(crate) use strip_list::StripList;

use crate::knapsack::Interrupted;
use twocut_problem::StoppedBy;

/// Why a listing ended early.
pub(crate) enum Overrun {
    Work,
    Memory,
    Depth,
}

impl Overrun {
    /// The limit that more work would not get past.
    pub fn limit(self) -> Option<StoppedBy> {
        match self {
            Self::Work => None,
            Self::Memory => Some(StoppedBy::Memory),
            Self::Depth => Some(StoppedBy::Depth),
        }
    }
}

impl From<Interrupted> for Overrun {
    fn from(_: Interrupted) -> Self {
        Self::Work
    }
}
