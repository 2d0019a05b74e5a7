//! Gilmore and Gomory's pattern LP. Its floats only propose: every bound is recomputed from duals.

mod generation;
mod master;
mod simplex;

pub(super) use generation::Generation;
pub(super) use master::{Master, Room};
pub(super) use simplex::Simplex;
