//! Multipliers λ for the demands that two shapes share, by a subgradient method.
//!
//! A whole table for each step would cost far too much. So the sheet's width is priced too,
//! at μ a cell, which leaves a table over (piece, free length). For any λ ≥ 0 and μ ≥ 0,
//!
//! ```text
//! bound = Σ λ·b + μ·W + the best split pattern under the values v - λ, less μ·its width.
//! ```
//!
//! That pattern takes each piece at most once. So its subgradients are far steadier than those of
//! the tree's relaxation, which repeats its best strip all over the sheet.

use fearless_simd::{Level, Simd, dispatch};

use super::pieces::Pieces;
use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, raise};
use crate::model::{Problem, density_at};

/// The first step moves a multiplier by about this share of its range.
const FIRST_STEP: f64 = 0.02;
/// The steps shrink geometrically, down to this share.
const LAST_STEP: f64 = 0.0003;
/// Earlier subgradients have this weight in a step.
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
    let mut dual = Dual::new(problem, pieces);
    let mut rows = vec![0; (pieces.list.len() + 1) * pieces.length];
    let mut least_bound = i64::MAX;
    let mut best = vec![0; problem.item_types.len()];
    for step in 0..steps {
        meter.spend(step_work(pieces))?;
        let multipliers = dual.multipliers();
        let profits = pieces.profits(problem, &multipliers);
        let price = i128::from(dual.width_price as i64);
        dispatch!(Level::new(), simd => fill_rows(simd, &mut rows, pieces, &profits, price));
        let profit = i128::from(rows[0]) * i128::from(pieces.quantum);
        let bound = problem.constant_term(&multipliers) + price * pieces.width as i128 + profit;
        let bound = bound.min(MOST_PROFIT.into()) as i64;
        if bound < least_bound {
            least_bound = bound;
            best = multipliers;
        }
        let size = FIRST_STEP * (LAST_STEP / FIRST_STEP).powf(step as f64 / steps as f64);
        dual.step(&trace(problem, &rows, pieces), size);
    }
    Ok((least_bound, best))
}

/// The multipliers, held as what a piece costs in width: v - λ = μ·cost. A change of μ alone then
/// leaves the best pattern much as it is, which is the direction in which the bound is flattest.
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
        let priced = self.problem.item_types.iter().zip(&self.costs);
        let surplus = |value: i64, cost: f64| (value - (self.width_price * cost) as i64).max(0);
        priced
            .map(|(item_type, cost)| cost.map_or(0, |cost| surplus(item_type.value, cost)))
            .collect()
    }

    /// Moves each cost, and μ, by about the share `size` of itself.
    fn step(&mut self, usage: &Usage, size: f64) {
        let mut width = usage.width as f64;
        for (index, item_type) in self.problem.item_types.iter().enumerate() {
            let Some(cost) = &mut self.costs[index] else { continue };
            let excess = usage.pieces[index] as f64 - item_type.demand as f64;
            let most = item_type.value as f64 / self.width_price;
            if *cost < most {
                width -= *cost * excess;
            }
            let mean = &mut self.excess[index];
            *mean = MEMORY * *mean + (1.0 - MEMORY) * excess / item_type.demand as f64;
            *cost = cost.min(most) * (1.0 - size * *mean);
        }
        let excess = (width / self.sheet_width - 1.0).clamp(-1.0, 1.0);
        self.excess_width = MEMORY * self.excess_width + (1.0 - MEMORY) * excess;
        self.width_price *= 1.0 + 2.0 * size * self.excess_width;
    }
}

/// Gives each piece a row: the best profit of the pieces from it on by free length, where a cell of width costs `price`.
/// Profits are rounded up and costs down, so the bound is valid.
#[inline(always)]
fn fill_rows<S: Simd>(simd: S, rows: &mut [i32], pieces: &Pieces, profits: &[i32], price: i128) {
    let columns = pieces.length;
    for (index, (piece, &profit)) in pieces.list.iter().zip(profits).enumerate().rev() {
        let (row, next) = rows[index * columns..][..2 * columns].split_at_mut(columns);
        let strip_cost =
            (price * piece.width as i128 / i128::from(pieces.quantum)).min(1 << 30) as i32;
        if piece.ends_strips {
            row[..piece.length].fill(next[0] + (profit - strip_cost).max(0));
            row[piece.length..].fill(next[0] + profit);
        } else {
            row.copy_from_slice(next);
            raise(
                simd,
                &mut row[..piece.length],
                &next[columns - piece.length..],
                profit - strip_cost,
            );
            raise(simd, &mut row[piece.length..], &next[..columns - piece.length], profit);
        }
    }
}

/// What the best split pattern takes.
struct Usage {
    /// By item type.
    pieces: Vec<u64>,
    width: usize,
}

fn trace(problem: &Problem, rows: &[i32], pieces: &Pieces) -> Usage {
    let columns = pieces.length;
    let mut usage = Usage { pieces: vec![0; problem.item_types.len()], width: 0 };
    let mut free = 0;
    for (index, piece) in pieces.list.iter().enumerate() {
        let free_if_skipped = if piece.ends_strips { 0 } else { free };
        if rows[index * columns + free] > rows[(index + 1) * columns + free_if_skipped] {
            usage.pieces[piece.item_type] += 1;
            if free < piece.length {
                free += columns;
                usage.width += piece.width;
            }
            free -= piece.length;
        }
        if piece.ends_strips {
            free = 0;
        }
    }
    usage
}
