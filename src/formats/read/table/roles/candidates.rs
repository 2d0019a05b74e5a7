//! The columns that could have each role, while one row is tried as a header.

use crate::Measure;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::read::table::cells::{self, SAMPLE};
use crate::read::table::column::Column;
use crate::read::table::header::Header;
use crate::read::table::heading::{Heading, Stage};
use crate::read::table::role::Role;

/// A column that could have a role. Of rivals for one role, the least in this order is preferred.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub role: Role,
    pub stage: Stage,
    pub rank: usize,
    pub column: Column,
}

/// A header whose roles are being found.
pub(super) struct Draft<'a> {
    /// At first it has only the columns that the user picked. Its `unknown` ones are those without a candidate.
    pub header: Header,
    pub headings: Vec<Heading>,
    /// The rows below the header.
    pub below: &'a [Row],
    pub hints: Hints<'a>,
    pub candidates: Vec<Candidate>,
}

impl<'a> Draft<'a> {
    pub fn has(&self, role: Role) -> bool {
        self.header.has(role) || self.candidates.iter().any(|candidate| candidate.role == role)
    }

    pub fn has_both_sides(&self) -> bool {
        self.has(Role::Length) && self.has(Role::Width)
    }

    /// Whether a column may still get the role.
    pub fn is_free(&self, role: Role) -> bool {
        !self.has(role) && !self.hints.is_dropped(role)
    }

    pub fn heading_of(&self, candidate: &Candidate) -> &Heading {
        &self.headings[candidate.column.index]
    }

    /// Makes a whole column a candidate of the best rank.
    pub fn propose(&mut self, role: Role, index: usize) {
        self.propose_ranked(role, 0, Column::whole(index));
    }

    pub fn propose_ranked(&mut self, role: Role, rank: usize, column: Column) {
        let stage = self.headings.get(column.index).map_or(Stage::Plain, |heading| heading.stage);
        self.header.unknown.retain(|&index| index != column.index);
        self.candidates.push(Candidate { role, stage, rank, column });
    }

    /// The columns without a candidate for which `holds` is true, given the column and its heading.
    pub fn unknown_where(&self, holds: impl Fn(usize, &Heading) -> bool) -> Vec<usize> {
        let unknown = self.header.unknown.iter().copied();
        unknown.filter(|&index| holds(index, &self.headings[index])).collect()
    }

    /// The columns without a candidate whose headings are in the list.
    pub fn unknown_among(&self, list: &str) -> Vec<usize> {
        self.unknown_where(|_, heading| heading.is_among(list))
    }

    pub fn sample(&self) -> &'a [Row] {
        &self.below[..self.below.len().min(SAMPLE)]
    }

    /// The cells of a column that are not empty.
    pub fn filled(&self, index: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.below.iter().map(move |row| row.cell(index)).filter(|cell| !cell.is_empty())
    }

    pub fn holds_counts(&self, index: usize) -> bool {
        let title = self.header.title_at(index);
        self.filled(index).all(|cell| cell == title || Measure::is_number(cells::bare_count(cell)))
    }

    pub fn holds_sizes(&self, index: usize) -> bool {
        self.filled(index).any(cells::is_size)
    }
}
