//! Turns duals into whole numbers of a small quantum, so that the search stays exact.
//!
//! Duals are rounded up, so a bound on the rounded problem holds for the true one. The quantum is such that a sheet
//! full of pieces gains at most half the tolerance by that. The search may leave a gap of four tenths of the
//! tolerance, and the last tenth covers the error of `f64` sums.

use twocut_problem::{Column, Error, ItemSize, Sizes, area_bound};

/// Sums of up to this many tolerances keep their `f64` error far below one tolerance.
const MOST_TOLERANCES: f64 = 1e12;
/// No sheet may be worth more quanta than this, so that the search's sums fit 64 bits.
const MOST_QUANTA: f64 = 1e18;
/// This factor raises a result by a few units in the last place.
const UPWARD: f64 = 1.0 + 8.0 * f64::EPSILON;

pub(super) struct RoundedDuals {
    /// The value of each item in quanta, or 0 if the item is left out.
    pub values: Vec<u64>,
    /// The gap that counts as closed.
    pub slack: u64,
    quantum: f64,
    /// No pattern has more pieces.
    most_pieces: u64,
}

impl RoundedDuals {
    pub fn new(
        sizes: &Sizes,
        demands: &[u64],
        duals: &[f64],
        tolerance: f64,
    ) -> Result<Self, Error> {
        if let Some(item) = duals.iter().position(|dual| !dual.is_finite()) {
            return Err(Error::DualNotFinite { item });
        }
        let is_wanted =
            |size: &&ItemSize| duals[size.item as usize] > 0.0 && demands[size.item as usize] > 0;
        let wanted = || sizes.items.iter().filter(is_wanted);
        let bound_by_area = |value: &dyn Fn(usize) -> u64| {
            let lots = wanted().map(|size| {
                let item = size.item as usize;
                (value(item), size.area(), demands[item].min(sizes.capacity(size)))
            });
            area_bound(lots.collect(), sizes.area())
        };
        let most_pieces = (bound_by_area(&|_| 1) as u64).max(1);
        let quantum = tolerance / 2.0 / most_pieces as f64;
        let mut values = vec![0; duals.len()];
        for item in wanted().map(|size| size.item as usize) {
            values[item] = ((duals[item] / quantum * UPWARD).ceil() as u64).max(1);
        }
        let limit = (MOST_TOLERANCES * 2.0 * most_pieces as f64).min(MOST_QUANTA) as u128;
        let largest = u128::from(values.iter().copied().max().unwrap_or(0));
        // The first test is cheap, and nearly always spares the second.
        if largest * u128::from(most_pieces) > limit
            && (largest > limit || bound_by_area(&|item| values[item]) > limit)
        {
            let items = wanted().map(|size| size.item as usize);
            let item = items.max_by(|&a, &b| duals[a].total_cmp(&duals[b])).unwrap_or(0);
            return Err(Error::DualTooLarge { item });
        }
        Ok(Self { values, slack: most_pieces / 5 * 4, quantum, most_pieces })
    }

    /// A pattern that is worth more quanta than this is truly above `threshold`.
    pub fn surely_above(&self, threshold: f64) -> u64 {
        let quanta = threshold / self.quantum * UPWARD + self.most_pieces as f64 * 1.01;
        if threshold > 0.0 { quanta.min(MOST_QUANTA) as u64 } else { 0 }
    }

    /// What a column is worth in quanta.
    pub fn value_of(&self, column: &Column) -> u64 {
        column.counts().iter().zip(&self.values).map(|(count, value)| count * value).sum()
    }

    /// A bound in quanta as a bound on the true duals.
    pub fn to_bound(&self, bound: u64) -> f64 {
        bound as f64 * self.quantum * UPWARD
    }
}
