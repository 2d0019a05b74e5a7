//! Excel 97-2003 workbooks.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::biff::Record;
use super::formats::Format;
use super::grid::{Budget, Grid, Position, Wanted, Worksheet, damaged};
use crate::read::foreign::not_read;
use crate::read::row::NO_RESULT;
use crate::{MAX_FILE_BYTES, Refusal, refusal};

/// The kinds of record that are read. [MS-XLS] lists their numbers.
mod kind {
    pub const FORMULA: u16 = 0x06;
    pub const END: u16 = 0x0a;
    pub const PASSWORD: u16 = 0x2f;
    pub const SHEET: u16 = 0x85;
    pub const SHORT_NUMBERS: u16 = 0xbd;
    pub const RICH_LABEL: u16 = 0xd6;
    pub const STYLE: u16 = 0xe0;
    pub const MERGED: u16 = 0xe5;
    pub const STRINGS: u16 = 0xfc;
    pub const SHARED_LABEL: u16 = 0xfd;
    pub const NUMBER: u16 = 0x203;
    pub const LABEL: u16 = 0x204;
    pub const FLAG_OR_ERROR: u16 = 0x205;
    pub const FORMULA_TEXT: u16 = 0x207;
    pub const ROW: u16 = 0x208;
    pub const SHORT_NUMBER: u16 = 0x27e;
    pub const FORMAT: u16 = 0x41e;
    pub const BEGIN: u16 = 0x809;
}

/// What the start of the stream says of all worksheets.
#[derive(Default)]
struct Globals {
    strings: Vec<String>,
    /// For each cell style.
    formats: Vec<Format>,
    /// Each worksheet without its rows, and where those start in the stream.
    sheets: Vec<(Worksheet, usize)>,
}

fn unreadable() -> Refusal {
    refusal!("this workbook has a password or is older than Excel 97; save it as plain xlsx or CSV")
}

pub(super) fn read(
    bytes: &[u8],
    wanted: Wanted,
    budget: &Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("WordDocument") {
        return Err(not_read("a Word document"));
    }
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let workbook = file.open_stream(name).map_err(|_| unreadable())?;
    let mut stream = Vec::new();
    workbook.take(MAX_FILE_BYTES as u64).read_to_end(&mut stream).map_err(damaged)?;
    let mut globals = globals(&stream, budget)?;
    let mut worksheets = Vec::new();
    for (mut worksheet, start) in std::mem::take(&mut globals.sheets) {
        if wanted(&worksheet.name, worksheet.is_visible) {
            let cells = Cells {
                globals: &globals,
                grid: Grid::new(budget),
                formula: None,
                empty_formulas: Vec::new(),
            };
            worksheet.rows =
                Some(cells.read(stream.get(start..).unwrap_or_default())?.into_rows()?);
        }
        worksheets.push(worksheet);
    }
    Ok(worksheets)
}

fn globals(stream: &[u8], budget: &Budget) -> Result<Globals, Refusal> {
    let mut globals = Globals::default();
    let mut formats = BTreeMap::new();
    let mut record = Record::first(stream)?;
    if record.kind != kind::BEGIN || record.short()? != 0x600 {
        return Err(unreadable());
    }
    while record.kind != kind::END {
        match record.kind {
            kind::PASSWORD => return Err(unreadable()),
            kind::FORMAT => _ = formats.insert(record.short()?, budget.keep(&record.string()?)?),
            kind::STYLE => globals.formats.push(Format::new(record.long()? >> 16, &formats)),
            kind::SHEET => {
                let start = record.long()? as usize;
                let [state, content, length] = record.bytes()?;
                let name = budget.keep(&record.string_of(length.into())?)?;
                let worksheet = Worksheet { name, is_visible: state & 3 == 0, rows: None };
                // Any other content is a chart or a macro.
                globals.sheets.extend((content == 0).then_some((worksheet, start)));
            }
            kind::STRINGS => {
                record.bytes::<8>()?;
                while !record.is_at_end() {
                    globals.strings.push(budget.keep(&record.string()?)?);
                }
            }
            _ => {}
        }
        record = record.next()?;
    }
    Ok(globals)
}

