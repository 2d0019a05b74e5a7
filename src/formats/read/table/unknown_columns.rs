//! Decides what each column without a known heading is: part of the material, a doubt, or a label.
//!
//! No list of headings is ever complete, so a column is a label only if nothing shows that it could change the plan.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{self, magnitude};
use super::column::Column;
use super::columns::{NO_COLUMN, Pick};
use super::heading::Heading;
use super::looks::{self, Likeness};
use super::reader::Table;
use super::role::Role;
use super::vocabulary::*;
use crate::grade::spelling;
use crate::read::row::{Row, Source};
use crate::summary::{ColumnValues, Summary};
use crate::text::among;
use crate::{Refusal, Setting, note, refusal};

/// A column with more different texts than this does not sort the rows into kinds.
const MOST_KINDS: usize = 12;
/// Whole numbers from this one on are codes, and no counts.
const MOST_COUNT: u32 = 10_000;
/// A size with a unit is no thickness if its number is larger than this.
const THICKEST_BOARD: f64 = 50.0;
/// A note names so many of the columns that play no part in the plan.
const MOST_NAMED: usize = 12;
/// The width of most parts is at least this share of their length.
const LEAST_WIDTH_SHARE: f64 = 0.03;

/// A column with its cells in the rows that are entries.
struct Cells<'r> {
    index: usize,
    heading: Heading,
    /// Whether it stands before the sides, as the numbers of the rows do.
    leads: bool,
    all: Vec<&'r str>,
    /// The different cells that are not empty.
    distinct: BTreeSet<&'r str>,
}

impl Cells<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.all.iter().copied().filter(|cell| !cells::is_absent(cell))
    }

    fn are_all(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.distinct.iter().all(|cell| holds(cell))
    }

    /// Its numbers, if it has only whole ones.
    fn counts(&self) -> Option<Vec<u32>> {
        self.filled().map(|cell| cells::count(cell)?.try_into().ok()).collect()
    }

    /// Its numbers, if it has only such, perhaps with a unit or a currency.
    fn numbers(&self) -> Option<Vec<f64>> {
        self.filled().map(cells::leading_number).collect()
    }

    /// Whether its whole numbers count something, and do not number the rows.
    fn are_counts(&self) -> bool {
        let Some(counts) = self.counts() else { return false };
        let counts_up = self.leads
            && counts.len() > 2
            && counts[0] <= 1
            && counts.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        let is_serial = (among(SERIAL_NUMBERS, &self.heading.name)
            || among(NUMBERS, &self.heading.name))
            && !self.heading.name.is_empty()
            && self.distinct.len() == self.all.len()
            && (counts.is_sorted() || !among(NUMBERS, &self.heading.name));
        let are_angles =
            looks::are_angles(&Vec::from_iter(counts.iter().map(|&count| count.into())));
        counts.iter().all(|&count| count < MOST_COUNT) && !counts_up && !is_serial && !are_angles
    }

    /// Whether it has several of the usual thicknesses, and nothing else.
    fn are_thicknesses(&self) -> bool {
        self.distinct.len() > 1
            && self.counts().is_some_and(|counts| looks::are_thicknesses(&counts))
    }

    /// Whether it has several small sizes that boards are as thick as, or that have a unit.
    fn may_be_thicknesses(&self) -> bool {
        let is_one = |cell: &str| match cells::count(cell) {
            Some(count) => u32::try_from(count).is_ok_and(looks::is_a_thickness),
            None => {
                magnitude(cell).is_some_and(|size| size <= THICKEST_BOARD)
                    && !cell.ends_with(|last: char| last.is_ascii_digit())
            }
        };
        self.distinct.len() > 1 && self.are_all(is_one)
    }

    /// Whether its cells name cabinets, rooms or kinds of part.
    fn are_places(&self) -> bool {
        self.are_all(|cell| cells::has_word(PLACES, cell) || cells::has_word(PARTS, cell))
    }

    fn values(&self) -> ColumnValues {
        ColumnValues {
            topic: self.heading.topic(),
            values: self.distinct.iter().map(|cell| spelling(cell)).collect(),
            are_numbers: self.numbers().is_some(),
        }
    }
}

/// What a column may be, where nothing settles that.
struct Suspicion {
    role: Role,
    /// As in "looks like quantities".
    cause: &'static str,
}

