//! One sheet in three stages or in T-shape: bound, list, combine. `ARCHITECTURE.md` explains the method
//! and why each rule is valid.
//!
//! A pattern has one **lead** strip: its widest, or a T-shape's head. The others are strips of stacks, or
//! in a T-shape plain strips of pieces.

mod listing;
mod multipliers;
mod packed;
mod parts;
mod recreate;
mod search;
mod shapes;
mod tables;
mod walk;

#[cfg(feature = "stock")]
pub(crate) use packed::{Choice, PackedSheet, Part, Piece, Place};
#[cfg(feature = "certificate")]
pub(crate) use search::leaves;
pub(super) use search::search;
