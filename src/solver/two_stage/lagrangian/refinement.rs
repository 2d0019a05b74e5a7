//! A coarse strip table overrates the classes. These steps find the true gains of those that
//! matter, each by a search that the table guides. Every gain stays an upper bound whichever
//! classes and floors are chosen, so the choice may use floats.

use super::tables::{Relaxation, capped};
use crate::knapsack::{Entry, Interrupted, Meter, Pick};

/// The share of the best gain per width that a good stack usually reaches.
const GOOD_STACK: f64 = 0.996;

impl Relaxation {
    /// Before the sheet table is filled: the classes whose gain per width could put them in a good
    /// stack. That usually spares a second fill.
    pub(super) fn refine_leaders(
        &mut self,
        needed: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let size = |index: usize| f64::from(self.sheet.entries[index].size);
        let open = (0..self.classes.len()).filter(|&index| self.sheet.entries[index].count > 0);
        let mut by_rate: Vec<(f64, f64, usize)> = open
            .map(|index| (self.classes[index].gain as f64 / size(index), size(index), index))
            .collect();
        by_rate.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        meter.spend(16 * by_rate.len())?;
        let too_little = (i128::from(needed) - self.closed_total - 2) as f64;
        let (width, mut true_rate) = (f64::from(self.open_width), 0.0_f64);
        for (rate, size, index) in by_rate {
            let best_rate = true_rate.max(rate);
            let aim = too_little.max(GOOD_STACK * best_rate * width);
            let floor = (aim - best_rate * (width - size)).max(-1.0) as i64;
            if self.classes[index].gain > floor && !self.strips.is_exhausted() {
                self.trace_strip(index, floor, meter)?;
            }
            true_rate = true_rate.max(self.classes[index].gain as f64 / size);
        }
        Ok(())
    }

    /// After it: the classes in the stack, which was `rated` so much, and every class that could
    /// displace them. Returns whether the stack must be redone.
    pub(super) fn refine_contenders(
        &mut self,
        rated: i64,
        needed: i64,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        let mut reached = 0_i128;
        for position in 0..self.stack.len() {
            let Pick { entry, count } = self.stack[position];
            self.trace_strip(entry as usize, -1, meter)?;
            reached += i128::from(self.classes[entry as usize].gain) * i128::from(count);
        }
        if reached >= rated.into() {
            return Ok(false);
        }
        let too_little = i128::from(needed) - self.closed_total - 1;
        for index in 0..self.classes.len() {
            let Entry { size, count, profit: gain, .. } = self.sheet.entries[index];
            if count > 0 && !self.strips.is_exhausted() {
                let rest = i128::from(self.sheet.bound(0, self.open_width - size));
                if i128::from(gain) + rest > reached.max(too_little) {
                    self.trace_strip(index, capped(too_little - rest), meter)?;
                }
            }
        }
        Ok(true)
    }
}
