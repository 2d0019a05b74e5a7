//! The pattern that the listings look for.

use super::pieces::Pieces;
use super::sizes::Size;
use super::tables::Tables;
use crate::model::Model;

/// What is known about a pattern that reaches the needed value.
pub(super) struct Sought<'a> {
    pub model: &'a Model,
    pub sheet: Size,
    pub tables: Tables,
    pub pieces: Pieces,
    /// It gains at least this.
    pub need: i32,
}

impl Sought<'_> {
    pub fn is_small(&self, (width, length): Size) -> bool {
        width <= self.sheet.0 / 2 || length <= self.sheet.1 / 2
    }
}
