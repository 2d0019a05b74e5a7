//! The reduced profits v - λ, in quanta that fit the 32-bit cells of a table.

use super::geometry::View;
use super::grid::Grid;
use super::presolve::Problem;
use super::size::Size;
use crate::knapsack::MOST_PROFIT;

/// A sheet's reduced profit has at most this many bits before each piece's is rounded up, which adds one at most.
const PROFIT_BITS: u32 = 29;

#[derive(Clone, Default)]
pub(crate) struct ReducedProfits {
    /// A quantum is `1 << shift` in the problem's fixed point.
    pub shift: u32,
    /// By item type, in quanta.
    pub by_type: Vec<i32>,
    /// By item type. Each is what the rounded profit leaves of the value, or 0.
    pub multipliers: Vec<i64>,
    /// By item type: whether it is shorter or narrower than a cell.
    pub is_tiny: Vec<bool>,
    /// Σ λ·b.
    pub constant_term: i128,
}

impl ReducedProfits {
    /// Rounds the profits up, which is the same as a lower λ. A piece that is smaller than a cell would fit without
    /// end, so it gets λ = v.
    pub fn set(&mut self, problem: &Problem, view: &View, grid: Grid, multipliers: &[i64]) {
        multipliers.clone_into(&mut self.multipliers);
        let cells =
            |size: Size| f64::from(grid.along(size.length)) * f64::from(grid.across(size.width));
        self.is_tiny.clear();
        self.is_tiny.resize(multipliers.len(), false);
        let mut density = 0.0_f64;
        for shape in &view.shapes {
            let value = problem.type_of(shape).value;
            let multiplier = &mut self.multipliers[shape.item_type as usize];
            let area = cells(Size::of(shape));
            if area == 0.0 {
                *multiplier = value;
                self.is_tiny[shape.item_type as usize] = true;
            } else {
                density = density.max((value - *multiplier) as f64 / area);
            }
        }
        self.choose_quantum((density * cells(grid.sheet) * (1.0 + 1e-9)) as u128);
        self.by_type.clear();
        for (item_type, multiplier) in problem.item_types.iter().zip(&mut self.multipliers) {
            let profit = ((item_type.value - *multiplier) as u128).div_ceil(1 << self.shift);
            *multiplier =
                (i128::from(item_type.value) - (profit << self.shift) as i128).max(0) as i64;
            self.by_type.push(profit as i32);
        }
        self.constant_term = problem.constant_term(&self.multipliers);
    }

    /// For a sheet with at most this reduced profit, in the problem's fixed point.
    pub fn choose_quantum(&mut self, most_profit: u128) {
        self.shift = (u128::BITS - most_profit.leading_zeros()).saturating_sub(PROFIT_BITS);
    }

    /// The quanta of profit that make up a `shortfall`: a target, less the constant term and the value so far.
    #[inline]
    pub fn profit_for(&self, shortfall: i128) -> i64 {
        (((shortfall - 1) >> self.shift) + 1).clamp(-(1 << 40), 1 << 40) as i64
    }

    /// The least quanta of profit that a whole pattern of this value has.
    #[inline]
    pub fn floor_for(&self, value: i64) -> i64 {
        self.profit_for(i128::from(value) - self.constant_term)
    }

    /// The most that a pattern with so many quanta of profit is worth.
    pub fn bound_of(&self, profit: i32) -> i64 {
        (self.constant_term + (i128::from(profit) << self.shift)).min(MOST_PROFIT.into()) as i64
    }
}
