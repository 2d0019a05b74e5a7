//! Gilmore and Gomory's pattern LP. Its floats only propose: every bound is recomputed from duals.

mod generation;
mod master;
mod simplex;

pub(super) use generation::Generation;
pub(super) use master::{Master, Room};
pub(super) use simplex::{ColumnBounds, Entry, Simplex};

/// A value this close to a whole number counts as one.
pub(super) const WHOLE: f64 = 1e-6;

pub(super) fn is_fractional(value: f64) -> bool {
    (WHOLE..1.0 - WHOLE).contains(&value.fract())
}

/// The point between two vectors of duals that gives `center` this weight.
pub(super) fn smoothed(center: &[f64], weight: f64, duals: &[f64]) -> Vec<f64> {
    center.iter().zip(duals).map(|(center, dual)| weight * center + (1.0 - weight) * dual).collect()
}
