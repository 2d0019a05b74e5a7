//! `twocut stock`.

use super::arguments::{ProblemArguments, RunArguments};
use super::outputs::OutputArguments;
use super::{Outcome, Verdict, certificate, console};
use crate::formats::counted;
use crate::{PlanOptions, PlanProgress};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut stock parts.csv --sheet 2440x1220 --kerf 4 --svg plan.svg --csv pieces.csv
  twocut stock parts.csv --sheets sheets.csv --rotate
  twocut stock order.json --prove --time-limit 60 --json")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Go on until the plan is proved or the time limit ends the run
    #[arg(long, help_heading = "The run")]
    prove: bool,
    /// Solve the pattern LP to its end, even when the plan is already proved
    #[arg(long, help_heading = "The run")]
    converge_lp: bool,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.problem.load()?;
    let job = loaded.job(|list, settings| list.order(settings, arguments.run.options()))?;
    let outputs = arguments.output.prepare(&loaded.sources)?;
    let (costs, is_by_cost) = (job.costs, job.order().sheets().len() > 1);
    let (plan, elapsed) = console::supervise(&job, |options, line| {
        let effort =
            PlanOptions::new().with_prove(arguments.prove).with_converge_lp(arguments.converge_lp);
        let effort = line.into_iter().fold(effort, |effort, line| {
            effort.with_progress(move |PlanProgress { sheets, bound, cost, cost_bound }| {
                let state = match is_by_cost {
                    true => format!("cost {}, bound {}", costs.show(cost), costs.show(cost_bound)),
                    false => format!("bound {bound}"),
                };
                console::show(&line, format!("{}, {state}. ", counted(sheets, "sheet")));
            })
        });
        crate::plan(job.order(), &options, &effort)
    });
    let plan = plan.map_err(|error| job.explain(&error))?;
    outputs.write(&job.planned(&plan, elapsed))?;
    let Some(target) = &outputs.certificate else { return Ok(Verdict::Result) };
    let proved = certificate::write(&job, target, elapsed, |options, out| {
        crate::write_plan_certificate(job.order(), options, &plan, out)
    })?;
    if let Some(proved) = proved.filter(|proved| !proved.is_optimal) {
        let (sheets, cost) = (counted(proved.sheets, "sheet"), job.cost(proved.cost));
        let rest = if proved.cost < plan.cost_bound() {
            "the rest of the bound comes from a search that it does not cover"
        } else {
            "it does not show that this plan is the best"
        };
        console::remark(format_args!(
            "note: the certificate proves that any plan takes at least {sheets} and costs at least {cost}; {rest}"
        ));
    }
    Ok(Verdict::Result)
}
