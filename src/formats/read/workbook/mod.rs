//! Cut lists in xlsx, ods and xls workbooks.
//!
//! The cells are read here, straight from the XML and the records. `calamine` gives no hidden rows, no merged cells in
//! ods, and number formats only in xlsx. General readers also copy a shared text into every cell that uses it, or fill
//! a dense range, so that a small file takes gigabytes.

mod archive;
mod biff;
mod formats;
mod grid;
mod ods;
mod tabs;
mod xls;
mod xlsx;

use grid::{Budget, Wanted, Worksheet};

use super::foreign::not_read;
use super::hints::Hints;
use crate::text::fold;
use crate::{CutList, Refusal};

/// A zip with one of these parts is no workbook, but this other format.
const OTHER_ZIPS: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document"),
    ("ppt/presentation.xml", "a presentation"),
    ("Index/Document.iwa", "a file of Apple's Numbers or Pages"),
];

pub(super) fn read(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let asked = hints.settings.worksheet.as_deref();
    let wanted =
        |name: &str, is_visible| is_visible || asked.is_some_and(|asked| fold(asked) == fold(name));
    let worksheets = worksheets(bytes, &wanted)?;
    if hints.is_stock { tabs::stock(&worksheets, hints) } else { tabs::parts(&worksheets, hints) }
}

fn worksheets(bytes: &[u8], wanted: Wanted) -> Result<Vec<Worksheet>, Refusal> {
    let budget = &Budget::default();
    if !bytes.starts_with(b"PK") {
        return xls::read(bytes, wanted, budget);
    }
    let mut archive = archive::Archive::new(bytes)?;
    match OTHER_ZIPS.iter().find(|(part, _)| archive.has(part)) {
        Some((_, format)) => Err(not_read(format)),
        None if archive.has("content.xml") => ods::read(&mut archive, wanted, budget),
        None if archive.has("_rels/.rels") || archive.has("xl/workbook.xml") => {
            xlsx::read(&mut archive, wanted, budget)
        }
        None => Err(not_read("a zip archive")),
    }
}
