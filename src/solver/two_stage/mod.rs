//! One sheet in two stages: a branch and bound on strips with a Lagrangian bound, and the split-item relaxation as a
//! second bound. `docs/searches/two-stages.md` explains both, and why each rule is valid.

#[doc(hidden)]
pub mod advisor;
mod core;
mod first_fit;
mod lagrangian;
mod node;
mod resolver;
pub(crate) mod search;
mod split_item;
mod tree;
#[doc(hidden)]
pub(crate) mod workspace;
