//! Adds and removes rows, and removes columns, without losing the basis. Columns get new numbers, and values are
//! stale until the next solve.

use super::{Entry, Inverse, Simplex, padded};

impl Simplex {
    /// Adds a last row with a demand of 0. `values` has its entry for each column after the surpluses.
    pub fn add_row(&mut self, values: &[f64]) {
        let rows = self.rows();
        let value_of = |column: usize| column.checked_sub(rows).map_or(0.0, |index| values[index]);
        // With the new surplus in the basis, the inverse gains the row (a·B⁻¹, -1).
        let mut last = Vec::new();
        self.inverse.combine_rows(|place| value_of(self.basis[place]), &mut last);
        self.inverse = Inverse::new(rows + 1, |place, row| {
            if place < rows {
                row[..rows].copy_from_slice(self.inverse.row(place));
            } else {
                row[..rows].copy_from_slice(&last[..rows]);
                row[rows] = -1.0;
            }
        });
        self.demands.push(0.0);
        self.is_feasible = false;
        self.rewrite_columns(|column, old, new| {
            new.extend_from_slice(old);
            new.extend((value_of(column) != 0.0).then(|| Entry::new(rows, value_of(column))));
        });
        let surplus = self.add([Entry::new(rows, -1.0)], 0.0, f64::INFINITY);
        self.columns[surplus].place = Some(rows);
        self.columns[surplus].heading = 0.0;
        self.columns[rows..].rotate_right(1);
        self.rewrite_columns(|_, old, new| new.extend_from_slice(old));
        self.values.push(0.0);
        self.duals.push(0.0);
        self.work += 3 * rows * self.inverse.row_work();
    }

    /// Removes the row if its surplus is in the basis, and returns whether it did.
    pub fn remove_slack_row(&mut self, removed: usize) -> bool {
        let Some(vacated) = self.columns[removed].place else { return false };
        self.inverse = Inverse::new(self.rows() - 1, |place, row| {
            let old = self.inverse.row(place + usize::from(place >= vacated));
            row[..removed].copy_from_slice(&old[..removed]);
            row[removed..].copy_from_slice(&old[removed + 1..]);
        });
        self.values.remove(vacated);
        self.demands.remove(removed);
        self.duals.remove(removed);
        self.columns.remove(removed);
        for place in self.columns.iter_mut().filter_map(|column| column.place.as_mut()) {
            *place -= usize::from(*place > vacated);
        }
        self.rewrite_columns(|_, old, new| {
            for entry in old.iter().filter(|entry| entry.row != removed) {
                new.push(Entry::new(entry.row - usize::from(entry.row > removed), entry.value));
            }
        });
        self.work += 2 * self.rows() * self.inverse.row_work();
        true
    }

    /// `stays` is for the columns after the surpluses, and must hold for those in the basis.
    pub fn retain(&mut self, stays: &[bool]) {
        let mut stays = std::iter::repeat_n(&true, self.rows()).chain(stays);
        self.columns.retain(|_| stays.next() == Some(&true));
        self.rewrite_columns(|_, old, new| new.extend_from_slice(old));
    }

    /// Lists the entries and the basis anew. `write` gets a column's number and entries, and appends its new ones.
    fn rewrite_columns(&mut self, write: impl Fn(usize, &[Entry], &mut Vec<Entry>)) {
        let mut entries = Vec::with_capacity(self.entries.len());
        self.basis.resize(self.demands.len(), 0);
        for (number, column) in self.columns.iter_mut().enumerate() {
            let start = entries.len();
            write(number, &self.entries[column.span.clone()], &mut entries);
            column.span = padded(&mut entries, start);
            if let Some(place) = column.place {
                self.basis[place] = number;
            }
        }
        self.entries = entries;
        self.work += 10 * self.columns.len();
    }
}
