//! A row of a table, from text or from a workbook.

use crate::MAX_ITEMS;
use crate::formats::{Refusal, refusal};

/// The text of a formula's cell where the workbook stores no result. No typed cell can hold it.
pub(super) const NO_RESULT: &str = "\0";

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line or row of the file, from 1.
    pub number: u64,
    /// Trimmed, without the empty ones at the end.
    pub cells: Vec<String>,
    pub is_hidden: bool,
    /// The formulas whose stored result is 0, by column. Programs that cannot calculate store that.
    pub zero_formulas: Vec<(usize, String)>,
}

impl Row {
    /// `None` for an empty row.
    pub fn new(number: u64, mut cells: Vec<String>) -> Option<Self> {
        let blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        for cell in cells.iter_mut().filter(|cell| cell.starts_with(blank) || cell.ends_with(blank))
        {
            *cell = cell.trim_matches(blank).to_owned();
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells, ..Self::default() })
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// A cell's name in a spreadsheet, such as `D3`.
    pub fn address(&self, column: usize) -> String {
        let letter = |index: usize| char::from(b'A' + (index % 26) as u8);
        let prefixes = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = prefixes.map(letter).collect();
        format!("{}{}", String::from_iter(letters.iter().rev()), self.number)
    }
}

/// Refuses a table long before it could fill the memory.
pub(super) fn limit_rows(rows: usize) -> Result<(), Refusal> {
    match rows > 2 * MAX_ITEMS {
        true => Err(refusal!(
            "there are over {} rows, and the limit is {MAX_ITEMS} items",
            2 * MAX_ITEMS
        )),
        false => Ok(()),
    }
}
