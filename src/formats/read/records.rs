//! Splits text at a known separator into rows and cells.
//!
//! The `csv` crate takes an unclosed quote to run on through the next rows, which would drop them silently, and inch
//! marks make stray quotes common here. So each cell of several lines is looked at.

use csv::{ReaderBuilder, StringRecord};

use super::row::{Row, limit_rows};
use crate::{Measure, Refusal, refusal};

/// A row with more cells than this is no part of a cut list.
pub(super) const MAX_COLUMNS: usize = 1000;
/// This line is added after the text, so a cell that ends in it has an unclosed quote. No text holds the character.
const END: &str = "\0";
/// This noncharacter stands for Markdown's `\|`, a bar inside a cell, while the row is split.
const ESCAPED_BAR: &str = "\u{fffe}";

/// The first `limit` rows that are not empty. As a separator, a space stands for any run of them.
pub(super) fn split(text: &str, separator: u8, limit: usize) -> Result<Vec<Row>, Refusal> {
    let mut text = without_padding_before_quotes(text, separator.into()) + "\n" + END;
    if separator == b'|' {
        text = text.replace("\\|", ESCAPED_BAR);
    }
    let mut builder = ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut record = StringRecord::new();
    let mut rows = Vec::new();
    let mut widest = 0;
    while rows.len() < limit {
        limit_rows(rows.len())?;
        let start = reader.position().clone();
        let has_more = reader.read_record(&mut record).map_err(|error| refusal!("{error}"))?;
        if !has_more || &record[0] == END {
            break;
        }
        let written = &text[start.byte() as usize..reader.position().byte() as usize];
        // The reader passes over empty lines.
        let line = start.line() + written.bytes().take_while(|&byte| byte == b'\n').count() as u64;
        let cells = cells_of(&record, written, separator.into(), widest)
            .map_err(|refusal| refusal.at(format!("line {line}")).on_line(line))?;
        widest = widest.max(cells.len());
        rows.extend(Row::new(line, cells));
    }
    Ok(rows)
}

/// Drops the spaces before an opening quote. People write `Side, "Oak, 18"`, where the crate would not take the quote to open a cell.
fn without_padding_before_quotes(text: &str, separator: char) -> String {
    let ends = [separator, '\n'];
    let mut tight = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('"') {
        let trimmed = before.trim_end_matches(' ');
        let starts_a_cell = trimmed.ends_with(ends) || (tight.is_empty() && trimmed.is_empty());
        // Two quotes stand for one inside a cell, unless they are the whole of an empty one.
        let is_doubled = after.strip_prefix('"').is_some_and(|next| !next.starts_with(ends));
        tight += if starts_a_cell && !is_doubled { trimmed } else { before };
        tight.push('"');
        rest = after;
    }
    tight + rest
}

/// The cells of a record whose quotes are sound. `written` is its text. No row so far has more than `widest` cells.
fn cells_of(
    record: &StringRecord,
    written: &str,
    separator: char,
    widest: usize,
) -> Result<Vec<String>, Refusal> {
    let mut cells = Vec::new();
    for cell in record.iter().filter(|cell| separator != ' ' || !cell.is_empty()) {
        if cell.ends_with(END) {
            return Err(refusal!("a quote is opened and never closed"));
        }
        let goes_on_after_its_quote =
            || !written.contains(&format!("\"{}", cell.trim_end().replace('"', "\"\"")));
        if cell.contains('\n')
            && (goes_on_after_its_quote() || holds_a_row(cell, separator, &cells, widest))
        {
            return Err(refusal!("a quote is opened and not closed before the next rows"));
        }
        if cells.len() < MAX_COLUMNS {
            cells.push(if separator == '|' { without_markdown(cell) } else { cell.to_owned() });
        } else if !cell.is_empty() {
            return Err(refusal!("there are over {MAX_COLUMNS} columns"));
        }
    }
    Ok(cells)
}

/// A cell without Markdown's bold, code and escapes.
fn without_markdown(cell: &str) -> String {
    let inside = |mark: &str| cell.trim().strip_prefix(mark)?.strip_suffix(mark);
    ["**", "__", "`"].into_iter().find_map(inside).unwrap_or(cell).replace(ESCAPED_BAR, "|")
}

/// Whether a cell has swallowed a row: a later line of it has two sizes, and is built like the cells `before` it.
fn holds_a_row(cell: &str, separator: char, before: &[String], widest: usize) -> bool {
    let is_alike = |(above, below): (&String, &str)| {
        let above = above.trim();
        above.is_empty()
            || below.is_empty()
            || Measure::is_number(above) == Measure::is_number(below)
    };
    let is_row = |line: &str| {
        let cells = || line.split(separator).map(str::trim);
        let count = cells().count();
        count > before.len().max(2)
            && (widest == 0 || count <= widest)
            && cells().filter(|cell| Measure::is_number(cell)).count() >= 2
            && before.iter().zip(cells()).all(is_alike)
    };
    let mut lines = cell.lines();
    let could_end_its_row = before.len() + lines.next().unwrap_or("").split(separator).count() > 2;
    could_end_its_row && lines.any(is_row)
}
