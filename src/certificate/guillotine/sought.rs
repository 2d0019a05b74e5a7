//! The pattern that the listings of blocks and states look for.

use super::counts::Packing;
use super::tables::Tables;
use crate::area::AreaBound;
use crate::model::Model;
use crate::size::Size;

/// What is known about a pattern that reaches the cutoff.
pub(super) struct Sought<'a> {
    pub model: &'a Model<'a>,
    pub tables: Tables<'a>,
    pub packing: Packing,
    pub area_bound: AreaBound,
    /// It has at least this profit.
    pub profit_cutoff: i32,
}

impl Sought<'_> {
    pub fn is_small(&self, size: Size) -> bool {
        let sheet = self.model.sheet;
        size.width <= sheet.width / 2 || size.length <= sheet.length / 2
    }
}
