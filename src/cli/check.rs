//! `twocut check`.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::arguments::{ProblemArguments, RunArguments};
use super::{Outcome, Verdict, console, input};
use crate::{Solution, Status};
use twocut_formats::write::json::{self, UpperBound};
use twocut_formats::write::{self, Outcome as Checked};
use twocut_formats::{Claim, Input, Job, Ratio, Refusal, Report, counted, refusal};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut check instances/vianna.json pattern.json
  twocut check instances/vianna.json result.json --certificate proof.txt
  twocut check parts.csv pattern.json --sheet 2440x1220 --kerf 4 --optimal")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The result, as `solve --json` or `stock --json` writes it; only its patterns are needed
    #[arg(value_name = "RESULT")]
    pattern: PathBuf,
    /// Also prove the optimum and give the gap; a result short of the optimum exits 1
    #[arg(long)]
    optimal: bool,
    /// Also check this proof that nothing is better, without any search; exits 1 unless it shows that
    #[arg(long, value_name = "PROOF", conflicts_with = "optimal")]
    certificate: Option<PathBuf>,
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
    bound: Option<UpperBound>,
    gap: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheets: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Ratio>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified: Option<bool>,
    /// Why not.
    #[serde(skip_serializing_if = "Option::is_none")]
    rejection: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let paths = arguments.certificate.iter().chain([&arguments.pattern]);
    if paths.filter(|&path| path == Path::new("-")).count()
        + usize::from(arguments.problem.reads_standard_input())
        > 1
    {
        return Err(refusal!("only one of the files can be standard input"));
    }
    let loaded = arguments.problem.load()?;
    let claim = Claim::read(&Input::new(
        &input::shown(&arguments.pattern),
        input::file(&arguments.pattern)?,
    ))?;
    let job =
        loaded.job(|list, settings| list.job_for(&claim, settings, arguments.run.options()))?;

    let mut finding = Finding { version: json::VERSION, ..Finding::default() };
    finding.certified = arguments.certificate.as_ref().map(|_| false);
    let text = match job.check(&claim) {
        Err(violation) => {
            format!("Invalid: {}", finding.violation.insert(console::worded(&violation)))
        }
        Ok(report) => assess(arguments, &job, &report, &mut finding)?,
    };
    console::say(&if arguments.json { json::line(&finding) } else { text + "\n" })?;
    Ok(if finding.valid && finding.optimal != Some(false) && finding.certified != Some(false) {
        Verdict::Result
    } else {
        Verdict::Fault
    })
}

fn assess(
    arguments: &Arguments,
    job: &Job,
    report: &Report,
    finding: &mut Finding,
) -> Result<String, Refusal> {
    console::notes(report.notes());
    finding.valid = true;
    let mut lines = Vec::new();
    match report.outcome() {
        Checked::Sheet { value, .. } => {
            lines.push(format!("Valid, with value {}", finding.value.insert(job.value(value))));
            if arguments.optimal {
                lines.push(compare(job, value, &console::solve(job)?.0, finding));
            }
        }
        Checked::Order { cost, .. } => {
            let sheets = counted(*finding.sheets.insert(report.sheets()), "sheet");
            lines.push(format!(
                "Valid, with {sheets} and cost {}",
                finding.cost.insert(job.cost(cost))
            ));
            if arguments.optimal {
                lines.push(compare_plan(job, cost, finding)?);
            }
        }
    }
    if let Some(path) = &arguments.certificate {
        let mut proof =
            BufReader::new(input::open(path).map_err(|error| input::cannot_read(path, &error))?);
        proof.fill_buf().map_err(|error| input::cannot_read(path, &error))?;
        finding.rejection =
            report.certify(proof).err().map(|refusal| refusal.at(input::shown(path)).to_string());
        finding.certified = Some(finding.rejection.is_none());
        lines.push(
            finding.rejection.as_ref().map_or("Certified: nothing is better".to_owned(), |why| {
                format!("Not certified: {why}")
            }),
        );
    }
    Ok(lines.join("\n"))
}

#[cfg(feature = "stock")]
fn compare_plan(job: &Job, cost: u128, finding: &mut Finding) -> Result<String, Refusal> {
    let effort = crate::PlanOptions::new().with_prove(true);
    let plan =
        console::supervise(job, |options, _| crate::plan(job.order(), &options, &effort)).0?;
    let best = plan.cost().min(cost);
    let [shown, bound, gap] = [best, plan.cost_bound(), cost - best].map(|steps| job.cost(steps));
    (finding.best, finding.bound, finding.gap) = (Some(shown), Some(UpperBound(bound)), Some(gap));
    finding.optimal = (best < cost || cost == plan.cost_bound()).then_some(best == cost);
    Ok(match finding.optimal {
        Some(true) => "It is optimal".to_owned(),
        Some(false) => format!(
            "It is not optimal: a plan of {} costs {shown}",
            counted(plan.sheets(), "sheet")
        ),
        None => {
            format!("Undecided: the search was stopped with no cheaper plan, and the bound {bound}")
        }
    })
}

#[cfg(not(feature = "stock"))]
fn compare_plan(_: &Job, _: u128, _: &mut Finding) -> Result<String, Refusal> {
    Err(refusal!("--optimal for a plan needs a build with the stock feature"))
}

fn compare(job: &Job, value: u64, solution: &Solution, finding: &mut Finding) -> String {
    let best = solution.value().max(value);
    let [shown, bound, gap] =
        [best, solution.bound(), best - value].map(|steps| job.values.show(steps));
    (finding.best, finding.bound, finding.gap) = (Some(shown), Some(UpperBound(bound)), Some(gap));
    let bound = bound.as_upper_bound();
    finding.optimal = (value < best || value == solution.bound()).then_some(value == best);
    let share = write::gap(value, best);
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
