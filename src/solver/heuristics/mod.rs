//! Methods that only offer patterns, and that serve several searches.

#[doc(hidden)]
pub mod annealing;
pub(crate) mod stack_beam;
