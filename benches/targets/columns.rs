//! Column generation: the recorded pricing calls.

use std::time::Duration;

use twocut::{Item, PriceOptions, Pricer};

use crate::measure::{median, timed};
use support::data;

pub fn pricing(filter: Option<&str>) {
    replay(&data::PRICING_RUNS, filter);
}

pub fn shop_pricing(filter: Option<&str>) {
    replay(&data::SHOP_PRICING_RUNS, filter);
}

fn replay(runs: &[&str], filter: Option<&str>) {
    let mut totals = [0.0; 2];
    for name in runs.iter().filter(|name| name.contains(filter.unwrap_or(""))) {
        let data::PricingRun { instance, options, calls } = data::pricing_run(name);
        let fresh = || Pricer::new(&instance, &options).unwrap();
        let price = |pricer: &mut Pricer, (optimum, duals): &(f64, Vec<f64>)| {
            let priced = pricer.price(duals, &PriceOptions::new()).unwrap();
            assert!((priced.best().unwrap().value() - optimum).abs() < 1e-6);
        };
        let mut kept = fresh();
        let warm: Vec<f64> = calls.iter().map(|call| timed(|| price(&mut kept, call)).1).collect();
        let cold: Vec<f64> =
            calls.iter().map(|call| timed(|| price(&mut fresh(), call)).1).collect();
        print!("{name:8} {:3} calls", calls.len());
        for ((label, times), total) in [("warm", warm), ("cold", cold)].iter().zip(&mut totals) {
            let sum: f64 = times.iter().sum();
            let slowest = 1e3 * times.iter().copied().fold(0.0, f64::max);
            print!(
                "   {label} {sum:.4} s, median {:6.1} µs, slowest {slowest:.1} ms",
                1e6 * median(times)
            );
            *total += sum;
        }
        println!();
    }
    let [warm, cold] = totals;
    println!("in all: warm {warm:.3} s, cold {cold:.3} s, cold / warm {:.2}", cold / warm);
}

/// How far a call on 700 types is after 3 ms from what a second finds: the median of nine.
pub fn stopped_call(_: Option<&str>) {
    let instance = data::at("generated/order700.json");
    let area = (instance.sheet().length() * instance.sheet().width()) as f64;
    let dual = |item: &Item| ((item.length() * item.width()) as f64 / area).powf(1.05);
    let duals: Vec<f64> = instance.items().iter().map(dual).collect();
    for rotate in [false, true] {
        let value = |milliseconds| {
            let options =
                data::along_the_length(rotate).with_time_limit(Duration::from_millis(milliseconds));
            let priced =
                Pricer::new(&instance, &options).unwrap().price(&duals, &PriceOptions::new());
            priced.unwrap().best().unwrap().value()
        };
        let shortfall = 1.0 - median(&[3; 9].map(value)) / value(1000);
        println!("rotation {rotate}: {:.2}% short", 100.0 * shortfall);
    }
}
