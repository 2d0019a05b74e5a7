//! Lists the strips that a pattern worth a target could hold, from the tables of a root.

use super::evaluation::Evaluated;
use super::tables::capped;
use crate::knapsack::{Meter, Pick};
use crate::model::Lot;
use crate::search::listed::Overrun;

impl Evaluated<'_> {
    /// `(item type, demand, multiplier)` of the live item types.
    pub fn item_types(&self) -> impl Iterator<Item = (usize, u64, i64)> {
        self.0.slots.iter().map(|slot| (slot.item_type as usize, slot.demand, slot.multiplier))
    }

    /// The classes that can have a strip, each with a bound on its gain.
    pub fn best_strips(&self) -> impl Iterator<Item = (u32, i64)> {
        let classes = self.0.classes.iter().zip(&self.0.sheet.entries);
        classes.filter(|own| own.1.count > 0).map(|own| (own.0.number, own.0.gain))
    }

    /// Visits each strip whose gain, with the best of all other strips, reaches `target`.
    pub(crate) fn list_strips(
        &self,
        target: i64,
        meter: &mut Meter,
        mut visit: impl FnMut(&[Lot], i64, &mut Meter) -> Result<(), Overrun>,
    ) -> Result<(), Overrun> {
        let own = &*self.0;
        debug_assert!(own.classes.iter().all(|class| class.fixed == 0));
        for (class, entry) in
            own.classes.iter().zip(&own.sheet.entries).filter(|own| own.1.count > 0)
        {
            let others =
                own.closed_total + i128::from(own.sheet.bound(0, own.open_width - entry.size));
            let (floor, mut outcome) = (capped(i128::from(target) - others - 1), Ok(()));
            let visit = |picks: &[Pick], gain: i64, meter: &mut Meter| {
                outcome = visit(&self.lots(picks), gain, meter);
                if outcome.is_ok() { floor } else { i64::MAX }
            };
            own.strips.walk(class.span(), own.length, floor, usize::MAX, meter, visit)?;
            outcome?;
        }
        Ok(())
    }
}
