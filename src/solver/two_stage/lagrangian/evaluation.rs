//! Fills the tables under the current multipliers, and reads the bound and its pattern from them.

use super::relaxation::Loaded;
use super::tables::{Class, Relaxation, Slot, capped};
use crate::knapsack::{Interrupted, Meter, Pick, Span, Table};
use crate::model::{FilledStrip, Lot, Lots};
use crate::two_stage::node::Node;

/// A relaxation whose tables match its multipliers.
pub(crate) struct Evaluated<'r>(pub(super) &'r mut Relaxation);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    /// The tables may round their gains up. That is faster, and the bound a little higher.
    Rounded,
    Exact,
}

impl Loaded<'_> {
    /// `None` if the subproblem has no pattern. Effort goes into telling bounds from `needed` up
    /// apart.
    pub fn evaluate(
        &mut self,
        needed: i64,
        precision: Precision,
        meter: &mut Meter,
    ) -> Result<Option<Evaluated<'_>>, Interrupted> {
        let relaxation = &mut *self.0;
        (relaxation.rounds, relaxation.overrated) = (precision == Precision::Rounded, 0);
        if !relaxation.value_strips(meter)? {
            return Ok(None);
        }
        if relaxation.open_width > 0 {
            if !relaxation.strips.is_exact() {
                relaxation.refine_leaders(needed, meter)?;
            }
            relaxation.fill_sheet(meter)?;
            relaxation.total += i128::from(relaxation.sheet.bound(0, relaxation.open_width));
        }
        Ok(Some(Evaluated(relaxation)))
    }
}

impl Evaluated<'_> {
    pub fn bound(&self) -> i64 {
        capped(self.0.total)
    }

    /// Finds the relaxed pattern that attains the bound. On coarse tables that may lower the bound.
    pub fn trace_pattern(&mut self, needed: i64, meter: &mut Meter) -> Result<(), Interrupted> {
        self.0.trace_pattern(needed, meter)
    }

    /// By how much rounding overrates the traced pattern. Exact tables would lower the bound by no more.
    pub fn overrated(&self) -> i64 {
        self.0.overrated
    }

    /// Whether a coarse table left the bound loose and another evaluation will do better.
    pub fn will_refine(&self) -> bool {
        self.0.strips.will_refine() || (self.0.open_width > 0 && self.0.sheet.will_refine())
    }

    /// The value of the traced pattern without its excess pieces, filled strips included.
    pub fn trimmed_value(&self) -> i64 {
        let kept = |slot: &Slot| slot.value * slot.used.min(slot.demand) as i64;
        self.0.filled_value + self.0.slots.iter().map(kept).sum::<i64>()
    }

    /// The strips of the traced pattern, widest first, with their class.
    pub fn relaxed_strips(&self) -> impl Iterator<Item = (u32, FilledStrip)> + '_ {
        self.0.classes.iter().filter(|class| class.fixed + class.stacked > 0).map(|class| {
            let lots = self.lots(self.0.strip_of(class));
            (class.number, FilledStrip { lots, repeat: class.fixed + class.stacked })
        })
    }

    pub(super) fn lots(&self, picks: &[Pick]) -> Lots {
        let lot =
            |pick: &Pick| Lot { shape: self.0.sources[pick.entry as usize].1, count: pick.count };
        picks.iter().map(lot).collect()
    }

    /// The bound without the widest strip of a complete profile.
    fn others(&self) -> i128 {
        debug_assert!(self.0.open_width == 0 && self.0.classes[0].fixed > 0);
        self.0.closed_total - i128::from(self.0.classes[0].gain)
    }

    /// At least the reduced value of the widest strip.
    pub fn best_filling(&self) -> i64 {
        self.0.classes[0].gain
    }

    /// The bound if the widest strip has this reduced value.
    pub fn bound_with(&self, gain: i64) -> i64 {
        capped(self.others() + i128::from(gain))
    }

    /// The widest strip must gain more than this for the bound to reach `needed`.
    pub fn filling_floor(&self, needed: i64) -> i64 {
        capped(i128::from(needed) - self.others() - 1)
    }

    /// The bound if the widest strip of `node`, which is the loaded one, holds `lots`.
    pub fn bound_if_filled(&self, node: &Node, lots: &[Lot]) -> i64 {
        let gain = |lot: &Lot| {
            let entry = &self.0.strips.entries[node.position(lot.shape)?];
            Some(i128::from(entry.profit) * i128::from(lot.count))
        };
        lots.iter().map(gain).sum::<Option<i128>>().map_or(-1, |gain| capped(self.others() + gain))
    }

    /// The strip table, and the selections in it that are strips of the widest class.
    pub fn widest_strips(&self) -> (&Table, Span) {
        (&self.0.strips, self.0.classes[0].span())
    }
}

