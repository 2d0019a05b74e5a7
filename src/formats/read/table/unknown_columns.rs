//! Decides what each column without a known heading is: part of the material, a doubt, or a label.
//!
//! No list of headings is ever complete, so a column is a label only if nothing shows that it could change the plan.

use std::collections::BTreeMap;

use super::cells::has_word;
use super::column::Column;
use super::column_cells::ColumnCells;
use super::columns::{NO_COLUMN, Pick};
use super::heading::Heading;
use super::looks;
use super::reader::Table;
use super::role::Role;
use super::vocabulary::{ARTICLES, DIMENSIONS, SERIAL_NUMBERS, SHAPES};
use crate::read::row::{Row, Source};
use crate::summary::ColumnValues;
use crate::{Setting, note};

/// A note names at most this many of the columns that play no part in the plan.
const MOST_NAMED: usize = 12;

impl Table<'_> {
    /// The columns that may be about the material, for the reader of the other table.
    pub(super) fn material_columns(&self, rows: &[&Row]) -> Vec<ColumnValues> {
        let header = &self.header;
        let labels =
            header.labels.iter().filter(|&&index| !header.heading_at(index).is_only_for_labels());
        let name = header.column(Role::Name).filter(|_| self.hints.is_stock).map(|name| name.index);
        let columns = header.materials.iter().chain(labels).chain(&name);
        columns.map(|&index| ColumnCells::new(header, index, rows).values()).collect()
    }

    pub(super) fn settle_unknown_columns(&mut self, rows: &[&Row]) {
        self.add_untitled_columns(rows);
        self.drop_needless_materials(rows);
        self.reopen_articles(rows);
        let unknown = std::mem::take(&mut self.header.unknown);
        let columns = unknown.into_iter().map(|index| ColumnCells::new(&self.header, index, rows));
        let (materials, mut others): (Vec<_>, Vec<_>) =
            columns.partition(|column| self.is_material(column));
        for column in materials {
            self.header.settle_by_cells(Role::Material, column.index, self.hints);
        }
        if let Some(position) = others.iter().position(|column| self.is_thickness(column)) {
            self.header.settle_by_cells(Role::Thickness, others.remove(position).index, self.hints);
        }
        self.find_described_sections(rows);
        // Several columns of marks are edges or faces, and none of them is a switch.
        let has_several_marks = others.iter().filter(|column| column.are_marks()).count() > 1;
        let mut named = Vec::new();
        for column in others {
            self.header.settle(Role::Label, Column::whole(column.index));
            let is_an_edge =
                has_several_marks && column.heading.hint.is_none() && column.are_marks();
            match self.doubt_column(&column).filter(|_| !is_an_edge) {
                Some(doubt) => self.header.doubts.push(doubt),
                None if column.heading.is_among(SERIAL_NUMBERS) => {}
                None => named.push(self.header.name_at(column.index)),
            }
        }
        self.header.labels.sort_unstable();
        if !named.is_empty() {
            named.truncate(MOST_NAMED);
            let fate = if self.is_of_parts() { "that only go on the labels" } else { "not used" };
            let note = note!("columns {fate}: {}", named.join(", "));
            self.header.notes.push(note.advise("{} can name them", Setting::Columns));
        }
    }

    /// A worksheet may have cells to the right of its last heading.
    fn add_untitled_columns(&mut self, rows: &[&Row]) {
        let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if self.source != Source::Text
            && !self.hints.is_in_order()
            && !self.header.titles.is_empty()
        {
            self.header.unknown.extend(self.header.width..widest);
            self.header.width = self.header.width.max(widest);
        }
    }

    /// Makes a label of each further column of the material that tells no rows apart and has no twin. Among parts that
    /// is a class such as "Material type". In the stock it may be a colour too, which would keep the stock from parts that
    /// say nothing of theirs.
    fn drop_needless_materials(&mut self, rows: &[&Row]) {
        for index in self.header.materials.split_off(self.header.materials.len().min(1)) {
            let column = ColumnCells::new(&self.header, index, rows);
            let may_go = self.hints.is_stock || column.heading.is_about_kinds();
            let is_needed = !may_go || self.has_twin(&column) || self.splits_materials(&column);
            let role = if is_needed { Role::Material } else { Role::Label };
            self.header.settle(role, Column::whole(index));
        }
    }

    /// In a list of lengths: the column of names, and the labels that the user has not picked. Any may be the profile.
    fn possible_profiles(&self) -> Vec<usize> {
        if self.hints.is_stock || !self.header.is_of_lengths() {
            return Vec::new();
        }
        let is_picked = |index: usize| {
            self.hints.picks().contains(&Pick::of_index(Role::Label, index))
                || self.hints.is_picked(Role::Label, self.header.title_at(index))
        };
        let name = self.header.column(Role::Name).map(|column| column.index);
        name.iter().chain(&self.header.labels).copied().filter(|&index| !is_picked(index)).collect()
    }

    /// In a list of lengths, a code that comes several times is more likely the profile's than the part's.
    fn reopen_articles(&mut self, rows: &[&Row]) {
        for index in self.possible_profiles() {
            let column = ColumnCells::new(&self.header, index, rows);
            let is_shared = column.distinct.len() < rows.len() || self.has_twin(&column);
            if column.heading.is_among(ARTICLES) && is_shared {
                self.header.labels.retain(|&label| label != index);
                self.header.unknown.push(index);
            }
        }
    }

    /// In the list of a weldment, the description is the profile.
    fn find_described_sections(&mut self, rows: &[&Row]) {
        if self.is_literal || rows.is_empty() || self.hints.is_dropped(Role::Material) {
            return;
        }
        let gives_sections = |&index: &usize| {
            let is_a_name = [self.header.role_at(index), self.header.heading_at(index).role()]
                .contains(&Some(Role::Name));
            let sections = rows.iter().map(|row| looks::section_in(row.cell(index)));
            let Some(sections) = sections.collect::<Option<Vec<_>>>().filter(|_| is_a_name) else {
                return false;
            };
            let mut column = ColumnCells::new(&self.header, index, rows);
            column.heading = Heading::new("");
            column.all = sections.iter().map(String::as_str).collect();
            column.distinct = column.all.iter().copied().collect();
            self.has_twin(&column) || self.splits_materials(&column)
        };
        self.described_sections = self.possible_profiles().into_iter().find(gives_sections);
        if let Some(index) = self.described_sections {
            let note = note!("the sections in {} keep the parts apart", self.header.name_at(index));
            self.header
                .note_choice(note, self.hints.choice(&[Pick::new(Role::Material, NO_COLUMN)]));
        }
    }

    /// Whether the other table has a column with the same heading or the same values.
    fn has_twin(&self, column: &ColumnCells) -> bool {
        let Some(other) = self.hints.other_table else { return false };
        let values = column.values();
        other.columns.iter().any(|twin| values.is_twin_of(twin))
    }

    /// Whether it differs between two rows that have the same material so far.
    pub(super) fn splits_materials(&self, column: &ColumnCells) -> bool {
        let mut first_cells = BTreeMap::new();
        column.by_row().any(|(row, cell)| {
            let material = self.header.materials.iter().map(|&index| row.cell(index));
            let material = Vec::from_iter(material.chain([self.cell(row, Role::Thickness)]));
            *first_cells.entry(material).or_insert(cell) != cell
        })
    }

    fn is_material(&self, column: &ColumnCells) -> bool {
        let ColumnCells { heading, rows, .. } = column;
        let says_nothing = column.distinct.is_empty() || column.are_marks();
        if says_nothing || heading.is_only_for_labels() || self.hints.is_dropped(Role::Material) {
            return false;
        }
        let is_for_bars = self.header.is_of_lengths();
        let are_sections = column.are_all(|cell| looks::section_in(cell).is_some());
        let names_a_shape =
            heading.is_among(DIMENSIONS) || has_word(SHAPES, self.header.title_at(column.index));
        let is_a_section = match heading.role() {
            // Among sheets, a section is a part of the job unless its cells say otherwise.
            Some(Role::Section) => are_sections || (is_for_bars && !column.are_places()),
            _ => is_for_bars && names_a_shape,
        };
        let may_count = self.lacks(Role::Demand) && column.counts().is_some();
        if is_a_section || (self.has_twin(column) && !may_count) {
            return true;
        }
        let is_full = column.filled().count() == rows.len() || !self.header.has(Role::Material);
        let is_no_name =
            self.header.has(Role::Name) || column.distinct.len() < rows.len() || is_for_bars;
        let are_boards =
            column.are_all(looks::names_a_board) || column.are_all(looks::names_a_colour);
        let looks_so = (heading.hint == Some(Role::Material) && column.numbers().is_none())
            || (is_for_bars && are_sections)
            || (is_full && is_no_name && are_boards);
        looks_so && self.splits_materials(column)
    }

    /// Beside a quantity, numbers such as 18 and 6 can only be the boards' thicknesses.
    fn is_thickness(&self, column: &ColumnCells) -> bool {
        self.lacks(Role::Thickness)
            && self.header.has(Role::Demand)
            && !self.header.is_of_lengths()
            && !column.heading.is_only_for_labels()
            && column.heading.role() != Some(Role::Value)
            && column.are_thicknesses()
    }
}
