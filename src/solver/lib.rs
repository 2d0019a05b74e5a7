//! The exact searches for one sheet, and pricing. The pages under `docs/searches/` explain each, and why its rules are valid.

mod constrained;
mod exact;
mod forcing;
pub mod groups;
pub mod guillotine;
mod heuristics;
#[doc(hidden)]
pub mod knapsack;
#[doc(hidden)]
mod model;
mod pricing;
mod search;
mod solve;
pub mod three_stage;
mod two_stage;

#[cfg(test)]
mod tests;

pub use model::{Member, Problem, common_divisor, hand_out};
pub use pricing::{PriceOptions, Pricer};
pub use search::{Found, Goal, Outcome, Tuning};
pub use solve::{search, solve};
pub use two_stage::workspace::Workspace;
#[doc(hidden)]
pub use {
    heuristics::annealing,
    search::{draws, portfolio, threads, work},
    two_stage::advisor,
};
