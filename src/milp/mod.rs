//! The integer programs of Yanasse and Morabito as data. Numbers in brackets, and the names of
//! rows, are that paper's equation numbers. Variables and rows count from 1, as it does, and indices have its letters.
//!
//! A model is written to a file for a MILP solver, or a pattern is checked against it. None is solved here.

mod assign;
mod evaluate;
mod export;
mod formulation;
mod grid;
mod lodi_monaci;
mod lp_format;
mod model;
mod mps_format;
mod types;
mod vianna;

#[cfg(test)]
mod tests;

pub use export::Export;
pub(crate) use export::OBJSENSE_ADVICE;
pub(crate) use formulation::Formulation;
pub(crate) use model::Extras;
pub(crate) use types::Types;
