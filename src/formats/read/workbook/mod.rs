//! Cut lists in xlsx, ods and xls workbooks.
//!
//! The cells are read here, straight from the XML and the records. General readers copy a shared
//! text into every cell that uses it, or fill a dense range, so that a small file takes gigabytes;
//! and `calamine` 0.41 gives no hidden rows, no merged cells in ods, and number formats only in xlsx.

mod archive;
mod biff;
mod formats;
mod grid;
mod ods;
mod xls;
mod xlsx;

use grid::{Budget, Worksheet};

use super::foreign::not_read;
use super::table::{self, Kind, Source};
use super::{Hints, Row, limit_rows};
use crate::text::fold;
use crate::{CutList, Note, Refusal, Setting, printable, quoted, refusal, warning};

/// Whether to read the cells of a worksheet with this name, which is visible or not.
type Wanted<'a> = &'a dyn Fn(&str, bool) -> bool;

/// A part that tells what else a zip is.
const OTHER_ZIPS: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document"),
    ("ppt/presentation.xml", "a presentation"),
    ("Index/Document.iwa", "a file of Apple's Numbers or Pages"),
];
const MOST_WARNINGS: usize = 10;

pub(super) fn read(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let asked = hints.settings.worksheet.as_deref();
    let wanted =
        |name: &str, is_visible: bool| asked.map_or(is_visible, |asked| fold(asked) == fold(name));
    let worksheets = worksheets(bytes, &wanted)?;
    let mut read = worksheets.iter().filter_map(|sheet| Some((sheet, sheet.rows.as_deref()?)));
    let mut lists: Vec<_> =
        read.clone().filter(|(_, rows)| table::has_header(rows, hints)).collect();
    narrow(&mut lists, hints);
    match (lists.as_slice(), asked, read.next()) {
        (&[(sheet, rows)], ..) => {
            let at = |refusal: Refusal| refusal.at(format!("worksheet {}", quoted(&sheet.name)));
            limit_rows(rows.len()).map_err(at)?;
            let mut list = table::read(rows, hints, Source::Workbook).map_err(at)?;
            list.notes.extend(sheet.notes.iter().cloned());
            if asked.is_none() && hints.kind == Kind::Items {
                let is_stock =
                    |other: &Worksheet| hints.holds_both && table::speaks_of_stock(&other.name);
                let others =
                    worksheets.iter().filter(|other| other.name != sheet.name && !is_stock(other));
                list.notes.extend(others.filter_map(left_out).take(MOST_WARNINGS));
            }
            list.worksheet = Some(sheet.name.clone());
            Ok(list)
        }
        ([], Some(name), None) => Err(choose(
            &format!("there is no worksheet {}; the choices are", quoted(name)),
            worksheets.iter(),
        )),
        ([], _, first) => Err(table::not_found(first.map_or(&[], |(_, rows)| rows), hints)),
        _ if hints.kind == Kind::Sheets => Err(refusal!(
            "several worksheets could hold the sheets; name that one \"Stock\", or save it as a file of its own"
        )),
        _ => Err(choose("several worksheets hold a list:", lists.iter().map(|list| list.0))),
    }
}

fn worksheets(bytes: &[u8], wanted: Wanted) -> Result<Vec<Worksheet>, Refusal> {
    let budget = &mut Budget::default();
    if !bytes.starts_with(b"PK") {
        return xls::read(bytes, wanted, budget);
    }
    let mut archive = archive::Archive::new(bytes)?;
    match OTHER_ZIPS.iter().find(|other| archive.has(other.0)) {
        Some(other) => Err(not_read(other.1)),
        None if archive.has("content.xml") => ods::read(&mut archive, wanted, budget),
        None if archive.has("_rels/.rels") || archive.has("xl/workbook.xml") => {
            xlsx::read(&mut archive, wanted, budget)
        }
        None => Err(not_read("a zip archive")),
    }
}

/// Of several lists, the sheets are not those that the parts came from, and go by their name.
fn narrow(lists: &mut Vec<(&Worksheet, &[Row])>, hints: Hints) {
    let mut keep = |holds: &dyn Fn(&str) -> bool| {
        if lists.iter().any(|list| holds(&list.0.name)) {
            lists.retain(|list| holds(&list.0.name));
        }
    };
    if hints.kind == Kind::Sheets {
        keep(&|name| Some(name) != hints.parts_worksheet);
        keep(&table::speaks_of_stock);
    } else if hints.holds_both {
        keep(&|name| !table::speaks_of_stock(name));
    }
}

/// The warning for a worksheet that is not used, if it may hold parts.
fn left_out(sheet: &Worksheet) -> Option<Note> {
    let name = quoted(&sheet.name);
    let warning = match &sheet.rows {
        Some(rows) if rows.iter().any(table::has_sizes) => {
            return Some(warning!(
                "the worksheet {name} has rows of sizes under no header that twocut knows, and was not read"
            ));
        }
        None if !sheet.is_visible => warning!("the worksheet {name} is hidden, and was not read"),
        _ => return None,
    };
    Some(warning.advise("{} reads it in place of this one", Setting::Worksheet))
}

fn choose<'a>(lead: &str, worksheets: impl Iterator<Item = &'a Worksheet>) -> Refusal {
    let names: Vec<&str> = worksheets.map(|sheet| sheet.name.as_str()).take(100).collect();
    let listed = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    refusal!("{lead} {listed}").advise("choose one with {}", Setting::Worksheet).offer(names)
}

fn damaged(cause: impl ToString) -> Refusal {
    refusal!("this is not a readable workbook: {}", printable(&cause.to_string()))
}
