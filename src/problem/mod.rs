//! What is asked and what is answered: instances, options, patterns and their checker.

mod checker;
mod error;
mod instance;
mod options;
mod pattern;
mod sizes;
mod solution;
mod stop;

pub use checker::{Violation, check};
pub use error::{Error, Field};
pub use instance::{Instance, Item, MAX_ITEMS, MAX_SIDE, MAX_VALUE, Sheet};
pub use options::{CutType, FirstCut, Options, Progress};
pub use pattern::{Direction, Pattern, Pieces, Placement, Strip};
pub use solution::{Solution, Statistics, Status};
pub use stop::StoppedBy;

pub(crate) use instance::area_bound;
pub(crate) use sizes::{ItemSize, Sizes};
pub(crate) use stop::Stop;
