//! The cases of each part. Large suites are sampled, so that a part takes a few seconds.

use std::time::Duration;

use twocut::{Options, PatternType};

use crate::job::Job;
use crate::support::data::{self, Benchmark};
use crate::support::orders::{self, OrderCase};

/// The time limit of a sheet. It ends the cases that stay open, which are then compared by value.
const SHEET_LIMIT: Duration = Duration::from_secs(1);

pub struct Case {
    pub name: String,
    pub job: Job,
}

type Load = fn() -> Vec<Case>;

pub const PARTS: &[(&str, Load)] = &[
    ("paper", || sheets(data::suite("paper"), "two-stage", 1)),
    ("classic", || sheets(data::suite("classic"), "two-stage", 1)),
    ("atp", || sheets(data::suite("atp"), "two-stage", 1)),
    ("large", || sheets(data::suite("large"), "two-stage", 1)),
    ("brim", || sheets(data::suite("brim"), "two-stage", 3)),
    ("rotated", || sheets(data::suite("rotated"), "two-stage", 5)),
    ("three-stage", || sheets(data::optima("three-stage.csv"), "three-stage", 1)),
    ("three-stage-shop", || sheets(shop_lists(), "three-stage", 1)),
    ("three-stage-brim", || sheets(data::suite("brim"), "three-stage", 21)),
    ("t-shape", || sheets(data::optima("three-stage.csv"), "t-shape", 1)),
    ("one-group", || sheets(data::optima("one-group.csv"), "1-group", 1)),
    ("one-group-shop", || sheets(shop_lists(), "1-group", 1)),
    ("two-group", || sheets(data::optima("three-stage.csv"), "2-group", 1)),
    ("guillotine", || sheets(any_stage_suite("literature"), "guillotine", 2)),
    ("guillotine-ngcutfs", || sheets(any_stage_suite("ngcutfs"), "guillotine", 11)),
    ("guillotine-ab", || sheets(any_stage_suite("ab"), "guillotine", 13)),
    ("guillotine-hopper", || sheets(any_stage_suite("hopper"), "guillotine", 5)),
    ("guillotine-shop", || sheets(shop_lists(), "guillotine", 2)),
    ("pricing", || pricing(&data::PRICING_RUNS, "two-stage", 1)),
    ("pricing-shop", || pricing(&data::SHOP_PRICING_RUNS, "two-stage", 3)),
    ("pricing-three-stage", || pricing(&data::PRICING_RUNS, "three-stage", 7)),
    ("pricing-guillotine", || pricing(&data::PRICING_RUNS, "guillotine", 31)),
    ("orders-class", || plans(orders::suite("class"), "two-stage", 3)),
    ("orders-shop", || plans(orders::suite("shop"), "two-stage", 1)),
    ("orders-atp", || plans(orders::suite("atp"), "two-stage", 1)),
    ("orders-furniture", || plans(orders::suite("furniture"), "two-stage", 1)),
    ("orders-gcut", || plans(orders::suite("gcut"), "two-stage", 1)),
    ("orders-sizes", || plans(orders::suite("sizes"), "two-stage", 3)),
    ("orders-three-stage-class", || plans(three_stage_orders("class"), "three-stage", 11)),
    ("orders-three-stage-joinery", || plans(three_stage_orders("joinery"), "three-stage", 3)),
    ("orders-three-stage-gcut", || plans(orders::suite("gcut"), "three-stage", 1)),
    ("orders-three-stage-sizes", || plans(orders::suite("sizes"), "three-stage", 9)),
    ("orders-guillotine", || plans(three_stage_orders("class"), "guillotine", 23)),
    ("orders-two-group", || plans(three_stage_orders("joinery"), "2-group", 9)),
    ("orders-saw-limits", || plans(orders::with_saw_limits(), "three-stage", 7)),
    ("orders-rolls", || plans(orders::rolls(), "two-stage", 7)),
    ("orders-bars", || plans(orders::hard_bars(), "two-stage", 11)),
];

fn sheets(suite: Vec<Benchmark>, pattern_type: &str, step: usize) -> Vec<Case> {
    let case = |Benchmark { name, instance, options, .. }| {
        let options = options.with_pattern_type(pattern_type.parse().unwrap());
        Case { name, job: Job::Sheet(instance, options.with_time_limit(SHEET_LIMIT)) }
    };
    suite.into_iter().step_by(step).map(case).collect()
}

/// Each run is one case, of every `step`th of its calls.
fn pricing(runs: &[&str], pattern_type: &str, step: usize) -> Vec<Case> {
    let case = |name: &&str| {
        let mut run = data::pricing_run(name);
        run.options = run.options.with_pattern_type(pattern_type.parse().unwrap());
        run.options = run.options.with_time_limit(SHEET_LIMIT);
        run.calls = run.calls.into_iter().step_by(step).collect();
        Case { name: name.to_string(), job: Job::Pricing(run) }
    };
    runs.iter().map(case).collect()
}

fn plans(suite: Vec<OrderCase>, pattern_type: &str, step: usize) -> Vec<Case> {
    let case = |OrderCase { name, order, options, .. }| {
        let options = options.with_pattern_type(pattern_type.parse().unwrap());
        Case { name, job: Job::Order(order, options) }
    };
    suite.into_iter().step_by(step).map(case).collect()
}

fn rotating(name: String, path: &str, rotate: bool) -> Benchmark {
    let options = Options::new().with_rotation(rotate);
    Benchmark { name, instance: data::at(path), options, best: 0 }
}

fn shop_lists() -> Vec<Benchmark> {
    let list = |name: String| rotating(name.clone(), &format!("generated/{name}.json"), true);
    (0..20).map(|number| list(format!("shop{number}"))).collect()
}

fn any_stage_suite(name: &str) -> Vec<Benchmark> {
    let rows = data::table("guillotine.csv").into_iter().filter(|row| row["suite"] == name);
    rows.map(|row| rotating(row["path"].clone(), &row["path"], row["rotate"] == "yes")).collect()
}

fn three_stage_orders(name: &str) -> Vec<OrderCase> {
    orders::suite_in(PatternType::ThreeStage, name)
}
