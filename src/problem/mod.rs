//! What is asked and what is answered: instances, options, patterns and their checker.

mod checker;
mod cuts;
mod error;
mod group_checker;
mod instance;
mod options;
mod order;
mod pattern;
mod pattern_type;
mod plan_checker;
mod runs;
mod sizes;
mod solution;
mod stop;
mod supply;
mod tidy;
mod tidy_groups;
mod violation;

pub use checker::check;
pub use cuts::{Cuts, Offcut};
pub use error::{Error, Field, Shortage};
pub use instance::{Instance, Item, MAX_ITEMS, MAX_SIDE, MAX_VALUE, Sheet};
pub use options::{CutType, FirstCut, Options, Progress};
pub use order::{Batch, MAX_SIZES, Order, StockSheet};
pub use pattern::{Direction, Pattern, Pieces, Stack, Strip};
pub use pattern_type::PatternType;
pub use plan_checker::{PlanViolation, check_plan};
pub use runs::Placement;
pub use solution::{Solution, Statistics, Status};
pub use stop::StoppedBy;
pub use violation::Violation;

pub(crate) use instance::area_bound;
#[cfg(feature = "formats")]
pub(crate) use runs::{Crosscut, PieceRun, Run, StackRun, StripRun};
pub(crate) use sizes::{ItemSize, Sizes};
#[cfg(feature = "stock")]
pub(crate) use stop::Instant;
pub(crate) use stop::Stop;
pub(crate) use supply::{Lots, Supply};
