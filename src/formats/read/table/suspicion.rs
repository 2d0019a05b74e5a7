//! Doubts a column without a known heading whose cells look as if they could change the plan.

use super::cells::{self, has_word, magnitude};
use super::column::Column;
use super::column_cells::ColumnCells;
use super::columns::Pick;
use super::looks::{self, Likeness};
use super::reader::Table;
use super::role::Role;
use super::vocabulary::{DEPTHS, FINISHES, HEIGHTS, PER, TOTALS};
use crate::read::row::Row;
use crate::{Refusal, Setting, refusal};

/// A column with more different texts than this does not sort the rows into kinds.
const MOST_KINDS: usize = 12;
/// The width of most parts is at least this share of their length.
const LEAST_WIDTH_SHARE: f64 = 0.03;

impl Table<'_> {
    /// The doubt on a column, with the role that it may have and the label as its two answers.
    pub(super) fn doubt_column(&self, column: &ColumnCells) -> Option<Refusal> {
        if column.distinct.is_empty() || self.is_literal {
            return None;
        }
        let is_total = !self.may_be_sets(column) && self.may_be_the_total(column);
        let role = if is_total { Role::Demand } else { self.suspected_role(column)? };
        let (cause, meaning) = match role {
            Role::Demand if is_total => ("may be the whole quantity", "the quantity"),
            Role::Demand => ("looks like quantities", "the quantity"),
            Role::Sets => ("may multiply the quantities", "the number of sets"),
            Role::Length => ("looks like the sizes of a side", "the length"),
            Role::Width => ("looks like the sizes of a side", "the width"),
            Role::Thickness => ("looks like thicknesses", "the thickness"),
            Role::Rotate => ("looks like a rule on turning", "whether a part may turn"),
            Role::Grain => ("looks like a rule on turning", "the grain"),
            Role::Enabled => ("looks like a switch", "whether a row is included"),
            Role::Excluded => ("looks like a switch", "whether a row is left out"),
            Role::Value => ("looks like prices", "the cost"),
            _ => ("sorts the rows into kinds, which may be materials", "the material"),
        };
        // A pick of a material replaces the columns that were recognised, so those are picked too.
        let materials = self.header.materials.iter().filter(|_| role == Role::Material);
        let picks = materials.chain([&column.index]).map(|&index| Pick::of_index(role, index));
        let otherwise = if self.is_of_parts() { "only a label" } else { "not used" };
        let doubt = refusal!("{} {cause}", self.header.name_at(column.index))
            .in_column(column.index)
            .advise("say what it is with {?}", Setting::Columns)
            .answer(meaning, self.hints.choice(&Vec::from_iter(picks)))
            .answer(otherwise, self.hints.giving(Role::Label, column.index));
        Some(doubt)
    }

    fn suspected_role(&self, column: &ColumnCells) -> Option<Role> {
        let heading = &column.heading;
        if self.may_be_sets(column) {
            return Some(Role::Sets);
        }
        // Without a y beside it, an x is "times" and no position.
        let has_y =
            || (0..self.header.width).any(|index| self.header.heading_at(index).name == "y");
        let may_count = heading.counts_sets() || (heading.name == "x" && !has_y());
        if may_count && self.lacks(Role::Demand) && column.are_counts() {
            return Some(Role::Demand);
        }
        if heading.is_only_for_labels()
            || matches!(heading.role(), Some(Role::Section | Role::Value))
        {
            return None;
        }
        if let Some(side) = self.likely_side(column) {
            return Some(side);
        }
        let roles = [
            Role::Rotate,
            Role::Grain,
            Role::Thickness,
            Role::Value,
            Role::Demand,
            Role::Excluded,
            Role::Enabled,
        ];
        let role =
            roles.into_iter().find(|&role| self.lacks(role) && self.looks_like(column, role));
        role.or_else(|| {
            (column.numbers().is_none() && self.sorts_into_kinds(column)).then_some(Role::Material)
        })
    }

    /// Whether a word of its heading, or its cells, suggest the role.
    fn looks_like(&self, column: &ColumnCells, role: Role) -> bool {
        let is_named = column.heading.hint == Some(role);
        let is_stock = self.hints.is_stock;
        match role {
            Role::Rotate | Role::Grain => is_named && !is_stock,
            Role::Thickness => {
                let may_be = column.are_thicknesses()
                    || (column.may_be_thicknesses() && self.header.has(Role::Demand));
                (is_named && column.varies()) || (may_be && !self.header.is_of_lengths())
            }
            Role::Value => {
                is_stock
                    && (is_named || column.are_all(|cell| cells::without_currency(cell) != cell))
            }
            Role::Demand => {
                // A count of 1 for each part changes nothing, but one for stock does.
                let matters = is_stock || !column.are_all(|cell| cells::count(cell) == Some(1));
                matters && (is_named || column.are_counts())
            }
            Role::Enabled => {
                is_named || (column.are_marks() && column.varies() && self.lacks(Role::Material))
            }
            _ => is_named,
        }
    }

    /// Whether it may say how many cabinets are made, beside a quantity for each one.
    fn may_be_sets(&self, column: &ColumnCells) -> bool {
        let quantity = self.header.title(Role::Demand);
        let is_for_each = has_word(PER, quantity) && !column.heading.is_only_for_labels();
        // The quantity may already be the product of this column and the one at `each`.
        let gives_quantity = |each: usize| {
            column.by_row().all(|(row, sets)| {
                let factors = cells::count(sets).zip(cells::count(row.cell(each)));
                factors.and_then(|(sets, each)| sets.checked_mul(each))
                    == cells::count(self.cell(row, Role::Demand))
            })
        };
        self.is_of_parts()
            && self.header.has(Role::Demand)
            && self.lacks(Role::Sets)
            && (is_for_each || column.heading.counts_sets())
            && !has_word(TOTALS, quantity)
            && !(0..self.header.width).any(gives_quantity)
            && column.are_counts()
            && column.filled().any(|cell| cell != "1")
    }

    /// Whether it is headed only "Total", and is a multiple of the quantity that no other cell, such as a price, explains.
    fn may_be_the_total(&self, column: &ColumnCells) -> bool {
        if !column.heading.is_among(TOTALS) || column.heading.unit.is_some() || self.hints.is_stock
        {
            return false;
        }
        let is_other = |&index: &usize| {
            index != column.index && self.header.role_at(index) != Some(Role::Demand)
        };
        let factor = |(row, cell): (&Row, &str)| {
            let total = cells::count(cell)?;
            let each = cells::count(self.cell(row, Role::Demand))?;
            let factor = total.checked_div(each).filter(|_| total.is_multiple_of(each))?;
            let mut others =
                (0..row.cells.len()).filter(is_other).map(|index| magnitude(row.cell(index)));
            others.all(|other| other != Some(factor as f64)).then_some(factor)
        };
        let factors: Option<Vec<u64>> = column.by_row().map(factor).collect();
        factors.is_some_and(|factors| factors.iter().any(|&factor| factor > 1))
            || (self.lacks(Role::Demand) && column.are_counts())
    }

    /// The side that a column may hold, in place of the one that was read or where there is none.
    fn likely_side(&self, column: &ColumnCells) -> Option<Role> {
        let numbers = column.numbers()?;
        if self.header.is_of_lengths() {
            let is_wide = |(row, width): (&&Row, &f64)| {
                let length = magnitude(self.cell(row, Role::Length));
                length.is_some_and(|length| *width >= LEAST_WIDTH_SHARE * length)
            };
            let are_widths =
                column.rows.iter().zip(&numbers).all(is_wide) && !looks::are_angles(&numbers);
            // Where the stock has bars, a list of lengths needs no width.
            return (are_widths && !self.hints.has_bars()).then_some(Role::Width);
        }
        if column.heading.is_among(HEIGHTS) || column.heading.is_among(DEPTHS) {
            return Some(Role::Width);
        }
        Role::SIDES.into_iter().find(|side| {
            let rows = column.rows.iter().copied();
            looks::likeness(Column::whole(column.index), self.header.columns[side], rows)
                != Likeness::None
        })
    }

    fn sorts_into_kinds(&self, column: &ColumnCells) -> bool {
        if column.heading.is_among(FINISHES) {
            return !self.hints.is_dropped(Role::Material) && self.splits_materials(column);
        }
        let kinds = column.distinct.len();
        let has_names = self.header.has(Role::Name);
        // Without a name, the first column of words is more likely what the parts are called.
        let may_be_the_name = !has_names && self.header.labels.len() == 1 && column.index == 0;
        let repeats = kinds < column.filled().count() && kinds <= MOST_KINDS && !may_be_the_name;
        let are_codes = has_names && column.are_all(looks::has_a_decor_code);
        let lacks_material = self.lacks(Role::Material) && self.described_sections.is_none();
        self.is_of_parts()
            && lacks_material
            && column.varies()
            && !column.are_places()
            && (repeats || are_codes || column.heading.is_about_kinds())
    }
}
