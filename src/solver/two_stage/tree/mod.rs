//! The tree: level 1 fixes the strips' widths, and level 2 fills the strips.

mod branching;
mod dominance;
mod examination;
mod filling_walk;
mod fillings;
mod listing;
mod node;
mod queue;
mod search;
mod strip_widths;
mod tightening;
mod unlisted;
mod worker;

use crate::search::incumbent::Incumbent;
pub(crate) use node::Live;
pub(crate) use node::Node;
pub(crate) use search::search;
pub(crate) use tightening::Effort;
pub(crate) use worker::Worker;
pub use worker::Workspace;
