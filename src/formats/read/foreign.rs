//! Formats that people bring and twocut does not read, each with what to save it as.

use crate::text::head;
use crate::{Refusal, refusal};

/// A binary file that starts with these bytes has this format.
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

pub(super) fn not_read(format: &str) -> Refusal {
    refusal!(
        "this is {format}, which twocut does not read; put the list in a spreadsheet, and save it as xlsx or CSV"
    )
}

pub(super) fn refuse_bytes(bytes: &[u8]) -> Result<(), Refusal> {
    let known = BY_FIRST_BYTES.iter().find(|(start, _)| bytes.starts_with(start));
    known.map_or(Ok(()), |(_, format)| Err(not_read(format)))
}

pub(super) fn refuse_text(text: &str) -> Result<(), Refusal> {
    let start = head(text.trim_start(), 2000).to_lowercase();
    let has =
        |marks: &[&str]| start.starts_with('<') && marks.iter().any(|mark| start.contains(mark));
    // A web page may hold a spreadsheet's tags, and a spreadsheet has tags such as <table> too.
    let is_html = has(&["<!doctype html", "<html"]) || start.starts_with("mime-version:");
    Err(not_read(match () {
        () if !is_html && has(&["<office:document"]) => "a flat OpenDocument file",
        () if !is_html && has(&["<workbook", "excel.sheet", ":workbook"]) => {
            "an Excel 2003 XML spreadsheet"
        }
        () if is_html || has(&["<table", "<body", "<head", "<meta"]) => "a web page (HTML)",
        () if start.starts_with("<?xml") => "an XML file",
        () if start.starts_with("table\n0,1") => "a DIF spreadsheet",
        () => return Ok(()),
    }))
}
