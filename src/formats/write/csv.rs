//! CSV that a spreadsheet opens as it is meant.

use super::content::collected;
use super::layout::table;
use crate::text::guarded;
use crate::{DecimalMark, Entry, Measure};

/// Without the mark, Excel reads UTF-8 as the system's code page.
pub(super) fn byte_order_mark(is_ascii: bool) -> &'static str {
    if is_ascii { "" } else { "\u{feff}" }
}

/// A file with the first `fixed` columns and each other that a row fills.
pub(super) fn file(headings: &[impl ToString], fixed: usize, rows: Vec<Vec<String>>) -> String {
    let text = collected(Box::new(|out| {
        let mut writer = csv::Writer::from_writer(out);
        table(headings, fixed, rows).iter().try_for_each(|cells| writer.write_record(cells))?;
        writer.flush()
    }));
    byte_order_mark(text.is_ascii()).to_owned() + &text
}

/// The cells that a part and a size of stock have alike. The fifth column is that of the turning or the cost.
pub(super) fn first_cells(entry: &Entry, count: String, fifth: String) -> Vec<String> {
    let [length, width] = entry.given_sides().map(optional);
    let thickness = entry.thickness.size.map_or_else(|| guarded(&entry.thickness.text), exact);
    let name = guarded(entry.name.as_deref().unwrap_or(""));
    vec![name, length, width, count, fifth, guarded(&entry.material.text), thickness]
}

pub(super) fn optional(size: Option<Measure>) -> String {
    size.map_or_else(String::new, exact)
}

/// A size with nothing rounded, and with a further 0 where the point could be read as grouping thousands.
pub(crate) fn exact(size: Measure) -> String {
    let number = Measure::bare(size.amount).to_string();
    let text = size.to_string();
    let is_in_doubt = number.contains('.') && DecimalMark::shown_by(&number).is_none();
    if is_in_doubt { text.replacen(&number, &format!("{number}0"), 1) } else { text }
}
