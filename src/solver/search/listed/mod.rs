//! Patterns out of listed strips. Both the two-stage root and the search in three stages list the strips that
//! a pattern worth a target could hold, and combine them here.

mod combination;
mod overrun;
mod strip_list;

pub(crate) use combination::{Combination, Listed, Partial, Sink, Terms};
pub(crate) use overrun::Overrun;
pub(crate) use strip_list::StripList;
