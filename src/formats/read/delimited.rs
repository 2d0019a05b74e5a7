//! Splits text into rows and cells, finding the separator by where it gives a header.

use std::ops::Range;

use super::table::{HEADER_ROWS, has_header};
use super::{Hints, Row, limit_rows};
use crate::{Measure, Refusal, quoted, refusal};

/// The comma comes late, as it may be a decimal mark. A space stands for any run of white space.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
const MAX_COLUMNS: usize = 1000;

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

/// The first `limit` rows that are not empty.
fn split(text: &str, separator: u8, limit: usize) -> Result<Vec<Row>, Refusal> {
    let (mut rows, mut rest, mut line) = (Vec::new(), text, 1);
    let mut widest = 0;
    while !rest.is_empty() && rows.len() < limit {
        limit_rows(rows.len())?;
        let (number, mut cells) = (line, Vec::new());
        loop {
            let (cell, after) = cell(rest, separator.into(), &cells, widest)
                .map_err(|refusal| refusal.at(format!("line {line}")).on_line(line))?;
            line += cell.matches('\n').count() as u64;
            if cells.len() < MAX_COLUMNS {
                cells.push(cell);
            } else if !cell.is_empty() {
                return Err(refusal!("line {line}: there are over {MAX_COLUMNS} columns"));
            }
            rest = after.get(1..).unwrap_or("");
            if !after.starts_with(char::from(separator)) {
                break;
            }
        }
        (line, widest) = (line + 1, widest.max(cells.len()));
        if separator == b'|' {
            cells.iter_mut().for_each(strip_emphasis);
        }
        rows.extend(Row::new(number, cells).map(|mut row| {
            row.cells.shrink_to_fit();
            row
        }));
    }
    Ok(rows)
}

/// Markdown's bold and code.
fn strip_emphasis(cell: &mut String) {
    let inside = |mark: &str| cell.trim().strip_prefix(mark)?.strip_suffix(mark);
    if let Some(inside) = ["**", "__", "`"].into_iter().find_map(inside) {
        *cell = inside.to_owned();
    }
}

/// The cell after those `before` it, and the text from the separator or line end after it. No row so
/// far has more than `widest` cells.
///
/// Not the `csv` crate's reader: that takes an unclosed quote to run to the end of the file, which
/// would drop rows silently, and inch marks make stray quotes common here.
fn cell<'t>(
    text: &'t str,
    separator: char,
    before: &[String],
    widest: usize,
) -> Result<(String, &'t str), Refusal> {
    let is_end = |c: char| c == separator || c == '\n';
    let text = text.trim_start_matches(' ');
    let Some(mut rest) = text.strip_prefix('"') else {
        // Markdown writes a bar inside a cell as \|.
        let is_escaped = |at: usize| {
            separator == '|' && text[at..].starts_with('|') && text[..at].ends_with('\\')
        };
        let end = text.match_indices(is_end).map(|found| found.0).find(|&at| !is_escaped(at));
        let (cell, after) = text.split_at(end.unwrap_or(text.len()));
        return Ok((
            if separator == '|' { cell.replace("\\|", "|") } else { cell.to_owned() },
            after,
        ));
    };
    let mut cell = String::new();
    loop {
        let (part, after) =
            rest.split_once('"').ok_or_else(|| refusal!("a quote is opened and never closed"))?;
        cell.push_str(part);
        rest = after;
        match rest.strip_prefix('"') {
            Some(after) => rest = after,
            None => break,
        }
        cell.push('"');
    }
    let (trailing, after) = rest.split_at(rest.find(is_end).unwrap_or(rest.len()));
    // A line inside the quotes is a row, and no note, if it has two sizes and is built like this one.
    let is_row = |line: &str| {
        let cells = || line.split(separator).map(str::trim);
        let is_alike = |(own, other): (&String, &str)| {
            own.trim().is_empty()
                || other.is_empty()
                || Measure::is_number(own.trim()) == Measure::is_number(other)
        };
        (before.len().max(2) + 1..=if widest > 0 { widest } else { usize::MAX })
            .contains(&cells().count())
            && cells().filter(|cell| Measure::is_number(cell)).count() >= 2
            && before.iter().zip(cells()).all(is_alike)
    };
    let could_end_its_row =
        || before.len() + cell.lines().next().unwrap_or("").split(separator).count() > 2;
    let swallows_rows = cell.lines().skip(1).any(is_row) && could_end_its_row();
    if swallows_rows || (cell.contains('\n') && !trailing.trim().is_empty()) {
        return Err(refusal!("a quote is opened and not closed before the next rows"));
    }
    Ok((cell + trailing, after))
}
