//! Writes certificates. It searches again for anything above a value, on the checker's own nodes, with
//! multipliers from the solver. So what it writes is what the checker accepts.

mod blocks;
mod error;
mod leads;
mod output;
#[cfg(feature = "stock")]
mod plan;
mod preparation;
mod ribbons;
mod tree;

use std::io::Write;

pub use error::NoCertificate;
use output::Output;
#[cfg(feature = "stock")]
pub use plan::write_plan_certificate;

use twocut_certificate::budget::Budget;
use twocut_certificate::model::Knapsack;
use twocut_certificate::view::of_one_strip;
use twocut_problem::{Capabilities, Form, Instance, Matches, Options, Order, PatternType, Rules};

/// Writes a proof that no pattern is worth more than `value`, on one thread. The time limit, the stop
/// signal and the memory limit of `options` hold for it.
///
/// ```
/// use twocut::{Instance, Item, Options, Sheet};
///
/// let items = [Item::new(33, 14).with_demand(8), Item::new(40, 43).with_demand(3)];
/// let (instance, options) = (Instance::new(Sheet::new(100, 100), items)?, Options::new());
/// let solution = twocut::solve(&instance, &options)?;
///
/// let mut proof = Vec::new();
/// twocut::write_certificate(&instance, &options, solution.value(), &mut proof)?;
/// let value = twocut::check_certificate(&instance, &options, solution.pattern(), &proof[..])?;
/// assert_eq!(value, solution.value());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The value is not the optimum, a limit is reached, or `out` fails.
pub fn write_certificate(
    instance: &Instance,
    options: &Options,
    value: u64,
    out: impl Write,
) -> Result<(), NoCertificate> {
    options.rules.validate(instance.sheet())?;
    refuse_without_format(&instance.clone().into(), options, false)?;
    let rules = Rules { min_strip: 0, max_strip: None, min_waste: 0, ..options.rules };
    let written = write_relaxed(instance, &Options { rules, ..options.clone() }, value, out);
    let least_counts = instance.has_least_counts().then_some("the least counts");
    match (written, options.rules.restriction(instance.defects()).or(least_counts)) {
        (Err(NoCertificate::NotOptimal), Some(what)) => Err(NoCertificate::BelowRelaxation(what)),
        (written, _) => written,
    }
}

/// The same for a solve's own result. It starts no search for one that is not proved.
#[doc(hidden)]
pub fn write_solution_certificate(
    instance: &Instance,
    options: &Options,
    solution: &crate::Solution,
    out: impl Write,
) -> Result<(), NoCertificate> {
    match solution.stopped_by() {
        Some(_) => Err(NoCertificate::Limit("the result is not proved")),
        None if !solution.is_found() => Err(NoCertificate::BelowRelaxation("the least counts")),
        None => write_certificate(instance, options, solution.value(), out),
    }
}

fn write_relaxed(
    instance: &Instance,
    options: &Options,
    value: u64,
    mut out: impl Write,
) -> Result<(), NoCertificate> {
    let values: Vec<u64> = instance.items().iter().map(|item| item.value()).collect();
    let sheet =
        Knapsack { size: instance.sheet(), items: instance.items(), values: &values, options };
    let mut output = Output::new(&mut out, options);
    let budget = &mut Budget::new(options);
    match options.rules.pattern_type {
        PatternType::TwoStage => tree::prove_sheet(&sheet, value, &mut output, budget)?,
        of_stacks @ (PatternType::ThreeStage | PatternType::TShape) => {
            output.line(format_args!("type {of_stacks}"))?;
            let options = &of_one_strip(options);
            tree::prove_sheet(&Knapsack { options, ..sheet }, value, &mut output, budget)?;
            leads::prove_sheet(&sheet, value, &mut output, budget)?;
        }
        PatternType::Guillotine => {
            output.line(format_args!("type guillotine"))?;
            blocks::prove_sheet(&sheet, value, &mut output, budget)?;
        }
        groups @ PatternType::Groups(_) => return Err(NoCertificate::NoFormat(groups)),
    }
    output.finish()
}

/// For a plan, or else for one sheet.
pub(crate) fn refuse_without_format(
    order: &Order,
    options: &Options,
    is_plan: bool,
) -> Result<(), NoCertificate> {
    let refusals = [
        (Matches::new(order.items(), &options.rules).is_some(), "matched grain"),
        (order.sheets().iter().any(|stock| stock.form() == Form::Roll), "a roll"),
        (
            is_plan && order.sheets().iter().any(|stock| options.rules.on(stock).limits_strips()),
            "a plan under strip limits",
        ),
    ];
    if let Some((_, with)) = refusals.into_iter().find(|&(applies, _)| applies) {
        return Err(crate::Error::NotServed { what: "a certificate", with }.into());
    }
    let pattern_type = options.rules.pattern_type;
    let Capabilities { has_sheet_certificate, has_plan_certificate, .. } =
        pattern_type.capabilities();
    let has_format = if is_plan { has_plan_certificate } else { has_sheet_certificate };
    if has_format { Ok(()) } else { Err(NoCertificate::NoFormat(pattern_type)) }
}
