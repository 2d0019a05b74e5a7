//! The tree: level 1 fixes the strips' widths, and level 2 fills the strips.

mod branching;
mod dominance;
mod filling_walk;
mod fillings;
mod listing;
mod node;
mod queue;
mod search;
mod strip_widths;
mod worker;

use super::incumbent::Incumbent;
pub(super) use node::Live;
pub(crate) use node::Node;
pub(super) use search::search;
pub(crate) use worker::Workspace;
pub(super) use worker::{Effort, Worker};
