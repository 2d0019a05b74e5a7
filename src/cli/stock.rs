//! `twocut stock`.

use std::io::{self, Write};
use std::time::Duration;

use serde::Serialize;

use super::arguments::{ProblemArguments, RunArguments};
use super::outputs::OutputArguments;
use super::{Outcome, Verdict, console};
use crate::Plan;
use crate::io::write::json::{self, PatternJson};
use crate::io::write::{Sheets, report};
use crate::io::{Job, Unit, counted};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut stock parts.csv --sheet 2440x1220 --kerf 4 --svg plan.svg --csv pieces.csv
  twocut stock order.json --rotate --time-limit 5 --json")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    output: OutputArguments,
}

#[derive(Serialize)]
struct PlanJson {
    version: u64,
    status: &'static str,
    sheets: u64,
    bound: u64,
    lp_bound: f64,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<&'static str>,
    patterns: Vec<BatchJson>,
}

#[derive(Serialize)]
struct BatchJson {
    sheets: u64,
    #[serde(flatten)]
    pattern: PatternJson,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let job = arguments.problem.load(arguments.run.options())?;
    let files = arguments.output.files(&job)?;
    let (plan, elapsed) =
        console::supervise(&job, |options| crate::plan_order(&job.instance, options));
    let plan = plan.map_err(|error| job.explain(&error))?;
    console::print(|out| match arguments.output.json {
        true => json::line(&to_json(&job, &plan, elapsed), out),
        false => write_report(&job, &plan, elapsed, out),
    })?;
    let sheets: Vec<Sheets> =
        plan.batches().iter().map(|batch| (batch.pattern(), batch.sheets())).collect();
    files.write(&job, &sheets, true)?;
    Ok(Verdict::Result)
}

fn to_json(job: &Job, plan: &Plan, elapsed: Duration) -> PlanJson {
    let patterns = plan.batches().iter().map(|batch| BatchJson {
        sheets: batch.sheets(),
        pattern: PatternJson::new(job, batch.pattern()),
    });
    PlanJson {
        version: json::VERSION,
        status: if plan.is_optimal() { "optimal" } else { "feasible" },
        sheets: plan.sheets(),
        bound: plan.bound(),
        lp_bound: plan.lp_bound(),
        seconds: elapsed.as_secs_f64(),
        unit: job.unit.map(Unit::symbol),
        patterns: patterns.collect(),
    }
}

fn write_report(job: &Job, plan: &Plan, elapsed: Duration, out: &mut dyn Write) -> io::Result<()> {
    let proof = if plan.is_optimal() {
        "proved optimal".to_owned()
    } else {
        format!("not proved: at least {} are needed", plan.bound())
    };
    writeln!(out, "{} of {}, {proof}", counted(plan.sheets(), "sheet"), job.sheet_dimensions())?;
    let demands: Vec<u64> =
        job.instance.items().iter().map(|item| item.demand().unwrap_or(0)).collect();
    let share = job.used_share(&demands, plan.sheets());
    writeln!(
        out,
        "{share:.2}% used; LP bound {:.4}; {}",
        plan.lp_bound(),
        console::duration(elapsed)
    )?;
    for (batch, number) in plan.batches().iter().zip(1..) {
        let share = job.used_share(&batch.pattern().counts(&job.instance), 1);
        writeln!(
            out,
            "\nPattern {number}: {}, {share:.2}% used",
            counted(batch.sheets(), "sheet")
        )?;
        report::cuts(job, batch.pattern(), out)?;
    }
    Ok(())
}
