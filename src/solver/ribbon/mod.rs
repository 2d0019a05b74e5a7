//! The ribbon: a second bound for hard cases, and a beam search on it.

mod beam;
mod multipliers;
mod pieces;
mod schedule;
mod shard;
mod stages;
mod table;
mod tally;
#[cfg(test)]
mod tests;

pub(super) use schedule::RibbonSchedule;

use super::model::Problem;
use super::tree::Incumbent;

/// The view that a ribbon is for, and where its layouts go.
#[derive(Clone, Copy)]
struct Target<'a> {
    problem: &'a Problem<'a>,
    view: usize,
    incumbent: &'a Incumbent,
}
