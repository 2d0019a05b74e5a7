//! Bounded knapsacks by Bellman's dynamic programme, with every row kept. This module knows nothing of sheets.

mod fill;
mod kernel;
mod meter;
mod rows;
mod table;
pub(crate) mod traced;
mod walk;

pub use fill::Entry;
pub(crate) use kernel::{LANES, above, lanes, load, raise};
pub use kernel::{detect_processor, machine_levels};
pub use meter::{Interrupted, Meter};
pub(crate) use rows::{Row, Rows};
pub use table::{Resolution, Table};
pub use walk::{Pick, Span};

/// Profits and bounds are cut down to this. No pattern is worth anything near it, and two such numbers add up in 64 bits.
pub(crate) const MOST_PROFIT: i64 = 1 << 61;
