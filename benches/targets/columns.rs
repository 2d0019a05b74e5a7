//! Column generation: the recorded pricing calls, and whole orders.

use twocut::{FirstCut, Options, PriceOptions, Pricer};

use crate::measure::{median, timed};
use crate::support::data;

pub fn pricing(filter: Option<&str>) {
    let options = Options::new().with_first_cut(FirstCut::Length);
    let mut totals = [0.0; 2];
    for name in data::PRICING_RUNS.into_iter().filter(|name| name.contains(filter.unwrap_or(""))) {
        let data::PricingRun { instance, calls, .. } = data::pricing_run(name);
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
            print!("   {label} {sum:.4} s, median {:6.1} µs", 1e6 * median(times));
            *total += sum;
        }
        println!();
    }
    let [warm, cold] = totals;
    println!("in all: warm {warm:.3} s, cold {cold:.3} s, cold / warm {:.2}", cold / warm);
}

pub fn stock(_: Option<&str>) {
    let options = Options::new().with_first_cut(FirstCut::Length);
    for ((instance, lp_value), number) in data::orders().zip(1..) {
        let (plan, seconds) = timed(|| twocut::plan_order(&instance, &options).unwrap());
        assert!((plan.lp_bound() - lp_value).abs() < 1e-4);
        println!(
            "{:8} LP {:8.4}, {} sheets, at least {}, {:.1} ms",
            format!("gcut{number}d"),
            plan.lp_bound(),
            plan.sheets(),
            plan.bound(),
            1e3 * seconds
        );
    }
}
