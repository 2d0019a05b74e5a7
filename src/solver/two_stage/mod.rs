//! One sheet in two stages: a branch and bound on strips, with the ribbon as a second bound.

#[doc(hidden)]
pub mod advisor;
mod core;
mod first_fit;
mod lagrangian;
mod node;
pub(crate) mod search;
mod split_item;
mod tree;
#[doc(hidden)]
pub(crate) mod workspace;
