//! A series of beams. Each has more blocks than the last, and as much breadth as their listing is worth.

use super::beam;
use super::blocks::{Blocks, Narrowing, Scope};
use super::multipliers::{RelaxedSheet, Tables};
use super::pass::Pass;
use super::shared::Search;
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Grid, favouring_large, is_near_full, scarce_area_multipliers};
use crate::search::listed::Overrun;

const FIRST_BREADTH: f64 = 8.0;
const FIRST_PER_SIZE: f64 = 4.0;
/// From one listing to the next, the share, the blocks of a size and the breadth grow by these factors.
const SHARE_GROWTH: f64 = 1.35;
const PER_SIZE_GROWTH: f64 = 1.4;
const BREADTH_GROWTH: f64 = 1.2;
/// The share and the blocks grow twice after a turn with less than so many times the work of the last.
const FLAT_GROWTH: f64 = 1.5;
/// A listing that takes too long divides the share by this. A beam that is too cheap multiplies its breadth by that.
const SHARE_RETREAT: f64 = 1.3;
const WIDENING: f64 = 2.5;
/// At this share every block is listed, and the series ends.
const LAST_SHARE: f64 = 1e4;
/// Where large pieces go first, a gain is weighted by its piece's area to this power, or in a near-full list to that.
const AREA_POWERS: (f64, f64) = (0.01, 0.03);

pub(super) struct Beams {
    /// The share of the gap by which the blocks of a whole sheet may fall below the inside table.
    share: f64,
    /// A gap counts as no more than this share of the table's best, as the incumbent may be poor.
    most_gap: f64,
    /// A beam is widened until it takes this share of its listing's work.
    beam_work: f64,
    per_size: f64,
    breadth: f64,
    last_work: u64,
    pub is_over: bool,
    tables: Option<Tables>,
}

impl Beams {
    /// For the best multipliers. Each thread has another breadth.
    pub fn new(thread: usize) -> Self {
        let breadth = FIRST_BREADTH * (1 + thread) as f64;
        Self {
            share: 0.01,
            most_gap: 0.02,
            beam_work: 0.6,
            per_size: FIRST_PER_SIZE,
            breadth,
            last_work: 0,
            is_over: false,
            tables: None,
        }
    }

    /// For the tables of [`large_first`], which need more blocks.
    pub fn large_first(thread: usize) -> Self {
        Self { share: 0.05, most_gap: 0.05, beam_work: 0.2, ..Self::new(thread) }
    }

    /// A turn on tables of its own, which the first turn makes.
    pub fn turn_large_first(
        &mut self,
        search: &Search,
        spent: u64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Some(tables) = self.tables.take() else {
            self.tables = Some(large_first(search, meter)?);
            return Ok(());
        };
        self.turn(search, &tables, spent, meter);
        self.tables = Some(tables);
        Ok(())
    }

    /// One listing and its beams. `spent` is the work of those before.
    pub fn turn(&mut self, search: &Search, tables: &Tables, spent: u64, meter: &mut Meter) {
        let (pass, sheet, start) = (Pass::new(search, tables, 0), search.grid.sheet, meter.work());
        let most = f64::from(tables.relaxation.inside.at(sheet));
        let gap = (most - f64::from(pass.need())).min(most * self.most_gap);
        let narrowing = Narrowing {
            loss: (self.share * gap / sheet.area() as f64) as f32,
            per_size: self.per_size as usize,
        };
        let allowance = spent.max(start / 4).max(search.tuning.guillotine.least_allowance);
        let outcome = meter
            .within(allowance, |meter| Blocks::list(&pass, Scope::Beam(narrowing), meter))
            .and_then(|blocks| {
                let enough = self.beam_work * (meter.work() - start) as f64;
                loop {
                    let (before, breadth) = (meter.work(), self.breadth as usize);
                    let is_full = meter.within(2 * allowance, |meter| {
                        beam::search(&pass, &blocks, breadth, meter)
                    })?;
                    if !is_full || (meter.work() - before) as f64 >= enough {
                        return Ok(is_full);
                    }
                    self.breadth *= WIDENING;
                }
            });
        match outcome {
            Ok(is_full) => {
                let work = meter.work() - start;
                let is_flat = (work as f64) < FLAT_GROWTH * self.last_work as f64;
                let steps = if is_flat { 2 } else { 1 };
                self.last_work = work;
                self.share *= SHARE_GROWTH.powi(steps);
                self.per_size *= PER_SIZE_GROWTH.powi(steps);
                self.breadth *= if is_full { BREADTH_GROWTH } else { 1.0 };
                self.is_over = self.share > LAST_SHARE;
            }
            Err(Overrun::Work) => self.share /= SHARE_RETREAT,
            Err(Overrun::Memory | Overrun::Depth) => self.is_over = true,
        }
    }
}

/// Coarse tables under multipliers that make small pieces gain a little less for their area. Where nearly all
/// pieces must fit, the best multipliers make all blocks tie, and a beam would leave the large pieces over.
fn large_first(search: &Search, meter: &mut Meter) -> Result<Tables, Interrupted> {
    let Search { problem, state, tuning, .. } = *search;
    let tuning = &tuning.guillotine;
    let grid = Grid::new(search.grid.sheet, tuning.cells.min(tuning.coarse_cells), tuning.lines);
    let power = if is_near_full(problem) { AREA_POWERS.1 } else { AREA_POWERS.0 };
    let multipliers = favouring_large(problem, &scarce_area_multipliers(problem), power, || 1.0);
    let mut tables = Tables { relaxation: RelaxedSheet::new(grid), ..Tables::default() };
    tables.relaxation.fill(problem, &multipliers, meter)?;
    let floor = tables.relaxation.floor_for(state.incumbent.cutoff());
    tables.outside.fill(&tables.relaxation.inside, floor, meter).map(|()| tables)
}
