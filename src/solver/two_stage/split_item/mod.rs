//! The ribbon: a second bound for hard cases, and a beam search on it.

mod beam;
pub(super) mod multipliers;
pub(super) mod pieces;
mod shard;
mod stages;
mod table;
mod tally;
#[cfg(test)]
mod tests;
mod views;

pub(super) use views::Ribbons;
