//! Checks proofs that nothing beats a pattern or a plan.
//!
//! The checker shares no code with the solver and trusts nothing in a proof: it prepares the instance,
//! fills its own tables and lists each node's children itself. `docs/certificates.md` has the format,
//! and the reason for each rule.

mod bound;
#[doc(hidden)]
pub mod budget;
mod fault;
mod fillings;
#[doc(hidden)]
pub mod guillotine;
mod knapsack;
mod mix;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod node;
#[doc(hidden)]
pub mod plan;
mod relaxation;
#[doc(hidden)]
pub mod ribbon;
#[doc(hidden)]
pub mod stacks;
#[doc(hidden)]
pub mod staged;
mod text;
pub mod view;

use std::io::BufRead;

use budget::Budget;
use fault::ensure;
pub use fault::{Fault, Rejection};
use model::Knapsack;
use text::Lines;
#[doc(hidden)]
pub use text::{HEADER, HEADER_WITH_SETTINGS};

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
    let value = twocut_problem::check(instance, options, pattern).map_err(in_the_result)?;
    check_bound(instance, options, value, proof).map(|()| value)
}

/// The same for a pattern that is known to be valid, and worth `value`.
#[doc(hidden)]
pub fn check_bound(
    instance: &Instance,
    options: &Options,
    value: u64,
    proof: impl BufRead,
) -> Result<(), Rejection> {
    let values: Vec<u64> = instance.items().iter().map(|item| item.value()).collect();
    Lines::read_all(proof, |lines| {
        view::refuse_matches(instance.items(), options)?;
        let sheet =
            Knapsack { size: instance.sheet(), items: instance.items(), values: &values, options };
        let claim = view::check_sheet(&sheet, lines, &mut Budget::new(options))?;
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
    let own_cost = twocut_problem::check_plan(order, options, batches).map_err(in_the_result)?;
    check_plan_bounds(order, options, batches, own_cost, proof)
}

/// The same for a plan that is known to be valid, and to cost `own_cost`.
#[doc(hidden)]
pub fn check_plan_bounds(
    order: &Order,
    options: &Options,
    batches: &[Batch],
    own_cost: u128,
    proof: impl BufRead,
) -> Result<ProvedBounds, Rejection> {
    let bounds = Lines::read_all(proof, |lines| plan::check_order(order, options, lines))?;
    Ok(ProvedBounds::new(bounds, order, batches, own_cost))
}

impl ProvedBounds {
    /// The least sheets and cost, beside a plan of these batches and this cost.
    #[doc(hidden)]
    pub fn new(
        (sheets, cost): (u128, u128),
        order: &Order,
        batches: &[Batch],
        own_cost: u128,
    ) -> Self {
        let own_sheets: u128 = batches.iter().map(|batch| u128::from(batch.sheets())).sum();
        let is_optimal = cost >= own_cost && (order.sheets().len() > 1 || sheets >= own_sheets);
        Self { sheets: u64::try_from(sheets).unwrap_or(u64::MAX), cost, is_optimal }
    }
}

fn in_the_result(violation: impl ToString) -> Rejection {
    Rejection {
        line: 0,
        step: "the result".to_owned(),
        cause: violation.to_string(),
        is_undecided: false,
    }
}
