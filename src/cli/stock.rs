//! `twocut stock`: a plan for a whole order.

use std::time::{Duration, Instant};

use twocut_formats::{Job, counted, refusal};
use twocut_problem::{Batch, Error, Form, Item, Options, Order, PatternType, Plan, PlanProgress};
use twocut_stock::{PlanOptions, Saving, try_wider_rules};

use super::arguments::{ProblemArguments, RunArguments};
use super::console;
use super::outputs::{LeftoverArguments, OutputArguments};
use super::verdict::{Outcome, Verdict};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut stock parts.csv --sheet 2440x1220 --kerf 4 --svg plan.svg --csv pieces.csv
  twocut stock parts.csv --sheets sheets.csv --kerf 4 --rotate --html plan.html --leftover left.csv
  twocut stock parts.csv --sheet 2800x2070 --kerf 4 --pattern-type three-stage
  twocut stock lengths.csv --bar 6000 --bar 4000 --kerf 3
  twocut stock parts.csv --sheet 2800x2070 --kerf 4 --book 5 --html plan.html --labels part
  twocut stock parts.csv --roll 1100 --roll 1400 --rotate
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
    let pieces = certain_pieces(job.order(), arguments.partial);
    let outputs =
        arguments.output.prepare(&job, Some(&arguments.leftover), pieces, &loaded.sources)?;
    let costs = job.costs;
    let form = job.order().sheets()[0].form();
    let is_by_cost = job.order().sheets().len() > 1 || form == Form::Roll;
    let (plan, elapsed) = console::supervise(&job, |options, line| {
        let mut effort = PlanOptions::new()
            .with_prove(arguments.prove)
            .with_converge_lp(arguments.converge_lp)
            .with_partial(arguments.partial);
        if let Some(line) = line {
            effort = effort.with_progress(move |now: PlanProgress| {
                line.set_message(match is_by_cost {
                    true => format!(
                        "cost {}, bound {}",
                        costs.show(now.cost),
                        costs.show(now.cost_bound)
                    ),
                    false => {
                        format!("{}, bound {}", counted(now.sheets, &form.to_string()), now.bound)
                    }
                });
            });
        }
        twocut_stock::plan(job.order(), &options, &effort)
    });
    let plan = plan.map_err(|error| match (&error, job.explain(&error)) {
        (Error::ShortOfStock(_) | Error::NoPlaceFound { .. }, refusal) => {
            refusal!("{refusal}; --partial plans what the stock can give")
        }
        (_, refusal) => refusal,
    })?;
    let mut report = job.planned(&plan, elapsed);
    if let Some(least) = &arguments.leftover.min_offcut {
        report = report.with_min_offcut(least)?;
    }
    if arguments.converge_lp && job.is_from_a_shop() {
        report.remarks.push(format!("LP bound {:.4}", plan.lp_bound()));
    }
    if !outputs.json {
        report.remarks.extend(savings(&job, &plan, elapsed));
    }
    outputs.write(&report)?;
    let proved = outputs.write_certificate(&job, elapsed, |options, out| {
        crate::prover::write_plan_certificate(job.order(), options, &plan, out)
    })?;
    if let Some(proved) = proved.filter(|proved| !proved.is_optimal) {
        let sheets = counted(proved.sheets, &form.to_string());
        let cost = job.cost(proved.cost);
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

/// Tries a third stage and turning parts briefly, in the time that is left, where they might beat the plan.
fn savings(job: &Job, plan: &Plan, elapsed: Duration) -> Vec<String> {
    let order = job.order();
    let rules = job.options.rules;
    let is_bar = |batch: &Batch| order.sheets()[batch.size()].form() == Form::Bar;
    // A plan in books may be dearer than need be, so a saving would not be that of the rules.
    let may_pay_for_books = job.options.book > 1 && !plan.is_optimal();
    if may_pay_for_books || !plan.uncut().is_empty() || plan.batches().iter().all(is_bar) {
        return Vec::new();
    }
    let is_roll = plan.length().is_some();
    let start = Instant::now();
    let remark = |change: &str, flag: &str, wider: Options| {
        let time_limit = wider.time_limit.map(|all| all.saturating_sub(elapsed + start.elapsed()));
        let wider = console::interruptible(Options { time_limit, ..wider });
        let cheaper = match try_wider_rules(order, &wider, plan) {
            Saving::Found(cheaper) => cheaper,
            Saving::Possible => {
                return Some(format!("{change} may save some: to try, give {flag}."));
            }
            Saving::Nothing => return None,
        };
        let saved = plan.cost() - cheaper.cost;
        let saving = match order.sheets() {
            [roll] if roll.form() == Form::Roll => {
                let length = job.size(saved / u128::from(roll.cost().max(1)));
                format!(
                    "{length}{} of the roll",
                    job.unit().map_or(String::new(), |unit| format!(" {unit}"))
                )
            }
            [_] if cheaper.sheets < plan.sheets() => {
                counted(plan.sheets() - cheaper.sheets, "sheet")
            }
            _ if is_roll => format!("{} of the cost", job.cost(saved)),
            _ => format!(
                "{} of the cost, with {}",
                job.cost(saved),
                counted(cheaper.sheets, "sheet")
            ),
        };
        Some(format!("{change} saves {saving}: give {flag}."))
    };
    let mut remarks = Vec::new();
    if rules.pattern_type.has_plain_strips() && (is_roll || plan.sheets() > plan.any_cut_bound()) {
        let wider = job.options.clone().with_pattern_type(PatternType::ThreeStage);
        remarks.extend(remark("A third stage of cuts", "--pattern-type three-stage", wider));
    }
    let may_be_cheaper = is_roll || order.sheets().len() > 1 || !plan.has_fewest_sheets;
    if may_be_cheaper && rules.holds_any(order.items()) {
        remarks.extend(remark(
            "Turning parts",
            "--rotate",
            job.options.clone().with_rotation(true),
        ));
    }
    remarks
}

/// The pieces that any plan has. A partial one may leave out those whose stock can run out.
fn certain_pieces(order: &Order, is_partial: bool) -> u128 {
    let unlimited = Vec::from_iter(order.sheets().iter().filter(|stock| stock.count().is_none()));
    let is_certain =
        |item: &&Item| !is_partial || unlimited.iter().any(|stock| stock.serves(item.material()));
    order.items().iter().filter(is_certain).filter_map(Item::demand).map(u128::from).sum()
}
