//! The tree: level 1 fixes the strips' widths, and level 2 fills the strips.

mod branching;
mod dive;
mod dominance;
mod examination;
mod filling_walk;
mod fillings;
mod listing;
pub(super) mod tightening;
pub(super) mod turns;
