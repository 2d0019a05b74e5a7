//! CSV that a spreadsheet opens as it is meant.

use crate::text::guarded;
use crate::{DecimalMark, Measure};

pub(super) fn cell(name: &str) -> String {
    let text = guarded(name);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Without the mark, Excel reads UTF-8 as the system's code page.
pub(super) fn mark<'a>(mut texts: impl Iterator<Item = &'a str>) -> &'static str {
    if texts.all(str::is_ascii) { "" } else { "\u{feff}" }
}

/// With a further 0 where the point could be read as grouping thousands.
pub(super) fn exact(size: Measure) -> String {
    let (number, text) = (Measure::bare(size.amount).to_string(), size.to_string());
    let is_in_doubt = number.contains('.') && DecimalMark::shown_by(&number).is_none();
    if is_in_doubt { text.replacen(&number, &format!("{number}0"), 1) } else { text }
}
