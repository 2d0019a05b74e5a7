//! CSV that a spreadsheet opens as it is meant.

use crate::formats::text::guarded;

pub(super) fn cell(name: &str) -> String {
    let text = guarded(name);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Without the mark, Excel reads UTF-8 as the system's code page.
pub(super) fn marked(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
