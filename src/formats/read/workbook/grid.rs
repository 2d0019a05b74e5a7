//! Collects a worksheet's cells as rows of text, within a limit on memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::formats::Format;
use crate::read::row::{DATE, Mark, NO_RESULT, Row, limit_rows};
use crate::text::head;
use crate::{Refusal, printable, refusal};

pub(super) const MAX_COLUMNS: u32 = 256;
/// Of a longer text only the start is kept. No name or number is so long.
const MAX_CHARACTERS: usize = 300;

/// Whether to read the cells of a worksheet with this name, which is visible or not.
pub(super) type Wanted<'a> = &'a dyn Fn(&str, bool) -> bool;

pub(super) fn damaged(cause: impl ToString) -> Refusal {
    refusal!("this is not a readable workbook: {}", printable(&cause.to_string()))
}

pub(super) struct Worksheet {
    pub name: String,
    pub is_visible: bool,
    /// `None` if it was not wanted. Of too long a worksheet there are only so many as show that.
    pub rows: Option<Vec<Row>>,
}

/// The bytes that all cells and texts of a workbook have taken.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, bytes: usize) -> Result<(), Refusal> {
        self.0 += bytes;
        match self.0 > 200 << 20 {
            true => Err(refusal!("the workbook's cells take over the limit of 200 MiB")),
            false => Ok(()),
        }
    }

    /// A copy of the start of `text`.
    pub fn keep(&mut self, text: &str) -> Result<String, Refusal> {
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

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Grid {
    rows: BTreeMap<u32, Row>,
    hidden: Vec<RangeInclusive<u32>>,
    /// The rows of each merged range, and its first column.
    merged: Vec<(RangeInclusive<u32>, u32)>,
    is_calculated: bool,
}

impl Grid {
    pub fn set(
        &mut self,
        (row, column): (u32, u32),
        text: &str,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        if column >= MAX_COLUMNS
            || text.is_empty()
            || (self.is_full() && !self.rows.contains_key(&row))
        {
            return Ok(());
        }
        let cells = &mut self.rows.entry(row).or_default().cells;
        let width = cells.len().max(column as usize + 1);
        budget.spend(2 * size_of::<String>() * (width - cells.len()))?;
        cells.resize(width, String::new());
        cells[column as usize] = budget.keep(text)?;
        Ok(())
    }

    /// Whether it has more rows than any list, and takes no further ones.
    pub fn is_full(&self) -> bool {
        limit_rows(self.rows.len()).is_err()
    }

    /// A workbook stores binary floats. Fifteen digits give back the decimal that was typed.
    pub fn set_number(
        &mut self,
        at: (u32, u32),
        number: f64,
        format: Format,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        if matches!(format, Format::Date) {
            return self.set(at, DATE, budget);
        }
        let text = (format!("{number:.14e}").parse::<f64>().unwrap_or(number) + 0.0).to_string();
        self.set(at, &text, budget)?;
        if text.contains('.') {
            self.mark(at, Mark::Float, budget)?;
        }
        if let Format::Length(unit) = format {
            self.mark(at, Mark::Unit(unit), budget)
        } else {
            Ok(())
        }
    }

    fn mark(
        &mut self,
        (row, column): (u32, u32),
        mark: Mark,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let Some(row) = self.rows.get_mut(&row).filter(|_| column < MAX_COLUMNS) else {
            return Ok(());
        };
        row.marks.push((column as usize, mark));
        budget.spend(2 * size_of::<(usize, Mark)>())
    }

    /// Records that a cell which has been set is the result of a formula, whose text may be unknown.
    pub fn mark_formula(
        &mut self,
        at: (u32, u32),
        formula: &str,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let (row, column) = at;
        let result = self.rows.get(&row).map_or("", |row| row.cell(column as usize));
        if result != "0" {
            self.is_calculated |= !["", NO_RESULT].contains(&result);
            return Ok(());
        }
        let shown = match formula {
            "" => String::new(),
            _ => format!(" (={})", printable(head(formula, 40))),
        };
        self.mark(at, Mark::ZeroFormula(budget.keep(&shown)?), budget)
    }

    /// Whether any formula has a result that only calculating it gives. Then the zeros of the others are real too.
    pub fn is_calculated(&self) -> bool {
        self.is_calculated
    }

    pub fn hide(&mut self, rows: RangeInclusive<u32>, budget: &mut Budget) -> Result<(), Refusal> {
        self.hidden.push(rows);
        budget.spend(32)
    }

    pub fn merge(
        &mut self,
        rows: RangeInclusive<u32>,
        column: u32,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        self.merged.extend((rows.start() < rows.end()).then_some((rows, column)));
        budget.spend(32)
    }

    /// A merged cell holds for all its rows, unless they have nothing of their own.
    pub fn into_rows(mut self, budget: &mut Budget) -> Result<Vec<Row>, Refusal> {
        for (rows, column) in std::mem::take(&mut self.merged) {
            let Some(first) =
                self.rows.get(rows.start()).filter(|first| !first.cell(column as usize).is_empty())
            else {
                continue;
            };
            budget.spend(first.marks.len())?;
            let text = first.cell(column as usize).to_owned();
            let marks = first
                .marks_of(column as usize)
                .filter(|mark| matches!(mark, Mark::Float | Mark::Unit(_)));
            let marks = Vec::from_iter(marks.cloned().chain([Mark::Merged]));
            for row in Vec::from_iter(self.rows.range(rows).skip(1).map(|(&row, _)| row)) {
                self.set((row, column), &text, budget)?;
                marks.iter().try_for_each(|mark| self.mark((row, column), mark.clone(), budget))?;
            }
        }
        for rows in self.hidden {
            for (_, row) in self.rows.range_mut(rows) {
                budget.spend(8)?;
                row.is_hidden = true;
            }
        }
        let is_full = limit_rows(self.rows.len()).is_err();
        let finished = |(number, Row { cells, is_hidden, mut marks, .. }): (u32, Row)| {
            marks.retain(|(_, mark)| !(self.is_calculated && matches!(mark, Mark::ZeroFormula(_))));
            // A row of spaces stays in a worksheet that is cut short, so that its length still shows that.
            let row =
                Row::new(u64::from(number) + 1, cells).or_else(|| is_full.then(Row::default))?;
            Some(Row { is_hidden, marks, ..row })
        };
        Ok(self.rows.into_iter().filter_map(finished).collect())
    }
}
