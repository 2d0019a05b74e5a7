//! CSV that a spreadsheet opens as it is meant.

use crate::formats::text::guarded;

pub(super) fn cell(name: &str) -> String {
    let text = guarded(name);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Without the mark, Excel reads UTF-8 as the system's code page.
pub(super) fn mark<'a>(mut texts: impl Iterator<Item = &'a str>) -> &'static str {
    if texts.all(str::is_ascii) { "" } else { "\u{feff}" }
}
