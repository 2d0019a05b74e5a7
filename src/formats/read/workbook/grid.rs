//! Collects a worksheet's cells as rows of text, within a limit on memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::formats::read::{Row, limit_rows};
use crate::formats::text::head;
use crate::formats::{Note, Refusal, printable, refusal};

pub(super) const MAX_COLUMNS: u32 = 256;
/// Of a longer text only the start is kept. No name or number is so long.
const MAX_CHARACTERS: usize = 300;
pub(super) const DATE: &str = "(a date)";

pub(super) struct Worksheet {
    pub name: String,
    /// `None` if it was not wanted.
    pub rows: Option<Vec<Row>>,
    pub notes: Vec<Note>,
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
}

impl Grid {
    pub fn set(
        &mut self,
        (row, column): (u32, u32),
        text: &str,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        if column >= MAX_COLUMNS || text.is_empty() {
            return Ok(());
        }
        limit_rows(self.rows.len())?;
        let cells = &mut self.rows.entry(row).or_default().cells;
        let width = cells.len().max(column as usize + 1);
        budget.spend(2 * size_of::<String>() * (width - cells.len()))?;
        cells.resize(width, String::new());
        cells[column as usize] = budget.keep(text)?;
        Ok(())
    }

    /// Marks a cell that has been set to 0 as the result of a formula, whose text may be unknown.
    pub fn mark_zero_formula(
        &mut self,
        (row, column): (u32, u32),
        formula: &str,
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let shown = if formula.is_empty() {
            String::new()
        } else {
            format!(" (={})", printable(head(formula, 40)))
        };
        if let Some(row) = self.rows.get_mut(&row).filter(|_| column < MAX_COLUMNS) {
            row.zero_formulas.push((column as usize, budget.keep(&shown)?));
        }
        Ok(())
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
            let text =
                self.rows.get(rows.start()).map_or("", |row| row.cell(column as usize)).to_owned();
            for row in Vec::from_iter(self.rows.range(rows).map(|(&row, _)| row)) {
                budget.spend(8)?;
                self.set((row, column), &text, budget)?;
            }
        }
        for rows in self.hidden {
            for (_, row) in self.rows.range_mut(rows) {
                budget.spend(8)?;
                row.is_hidden = true;
            }
        }
        let finished = |(number, Row { cells, is_hidden, zero_formulas, .. }): (u32, Row)| {
            Some(Row { is_hidden, zero_formulas, ..Row::new(u64::from(number) + 1, cells)? })
        };
        Ok(self.rows.into_iter().filter_map(finished).collect())
    }
}

/// A workbook stores binary floats. Fifteen digits give back the decimal that was typed.
pub(super) fn decimal(number: f64) -> String {
    let text = (format!("{number:.14e}").parse::<f64>().unwrap_or(number) + 0.0).to_string();
    // A fourth decimal keeps 1.125 from reading as 1,125.
    let has_three_decimals = text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals { text + "0" } else { text }
}

/// Whether a number format shows a date or a time, as it does where "3/4" was typed for a size.
pub(super) fn is_date_format(id: u32, custom: &BTreeMap<u32, String>) -> bool {
    let Some(code) = custom.get(&id) else { return matches!(id, 14..=22 | 45..=47) };
    let (mut closer, mut characters) = (None, code.chars());
    while let Some(character) = characters.next() {
        match (closer, character.to_ascii_lowercase()) {
            (Some(end), _) => closer = Some(end).filter(|&end| end != character),
            (None, '"') => closer = Some('"'),
            (None, '[') => closer = Some(']'),
            (None, '\\' | '_' | '*') => _ = characters.next(),
            (None, 'd' | 'm' | 'y' | 'h' | 's') => return true,
            (None, ';' | '0' | '#' | '?') => return false,
            _ => {}
        }
    }
    false
}
