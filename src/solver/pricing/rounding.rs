//! Turns duals into whole numbers of a small quantum, so that the search stays exact.
//!
//! Duals are rounded up, so a bound on the rounded problem holds for the true one. The quantum is
//! such that a sheet full of pieces gains at most half the tolerance by that. The search may leave
//! a gap of four tenths of it, and the last tenth covers the error of `f64` sums.

use ordered_float::NotNan;
use twocut_problem::{Column, Error, Sizes, area_bound};

/// Sums of up to this many tolerances keep their `f64` error far below one tolerance.
const MAX_TOLERANCES: f64 = 1e12;
/// Widens a result by a few units in the last place.
const UPWARD: f64 = 1.0 + 8.0 * f64::EPSILON;

pub(super) struct Rounded {
    /// For each item; 0 if it is left out.
    pub values: Vec<u64>,
    /// The gap that counts as closed.
    pub slack: u64,
    quantum: f64,
    /// No pattern has more pieces.
    pieces: u64,
}

impl Rounded {
    pub fn new(
        sizes: &Sizes,
        demands: &[u64],
        duals: &[f64],
        tolerance: f64,
    ) -> Result<Self, Error> {
        if let Some(item) = duals.iter().position(|dual| !dual.is_finite()) {
            return Err(Error::DualNotFinite { item });
        }
        // `(item, area, most pieces)`
        let wanted = sizes.items.iter().filter_map(|size| {
            let item = size.item as usize;
            let counts = duals[item] > 0.0 && demands[item] > 0;
            counts.then(|| (item, size.area(), demands[item].min(sizes.capacity(size))))
        });
        let wanted: Vec<(usize, u64, u64)> = wanted.collect();
        let most = |value: &dyn Fn(usize) -> u64| {
            let lots = wanted.iter().map(|&(item, area, count)| (value(item), area, count));
            area_bound(lots.collect(), sizes.area())
        };
        let pieces = (most(&|_| 1) as u64).max(1);
        let quantum = tolerance / 2.0 / pieces as f64;
        let mut values = vec![0; duals.len()];
        for &(item, ..) in &wanted {
            values[item] = ((duals[item] / quantum * UPWARD).ceil() as u64).max(1);
        }
        let limit = (MAX_TOLERANCES * 2.0 * pieces as f64).min(1e18) as u128;
        let largest = u128::from(values.iter().copied().max().unwrap_or(0));
        if largest * u128::from(pieces) > limit
            && (largest > limit || most(&|item| values[item]) > limit)
        {
            let dual = |&item: &usize| NotNan::new(duals[item]).ok();
            let item = wanted.iter().map(|lot| lot.0).max_by_key(dual).unwrap_or(0);
            return Err(Error::DualTooLarge { item });
        }
        Ok(Self { values, slack: pieces / 5 * 4, quantum, pieces })
    }

    /// A pattern with a rounded value above this is truly above `threshold`.
    pub fn surely_above(&self, threshold: f64) -> u64 {
        let quanta = threshold / self.quantum * UPWARD + self.pieces as f64 * 1.01;
        if threshold > 0.0 { quanta.min(1e18) as u64 } else { 0 }
    }

    /// What a column is worth in quanta.
    pub fn value_of(&self, column: &Column) -> u64 {
        column.counts().iter().zip(&self.values).map(|(count, value)| count * value).sum()
    }

    pub fn to_bound(&self, bound: u64) -> f64 {
        bound as f64 * self.quantum * UPWARD
    }
}
