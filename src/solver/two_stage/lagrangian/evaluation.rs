//! Fills the tables under the current multipliers, and reads the bound and its relaxed pattern from them.

use super::tables::{Lagrangian, Precision, Slot, capped};
use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, Pick, Span, Table};
use crate::model::{FilledStrip, Lot};
use crate::two_stage::node::StripNode;

impl Lagrangian {
    /// Returns false if the node has no pattern. Effort goes into telling bounds from `cutoff` up apart.
    pub fn evaluate(
        &mut self,
        cutoff: i64,
        precision: Precision,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        self.precision = precision;
        self.overrated = 0;
        self.fill_strips(meter)?;
        if !self.value_classes(meter)? {
            return Ok(false);
        }
        self.total = self.closed_total;
        if self.open_width > 0 {
            if !self.strips.is_exact() {
                self.refine_leaders(cutoff, meter)?;
            }
            self.fill_sheet(meter)?;
            self.total += i128::from(self.sheet.bound(0, self.open_width));
        }
        Ok(true)
    }

    pub fn bound(&self) -> i64 {
        capped(self.total)
    }

    fn fill_strips(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        for (entry, source) in self.strips.entries.iter_mut().zip(&self.sources) {
            let slot = &self.slots[source.slot as usize];
            entry.profit = slot.value - slot.multiplier;
        }
        if self.precision == Precision::Rounded {
            self.strips.fill_rounded(self.length, meter)?;
            // A profit that was rounded up is exact for a multiplier that much lower.
            for (entry, source) in self.strips.entries.iter().zip(&self.sources) {
                let slot = &mut self.slots[source.slot as usize];
                slot.multiplier = (slot.value - entry.profit).max(0);
            }
        } else {
            self.strips.fill(self.length, meter)?;
        }
        meter.spend(16 * self.sources.len())
    }

    /// Gives each class its best strip's profit, and sums up the bound without the open width. Returns false
    /// if a strip of the profile has no filling.
    fn value_classes(&mut self, meter: &mut Meter) -> Result<bool, Interrupted> {
        self.picks.clear();
        let constant_term: i128 = self.slots.iter().map(Slot::constant_term).sum();
        self.closed_total = i128::from(self.filled_value) + constant_term;
        for index in 0..self.classes.len() {
            let class = &mut self.classes[index];
            let entry = &mut self.sheet.entries[index];
            class.strip = 0..0;
            class.opened = 0;
            if class.fixed == 0 && entry.count == 0 {
                continue;
            }
            match self.strips.span_bound(class.span(), self.length) {
                Some(profit) => class.profit = profit,
                None if class.fixed > 0 => return Ok(false),
                None => entry.count = 0,
            }
            if class.fixed > 0 {
                if !self.strips.is_exact() {
                    self.trace_strip(index, -1, meter)?;
                }
                let class = &self.classes[index];
                self.closed_total += i128::from(class.profit) * i128::from(class.fixed);
            }
        }
        Ok(true)
    }

    fn fill_sheet(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        for (entry, class) in self.sheet.entries.iter_mut().zip(&self.classes) {
            entry.profit = class.profit.min(MOST_PROFIT);
        }
        if self.precision == Precision::Rounded && self.strips.is_exact() {
            self.sheet.fill_rounded(self.open_width, meter)
        } else {
            self.sheet.fill(self.open_width, meter)
        }
    }

    /// Finds a class's best strip. On a coarse table this also lowers its profit to the true one, or
    /// to `floor` if no strip has more; there is then no strip to show.
    pub(super) fn trace_strip(
        &mut self,
        index: usize,
        floor: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let class = &mut self.classes[index];
        if class.strip.is_empty() {
            let start = self.picks.len();
            class.profit =
                self.strips.best(class.span(), self.length, floor, &mut self.picks, meter)?;
            class.strip = start..self.picks.len();
        }
        Ok(())
    }

