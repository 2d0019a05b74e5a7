//! Collects a worksheet's cells as rows of text, within a limit on memory.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::formats::Format;
use crate::read::row::{DATE, Mark, NO_RESULT, Row, limit_rows};
use crate::text::head;
use crate::{Refusal, printable, refusal};

/// Only this many columns of a worksheet are read.
pub(super) const MAX_COLUMNS: u32 = 256;
/// Only this many characters of a text are kept. No name or number is so long.
const MAX_CHARACTERS: usize = 300;
/// All cells and texts of a workbook may take this many bytes.
const MAX_BYTES: usize = 200 << 20;
/// A worksheet counts as this many bytes, so that their number has a limit too.
pub(super) const WORKSHEET_BYTES: usize = 1000;

/// Whether to read the cells of a worksheet with this name, which is visible or not.
pub(super) type Wanted<'a> = &'a dyn Fn(&str, bool) -> bool;

pub(super) fn damaged(cause: impl ToString) -> Refusal {
    refusal!("this is not a readable workbook: {}", printable(&cause.to_string()))
}

pub(super) struct Worksheet {
    pub name: String,
    pub is_visible: bool,
    /// `None` if it was not wanted. A worksheet with too many rows is cut off just past the limit.
    pub rows: Option<Vec<Row>>,
}

/// Counts the bytes that the cells and texts of a workbook take.
#[derive(Default)]
pub(super) struct Budget {
    spent: Cell<usize>,
}

impl Budget {
    pub fn spend(&self, bytes: usize) -> Result<(), Refusal> {
        self.spent.set(self.spent.get() + bytes);
        if self.spent.get() > MAX_BYTES {
            return Err(refusal!("the workbook's cells take over the limit of 200 MiB"));
        }
        Ok(())
    }

    /// A copy of the start of `text`.
    pub fn keep(&self, text: &str) -> Result<String, Refusal> {
        let text = head(text, MAX_CHARACTERS);
        self.spend(2 * size_of::<String>() + text.len())?;
        Ok(text.to_owned())
    }
}

/// Appends to a cell's text as far as it will be kept.
pub(super) fn append(text: &mut String, more: &str) {
    if text.len() < 4 * MAX_CHARACTERS {
        text.extend(head(more, MAX_CHARACTERS).chars().filter(|&character| character != '\0'));
    }
}

/// A cell's row and column, from 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub row: u32,
    pub column: u32,
}

/// The cells of one worksheet, while it is read.
pub(super) struct Grid<'a> {
    pub budget: &'a Budget,
    rows: BTreeMap<u32, Row>,
    hidden: Vec<RangeInclusive<u32>>,
    /// The first cell and the last row of each merged range.
    merged: Vec<(Position, u32)>,
    /// Whether any formula has a result that only calculating it gives. Then the zeros of the others are real too.
    pub is_calculated: bool,
}

