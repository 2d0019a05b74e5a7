//! Outputs that may be too large to hold.

use std::io::{self, Write};

/// Writes an output that is within its limits, and may be too large to hold in memory.
pub type Content<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

pub(super) fn collected(content: Content) -> String {
    let mut bytes = Vec::new();
    // Only text is written, and writing to memory cannot fail.
    let _ = content(&mut bytes);
    String::from_utf8(bytes).unwrap_or_default()
}
