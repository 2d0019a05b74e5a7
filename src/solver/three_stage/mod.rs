//! The exact search for one sheet in three stages or in T-shape: bound, list, combine.
//!
//! A pattern has one **lead** strip: its widest, or a T-shape's head. The **other** strips are strips of stacks, or
//! in a T-shape plain strips of pieces. A piece's **profit** is its reduced profit v - λ under Lagrangian multipliers
//! on the demands. `docs/searches/three-stages.md` explains the method and why each rule is valid.

mod leads;
mod listing;
mod multipliers;
mod node;
pub(crate) mod search;
mod shapes;
mod tables;
mod walk;

pub use search::leaves;
