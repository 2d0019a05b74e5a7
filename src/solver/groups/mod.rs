//! One sheet in groups of strips that are crosscut as one. `docs/searches/groups.md` explains the method and why
//! each rule is valid.
//!
//! A group is a grid of rows and columns. The search chooses the first group's columns, then its rows,
//! and then the next group's. Which piece goes in which cell is only decided once a group is complete.

mod branching;
mod filling;
mod first_fit;
mod node;
mod relaxation;
pub(crate) mod search;
mod tables;
mod tree;

pub use first_fit::first_fit;