/// The reader of one worksheet's records.
struct Cells<'a> {
    globals: &'a Globals,
    grid: Grid<'a>,
    /// The formula whose text comes in a record of its own.
    formula: Option<Position>,
    /// The formulas whose stored result is the empty text.
    empty_formulas: Vec<Position>,
}

impl<'a> Cells<'a> {
    fn read(mut self, stream: &[u8]) -> Result<Grid<'a>, Refusal> {
        let mut record = Record::first(stream)?;
        // A chart inside a worksheet has its own beginning and end.
        let mut depth = 0;
        loop {
            self.grid.budget.spend(4 + record.left() / 8)?;
            match record.kind {
                kind::BEGIN => depth += 1,
                kind::END if depth <= 1 => break,
                kind::END => depth -= 1,
                _ if depth > 1 => {}
                _ => self.take_in(&mut record)?,
            }
            record = record.next()?;
        }
        // Programs that cannot calculate store the empty text.
        if !self.grid.is_calculated {
            self.empty_formulas.iter().try_for_each(|&at| self.grid.set(at, NO_RESULT))?;
        }
        Ok(self.grid)
    }

    fn take_in(&mut self, record: &mut Record) -> Result<(), Refusal> {
        use kind::*;
        match record.kind {
            ROW => {
                let row = record.short()?;
                let [_, _, _, _, low, high, .., flags, _] = record.bytes::<12>()?;
                let has_no_height = flags & 0x40 != 0 && [low, high] == [0, 0];
                if flags & 0x20 != 0 || has_no_height {
                    self.grid.hide(row..=row)?;
                }
            }
            MERGED => {
                for _ in 0..record.short()? {
                    let [row, last_row, column, _] = [(); 4].map(|()| record.short());
                    self.grid.merge(Position { row: row?, column: column? }, last_row?)?;
                }
            }
            FORMULA_TEXT => {
                if let Some(at) = self.formula.take() {
                    self.grid.set(at, &record.string()?)?;
                    self.grid.mark_formula(at, "")?;
                }
            }
            FORMULA | SHORT_NUMBERS | RICH_LABEL | SHARED_LABEL | NUMBER | LABEL
            | FLAG_OR_ERROR | SHORT_NUMBER => {
                let mut at = Position { row: record.short()?, column: record.short()? };
                self.cell(at, record)?;
                while record.kind == SHORT_NUMBERS && record.left() > 2 {
                    at.column += 1;
                    self.cell(at, record)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn cell(&mut self, at: Position, record: &mut Record) -> Result<(), Refusal> {
        let Self { globals, grid, .. } = self;
        let format = globals.formats.get(record.short()? as usize).copied().unwrap_or_default();
        match record.kind {
            kind::SHARED_LABEL => {
                let text = globals.strings.get(record.long()? as usize);
                grid.set(at, text.ok_or_else(|| damaged("a cell's text is missing"))?)
            }
            kind::LABEL | kind::RICH_LABEL => grid.set(at, &record.string()?),
            kind::NUMBER => grid.set_number(at, f64::from_le_bytes(record.bytes()?), format),
            kind::FLAG_OR_ERROR => grid.set(at, flag_or_error(record.byte()?, record.byte()? != 0)),
            // A result that is no number ends in two bytes of 0xff, and its first byte says what it is.
            kind::FORMULA => match record.bytes::<8>()? {
                [result @ (1 | 2), _, value, .., 0xff, 0xff] => {
                    grid.set(at, flag_or_error(value, result == 2))
                }
                [result, .., 0xff, 0xff] => {
                    self.formula = (result == 0).then_some(at);
                    self.empty_formulas.extend((result != 0).then_some(at));
                    Ok(())
                }
                bytes => {
                    grid.set_number(at, f64::from_le_bytes(bytes), format)?;
                    grid.mark_formula(at, "")
                }
            },
            _ => grid.set_number(at, record.short_number()?, format),
        }
    }
}

fn flag_or_error(code: u8, is_error: bool) -> &'static str {
    match code {
        0 if !is_error => "false",
        _ if !is_error => "true",
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        _ => "#VALUE!",
    }
}
