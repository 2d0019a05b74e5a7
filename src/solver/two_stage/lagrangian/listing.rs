//! Lists the strips that a pattern worth a target could hold, from the tables of a root.

use super::tables::{Lagrangian, capped};
use crate::knapsack::{Meter, Pick};
use crate::search::listed::Overrun;

/// A listed strip has at most this many pieces.
const MOST_PIECES: usize = 500;

impl Lagrangian {
    /// The classes that can have a strip, each as its width and a bound on a strip's profit.
    pub fn best_strips(&self) -> impl Iterator<Item = (u32, i64)> {
        let classes = self.classes.iter().zip(&self.sheet.entries);
        let open = classes.filter(|(_, entry)| entry.count > 0);
        open.map(|(class, entry)| (entry.size, class.profit))
    }

    /// Visits each strip whose profit, with the best of all other strips, reaches `target`. `visit` gets the shape
    /// of each piece, and the profit.
    pub fn list_strips(
        &self,
        target: i64,
        meter: &mut Meter,
        mut visit: impl FnMut(&[u32], i64, &mut Meter) -> Result<(), Overrun>,
    ) -> Result<(), Overrun> {
        debug_assert!(self.classes.iter().all(|class| class.fixed == 0));
        let mut pieces = smallvec::SmallVec::<[u32; 32]>::new();
        let mut visit_picks = |picks: &[Pick], profit: i64, meter: &mut Meter| {
            pieces.clear();
            for pick in picks {
                if pieces.len() + pick.count as usize > MOST_PIECES {
                    return Err(Overrun::Memory);
                }
                let shape = self.sources[pick.entry as usize].shape;
                pieces.extend(std::iter::repeat_n(shape, pick.count as usize));
            }
            visit(&pieces, profit, meter)
        };
        let classes = self.classes.iter().zip(&self.sheet.entries);
        for (class, entry) in classes.filter(|(_, entry)| entry.count > 0) {
            let rest = self.sheet.bound(0, self.open_width - entry.size);
            let floor = capped(i128::from(target) - self.closed_total - i128::from(rest) - 1);
            let mut outcome = Ok(());
            let until_overrun = |picks: &[Pick], profit: i64, meter: &mut Meter| {
                outcome = visit_picks(picks, profit, meter);
                if outcome.is_ok() { floor } else { i64::MAX }
            };
            self.strips.walk(class.span(), self.length, floor, usize::MAX, meter, until_overrun)?;
            outcome?;
        }
        Ok(())
    }
}