impl Table<'_> {
    fn cells<'r>(&self, index: usize, rows: &[&'r Row]) -> Cells<'r> {
        let all = Vec::from_iter(rows.iter().map(|row| cells::without_guard(row.cell(index))));
        let distinct = BTreeSet::from_iter(all.iter().copied());
        let distinct = distinct.into_iter().filter(|cell| !cells::is_absent(cell)).collect();
        let leads = index < self.header.columns[&Role::Length].index;
        Cells { index, heading: Heading::new(self.header.title_at(index)), leads, all, distinct }
    }

    /// What the reader of the other table is told of this one's columns.
    pub(super) fn summary(&self, rows: &[&Row]) -> Summary {
        let labels = self
            .header
            .labels
            .iter()
            .filter(|&&index| !Heading::new(self.header.title_at(index)).is_only_for_labels());
        let name = self.header.column(Role::Name).filter(|_| !self.is_of_items());
        let columns = self.header.materials.iter().chain(labels).copied();
        let columns = columns.chain(name.map(|column| column.index));
        Summary {
            columns: columns.map(|index| self.cells(index, rows).values()).collect(),
            ..Summary::default()
        }
    }

    pub(super) fn settle_unknown_columns(&mut self, rows: &[&Row]) {
        self.add_untitled_columns(rows);
        self.drop_needless_materials(rows);
        self.reopen_articles(rows);
        let unknown = std::mem::take(&mut self.header.unknown);
        let columns = Vec::from_iter(unknown.iter().map(|&index| self.cells(index, rows)));
        let (materials, mut others): (Vec<_>, Vec<_>) =
            columns.iter().partition(|column| self.is_material(column, rows));
        let thickness = others.iter().position(|column| self.is_thickness(column));
        let thickness = thickness.map(|at| (Role::Thickness, others.remove(at)));
        for (role, column) in
            materials.into_iter().map(|column| (Role::Material, column)).chain(thickness)
        {
            self.header.settle(role, Column::whole(column.index));
            let note = note!(
                "{} was read as the {role}, by what its cells say",
                self.header.name_at(column.index)
            )
            .advise("{=} changes that", Setting::Columns)
            .offer([self.choice(&[Pick::of_index(Role::Label, column.index)])]);
            self.header.notes.push(note);
        }
        self.find_described_sections(rows);
        // Several columns of marks are edges or faces, and none of them is a switch.
        let marks = others.iter().filter(|column| cells::are_marks(column.filled())).count();
        let mut named = Vec::new();
        for column in others {
            self.header.settle(Role::Label, Column::whole(column.index));
            let is_one_of_many =
                marks > 1 && column.heading.hint.is_none() && cells::are_marks(column.filled());
            match self.suspicion(column, rows).filter(|_| !is_one_of_many) {
                Some(suspicion) => self.header.doubts.push(self.doubt(column, &suspicion)),
                None if among(SERIAL_NUMBERS, &column.heading.name) => {}
                None => named.push(self.header.name_at(column.index)),
            }
        }
        self.header.labels.sort_unstable();
        if !named.is_empty() {
            named.truncate(MOST_NAMED);
            let fate = if self.is_of_items() { "that only go on the labels" } else { "not used" };
            let note = note!("columns {fate}: {}", named.join(", "));
            self.header.notes.push(note.advise("{} can name them", Setting::Columns));
        }
    }

    /// In a list of lengths, a code that comes several times is more likely the profile's than the part's.
    fn reopen_articles(&mut self, rows: &[&Row]) {
        let is_picked = |index: usize| {
            self.is_picked(Role::Label, &(index + 1).to_string())
                || self.is_picked(Role::Label, self.header.title_at(index))
        };
        let is_of_articles = |&index: &usize| {
            let column = self.cells(index, rows);
            among(ARTICLES, &column.heading.name)
                && !is_picked(index)
                && (column.distinct.len() < rows.len() || self.has_twin(&column))
        };
        let names = self.header.column(Role::Name).map(|column| column.index);
        let names = names.into_iter().chain(self.header.labels.iter().copied());
        let articles = Vec::from_iter(
            names
                .filter(|_| self.is_of_items() && self.header.is_of_lengths())
                .filter(is_of_articles),
        );
        self.header.labels.retain(|index| !articles.contains(index));
        self.header.unknown.extend(articles);
    }

    /// A worksheet may have cells to the right of its last heading.
    fn add_untitled_columns(&mut self, rows: &[&Row]) {
        let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let is_named =
            !matches!(self.hints.settings.columns, Some(super::columns::Columns::InOrder(_)));
        if self.source != Source::Text && is_named && !self.header.titles.is_empty() {
            self.header.unknown.extend(self.header.width..widest);
            self.header.width = self.header.width.max(widest);
        }
    }

    /// Drops further columns of the material that tell no rows apart and have no twin: a class such as "Material type", and in the stock
    /// a colour or a grade, which would keep it from parts that say nothing of that.
    fn drop_needless_materials(&mut self, rows: &[&Row]) {
        let further = self.header.materials.split_off(self.header.materials.len().min(1));
        for index in further {
            let column = self.cells(index, rows);
            let may_go = !self.is_of_items() || column.heading.is_about_kinds();
            let is_needed =
                !may_go || self.has_twin(&column) || self.splits_materials(&column, rows);
            self.header
                .settle(if is_needed { Role::Material } else { Role::Label }, Column::whole(index));
        }
    }

    /// Whether the other table has a column with the same heading or the same values.
    fn has_twin(&self, column: &Cells) -> bool {
        let (Some(other), values) = (self.hints.other_table, column.values()) else { return false };
        other.columns.iter().any(|twin| values.is_twin_of(twin))
    }

    /// Whether it differs between two rows that have the same material so far.
    fn splits_materials(&self, column: &Cells, rows: &[&Row]) -> bool {
        let mut first_cells = BTreeMap::new();
        rows.iter().zip(&column.all).any(|(row, &cell)| {
            let material = self.header.materials.iter().map(|&index| row.cell(index));
            let material = Vec::from_iter(material.chain([self.cell(row, Role::Thickness)]));
            *first_cells.entry(material).or_insert(cell) != cell
        })
    }

    fn is_material(&self, column: &Cells, rows: &[&Row]) -> bool {
        let heading = &column.heading;
        let is_for_bars = self.header.is_of_lengths();
        if self.is_picked(Role::Material, NO_COLUMN)
            || column.distinct.is_empty()
            || heading.is_only_for_labels()
            || cells::are_marks(column.filled())
        {
            return false;
        }
        let are_sections = column.are_all(|cell| looks::section_in(cell).is_some());
        // Among sheets, a section is a part of the job unless its cells say otherwise.
        let title = self.header.title_at(column.index);
        let is_a_section = match heading.role() == Some(Role::Section) {
            true => are_sections || (is_for_bars && !column.are_places()),
            false => {
                is_for_bars && (among(DIMENSIONS, &heading.name) || cells::has_word(SHAPES, title))
            }
        };
        let may_count = self.lacks(Role::Demand) && column.counts().is_some();
        if is_a_section || (self.has_twin(column) && !may_count) {
            return true;
        }
        let is_full = column.filled().count() == rows.len() || !self.header.has(Role::Material);
        let has_a_name =
            self.header.has(Role::Name) || column.distinct.len() < rows.len() || is_for_bars;
        let looks_so = (heading.hint == Some(Role::Material) && column.numbers().is_none())
            || (is_for_bars && are_sections)
            || (is_full && has_a_name && column.are_all(looks::names_a_board))
            || (is_full && has_a_name && column.are_all(looks::names_a_colour));
        looks_so && self.splits_materials(column, rows)
    }

    /// Beside a quantity, numbers such as 18 and 6 can only be the boards' thicknesses.
    fn is_thickness(&self, column: &Cells) -> bool {
        self.lacks(Role::Thickness)
            && self.header.has(Role::Demand)
            && !self.header.is_of_lengths()
            && !column.heading.is_only_for_labels()
            && column.heading.role() != Some(Role::Value)
            && column.are_thicknesses()
    }

    /// In a list of a weldment, the description is the profile.
    fn find_described_sections(&mut self, rows: &[&Row]) {
        if !self.is_of_items() || !self.header.is_of_lengths() || self.is_literal || rows.is_empty()
        {
            return;
        }
        let names = self.header.column(Role::Name).map(|column| column.index);
        let further_names = self.header.labels.iter().copied().filter(|&index| {
            Heading::new(self.header.title_at(index)).role() == Some(Role::Name)
                && !self.is_picked(Role::Label, &(index + 1).to_string())
        });
        let gives_sections = |&index: &usize| {
            let sections: Option<Vec<String>> =
                rows.iter().map(|row| looks::section_in(row.cell(index))).collect();
            sections.is_some_and(|sections| {
                let all = Vec::from_iter(sections.iter().map(String::as_str));
                let distinct = all.iter().copied().collect();
                let column =
                    Cells { index, heading: Heading::new(""), leads: false, all, distinct };
                self.has_twin(&column) || self.splits_materials(&column, rows)
            })
        };
        let found = names.into_iter().chain(further_names).find(gives_sections);
        self.described_sections = found.filter(|_| !self.is_picked(Role::Material, NO_COLUMN));
        if let Some(index) = self.described_sections {
            let note = note!("the sections in {} keep the parts apart", self.header.name_at(index))
                .advise("{=} changes that", Setting::Columns)
                .offer([self.choice(&[Pick::new(Role::Material, NO_COLUMN)])]);
            self.header.notes.push(note);
        }
    }

    fn suspicion(&self, column: &Cells, rows: &[&Row]) -> Option<Suspicion> {
        if column.distinct.is_empty() || self.is_literal {
            return None;
        }
        if self.may_be_sets(column, rows) {
            return Some(Suspicion { role: Role::Sets, cause: "may multiply the quantities" });
        }
        if self.may_be_the_total(column, rows) {
            return Some(Suspicion { role: Role::Demand, cause: "may be the whole quantity" });
        }
        // A lone x is "times", and no position.
        let has_y = self.header.titles.iter().any(|title| Heading::new(title).name == "y");
        let may_count = column.heading.counts_sets() || (column.heading.name == "x" && !has_y);
        if may_count && self.lacks(Role::Demand) && column.are_counts() {
            return Some(Suspicion { role: Role::Demand, cause: "looks like quantities" });
        }
        if column.heading.is_only_for_labels()
            || matches!(column.heading.role(), Some(Role::Section | Role::Value))
        {
            return None;
        }
        if let Some(role) = self.likely_side(column, rows) {
            return Some(Suspicion { role, cause: "looks like the sizes of a side" });
        }
        let varies = column.distinct.len() > 1;
        let names = |role| column.heading.hint == Some(role);
        let are_numbers = column.numbers().is_some();
        let are_thicknesses = (column.are_thicknesses()
            || (column.may_be_thicknesses() && self.header.has(Role::Demand)))
            && !self.header.is_of_lengths();
        // A count of 1 for each part changes nothing, but one for stock does.
        let matters = !self.is_of_items() || !column.are_all(|cell| cells::count(cell) == Some(1));
        let are_prices = !self.is_of_items()
            && (column.are_all(|cell| cells::without_currency(cell) != cell) || names(Role::Value));
        let are_switches =
            cells::are_marks(column.filled()) && varies && self.lacks(Role::Material);
        let suspicions = [
            (
                Role::Rotate,
                "looks like a rule on turning",
                self.is_of_items() && names(Role::Rotate),
            ),
            (Role::Grain, "looks like a rule on turning", self.is_of_items() && names(Role::Grain)),
            (
                Role::Thickness,
                "looks like thicknesses",
                varies && (are_thicknesses || names(Role::Thickness)),
            ),
            (Role::Value, "looks like prices", are_prices),
            (
                Role::Demand,
                "looks like quantities",
                matters && (column.are_counts() || names(Role::Demand)),
            ),
            (Role::Excluded, "looks like a switch", names(Role::Excluded)),
            (Role::Enabled, "looks like a switch", are_switches || names(Role::Enabled)),
        ];
        let mut suspicions = suspicions.into_iter();
        match suspicions.find(|&(role, _, holds)| holds && self.lacks(role)) {
            Some((role, cause, _)) => Some(Suspicion { role, cause }),
            None if !are_numbers && self.sorts_into_kinds(column, rows) => Some(Suspicion {
                role: Role::Material,
                cause: "sorts the rows into kinds, which may be materials",
            }),
            None => None,
        }
    }

    /// Whether it may say how many cabinets are made, beside a quantity for each one.
    fn may_be_sets(&self, column: &Cells, rows: &[&Row]) -> bool {
        let is_for_each = cells::has_word(PER, self.header.heading(Role::Demand))
            && !column.heading.is_only_for_labels();
        let has_total = cells::has_word(TOTALS, self.header.heading(Role::Demand));
        let is_multiplied = (0..self.header.width).any(|each| {
            rows.iter().zip(&column.all).all(|(row, sets)| {
                let product = cells::count(sets).zip(cells::count(row.cell(each)));
                product.and_then(|(sets, each)| sets.checked_mul(each))
                    == cells::count(self.cell(row, Role::Demand))
            })
        });
        self.is_of_items()
            && self.header.has(Role::Demand)
            && self.lacks(Role::Sets)
            && (is_for_each || column.heading.counts_sets())
            && !has_total
            && !is_multiplied
            && column.are_counts()
            && column.filled().any(|cell| cell != "1")
    }

    /// Whether it is headed only "Total", and is a small multiple of the quantity that no other cell, such as a price, explains.
    fn may_be_the_total(&self, column: &Cells, rows: &[&Row]) -> bool {
        if !among(TOTALS, &column.heading.name)
            || column.heading.unit.is_some()
            || !self.is_of_items()
        {
            return false;
        }
        let factor = |(row, cell): (&&Row, &&str)| {
            let (total, each) = (cells::count(cell)?, cells::count(self.cell(row, Role::Demand))?);
            let factor = total.checked_div(each).filter(|_| total.is_multiple_of(each))?;
            let is_explained = (0..row.cells.len()).any(|other| {
                other != column.index
                    && self.header.role_at(other) != Some(Role::Demand)
                    && magnitude(row.cell(other)) == Some(factor as f64)
            });
            (!is_explained).then_some(factor)
        };
        let factors: Option<Vec<u64>> = rows.iter().zip(&column.all).map(factor).collect();
        factors.is_some_and(|factors| factors.iter().any(|&factor| factor > 1))
            || (self.lacks(Role::Demand) && column.are_counts())
    }

    /// The side that a column may hold, in place of the one that was read or where there is none.
    fn likely_side(&self, column: &Cells, rows: &[&Row]) -> Option<Role> {
        let numbers = column.numbers()?;
        if self.header.is_of_lengths() {
            // Where the stock has bars, a list of lengths needs no width.
            let has_bars = self.hints.settings.has(Setting::Bar)
                || self.hints.other_table.is_some_and(|other| other.has_bars);
            let is_wide = |(row, width): (&&Row, &f64)| {
                let length = magnitude(self.cell(row, Role::Length));
                length.is_some_and(|length| *width >= LEAST_WIDTH_SHARE * length)
            };
            let are_widths = rows.iter().zip(&numbers).all(is_wide) && !looks::are_angles(&numbers);
            return (are_widths && !has_bars).then_some(Role::Width);
        }
        let is_near = |side: &Role| {
            let listed = self.header.columns[side];
            looks::likeness(Column::whole(column.index), listed, rows.iter().copied())
                != Likeness::None
        };
        let is_a_third_size =
            [HEIGHTS, DEPTHS].iter().any(|list| among(list, &column.heading.name));
        is_a_third_size.then_some(Role::Width).or_else(|| Role::SIDES.into_iter().find(is_near))
    }

    fn sorts_into_kinds(&self, column: &Cells, rows: &[&Row]) -> bool {
        let kinds = column.distinct.len();
        let has_material = self.header.has(Role::Material) || self.described_sections.is_some();
        if among(FINISHES, &column.heading.name) {
            return !self.is_picked(Role::Material, NO_COLUMN)
                && self.splits_materials(column, rows);
        }
        // Without a name, the first column of words is more likely what the parts are called.
        let may_be_the_name =
            !self.header.has(Role::Name) && self.header.labels.len() == 1 && column.index == 0;
        let repeats = kinds < column.filled().count() && kinds <= MOST_KINDS && !may_be_the_name;
        let are_codes = self.header.has(Role::Name) && column.are_all(looks::has_a_decor_code);
        self.is_of_items()
            && !has_material
            && self.lacks(Role::Material)
            && kinds > 1
            && !column.are_places()
            && (repeats || are_codes || column.heading.is_about_kinds())
    }

    fn doubt(&self, column: &Cells, suspicion: &Suspicion) -> Refusal {
        let &Suspicion { role, cause } = suspicion;
        let materials = self.header.materials.iter().filter(|_| role == Role::Material);
        let picks = Vec::from_iter(
            materials.chain([&column.index]).map(|&index| Pick::of_index(role, index)),
        );
        let meaning = match role {
            Role::Demand => "the quantity".to_owned(),
            Role::Sets => "the number of sets".to_owned(),
            Role::Rotate => "whether a part may turn".to_owned(),
            Role::Enabled => "whether a row is included".to_owned(),
            Role::Excluded => "whether a row is left out".to_owned(),
            Role::Value => "the cost".to_owned(),
            _ => format!("the {role}"),
        };
        let otherwise = if self.is_of_items() { "only a label" } else { "not used" };
        refusal!("{} {cause}", self.header.name_at(column.index))
            .in_column(column.index)
            .advise("say what it is with {?}", Setting::Columns)
            .answer(meaning, self.choice(&picks))
            .answer(otherwise, self.choice(&[Pick::of_index(Role::Label, column.index)]))
    }
}
