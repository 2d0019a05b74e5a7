//! Shared by the tests and the benchmarks. Each uses only a part.
#![allow(dead_code)]

pub mod brute_force;
pub mod cases;
pub mod data;
pub mod workloads;

use proptest::test_runner::{Config, RngSeed};

/// A repeatable run of this many cases. `TWOCUT_SEED` picks others.
pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("TWOCUT_SEED").map_or(2012, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}
