//! A row of a table, from text or from a workbook.

use crate::{Measure, Refusal, Unit, refusal};
use twocut_problem::MAX_ITEMS;

/// The text of a formula's cell where the workbook stores no result. No typed cell can hold it.
pub(super) const NO_RESULT: &str = "\0";

/// The text of a cell that holds a date or a time.
pub(super) const DATE: &str = "(a date)";

/// Where rows come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Text,
    #[cfg(feature = "workbooks")]
    Workbook,
}

impl Source {
    /// What a row is called there.
    pub fn noun(self) -> &'static str {
        if self == Self::Text { "line" } else { "row" }
    }
}

/// What a workbook knows of a cell beside its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "workbooks"), expect(dead_code, reason = "text has no marks"))]
pub(crate) enum Mark {
    /// It is this formula's stored result, and is 0, as are all others. Programs that cannot calculate store that.
    ZeroFormula(String),
    /// It goes on from the row above.
    Merged,
    /// It is a number with decimals, and the point is its decimal mark.
    Float,
    /// Its format shows it with this unit.
    Unit(Unit),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The line or row of the file, from 1.
    pub number: u64,
    /// Trimmed, without the empty ones at the end.
    pub cells: Vec<String>,
    pub is_hidden: bool,
    /// With their columns.
    pub marks: Vec<(usize, Mark)>,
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

    pub fn marks_of(&self, column: usize) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |(at, _)| *at == column).map(|(_, mark)| mark)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// The first cell that has a letter, which is most likely what the row is called.
    pub fn first_text(&self) -> Option<&str> {
        self.filled().find(|cell| cell.contains(char::is_alphabetic) && !Measure::is_number(cell))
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
pub(crate) fn limit_rows(rows: usize) -> Result<(), Refusal> {
    match rows > 2 * MAX_ITEMS {
        true => Err(refusal!(
            "there are over {} rows, and the limit is {MAX_ITEMS} items",
            2 * MAX_ITEMS
        )),
        false => Ok(()),
    }
}
