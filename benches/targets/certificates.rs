//! What it costs to write a certificate and to check it.

use std::io::{BufReader, BufWriter, Seek};
use std::time::Duration;

use twocut::{
    PatternType, PlanOptions, Status, check_certificate, check_plan_certificate, write_certificate,
    write_plan_certificate,
};

use crate::measure::{cases, median, solved, timed};
use support::data::{self, Benchmark};
use support::orders::{OrderCase, suite};

pub fn literature(filter: Option<&str>) {
    certify(of_suites(&["paper", "classic", "atp", "large"], filter), filter);
}

pub fn near_full(filter: Option<&str>) {
    certify(of_suites(&["brim", "labels"], filter), filter);
}

pub fn frontier(filter: Option<&str>) {
    certify(cases("frontier", filter), filter);
}

pub fn stacks(filter: Option<&str>) {
    for pattern_type in [PatternType::ThreeStage, PatternType::TShape] {
        let mut cases = data::optima("three-stage.csv");
        cases.retain(|case| case.name.contains(filter.unwrap_or("")));
        for case in &mut cases {
            case.options = case.options.clone().with_pattern_type(pattern_type);
        }
        certify(cases, filter);
    }
}

/// The orders whose bound is above that of their duals, and so needs a tree.
pub fn orders(filter: Option<&str>) {
    let (mut searched, mut certified) = (0, 0);
    let cases = ["class", "atp", "furniture", "shop"].into_iter().flat_map(suite);
    for OrderCase { name, order, options, .. } in
        cases.filter(|case| case.name.contains(filter.unwrap_or("")))
    {
        let (plan, planning) =
            timed(|| twocut::plan(&order, &options, &PlanOptions::new()).unwrap());
        if !plan.is_optimal() || plan.sheets() as f64 <= plan.lp_bound().ceil() {
            continue;
        }
        let mut proof = Vec::new();
        let (_, writing) =
            timed(|| write_plan_certificate(&order, &options, &plan, &mut proof).unwrap());
        let (proved, checking) =
            timed(|| check_plan_certificate(&order, &options, plan.batches(), &proof[..]).unwrap());
        (searched, certified) = (searched + 1, certified + usize::from(proved.is_optimal));
        let (kilobytes, verdict) =
            (proof.len() / 1000, if proved.is_optimal { "" } else { ", not certified" });
        println!(
            "{name:24} plan {planning:.3} s, write {writing:.3} s, check {checking:.3} s, {kilobytes} kB{verdict}"
        );
    }
    println!("{certified} of {searched} certified");
}

fn of_suites(suites: &[&str], filter: Option<&str>) -> Vec<Benchmark> {
    suites.iter().flat_map(|suite| cases(suite, filter)).collect()
}

/// Writing gets five minutes, or `TWOCUT_SECONDS`. Cases that take over a second are listed.
pub fn certify(cases: Vec<Benchmark>, filter: Option<&str>) {
    let limit = Duration::from_secs_f64(
        std::env::var("TWOCUT_SECONDS").map_or(300.0, |text| text.parse().unwrap()),
    );
    let mut rows = Vec::new();
    for case in &cases {
        let (solution, solving) = solved(
            &case.instance,
            &case.options.clone().with_time_limit(limit.min(Duration::from_secs(15))),
        );
        if solution.status() != Status::Optimal {
            println!("{:14} not solved", case.name);
            continue;
        }
        let (mut file, limited) =
            (tempfile::tempfile().unwrap(), case.options.clone().with_time_limit(limit));
        let (written, writing) = timed(|| {
            write_certificate(&case.instance, &limited, solution.value(), BufWriter::new(&mut file))
        });
        let kilobytes = file.stream_position().unwrap() as f64 / 1e3;
        if let Err(error) = written {
            println!(
                "{:14} solved in {solving:.3} s; after {writing:.1} s and {kilobytes:.0} kB: {error}",
                case.name
            );
            continue;
        }
        file.rewind().unwrap();
        let (_, checking) = timed(|| {
            check_certificate(
                &case.instance,
                &case.options,
                solution.pattern(),
                BufReader::new(file),
            )
            .unwrap()
        });
        if filter.is_some() || writing + checking > 1.0 {
            println!(
                "{:14} solve {solving:.3} s, write {writing:.3} s, check {checking:.3} s, {kilobytes:.0} kB",
                case.name
            );
        }
        rows.push([(writing + checking) / (20.0 * solving + 0.01), writing + checking, kilobytes]);
    }
    let [shares, seconds, sizes] =
        [0, 1, 2].map(|column| Vec::from_iter(rows.iter().map(|row| row[column])));
    let most = |numbers: &[f64]| numbers.iter().copied().fold(0.0, f64::max);
    println!(
        "{} of {} certified; writing and checking: median {:.2} ms, {:.2} of 20 solves and 10 ms, slowest {:.1} s; median {:.1} kB, largest {:.0} kB",
        rows.len(),
        cases.len(),
        1e3 * median(&seconds),
        median(&shares),
        most(&seconds),
        median(&sizes),
        most(&sizes)
    );
}
