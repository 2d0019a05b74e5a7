//! Ruin and recreate, which is Schrimpf and others' idea, on cut trees of a given depth. A round takes a few
//! panels out of a packing and puts loose pieces where they add least waste, and annealing accepts it or not.
//! What it is judged by is the caller's: the value of one sheet here, and the price of an order in `stock`.

mod most_value;
mod packing;
mod places;
mod ranks;
mod sheet;

pub(crate) use most_value::Annealing;
pub use packing::{Packing, allowance, cooled};
pub use sheet::{PackedSheet, Piece};
