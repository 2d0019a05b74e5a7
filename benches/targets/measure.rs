//! Clocks, medians and memory.

use std::time::{Duration, Instant};

use twocut::{Instance, Options, Solution};

use support::data::{self, Benchmark};

/// The result of `work`, and its seconds.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

/// `TWOCUT_SECONDS` replaces the limit.
pub fn limit(seconds: f64) -> Duration {
    Duration::from_secs_f64(
        std::env::var("TWOCUT_SECONDS").map_or(seconds, |text| text.parse().unwrap()),
    )
}

/// A checked solution, and the seconds of the solve alone.
pub fn solved(instance: &Instance, options: &Options) -> (Solution, f64) {
    let (solution, seconds) = timed(|| twocut::solve(instance, options).unwrap());
    assert_eq!(twocut::check(instance, options, solution.pattern()), Ok(solution.value()));
    (solution, seconds)
}

/// The number that this share of the numbers is below.
pub fn quantile(numbers: &[f64], share: f64) -> f64 {
    let mut numbers = numbers.to_vec();
    numbers.sort_by(f64::total_cmp);
    numbers[((share * numbers.len() as f64) as usize).min(numbers.len() - 1)]
}

pub fn median(numbers: &[f64]) -> f64 {
    quantile(numbers, 0.5)
}

pub fn gap_percent(solution: &Solution) -> f64 {
    100.0 * (solution.bound() - solution.value()) as f64 / solution.bound().max(1) as f64
}

pub fn cases(suite: &str, filter: Option<&str>) -> Vec<Benchmark> {
    let mut cases = data::suite(suite);
    cases.retain(|case| case.name.contains(filter.unwrap_or("")));
    cases
}

/// The most memory that this process has had resident. Only Linux tells.
pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
