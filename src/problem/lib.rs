//! What is asked and what is answered: instances, options, patterns and their checker.

#[doc(hidden)]
mod arrangement;
#[doc(hidden)]
mod band;
mod checker;
mod column;
#[doc(hidden)]
mod constraints;
#[doc(hidden)]
mod coordinate_checker;
mod cut_finder;
mod cuts;
mod error;
mod fast_map;
mod form;
mod group_checker;
mod instance;
#[doc(hidden)]
mod laying;
mod limits;
mod lone_piece;
#[doc(hidden)]
mod matching;
mod options;
mod order;
mod panel;
mod pattern;
mod pattern_type;
mod pieces;
mod plan;
mod plan_checker;
mod position_checker;
mod rules;
mod sheet;
mod shortage;
#[doc(hidden)]
mod sizes;
mod solution;
mod stock_sheet;
mod stop;
#[doc(hidden)]
mod supply;
mod tidy;
mod tidy_groups;
mod trial;
mod violation;
mod walk;
mod workflow;

pub use checker::check;
pub use column::{Column, Priced};
pub use cuts::{Cuts, Offcut};
pub use error::{Error, Field, Limit, MatchFault};
pub use form::Form;
pub use instance::{Instance, Item};
pub use limits::{MAX_DEFECTS, MAX_ITEMS, MAX_SIDE, MAX_SIZES, MAX_STAGES, MAX_VALUE};
pub use options::{Options, Preference, Progress};
pub use order::{Batch, Order};
pub use pattern::{Pattern, Stack, Strip};
pub use pattern_type::PatternType;
pub use pieces::{Direction, Pieces};
pub use plan::{Plan, PlanProgress};
pub use plan_checker::{PlanViolation, check_plan};
pub use rules::{CutType, FirstCut};
pub use sheet::{Defect, Sheet};
pub use shortage::Shortage;
pub use solution::{Solution, Statistics, Status, StoppedBy};
pub use stock_sheet::StockSheet;
pub use violation::Violation;
pub use walk::Placement;

// For the other crates of the workspace. The crate `twocut` does not export these.
pub use arrangement::{Arrangement, Frame, TreeNode};
pub use band::{Interval, Located};
pub use checker::value_within_demand;
pub use constraints::{Constraints, Rectangle};
pub use coordinate_checker::{Cutting, Forbidden, Misplacement, check_coordinates};
pub use fast_map::FastMap;
pub use instance::area_bound;
pub use laying::{Output, arranged};
pub use lone_piece::{alone, any_alone, ruled_out};
pub use matching::Matches;
pub use panel::{Fit, Lots, Panel, Sides};
pub use pattern_type::Capabilities;
pub use plan_checker::cost_within_order;
pub use rules::{Rules, StripLimits};
pub use sizes::{ItemSize, Sizes};
#[cfg(feature = "clock")]
pub use stop::Instant;
pub use stop::Stop;
pub use supply::Supply;
pub use trial::{MethodCount, Trial};
pub use walk::{Copies, Holds, PanelRun, Run, Sawing};
pub use workflow::{cycles, open_stacks};
