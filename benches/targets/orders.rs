//! Whole orders: `orders.csv`, `sizes.csv`, `three-stage-orders.csv` and `hard-bars.csv`, on one thread.
//!
//! They are planned with [`Preference::Speed`], so no time goes into choosing among the cheapest plans.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use twocut::{CutType, Options, Order, PatternType, Plan, PlanOptions, Preference, check_plan};

use crate::measure::{limit, median, quantile, timed};
use support::data;
use support::orders::{self, OrderCase, suite, suite_in, with_saw_limits};

/// A checked plan.
pub struct Planned {
    pub plan: Plan,
    pub seconds: f64,
    /// The seconds after which it had its cost.
    found_after: f64,
}

/// The last plan that a run has reported.
#[derive(Default)]
struct LastPlan {
    cost: u128,
    seconds: f64,
}

/// Plans with the default effort, or until the proof for at most `prove_for` seconds.
pub fn planned(order: &Order, options: &Options, prove_for: Option<f64>) -> Planned {
    let last_plan = Arc::new(Mutex::new(LastPlan::default()));
    let log = Arc::clone(&last_plan);
    let start = Instant::now();
    let effort =
        PlanOptions::new().with_prove(prove_for.is_some()).with_progress(move |progress| {
            let mut log = log.lock().unwrap();
            if log.cost != progress.cost {
                *log = LastPlan { cost: progress.cost, seconds: start.elapsed().as_secs_f64() };
            }
        });
    let mut options = options.clone().with_threads(1).with_preference(Preference::Speed);
    if let Some(seconds) = prove_for {
        options = options.with_time_limit(limit(seconds));
    }
    let (plan, seconds) = timed(|| twocut::plan(order, &options, &effort).unwrap());
    assert_eq!(check_plan(order, &options, plan.batches()), Ok(plan.cost()));
    Planned { plan, seconds, found_after: last_plan.lock().unwrap().seconds }
}

/// Changes a case's rules or demands, after which its table says nothing about it.
type Variation = fn(&mut OrderCase);

fn run(name: &str, filter: Option<&str>, prove_for: Option<f64>, vary: Option<Variation>) {
    run_cases(name, suite(name), filter, prove_for, vary);
}

/// Prints the totals, and the cases that are named, not proved, or off the table's values.
fn run_cases(
    name: &str,
    mut cases: Vec<OrderCase>,
    filter: Option<&str>,
    prove_for: Option<f64>,
    vary: Option<Variation>,
) {
    cases.retain(|case| case.name.contains(filter.unwrap_or("")));
    if cases.is_empty() {
        return;
    }
    let has_sizes = name == "sizes";
    let mut total = 0;
    let mut at_best = 0;
    let mut at_furini = 0;
    let mut runs = Vec::new();
    for case in &mut cases {
        if let Some(vary) = vary {
            vary(case);
        }
        let run = planned(&case.order, &case.options, prove_for);
        let Planned { plan, seconds, found_after } = &run;
        let ours = if has_sizes { plan.cost() } else { plan.sheets().into() };
        let bound = if has_sizes { plan.cost_bound() } else { plan.bound().into() };
        assert!(
            vary.is_some() || (bound <= case.best && ours >= case.bound),
            "{}: {bound} to {ours}",
            case.name
        );
        total += ours;
        at_best += usize::from(ours <= case.best);
        at_furini += usize::from(ours <= case.furini);
        if filter.is_some() || !plan.is_optimal() || (vary.is_none() && ours != case.best) {
            let table = if vary.is_none() {
                format!("table {} to {}, ", case.bound, case.best)
            } else {
                String::new()
            };
            let late = if has_sizes && ours > case.furini { ", above Furini" } else { "" };
            println!(
                "{:24} {table}ours {bound} to {ours} after {found_after:.3} of {seconds:.3} s; LP {:.3}, {} patterns{late}",
                case.name,
                plan.lp_bound(),
                plan.batches().len()
            );
        }
        runs.push(run);
    }
    let against = match vary {
        Some(_) => String::new(),
        None if has_sizes => format!("{at_best} at `best`, {at_furini} at Furini's cost, "),
        None => format!("{at_best} at `best`, "),
    };
    let any_cut = runs.iter().filter(|run| run.plan.sheets() == run.plan.any_cut_bound()).count();
    let latest = runs.iter().map(|run| run.found_after).fold(0.0, f64::max);
    println!(
        "{name}: {} cases, total {total}, {against}{any_cut} proved for any way of cutting, last plan after {latest:.2} s; {}",
        cases.len(),
        summary(&runs)
    );
}