impl Relaxation {
    /// The strip knapsack, and the bound without the open width.
    pub(super) fn value_strips(&mut self, meter: &mut Meter) -> Result<bool, Interrupted> {
        for (entry, &(slot, _)) in self.strips.entries.iter_mut().zip(&self.sources) {
            let slot = &self.slots[slot as usize];
            entry.profit = slot.value - slot.multiplier;
        }
        if self.rounds {
            self.strips.fill_rounded(self.length, meter)?;
            // A gain that was rounded up is exact for a multiplier that much lower.
            for (entry, &(slot, _)) in self.strips.entries.iter().zip(&self.sources) {
                let slot = &mut self.slots[slot as usize];
                slot.multiplier = (slot.value - entry.profit).max(0);
            }
        } else {
            self.strips.fill(self.length, meter)?;
        }
        meter.spend(16 * self.sources.len())?;
        self.picks.clear();
        let owed = |slot: &Slot| i128::from(slot.multiplier) * i128::from(slot.demand);
        self.closed_total =
            self.slots.iter().map(owed).sum::<i128>() + i128::from(self.filled_value);
        for index in 0..self.classes.len() {
            let (class, entry) = (&mut self.classes[index], &mut self.sheet.entries[index]);
            (class.strip, class.stacked) = (None, 0);
            if class.fixed == 0 && entry.count == 0 {
                continue;
            }
            match self.strips.span_bound(class.span(), self.length) {
                Some(gain) => class.gain = gain,
                None if class.fixed > 0 => return Ok(false),
                None => entry.count = 0,
            }
            if class.fixed > 0 {
                if !self.strips.is_exact() {
                    self.trace_strip(index, -1, meter)?;
                }
                let class = &self.classes[index];
                self.closed_total += i128::from(class.gain) * i128::from(class.fixed);
            }
        }
        self.total = self.closed_total;
        Ok(true)
    }

    pub(super) fn fill_sheet(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        for (entry, class) in self.sheet.entries.iter_mut().zip(&self.classes) {
            entry.profit = class.gain.min(1 << 61);
        }
        if self.rounds && self.strips.is_exact() {
            self.sheet.fill_rounded(self.open_width, meter)
        } else {
            self.sheet.fill(self.open_width, meter)
        }
    }

    /// Finds a class's best strip. On a coarse table this also lowers its gain to the true one, or
    /// to `floor` if no strip gains more; there is then no strip to show.
    pub(super) fn trace_strip(
        &mut self,
        index: usize,
        floor: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let class = &mut self.classes[index];
        if class.strip.is_none() {
            let start = self.picks.len();
            class.gain =
                self.strips.best(class.span(), self.length, floor, &mut self.picks, meter)?;
            class.strip = (self.picks.len() > start).then_some(start..self.picks.len());
        }
        Ok(())
    }

    fn trace_pattern(&mut self, needed: i64, meter: &mut Meter) -> Result<(), Interrupted> {
        if self.open_width > 0 {
            let mut open_gain = self.trace_stack(meter)?;
            if !self.strips.is_exact() && self.refine_contenders(open_gain, needed, meter)? {
                self.fill_sheet(meter)?;
                open_gain = self.trace_stack(meter)?;
            }
            self.total = self.closed_total + i128::from(open_gain);
            for pick in &self.stack {
                let (class, entry) = (
                    &mut self.classes[pick.entry as usize],
                    &self.sheet.entries[pick.entry as usize],
                );
                class.stacked = pick.count;
                self.overrated += (entry.profit - class.gain).max(0) * i64::from(pick.count);
            }
        }
        self.slots.iter_mut().for_each(|slot| slot.used = 0);
        for index in 0..self.classes.len() {
            let strips = u64::from(self.classes[index].fixed + self.classes[index].stacked);
            if strips > 0 {
                self.trace_strip(index, -1, meter)?;
                for pick in &self.picks[self.classes[index].strip.clone().unwrap_or_default()] {
                    let slot = &mut self.slots[self.sources[pick.entry as usize].0 as usize];
                    let (gain, pieces) = (
                        self.strips.entries[pick.entry as usize].profit,
                        strips * u64::from(pick.count),
                    );
                    slot.used += pieces;
                    let rounding =
                        (gain - (slot.value - slot.multiplier)).saturating_mul(pieces as i64);
                    self.overrated = self.overrated.saturating_add(rounding);
                }
            }
        }
        Ok(())
    }

    fn trace_stack(&mut self, meter: &mut Meter) -> Result<i64, Interrupted> {
        self.stack.clear();
        let everything = Span { first: 0, forced_end: None };
        self.sheet.best(everything, self.open_width, -1, &mut self.stack, meter)
    }

    pub(super) fn strip_of(&self, class: &Class) -> &[Pick] {
        &self.picks[class.strip.clone().unwrap_or_default()]
    }
}
