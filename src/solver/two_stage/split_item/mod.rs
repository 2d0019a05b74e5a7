//! The split-item relaxation, in which a piece may run on from one strip into the next: a second bound for hard
//! cases, and a beam search on it. Certificates and the benchmarks' method names call it the ribbon.

mod beam;
pub(super) mod multipliers;
mod phases;
pub(super) mod pieces;
mod shard;
mod table;
mod tally;
#[cfg(test)]
mod tests;
mod views;

pub(super) use views::SplitItemBounds;