/// The proofs and the times of some runs.
pub fn summary(runs: &[Planned]) -> String {
    let proved = runs.iter().filter(|run| run.plan.is_optimal()).count();
    let times = Vec::from_iter(runs.iter().map(|run| run.seconds));
    format!(
        "{proved} of {} proved, median {:.1} ms, slowest {:.3} s, all {:.1} s",
        runs.len(),
        1e3 * median(&times),
        quantile(&times, 1.0),
        times.iter().sum::<f64>()
    )
}

/// BPPLIB's orders with 5 s each, beside the seconds that da Silva and Schouery report on their machine.
pub fn hard_bars(filter: Option<&str>) {
    let mut cases =
        Vec::from_iter(data::table("hard-bars.csv").into_iter().zip(orders::hard_bars()));
    cases.retain(|(row, _)| row["path"].contains(filter.unwrap_or("")));
    for suite in cases.chunk_by(|(row, _), (next, _)| row["suite"] == next["suite"]) {
        let mut runs = Vec::new();
        let mut published = Vec::new();
        for (row, case) in suite {
            let run = planned(&case.order, &case.options, Some(5.0));
            let Planned { plan, seconds, .. } = &run;
            let range = u128::from(plan.bound())..=plan.sheets().into();
            assert!(range.contains(&case.best), "{}: {range:?}", case.name);
            if filter.is_some() || !plan.is_optimal() {
                println!(
                    "  {:24} ours {range:?} in {seconds:.3} s, published {} s",
                    case.name, row["published_s"]
                );
            }
            published.push(row["published_s"].parse().unwrap());
            runs.push(run);
        }
        let (row, _) = &suite[0];
        let ours = geometric_mean(&Vec::from_iter(runs.iter().map(|run| run.seconds)));
        println!(
            "{}: {}; geometric mean {ours:.3} s, published {:.3} s",
            row["suite"],
            summary(&runs),
            geometric_mean(&published)
        );
    }
}

fn geometric_mean(numbers: &[f64]) -> f64 {
    (numbers.iter().map(|number| number.ln()).sum::<f64>() / numbers.len() as f64).exp()
}

macro_rules! parts {
    ($($part:ident: $suite:literal, $seconds:expr;)*) => {$(
        pub fn $part(filter: Option<&str>) {
            run($suite, filter, $seconds, None);
        }
    )*};
}

parts! {
    shop: "shop", None;
    large: "large", None;
    gcut: "gcut", None;
    class: "class", None;
    class_proved: "class", Some(60.0);
    atp: "atp", None;
    atp_proved: "atp", Some(60.0);
    furniture: "furniture", None;
    furniture_proved: "furniture", Some(60.0);
    sizes: "sizes", None;
    sizes_proved: "sizes", Some(30.0);
}

/// The real jobs and the joinery lists, in two stages.
pub fn shops(filter: Option<&str>) {
    for name in ["shops", "joinery"] {
        run_cases(name, suite_in(PatternType::TwoStage, name), filter, None, Some(|_| {}));
    }
}

fn in_three_stages(name: &str, filter: Option<&str>) {
    run_cases(name, suite_in(PatternType::ThreeStage, name), filter, None, None);
}

pub fn three_stage_shops(filter: Option<&str>) {
    in_three_stages("shops", filter);
    in_three_stages("joinery", filter);
}

pub fn three_stage_class(filter: Option<&str>) {
    in_three_stages("class", filter);
}

fn in_any_stages(name: &str, filter: Option<&str>, prove_for: Option<f64>) {
    let vary: Variation =
        |case| case.options = case.options.clone().with_pattern_type(PatternType::Guillotine);
    run_cases(name, suite_in(PatternType::ThreeStage, name), filter, prove_for, Some(vary));
}

