//! Turns one table into a list of items or sheets.

use super::cells;
use super::heading::Heading;
use super::reader::Table;
use super::role::Role;
use crate::read::row::Row;
use crate::{CutList, Refusal, counted, note, refusal};

impl<'a> Table<'a> {
    /// `rows` start with the table's title, if it has one. `has_others` is whether the file has further tables of parts.
    pub fn into_list(mut self, rows: &'a [Row], has_others: bool) -> Result<CutList, Refusal> {
        let sorted = self.sort_rows(rows)?;
        let mut entries = sorted.entries;
        self.settle_unknown_columns(&entries);
        let title = rows[..self.header.rows.start].last();
        self.read_headings(title, &sorted.remarks, &entries, has_others);
        self.find_leaders(&rows[self.header.rows.end..]);
        self.keep_wanted(&mut entries)?;
        self.doubt_hidden_rows(&entries);
        self.doubt_thickness(&entries);
        if !self.header.has(Role::Demand) && self.is_of_parts() {
            self.header.notes.push(note!("there is no demand column, so each row is one piece"));
        }
        let has_values = entries.iter().any(|row| !self.is_blank(row, Role::Value));
        let value_gap = self
            .header
            .value_doubt
            .take()
            .or_else(|| self.value_gap(&entries).filter(|_| has_values));
        for &row in &entries {
            match self.entry(row, has_values && value_gap.is_none()) {
                Ok(entry) => self.list.items.push(entry),
                Err(refusal) if self.hints.keeps_faulty_rows && refusal.choices().is_empty() => {
                    let faulty = self.faulty_row(row, &refusal);
                    self.list.faulty_rows.push(faulty);
                }
                // An earlier doubt may be the cause of the fault.
                Err(refusal) => {
                    return Err(self.header.doubts.into_iter().next().unwrap_or(refusal));
                }
            }
        }
        if self.hints.is_stock {
            // A table of stock keeps no faulty rows, so it has an entry for each row.
            self.multiply_prices(&entries)?;
        }
        self.doubt_finished_sizes();
        let mut list = std::mem::take(&mut self.list);
        for left_out in &mut list.not_cut {
            if let Ok(index) = rows.binary_search_by_key(&left_out.line, |row| Some(row.number)) {
                left_out.form = self.form_cells(&rows[index]);
            }
        }
        list.has_doubtful_sides = self.has_doubtful_sides(&entries);
        list.summary.columns = self.material_columns(&entries);
        list.columns = self.header.uses(self.hints.is_stock);
        list.notes = self.header.notes;
        for remarks in self.remarks.into_values() {
            list.notes.extend(remarks.first);
            if remarks.more > 0 {
                list.notes.push(note!("the same goes for {}", counted(remarks.more, "more row")));
            }
        }
        Ok(CutList { doubts: self.header.doubts, value_gap, ..list })
    }

    /// The refusal of one sheet at the first part without a value. An order needs none.
    fn value_gap(&self, rows: &[&Row]) -> Option<Refusal> {
        let gap = rows
            .iter()
            .find(|row| self.is_of_parts() && cells::is_absent(self.cell(row, Role::Value)))?;
        self.read(gap, Role::Value, |_| Err::<(), _>(refusal!("it is empty"))).err()
    }

    /// Whether a side only numbers the rows, or has the heading of something else. Advice never leads to that.
    fn has_doubtful_sides(&self, rows: &[&Row]) -> bool {
        Role::SIDES.into_iter().any(|side| {
            let numbers = rows.iter().map(|row| self.cell(row, side).parse::<usize>().ok());
            let heading = Heading::new(self.header.title(side));
            (rows.len() > 2 && numbers.eq((1..=rows.len()).map(Some)))
                || matches!(heading.role(), Some(Role::Demand | Role::Value))
                || heading.is_only_for_labels()
        })
    }
}
