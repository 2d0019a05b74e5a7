//! One sheet in any number of stages. `docs/searches/any-stages.md` has a worked example and the proofs.
//!
//! A *block* is a guillotine pattern with its bounding rectangle, and its *profit* is the sum of the reduced profits
//! v - λ of its pieces. Two tables that ignore the demands bound the profit `inside` a rectangle and `outside` it.
//! A *pass* asks whether any pattern reaches a target value, and so a least profit, its *floor*. It makes a `listing`
//! of the small blocks bottom up, and then searches the `states` of the sheet top down. `proof` runs passes for falling
//! targets, and `search` shares the work between that and the heuristics.
//!
//! All sizes are those of the problem's first view.

mod beam;
mod beam_series;
mod blocks;
mod caps;
mod context;
mod inside;
mod joins;
mod listing;
mod outside;
mod parts;
mod pass;
mod proof;
mod relaxation;
mod rooms;
pub(crate) mod search;
mod simplify;
mod states;
mod store;
mod table;

pub use search::{Pricing, pricing};
pub(super) use simplify::simplified;
