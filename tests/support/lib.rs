//! Shared by the tests and the benchmarks.

pub mod brute_force;
pub mod cases;
pub mod cheapest;
pub mod cutting;
pub mod data;
pub mod lattice;
pub mod orders;
pub mod positions;
pub mod reached;
pub mod subsets;
pub mod workloads;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// A repeatable run of this many cases. `TWOCUT_SEED` picks others.
pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("TWOCUT_SEED").map_or(2012, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// A Python with `highspy` and `ezdxf`.
pub fn python() -> String {
    std::env::var("TWOCUT_PYTHON").unwrap_or("python3".into())
}

/// Runs a property on this thread, so that the test can go on to ask what its cases reached.
#[track_caller]
pub fn for_all<S: Strategy>(
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    TestRunner::new(seeded(cases))
        .run(&strategy, property)
        .unwrap_or_else(|error| panic!("{error}"));
}
