//! A coarse strip table overrates the classes. This module finds the true profits of those that
//! matter, each by a search that the table guides. Every profit stays an upper bound whichever
//! classes and floors are chosen, so the choice may use floats.

use super::tables::{Lagrangian, capped};
use crate::knapsack::{Entry, Interrupted, Meter, Pick};

/// Good strips for the open width usually reach this share of the best profit per width.
const GOOD_SHARE: f64 = 0.996;

impl Lagrangian {
    /// Before the sheet table is filled, refines the classes whose profit per width could earn them a place in the
    /// open width. That usually spares a second fill.
    pub(super) fn refine_leaders(
        &mut self,
        cutoff: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let rate = |index: usize| {
            self.classes[index].profit as f64 / f64::from(self.sheet.entries[index].size)
        };
        let open = (0..self.classes.len()).filter(|&index| self.sheet.entries[index].count > 0);
        let mut by_rate = Vec::from_iter(open.map(|index| (rate(index), index)));
        by_rate.sort_unstable_by(|(a, _), (b, _)| b.total_cmp(a));
        meter.spend(16 * by_rate.len())?;
        let too_little = (i128::from(cutoff) - self.closed_total - 2) as f64;
        let open_width = f64::from(self.open_width);
        let mut true_rate = 0.0_f64;
        for (rate, index) in by_rate {
            let width = f64::from(self.sheet.entries[index].size);
            let best_rate = true_rate.max(rate);
            let aim = too_little.max(GOOD_SHARE * best_rate * open_width);
            let floor = (aim - best_rate * (open_width - width)).max(-1.0) as i64;
            if self.classes[index].profit > floor && !self.strips.is_exhausted() {
                self.trace_strip(index, floor, meter)?;
            }
            true_rate = true_rate.max(self.classes[index].profit as f64 / width);
        }
        Ok(())
    }

    /// After the sheet table is filled, refines the classes of the open width's strips, which were `rated` so much,
    /// and every class that could displace them. Returns whether the sheet table must be filled again.
    pub(super) fn refine_contenders(
        &mut self,
        rated: i64,
        cutoff: i64,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        let mut reached = 0_i128;
        for position in 0..self.open_strips.len() {
            let Pick { entry, count } = self.open_strips[position];
            self.trace_strip(entry as usize, -1, meter)?;
            reached += i128::from(self.classes[entry as usize].profit) * i128::from(count);
        }
        if reached >= rated.into() {
            return Ok(false);
        }
        let too_little = i128::from(cutoff) - self.closed_total - 1;
        for index in 0..self.classes.len() {
            let Entry { size, count, profit, .. } = self.sheet.entries[index];
            if count > 0 && !self.strips.is_exhausted() {
                let rest = i128::from(self.sheet.bound(0, self.open_width - size));
                if i128::from(profit) + rest > reached.max(too_little) {
                    self.trace_strip(index, capped(too_little - rest), meter)?;
                }
            }
        }
        Ok(true)
    }
}
