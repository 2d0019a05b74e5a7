//! A row's material and thickness: from its own cells, from the first row of its group, or from a heading above it.

use super::reader::{Table, Topic, refuse_lost};
use super::role::Role;
use super::vocabulary::{COLOUR_RANK, DITTOS};
use super::{cells, looks, size_cell};
use crate::grade::Grade;
use crate::materials::Aspect;
use crate::read::row::Row;
use crate::text::{among, unguarded};
use crate::{Refusal, note};

fn is_a_ditto(cell: &str) -> bool {
    among(DITTOS, &cell.to_lowercase())
}

/// Whether a cell leaves its value to the first row of its group.
fn says_nothing(cell: &str) -> bool {
    cell.is_empty() || is_a_ditto(cell)
}

impl<'a> Table<'a> {
    /// The cells that name a row's material. Without a column for that, it is the thickness.
    fn material_cells<'r>(&self, row: &'r Row) -> Vec<&'r str> {
        match self.header.materials.as_slice() {
            [] => vec![self.cell(row, Role::Thickness)],
            columns => columns.iter().map(|&index| row.cell(index)).collect(),
        }
    }

    /// Finds the rows whose material is written once, on the first row of their group.
    ///
    /// A list that repeats a material from one row to the next writes it on every row, so there an empty cell is none.
    pub(super) fn find_leaders(&mut self, data: &'a [Row]) {
        // An empty tint or colour is the plain one.
        if self.is_literal || self.header.material_rank() == Some(COLOUR_RANK) {
            return;
        }
        let is_an_entry = |row: &&Row| {
            let sides = self.side_cells(row);
            sides != ["", ""] && sides[0] != self.header.title(Role::Length)
        };
        let rows = Vec::from_iter(data.iter().filter(is_an_entry));
        let is_empty = |row: &Row| self.material_cells(row).iter().all(|cell| cell.is_empty());
        let repeats = |pair: &[&Row]| {
            !is_empty(pair[0])
                && self.material_cells(pair[0]) == self.material_cells(pair[1])
                && self.cell(pair[0], Role::Thickness) == self.cell(pair[1], Role::Thickness)
        };
        // A last row of stock without a material is the size that serves all.
        let has_groups = self.is_of_parts()
            || rows.windows(2).any(|pair| is_empty(pair[0]) && !is_empty(pair[1]));
        let Some(&(mut leader)) = rows.first().filter(|first| !is_empty(first)) else { return };
        let is_written_once = has_groups && !rows.windows(2).any(repeats);
        let mut followers = Vec::new();
        for row in rows {
            let has_a_ditto = self.material_cells(row).iter().any(|cell| is_a_ditto(cell));
            let is_below_a_heading =
                self.headings.range(leader.number..row.number).next().is_some();
            if has_a_ditto || (is_empty(row) && is_written_once && !is_below_a_heading) {
                followers.push((row, leader));
            } else if !is_empty(row) {
                leader = row;
            }
        }
        for (row, leader) in followers {
            let note = note!("{} has the material of {}", self.describe(row), self.place(leader));
            self.remark(Topic::Inherited, row, note);
            self.leaders.insert(row.number, leader);
        }
    }

    fn heading_above(&self, row: &Row) -> Option<&str> {
        self.headings.range(..row.number).next_back().map(|(_, heading)| heading.as_str())
    }

    /// The text of a cell of a material or a thickness, unless it says that there is none.
    fn written(&self, cell: &str) -> Option<String> {
        let text = if self.is_of_parts() { self.text(cell) } else { unguarded(cell) };
        Some(text).filter(|text| !cells::is_absent(text))
    }

    /// What the row itself, or the first of its group, says of its material.
    fn listed_material(&self, row: &Row) -> Result<Vec<String>, Refusal> {
        let leader = self.leaders.get(&row.number).copied().unwrap_or(row);
        let mut traits = Vec::new();
        for &index in &self.header.materials {
            let source = if says_nothing(row.cell(index)) { leader } else { row };
            let cell = cells::without_guard(source.cell(index));
            refuse_lost(source, index, cell, false).map_err(|refusal| {
                refusal.at(format!("{}, material", self.describe(source))).on_line(source.number)
            })?;
            traits.extend(self.written(cell));
        }
        let remark = self.cell_of_sizes(row).filter(|_| traits.is_empty()).map(size_cell::remark);
        traits.extend(remark.filter(|words| looks::names_a_board(words)));
        Ok(traits)
    }

    pub(super) fn material(&self, row: &Row) -> Result<Grade, Refusal> {
        let mut traits = self.listed_material(row)?;
        let lacks_a_board = traits.is_empty() || !self.names_materials;
        if let Some(heading) = self.heading_above(row).filter(|_| lacks_a_board) {
            traits.insert(0, heading.to_owned());
        }
        traits.extend(self.described_sections.and_then(|index| looks::section_in(row.cell(index))));
        Ok(Grade::of_traits(&traits))
    }

    pub(super) fn thickness(&self, row: &Row) -> Result<Grade, Refusal> {
        let leader = self.leaders.get(&row.number).copied();
        let row = leader.filter(|_| says_nothing(self.cell(row, Role::Thickness))).unwrap_or(row);
        let mut text = self.read(row, Role::Thickness, |cell| Ok(self.written(cell)))?;
        if text.is_none() && self.names_materials && !self.listed_material(row)?.is_empty() {
            text = self.heading_above(row).and_then(looks::thickness_in);
        }
        let unit = self.shown_unit(row, Role::Thickness).or(self.units[2]);
        let text = text.unwrap_or_default();
        Ok(Grade::measured(cells::bare_size(&text), self.mark_of(row, Role::Thickness), unit))
    }

    /// Drops the parts of other materials than the settings choose, before a fault in them can be refused.
    pub(super) fn keep_wanted(&self, rows: &mut Vec<&Row>) -> Result<(), Refusal> {
        for aspect in Aspect::BOTH {
            let Some(wanted) = aspect.wanted(self.hints.settings) else { continue };
            let grade = |row: &&Row| match aspect {
                Aspect::Material => self.material(row),
                Aspect::Thickness => self.thickness(row),
            };
            let grades: Vec<Grade> = rows.iter().map(grade).collect::<Result<_, _>>()?;
            if grades.iter().any(|grade| !grade.text.is_empty()) {
                let mut keep = aspect.select(&Vec::from_iter(&grades), &wanted)?.into_iter();
                rows.retain(|_| keep.next() == Some(true));
            }
        }
        Ok(())
    }

    /// The cell that has both sides, if the table has such.
    pub(super) fn cell_of_sizes<'r>(&self, row: &'r Row) -> Option<&'r str> {
        let width = self.header.columns[&Role::Width];
        width.is_shared().then(|| row.cell(width.index))
    }
}
