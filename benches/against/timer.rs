//! Prints the seconds of one part. `run.py` builds it against two versions of the library, so it
//! uses only what the first release has.

#[allow(dead_code)]
#[path = "../../tests/support/data.rs"]
mod data;

use std::time::Instant;

use twocut::{PriceOptions, Pricer};

fn replay(name: &str) -> f64 {
    let run = data::pricing_run(name);
    let (mut pricer, start) = (Pricer::new(&run.instance, &run.options).unwrap(), Instant::now());
    for (optimum, duals) in &run.calls {
        let priced = pricer.price(duals, &PriceOptions::new()).unwrap();
        assert!((priced.best().unwrap().value() - optimum).abs() < 1e-6);
    }
    start.elapsed().as_secs_f64()
}

fn solve(case: &data::Benchmark) -> f64 {
    let start = Instant::now();
    assert_eq!(twocut::solve(&case.instance, &case.options).unwrap().bound(), case.best);
    start.elapsed().as_secs_f64()
}

fn main() {
    let seconds: f64 = match std::env::args().nth(1).unwrap().as_str() {
        "pricing" => data::PRICING_RUNS.into_iter().map(replay).sum(),
        "shop-pricing" => data::SHOP_PRICING_RUNS.into_iter().map(replay).sum(),
        suite => data::suite(suite).iter().map(solve).sum(),
    };
    println!("{seconds}");
}
