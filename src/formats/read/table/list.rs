//! Turns one table into a list of items or sheets.

use std::collections::BTreeMap;

use super::cells;
use super::heading::Heading;
use super::reader::Table;
use super::role::Role;
use crate::read::row::Row;
use crate::{CutList, FaultyRow, Refusal, counted, note, refusal};

impl<'a> Table<'a> {
    /// `rows` start with the table's title, if it has one. `has_others` is whether the file has further tables of parts.
    pub fn into_list(mut self, rows: &'a [Row], has_others: bool) -> Result<CutList, Refusal> {
        let sorted = self.sort_rows(rows)?;
        let mut entries = sorted.entries;
        self.settle_unknown_columns(&entries);
        self.read_headings(
            rows[..self.header.rows.start].last(),
            &sorted.remarks,
            &entries,
            has_others,
        );
        self.find_leaders(&rows[self.header.rows.end..]);
        self.keep_wanted(&mut entries)?;
        self.doubt_hidden_rows(&entries);
        self.doubt_thickness(&entries);
        if !self.header.has(Role::Demand) && self.is_of_items() {
            self.header.notes.push(note!("there is no demand column, so each row is one piece"));
        }
        let mut list = CutList {
            value_gap: self.header.value_doubt.take().or_else(|| self.value_gap(&entries)),
            has_doubtful_sides: self.has_doubtful_sides(&entries),
            summary: self.summary(&entries),
            ..CutList::default()
        };
        let has_values =
            list.value_gap.is_none() && entries.iter().any(|row| !self.is_blank(row, Role::Value));
        let mut entry_rows = Vec::new();
        for &row in &entries {
            match self.entry(row, has_values) {
                Ok(entry) => {
                    list.items.push(entry);
                    entry_rows.push(row);
                }
                Err(refusal) if self.hints.keeps_faulty_rows && refusal.choices().is_empty() => {
                    list.faulty_rows.push(self.as_written(row, &refusal));
                }
                Err(refusal) => {
                    return Err(self.header.doubts.into_iter().next().unwrap_or(refusal));
                }
            }
        }
        if !self.is_of_items() {
            self.multiply_prices(&entry_rows, &mut list.items)?;
        }
        self.doubt_finished_sizes(&list.items);
        let mut not_cut = std::mem::take(&mut self.not_cut);
        for left_out in &mut not_cut {
            if let Ok(at) = rows.binary_search_by_key(&left_out.line, |row| Some(row.number)) {
                left_out.form = self.form_cells(&rows[at]);
            }
        }
        list.columns = self.header.uses(self.hints.kind);
        list.notes = self.header.notes;
        for remarks in self.remarks.into_values() {
            list.notes.extend(remarks.first);
            if remarks.more > 0 {
                list.notes.push(note!("the same goes for {}", counted(remarks.more, "more row")));
            }
        }
        Ok(CutList { doubts: self.header.doubts, left_out: self.left_out, not_cut, ..list })
    }

    /// The refusal of one sheet, if only some parts have a value. An order needs none.
    fn value_gap(&self, rows: &[&Row]) -> Option<Refusal> {
        let has_values =
            self.is_of_items() && rows.iter().any(|row| !self.is_blank(row, Role::Value));
        let gap =
            rows.iter().find(|row| has_values && cells::is_absent(self.cell(row, Role::Value)))?;
        self.read(gap, Role::Value, |_| Err::<(), _>(refusal!("it is empty"))).err()
    }

    /// Whether a side only numbers the rows, or has the heading of something else. Advice never leads to that.
    fn has_doubtful_sides(&self, rows: &[&Row]) -> bool {
        Role::SIDES.into_iter().any(|side| {
            let numbers = rows.iter().map(|row| self.cell(row, side).parse::<usize>().ok());
            let heading = Heading::new(self.header.heading(side));
            (rows.len() > 2 && numbers.eq((1..=rows.len()).map(Some)))
                || matches!(heading.role(), Some(Role::Demand | Role::Value))
                || heading.is_only_for_labels()
        })
    }

    fn as_written(&mut self, row: &Row, refusal: &Refusal) -> FaultyRow {
        let cell = |&role: &Role| {
            let cell = self.cell(row, role);
            let axis = Role::AXES.iter().position(|&axis| axis == role);
            let unit = axis.and_then(|axis| self.shown_unit(row, role).or(self.units[axis]));
            let text = match unit {
                Some(unit) if cell.ends_with(|last: char| last.is_ascii_digit()) => {
                    format!("{cell} {}", unit.symbol())
                }
                _ => cell.to_owned(),
            };
            (role.to_string(), text)
        };
        let mut cells = BTreeMap::from_iter(self.header.columns.keys().map(cell));
        if let Ok(material) = self.material(row)
            && !material.text.is_empty()
        {
            cells.insert(Role::Material.to_string(), material.text);
        }
        FaultyRow {
            line: row.number,
            message: refusal.to_string(),
            cells,
            form: self.form_cells(row),
        }
    }
}
