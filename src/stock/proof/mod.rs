//! Exact methods for a gap above the LP's bound.

pub(super) mod cover;
pub(super) mod listing;
