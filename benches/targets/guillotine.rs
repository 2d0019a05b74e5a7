//! One sheet in any number of stages, on one thread.

use twocut::{Instance, Item, Options, PatternType, Sheet, Status};

use crate::certificates::certify;
use crate::measure::{cases, gap_percent, solved};
use crate::pattern_types::{of_type, run, shop_lists};
use support::data::{self, Benchmark};
use support::workloads::Draws;

/// The cases of a suite of `guillotine.csv`, each with its published value and bound, and its best known bound.
fn listed(suite: &str, filter: Option<&str>) -> Vec<(Benchmark, [u64; 3])> {
    let rows = data::table("guillotine.csv").into_iter().filter(|row| row["suite"] == suite);
    let all = rows.filter(|row| row["path"].contains(filter.unwrap_or(""))).map(|row| {
        let (number, rotate) = (|key: &str| row[key].parse().unwrap(), row["rotate"] == "yes");
        let name =
            format!("{}{}", row["path"].rsplit('/').next().unwrap(), if rotate { "r" } else { "" });
        let options =
            Options::new().with_rotation(rotate).with_pattern_type(PatternType::Guillotine);
        (
            Benchmark { name, instance: data::at(&row["path"]), options, best: number("best") },
            ["published", "published_bound", "bound"].map(number),
        )
    });
    all.collect()
}

fn suite(name: &str, seconds: f64, filter: Option<&str>) {
    let (cases, known): (Vec<_>, Vec<_>) = listed(name, filter).into_iter().unzip();
    let solutions = run(name, &cases, of_type("guillotine", seconds), filter, 0.3);
    let mut news = Vec::new();
    let (mut above, mut below, mut missed, mut gaps) = (0, Vec::new(), Vec::new(), Vec::new());
    for ((case, [published, published_bound, bound]), solution) in
        cases.iter().zip(known).zip(solutions)
    {
        assert!(solution.value() <= bound && published <= solution.bound(), "{}", case.name);
        if solution.value() > published
            || (solution.status() == Status::Optimal && published < published_bound)
        {
            let (value, bound) = (solution.value(), solution.bound());
            news.push(format!(
                "| {} | {published} | {published_bound} | {value} | {bound} |",
                case.name
            ));
        }
        above += usize::from(solution.value() > published);
        below.extend(
            (solution.value() < published)
                .then(|| 100.0 - 100.0 * solution.value() as f64 / published as f64),
        );
        missed.extend((solution.value() < case.best).then_some(&*case.name));
        gaps.extend((solution.status() != Status::Optimal).then(|| gap_percent(&solution)));
    }
    // The rows of docs/new-optima.md.
    news.iter().for_each(|row| println!("{row}"));
    println!(
        "{above} above the published value; {} below, by {:.2}% over all cases and {:.2}% at most; mean open gap {:.3}%; below the best known: {missed:?}",
        below.len(),
        below.iter().sum::<f64>().abs() / cases.len().max(1) as f64,
        below.iter().copied().fold(0.0, f64::max),
        gaps.iter().sum::<f64>().abs() / gaps.len().max(1) as f64
    );
}

pub fn literature(filter: Option<&str>) {
    ["literature", "morabito", "ngcutfs", "hopper"]
        .into_iter()
        .for_each(|name| suite(name, 10.0, filter));
}

pub fn ab(filter: Option<&str>) {
    suite("ab", 30.0, filter);
}

pub fn velasco(filter: Option<&str>) {
    suite("velasco", 10.0, filter);
}

/// In mm, and in 0.1 mm with random last digits.
pub fn shop(filter: Option<&str>) {
    let (mut cases, mut draws) = (shop_lists(true), Draws(1));
    run("in mm", &cases, of_type("guillotine", 2.0), filter, 1.0);
    for Benchmark { instance, .. } in &mut cases {
        let mut fine = |side: u64| 10 * side - draws.between(0, 9);
        let item = |item: &Item| {
            Item::new(fine(item.length()), fine(item.width())).with_demand(item.demand().unwrap())
        };
        let sheet = Sheet::new(10 * instance.sheet().length(), 10 * instance.sheet().width());
        *instance = Instance::new(sheet, instance.items().iter().map(item)).unwrap();
    }
    let solutions = run("in 0.1 mm", &cases, of_type("guillotine", 2.0), filter, 2.0);
    println!(
        "mean gap {:.3}%",
        solutions.iter().map(gap_percent).sum::<f64>() / solutions.len() as f64
    );
}

/// What a second gives, beside a second in three stages.
pub fn near_full(filter: Option<&str>) {
    for suite in ["brim", "labels"] {
        let gains = Vec::from_iter(cases(suite, filter).into_iter().map(|case| {
            let value = |name| {
                solved(&case.instance, &of_type(name, 1.0)(case.options.clone())).0.value() as f64
            };
            100.0 * value("guillotine") / value("three-stage") - 100.0
        }));
        if gains.is_empty() {
            continue;
        }
        let (mean, least) = (
            gains.iter().sum::<f64>() / gains.len() as f64,
            gains.iter().copied().fold(f64::MAX, f64::min),
        );
        println!("{suite}: {mean:.2}% above three stages on average, and {least:.2}% at least");
    }
}

/// Of the cases that are proved within a second.
pub fn certificates(filter: Option<&str>) {
    let suites = ["literature", "morabito", "ngcutfs", "hopper", "ab", "velasco"];
    let mut cases =
        Vec::from_iter(suites.into_iter().flat_map(|name| listed(name, filter)).map(|own| own.0));
    cases.retain(|case| {
        solved(&case.instance, &of_type("guillotine", 1.0)(case.options.clone())).0.status()
            == Status::Optimal
    });
    certify(cases, filter);
}
