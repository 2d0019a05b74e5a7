//! One sheet in any number of stages: small blocks bottom up, and the rest top down. `ARCHITECTURE.md` has the
//! terms and the argument. All sizes are those of the problem's first view.

mod beam;
mod beams;
mod blocks;
mod caps;
mod cuts;
mod grid;
mod inside;
mod joins;
mod multipliers;
mod outside;
mod parts;
mod pass;
mod proof;
mod schedule;
mod search;
mod stages;
mod states;
mod store;
mod subsheet;

pub(super) use schedule::search;
pub use schedule::{Pricing, pricing};
pub(super) use stages::simplified;
