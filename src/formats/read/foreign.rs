//! Formats that people bring and twocut does not read, each with what to save it as.

use crate::text::head;
use crate::{Refusal, refusal};

const BY_FIRST_BYTES: [(&[u8], &str); 10] = [
    (b"%PDF", "a PDF"),
    (b"{\\rtf", "a rich text document"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"Rar!", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
    (b"SQLite format", "a database"),
    (b"ID;P", "a SYLK spreadsheet"),
    (b"\x09\x04\x06\x00", "a workbook that is older than Excel 97"),
];
/// The first that the start of a text with markup has tells what it is.
const BY_MARKUP: [(&[&str], &str); 4] = [
    (&["<!doctype html", "<html"], HTML),
    (&["<office:document"], "a flat OpenDocument file"),
    (&["<workbook", "excel.sheet", ":workbook"], "an Excel 2003 XML spreadsheet"),
    (&["<table", "<body", "<head", "<meta"], HTML),
];
const HTML: &str = "a web page (HTML)";

pub(super) fn not_read(format: &str) -> Refusal {
    refusal!(
        "this is {format}, which twocut does not read; put the list in a spreadsheet, and save it as xlsx or CSV"
    )
}

pub(super) fn refuse_bytes(bytes: &[u8]) -> Result<(), Refusal> {
    let known = BY_FIRST_BYTES.iter().find(|known| bytes.starts_with(known.0));
    known.map_or(Ok(()), |known| Err(not_read(known.1)))
}

pub(super) fn refuse_text(text: &str) -> Result<(), Refusal> {
    let start = head(text.trim_start(), 2000).to_lowercase();
    let has =
        |marks: &[&str]| start.starts_with('<') && marks.iter().any(|mark| start.contains(mark));
    let format = match BY_MARKUP.iter().find(|known| has(known.0)) {
        Some(known) => known.1,
        None if start.starts_with("<?xml") => "an XML file",
        None if start.starts_with("mime-version:") => HTML,
        None if start.starts_with("table\n0,1") => "a DIF spreadsheet",
        None => return Ok(()),
    };
    Err(not_read(format))
}
