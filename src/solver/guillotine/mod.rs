//! One sheet in any number of stages: small blocks bottom up, and the rest top down. `ARCHITECTURE.md` has the
//! terms and the argument. All sizes are those of the problem's first view.

mod beam;
mod beams;
mod blocks;
mod caps;
mod cuts;
mod inside;
mod joins;
mod multipliers;
mod outside;
mod parts;
mod pass;
mod proof;
mod rows;
pub(crate) mod search;
mod shared;
mod simplify;
mod states;
mod store;
mod subsheet;

pub use search::{Pricing, pricing};
pub(super) use simplify::simplified;