pub fn guillotine_shops(filter: Option<&str>) {
    ["shops", "joinery"].into_iter().for_each(|name| in_any_stages(name, filter, None));
}

pub fn guillotine_class(filter: Option<&str>) {
    in_any_stages("class", filter, None);
}

pub fn guillotine_class_proved(filter: Option<&str>) {
    in_any_stages("class", filter, Some(10.0));
}

/// The mean share of the bought area that the items take, beside Gardeyn and Wauters' and PackingSolver's.
pub fn guillotine_sizes(filter: Option<&str>) {
    let table = data::table("guillotine-sizes.csv");
    let mut cases = Vec::from_iter(table.into_iter().zip(orders::guillotine_sizes()));
    cases.retain(|(row, _)| row["path"].contains(filter.unwrap_or("")));
    for suite in cases.chunk_by(|(row, _), (next, _)| row["suite"] == next["suite"]) {
        let mut our_share = 0.0;
        let mut peer_share = 0.0;
        let mut runs = Vec::new();
        for (_, case) in suite {
            let run = planned(&case.order, &case.options, None);
            let Planned { plan, seconds, found_after } = &run;
            if filter.is_some() {
                println!(
                    "  {:12} ours {} to {} after {found_after:.2} of {seconds:.2} s, PackingSolver {}",
                    case.name,
                    plan.cost_bound(),
                    plan.cost(),
                    case.best
                );
            }
            let percent = |cost: u128| 100.0 * case.bound as f64 / cost as f64;
            our_share += percent(plan.cost()) / suite.len() as f64;
            peer_share += percent(case.best) / suite.len() as f64;
            runs.push(run);
        }
        let (row, _) = &suite[0];
        println!(
            "{}: {our_share:.2}% used, published {}%, PackingSolver {peer_share:.2}%; {}",
            row["suite"],
            row["published_group_share"],
            summary(&runs)
        );
    }
}

pub fn saw_limits(filter: Option<&str>) {
    run_cases("joinery", with_saw_limits(), filter, None, Some(|_| {}));
}

/// With their own demands, and with ten times those.
pub fn three_stage_large(filter: Option<&str>) {
    in_three_stages("large", filter);
    let tenfold: Variation = |case| {
        let items = case
            .order
            .items()
            .iter()
            .map(|item| item.clone().with_demand(10 * item.demand().unwrap()));
        case.order = Order::new(case.order.sheets().to_vec(), items).unwrap();
    };
    run_cases(
        "large, tenfold",
        suite_in(PatternType::ThreeStage, "large"),
        filter,
        None,
        Some(tenfold),
    );
}

pub fn three_stage_others(filter: Option<&str>) {
    ["shop", "atp", "furniture", "gcut", "sizes"]
        .into_iter()
        .for_each(|name| in_three_stages(name, filter));
}

/// What each type costs in sheets and saves in cuts on the `joinery` orders.
pub fn pattern_types(filter: Option<&str>) {
    let names = ["1-group", "2-group", "two-stage", "t-shape", "three-stage", "guillotine"];
    for name in names.into_iter().filter(|name| name.contains(filter.unwrap_or(""))) {
        let mut cuts = 0;
        let mut runs = Vec::new();
        for OrderCase { order, options, .. } in suite_in(PatternType::ThreeStage, "joinery") {
            let options = options.with_pattern_type(name.parse().unwrap());
            let run = planned(&order, &options, None);
            cuts += order.cuts(run.plan.batches(), &options).count;
            runs.push(run);
        }
        let sheets: u64 = runs.iter().map(|run| run.plan.sheets()).sum();
        println!("{name}: {sheets} sheets, {cuts} cuts, {}", summary(&runs));
    }
}

pub fn class_variants(filter: Option<&str>) {
    println!("with rotation");
    run(
        "class",
        filter,
        None,
        Some(|case| case.options = case.options.clone().with_rotation(true)),
    );
    println!("with exact cuts");
    run(
        "class",
        filter,
        None,
        Some(|case| case.options = case.options.clone().with_cut_type(CutType::Exact)),
    );
}
