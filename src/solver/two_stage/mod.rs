//! One sheet in two stages: a branch and bound on strips, with the ribbon as a second bound.

#[doc(hidden)]
pub mod advisor;
mod core;
mod first_fit;
mod lagrangian;
mod node;
mod ribbon;
pub(crate) mod search;
mod tree;
#[doc(hidden)]
pub(crate) mod workspace;
