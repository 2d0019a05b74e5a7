//! The Lagrangian bound: with the demands priced by multipliers λ ≥ 0,
//!
//! ```text
//! bound = filled value + Σ λ·demand + the best stack of strips under the values v - λ.
//! ```
//!
//! A pattern within the demands loses at most Σ λ·demand by the lower values, so any λ gives a
//! valid bound. All of it is integer arithmetic.

mod evaluation;
mod fixing;
mod refinement;
mod relaxation;
mod snapshot;
mod steps;
mod strips;
mod tables;

pub(crate) use evaluation::{Evaluated, Precision};
pub(crate) use relaxation::Loaded;
pub(crate) use tables::Relaxation;
