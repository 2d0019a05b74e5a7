//! Exact methods for a gap above the LP's bound.

pub(super) mod cover;
mod fitting;
pub(super) mod listing;
