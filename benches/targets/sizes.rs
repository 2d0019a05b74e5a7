//! How time and memory grow with the number of items and the resolution, on seeded lists.

use std::time::Duration;

use twocut::{Instance, Item, Options, PriceOptions, Pricer, Sheet, Status};

use crate::measure::{gap_percent, median, quantile, solved, timed};
use support::workloads::{Draws, shop_list};

const LISTS: u64 = 41;
const USUAL_TYPES: usize = 70;

fn shop_options() -> Options {
    Options::new().with_rotation(true).with_time_limit(Duration::from_secs(10))
}

fn summary(times: &[f64]) -> String {
    let [median, ninth, worst] = [0.5, 0.9, 1.0].map(|share| 1e3 * quantile(times, share));
    format!("median {median:.2} ms, nine in ten under {ninth:.1} ms, slowest {worst:.1} ms")
}

/// Each list in mm and in 0.1 mm, in turn, so that noise hits both alike.
pub fn shop_lists(_: Option<&str>) {
    let mut times = [Vec::new(), Vec::new()];
    for seed in 0..LISTS {
        for (units_per_mm, times) in [1, 10].into_iter().zip(&mut times) {
            let instance = shop_list(seed, USUAL_TYPES, units_per_mm);
            times.push(median(&[(); 3].map(|()| solved(&instance, &shop_options()).1)));
        }
    }
    println!("in mm:     {}\nin 0.1 mm: {}", summary(&times[0]), summary(&times[1]));
    println!("ratio of the medians {:.2}", median(&times[1]) / median(&times[0]));
}

fn lists(types: usize, units_per_mm: u64) {
    let run = |seed| solved(&shop_list(seed, types, units_per_mm), &shop_options());
    let (solutions, times): (Vec<_>, Vec<_>) = (0..LISTS).map(run).unzip();
    let proved = solutions.iter().filter(|solution| solution.status() == Status::Optimal).count();
    println!("{types} types, {units_per_mm} units a mm: {proved} of {LISTS} proved");
    println!("{}", summary(&times));
}

pub fn usual(_: Option<&str>) {
    lists(USUAL_TYPES, 1);
}

pub fn ten_times_the_items(_: Option<&str>) {
    lists(10 * USUAL_TYPES, 1);
}

pub fn ten_times_the_resolution(_: Option<&str>) {
    lists(USUAL_TYPES, 10);
}

/// How late each call returns, on instances at the limits, with all cores.
pub fn time_limits(filter: Option<&str>) {
    // Types, the sheet's side, the range of a piece's sides, and the largest demand.
    let shapes = [
        ("large pieces", 10_000, 10_000_000, (500_000, 4_000_000), 3),
        ("small pieces", 10_000, 10_000_000, (100, 100_000), 1_000_000_000),
        ("scarce pieces", 10_000, 10_000_000, (10_000, 400_000), 2),
        ("single pieces", 3_000, 1_200, (5, 60), 1),
        ("most types", twocut::MAX_ITEMS as u64, 1_000_000_000, (1_000_000, 100_000_000), 5),
    ];
    for (name, types, side, (least, most), demand) in shapes {
        if !name.contains(filter.unwrap_or("")) {
            continue;
        }
        let mut draws = Draws(types);
        let items = (0..types).map(|_| {
            let item = Item::new(draws.between(least, most), draws.between(least, most));
            item.with_demand(draws.between(1, demand))
        });
        let instance = Instance::new(Sheet::new(side, side), items).unwrap();
        let share = |item: &Item| item.value() as f64 / (side * side) as f64;
        let duals: Vec<f64> = instance.items().iter().map(share).collect();
        for (limit, rotate) in [(0.05, true), (0.5, false), (3.0, true), (3.0, false)] {
            let options = Options::new().with_rotation(rotate).with_threads(0);
            let options = options.with_time_limit(Duration::from_secs_f64(limit));
            let (solution, solve) = solved(&instance, &options);
            let mut pricer = Pricer::new(&instance, &options).unwrap();
            let price = timed(|| pricer.price(&duals, &PriceOptions::new()).unwrap()).1;
            drop(pricer);
            let stock = timed(|| twocut::plan_order(&instance, &options).unwrap()).1;
            println!(
                "{name:13} limit {limit:.2} s: solve {solve:.3} s (gap {:.3}%), \
                 price {price:.3} s, stock {stock:.3} s",
                gap_percent(&solution)
            );
        }
    }
}
