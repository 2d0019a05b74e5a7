//! The cells of one column in the rows that are entries, and what they look like together.

use std::collections::BTreeSet;

use super::cells::{self, magnitude};
use super::header::Header;
use super::heading::Heading;
use super::looks;
use super::role::Role;
use super::vocabulary::{NUMBERS, PARTS, PLACES, SERIAL_NUMBERS};
use crate::grade::spelling;
use crate::read::row::Row;
use crate::summary::ColumnValues;

/// Whole numbers from this one on are codes, and no counts.
const MOST_COUNT: u32 = 10_000;
/// A size with a unit may be a thickness if its number is at most this.
const THICKEST_WITH_A_UNIT: f64 = 50.0;

pub(super) struct ColumnCells<'r> {
    pub index: usize,
    pub heading: Heading,
    /// Whether it stands before the sides, as the numbers of the rows do.
    leads: bool,
    pub rows: &'r [&'r Row],
    /// The cell of each row.
    pub all: Vec<&'r str>,
    /// The different cells that are not empty.
    pub distinct: BTreeSet<&'r str>,
}

impl<'r> ColumnCells<'r> {
    pub fn new(header: &Header, index: usize, rows: &'r [&'r Row]) -> Self {
        let all = Vec::from_iter(rows.iter().map(|row| cells::without_guard(row.cell(index))));
        let mut distinct = BTreeSet::from_iter(all.iter().copied());
        distinct.retain(|cell| !cells::is_absent(cell));
        let leads = index < header.columns[&Role::Length].index;
        Self { index, heading: header.heading_at(index), leads, rows, all, distinct }
    }

    /// Each row with its cell.
    pub fn by_row(&self) -> impl Iterator<Item = (&'r Row, &'r str)> {
        self.rows.iter().copied().zip(self.all.iter().copied())
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.all.iter().copied().filter(|cell| !cells::is_absent(cell))
    }

    pub fn are_all(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.distinct.iter().all(|cell| holds(cell))
    }

    pub fn varies(&self) -> bool {
        self.distinct.len() > 1
    }

    /// Whether its cells say yes or no.
    pub fn are_marks(&self) -> bool {
        cells::are_marks(self.distinct.iter().copied())
    }

    /// Its numbers, if it has only whole ones.
    pub fn counts(&self) -> Option<Vec<u32>> {
        self.filled().map(|cell| cells::count(cell)?.try_into().ok()).collect()
    }

    /// Its numbers, if it has only such, perhaps with a unit or a currency.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.filled().map(cells::leading_number).collect()
    }

    /// Whether its whole numbers count something, and do not number the rows.
    pub fn are_counts(&self) -> bool {
        let Some(counts) = self.counts() else { return false };
        let counts_up =
            self.leads && counts.len() > 2 && counts[0] <= 1 && looks::are_consecutive(&counts);
        // "Number" may be a quantity too, so its cells must rise to be serial numbers.
        let is_headed_so = match self.heading.is_among(NUMBERS) {
            true => counts.is_sorted(),
            false => self.heading.is_among(SERIAL_NUMBERS) && !self.heading.name.is_empty(),
        };
        let is_serial = counts_up || (is_headed_so && self.distinct.len() == self.all.len());
        counts.iter().all(|&count| count < MOST_COUNT) && !is_serial && !looks::are_angles(&counts)
    }

    /// Whether it has several of the usual thicknesses, and nothing else.
    pub fn are_thicknesses(&self) -> bool {
        self.varies() && self.counts().is_some_and(|counts| looks::are_thicknesses(&counts))
    }

    /// Whether it has several small sizes that boards are as thick as, or that have a unit.
    pub fn may_be_thicknesses(&self) -> bool {
        let is_one = |cell: &str| match cells::count(cell) {
            Some(count) => u32::try_from(count).is_ok_and(looks::is_a_thickness),
            None if cell.ends_with(|last: char| last.is_ascii_digit()) => false,
            None => magnitude(cell).is_some_and(|size| size <= THICKEST_WITH_A_UNIT),
        };
        self.varies() && self.are_all(is_one)
    }

    /// Whether its cells name cabinets, rooms or kinds of part.
    pub fn are_places(&self) -> bool {
        self.are_all(|cell| cells::has_word(PLACES, cell) || cells::has_word(PARTS, cell))
    }

    /// What is compared with the columns of the other table.
    pub fn values(&self) -> ColumnValues {
        let values = self.distinct.iter().map(|cell| spelling(cell)).collect();
        ColumnValues { topic: self.heading.topic(), values, are_numbers: self.numbers().is_some() }
    }
}
