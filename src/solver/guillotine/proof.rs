//! Lowers the bound until it meets the incumbent: by better multipliers, and by passes for falling targets.

use std::sync::Arc;

use twocut_problem::StoppedBy;

use super::caps::Caps;
use super::context::Context;
use super::listing::{Scope, list_blocks};
use super::pass::Pass;
use super::relaxation::{RelaxedSheet, Tables};
use super::states;
use crate::knapsack::{Interrupted, Meter};
use crate::model::scarce_area_multipliers;
use crate::search::listed::Overrun;
use crate::search::{Descent, Effort, Tightening, Worker};

/// The bundle keeps this many columns.
const BUNDLE_COLUMNS: usize = 256;
/// Multipliers are tried for as long as they promise even a small share of the gap.
const EFFORT: Effort = Effort { evaluations: usize::MAX, worthwhile: 0.004 };
/// The heuristics get this much work for each cell before the first table is filled.
const DELAY_PER_CELL: u64 = 8;
/// They get this much where the sizes are fine, since the table then seldom beats the area bound.
const DELAY_PER_COARSE_CELL: u64 = 40;
/// A pass is given up at this many times the work of the last.
const ALLOWANCE: u64 = 20;
/// An outside table is filled for targets that lie this many times further below the bound, so that it lasts.
const OUTSIDE_DEPTH: i64 = 3;
/// The passes end once this many have met a limit, each with a nearer target than the last.
const MOST_OVERRUNS: u32 = 3;

pub(super) struct Proof {
    tightening: Tightening,
    /// The tables of the best multipliers.
    tables: Arc<Tables>,
    /// The table in which other multipliers are tried.
    trial: RelaxedSheet,
    pub caps: Caps,
    /// The work of all those trials.
    tightening_work: u64,
    descent: Descent,
    /// The work that the next pass may take.
    allowance: u64,
    /// The number of passes that have met a limit, and the last such limit.
    overruns: u32,
    pub limit: Option<StoppedBy>,
}

impl Proof {
    pub fn new(context: &Context) -> Self {
        let mut tightening = Tightening::with_columns(BUNDLE_COLUMNS);
        tightening.start(&scarce_area_multipliers(context.problem), 0.0, EFFORT);
        let trial = RelaxedSheet::new(context.grid);
        Self {
            tightening,
            tables: Arc::new(Tables { relaxation: trial.clone(), ..Tables::default() }),
            trial,
            caps: Caps::default(),
            tightening_work: 0,
            descent: Descent::default(),
            allowance: 0,
            overruns: 0,
            limit: None,
        }
    }

    /// The work that an inside table takes, once there is one.
    pub fn table_work(&self) -> Option<u64> {
        self.tightening.least.map(|_| self.tables.relaxation.work)
    }

    /// The delay of the next turn of `tighten`, which is about the work that it takes. `None` if there is no next turn.
    pub fn next_tightening(&self, context: &Context) -> Option<u64> {
        let per_cell = if context.has_fine_sizes { DELAY_PER_COARSE_CELL } else { DELAY_PER_CELL };
        let first_delay = context.grid.cells() as u64 * per_cell;
        let delay = if self.tightening_work == 0 { first_delay } else { self.tightening_work };
        (!self.tightening.is_over()).then_some(delay)
    }

    /// Whether about so many more passes would end the search.
    pub fn is_within(&self, passes: i64, context: &Context) -> bool {
        self.descent.is_within(passes, context.state.bound() - context.state.incumbent.cutoff())
    }

    pub fn can_descend(&self) -> bool {
        self.tightening.least.is_some() && self.overruns < MOST_OVERRUNS
    }

    /// Tries other multipliers, for as much work as all earlier ones have had.
    pub fn tighten(&mut self, context: &Context, worker: &mut Worker) -> Result<(), Interrupted> {
        let start = worker.meter.work();
        let end = start + self.tightening_work.max(context.tuning.guillotine.least_tightening);
        while !self.tightening.is_over() && worker.meter.work() < end && !worker.should_stop() {
            if self.tightening.step(&mut self.trial, worker)? {
                let tables = unshared(context, &mut self.tables);
                std::mem::swap(&mut tables.relaxation, &mut self.trial);
                tables.outside.floor = i32::MAX;
                context.state.lower_bound_to(tables.relaxation.bound());
                context.state.report();
            }
        }
        self.tightening_work += worker.meter.work() - start;
        Ok(())
    }

