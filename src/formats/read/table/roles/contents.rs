//! Gives a column a role by what its cells hold, where the rows cannot be told apart without it.

use std::collections::BTreeSet;

use super::candidates::Draft;
use crate::Unit;
use crate::read::table::cells::{SAMPLE, is_among, is_size};
use crate::read::table::column::Column;
use crate::read::table::role::Role;
use crate::read::table::vocabulary::*;
use crate::text::fold;

impl Draft<'_> {
    /// Finds the column that says whether a row is a part, stock or hardware.
    pub(super) fn read_kinds(&mut self) {
        if self.hints.is_stock || !self.is_free(Role::Kind) {
            return;
        }
        // Beside a material's name, its type may be such a column.
        let materials = self.candidates.iter().filter(|candidate| candidate.role == Role::Material);
        let materials = Vec::from_iter(materials.map(|candidate| candidate.column.index));
        let types = materials.iter().filter(|_| materials.len() > 1);
        let tells_kinds = |&index: &usize| {
            let has = |list| self.filled(index).any(|cell| is_among(list, cell));
            let is_all_stock = || self.filled(index).all(|cell| is_among(STOCK_KINDS, cell));
            self.headings[index].is_about_kinds()
                && (has(HARDWARE_KINDS)
                    || (materials.contains(&index) && (has(SHEET_KINDS) || has(TIMBER_KINDS)))
                    || (has(STOCK_KINDS) && !is_all_stock())
                    || (has(SHEET_KINDS) && (has(PART_KINDS) || has(TIMBER_KINDS))))
        };
        if let Some(index) = types.chain(&self.header.unknown).copied().find(tells_kinds) {
            self.candidates.retain(|candidate| candidate.column.index != index);
            self.header.settle(Role::Kind, Column::whole(index));
        }
    }

    /// Finds a quantity under "Number", a column of units and a column of grain by their cells.
    pub(super) fn read_contents(&mut self) {
        let sides = self.header.sides();
        let rows = self.below.iter().filter(|row| sides.iter().any(|side| is_size(side.of(row))));
        let rows = Vec::from_iter(rows.take(SAMPLE));
        for index in self.header.unknown.clone() {
            let cells = rows.iter().map(|row| row.cell(index));
            let cells = BTreeSet::from_iter(cells.filter(|cell| !cell.is_empty()));
            let heading = &self.headings[index];
            if cells.is_empty() || heading.is_edge {
                continue;
            }
            // Before the sides, "Number" may number the parts. Then it leads the row and has no number twice.
            let follows = |role| self.header.column(role).is_some_and(|other| other.index < index);
            let is_a_quantity = heading.is_among(NUMBERS)
                && self.holds_counts(index)
                && (follows(Role::Length) || follows(Role::Name) || cells.len() < rows.len());
            // Rows of hardware may have "pcs" there, and a lone "m" may be anything.
            let is_a_unit = |cell: &&str| Unit::named(&fold(cell)).is_some();
            let are_units = match heading.is_among(IN_A_UNIT) {
                true => cells.iter().any(is_a_unit),
                false => cells.iter().all(is_a_unit) && cells.iter().any(|cell| cell.len() > 1),
            };
            let is_grain = !self.hints.is_stock && are_ways_of_grain(&cells);
            let roles =
                [(Role::Demand, is_a_quantity), (Role::Unit, are_units), (Role::Grain, is_grain)];
            if let Some(&(role, _)) =
                roles.iter().find(|&&(role, holds)| holds && self.is_free(role))
            {
                self.header.settle_by_cells(role, index, self.hints);
            }
        }
    }
}

fn are_ways_of_grain(cells: &BTreeSet<&str>) -> bool {
    // One initial could be anything, such as L for left.
    let has_initials =
        ["l", "w"].iter().all(|initial| cells.iter().any(|cell| fold(cell) == *initial));
    let is_a_way = |cell: &&str| match cell.len() {
        ..=2 => has_initials && is_among("l|w", cell),
        _ => ["length|width", LENGTHWISE, CROSSWISE, HORIZONTAL, VERTICAL]
            .iter()
            .any(|list| is_among(list, cell)),
    };
    let is_none = |cell: &str| is_among(NO, cell) || is_among(NO_GRAIN, cell);
    cells.iter().all(|cell| is_a_way(cell) || is_none(cell)) && cells.iter().any(is_a_way)
}
