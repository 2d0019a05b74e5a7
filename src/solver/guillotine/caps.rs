//! Caps the inside table by what the demands allow.
//!
//! The best relaxed patterns repeat a few item types. So the outside table promises a large block far more than any rest
//! of the sheet could give, and a pass lists such blocks in vain. Here the best blocks of every size are listed first:
//! those whose profit with the outside table's reaches a *cutoff*. In a pattern that beats the incumbent, each block has
//! a stand-in on that list or falls short of the cutoff, and both cases limit its profit.

use std::sync::Arc;

use super::blocks::Line;
use super::context::Context;
use super::inside::Inside;
use super::listing::{Scope, list_blocks};
use super::outside::Outside;
use super::pass::Pass;
use super::relaxation::{RelaxedSheet, Tables};
use crate::knapsack::{Interrupted, Meter};
use crate::model::Size;
use crate::search::Descent;

/// The cutoff falls while a pass takes at least this many times the work of a listing.
const PASS_PER_LISTING: f64 = 2.5;
/// A listing is given up at this many times the work of a pass.
const ALLOWANCE: u64 = 3;

#[derive(Default)]
pub(super) struct Caps {
    pub tables: Option<Arc<Tables>>,
    /// The cutoff of `tables`, or 0.
    pub cutoff: i32,
    descent: Descent,
    is_over: bool,
}

impl Caps {
    /// Whether a lower cutoff would pay, after a pass that took `pass_work`.
    pub fn are_due(&self, context: &Context, base: &RelaxedSheet, pass_work: u64) -> bool {
        let tuning = &context.tuning.guillotine;
        let mut multipliers = context.problem.item_types.iter().zip(&base.profits.multipliers);
        context.has_room_for_caps
            && pass_work >= tuning.caps_after + tuning.caps_per_cell * context.grid.cells() as u64
            && self.can_lower(pass_work)
            // A stand-in must have no less profit, and it may have fewer pieces of an item type that is not counted.
            && multipliers.all(|(item_type, &multiplier)| item_type.scarce || multiplier == 0)
            // Each cut of the capped outside table must take off at least one cell.
            && !base.profits.is_tiny.contains(&true)
    }

    fn can_lower(&self, pass_work: u64) -> bool {
        !self.is_over && self.descent.last_work as f64 * PASS_PER_LISTING <= pass_work as f64
    }

    /// Lowers the cutoff, and caps the tables anew. The outside table of `base` must be valid for every pattern that beats
    /// the incumbent.
    pub fn lower(
        &mut self,
        context: &Context,
        base: &Tables,
        pass_work: u64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let pass = Pass::new(context, base, 0);
        let profits = &base.relaxation.profits;
        let is_current =
            |capped: &Tables| capped.relaxation.profits.multipliers == profits.multipliers;
        let mut cutoff = self.cutoff;
        if !self.tables.as_deref().is_some_and(is_current) {
            cutoff = base.relaxation.best_profit() + 1;
            self.descent = Descent::default();
        }
        let allowance = (ALLOWANCE * pass_work).max(context.tuning.guillotine.least_allowance);
        let mut listed = None;
        while self.can_lower(pass_work) {
            let lowest = pass.floor().max(1);
            let floor = (self.descent.target(cutoff.into(), lowest.into(), 1) as i32).max(lowest);
            let start = meter.work();
            let outcome =
                meter.within(allowance, |meter| list_blocks(&pass, Scope::Best { floor }, meter));
            let work = meter.work() - start;
            self.descent.learn(outcome.is_ok().then_some(work), cutoff.into(), 1);
            match outcome {
                Ok(blocks) => {
                    listed = Some(blocks.rows);
                    cutoff = floor;
                    self.is_over = floor == lowest;
                }
                Err(overrun) => {
                    self.descent.last_work = work;
                    self.is_over = overrun.limit().is_some();
                    break;
                }
            }
        }
        let Some(listed) = listed else { return Ok(()) };
        #[cfg(test)]
        support::reached::note("caps");
        // The old tables are freed before the new ones take their memory.
        self.tables = None;
        self.cutoff = 0;
        *context.beam_tables() = None;
        let inside = capped(base, cutoff, &listed, meter)?;
        let relaxation = RelaxedSheet { profits: profits.clone(), inside, work: 0 };
        let least_cut = pass
            .shapes
            .iter()
            .map(|&shape| pass.shape(shape))
            .fold(pass.grid.sheet, |least, shape| {
                Size::new(least.length.min(shape.length), least.width.min(shape.width))
            });
        self.tables =
            Some(Arc::new(Tables { relaxation, outside: Outside::for_capped_inside(least_cut) }));
        self.cutoff = cutoff;
        Ok(())
    }
}

/// The capped inside table. `listed` has the rows of the blocks that reach the cutoff.
fn capped(
    base: &Tables,
    cutoff: i32,
    listed: &[Line],
    meter: &mut Meter,
) -> Result<Inside, Interrupted> {
    let inside = &base.relaxation.inside.table;
    let grid = inside.grid;
    let mut lines = listed.iter().peekable();
    // The best listed profit within each cell of the current row.
    let mut best_listed = vec![0; inside.stride];
    Inside::of_rows(grid, meter, |y, row| {
        while let Some(line) = lines.next_if(|line| grid.row(line.side) == y) {
            for member in &line.members {
                let longer = best_listed[grid.column(member.other_side)..].iter_mut();
                longer.take_while(|best| **best < member.best).for_each(|best| *best = member.best);
            }
        }
        let cells = inside.row(y).iter().zip(base.outside.table.row(y)).zip(&best_listed);
        for (cap, ((&inside, &outside), &best)) in row.iter_mut().zip(cells) {
            *cap = inside.min(best.max(cutoff - 1 - outside));
        }
    })
}
