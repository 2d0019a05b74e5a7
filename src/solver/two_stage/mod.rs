//! One sheet in two stages: a branch and bound on strips, with the ribbon as a second bound.

#[doc(hidden)]
pub mod advisor;
mod heuristics;
mod lagrangian;
mod ribbon;
#[doc(hidden)]
pub(crate) mod tree;
