//! Bounded knapsacks by dynamic programming, with every row kept. Knows nothing of sheets.

mod fill;
mod kernel;
mod meter;
mod rows;
mod table;
mod walk;

pub(crate) use fill::Entry;
#[cfg(feature = "cli")]
pub(crate) use kernel::detect_processor;
#[cfg(test)]
pub(crate) use kernel::machine_levels;
pub(crate) use kernel::{Vectorised, raise};
pub(crate) use meter::{Interrupted, Meter};
pub(crate) use rows::{Row, Rows};
pub(crate) use table::{Resolution, Table};
pub(crate) use walk::{Pick, Span};
