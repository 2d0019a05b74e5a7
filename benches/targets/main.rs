//! Measures each speed and memory target. `docs/benchmarks.md` has the method and the figures.
//!
//! `cargo bench --bench targets -- [PART[:CASE] ...]` runs the parts named, or all of them. `CASE`
//! keeps the cases whose name contains it, and lists them one by one.

mod certificates;
mod columns;
mod forms;
mod guillotine;
mod hard;
mod literature;
mod measure;
mod near_full;
mod order_methods;
mod orders;
mod pattern_types;
mod sheet_methods;
mod sizes;
mod switches;

use std::process::{Command, ExitCode};

type Part = fn(Option<&str>);

const PARTS: &[(&str, Part)] = &[
    ("literature", literature::suites),
    ("pricing", columns::pricing),
    ("shop-pricing", columns::shop_pricing),
    ("stopped-call", columns::stopped_call),
    ("correlated", hard::correlated),
    ("near-full", near_full::given),
    ("near-full-seeded", near_full::seeded),
    ("orders-shop", orders::shop),
    ("orders-large", orders::large),
    ("orders-gcut", orders::gcut),
    ("orders-class", orders::class),
    ("orders-class-proved", orders::class_proved),
    ("orders-class-variants", orders::class_variants),
    ("orders-atp", orders::atp),
    ("orders-atp-proved", orders::atp_proved),
    ("orders-furniture", orders::furniture),
    ("orders-furniture-proved", orders::furniture_proved),
    ("orders-shops", orders::shops),
    ("orders-sizes", orders::sizes),
    ("orders-sizes-proved", orders::sizes_proved),
    ("orders-three-stage-shops", orders::three_stage_shops),
    ("orders-three-stage-class", orders::three_stage_class),
    ("orders-three-stage-large", orders::three_stage_large),
    ("orders-three-stage-others", orders::three_stage_others),
    ("orders-guillotine-shops", orders::guillotine_shops),
    ("orders-guillotine-class", orders::guillotine_class),
    ("orders-guillotine-class-proved", orders::guillotine_class_proved),
    ("orders-guillotine-sizes", orders::guillotine_sizes),
    ("orders-saw-limits", orders::saw_limits),
    ("bars", forms::bars),
    ("hard-bars", orders::hard_bars),
    ("rolls", forms::rolls),
    ("saw", forms::saw),
    ("three-stage", pattern_types::three_stage),
    ("three-stage-variants", pattern_types::three_stage_variants),
    ("three-stage-shop", pattern_types::three_stage_shop),
    ("three-stage-near-full", pattern_types::three_stage_near_full),
    ("one-group", pattern_types::one_group),
    ("one-group-shop", pattern_types::one_group_shop),
    ("two-group-classic", pattern_types::two_group_classic),
    ("two-group-atp", pattern_types::two_group_atp),
    ("guillotine", guillotine::literature),
    ("guillotine-ab", guillotine::ab),
    ("guillotine-velasco", guillotine::velasco),
    ("guillotine-shop", guillotine::shop),
    ("guillotine-near-full", guillotine::near_full),
    ("orders-pattern-types", orders::pattern_types),
    ("shop", sizes::shop_lists),
    ("usual", sizes::usual),
    ("items-x10", sizes::ten_times_the_items),
    ("resolution-x10", sizes::ten_times_the_resolution),
    ("sheet-methods", sheet_methods::measure),
    ("order-methods", order_methods::measure),
    ("limits", sizes::time_limits),
    ("threads", hard::threads),
    ("frontier", hard::frontier),
    ("rotated", hard::rotated),
    ("certify-literature", certificates::literature),
    ("certify-stacks", certificates::stacks),
    ("certify-guillotine", guillotine::certificates),
    ("certify-orders", certificates::orders),
    ("certify-near-full", certificates::near_full),
    ("certify-frontier", certificates::frontier),
];

fn main() -> ExitCode {
    let mut wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if let [only] = wanted.as_slice() {
        return run(only);
    }
    if wanted.is_empty() {
        // `cargo test --all-targets` runs benchmarks too, without this flag.
        if !std::env::args().any(|word| word == "--bench") {
            return ExitCode::SUCCESS;
        }
        wanted = PARTS.iter().map(|&(name, _)| name.to_owned()).collect();
    }
    // A process each, so that a part's peak memory is its own.
    let succeeds = |part: &String| {
        Command::new(std::env::current_exe().unwrap()).arg(part).status().unwrap().success()
    };
    if wanted.iter().all(succeeds) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(request: &str) -> ExitCode {
    let (name, filter) =
        request.split_once(':').map_or((request, None), |(name, case)| (name, Some(case)));
    let Some((_, part)) = PARTS.iter().find(|&&(known, _)| known == name) else {
        eprintln!(
            "no part {name}; the parts are {}",
            Vec::from_iter(PARTS.iter().map(|&(name, _)| name)).join(", ")
        );
        return ExitCode::FAILURE;
    };
    println!("== {name}");
    part(filter);
    if let Some(megabytes) = measure::peak_megabytes() {
        println!("peak memory {megabytes:.0} MB");
    }
    ExitCode::SUCCESS
}
