//! A row that is no entry yet, for a form in which it can be mended.

use std::collections::BTreeMap;

use super::cells::is_error;
use super::form::read_with;
use super::grain::Rule;
use super::reader::Table;
use super::role::Role;
use crate::read::row::{DATE, Row};
use crate::{DecimalMark, FaultyRow, Measure, Refusal};

/// A formula without a result becomes this text, which a form refuses in any column.
const LOST: &str = "#N/A";

impl Table<'_> {
    pub(super) fn faulty_row(&mut self, row: &Row, refusal: &Refusal) -> FaultyRow {
        let cells = self.cells_by_role(row);
        FaultyRow {
            line: row.number,
            message: refusal.to_string(),
            cells,
            form: self.form_cells(row),
        }
    }

    /// Its cells by role, with their units and their material.
    fn cells_by_role(&self, row: &Row) -> BTreeMap<String, String> {
        let cells =
            self.header.columns.keys().map(|&role| (role.to_string(), self.form_cell(row, role)));
        let material = self.material(row).ok();
        cells.chain(material.map(|material| (Role::Material.to_string(), material.text))).collect()
    }

    /// Its cells by role, written so that they mean the same without their headings and the other rows.
    /// A grain that is understood becomes `rotate`. The key `grain` then only says `across` if the sides must change places.
    pub(super) fn form_cells(&mut self, row: &Row) -> BTreeMap<String, String> {
        let mut cells = self.cells_by_role(row);
        let mut put = |key: &str, text: String| cells.insert(key.to_owned(), text);
        if let Ok(Some(demand)) = self.demand(row) {
            put("demand", demand.to_string());
            put("sets", String::new());
        }
        for (role, band) in Role::EDGES.iter().zip(self.edges(row).into_iter().flatten()) {
            put(&role.to_string(), band);
        }
        let details = self.details(row).into_iter().map(|(heading, text)| match heading.as_str() {
            "" => text,
            _ => format!("{heading}: {text}"),
        });
        put("label", Vec::from_iter(details).join("; "));
        let rule = self.rule(row);
        let rotate = match rule {
            Ok(Rule::MayTurn) => "yes",
            Ok(Rule::AsListed | Rule::Across) => "no",
            Ok(Rule::None) | Err(_) => "",
        };
        put("rotate", rotate.to_owned());
        if let Ok(rule) = rule {
            put("grain", if rule == Rule::Across { "across" } else { "" }.to_owned());
        }
        cells
    }

    /// One cell, with a number that reads only one way and with its unit.
    fn form_cell(&self, row: &Row, role: Role) -> String {
        let cell = self.cell(row, role);
        if self.read(row, role, |_| Ok(())).is_err() {
            return if is_error(cell) || cell == DATE { cell } else { LOST }.to_owned();
        }
        let is_a_size = Role::AXES.contains(&role) || Role::FINISHED.contains(&role);
        let mark = self.mark_of(row, role).filter(|_| is_a_size || role == Role::Value);
        let plain = mark.and_then(|mark| read_with(cell, mark == DecimalMark::Comma));
        let text = plain.unwrap_or_else(|| cell.to_owned());
        let axis = role.axis().unwrap_or(0);
        let unit = self.shown_unit(row, role).or(self.header.unit(role)).or(self.units[axis]);
        let has_unit = Measure::with_point(&text).is_some_and(|size| size.unit.is_some());
        match unit {
            Some(unit) if is_a_size && !has_unit && text.contains(char::is_numeric) => {
                format!("{text} {}", unit.symbol())
            }
            _ => text,
        }
    }
}
