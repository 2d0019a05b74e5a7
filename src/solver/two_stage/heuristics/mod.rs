//! Ways to find good layouts quickly. None of them proves anything.

mod core;
mod dive;
mod first_fit;
mod resolve_strips;

pub(crate) use dive::dive;
pub(crate) use first_fit::first_fit;
pub(crate) use resolve_strips::StripResolver;

pub(crate) use self::core::core;

/// Some of a view's width, with demands of its own, for the tree to search.
pub(crate) struct Band {
    pub view: usize,
    /// By kind.
    pub demands: Vec<u64>,
    pub width: u32,
    /// Only layouts worth more than this matter.
    pub above: i64,
}
