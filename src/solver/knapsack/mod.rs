//! Bounded knapsacks by dynamic programming, with every row kept. Knows nothing of sheets.

mod fill;
mod kernel;
mod meter;
mod rows;
mod table;
mod walk;

pub use fill::Entry;
pub use kernel::detect_processor;
pub use kernel::machine_levels;
pub(crate) use kernel::{Vectorised, raise};
pub use meter::{Interrupted, Meter};
pub(crate) use rows::{Row, Rows};
pub use table::{Resolution, Table};
pub use walk::{Pick, Span};
