//! CSV that a spreadsheet opens as it is meant.

use super::layout::table;
use crate::text::guarded;
use crate::{DecimalMark, Entry, Measure};

pub(super) fn cell(name: &str) -> String {
    let text = guarded(name);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Without the mark, Excel reads UTF-8 as the system's code page.
pub(super) fn mark<'a>(mut texts: impl Iterator<Item = &'a str>) -> &'static str {
    if texts.all(str::is_ascii) { "" } else { "\u{feff}" }
}

/// A file of cells that are already quoted, with the first `fixed` columns and each other that a row fills.
pub(super) fn file(headings: &[impl ToString], fixed: usize, rows: Vec<Vec<String>>) -> String {
    let lines = table(headings, fixed, rows).into_iter().map(|cells| cells.join(",") + "\n");
    let text: String = lines.collect();
    mark([text.as_str()].into_iter()).to_owned() + &text
}

/// The cells that a part and a size of stock have alike, around one of its own.
pub(super) fn first_cells(entry: &Entry, count: String, fifth: String) -> Vec<String> {
    let [length, width] = entry.given_sides().map(optional);
    let thickness = entry.thickness.size.map_or_else(|| cell(&entry.thickness.text), exact);
    let name = cell(entry.name.as_deref().unwrap_or(""));
    vec![name, length, width, count, fifth, cell(&entry.material.text), thickness]
}

pub(super) fn optional(size: Option<Measure>) -> String {
    size.map_or_else(String::new, exact)
}

/// With a further 0 where the point could be read as grouping thousands.
pub(crate) fn exact(size: Measure) -> String {
    let (number, text) = (Measure::bare(size.amount).to_string(), size.to_string());
    let is_in_doubt = number.contains('.') && DecimalMark::shown_by(&number).is_none();
    if is_in_doubt { text.replacen(&number, &format!("{number}0"), 1) } else { text }
}
