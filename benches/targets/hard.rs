//! The `frontier` and `rotated` suites, and what a second thread gains.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use twocut::{FirstCut, Instance, Options, Progress, Status};

use crate::measure::{cases, gap_percent, median, solved};
use support::data;

const EARLY: f64 = 10.0;

/// `TWOCUT_SECONDS` replaces the limit of 60 s.
fn limit() -> Duration {
    let seconds = std::env::var("TWOCUT_SECONDS").map_or(60.0, |text| text.parse().unwrap());
    Duration::from_secs_f64(seconds)
}

pub fn frontier(filter: Option<&str>) {
    on_two_threads("frontier", filter);
}

pub fn rotated(filter: Option<&str>) {
    on_two_threads("rotated", filter);
}

/// Near-full lists whose values are the area and a constant. Those with odd numbers may rotate.
pub fn correlated(_: Option<&str>) {
    for number in [3, 17, 24, 25] {
        let instance = data::at(&format!("generated/correlated{number}.json"));
        let options =
            data::along_the_length(number % 2 == 1).with_time_limit(Duration::from_secs(6));
        let (solution, seconds) = solved(&instance, &options);
        println!("correlated{number:<2} {:.3}% after {seconds:.2} s", gap_percent(&solution));
    }
}

fn on_two_threads(suite: &str, filter: Option<&str>) {
    let (cases, mut proved, mut reached, mut close) = (cases(suite, filter), 0, 0, 0);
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
        reached += usize::from(value >= case.best);
        close += usize::from(gap <= 0.5);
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
        "of {}: after {EARLY} s {reached} at `best` or better, {close} within 0.5%; {proved} proved",
        cases.len()
    );
}

/// The cases that one thread proves in over a second, and in under ten or, if named, the limit.
/// Few do, so each is also tried with the other first cut and with rotation.
pub fn threads(filter: Option<&str>) {
    let limit = if filter.is_some() { limit() } else { Duration::from_secs(10) };
    let mut ratios = Vec::new();
    for case in cases("frontier", filter) {
        let listed = case.options.clone().with_time_limit(limit);
        let mut variants =
            vec![("", listed.clone()), ("width", listed.clone().with_first_cut(FirstCut::Width))];
        if !case.name.ends_with("-rot") {
            variants.push(("rotated", listed.with_rotation(true)));
        }
        for (variant, options) in variants {
            if let Some([one, two]) = one_thread_and_two(&case.instance, &options) {
                println!(
                    "{:12} {variant:8} {one:.2} s on one, {two:.2} s on two: {:.2}",
                    case.name,
                    one / two
                );
                ratios.push(one / two);
            }
        }
    }
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
    println!(
        "{} cases, geometric mean {:.2}",
        ratios.len(),
        (logarithms / ratios.len() as f64).exp()
    );
}

/// The median seconds of three rounds, if one thread needs over a second and ends with a proof.
fn one_thread_and_two(instance: &Instance, options: &Options) -> Option<[f64; 2]> {
    let run = |threads| solved(instance, &options.clone().with_threads(threads));
    let (solution, seconds) = run(1);
    (solution.status() == Status::Optimal && seconds > 1.0).then(|| {
        let rounds = [(); 3].map(|()| [1, 2].map(run));
        assert!(rounds.iter().flatten().all(|run| run.0.value() == solution.value()));
        [0, 1].map(|side| median(&rounds.each_ref().map(|round| round[side].1)))
    })
}
