//! `twocut check`: judges anyone's pattern or plan.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde::Serialize;
use twocut_formats::json::{self, UpperBound};
use twocut_formats::write::{self, Outcome as Checked};
use twocut_formats::{Claim, Finding, Input, Job, Ratio, Refusal, Report, counted, refusal};
use twocut_problem::{Preference, Status};
use twocut_stock::PlanOptions;

use super::arguments::{ProblemArguments, RunArguments};
use super::verdict::{Outcome, Verdict};
use super::{console, input};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut check instances/vianna.json pattern.json
  twocut check instances/vianna.json result.json --certificate proof.txt
  twocut check ATP31_items.csv solution.csv --pattern-type guillotine
  twocut check parts.csv pattern.json --sheet 2440x1220 --kerf 4 --optimal")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The result, as `solve --json` or `stock --json` writes it; only its patterns are needed. Or a table of pieces with
    /// x, y, length and width, such as --csv writes, or PackingSolver's solution; its cuts are then found
    #[arg(value_name = "RESULT")]
    pattern: PathBuf,
    /// Let a plan cut more than the demand
    #[arg(long)]
    allow_surplus: bool,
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

#[derive(Serialize)]
struct Answer<'a> {
    version: u64,
    #[serde(flatten)]
    finding: &'a Finding<'a>,
    #[serde(flatten)]
    comparison: Comparison,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified: Option<bool>,
    /// Why not.
    #[serde(skip_serializing_if = "Option::is_none")]
    rejection: Option<String>,
}

/// What `--optimal` finds.
#[derive(Default, Serialize)]
struct Comparison {
    /// `None` if the run was stopped before it could tell.
    optimal: Option<bool>,
    best: Option<Ratio>,
    bound: Option<UpperBound>,
    gap: Option<Ratio>,
    /// For the text, unless the result is optimal.
    #[serde(skip)]
    shortfall: String,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let paths = arguments.certificate.iter().chain([&arguments.pattern]);
    let from_standard_input = paths.filter(|&path| path == Path::new("-")).count();
    if from_standard_input + usize::from(arguments.problem.reads_standard_input()) > 1 {
        return Err(refusal!("only one of the files can be standard input"));
    }
    let loaded = arguments.problem.load()?;
    let result = Input::new(&input::shown(&arguments.pattern), input::file(&arguments.pattern)?);
    let claim = Claim::read(&result)?;
    let options = arguments.run.options().with_allow_surplus(arguments.allow_surplus);
    let job = loaded.job(|list, settings| list.job_for(&claim, settings, options))?;

    let finding = job.finding(&claim, console::worded);
    let mut answer = Answer {
        version: json::VERSION,
        finding: &finding,
        comparison: Comparison::default(),
        certified: arguments.certificate.as_ref().map(|_| false),
        rejection: None,
    };
    let text = match (&finding.violation, &finding.report) {
        (None, Some(report)) => assess(arguments, &job, report, &mut answer)?,
        (violation, _) => format!("Invalid: {}\n", violation.as_deref().unwrap_or_default()),
    };
    console::say(&if arguments.json { json::line(&answer) } else { text })?;
    let falls_short = answer.comparison.optimal == Some(false) || answer.certified == Some(false);
    Ok(if finding.valid && !falls_short { Verdict::Result } else { Verdict::Fault })
}

/// The text for a valid result. It adds to the answer what the arguments ask for.
fn assess(
    arguments: &Arguments,
    job: &Job,
    report: &Report,
    answer: &mut Answer,
) -> Result<String, Refusal> {
    console::notes(report.notes());
    let mut lines = vec![match report.outcome() {
        Checked::Sheet { .. } => format!("Valid, with value {}", report.worth()),
        Checked::Order { .. } => {
            format!("Valid, with {} and cost {}", counted(report.sheets(), "sheet"), report.worth())
        }
    }];
    if let Some(stages) = answer.finding.stages {
        lines.push(format!("Its cuts need {}", counted(stages as u64, "stage")));
    }
    if arguments.optimal {
        answer.comparison = match report.outcome() {
            Checked::Sheet { value, .. } => compare_pattern(job, value)?,
            Checked::Order { cost, .. } => compare_plan(job, cost)?,
        };
        lines.push(match answer.comparison.optimal {
            Some(true) => "It is optimal".to_owned(),
            Some(false) => format!("It is not optimal: {}", answer.comparison.shortfall),
            None => {
                format!("Undecided: the search was stopped with {}", answer.comparison.shortfall)
            }
        });
    }
    if let Some(path) = &arguments.certificate {
        let cannot_read = |error| input::cannot_read(path, &error);
        let mut proof = BufReader::new(input::open(path).map_err(cannot_read)?);
        proof.fill_buf().map_err(cannot_read)?;
        answer.rejection = report
            .certify(proof)
            .err()
            .map(|refusal| console::worded(&refusal.at(input::shown(path))));
        answer.certified = Some(answer.rejection.is_none());
        lines.push(match &answer.rejection {
            None => "Certified: nothing is better".to_owned(),
            Some(cause) => format!("Not certified: {cause}"),
        });
    }
    Ok(lines.join("\n") + "\n")
}

fn compare_plan(job: &Job, cost: u128) -> Result<Comparison, Refusal> {
    let effort = PlanOptions::new().with_prove(true);
    let (plan, _) = console::supervise(job, |options, _| {
        // Only the stock's cost counts, whatever the result was made for.
        let options = options.with_book(1).with_preference(Preference::Speed);
        twocut_stock::plan(job.order(), &options, &effort)
    });
    let plan = plan?;
    let least = plan.cost().min(cost);
    let [best, bound, gap] = [least, plan.cost_bound(), cost - least].map(|steps| job.cost(steps));
    Ok(Comparison {
        optimal: (least < cost || cost == plan.cost_bound()).then_some(least == cost),
        best: Some(best),
        bound: Some(UpperBound(bound)),
        gap: Some(gap),
        shortfall: match least < cost {
            true => format!("a plan of {} costs {best}", counted(plan.sheets(), "sheet")),
            false => format!("no cheaper plan, and the bound {bound}"),
        },
    })
}

fn compare_pattern(job: &Job, value: u64) -> Result<Comparison, Refusal> {
    let (solution, _) = console::solve(job)?;
    let most = solution.value().max(value);
    let [best, bound, gap] = [most, solution.bound(), most - value].map(|steps| job.value(steps));
    let share = write::gap(value, most);
    let limit = bound.as_upper_bound();
    Ok(Comparison {
        optimal: (value < most || value == solution.bound()).then_some(value == most),
        best: Some(best),
        bound: Some(UpperBound(bound)),
        gap: Some(gap),
        shortfall: match solution.status() {
            _ if value == most => format!("no better pattern, and the bound {limit}"),
            Status::Optimal => format!("the optimum is {best}, a gap of {gap} ({share})"),
            _ => {
                format!("the optimum is from {best} to {limit}, a gap of at least {gap} ({share})")
            }
        },
    })
}
