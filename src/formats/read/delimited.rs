//! Splits a text into rows and cells, at the separator under which it has a header.

use super::hints::Hints;
use super::records::{MAX_COLUMNS, split};
use super::row::{Row, limit_rows};
use super::table::header_search::{HEADER_ROWS, has_header};
use crate::{Measure, Refusal, quoted, refusal};

/// Separators are tried in this order. The comma comes late, as it may be a decimal mark.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

pub(super) fn rows(text: &str, hints: Hints) -> Result<Vec<Row>, Refusal> {
    let first_line =
        text.lines().next().unwrap_or("").trim_matches(['"', ' ']).to_ascii_lowercase();
    if let Some(declared) = first_line.strip_prefix("sep=").and_then(|rest| rest.bytes().next()) {
        if !declared.is_ascii() {
            let line = quoted(&first_line);
            return Err(refusal!("line 1: the separator in {line} is not one that twocut reads"));
        }
        let body = text.find('\n').map_or("", |end| &text[end..]);
        return split(body, declared, usize::MAX);
    }
    // A list of lengths may be one column, whose heading has spaces and whose numbers have decimal commas.
    let is_one_column = !first_line.contains(SEPARATORS.map(char::from))
        && text.lines().skip(1).all(|line| line.trim().is_empty() || Measure::is_number(line));
    if hints.may_lack_a_side && is_one_column {
        return split(text, b'\t', usize::MAX);
    }
    let present = || SEPARATORS.into_iter().filter(|separator| text.as_bytes().contains(separator));
    let gives_header = |&separator: &u8| {
        split(text, separator, HEADER_ROWS).is_ok_and(|rows| has_header(&rows, hints))
    };
    if let Some(separator) = present().find(gives_header) {
        return split(text, separator, usize::MAX);
    }
    if let Some(rows) = aligned(text, hints) {
        return Ok(rows);
    }
    // Single spaces also split a title or a name into words, so they serve only in a file with no other separator.
    let frequency = |&separator: &u8| text.bytes().filter(|&byte| byte == separator).count();
    split(text, present().max_by_key(frequency).unwrap_or(b' '), usize::MAX)
}

/// A cell that two spaces or more set apart from its neighbours.
struct SpacedCell<'a> {
    /// Where it starts and ends in its line, in characters.
    start: usize,
    end: usize,
    text: &'a str,
}

impl SpacedCell<'_> {
    /// The gap between it and a cell of another line, or 0 if one is below the other.
    fn distance(&self, other: &Self) -> usize {
        self.start.saturating_sub(other.end) + other.start.saturating_sub(self.end)
    }

    /// Whether it ends in several numbers, which shows that its line has single spaces between its columns.
    fn has_several_numbers(&self) -> bool {
        let numbers = self.text.rsplit(' ').take_while(|word| Measure::is_number(word));
        !Measure::is_number(self.text) && numbers.count() > 1
    }
}

fn spaced_cells(line: &str) -> Vec<SpacedCell<'_>> {
    let mut cells = Vec::new();
    let mut start = 0;
    for text in line.split("  ").take(MAX_COLUMNS) {
        let end = start + text.chars().count();
        cells.extend(
            Some(SpacedCell { start, end, text: text.trim() }).filter(|cell| !cell.text.is_empty()),
        );
        start = end + 2;
    }
    cells
}

/// The rows of a table that is aligned with spaces, if that gives a header. In a row with empty cells, each other
/// one is under the heading that is nearest.
fn aligned(text: &str, hints: Hints) -> Option<Vec<Row>> {
    limit_rows(text.lines().count()).ok()?;
    let lines = Vec::from_iter(text.lines().map(spaced_cells));
    let widest = lines.iter().take(HEADER_ROWS).map(Vec::len).max()?;
    let header = lines.iter().find(|cells| cells.len() == widest)?;
    let mut rows = Vec::new();
    for (cells, number) in lines.iter().zip(1..) {
        let mut row = vec![String::new(); widest.max(cells.len())];
        let mut first_free = 0;
        for (index, cell) in cells.iter().enumerate() {
            // The cells after this one need a column each.
            let columns = first_free..(widest + index + 1).saturating_sub(cells.len());
            let column =
                columns.min_by_key(|&column| cell.distance(&header[column])).unwrap_or(index);
            cell.text.clone_into(&mut row[column]);
            first_free = column + 1;
        }
        rows.extend(Row::new(number, row));
    }
    let is_single_spaced = lines.iter().flatten().any(SpacedCell::has_several_numbers);
    (widest > 1 && !is_single_spaced && has_header(&rows, hints)).then_some(rows)
}
