//! Breaks the drawing of a roll into rows, so that each piece is whole in one of them.
//!
//! Strips across the roll are kept together, so a row ends between two of them. Where strips run along the roll, no
//! line across it may be free of pieces. A row then goes on to the end of its last piece, and overlaps the next.

use std::ops::Range;

use twocut_problem::{Direction, Placement, Sheet};

/// A row is about so many times as long as the roll is wide.
const ROW_WIDTHS: u64 = 4;
/// A roll that would take more rows than this gets longer ones.
const MOST_ROWS: u64 = 400;

/// A stretch of the length that is drawn as one.
pub(super) struct Row {
    /// The row has the pieces that start in this range.
    pub starts: Range<u64>,
    /// Where the last of them ends, or the next row starts if that is later.
    pub end: u64,
}

pub(super) fn usual_length(roll: Sheet) -> u64 {
    (ROW_WIDTHS * roll.width()).max(roll.length().div_ceil(MOST_ROWS))
}

pub(super) fn of_a_roll(roll: Sheet, first_cut: Direction, pieces: &[Placement]) -> Vec<Row> {
    let usual = usual_length(roll);
    // The stretches of the length that no break may divide.
    let mut stretches = Vec::new();
    for strip in pieces.chunk_by(|one, next| one.strip == next.strip) {
        let extents = strip.iter().map(|piece| piece.x..piece.x + piece.length);
        let hull =
            |one: Range<u64>, other: Range<u64>| one.start.min(other.start)..one.end.max(other.end);
        match extents.clone().reduce(hull) {
            Some(whole)
                if first_cut == Direction::Width && whole.end - whole.start <= 2 * usual =>
            {
                stretches.push(whole);
            }
            _ => stretches.extend(extents),
        }
    }
    // Of those that start together the longest comes first, as it decides whether a row ends before them.
    stretches.sort_by_key(|stretch| (stretch.start, std::cmp::Reverse(stretch.end)));
    let mut rows = Vec::new();
    let mut start = 0;
    let mut end = 0;
    for stretch in stretches {
        // A row is at least half full, which bounds their number.
        if stretch.end > start + usual && stretch.start > start + usual / 2 {
            rows.push(Row { starts: start..stretch.start, end: end.max(stretch.start) });
            start = stretch.start;
            end = start;
        }
        end = end.max(stretch.end);
    }
    rows.push(Row { starts: start..roll.length(), end: roll.length() });
    rows
}
