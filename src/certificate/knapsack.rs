//! Bounded knapsacks, as lists of the selections that no other beats.

use std::rc::Rc;

use super::budget::Budget;
use super::fault::{Fault, TOO_LARGE};

/// `(size, gain)`, both rising, from `(0, 0)`.
#[derive(Clone)]
pub(super) struct Row(Rc<Vec<(u64, u64)>>);

impl Row {
    pub fn empty() -> Self {
        Self(Rc::new(vec![(0, 0)]))
    }

    /// The best gain within `room`.
    pub fn best(&self, room: u64) -> i128 {
        self.0[self.0.partition_point(|selection| selection.0 <= room) - 1].1.into()
    }

    /// With up to `count` more pieces, which together fit `room`. They come in lots of 1, 2, 4 and so
    /// on and a rest, which add up to any number. `bytes` counts the memory of new rows.
    pub fn with(
        &self,
        (size, gain, mut count): (u64, u64, u64),
        room: u64,
        bytes: &mut usize,
        budget: &mut Budget,
    ) -> Result<Self, Fault> {
        let (mut row, mut lot, before) = (self.clone(), 1, *bytes);
        while count > 0 && gain > 0 {
            lot = count.min(lot);
            budget.spend(60 + 6 * row.0.len())?;
            *bytes = before + 32 * row.0.len();
            budget.hold(*bytes)?;
            row = row.with_lot(lot * size, lot.checked_mul(gain).ok_or(TOO_LARGE)?, room)?;
            (count, lot) = (count - lot, 2 * lot);
        }
        Ok(row)
    }

    fn with_lot(&self, size: u64, gain: u64, room: u64) -> Result<Self, Fault> {
        let mut merged: Vec<(u64, u64)> = Vec::with_capacity(2 * self.0.len());
        let mut offer = |selection: (u64, u64)| match merged.last_mut() {
            Some(last) if last.1 >= selection.1 => {}
            Some(last) if last.0 == selection.0 => *last = selection,
            _ => merged.push(selection),
        };
        let mut without = self.0.iter().copied().peekable();
        for &(own_size, own_gain) in
            self.0.iter().take_while(|selection| selection.0 + size <= room)
        {
            while let Some(selection) = without.next_if(|selection| selection.0 <= own_size + size)
            {
                offer(selection);
            }
            offer((own_size + size, own_gain.checked_add(gain).ok_or(TOO_LARGE)?));
        }
        without.for_each(offer);
        Ok(Self(Rc::new(merged)))
    }
}
