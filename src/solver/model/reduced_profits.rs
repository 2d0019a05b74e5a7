//! The reduced profits v - λ, in quanta that fit the 32-bit cells of a table.

use super::geometry::View;
use super::grid::Grid;
use super::presolve::Problem;
use super::size::Size;

/// A sheet's gain has at most so many bits before each piece's is rounded up, which adds one at most.
const GAIN_BITS: u32 = 29;

#[derive(Clone, Default)]
pub(crate) struct ReducedProfits {
    /// A quantum is `1 << shift` in the problem's fixed point.
    pub shift: u32,
    /// By item type, in quanta.
    pub by_type: Vec<i32>,
    /// By item type. Each is what its item type's rounded gain leaves of the value, or 0.
    pub multipliers: Vec<i64>,
    /// By item type: whether it is shorter or narrower than a cell.
    pub is_tiny: Vec<bool>,
    /// Σ λ·b.
    pub constant_term: i128,
}

impl ReducedProfits {
    /// Rounds the gains up, which is the same as a lower λ. A piece that is smaller than a cell would fit without
    /// end, so all of its value is owed.
    pub fn set(&mut self, problem: &Problem, view: &View, grid: Grid, multipliers: &[i64]) {
        multipliers.clone_into(&mut self.multipliers);
        let cells =
            |size: Size| f64::from(grid.along(size.length)) * f64::from(grid.across(size.width));
        self.is_tiny.clear();
        self.is_tiny.resize(multipliers.len(), false);
        let mut density = 0.0_f64;
        for shape in &view.shapes {
            let value = problem.item_types[shape.item_type as usize].value;
            let multiplier = &mut self.multipliers[shape.item_type as usize];
            match cells(Size::of(shape)) {
                0.0 => (*multiplier, self.is_tiny[shape.item_type as usize]) = (value, true),
                area => density = density.max((value - *multiplier) as f64 / area),
            }
        }
        self.choose_quantum((density * cells(grid.sheet) * (1.0 + 1e-9)) as u128);
        self.by_type.clear();
        self.constant_term = 0;
        for (item_type, multiplier) in problem.item_types.iter().zip(&mut self.multipliers) {
            let gain = ((item_type.value - *multiplier) as u128).div_ceil(1 << self.shift);
            *multiplier =
                (i128::from(item_type.value) - (gain << self.shift) as i128).max(0) as i64;
            self.by_type.push(gain as i32);
            self.constant_term += i128::from(*multiplier) * i128::from(item_type.demand);
        }
    }

    /// For a sheet that gains at most `top`, in the problem's fixed point.
    pub fn choose_quantum(&mut self, top: u128) {
        self.shift = (u128::BITS - top.leading_zeros()).saturating_sub(GAIN_BITS);
    }

    /// The quanta that pieces must gain to make up a `shortfall`: a target, less all that is owed or gained.
    #[inline]
    pub fn profit_for(&self, shortfall: i128) -> i64 {
        (((shortfall - 1) >> self.shift) + 1).clamp(-(1 << 40), 1 << 40) as i64
    }

    /// The quanta that a whole pattern of this value gains at least.
    #[inline]
    pub fn floor_for(&self, value: i64) -> i64 {
        self.profit_for(i128::from(value) - self.constant_term)
    }

    /// The most that a pattern is worth if it gains so many quanta.
    pub fn bound_of(&self, gain: i32) -> i64 {
        (self.constant_term + (i128::from(gain) << self.shift)).min(1 << 61) as i64
    }
}
