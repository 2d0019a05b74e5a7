//! Writes certificates. It searches again for anything above a value, on the checker's own nodes, with
//! multipliers from the solver. So what it writes is what the checker accepts.

mod blocks;
mod error;
mod leads;
mod output;
#[cfg(feature = "stock")]
mod plan;
mod preparation;
mod split_item;
mod tree;

use std::io::Write;

pub use error::NoCertificate;
use output::Output;
#[cfg(feature = "stock")]
pub use plan::write_plan_certificate;

use twocut_certificate::budget::Budget;
use twocut_certificate::model::SheetProblem;
use twocut_certificate::sheet::of_one_strip;
use twocut_problem::{Form, Instance, Matches, Options, Order, PatternType, Rules};

/// Writes a proof that no pattern is worth more than `value`, on one thread. The time limit, the stop
/// signal and the memory limit of `options` hold for it.
///
/// ```
/// use twocut::{Instance, Item, Options, Sheet};
///
/// let items = [Item::new(33, 14).with_demand(8), Item::new(40, 43).with_demand(3)];
/// let instance = Instance::new(Sheet::new(100, 100), items)?;
/// let options = Options::new();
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

/// Writes the certificate of a solve's result. It starts no search for one that is not proved.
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

/// Writes the proof under options that have no saw limits.
fn write_relaxed(
    instance: &Instance,
    options: &Options,
    value: u64,
    mut out: impl Write,
) -> Result<(), NoCertificate> {
    let budget = &Budget::new(options);
    let sheet = SheetProblem::new(instance, options, budget);
    let mut output = Output::new(&mut out, options);
    match options.rules.pattern_type {
        PatternType::TwoStage => tree::prove_sheet(&sheet, value, &mut output)?,
        of_stacks @ (PatternType::ThreeStage | PatternType::TShape) => {
            writeln!(output, "type {of_stacks}")?;
            tree::prove_sheet(&of_one_strip(&sheet), value, &mut output)?;
            leads::prove_sheet(&sheet, value, &mut output)?;
        }
        PatternType::Guillotine => {
            writeln!(output, "type guillotine")?;
            blocks::prove_sheet(&sheet, value, &mut output)?;
        }
        groups @ PatternType::Groups(_) => return Err(NoCertificate::NoFormat(groups)),
    }
    output.finish()
}

/// Fails if the format has no proof for such a plan, or without `is_plan`, for such a sheet.
pub(crate) fn refuse_without_format(
    order: &Order,
    options: &Options,
    is_plan: bool,
) -> Result<(), NoCertificate> {
    let refuse = |with| Err(crate::Error::NotServed { what: "a certificate", with }.into());
    if Matches::new(order.items(), &options.rules).is_some() {
        return refuse("matched grain");
    }
    if order.sheets().iter().any(|stock| stock.form() == Form::Roll) {
        return refuse("a roll");
    }
    if is_plan && order.sheets().iter().any(|stock| options.rules.on(stock).limits_strips()) {
        return refuse("a plan under strip limits");
    }
    let pattern_type = options.rules.pattern_type;
    let can = pattern_type.capabilities();
    let has_format = if is_plan { can.has_plan_certificate } else { can.has_sheet_certificate };
    if has_format { Ok(()) } else { Err(NoCertificate::NoFormat(pattern_type)) }
}
