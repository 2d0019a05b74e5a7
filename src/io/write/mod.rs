//! Results as JSON, text, CSV and SVG, in the user's units.

pub(crate) mod file;
pub(crate) mod json;
pub(crate) mod pieces_csv;
pub(crate) mod report;
pub(crate) mod svg;

use crate::{Direction, Pattern};

/// A pattern and the number of sheets to cut by it.
pub(crate) type Sheets<'a> = (&'a Pattern, u64);

pub(crate) fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Length => "length",
        Direction::Width => "width",
    }
}

pub(crate) fn piece_count(pattern: &Pattern) -> u128 {
    pattern.uses().map(|(_, count)| u128::from(count)).sum()
}
