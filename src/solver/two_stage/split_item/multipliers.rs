//! Multipliers λ for the demands that two shapes share, by a subgradient method.
//!
//! A whole ribbon table for each step would cost far too much. So the sheet's width is priced too,
//! at μ a cell, which leaves a table over (piece, free length). For any λ ≥ 0 and μ ≥ 0,
//!
//! ```text
//! bound = Σ λ·demand + μ·width + the best ribbon under the values v - λ, less μ·its width.
//! ```
//!
//! That ribbon takes each piece at most once. So its subgradients are far steadier than those of
//! the tree's relaxation, which repeats its best strip all over the sheet.

use fearless_simd::{Level, Simd};

use super::pieces::Pieces;
use crate::knapsack::{Interrupted, Meter, Vectorised, raise};
use crate::model::{Problem, density_at};

/// The first and the last step, as shares of a multiplier's range.
const STEP_SIZES: (f64, f64) = (0.02, 0.0003);
/// The weight of earlier subgradients in a step.
const MEMORY: f64 = 0.5;

/// The work of one step.
pub(crate) fn step_work(pieces: &Pieces) -> usize {
    pieces.list.len() * (40 + pieces.length / 4)
}

/// The least bound that `steps` steps meet, and its multipliers by item type.
pub(crate) fn optimise(
    problem: &Problem,
    pieces: &Pieces,
    steps: usize,
    meter: &mut Meter,
) -> Result<(i64, Vec<i64>), Interrupted> {
    let (mut dual, mut table) = (Dual::new(problem, pieces), PricedWidth::new(problem, pieces));
    let (mut best, (first, last)) = ((i64::MAX, vec![0; problem.item_types.len()]), STEP_SIZES);
    for step in 0..steps {
        meter.spend(step_work(pieces))?;
        let multipliers = dual.multipliers();
        let bound = table.evaluate(&multipliers, dual.width_price);
        if bound < best.0 {
            best = (bound, multipliers);
        }
        dual.step(&table, first * (last / first).powf(step as f64 / steps as f64));
    }
    Ok(best)
}

/// The multipliers, held as what a piece costs in width: v - λ = μ·cost. A change of μ alone then
/// leaves the best ribbon much as it is, which is the direction in which the bound is flattest.
struct Dual<'a> {
    problem: &'a Problem<'a>,
    sheet_width: f64,
    width_price: f64,
    /// By item type, where its demand is shared.
    costs: Vec<Option<f64>>,
    /// Running means of the subgradient: by item type, and for the width.
    excess: Vec<f64>,
    excess_width: f64,
}

impl<'a> Dual<'a> {
    fn new(problem: &'a Problem, pieces: &Pieces) -> Self {
        let mut costs = vec![None; problem.item_types.len()];
        for piece in pieces.list.iter().filter(|piece| piece.shares_demand) {
            costs[piece.item_type] =
                Some((piece.length * piece.width) as f64 / pieces.length as f64);
        }
        let sheet_width = pieces.width as f64;
        let width_price = density_at(problem, 0.97) * problem.sizes.area() as f64 / sheet_width;
        let excess = vec![0.0; costs.len()];
        Self { problem, sheet_width, width_price, costs, excess, excess_width: 0.0 }
    }

    fn multipliers(&self) -> Vec<i64> {
        let item_types = self.problem.item_types.iter().zip(&self.costs);
        let surplus = |value: i64, cost: f64| (value - (self.width_price * cost) as i64).max(0);
        item_types
            .map(|(item_type, cost)| cost.map_or(0, |cost| surplus(item_type.value, cost)))
            .collect()
    }

