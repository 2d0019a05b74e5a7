//! Caps the inside table by what the demands allow. Its best patterns repeat a few item types, so the outside table
//! promises a large block far more than any rest of the sheet could give, and a pass lists such blocks in vain.
//!
//! So the best blocks of every size are listed first: those whose gain with the outside table's reaches a mark.
//! In a pattern that beats the incumbent, each block has a stand-in on that list, or falls short of the mark.

use std::sync::Arc;

use super::blocks::{Blocks, Line, Scope};
use super::inside::Inside;
use super::multipliers::{RelaxedSheet, Tables};
use super::outside::Outside;
use super::pass::Pass;
use super::shared::Search;
use crate::knapsack::{Interrupted, Meter};
use crate::model::Size;
use crate::search::Descent;

/// The mark falls until a listing takes more than a pass's work over this.
const PASS_PER_LISTING: f64 = 2.5;
/// A listing is given up at so many times the work of a pass.
const ALLOWANCE: u64 = 3;

#[derive(Default)]
pub(super) struct Caps {
    pub tables: Option<Arc<Tables>>,
    /// The mark of `tables`, or 0.
    pub mark: i32,
    descent: Descent,
    is_over: bool,
}

impl Caps {
    /// Whether a lower mark would pay, after a pass that took this work.
    pub fn are_due(&self, search: &Search, base: &RelaxedSheet, pass_work: u64) -> bool {
        let (tuning, item_types) = (&search.tuning.guillotine, &search.problem.item_types);
        // A stand-in must gain no less, and it may have fewer pieces of an item type that is not counted.
        let keeps_gains = || {
            item_types
                .iter()
                .zip(&base.gains.multipliers)
                .all(|(item_type, &multiplier)| item_type.scarce || multiplier == 0)
        };
        search.has_room_for_caps
            && pass_work >= tuning.caps_after + tuning.caps_per_cell * search.grid.cells() as u64
            && self.can_lower(pass_work)
            && keeps_gains()
            // Each cut of the capped outside table takes off a cell.
            && !base.gains.is_tiny.contains(&true)
    }

    fn can_lower(&self, pass_work: u64) -> bool {
        !self.is_over && self.descent.last_work as f64 * PASS_PER_LISTING <= pass_work as f64
    }

    /// Lowers the mark. The outside table of `base` must serve every pattern that beats the incumbent.
    pub fn lower(
        &mut self,
        search: &Search,
        base: &Tables,
        pass_work: u64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (pass, mut listed) = (Pass::new(search, base, 0), None);
        let top = base.relaxation.inside.at(pass.grid.sheet);
        let mut mark = self.mark;
        let is_current = |capped: &Tables| {
            capped.relaxation.gains.multipliers == base.relaxation.gains.multipliers
        };
        if !self.tables.as_deref().is_some_and(is_current) {
            (mark, self.descent) = (top + 1, Descent::default());
        }
        let allowance = (ALLOWANCE * pass_work).max(search.tuning.guillotine.least_allowance);
        while self.can_lower(pass_work) {
            let least = pass.need().max(1);
            let next = (self.descent.target(mark.into(), least.into(), 1) as i32).max(least);
            let (outcome, work) = meter.within(allowance, |meter| {
                (Blocks::list(&pass, Scope::Best(next), meter), meter.work())
            });
            self.descent.learn(outcome.is_ok().then_some(work), mark.into(), 1);
            match outcome {
                Ok(blocks) => {
                    (listed, mark, self.is_over) = (Some(blocks.rows), next, next == least)
                }
                Err(overrun) => {
                    (self.descent.last_work, self.is_over) = (work, overrun.limit().is_some());
                    break;
                }
            }
        }
        let Some(listed) = listed else { return Ok(()) };
        #[cfg(test)]
        support::reached::note("caps");
        (self.tables, self.mark, *search.beam_tables()) = (None, 0, None);
        let inside = capped(base, mark, &listed, meter)?;
        let relaxation = RelaxedSheet { gains: base.relaxation.gains.clone(), inside, work: 0 };
        let shapes = pass.shapes.iter().map(|&at| &pass.problem.views[0].shapes[at as usize]);
        let least = shapes.fold(pass.grid.sheet, |least, own| {
            Size::new(least.length.min(own.length), least.width.min(own.width))
        });
        let tables = Tables { relaxation, outside: Outside::in_turns(least) };
        (self.tables, self.mark) = (Some(Arc::new(tables)), mark);
        Ok(())
    }
}

/// `listed` has the sizes of the blocks that reach the mark, by rising width.
fn capped(
    base: &Tables,
    mark: i32,
    listed: &[Line],
    meter: &mut Meter,
) -> Result<Inside, Interrupted> {
    let (inside, grid) = (&base.relaxation.inside, base.relaxation.inside.grid);
    let (mut lines, mut best) = (listed.iter().peekable(), vec![0; grid.lines().0]);
    Inside::of_rows(grid, meter, |y, row| {
        while let Some(line) = lines.next_if(|own| grid.row(own.side) == y) {
            for member in &line.members {
                let longer = best[grid.column(member.side)..].iter_mut();
                longer.take_while(|own| **own < member.best).for_each(|own| *own = member.best);
            }
        }
        let cells = inside.rows.row(y).iter().zip(base.outside.rows.row(y)).zip(&best);
        for (cap, ((&inside, &outside), &best)) in row.iter_mut().zip(cells) {
            *cap = inside.min(best.max(mark - 1 - outside));
        }
    })
}
