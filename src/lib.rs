//! An exact solver for guillotine cutting: cut a sheet into strips and the strips into pieces, in two or more
//! stages, get the most value within each item's demand, and prove it.
//!
//! ```
//! use twocut::{Instance, Item, Options, Sheet, Status};
//!
//! let items = [Item::new(33, 14).with_demand(8), Item::new(40, 43).with_demand(3)];
//! let instance = Instance::new(Sheet::new(100, 100), items)?;
//! let options = Options::new().with_rotation(true);
//!
//! let solution = twocut::solve(&instance, &options)?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(twocut::check(&instance, &options, solution.pattern())?, solution.value());
//! for piece in solution.pattern().placements(&instance, &options) {
//!     println!("item {} at ({}, {})", piece.item, piece.x, piece.y);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "certificate")]
mod certificate;
#[cfg(feature = "cli")]
mod cli;
mod draws;
mod fast_map;
#[cfg(feature = "formats")]
pub mod formats;
mod knapsack;
#[cfg(feature = "cli")]
mod milp;
mod pricing;
mod problem;
#[cfg(feature = "certificate")]
mod prover;
mod solver;
#[cfg(feature = "stock")]
mod stock;

#[cfg(feature = "certificate")]
pub use certificate::{ProvedBounds, Rejection, check_certificate, check_plan_certificate};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{run_command_line, run_command_line_with};
#[cfg(feature = "cli")]
pub use milp::Export;
pub use pricing::{Column, PriceOptions, Priced, Pricer};
pub use problem::{
    Batch, CutType, Cuts, Defect, Direction, Error, Field, FirstCut, Form, Instance, Item, Limit,
    MAX_DEFECTS, MAX_ITEMS, MAX_SIDE, MAX_SIZES, MAX_STAGES, MAX_VALUE, MatchFault, Offcut,
    Options, Order, Pattern, PatternType, Pieces, Placement, PlanViolation, Progress, Sheet,
    Shortage, Solution, Stack, Statistics, Status, StockSheet, StoppedBy, Strip, Violation, check,
    check_plan,
};
#[cfg(all(feature = "certificate", feature = "stock"))]
pub use prover::write_plan_certificate;
#[cfg(feature = "certificate")]
pub use prover::{NoCertificate, write_certificate};
pub use solver::solve;
#[cfg(feature = "stock")]
pub use stock::{Plan, PlanOptions, PlanProgress, plan, plan_order};

// Runs the manual's Rust examples as doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;

// Lets unit tests share `tests/support` with the integration tests.
#[cfg(test)]
extern crate self as twocut;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;
