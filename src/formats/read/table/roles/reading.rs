//! One row on its way to being a header.

use crate::Measure;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::read::table::cells;
use crate::read::table::column::Column;
use crate::read::table::columns::{Columns, NO_COLUMN, Pick};
use crate::read::table::header::Header;
use crate::read::table::heading::{Heading, Stage};
use crate::read::table::role::Role;
use crate::text::among;

/// The rows that tell what a column holds.
pub(super) const SAMPLE: usize = 200;

/// A column that could have a role. Of rivals, the least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub role: Role,
    pub stage: Stage,
    pub rank: usize,
    pub column: Column,
}

pub(super) struct Reading<'a> {
    /// At first it has only the columns that the user picked. Its `unknown` ones are those without a candidate.
    pub header: Header,
    pub headings: Vec<Heading>,
    pub below: &'a [Row],
    pub hints: Hints<'a>,
    pub candidates: Vec<Candidate>,
}

impl Reading<'_> {
    pub fn has(&self, role: Role) -> bool {
        self.header.has(role) || self.candidates.iter().any(|candidate| candidate.role == role)
    }

    pub fn picks(&self) -> &[Pick] {
        Columns::picks(self.hints.settings.columns.as_ref())
    }

    /// Whether the settings give the role to no column.
    pub fn is_dropped(&self, role: Role) -> bool {
        self.picks().contains(&Pick::new(role, NO_COLUMN))
    }

    /// Whether a column may still get the role.
    pub fn is_free(&self, role: Role) -> bool {
        !self.has(role) && !self.is_dropped(role)
    }

    /// The setting's text with some more picks.
    pub fn choice(&self, picks: &[Pick]) -> String {
        Columns::also(self.hints.settings.columns.as_ref(), picks)
    }

    pub fn propose(&mut self, role: Role, rank: usize, column: Column) {
        let heading = self.headings.get(column.index);
        let stage = heading.map_or(Stage::Plain, |heading| heading.stage);
        self.header.unknown.retain(|&index| index != column.index);
        self.candidates.push(Candidate { role, stage, rank, column });
    }

    /// The columns without a candidate whose headings are in the list.
    pub fn unknown_among(&self, list: &str) -> Vec<usize> {
        let unknown = self.header.unknown.iter().copied();
        unknown.filter(|&index| among(list, &self.headings[index].name)).collect()
    }

    pub fn holds_counts(&self, index: usize) -> bool {
        let is_count = |cell: &str| {
            cell.is_empty()
                || cell == self.header.titles[index]
                || Measure::is_number(cells::bare_count(cell))
        };
        self.below.iter().all(|row| is_count(row.cell(index)))
    }

    pub fn holds_sizes(&self, index: usize) -> bool {
        self.below.iter().any(|row| cells::is_size(row.cell(index)))
    }
}
