//! `twocut solve`.

use std::io::{self, Write};
use std::time::Duration;

use serde::Serialize;

use super::arguments::{ProblemArguments, RunArguments};
use super::outputs::OutputArguments;
use super::{Outcome, Verdict, console};
use crate::io::write::json::{self, PatternJson};
use crate::io::write::{piece_count, report};
use crate::io::{Job, Ratio, Unit, counted};
use crate::{Solution, Status};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut solve instances/vianna.json
  twocut solve gcut13.txt --demand unlimited --first-cut length --json
  twocut solve ATP30_items.csv --rotate --time-limit 10
  twocut solve parts.csv --sheet 2440x1220 --kerf 4 --margin 10 --svg plan.svg")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    output: OutputArguments,
}

#[derive(Serialize)]
struct SolutionJson {
    version: u64,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped_by: Option<String>,
    value: Ratio,
    bound: Ratio,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    #[serde(flatten)]
    pattern: PatternJson,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let job = arguments.problem.load(arguments.run.options())?;
    let files = arguments.output.files(&job)?;
    let (solution, elapsed) =
        console::supervise(&job, |options| crate::solve(&job.instance, options));
    let solution = solution?;
    console::print(|out| match arguments.output.json {
        true => json::line(&to_json(&job, &solution, elapsed), out),
        false => write_report(&job, &solution, elapsed, out),
    })?;
    files.write(&job, &[(solution.pattern(), 1)], false)?;
    Ok(Verdict::Result)
}

fn to_json(job: &Job, solution: &Solution, elapsed: Duration) -> SolutionJson {
    SolutionJson {
        version: json::VERSION,
        status: json::status_name(solution.status()),
        stopped_by: solution.stopped_by().map(|reason| reason.to_string()),
        value: job.values.show(solution.value()),
        bound: job.values.show(solution.bound()),
        seconds: elapsed.as_secs_f64(),
        unit: job.unit.map(Unit::symbol),
        pattern: PatternJson::new(job, solution.pattern()),
    }
}

fn write_report(
    job: &Job,
    solution: &Solution,
    elapsed: Duration,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (value, bound, time) = (
        job.values.show(solution.value()),
        job.values.show(solution.bound()),
        console::duration(elapsed),
    );
    if solution.status() == Status::Optimal {
        writeln!(out, "Value {value}, proved optimal in {time}")?;
    } else {
        let gap = console::gap(solution.value(), solution.bound());
        writeln!(
            out,
            "Value {value}, not proved: stopped after {time} with bound {bound}, gap {gap}"
        )?;
    }
    let counts = solution.pattern().counts(&job.instance);
    let (pieces, share) =
        (counted(piece_count(solution.pattern()), "piece"), job.used_share(&counts, 1));
    writeln!(out, "{pieces} on {share:.2}% of the {} sheet\n", job.sheet_dimensions())?;
    report::cuts(job, solution.pattern(), out)?;
    report::uncut(job, &counts, out)
}
