//! Lowers the bound: by multipliers, and by passes for targets that fall from it.

use std::sync::Arc;

use twocut_problem::StoppedBy;

use super::blocks::{Blocks, Scope};
use super::caps::Caps;
use super::multipliers::{RelaxedSheet, Tables};
use super::pass::Pass;
use super::shared::Search;
use super::states;
use crate::knapsack::{Interrupted, Meter};
use crate::model::scarce_area_multipliers;
use crate::search::listed::Overrun;
use crate::search::{Descent, Effort, Tightening, Worker};

/// The bundle keeps so many columns.
const BUNDLE_COLUMNS: usize = 256;
/// Multipliers are tried for as long as they promise a small share of the gap.
const EFFORT: Effort = Effort { evaluations: usize::MAX, worthwhile: 0.004 };
/// The heuristics get this work for each cell before the first table. A coarse one seldom beats the area bound.
const DELAY_PER_CELL: u64 = 8;
const DELAY_PER_COARSE_CELL: u64 = 40;
/// A pass is given up at so many times the work of the last.
const ALLOWANCE: u64 = 20;
/// An outside table also serves the targets so many times further below the bound.
const OUTSIDE_DEPTH: i64 = 3;
/// The passes end when so many have met a limit, each with a nearer target.
const MOST_OVERRUNS: u32 = 3;

pub(super) struct Proof {
    tightening: Tightening,
    /// Those of the best multipliers, and a table to try others in.
    tables: Arc<Tables>,
    trial: RelaxedSheet,
    pub caps: Caps,
    /// The work of all evaluations.
    tightening_work: u64,
    descent: Descent,
    /// The work that the next pass may take.
    allowance: u64,
    overruns: u32,
    /// What the last of those has met.
    pub limit: Option<StoppedBy>,
}

impl Proof {
    pub fn new(search: &Search) -> Self {
        let mut tightening = Tightening::with_columns(BUNDLE_COLUMNS);
        tightening.start(&scarce_area_multipliers(search.problem), 0.0, EFFORT);
        Self {
            tightening,
            tables: Arc::new(Tables {
                relaxation: RelaxedSheet::new(search.grid),
                ..Tables::default()
            }),
            trial: RelaxedSheet::new(search.grid),
            caps: Caps::default(),
            tightening_work: 0,
            descent: Descent::default(),
            allowance: 0,
            overruns: 0,
            limit: None,
        }
    }

    /// What an inside table takes, once there is one.
    pub fn table_work(&self) -> Option<u64> {
        self.tightening.least.map(|_| self.tables.relaxation.work)
    }

    /// How long the next turn of `tighten` waits, if there is one: for about the work that it takes.
    pub fn next_tightening(&self, search: &Search) -> Option<u64> {
        let per_cell = if search.grid.is_exact() { DELAY_PER_CELL } else { DELAY_PER_COARSE_CELL };
        let delay = if self.tightening_work == 0 {
            search.grid.cells() as u64 * per_cell
        } else {
            self.tightening_work
        };
        (!self.tightening.is_over()).then_some(delay)
    }

    /// Whether about so many more passes would end the search.
    pub fn is_within(&self, steps: i64, search: &Search) -> bool {
        self.descent.is_within(steps, search.state.bound() - search.state.incumbent.cutoff())
    }

    pub fn can_descend(&self) -> bool {
        self.tightening.least.is_some() && self.overruns < MOST_OVERRUNS
    }

    /// Tries multipliers for as much work as they have had.
    pub fn tighten(&mut self, search: &Search, worker: &mut Worker) -> Result<(), Interrupted> {
        let start = worker.meter.work();
        let work = self.tightening_work.max(search.tuning.guillotine.least_tightening);
        while !self.tightening.is_over()
            && worker.meter.work() - start < work
            && !worker.should_stop()
        {
            if self.tightening.step(&mut self.trial, worker)? {
                let tables = unshared(search, &mut self.tables);
                std::mem::swap(&mut tables.relaxation, &mut self.trial);
                tables.outside.floor = i32::MAX;
                search.state.lower_bound_to(tables.relaxation.bound());
                search.state.report();
            }
        }
        self.tightening_work += worker.meter.work() - start;
        Ok(())
    }

