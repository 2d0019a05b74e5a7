//! Tells an instance's format from its content and hands it to the right reader.

mod columns;
mod cut_list;
mod decode;
mod delimited;
mod header;
mod instance_json;
mod json;
mod literature;
mod packing_solver;
mod pattern_json;
mod vocabulary;
mod workbook;

#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) use columns::Columns;
pub(crate) use json::VERSION;
pub(crate) use pattern_json::DraftPattern;

use super::{DecimalMark, Measure, Ratio, Refusal, printable, quoted, refusal};
use crate::MAX_ITEMS;

/// Ample for the most items, and small enough to refuse a wrong file quickly.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// How to read a file, where the file does not say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    pub columns: Option<Columns>,
    pub decimal: Option<DecimalMark>,
    pub material: Option<String>,
    pub thickness: Option<String>,
    pub worksheet: Option<String>,
    /// Whether the sheet comes from the command line.
    pub has_sheet: bool,
    /// Whether the file's name says JSON.
    pub is_json: bool,
}

/// An instance as its file has it, before units and scales are settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub sheet: Option<[Measure; 2]>,
    pub items: Vec<DraftItem>,
    pub notes: Vec<String>,
    pub sources: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) struct DraftItem {
    /// "line 7" or "item 3".
    pub place: String,
    pub name: Option<String>,
    /// The length and the width.
    pub sides: [Measure; 2],
    pub value: Option<Ratio>,
    pub demand: Option<u64>,
    pub rotation: Option<bool>,
}

impl DraftItem {
    pub fn describe(&self) -> String {
        describe(&self.place, self.name.as_deref())
    }
}

fn describe(place: &str, name: Option<&str>) -> String {
    name.map_or_else(|| place.to_owned(), |name| format!("{place} ({})", quoted(name)))
}

/// A row of a table.
#[derive(Clone, Debug)]
struct Row {
    /// The line or row of the file, from 1.
    number: u64,
    /// Trimmed, without the empty ones at the end.
    cells: Vec<String>,
}

impl Row {
    /// `None` for an empty row.
    fn new(number: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        let mut cells: Vec<String> =
            cells.into_iter().map(|cell| cell.as_ref().trim_matches(blank).to_owned()).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// Refuses a table long before it could fill the memory.
fn limit_rows(rows: usize) -> Result<(), Refusal> {
    match rows > 2 * MAX_ITEMS {
        true => Err(refusal!(
            "there are over {} rows, and the limit is {MAX_ITEMS} items",
            2 * MAX_ITEMS
        )),
        false => Ok(()),
    }
}

/// A path for messages.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        printable(&path.to_string_lossy())
    }
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    let source: std::io::Result<Box<dyn Read>> = match path == Path::new("-") {
        true => Ok(Box::new(std::io::stdin())),
        false => std::fs::File::open(path).map(|file| Box::new(file) as _),
    };
    let outcome = source.and_then(|source| source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    match outcome {
        Err(error) => Err(refusal!("cannot read {}: {error}", shown(path))),
        Ok(length) if length as u64 > MAX_FILE_BYTES => {
            Err(refusal!("{}: the file is over the limit of 32 MiB", shown(path)))
        }
        Ok(_) => Ok(bytes),
    }
}

/// Reads an instance in any format. A refusal names the file.
pub(crate) fn instance(path: &Path, hints: &Hints) -> Result<Draft, Refusal> {
    let pair = packing_solver::Pair::around(path);
    let path = pair.as_ref().map_or(path, |pair| &pair.items);
    let mut draft = from_bytes(&bytes(path)?, hints).map_err(|refusal| refusal.at(shown(path)))?;
    draft.sources.push(path.to_owned());
    if let Some(pair) = &pair {
        pair.add_sheet(&mut draft, hints)?;
    }
    Ok(draft)
}

pub(crate) fn from_bytes(bytes: &[u8], hints: &Hints) -> Result<Draft, Refusal> {
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, hints);
    }
    if hints.worksheet.is_some() {
        return Err(refusal!("--worksheet is for xlsx files, and this is not one"));
    }
    let (text, encoding_note) = decode::text(bytes)?;
    let is_json =
        hints.is_json || text.trim_start().starts_with('{') || text.trim_start().starts_with("[{");
    let mut draft = if text.trim().is_empty() {
        return Err(refusal!("the file is empty"));
    } else if is_json {
        refuse_table_options(hints, hints.columns.is_some())?;
        instance_json::read(&text)?
    } else if let Some(draft) = literature::read(&text, hints)? {
        refuse_table_options(hints, false)?;
        draft
    } else {
        cut_list::read(&delimited::rows(&text, hints)?, hints, cut_list::Source::Text)?
    };
    draft.notes.splice(0..0, encoding_note);
    Ok(draft)
}

fn refuse_table_options(hints: &Hints, columns: bool) -> Result<(), Refusal> {
    let given = [
        ("--columns", columns),
        ("--material", hints.material.is_some()),
        ("--thickness", hints.thickness.is_some()),
    ];
    match given.iter().find(|(_, is_given)| *is_given) {
        Some((option, _)) => Err(refusal!("{option} is for cut lists, and this file is not one")),
        None => Ok(()),
    }
}

/// Reads a pattern in the form that `solve --json` writes.
pub(crate) fn pattern(path: &Path) -> Result<DraftPattern, Refusal> {
    let bytes = bytes(path)?;
    decode::text(&bytes)
        .and_then(|(text, _)| pattern_json::read(&text))
        .map_err(|refusal| refusal.at(shown(path)))
}
