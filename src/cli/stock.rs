//! `twocut stock`.

use std::time::Duration;

use super::arguments::{ProblemArguments, RunArguments};
use super::outputs::{LeftoverArguments, OutputArguments};
use super::{Outcome, Verdict, certificate, console};
use crate::{Error, Form, Options, Plan, PlanOptions, PlanProgress};
use twocut_formats::{Job, counted, refusal};
use twocut_stock::{ThirdStage, try_three_stages};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut stock parts.csv --sheet 2440x1220 --kerf 4 --svg plan.svg --csv pieces.csv
  twocut stock parts.csv --sheets sheets.csv --rotate --html plan.html --leftover left.csv
  twocut stock parts.csv --sheet 2800x2070 --kerf 4 --pattern-type three-stage
  twocut stock lengths.csv --bar 6000 --bar 4000 --kerf 3
  twocut stock parts.csv --roll 1400 --rotate
  twocut stock order.json --prove --time-limit 60 --json")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Go on until the plan is proved, the time limit ends the run, or no method is left
    #[arg(long, help_heading = "The run")]
    prove: bool,
    /// With too little stock, plan what it can give, and name the rest
    #[arg(long, help_heading = "The run")]
    partial: bool,
    /// Solve the pattern LP to its end, even when the plan is already proved
    #[arg(long, help_heading = "The run")]
    converge_lp: bool,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    leftover: LeftoverArguments,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.problem.load()?;
    let job = loaded.job(|list, settings| list.order(settings, arguments.run.options()))?;
    let outputs = arguments.output.prepare(&job, Some(&arguments.leftover), &loaded.sources)?;
    let (costs, is_by_cost) =
        (job.costs, job.order().sheets().len() > 1 || job.order().sheets()[0].form() == Form::Roll);
    let (plan, elapsed) = console::supervise(&job, |options, line| {
        let effort = PlanOptions::new()
            .with_prove(arguments.prove)
            .with_converge_lp(arguments.converge_lp)
            .with_partial(arguments.partial);
        let effort = line.into_iter().fold(effort, |effort, line| {
            effort.with_progress(move |PlanProgress { sheets, bound, cost, cost_bound, .. }| {
                let state = match is_by_cost {
                    true => format!("cost {}, bound {}", costs.show(cost), costs.show(cost_bound)),
                    false => format!("bound {bound}"),
                };
                console::show(&line, format!("{}, {state}. ", counted(sheets, "sheet")));
            })
        });
        crate::plan(job.order(), &options, &effort)
    });
    let plan = plan.map_err(|error| match (&error, job.explain(&error)) {
        (Error::ShortOfStock(_), refusal) => {
            refusal!("{refusal}; --partial plans what the stock can give")
        }
        (_, refusal) => refusal,
    })?;
    let mut report = arguments
        .leftover
        .min_offcut
        .iter()
        .try_fold(job.planned(&plan, elapsed), |own, text| own.with_min_offcut(text))?;
    if arguments.converge_lp && job.is_from_a_shop() {
        report.remarks.push(format!("LP bound {:.4}", plan.lp_bound()));
    }
    if !outputs.json {
        report.remarks.extend(saving_by_three_stages(&job, &plan, elapsed));
    }
    outputs.write(&report)?;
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

/// Tries three stages briefly, in the time that is left, where they might beat a two-stage plan.
fn saving_by_three_stages(job: &Job, plan: &Plan, elapsed: Duration) -> Option<String> {
    if !job.options.rules.pattern_type.has_plain_strips()
        || (plan.sheets() <= plan.any_cut_bound() && plan.length().is_none())
        || !plan.uncut().is_empty()
        || plan.batches().iter().all(|own| job.order().sheets()[own.size()].form() == Form::Bar)
    {
        return None;
    }
    let time_limit = job.options.time_limit.map(|limit| limit.saturating_sub(elapsed));
    let options = console::interruptible(Options { time_limit, ..job.options.clone() });
    let (sheets, cost) = match try_three_stages(job.order(), &options, plan) {
        ThirdStage::Saves(sheets, cost) => (sheets, cost),
        ThirdStage::MaySave => {
            return Some(
                "A third stage of cuts may save some: to try, give --pattern-type three-stage."
                    .to_owned(),
            );
        }
        ThirdStage::SavesNothing => return None,
    };
    let saving = match job.order().sheets().len() {
        1 if sheets < plan.sheets() => counted(plan.sheets() - sheets, "sheet"),
        _ => format!(
            "{} of the cost, with {}",
            job.cost(plan.cost() - cost),
            counted(sheets, "sheet")
        ),
    };
    Some(format!("A third stage of cuts saves {saving}: give --pattern-type three-stage."))
}