    /// The capped tables, or without them those of the best multipliers.
    pub fn tightest(&self) -> &Arc<Tables> {
        self.caps.tables.as_ref().unwrap_or(&self.tables)
    }

    /// Makes the tightest tables valid for a target, and hands them to the beams if they serve those.
    pub fn prepare(
        &mut self,
        search: &Search,
        target: i64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let bound = self.tables.relaxation.bound();
        let tables = self.caps.tables.as_mut().unwrap_or(&mut self.tables);
        fill_outside(search, tables, (bound, target), meter)?;
        let needed = search.state.incumbent.cutoff();
        if tables.outside.floor <= tables.relaxation.floor_for(needed) {
            *search.beam_tables() = Some(tables.clone());
        }
        Ok(())
    }

    /// One pass. If it ends, either the incumbent is optimal or no pattern reaches its target.
    pub fn descend(&mut self, search: &Search, worker: &mut Worker) -> Result<(), Interrupted> {
        let Worker { state, problem, incumbent, .. } = *worker;
        let bound = state.bound();
        if self.caps.are_due(search, &self.tables.relaxation, self.descent.last_work) {
            let lower_caps = |Worker { meter, .. }: &mut Worker| {
                fill_outside(search, &mut self.tables, (bound, incumbent.cutoff()), meter)?;
                self.caps.lower(search, &self.tables, self.descent.last_work, meter)
            };
            worker.run_method("any/caps", lower_caps).transpose()?;
        }
        let Worker { meter, statistics, .. } = worker;
        let least =
            self.descent.target(bound, incumbent.cutoff(), problem.unit).max(incumbent.cutoff());
        self.prepare(search, least, meter)?;
        let allowance =
            self.allowance.max(meter.work() / 2).max(search.tuning.guillotine.least_allowance);
        let pass = Pass::new(search, self.tightest(), least);
        let start = meter.work();
        // It gives a value that no pattern reaches.
        let outcome = meter.within(allowance, |meter| {
            let blocks = Blocks::list(&pass, Scope::Small, meter)?;
            statistics.nodes +=
                u64::from(blocks.store.len()) + states::search(&pass, &blocks, meter)?;
            Ok(pass.target())
        });
        let work = meter.work() - start;
        self.descent.learn(outcome.is_ok().then_some(work), bound, problem.unit);
        match outcome.map_err(Overrun::limit) {
            Ok(target) => {
                search.state.lower_bound_to(target - 1);
                self.allowance = work * ALLOWANCE;
            }
            Err(None) => {
                #[cfg(test)]
                support::reached::note("a pass is given up");
                self.allowance = 2 * allowance;
            }
            Err(limit) => (self.limit, self.overruns) = (limit, self.overruns + 1),
        }
        Ok(())
    }
}

/// The tables, which no other thread can then get.
fn unshared<'t>(search: &Search, tables: &'t mut Arc<Tables>) -> &'t mut Tables {
    *search.beam_tables() = None;
    Arc::make_mut(tables)
}

/// Makes the outside table valid for a target below a bound, and for some lower ones.
fn fill_outside(
    search: &Search,
    tables: &mut Arc<Tables>,
    (bound, target): (i64, i64),
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    let needed = search.state.incumbent.cutoff();
    if tables.outside.floor <= tables.relaxation.floor_for(target) {
        return Ok(());
    }
    let Tables { relaxation, outside } = unshared(search, tables);
    let depth = (bound - target).saturating_mul(OUTSIDE_DEPTH);
    let lowest = target.saturating_sub(depth).max(needed).min(target);
    outside.fill(&relaxation.inside, relaxation.floor_for(lowest), meter)
}