impl<'a> Grid<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            rows: BTreeMap::new(),
            hidden: Vec::new(),
            merged: Vec::new(),
            is_calculated: false,
        }
    }

    pub fn set(&mut self, Position { row, column }: Position, text: &str) -> Result<(), Refusal> {
        // A stray cell far to the right is no part of a table, but one just past the limit may be.
        if column == MAX_COLUMNS && !text.is_empty() {
            return Err(refusal!(
                "row {} goes on past the limit of {MAX_COLUMNS} columns",
                u64::from(row) + 1
            ));
        }
        let has_room = column < MAX_COLUMNS && (!self.is_full() || self.rows.contains_key(&row));
        if text.is_empty() || !has_room {
            return Ok(());
        }
        let cells = &mut self.rows.entry(row).or_default().cells;
        let width = cells.len().max(column as usize + 1);
        self.budget.spend(2 * size_of::<String>() * (width - cells.len()))?;
        cells.resize(width, String::new());
        cells[column as usize] = self.budget.keep(text)?;
        Ok(())
    }

    /// Whether it has more rows than any list, and takes no further ones.
    pub fn is_full(&self) -> bool {
        limit_rows(self.rows.len()).is_err()
    }

    /// A workbook stores binary floats. Fifteen digits give back the decimal that was typed.
    pub fn set_number(&mut self, at: Position, number: f64, format: Format) -> Result<(), Refusal> {
        let text = (format!("{number:.14e}").parse::<f64>().unwrap_or(number) + 0.0).to_string();
        let unit = match format {
            Format::Date => return self.set(at, DATE),
            Format::Plain => None,
            Format::Length(unit) => Some(Mark::Unit(unit)),
        };
        self.set(at, &text)?;
        let float = text.contains('.').then_some(Mark::Float);
        float.into_iter().chain(unit).try_for_each(|mark| self.mark(at, mark))
    }

    fn mark(&mut self, at: Position, mark: Mark) -> Result<(), Refusal> {
        let Some(row) = self.rows.get_mut(&at.row).filter(|_| at.column < MAX_COLUMNS) else {
            return Ok(());
        };
        row.marks.push((at.column as usize, mark));
        self.budget.spend(2 * size_of::<(usize, Mark)>())
    }

    /// Records that a cell which has been set is the result of a formula, whose text may be unknown.
    pub fn mark_formula(&mut self, at: Position, formula: &str) -> Result<(), Refusal> {
        let result = self.rows.get(&at.row).map_or("", |row| row.cell(at.column as usize));
        if result != "0" {
            self.is_calculated |= !["", NO_RESULT].contains(&result);
            return Ok(());
        }
        let shown = match formula {
            "" => String::new(),
            _ => format!(" (={})", printable(head(formula, 40))),
        };
        self.mark(at, Mark::ZeroFormula(self.budget.keep(&shown)?))
    }

    pub fn hide(&mut self, rows: RangeInclusive<u32>) -> Result<(), Refusal> {
        self.hidden.push(rows);
        self.budget.spend(32)
    }

    pub fn merge(&mut self, first: Position, last_row: u32) -> Result<(), Refusal> {
        self.merged.extend((first.row < last_row).then_some((first, last_row)));
        self.budget.spend(32)
    }

    /// Copies a merged cell into each further row of its range that has anything else.
    fn fill_merged(&mut self, first: Position, last_row: u32) -> Result<(), Refusal> {
        let column = first.column as usize;
        let Some(top) = self.rows.get(&first.row).filter(|top| !top.cell(column).is_empty()) else {
            return Ok(());
        };
        self.budget.spend(top.marks.len())?;
        let text = top.cell(column).to_owned();
        let marks = top.marks_of(column).filter(|mark| matches!(mark, Mark::Float | Mark::Unit(_)));
        let marks = Vec::from_iter(marks.cloned().chain([Mark::Merged]));
        for row in Vec::from_iter(self.rows.range(first.row + 1..=last_row).map(|(&row, _)| row)) {
            let at = Position { row, ..first };
            self.set(at, &text)?;
            marks.iter().try_for_each(|mark| self.mark(at, mark.clone()))?;
        }
        Ok(())
    }

    pub fn into_rows(mut self) -> Result<Vec<Row>, Refusal> {
        for (first, last_row) in std::mem::take(&mut self.merged) {
            self.fill_merged(first, last_row)?;
        }
        let is_full = self.is_full();
        for rows in self.hidden {
            for (_, row) in self.rows.range_mut(rows) {
                self.budget.spend(8)?;
                row.is_hidden = true;
            }
        }
        let finished = |(number, Row { cells, is_hidden, mut marks, .. }): (u32, Row)| {
            marks.retain(|(_, mark)| !(self.is_calculated && matches!(mark, Mark::ZeroFormula(_))));
            // A row of spaces stays in a worksheet that is cut off, so that it is still past the limit.
            let row =
                Row::new(u64::from(number) + 1, cells).or_else(|| is_full.then(Row::default))?;
            Some(Row { is_hidden, marks, ..row })
        };
        Ok(self.rows.into_iter().filter_map(finished).collect())
    }
}
