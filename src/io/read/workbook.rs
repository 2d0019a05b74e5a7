//! Cut lists in xlsx workbooks.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetVisible, Xlsx, XlsxError};

use super::cut_list::{self, Source};
use super::header::{self, Header};
use super::vocabulary::fold;
use super::{Draft, Hints, Row, limit_rows};
use crate::io::{Refusal, printable, quoted, refusal};

const MAX_COLUMNS: u32 = 256;
/// The most that the parts of a workbook may unpack to.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
const OLD_EXCEL: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(OLD_EXCEL)
}

pub(super) fn read(bytes: &[u8], hints: &Hints) -> Result<Draft, Refusal> {
    if bytes.starts_with(OLD_EXCEL) {
        return Err(refusal!(
            "this is an old .xls workbook, or one with a password; save it as plain xlsx or CSV"
        ));
    }
    refuse_oversize(bytes)?;
    // A damaged workbook must end in a refusal even where the parser gives up by panicking.
    let worksheets = std::panic::catch_unwind(|| worksheets(bytes, hints))
        .unwrap_or_else(|_| Err(damaged("its parts are inconsistent")))?;
    let given = hints.columns.as_ref();
    let lists: Vec<_> = worksheets
        .iter()
        .filter(|(_, rows)| !matches!(Header::find(rows, given), Ok(None)))
        .collect();
    match lists.as_slice() {
        [] => Err(header::not_found(worksheets.first().map_or(&[], |sheet| &sheet.1), given)),
        [(name, rows)] => cut_list::read(rows, hints, Source::Workbook)
            .map_err(|refusal| refusal.at(format!("worksheet {}", quoted(name)))),
        _ => Err(refusal!(
            "several worksheets hold a list: {}; choose one with --worksheet",
            names(lists.iter().map(|list| &list.0))
        )),
    }
}

fn damaged(cause: impl ToString) -> Refusal {
    refusal!("this is not a readable xlsx workbook: {}", printable(&cause.to_string()))
}

fn names<'a>(names: impl Iterator<Item = &'a String>) -> String {
    names.map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

fn refuse_oversize(bytes: &[u8]) -> Result<(), Refusal> {
    let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    match archive.decompressed_size() {
        Some(size) if size > MAX_UNPACKED_BYTES.into() => {
            Err(refusal!("the workbook unpacks to over the limit of 256 MiB"))
        }
        _ => Ok(()),
    }
}

/// The worksheet that was asked for, or else the visible ones.
fn worksheets(bytes: &[u8], hints: &Hints) -> Result<Vec<(String, Vec<Row>)>, Refusal> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let wanted = workbook.sheets_metadata().iter().filter(|sheet| match &hints.worksheet {
        Some(name) => fold(name) == fold(&sheet.name),
        None => sheet.visible == SheetVisible::Visible,
    });
    let wanted: Vec<String> = wanted.map(|sheet| sheet.name.clone()).collect();
    if let Some(name) = hints.worksheet.as_ref().filter(|_| wanted.is_empty()) {
        return Err(refusal!(
            "there is no worksheet {}; the choices are {}",
            quoted(name),
            names(workbook.sheet_names().iter())
        ));
    }
    let mut worksheets = Vec::new();
    for name in wanted {
        // Cell by cell: one far-off cell would make a dense range enormous.
        let mut reader = match workbook.worksheet_cells_reader(&name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            reader => reader.map_err(damaged)?,
        };
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            let ((row, column), text) = (cell.get_position(), text(cell.get_value()));
            if column < MAX_COLUMNS && !text.is_empty() {
                limit_rows(rows.len())?;
                let cells = rows.entry(row).or_default();
                cells.resize(cells.len().max(column as usize + 1), String::new());
                cells[column as usize] = text;
            }
        }
        worksheets.push((
            name,
            rows.into_iter()
                .filter_map(|(row, cells)| Row::new(u64::from(row) + 1, cells))
                .collect(),
        ));
    }
    Ok(worksheets)
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => decimal(*number),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            "(a date)".to_owned()
        }
    }
}

/// A workbook stores binary floats. Fifteen digits give back the decimal that was typed.
fn decimal(number: f64) -> String {
    let text = format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string();
    // A fourth decimal keeps 1.125 from reading as 1,125.
    let has_three_decimals = text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals { text + "0" } else { text }
}
