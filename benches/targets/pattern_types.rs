//! One sheet in the pattern types other than two stages, on one thread.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use twocut::{Instance, Options, PatternType, Solution, Status};

use crate::measure::{cases, gap_percent, limit, median, solved};
use support::data::{self, Benchmark};

const WIDER: [PatternType; 2] = [PatternType::ThreeStage, PatternType::TShape];

/// Solves each case, and lists those that are named, are open, or take over `notable` seconds.
pub fn run(
    title: &str,
    cases: &[Benchmark],
    vary: impl Fn(Options) -> Options,
    filter: Option<&str>,
    notable: f64,
) -> Vec<Solution> {
    let (mut times, mut solutions) = (Vec::new(), Vec::new());
    for case in cases.iter().filter(|case| case.name.contains(filter.unwrap_or(""))) {
        let (solution, seconds) = solved(&case.instance, &vary(case.options.clone()));
        if filter.is_some() || seconds > notable || solution.status() != Status::Optimal {
            println!(
                "  {:24} {:9} gap {:.3}% {seconds:.3} s, {} nodes, {} evaluations",
                case.name,
                solution.value(),
                gap_percent(&solution),
                solution.statistics().nodes,
                solution.statistics().evaluations
            );
        }
        times.push(seconds);
        solutions.push(solution);
    }
    if !times.is_empty() {
        let proved = solutions.iter().filter(|own| own.status() == Status::Optimal).count();
        let (slowest, gap) = (
            times.iter().copied().fold(0.0, f64::max),
            solutions.iter().map(gap_percent).fold(0.0, f64::max),
        );
        println!(
            "{title}: {proved} of {} proved, largest gap {gap:.3}%; median {:.2} ms, slowest {slowest:.3} s, all {:.2} s",
            times.len(),
            1e3 * median(&times),
            times.iter().sum::<f64>()
        );
    }
    solutions
}

pub fn of_type(name: &str, seconds: f64) -> impl Fn(Options) -> Options {
    move |own| own.with_pattern_type(name.parse().unwrap()).with_time_limit(limit(seconds))
}

pub fn three_stage(filter: Option<&str>) {
    known_optima("three-stage.csv", "three-stage", filter);
}

pub fn one_group(filter: Option<&str>) {
    known_optima("one-group.csv", "1-group", filter);
}

pub fn one_group_shop(filter: Option<&str>) {
    run("shop, rotation true", &shop_lists(true), of_type("1-group", 2.0), filter, 0.3);
}

pub fn two_group_classic(filter: Option<&str>) {
    run("classic", &data::suite("classic"), of_type("2-group", 3.0), filter, 0.5);
}

pub fn two_group_atp(filter: Option<&str>) {
    run("atp", &data::suite("atp"), of_type("2-group", 10.0), filter, 3.0);
}

fn known_optima(file: &str, name: &str, filter: Option<&str>) {
    let cases = data::optima(file);
    let solutions = run(name, &cases, of_type(name, 10.0), filter, 0.1);
    for (case, solution) in
        cases.iter().filter(|case| case.name.contains(filter.unwrap_or(""))).zip(solutions)
    {
        assert!((solution.value()..=solution.bound()).contains(&case.best), "{}", case.name);
    }
}

pub fn three_stage_variants(filter: Option<&str>) {
    let cases = data::optima("three-stage.csv");
    for (pattern_type, rotate) in [(WIDER[1], false), (WIDER[0], true), (WIDER[1], true)] {
        let vary = |own: Options| {
            own.with_pattern_type(pattern_type).with_rotation(rotate).with_time_limit(limit(4.0))
        };
        run(&format!("{pattern_type}, rotation {rotate}"), &cases, vary, filter, 0.7);
    }
}

fn of_instances(
    instances: impl Iterator<Item = (String, Instance)>,
    options: &Options,
) -> Vec<Benchmark> {
    instances
        .map(|(name, instance)| Benchmark { name, instance, options: options.clone(), best: 0 })
        .collect()
}

pub fn shop_lists(rotate: bool) -> Vec<Benchmark> {
    let lists = (0..20)
        .map(|number| (format!("shop{number}"), data::at(&format!("generated/shop{number}.json"))));
    of_instances(lists, &Options::new().with_rotation(rotate))
}

pub fn three_stage_shop(filter: Option<&str>) {
    for rotate in [false, true] {
        let seeded = (0..10)
            .map(|seed| (format!("seeded{seed}"), support::workloads::shop_list(seed, 150, 1)));
        let seeded = of_instances(seeded, &Options::new().with_rotation(rotate));
        for (name, cases) in [("shop", shop_lists(rotate)), ("150 types", seeded)] {
            let vary = |own: Options| own.with_pattern_type(WIDER[0]).with_time_limit(limit(2.0));
            run(&format!("{name}, rotation {rotate}"), &cases, vary, filter, 1.0);
        }
    }
}

/// What 200 ms give, beside what 10 s do.
pub fn three_stage_near_full(filter: Option<&str>) {
    for suite in ["brim", "labels"] {
        let (mut proved, mut shortfalls, mut gaps) = (0, Vec::new(), Vec::new());
        for case in cases(suite, filter) {
            let (early, start) = (Arc::new(Mutex::new(0)), Instant::now());
            let seen = Arc::clone(&early);
            let options = case
                .options
                .with_pattern_type(WIDER[0])
                .with_time_limit(limit(10.0))
                .with_progress(move |now| {
                    if start.elapsed() <= Duration::from_millis(200) {
                        *seen.lock().unwrap() = now.value;
                    }
                });
            let (solution, seconds) = solved(&case.instance, &options);
            let short = 100.0 * (solution.value() - *early.lock().unwrap()) as f64
                / solution.value() as f64;
            if filter.is_some() || short > 0.5 {
                println!(
                    "  {:12} {short:.3}% short after 200 ms; {} gap {:.3}% {seconds:.2} s",
                    case.name,
                    solution.value(),
                    gap_percent(&solution)
                );
            }
            proved += usize::from(solution.status() == Status::Optimal);
            shortfalls.push(short);
            gaps.push(gap_percent(&solution));
        }
        let (close, worst) = (
            shortfalls.iter().filter(|&&short| short <= 0.5).count(),
            shortfalls.iter().copied().fold(0.0, f64::max),
        );
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        println!(
            "{suite}: {proved} of {} proved, mean gap {mean:.3}%; after 200 ms {close} within 0.5%, the worst {worst:.2}% short",
            gaps.len()
        );
    }
}