    /// Moves each cost, and μ, by about the share `size` of itself.
    fn step(&mut self, table: &PricedWidth, size: f64) {
        let mut width = table.width as f64;
        let item_types = self.problem.item_types.iter().zip(&table.used).zip(&mut self.excess);
        for (((item_type, &used), mean), cost) in item_types.zip(&mut self.costs) {
            let Some(cost) = cost else { continue };
            let (excess, most) =
                (used as f64 - item_type.demand as f64, item_type.value as f64 / self.width_price);
            if *cost < most {
                width -= *cost * excess;
            }
            *mean = MEMORY * *mean + (1.0 - MEMORY) * excess / item_type.demand as f64;
            *cost = cost.min(most) * (1.0 - size * *mean);
        }
        let excess = (width / self.sheet_width - 1.0).clamp(-1.0, 1.0);
        self.excess_width = MEMORY * self.excess_width + (1.0 - MEMORY) * excess;
        self.width_price *= 1.0 + 2.0 * size * self.excess_width;
    }
}

/// The ribbon with its width priced instead of limited.
struct PricedWidth<'a> {
    problem: &'a Problem<'a>,
    pieces: &'a Pieces,
    quantum: i64,
    /// For each piece, in quanta: what it gains in free length, and where it opens a strip.
    gains: Vec<(i32, i32)>,
    /// For each piece, and past the last: the best gain of the pieces from it on, by free length.
    rows: Vec<i32>,
    /// Of the best ribbon: its pieces by item type, and its width.
    used: Vec<u64>,
    width: usize,
}

impl<'a> PricedWidth<'a> {
    fn new(problem: &'a Problem, pieces: &'a Pieces) -> Self {
        Self {
            problem,
            quantum: pieces.quantum(problem),
            gains: Vec::new(),
            rows: vec![0; (pieces.list.len() + 1) * pieces.length],
            used: vec![0; problem.item_types.len()],
            width: 0,
            pieces,
        }
    }

    /// The bound. ReducedProfits are rounded up and costs down, so it is valid.
    fn evaluate(&mut self, multipliers: &[i64], width_price: f64) -> i64 {
        let (problem, quantum, sheet_width) = (self.problem, self.quantum, self.pieces.width);
        let price = i128::from(width_price as i64);
        self.gains.clear();
        self.gains.extend(self.pieces.list.iter().map(|piece| {
            let gain = problem.item_types[piece.item_type].value - multipliers[piece.item_type];
            let gain = (gain as u64).div_ceil(quantum as u64) as i32;
            let cost = (price * piece.width as i128 / i128::from(quantum)).min(1 << 30) as i32;
            (gain, gain - cost)
        }));
        (&mut *self).run_on(Level::new());
        self.trace();
        let owed = problem.item_types.iter().zip(multipliers);
        let owed: i128 =
            owed.map(|(item_type, &each)| i128::from(each) * i128::from(item_type.demand)).sum();
        let gain = i128::from(self.rows[0]) * i128::from(quantum);
        (owed + price * sheet_width as i128 + gain).min(1 << 61) as i64
    }

    fn trace(&mut self) {
        let (columns, mut free) = (self.pieces.length, 0);
        self.used.fill(0);
        self.width = 0;
        for (index, piece) in self.pieces.list.iter().enumerate() {
            let skipped = if piece.ends_strips { 0 } else { free };
            if self.rows[index * columns + free] > self.rows[(index + 1) * columns + skipped] {
                self.used[piece.item_type] += 1;
                if free < piece.length {
                    (free, self.width) = (free + columns, self.width + piece.width);
                }
                free -= piece.length;
            }
            if piece.ends_strips {
                free = 0;
            }
        }
    }
}

impl Vectorised for &mut PricedWidth<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let columns = self.pieces.length;
        for (index, piece) in self.pieces.list.iter().enumerate().rev() {
            let (row, next) = self.rows[index * columns..][..2 * columns].split_at_mut(columns);
            let ((gain, opening_gain), length) = (self.gains[index], piece.length);
            if piece.ends_strips {
                row[..length].fill(next[0] + opening_gain.max(0));
                row[length..].fill(next[0] + gain);
            } else {
                row.copy_from_slice(next);
                raise(simd, &mut row[..length], &next[columns - length..], opening_gain);
                raise(simd, &mut row[length..], &next[..columns - length], gain);
            }
        }
    }
}
