//! Why a listing ended early.

use crate::knapsack::Interrupted;
use twocut_problem::StoppedBy;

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
