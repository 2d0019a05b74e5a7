//! Whole orders: `orders.csv`, `sizes.csv` and `three-stage-orders.csv`, on one thread.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use twocut::{CutType, Order, PatternType, Plan, PlanOptions, check_plan};

use crate::measure::{limit, median, timed};
use support::orders::{OrderCase, suite, suite_in, with_saw_limits};

/// A checked plan, its seconds, and the seconds after which it had its sheets and cost.
fn planned(case: &OrderCase, prove_for: Option<f64>) -> (Plan, f64, f64) {
    let (seen, start) = (Arc::new(Mutex::new((0, 0.0))), Instant::now());
    let log = Arc::clone(&seen);
    let effort =
        PlanOptions::new().with_prove(prove_for.is_some()).with_progress(move |progress| {
            let mut log = log.lock().unwrap();
            if log.0 != progress.cost {
                *log = (progress.cost, start.elapsed().as_secs_f64());
            }
        });
    let options = prove_for
        .map(limit)
        .into_iter()
        .fold(case.options.clone(), twocut::Options::with_time_limit);
    let (plan, seconds) = timed(|| twocut::plan(&case.order, &options, &effort).unwrap());
    assert_eq!(check_plan(&case.order, &options, plan.batches()), Ok(plan.cost()));
    let found = seen.lock().unwrap().1;
    (plan, seconds, found)
}

/// Lists the cases that are named, not proved, or off the table's values. `vary` changes the rules,
/// and the table then says nothing.
fn run(name: &str, filter: Option<&str>, prove_for: Option<f64>, vary: Option<fn(&mut OrderCase)>) {
    run_cases(name, suite(name), filter, prove_for, vary);
}

fn run_cases(
    name: &str,
    mut cases: Vec<OrderCase>,
    filter: Option<&str>,
    prove_for: Option<f64>,
    vary: Option<fn(&mut OrderCase)>,
) {
    let (mut latest, mut any_cut) = (0.0_f64, 0);
    cases.retain(|case| case.name.contains(filter.unwrap_or("")));
    if cases.is_empty() {
        return;
    }
    let (mut total, mut at_best, mut at_furini, mut proved, mut times) = (0, 0, 0, 0, Vec::new());
    for case in &mut cases {
        vary.inspect(|vary| vary(case));
        let (plan, seconds, found) = planned(case, prove_for);
        let (ours, bound) = if name == "sizes" {
            (plan.cost(), plan.cost_bound())
        } else {
            (plan.sheets().into(), plan.bound().into())
        };
        assert!(
            vary.is_some() || (bound <= case.best && ours >= case.bound),
            "{}: {bound} to {ours}",
            case.name
        );
        (total, proved) = (total + ours, proved + usize::from(plan.is_optimal()));
        (at_best, at_furini) = (
            at_best + usize::from(ours <= case.best),
            at_furini + usize::from(ours <= case.furini),
        );
        times.push(seconds);
        (latest, any_cut) =
            (latest.max(found), any_cut + usize::from(plan.sheets() == plan.any_cut_bound()));
        if filter.is_some() || !plan.is_optimal() || (vary.is_none() && ours != case.best) {
            let (patterns, lp) = (plan.batches().len(), plan.lp_bound());
            let table = if vary.is_none() {
                format!("table {} to {}, ", case.bound, case.best)
            } else {
                String::new()
            };
            let late = if ours > case.furini && name == "sizes" { ", above Furini" } else { "" };
            println!(
                "{:24} {table}ours {bound} to {ours} after {found:.3} of {seconds:.3} s; LP {lp:.3}, {patterns} patterns{late}",
                case.name
            );
        }
    }
    let (slowest, all) = (times.iter().copied().fold(0.0, f64::max), times.iter().sum::<f64>());
    let against = match (vary, name) {
        (Some(_), _) => String::new(),
        (None, "sizes") => format!("{at_best} at `best`, {at_furini} at Furini's cost, "),
        (None, _) => format!("{at_best} at `best`, "),
    };
    println!(
        "{name}: {} cases, total {total}, {against}{proved} proved, {any_cut} for any way of cutting; median {:.1} ms, last plan after {latest:.2} s, slowest {slowest:.2} s, all {all:.1} s",
        cases.len(),
        1e3 * median(&times)
    );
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
    let vary: fn(&mut OrderCase) =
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

pub fn saw_limits(filter: Option<&str>) {
    run_cases("joinery", with_saw_limits(), filter, None, Some(|_| {}));
}

/// With their own demands, and with ten times those.
pub fn three_stage_large(filter: Option<&str>) {
    in_three_stages("large", filter);
    let tenfold: fn(&mut OrderCase) = |case| {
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
        let (mut sheets, mut cuts, mut proved, mut times) = (0, 0, 0, Vec::new());
        for mut case in suite_in(PatternType::ThreeStage, "joinery") {
            case.options = case.options.with_pattern_type(name.parse().unwrap());
            let (plan, seconds, _) = planned(&case, None);
            (sheets, proved) = (sheets + plan.sheets(), proved + usize::from(plan.is_optimal()));
            cuts += case.order.cuts(plan.batches(), &case.options).count;
            times.push(seconds);
        }
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!(
            "{name}: {sheets} sheets, {cuts} cuts, {proved} proved; median {:.1} ms, slowest {slowest:.2} s",
            1e3 * median(&times)
        );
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
