//! Ways to find good layouts quickly. None of them proves anything.

mod dive;
mod first_fit;

pub(super) use dive::dive;
pub(super) use first_fit::first_fit;
