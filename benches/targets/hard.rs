//! The `frontier` suite, and what a second thread gains.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use twocut::{Progress, Status};

use crate::measure::{cases, gap_percent, median, solved};
use crate::support::data::Benchmark;

const EARLY: f64 = 10.0;

/// `TWOCUT_SECONDS` replaces the limit of 60 s.
fn limit() -> Duration {
    let seconds = std::env::var("TWOCUT_SECONDS").map_or(60.0, |text| text.parse().unwrap());
    Duration::from_secs_f64(seconds)
}

pub fn frontier(filter: Option<&str>) {
    let (cases, mut proved, mut reached) = (cases("frontier", filter), 0, 0);
    for case in &cases {
        // When the first pattern came, and the last progress of the first ten seconds.
        let (seen, start) = (Arc::new(Mutex::new((None, None))), Instant::now());
        let log = Arc::clone(&seen);
        let options = case.options.clone().with_threads(2).with_time_limit(limit());
        let options = options.with_progress(move |progress| {
            let (seconds, mut log) = (start.elapsed().as_secs_f64(), log.lock().unwrap());
            log.0 = log.0.or((progress.value > 0).then_some(seconds));
            log.1 = (seconds <= EARLY).then_some(progress).or(log.1);
        });
        let (solution, seconds) = solved(&case.instance, &options);
        let (first, early): (Option<f64>, Option<Progress>) = *seen.lock().unwrap();
        let (value, bound) = early.map_or((0, 1), |progress| (progress.value, progress.bound));
        let gap = 100.0 * (bound - value) as f64 / bound as f64;
        proved += usize::from(solution.status() == Status::Optimal);
        reached += usize::from(value >= case.best && gap <= 2.0);
        println!(
            "{:12} best {:7}  first {:5.1} ms  at {EARLY} s {value:7} {gap:.3}%  \
             end {:7} {:.3}% {seconds:6.2} s",
            case.name,
            case.best,
            1e3 * first.unwrap_or(seconds),
            solution.value(),
            gap_percent(&solution),
        );
    }
    println!(
        "of {}: {reached} at `best` or better within 2% after {EARLY} s, {proved} proved",
        cases.len()
    );
}

/// The cases that one thread proves in over a second, and in under ten.
pub fn threads(filter: Option<&str>) {
    let run = |case: &Benchmark, threads| {
        let options = case.options.clone().with_threads(threads);
        solved(&case.instance, &options.with_time_limit(Duration::from_secs(10)))
    };
    for case in cases("frontier", filter) {
        let (solution, seconds) = run(&case, 1);
        if solution.status() == Status::Optimal && (seconds > 1.0 || filter.is_some()) {
            let rounds = [(); 3].map(|()| [1, 2].map(|threads| run(&case, threads)));
            assert!(rounds.iter().flatten().all(|run| run.0.value() == solution.value()));
            let [one, two] = [0, 1].map(|side| median(&rounds.each_ref().map(|r| r[side].1)));
            println!("{:12} {one:.2} s on one, {two:.2} s on two: {:.2}", case.name, one / two);
        }
    }
}