    /// Finds the relaxed pattern that attains the bound. On coarse tables that may lower the bound.
    pub fn trace_pattern(&mut self, cutoff: i64, meter: &mut Meter) -> Result<(), Interrupted> {
        if self.open_width > 0 {
            let mut open_profit = self.trace_open_width(meter)?;
            if !self.strips.is_exact() && self.refine_contenders(open_profit, cutoff, meter)? {
                self.fill_sheet(meter)?;
                open_profit = self.trace_open_width(meter)?;
            }
            self.total = self.closed_total + i128::from(open_profit);
            for pick in &self.open_strips {
                let class = &mut self.classes[pick.entry as usize];
                let rounding = self.sheet.entries[pick.entry as usize].profit - class.profit;
                class.opened = pick.count;
                self.overrated += rounding.max(0) * i64::from(pick.count);
            }
        }
        self.slots.iter_mut().for_each(|slot| slot.used = 0);
        for index in 0..self.classes.len() {
            let strips = u64::from(self.classes[index].fixed + self.classes[index].opened);
            if strips > 0 {
                self.trace_strip(index, -1, meter)?;
                for pick in &self.picks[self.classes[index].strip.clone()] {
                    let slot = &mut self.slots[self.sources[pick.entry as usize].slot as usize];
                    let pieces = strips * u64::from(pick.count);
                    slot.used += pieces;
                    let rounding = self.strips.entries[pick.entry as usize].profit
                        - (slot.value - slot.multiplier);
                    self.overrated =
                        self.overrated.saturating_add(rounding.saturating_mul(pieces as i64));
                }
            }
        }
        Ok(())
    }

    fn trace_open_width(&mut self, meter: &mut Meter) -> Result<i64, Interrupted> {
        self.open_strips.clear();
        self.sheet.best(Span::starting_at(0), self.open_width, -1, &mut self.open_strips, meter)
    }

    /// Whether a coarse table left the bound loose and another evaluation will do better.
    pub fn will_refine(&self) -> bool {
        self.strips.will_refine() || (self.open_width > 0 && self.sheet.will_refine())
    }

    /// The value of the traced pattern without its excess pieces, filled strips included.
    pub fn trimmed_value(&self) -> i64 {
        let kept = |slot: &Slot| slot.value * slot.used.min(slot.demand) as i64;
        self.filled_value + self.slots.iter().map(kept).sum::<i64>()
    }

    /// The strips of the traced pattern, widest first, with their class.
    pub fn relaxed_strips(&self) -> impl Iterator<Item = (u32, FilledStrip)> {
        let lot =
            |pick: &Pick| Lot { shape: self.sources[pick.entry as usize].shape, count: pick.count };
        self.classes.iter().filter(|class| class.fixed + class.opened > 0).map(move |class| {
            let lots = self.picks[class.strip.clone()].iter().map(lot).collect();
            (class.number, FilledStrip { lots, repeat: class.fixed + class.opened })
        })
    }

    /// The strip table, and the selections in it that are strips of the widest class.
    pub fn widest_strips(&self) -> (&Table, Span) {
        (&self.strips, self.classes[0].span())
    }

    /// The bound without the widest strip of a complete profile.
    fn without_widest(&self) -> i128 {
        debug_assert!(self.open_width == 0 && self.classes[0].fixed > 0);
        self.closed_total - i128::from(self.classes[0].profit)
    }

    /// The bound if the widest strip has this reduced profit.
    pub fn bound_with(&self, profit: i64) -> i64 {
        capped(self.without_widest() + i128::from(profit))
    }

    /// The widest strip's profit must exceed this for the bound to reach `cutoff`.
    pub fn filling_floor(&self, cutoff: i64) -> i64 {
        capped(i128::from(cutoff) - self.without_widest() - 1)
    }

    /// The bound if the widest strip of `node`, which is the loaded one, holds `lots`.
    pub fn bound_if_filled(&self, node: &StripNode, lots: &[Lot]) -> i64 {
        let mut total = self.without_widest();
        for lot in lots {
            let Some(position) = node.position(lot.shape) else { return -1 };
            total += i128::from(self.strips.entries[position].profit) * i128::from(lot.count);
        }
        capped(total)
    }
}
