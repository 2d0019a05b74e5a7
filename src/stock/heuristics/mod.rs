//! Ways to find plans. None of them proves anything.

pub(super) mod correction;
pub(super) mod dive;
pub(super) mod recombination;
