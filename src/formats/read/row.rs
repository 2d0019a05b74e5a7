//! A row of a table, from text or from a workbook.

use crate::{Measure, Refusal, Unit, refusal};
use twocut_problem::MAX_ITEMS;

/// A formula's cell has this text if the workbook stores no result. No typed cell can hold it.
pub(super) const NO_RESULT: &str = "\0";

/// A cell that holds a date or a time has this text.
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
    /// It is this formula's result, and all results are 0. Programs that cannot calculate store that.
    ZeroFormula(String),
    /// It is merged with the cell above.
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
    /// The cells are trimmed, and empty ones at the end are dropped.
    pub cells: Vec<String>,
    pub is_hidden: bool,
    /// Each mark comes with its column.
    pub marks: Vec<(usize, Mark)>,
}

impl Row {
    /// `None` for an empty row.
    pub fn new(number: u64, mut cells: Vec<String>) -> Option<Self> {
        let blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
        for cell in cells.iter_mut().filter(|cell| cell.trim_matches(blank) != *cell) {
            *cell = cell.trim_matches(blank).to_owned();
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        cells.shrink_to_fit();
        Some(Self { number, cells, ..Self::default() })
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn marks_of(&self, column: usize) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |(at, _)| *at == column).map(|(_, mark)| mark)
    }

    /// The first cell that is not empty.
    pub fn first(&self) -> &str {
        self.filled().next().unwrap_or("")
    }

    /// Whether only one cell is filled, as in a title.
    pub fn is_lone_cell(&self) -> bool {
        self.filled().count() == 1
    }

    pub fn has_a_number(&self) -> bool {
        self.filled().any(Measure::is_number)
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
    let most = 2 * MAX_ITEMS;
    if rows > most {
        return Err(refusal!("there are over {most} rows, and the limit is {MAX_ITEMS} items"));
    }
    Ok(())
}
