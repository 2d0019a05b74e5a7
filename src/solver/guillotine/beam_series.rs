//! A series of beam searches. Each lists more blocks than the last, and is as broad as that listing is worth.

use super::beam;
use super::context::Context;
use super::listing::{Scope, list_blocks};
use super::pass::Pass;
use super::relaxation::{RelaxedSheet, Tables};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Grid, favouring_large, is_near_full, scarce_area_multipliers};
use crate::search::listed::Overrun;

/// The first beam of the first thread keeps this many states in a band.
const FIRST_BREADTH: f64 = 8.0;
/// The first listing keeps this many blocks of a size.
const FIRST_PER_SIZE: f64 = 4.0;
/// The tolerance grows by this factor from one listing to the next.
const TOLERANCE_GROWTH: f64 = 1.35;
/// The blocks of a size grow by this factor.
const PER_SIZE_GROWTH: f64 = 1.4;
/// The breadth grows by this factor after a beam that was full.
const BREADTH_GROWTH: f64 = 1.2;
/// The tolerance and the blocks grow twice over after a turn whose work has grown by less than this factor.
const FLAT_GROWTH: f64 = 1.5;
/// A turn that takes too long divides the tolerance by this.
const TOLERANCE_RETREAT: f64 = 1.3;
/// A beam that is too cheap for its listing runs again, this many times as broad.
const WIDENING: f64 = 2.5;
/// At this tolerance every block is listed, and the series ends.
const LAST_TOLERANCE: f64 = 1e4;
/// Where large pieces go first, a profit is weighted by its piece's area to this power.
const AREA_POWER: f64 = 0.01;
/// In a near-full list it is weighted with this power.
const AREA_POWER_NEAR_FULL: f64 = 0.03;

pub(super) struct BeamSeries {
    /// The share of the gap by which the blocks of a whole sheet may together fall below the inside table.
    tolerance: f64,
    /// The gap counts as no more than this share of the sheet's profit, since the incumbent may be poor.
    most_gap: f64,
    /// A beam is widened until it takes this share of its listing's work.
    beam_share: f64,
    per_size: f64,
    breadth: f64,
    last_work: u64,
    pub is_over: bool,
}

impl BeamSeries {
    /// A series for the tables of the best multipliers. Each thread has another breadth.
    pub fn new(thread: usize) -> Self {
        Self {
            tolerance: 0.01,
            most_gap: 0.02,
            beam_share: 0.6,
            per_size: FIRST_PER_SIZE,
            breadth: FIRST_BREADTH * (1 + thread) as f64,
            last_work: 0,
            is_over: false,
        }
    }

    /// A series for [`large_first_tables`], which need more blocks.
    pub fn large_first(thread: usize) -> Self {
        Self { tolerance: 0.05, most_gap: 0.05, beam_share: 0.2, ..Self::new(thread) }
    }

    /// The same for a pricing call, where a broad beam finds more columns than a long list does.
    pub fn for_columns(thread: usize) -> Self {
        Self { tolerance: 0.035, beam_share: 1.5, ..Self::large_first(thread) }
    }

    /// Makes one listing and runs its beams. `spent` is the work of the earlier turns.
    pub fn turn(&mut self, context: &Context, tables: &Tables, spent: u64, meter: &mut Meter) {
        let start = meter.work();
        let allowance = spent.max(start / 4).max(context.tuning.guillotine.least_allowance);
        match self.list_and_search(&Pass::new(context, tables, 0), allowance, meter) {
            Ok(is_full) => {
                let work = meter.work() - start;
                let steps = if (work as f64) < FLAT_GROWTH * self.last_work as f64 { 2 } else { 1 };
                self.last_work = work;
                self.tolerance *= TOLERANCE_GROWTH.powi(steps);
                self.per_size *= PER_SIZE_GROWTH.powi(steps);
                self.breadth *= if is_full { BREADTH_GROWTH } else { 1.0 };
                self.is_over = self.tolerance > LAST_TOLERANCE;
            }
            Err(Overrun::Work) => self.tolerance /= TOLERANCE_RETREAT,
            Err(Overrun::Memory | Overrun::Depth) => self.is_over = true,
        }
    }

    /// Returns whether the last beam was full.
    fn list_and_search(
        &mut self,
        pass: &Pass,
        allowance: u64,
        meter: &mut Meter,
    ) -> Result<bool, Overrun> {
        let best = f64::from(pass.relaxation.best_profit());
        let gap = (best - f64::from(pass.floor())).min(best * self.most_gap);
        let loss = (self.tolerance * gap / pass.grid.sheet.area() as f64) as f32;
        let scope = Scope::Beam { loss, per_size: self.per_size as usize };
        let start = meter.work();
        let blocks = meter.within(allowance, |meter| list_blocks(pass, scope, meter))?;
        let enough = self.beam_share * (meter.work() - start) as f64;
        loop {
            let start = meter.work();
            let breadth = self.breadth as usize;
            let is_full =
                meter.within(2 * allowance, |meter| beam::search(pass, &blocks, breadth, meter))?;
            if !is_full || (meter.work() - start) as f64 >= enough {
                return Ok(is_full);
            }
            self.breadth *= WIDENING;
        }
    }
}

/// Coarse tables under multipliers that give small pieces a little less profit for their area. Where nearly all pieces
/// must fit, the best multipliers make all blocks tie, and a beam would leave the large pieces over.
pub(super) fn large_first_tables(
    context: &Context,
    meter: &mut Meter,
) -> Result<Tables, Interrupted> {
    let Context { problem, state, tuning, .. } = *context;
    let tuning = &tuning.guillotine;
    let grid = Grid::new(context.grid.sheet, tuning.cells.min(tuning.coarse_cells), tuning.lines);
    let power = if is_near_full(problem) { AREA_POWER_NEAR_FULL } else { AREA_POWER };
    let multipliers = favouring_large(problem, &scarce_area_multipliers(problem), power, || 1.0);
    let mut tables = Tables { relaxation: RelaxedSheet::new(grid), ..Tables::default() };
    tables.relaxation.fill(problem, &multipliers, meter)?;
    let floor = tables.relaxation.floor_for(state.incumbent.cutoff());
    tables.outside.fill(&tables.relaxation.inside, floor, meter)?;
    Ok(tables)
}
