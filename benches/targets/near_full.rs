//! Lists that nearly fill a sheet, and small parts in quantity, on one thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use twocut::Status;

use crate::measure::{cases, quantile, solved};
use support::data::{Benchmark, along_the_length};
use support::workloads::{label_list, near_full_list};

const EARLY: Duration = Duration::from_millis(100);
const LIMIT: Duration = Duration::from_secs(5);

pub fn given(filter: Option<&str>) {
    ["brim", "labels"].into_iter().for_each(|suite| measure(suite, &cases(suite, filter)));
}

/// Other lists of the same kinds. Their `best` is what the run itself ends with.
pub fn seeded(_: Option<&str>) {
    let case = |seed: u64, instance, rotate| {
        let (name, options) = (format!("seed {seed}"), along_the_length(rotate));
        Benchmark { name, instance, options, best: 0 }
    };
    let near_full = (0..80).map(|seed| case(seed, near_full_list(seed), seed % 4 != 0));
    measure("near-full", &near_full.collect::<Vec<_>>());
    let labels = (0..80).map(|seed| case(seed, label_list(seed), seed % 2 == 1));
    measure("labels", &labels.collect::<Vec<_>>());
}

fn measure(suite: &str, cases: &[Benchmark]) {
    let (mut times, mut shortfalls, mut proved) = (Vec::new(), Vec::new(), 0);
    for case in cases {
        let (early, start) = (Arc::new(AtomicU64::new(0)), Instant::now());
        let log = Arc::clone(&early);
        let options = case.options.clone().with_time_limit(LIMIT).with_progress(move |progress| {
            log.fetch_max(if start.elapsed() <= EARLY { progress.value } else { 0 }, Relaxed);
        });
        let (solution, seconds) = solved(&case.instance, &options);
        assert!(solution.bound() >= case.best);
        let best = if case.best > 0 { case.best } else { solution.value() };
        let shortfall = 100.0 * (1.0 - early.load(Relaxed) as f64 / best as f64);
        if shortfall > 0.3 || seconds > 1.0 {
            println!(
                "  {:10} {seconds:.2} s, {:?}, {shortfall:.2}% short at first",
                case.name,
                solution.status()
            );
        }
        proved += usize::from(solution.status() == Status::Optimal);
        times.push(seconds);
        shortfalls.push(shortfall);
    }
    if !cases.is_empty() {
        let [median, ninth, slowest] = [0.5, 0.9, 1.0].map(|share| 1e3 * quantile(&times, share));
        let close = shortfalls.iter().filter(|&&shortfall| shortfall <= 0.3).count();
        println!(
            "{suite}: {proved} of {} proved; median {median:.1} ms, nine in ten under {ninth:.0} ms, \
             slowest {slowest:.0} ms; after {EARLY:?} {close} within 0.3%, the worst {:.2}% short",
            cases.len(),
            quantile(&shortfalls, 1.0)
        );
    }
}
