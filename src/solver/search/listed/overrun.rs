//! Why a listing ended early.

use twocut_problem::StoppedBy;

use crate::knapsack::Interrupted;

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
