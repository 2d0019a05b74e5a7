//! Checks proofs that nothing beats a pattern or a plan.
//!
//! The checker shares no code with the solver and trusts nothing in a proof: it prepares the instance,
//! fills its own tables and lists each node's children itself. `docs/certificates.md` has the format,
//! the terms, and the reason for each rule. The hidden modules are public for the prover.

mod area;
#[doc(hidden)]
pub mod budget;
mod fault;
#[doc(hidden)]
pub mod guillotine;
mod knapsack;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod sheet;
#[doc(hidden)]
pub mod size;
#[doc(hidden)]
pub mod stacks;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod two_stage;

use std::io::BufRead;

use budget::Budget;
use fault::ensure;
pub use fault::{Fault, Rejection};
use model::SheetProblem;
#[doc(hidden)]
pub use text::HEADER_WITH_SETTINGS;
use text::Lines;

use twocut_problem::{Batch, Instance, Options, Order, Pattern};

/// What the proof for a plan shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProvedBounds {
    /// No plan takes fewer sheets.
    pub sheets: u64,
    /// No plan costs less.
    pub cost: u128,
    /// Whether the plan meets them: in cost, and with one size also in sheets.
    pub is_optimal: bool,
}

impl ProvedBounds {
    /// Compares the bounds with a plan of these batches and this cost.
    #[doc(hidden)]
    pub fn new(bounds: plan::Bounds, order: &Order, batches: &[Batch], plan_cost: u128) -> Self {
        let plan_sheets: u128 = batches.iter().map(|batch| u128::from(batch.sheets())).sum();
        let meets_sheets = order.sheets().len() > 1 || bounds.sheets >= plan_sheets;
        Self {
            sheets: u64::try_from(bounds.sheets).unwrap_or(u64::MAX),
            cost: bounds.cost,
            is_optimal: bounds.cost >= plan_cost && meets_sheets,
        }
    }
}

/// Returns the value of `pattern` if it can be cut and `proof` shows that none is worth more. The
/// time limit, the stop signal and the memory limit of `options` hold for the check.
///
/// # Errors
/// The first step that does not follow.
pub fn check_certificate(
    instance: &Instance,
    options: &Options,
    pattern: &Pattern,
    proof: impl BufRead,
) -> Result<u64, Rejection> {
    let value = twocut_problem::check(instance, options, pattern).map_err(Rejection::of_result)?;
    check_bound(instance, options, value, proof)?;
    Ok(value)
}

/// Checks that `proof` allows no pattern that is worth more than `value`.
#[doc(hidden)]
pub fn check_bound(
    instance: &Instance,
    options: &Options,
    value: u64,
    proof: impl BufRead,
) -> Result<(), Rejection> {
    Lines::read_all(proof, |lines| {
        sheet::refuse_matches(instance.items(), options)?;
        let budget = &Budget::new(options);
        let claim = sheet::check(&SheetProblem::new(instance, options, budget), lines)?;
        ensure(claim <= value, "the proof allows more than the pattern is worth")
    })
}

/// Returns the bounds that `proof` shows, if `batches` are a plan for the order.
///
/// # Errors
/// The first step that does not follow.
pub fn check_plan_certificate(
    order: &Order,
    options: &Options,
    batches: &[Batch],
    proof: impl BufRead,
) -> Result<ProvedBounds, Rejection> {
    let cost = twocut_problem::check_plan(order, options, batches).map_err(Rejection::of_result)?;
    check_plan_bounds(order, options, batches, cost, proof)
}

/// Returns the bounds that `proof` shows, for a plan that is known to be valid and to cost `plan_cost`.
#[doc(hidden)]
pub fn check_plan_bounds(
    order: &Order,
    options: &Options,
    batches: &[Batch],
    plan_cost: u128,
    proof: impl BufRead,
) -> Result<ProvedBounds, Rejection> {
    let bounds = Lines::read_all(proof, |lines| plan::check(order, options, lines))?;
    Ok(ProvedBounds::new(bounds, order, batches, plan_cost))
}
