//! Adds and removes rows, and removes columns, without losing the basis. Columns get new numbers, and
//! values are stale until the next solve.

use super::{Simplex, dot};

impl Simplex {
    /// Adds a last row with a demand of 0, and these entries for the columns after the surpluses.
    pub fn add_row(&mut self, entries: impl Iterator<Item = f64>) {
        let rows = self.rows();
        // With the new surplus in the basis, the inverse gains the row (a·B⁻¹, -1).
        let mut last = vec![0.0; rows];
        for (column, entry) in
            self.columns[rows..].iter_mut().zip(entries).filter(|own| own.1 != 0.0)
        {
            column.entries.push((rows as u32, entry));
            if let Some(place) = column.place {
                let row = &self.inverse[place as usize * rows..][..rows];
                last.iter_mut().zip(row).for_each(|(sum, own)| *sum += entry * own);
            }
        }
        last.push(-1.0);
        let mut inverse = Vec::with_capacity((rows + 1) * (rows + 1));
        for row in self.inverse.chunks_exact(rows) {
            inverse.extend_from_slice(row);
            inverse.push(0.0);
        }
        inverse.extend_from_slice(&last);
        (self.inverse, self.is_feasible) = (inverse, false);
        self.weights.push(dot(&last, &last));
        [&mut self.demands, &mut self.values, &mut self.duals]
            .into_iter()
            .for_each(|own| own.push(0.0));
        self.add([(rows, -1.0)], 0.0, f64::INFINITY);
        self.columns[rows..].rotate_right(1);
        self.columns[rows].place = Some(rows as u32);
        self.renumber();
        self.work += rows * rows;
    }

    /// Removes the row if its surplus is in the basis, and returns whether it did.
    pub fn remove_slack_row(&mut self, row: usize) -> bool {
        let (rows, Some(place)) = (self.rows(), self.columns[row].place) else { return false };
        let mut inverse = Vec::with_capacity(rows * rows);
        for (_, own) in
            self.inverse.chunks_exact(rows).enumerate().filter(|own| own.0 != place as usize)
        {
            inverse.extend_from_slice(&own[..row]);
            inverse.extend_from_slice(&own[row + 1..]);
        }
        self.inverse = inverse;
        self.weights.remove(place as usize);
        self.values.remove(place as usize);
        self.demands.remove(row);
        self.duals.remove(row);
        self.columns.remove(row);
        for column in &mut self.columns {
            column.entries.retain(|entry| entry.0 as usize != row);
            column
                .entries
                .iter_mut()
                .for_each(|entry| entry.0 -= u32::from(entry.0 as usize > row));
            column.place = column.place.map(|own| own - u32::from(own > place));
        }
        self.renumber();
        self.work += rows * rows + 20 * self.columns.len();
        true
    }

    /// `stays` is for the columns after the surpluses, and must hold for those in the basis.
    pub fn retain(&mut self, stays: &[bool]) {
        let mut stays = std::iter::repeat_n(&true, self.rows()).chain(stays);
        self.columns.retain(|_| stays.next() == Some(&true));
        self.renumber();
    }

    fn renumber(&mut self) {
        self.basis.resize(self.demands.len(), 0);
        for (number, column) in self.columns.iter().enumerate() {
            column.place.inspect(|&place| self.basis[place as usize] = number);
        }
    }
}