    /// The capped tables, or without them those of the best multipliers.
    pub fn tightest(&self) -> &Arc<Tables> {
        self.caps.tables.as_ref().unwrap_or(&self.tables)
    }

    /// Makes the tightest tables valid for a target, and hands them to the beams if they are valid for those too.
    pub fn prepare(
        &mut self,
        context: &Context,
        target: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let gap = self.tables.relaxation.bound() - target;
        let tables = self.caps.tables.as_mut().unwrap_or(&mut self.tables);
        fill_outside(context, tables, target, gap, meter)?;
        if tables.outside.floor <= tables.relaxation.floor_for(context.state.incumbent.cutoff()) {
            *context.beam_tables() = Some(tables.clone());
        }
        Ok(())
    }

    /// Runs one pass. If that ends, then either the incumbent is optimal or no pattern reaches the pass's target.
    pub fn descend(&mut self, context: &Context, worker: &mut Worker) -> Result<(), Interrupted> {
        let Worker { state, problem, incumbent, .. } = *worker;
        let bound = state.bound();
        if self.caps.are_due(context, &self.tables.relaxation, self.descent.last_work) {
            let lower_caps = |Worker { meter, .. }: &mut Worker| {
                fill_outside(context, &mut self.tables, incumbent.cutoff(), 0, meter)?;
                self.caps.lower(context, &self.tables, self.descent.last_work, meter)
            };
            worker.run_method("any/caps", lower_caps).transpose()?;
        }
        let Worker { meter, statistics, .. } = worker;
        let cutoff = incumbent.cutoff();
        let target = self.descent.target(bound, cutoff, problem.unit).max(cutoff);
        self.prepare(context, target, meter)?;
        let allowance =
            self.allowance.max(meter.work() / 2).max(context.tuning.guillotine.least_allowance);
        let pass = Pass::new(context, self.tightest(), target);
        let start = meter.work();
        let unreached = meter.within(allowance, |meter| {
            let blocks = list_blocks(&pass, Scope::Small, meter)?;
            statistics.nodes +=
                u64::from(blocks.store.len()) + states::search(&pass, &blocks, meter)?;
            Ok(pass.target())
        });
        let work = meter.work() - start;
        self.descent.learn(unreached.is_ok().then_some(work), bound, problem.unit);
        match unreached.map_err(Overrun::limit) {
            Ok(unreached) => {
                state.lower_bound_to(unreached - 1);
                self.allowance = work * ALLOWANCE;
            }
            Err(None) => {
                #[cfg(test)]
                support::reached::note("a pass is given up");
                self.allowance = 2 * allowance;
            }
            Err(limit) => {
                self.limit = limit;
                self.overruns += 1;
            }
        }
        Ok(())
    }
}

/// The tables for writing. They are taken from the beams first, so that they are seldom copied.
fn unshared<'t>(context: &Context, tables: &'t mut Arc<Tables>) -> &'t mut Tables {
    *context.beam_tables() = None;
    Arc::make_mut(tables)
}

/// Makes the outside table valid for a target that lies `gap` below the bound, and for some lower ones.
fn fill_outside(
    context: &Context,
    tables: &mut Arc<Tables>,
    target: i64,
    gap: i64,
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    if tables.outside.floor <= tables.relaxation.floor_for(target) {
        return Ok(());
    }
    let Tables { relaxation, outside } = unshared(context, tables);
    let deeper = target.saturating_sub(gap.saturating_mul(OUTSIDE_DEPTH));
    let lowest = deeper.max(context.state.incumbent.cutoff()).min(target);
    outside.fill(&relaxation.inside, relaxation.floor_for(lowest), meter)
}
