//! Cut lists in xlsx, ods and xls workbooks.
//!
//! The cells are read here, straight from the XML and the records. General readers copy a shared
//! text into every cell that uses it, or fill a dense range, so that a small file takes gigabytes;
//! and they do not tell which rows are hidden.

mod archive;
mod biff;
mod grid;
mod ods;
mod xls;
mod xlsx;

use grid::{Budget, Worksheet};

use super::Hints;
use super::table::{self, Source};
use crate::formats::text::fold;
use crate::formats::{CutList, Refusal, Setting, printable, quoted, refusal};

/// Whether to read the cells of a worksheet with this name, which is visible or not.
type Wanted<'a> = &'a dyn Fn(&str, bool) -> bool;

pub(super) fn read(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let asked = hints.settings.worksheet.as_deref();
    let wanted =
        |name: &str, is_visible: bool| asked.map_or(is_visible, |asked| fold(asked) == fold(name));
    let budget = &mut Budget::default();
    let worksheets = if bytes.starts_with(b"PK") {
        let mut archive = archive::Archive::new(bytes)?;
        if archive.has("content.xml") {
            ods::read(&mut archive, &wanted, budget)
        } else {
            xlsx::read(&mut archive, &wanted, budget)
        }
    } else {
        xls::read(bytes, &wanted, budget)
    }?;
    let mut read = worksheets.iter().filter_map(|sheet| Some((sheet, sheet.rows.as_deref()?)));
    let lists: Vec<_> = read.clone().filter(|(_, rows)| table::has_header(rows, hints)).collect();
    match (lists.as_slice(), asked, read.next()) {
        ([(sheet, rows)], ..) => {
            let mut list = table::read(rows, hints, Source::Workbook)
                .map_err(|refusal| refusal.at(format!("worksheet {}", quoted(&sheet.name))))?;
            list.notes.extend(sheet.notes.iter().cloned());
            Ok(list)
        }
        ([], Some(name), None) => Err(choose(
            &format!("there is no worksheet {}; the choices are", quoted(name)),
            worksheets.iter(),
        )),
        ([], _, first) => Err(table::not_found(first.map_or(&[], |(_, rows)| rows), hints)),
        _ => Err(choose("several worksheets hold a list:", lists.iter().map(|list| list.0))),
    }
}

fn choose<'a>(lead: &str, worksheets: impl Iterator<Item = &'a Worksheet>) -> Refusal {
    let names: Vec<&str> = worksheets.map(|sheet| sheet.name.as_str()).take(100).collect();
    let listed = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    refusal!("{lead} {listed}").advise("choose one with {}", Setting::Worksheet).offer(names)
}

fn damaged(cause: impl ToString) -> Refusal {
    refusal!("this is not a readable workbook: {}", printable(&cause.to_string()))
}
