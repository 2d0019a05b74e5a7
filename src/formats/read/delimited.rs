//! Finds the separator of a text by where it gives a header.

use std::ops::Range;

use super::hints::Hints;
use super::records::{MAX_COLUMNS, split};
use super::row::{Row, limit_rows};
use super::table::header_search::{HEADER_ROWS, has_header};
use crate::{Measure, Refusal, quoted, refusal};

/// The comma comes late, as it may be a decimal mark. A space stands for any run of white space.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];

pub(super) fn rows(text: &str, hints: Hints) -> Result<Vec<Row>, Refusal> {
    let first_line =
        text.lines().next().unwrap_or("").trim_matches(['"', ' ']).to_ascii_lowercase();
    if let Some(&declared) =
        first_line.strip_prefix("sep=").and_then(|rest| rest.as_bytes().first())
    {
        if !declared.is_ascii() {
            return Err(refusal!(
                "line 1: the separator in {} is not one that twocut reads",
                quoted(&first_line)
            ));
        }
        let body = text.find('\n').map_or("", |end| &text[end..]);
        return split(body, declared, usize::MAX);
    }
    // A list of lengths may be one column, whose heading has spaces and whose numbers have decimal commas.
    let is_one_column = !first_line.contains(['\t', ';', ',', '|'])
        && text.lines().skip(1).all(|line| line.trim().is_empty() || Measure::is_number(line));
    if hints.may_lack_a_side && is_one_column {
        return split(text, SEPARATORS[0], usize::MAX);
    }
    let gives_header = |&separator: &u8| {
        split(text, separator, HEADER_ROWS).is_ok_and(|rows| has_header(&rows, hints))
    };
    // White space also splits a title or a name into words, so it needs a file with no other separator.
    let present: Vec<u8> = SEPARATORS[..4]
        .iter()
        .copied()
        .filter(|&separator| text.as_bytes().contains(&separator))
        .collect();
    let most_frequent = present
        .iter()
        .copied()
        .max_by_key(|&separator| text.bytes().filter(|&byte| byte == separator).count());
    if let Some(separator) = present.iter().copied().find(gives_header) {
        return split(text, separator, usize::MAX);
    }
    aligned(text, hints)
        .map_or_else(|| split(text, most_frequent.unwrap_or(SEPARATORS[4]), usize::MAX), Ok)
}

/// Where each cell of a line starts and ends, in characters, if two spaces or more set them apart.
fn spaced_cells(line: &str) -> Vec<(Range<usize>, &str)> {
    let mut start = 0;
    let cells = line.split("  ").take(MAX_COLUMNS).map(|cell| {
        let span = start..start + cell.chars().count();
        start = span.end + 2;
        (span, cell.trim())
    });
    cells.filter(|cell| !cell.1.is_empty()).collect()
}

/// The rows of a table that is aligned with spaces, if that gives a header. In a row with empty cells, each other
/// one is under the heading that is nearest.
fn aligned(text: &str, hints: Hints) -> Option<Vec<Row>> {
    limit_rows(text.lines().count()).ok()?;
    let lines = Vec::from_iter(text.lines().map(spaced_cells));
    let widest = lines.iter().take(HEADER_ROWS).map(Vec::len).max()?;
    let header = lines.iter().find(|cells| cells.len() == widest)?;
    let row = |(cells, number): (&Vec<(Range<usize>, &str)>, u64)| {
        let mut row = vec![String::new(); widest.max(cells.len())];
        let mut least = 0;
        for (at, (span, cell)) in cells.iter().enumerate() {
            let distance = |&own: &usize| {
                header[own].0.start.saturating_sub(span.end)
                    + span.start.saturating_sub(header[own].0.end)
            };
            let column = (least..(widest + at + 1).saturating_sub(cells.len()))
                .min_by_key(distance)
                .unwrap_or(at);
            (row[column], least) = ((*cell).to_owned(), column + 1);
        }
        Row::new(number, row)
    };
    // A line of one cell with several numbers has single spaces between its columns.
    let is_single_spaced = |cells: &Vec<(Range<usize>, &str)>| {
        cells.iter().any(|cell| {
            !Measure::is_number(cell.1)
                && cell.1.split(' ').rev().take_while(|own| Measure::is_number(own)).count() > 1
        })
    };
    let rows = Vec::from_iter(lines.iter().zip(1..).filter_map(row));
    (widest > 1 && !lines.iter().any(is_single_spaced) && has_header(&rows, hints)).then_some(rows)
}
