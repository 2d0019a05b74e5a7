//! Excel 97-2003 workbooks.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::biff::Record;
use super::formats::Format;
use super::grid::{Budget, Grid, Worksheet};
use super::grid::{Wanted, damaged};
use crate::read::row::NO_RESULT;
use crate::{MAX_FILE_BYTES, Refusal, refusal};

const FORMULA: u16 = 0x06;
const END: u16 = 0x0a;
const PASSWORD: u16 = 0x2f;
const SHEET: u16 = 0x85;
const SHORT_NUMBERS: u16 = 0xbd;
const RICH_LABEL: u16 = 0xd6;
const STYLE: u16 = 0xe0;
const MERGED: u16 = 0xe5;
const STRINGS: u16 = 0xfc;
const SHARED_LABEL: u16 = 0xfd;
const NUMBER: u16 = 0x203;
const LABEL: u16 = 0x204;
const FLAG_OR_ERROR: u16 = 0x205;
const FORMULA_TEXT: u16 = 0x207;
const ROW: u16 = 0x208;
const SHORT_NUMBER: u16 = 0x27e;
const FORMAT: u16 = 0x41e;
const BEGIN: u16 = 0x809;

#[derive(Default)]
struct Globals {
    strings: Vec<String>,
    /// For each cell style.
    formats: Vec<Format>,
    /// Each worksheet's name, whether it is visible, and where it starts in the stream.
    sheets: Vec<(String, bool, usize)>,
}

fn unreadable() -> Refusal {
    refusal!("this workbook has a password or is older than Excel 97; save it as plain xlsx or CSV")
}

pub(super) fn read(
    bytes: &[u8],
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Vec<Worksheet>, Refusal> {
    let (mut file, mut stream) =
        (cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    if file.exists("WordDocument") {
        return Err(crate::read::foreign::not_read("a Word document"));
    }
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let workbook = file.open_stream(name).map_err(|_| unreadable())?;
    workbook.take(MAX_FILE_BYTES as u64).read_to_end(&mut stream).map_err(damaged)?;
    let globals = globals(&stream, budget)?;
    let worksheet = |(name, is_visible, start): &(String, bool, usize)| {
        let mut worksheet = Worksheet { name: name.clone(), is_visible: *is_visible, rows: None };
        if wanted(name, *is_visible) {
            let mut cells = Cells {
                globals: &globals,
                grid: Grid::default(),
                formula: None,
                empty_formulas: Vec::new(),
            };
            cells.read(Record::first(stream.get(*start..).unwrap_or_default())?, budget)?;
            // Programs that cannot calculate store the empty text.
            if !cells.grid.is_calculated() {
                for at in cells.empty_formulas {
                    cells.grid.set(at, NO_RESULT, budget)?;
                }
            }
            worksheet.rows = Some(cells.grid.into_rows(budget)?);
        }
        Ok(worksheet)
    };
    globals.sheets.iter().map(worksheet).collect()
}

fn globals(stream: &[u8], budget: &mut Budget) -> Result<Globals, Refusal> {
    let (mut globals, mut formats, mut record) =
        (Globals::default(), BTreeMap::new(), Record::first(stream)?);
    if record.kind != BEGIN || record.short()? != 0x600 {
        return Err(unreadable());
    }
    while record.kind != END {
        match record.kind {
            PASSWORD => return Err(unreadable()),
            FORMAT => _ = formats.insert(record.short()?, budget.keep(&record.string()?)?),
            STYLE => globals.formats.push(Format::new(record.long()? >> 16, &formats)),
            SHEET => {
                let (start, [state, kind, length]) = (record.long()?, record.bytes()?);
                let name = budget.keep(&record.string_of(length.into())?)?;
                globals.sheets.extend((kind == 0).then_some((
                    name,
                    state & 3 == 0,
                    start as usize,
                )));
            }
            STRINGS => {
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

struct Cells<'a> {
    globals: &'a Globals,
    grid: Grid,
    /// The formula whose text comes in a record of its own.
    formula: Option<(u32, u32)>,
    /// The formulas whose stored result is the empty text.
    empty_formulas: Vec<(u32, u32)>,
}

impl Cells<'_> {
    fn read(&mut self, mut record: Record, budget: &mut Budget) -> Result<(), Refusal> {
        // A chart inside a worksheet has its own beginning and end.
        let mut depth = 0;
        loop {
            budget.spend(4 + record.left() / 8)?;
            match record.kind {
                BEGIN => depth += 1,
                END if depth <= 1 => return Ok(()),
                END => depth -= 1,
                _ if depth > 1 => {}
                ROW => {
                    let (row, [_, _, _, _, low, high, .., flags, _]) =
                        (record.short()?, record.bytes::<12>()?);
                    if flags & 0x20 != 0 || (flags & 0x40 != 0 && (low, high) == (0, 0)) {
                        self.grid.hide(row..=row, budget)?;
                    }
                }
                MERGED => {
                    for _ in 0..record.short()? {
                        self.grid.merge(
                            record.short()?..=record.short()?,
                            record.long()? & 0xffff,
                            budget,
                        )?;
                    }
                }
                FORMULA_TEXT => {
                    if let Some(at) = self.formula.take() {
                        self.grid.set(at, &record.string()?, budget)?;
                        self.grid.mark_formula(at, "", budget)?;
                    }
                }
                FORMULA | SHORT_NUMBERS | RICH_LABEL | SHARED_LABEL | NUMBER | LABEL
                | FLAG_OR_ERROR | SHORT_NUMBER => {
                    let mut at = (record.short()?, record.short()?);
                    self.cell(at, &mut record, budget)?;
                    while record.kind == SHORT_NUMBERS && record.left() > 2 {
                        at.1 += 1;
                        self.cell(at, &mut record, budget)?;
                    }
                }
                _ => {}
            }
            record = record.next()?;
        }
    }

    fn cell(
        &mut self,
        at: (u32, u32),
        record: &mut Record,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let format =
            self.globals.formats.get(record.short()? as usize).copied().unwrap_or_default();
        let flag_or_error = |value: u8, is_error: bool| {
            if is_error { error(value).to_owned() } else { (value != 0).to_string() }
        };
        let text = match record.kind {
            SHARED_LABEL => {
                let text = self.globals.strings.get(record.long()? as usize);
                text.ok_or_else(|| damaged("a cell's text is missing"))?.clone()
            }
            LABEL | RICH_LABEL => record.string()?,
            NUMBER => {
                return self.grid.set_number(
                    at,
                    f64::from_le_bytes(record.bytes()?),
                    format,
                    budget,
                );
            }
            FLAG_OR_ERROR => flag_or_error(record.byte()?, record.byte()? != 0),
            FORMULA => match record.bytes::<8>()? {
                [kind @ (1 | 2), _, value, .., 0xff, 0xff] => flag_or_error(value, kind == 2),
                [kind, .., 0xff, 0xff] => {
                    self.formula = (kind == 0).then_some(at);
                    self.empty_formulas.extend((kind != 0).then_some(at));
                    String::new()
                }
                bytes => {
                    let number = f64::from_le_bytes(bytes);
                    self.grid.set_number(at, number, format, budget)?;
                    return self.grid.mark_formula(at, "", budget);
                }
            },
            _ => return self.grid.set_number(at, record.short_number()?, format, budget),
        };
        self.grid.set(at, &text, budget)
    }
}

fn error(code: u8) -> &'static str {
    match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        _ => "#VALUE!",
    }
}
