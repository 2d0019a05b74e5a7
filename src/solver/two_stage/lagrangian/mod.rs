//! The Lagrangian bound. With the demands b priced by multipliers λ ≥ 0,
//!
//! ```text
//! bound = filled value + Σ λ·b + the best strips under the reduced profits v - λ.
//! ```
//!
//! A pattern within the demands loses at most the constant term Σ λ·b by the lower values, so any λ gives a
//! valid bound. The best strips come from Gilmore and Gomory's two knapsacks. All of it is integer arithmetic.

mod evaluation;
mod fixing;
mod listing;
mod loading;
mod refinement;
mod steps;
mod tables;

pub(crate) use tables::{Lagrangian, Precision};
