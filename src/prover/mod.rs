//! Writes certificates. It searches again for anything above a value, on the checker's own nodes, with
//! multipliers from the solver. So what it writes is what the checker accepts.

mod blocks;
mod leads;
mod output;
#[cfg(feature = "stock")]
mod plan;
mod ribbons;
mod tree;

use std::io::{self, Write};

use output::Output;
#[cfg(feature = "stock")]
pub use plan::write_plan_certificate;

use twocut_certificate::budget::Budget;
use twocut_certificate::fault::Fault;
use twocut_certificate::model::{Knapsack, Model};
use twocut_certificate::view::{directions, of_one_strip};
use twocut_problem::{
    Capabilities, Form, Instance, Matches, Options, Order, Pattern, PatternType, Rules, Sizes,
};
use twocut_solver::advisor::Advisor;
use twocut_solver::{Outcome, Problem, Tuning};

/// Why no certificate was written. What has been written by then is no proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoCertificate {
    /// A pattern is worth more than the value.
    #[error("a better pattern exists")]
    NotOptimal,
    /// A limit was reached, or the run was stopped.
    #[error("no proof was found within the limits: {0}")]
    Limit(&'static str),
    /// The format has no proofs for this type.
    #[error(
        "there is no certificate for {0} patterns here: only two-stage plans, and single sheets of any type but groups, have one"
    )]
    NoFormat(PatternType),
    /// A proof leaves out saw limits and defects, and without them a better pattern exists.
    #[error("a certificate shows only the bound without {0}, and the pattern is below that")]
    BelowRelaxation(&'static str),
    /// The saw is invalid.
    #[error(transparent)]
    Invalid(#[from] crate::Error),
    /// The output failed.
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<Fault> for NoCertificate {
    fn from((Fault::Wrong(cause) | Fault::Limit(cause)): Fault) -> Self {
        Self::Limit(cause)
    }
}

/// A second search that has proved nothing.
impl From<Outcome<Pattern>> for NoCertificate {
    fn from(outcome: Outcome<Pattern>) -> Self {
        match outcome.found.is_empty() {
            true => Self::Limit("the search for multipliers ran out of time or memory"),
            false => Self::NotOptimal,
        }
    }
}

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
    match (written, options.rules.restriction(instance.defects())) {
        (Err(NoCertificate::NotOptimal), Some(what)) => Err(NoCertificate::BelowRelaxation(what)),
        (written, _) => written,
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
    let mut output = Output::new(&mut out);
    let budget = &mut Budget::new(options);
    match options.rules.pattern_type {
        PatternType::TwoStage => prove_sheet(&sheet, value, &mut output, budget)?,
        own @ (PatternType::ThreeStage | PatternType::TShape) => {
            output.line(format_args!("type {own}"))?;
            let options = &of_one_strip(options);
            prove_sheet(&Knapsack { options, ..sheet }, value, &mut output, budget)?;
            leads::prove_sheet(&sheet, value, &mut output, budget)?;
        }
        PatternType::Guillotine => {
            output.line(format_args!("type guillotine"))?;
            blocks::prove_sheet(&sheet, value, &mut output, budget)?;
        }
        own @ PatternType::Groups(_) => return Err(NoCertificate::NoFormat(own)),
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
    if let Some((_, with)) = refusals.into_iter().find(|own| own.0) {
        return Err(crate::Error::NotServed { what: "a certificate", with }.into());
    }
    let pattern_type = options.rules.pattern_type;
    let Capabilities { has_sheet_certificate, has_plan_certificate, .. } =
        pattern_type.capabilities();
    let has_format = if is_plan { has_plan_certificate } else { has_sheet_certificate };
    if has_format { Ok(()) } else { Err(NoCertificate::NoFormat(pattern_type)) }
}

fn sizes_of(sheet: &Knapsack) -> Sizes {
    Sizes::of(sheet.options.rules.inside(sheet.size), sheet.items, &sheet.options.rules)
}

fn problem_of<'a>(sheet: &Knapsack, sizes: &'a Sizes) -> Problem<'a> {
    Problem::new(sizes, |item| (sheet.values[item], sheet.items[item].demand().unwrap_or(u64::MAX)))
}

fn prove_sheet(
    sheet: &Knapsack,
    claim: u64,
    output: &mut Output,
    budget: &mut Budget,
) -> Result<(), NoCertificate> {
    let mut by_area =
        directions(sheet.options).map(|(direction, _)| Model::new(sheet, direction, claim, 1));
    if by_area.all(|model| model.is_ok_and(|model| model.falls_short_by_area())) {
        output.line(format_args!("claim {claim} scale 1"))?;
        return directions(sheet.options)
            .try_for_each(|(_, word)| output.line(format_args!("view {word}\narea")));
    }
    let (sizes, tuning) = (sizes_of(sheet), Tuning::new(sheet.options));
    let problem = problem_of(sheet, &sizes);
    let mut advisor = Advisor::new(&problem, &tuning, claim);
    output.line(format_args!("claim {claim} scale {}", problem.unit))?;
    for (view, (direction, word)) in directions(sheet.options).enumerate() {
        let model = Model::new(sheet, direction, claim, problem.unit as u64)?;
        // The format numbers kinds and shapes as the solver does.
        debug_assert!(
            model
                .shapes
                .iter()
                .map(|shape| shape.kind)
                .eq(problem.views[view].shapes.iter().map(|shape| shape.kind as usize))
        );
        output.line(format_args!("view {word}"))?;
        tree::prove_view(&model, view, &mut advisor, output, budget)?;
    }
    Ok(())
}
