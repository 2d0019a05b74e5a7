//! `twocut check`.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::arguments::{ProblemArguments, RunArguments};
use super::{Outcome, Verdict, console};
use crate::io::write::json;
use crate::io::{Job, Ratio, quoted, read, refusal};
use crate::{Solution, Status, Violation};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut check instances/vianna.json pattern.json
  twocut check parts.csv pattern.json --sheet 2440x1220 --kerf 4 --optimal")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The pattern, as `solve --json` writes it; only first_cut and strips are needed
    pattern: PathBuf,
    /// Also prove the optimum and give the gap; a pattern below the optimum exits 1
    #[arg(long)]
    optimal: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    run: RunArguments,
}

#[derive(Default, Serialize)]
struct Finding {
    version: u64,
    valid: bool,
    violation: Option<String>,
    value: Option<Ratio>,
    /// With `--optimal`, unless the run was stopped before it could tell.
    optimal: Option<bool>,
    best: Option<Ratio>,
    bound: Option<Ratio>,
    gap: Option<Ratio>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    if arguments.pattern == Path::new("-") && arguments.problem.file == Path::new("-") {
        return Err(refusal!("only one of the instance and the pattern can be standard input"));
    }
    let (draft, given) = (arguments.problem.draft()?, read::pattern(&arguments.pattern)?);
    let mut job = arguments.problem.job(draft.clone(), arguments.run.options(), &[])?;
    let finer = given.widths_between_steps(job.sizes);
    if !finer.is_empty() {
        job = arguments.problem.job(draft, arguments.run.options(), &finer)?;
    }
    job.notes.iter().for_each(console::remark);

    let mut finding = Finding { version: json::VERSION, ..Finding::default() };
    let text = match crate::check(&job.instance, &job.options, &given.in_steps(job.sizes)) {
        Err(violation) => {
            format!("Invalid: {}", finding.violation.insert(explain(&job, &violation)))
        }
        Ok(value) => {
            let shown = job.values.show(value);
            (finding.valid, finding.value) = (true, Some(shown));
            if let Some(claimed) =
                given.value.filter(|claimed| claimed.to_string() != shown.to_string())
            {
                console::remark(format_args!(
                    "warning: the file claims the value {claimed}, but its pieces are worth {shown}"
                ));
            }
            let mut text = format!("Valid, with value {shown}");
            if arguments.optimal {
                let solution =
                    console::supervise(&job, |options| crate::solve(&job.instance, options)).0?;
                text = format!("{text}\n{}", compare(&job, value, &solution, &mut finding));
            }
            text
        }
    };
    console::print(|out| {
        if arguments.json { json::line(&finding, out) } else { writeln!(out, "{text}") }
    })?;
    Ok(if finding.valid && finding.optimal != Some(false) {
        Verdict::Result
    } else {
        Verdict::Fault
    })
}

fn compare(job: &Job, value: u64, solution: &Solution, finding: &mut Finding) -> String {
    let best = solution.value().max(value);
    let [shown, bound, gap] =
        [best, solution.bound(), best - value].map(|steps| job.values.show(steps));
    (finding.best, finding.bound, finding.gap) = (Some(shown), Some(bound), Some(gap));
    finding.optimal = (value < best || value == solution.bound()).then_some(value == best);
    let share = console::gap(value, best);
    match (finding.optimal, solution.status()) {
        (Some(true), _) => "It is optimal".to_owned(),
        (Some(false), Status::Optimal) => {
            format!("It is not optimal: the optimum is {shown}, a gap of {gap} ({share})")
        }
        (Some(false), _) => format!(
            "It is not optimal: the optimum is from {shown} to {bound}, a gap of at least {gap} ({share})"
        ),
        (None, _) => format!(
            "Undecided: the search was stopped with no better pattern, and the bound {bound}"
        ),
    }
}

/// The violation with sizes in the user's units, and with the item's name.
fn explain(job: &Job, violation: &Violation) -> String {
    let saw =
        if job.options.kerf + job.options.margin > 0 { ", counting kerf and margin" } else { "" };
    let size = |steps: u128| job.sizes.show(steps);
    match *violation {
        Violation::StripTooLong { strip, needed, room } => {
            format!(
                "the pieces of strip {strip} need a length of {}, but there is only {}{saw}",
                size(needed),
                size(room.into())
            )
        }
        Violation::StripsTooWide { needed, room } => {
            format!(
                "the strips need a width of {}, but there is only {}{saw}",
                size(needed),
                size(room.into())
            )
        }
        Violation::WrongFirstCut => {
            "the first cut does not run the way that --first-cut asks".to_owned()
        }
        Violation::RotationForbidden { item, .. }
        | Violation::PieceTooWide { item, .. }
        | Violation::NeedsTrimming { item, .. }
        | Violation::DemandExceeded { item, .. } => match job.instance.items()[item].name() {
            Some(name) => format!("{violation} (item {item} is {})", quoted(name)),
            None => violation.to_string(),
        },
        _ => violation.to_string(),
    }
}
