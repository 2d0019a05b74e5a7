//! What is asked and what is answered: instances, options, patterns and their checker.

mod checker;
mod cuts;
mod defect;
mod error;
mod group_checker;
mod instance;
mod matching;
mod options;
mod order;
mod panel;
mod pattern;
mod pattern_type;
mod plan_checker;
mod position_checker;
mod rules;
mod site;
mod sizes;
mod solution;
mod stock_sheet;
mod stop;
mod supply;
mod tidy;
mod tidy_groups;
mod violation;
mod walk;

pub use checker::check;
pub use cuts::{Cuts, Offcut};
pub use defect::{Defect, MAX_DEFECTS};
pub use error::{Error, Field, Limit, MatchFault, Shortage};
pub use instance::{Instance, Item, MAX_ITEMS, MAX_SIDE, MAX_VALUE, Sheet};
pub use options::{CutType, FirstCut, Options, Progress};
pub use order::{Batch, MAX_SIZES, Order};
pub use panel::MAX_STAGES;
pub use pattern::{Direction, Pattern, Pieces, Stack, Strip};
pub use pattern_type::PatternType;
pub use plan_checker::{PlanViolation, check_plan};
pub use solution::{Solution, Statistics, Status};
pub use stock_sheet::{Form, StockSheet};
pub use stop::StoppedBy;
pub use violation::Violation;
pub use walk::Placement;

pub(crate) use instance::area_bound;
pub(crate) use matching::Matches;
pub(crate) use panel::{Fit, Lots, Panel, Sides};
pub(crate) use rules::Rules;
pub(crate) use site::Site;
pub(crate) use sizes::{ItemSize, Sizes};
#[cfg(feature = "stock")]
pub(crate) use stop::Instant;
pub(crate) use stop::Stop;
pub(crate) use supply::Supply;
#[cfg(feature = "formats")]
pub(crate) use walk::{Copies, Holds, PanelRun, Run};
