//! The inverse of the basis, as a dense matrix with one row for each place in the basis.
//!
//! Each sum is taken in eight lanes and without fused multiplication, so every processor gets the same bits.

use fearless_simd::{Level, Simd, SimdBase, dispatch, f64x8};

use super::sparse::{self, Block};

/// A vector has this many cells, and each row is padded with zeros to whole vectors.
const LANES: usize = 8;
/// A pivot leaves a row as it is if its multiple of the pivot row would be smaller than this.
const NEGLIGIBLE: f64 = 1e-13;

pub(super) struct Inverse {
    size: usize,
    /// The rows, from `start` on. That cell begins a cache line.
    cells: Vec<f64>,
    start: usize,
    /// The squared length of each row, which is its exact weight in dual steepest-edge pricing.
    pub weights: Vec<f64>,
    /// A copy of the row that is being pivoted on.
    pivot_row: Vec<f64>,
    level: Level,
}

impl Inverse {
    /// `fill` gets each place with its row of zeros.
    pub fn new(size: usize, mut fill: impl FnMut(usize, &mut [f64])) -> Self {
        let stride = size.next_multiple_of(LANES);
        let mut cells = vec![0.0; size * stride + LANES];
        let start = cells.as_ptr().align_offset(64).min(LANES);
        let level = Level::new();
        let mut weights = Vec::with_capacity(size);
        for (place, row) in cells[start..].chunks_exact_mut(stride).take(size).enumerate() {
            fill(place, &mut row[..size]);
            weights.push(dispatch!(level, simd => dot(simd, row, row)));
        }
        Self { size, cells, start, weights, pivot_row: vec![0.0; stride], level }
    }

    /// The length of a row with its padding.
    pub fn stride(&self) -> usize {
        self.pivot_row.len()
    }

    /// The work of one pass over a row.
    pub fn row_work(&self) -> usize {
        6 + self.stride() / 10
    }

    pub fn row(&self, place: usize) -> &[f64] {
        &self.cells[self.start + place * self.stride()..][..self.size]
    }

    fn padded_rows(&self) -> impl Iterator<Item = &[f64]> {
        self.cells[self.start..].chunks_exact(self.stride()).take(self.size)
    }

    /// Writes the inverse times a sparse column.
    pub fn times_sparse(&self, column: &[Block], product: &mut Vec<f64>) {
        product.clear();
        product.extend(self.padded_rows().map(|row| sparse::dot(column, row)));
    }

    /// Writes the inverse times a padded column.
    pub fn times_dense(&self, column: &[f64], product: &mut Vec<f64>) {
        product.resize(self.size, 0.0);
        dispatch!(self.level, simd => {
            for (cell, row) in product.iter_mut().zip(self.padded_rows()) {
                *cell = dot(simd, row, column);
            }
        });
    }

    /// Writes the padded sum of the rows, each times the factor of its place.
    pub fn combine_rows(&self, factor: impl Fn(usize) -> f64, sum: &mut Vec<f64>) {
        sum.clear();
        sum.resize(self.stride(), 0.0);
        dispatch!(self.level, simd => {
            for (place, row) in self.padded_rows().enumerate() {
                add_multiple(simd, sum, factor(place), row);
            }
        });
    }

    /// Gives `place` to the column whose product with the inverse is `direction`. Returns the work.
    pub fn pivot(&mut self, place: usize, direction: &[f64]) -> usize {
        let stride = self.stride();
        let row_work = self.row_work();
        let Self { cells, start, weights, pivot_row, level, .. } = self;
        let cells = &mut cells[*start..];
        let old_row = &mut cells[place * stride..][..stride];
        pivot_row.copy_from_slice(old_row);
        old_row.fill(0.0);
        let scale = direction[place].recip();
        let mut work = 0;
        dispatch!(*level, simd => {
            for (other, (row, entry)) in cells.chunks_exact_mut(stride).zip(direction).enumerate() {
                if entry.abs() > NEGLIGIBLE {
                    let factor = if other == place { scale } else { -entry * scale };
                    weights[other] = add_multiple(simd, row, factor, pivot_row);
                    work += row_work;
                }
            }
        });
        work
    }
}

/// Adds `factor` times `source` to `target`, and returns the squared length of the result.
#[inline(always)]
fn add_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) -> f64 {
    let mut squares = f64x8::splat(simd, 0.0);
    for (target, source) in target.chunks_exact_mut(LANES).zip(source.chunks_exact(LANES)) {
        let sum = f64x8::from_slice(simd, target) + f64x8::from_slice(simd, source) * factor;
        sum.store_slice(target);
        squares += sum * sum;
    }
    squares.as_slice().iter().sum()
}

#[inline(always)]
fn dot<S: Simd>(simd: S, left: &[f64], right: &[f64]) -> f64 {
    let mut sums = f64x8::splat(simd, 0.0);
    for (left, right) in left.chunks_exact(LANES).zip(right.chunks_exact(LANES)) {
        sums += f64x8::from_slice(simd, left) * f64x8::from_slice(simd, right);
    }
    sums.as_slice().iter().sum()
}
