//! Lowers the bound: by multipliers, and by passes for targets that fall from it.

use std::sync::Arc;

use super::blocks::{Blocks, Scope};
use super::caps::Caps;
use super::multipliers::{Relaxation, Tightening};
use super::pass::{Pass, Tables};
use super::search::Search;
use super::states;
use crate::knapsack::{Interrupted, Meter};
use crate::search::descent::Descent;
use crate::search::listed::Overrun;
use twocut_problem::{Statistics, StoppedBy};

const BUNDLE_COLUMNS: usize = 256;
/// Multipliers are tried while they promise this share of the gap.
const WORTHWHILE: f64 = 0.004;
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
    trial: Relaxation,
    pub caps: Caps,
    /// The work of all evaluations.
    tightening_work: u64,
    descent: Descent,
    /// The work that the next pass may take.
    allowance: u64,
    overruns: u32,
    /// What the last of those has met.
    pub limit: Option<StoppedBy>,
    pub statistics: Statistics,
}

impl Proof {
    pub fn new(search: &Search) -> Self {
        let problem = search.problem;
        Self {
            tightening: Tightening::new(problem, search.grid, BUNDLE_COLUMNS),
            tables: Arc::default(),
            trial: Relaxation::default(),
            caps: Caps::default(),
            tightening_work: 0,
            descent: Descent::default(),
            allowance: 0,
            overruns: 0,
            limit: None,
            statistics: Statistics::default(),
        }
    }

    /// What an inside table takes on average, once there is one.
    pub fn table_work(&self) -> Option<u64> {
        self.tightening_work.checked_div(self.statistics.evaluations)
    }

    /// How long the next turn of `tighten` waits, if there is one: for about the work that it takes.
    pub fn next_tightening(&self, search: &Search) -> Option<u64> {
        let first = search.grid.cells() as u64
            * if search.grid.is_exact() { DELAY_PER_CELL } else { DELAY_PER_COARSE_CELL };
        (!self.tightening.is_done).then_some(if self.tightening_work == 0 {
            first
        } else {
            self.tightening_work
        })
    }

    /// Whether about so many more passes would end the search.
    pub fn is_within(&self, steps: i64, search: &Search) -> bool {
        self.descent.is_within(steps, search.bound() - search.shell.incumbent.needed())
    }

    pub fn can_descend(&self) -> bool {
        self.statistics.evaluations > 0 && self.overruns < MOST_OVERRUNS
    }

    /// Tries multipliers for as much work as they have had.
    pub fn tighten(&mut self, search: &Search, meter: &mut Meter) -> Result<(), Interrupted> {
        let (incumbent, start) = (&search.shell.incumbent, meter.work());
        let work = self.tightening_work.max(search.tuning.guillotine.least_tightening).max(1);
        while !self.tightening.is_done && meter.work() - start < work {
            if search.should_stop(meter.work()) {
                break;
            }
            let is_best = self.tightening.step(
                search.problem,
                (&mut self.trial, search.grid),
                incumbent,
                WORTHWHILE,
                meter,
            )?;
            self.statistics.evaluations += 1;
            search.lower_bound_to(self.tightening.bound);
            if is_best {
                let tables = own_tables(search, &mut self.tables);
                std::mem::swap(&mut tables.relaxation, &mut self.trial);
                tables.outside.floor = i32::MAX;
            }
        }
        self.tightening_work += meter.work() - start;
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
        let tables = self.caps.tables.as_mut().unwrap_or(&mut self.tables);
        fill_outside(search, tables, (self.tightening.bound, target), meter)?;
        let needed = search.shell.incumbent.needed();
        if tables.outside.floor <= tables.relaxation.floor_for(search.problem, needed) {
            search.shell.queue().tables = Some(tables.clone());
        }
        Ok(())
    }

    /// One pass. If it ends, either the incumbent is optimal or no pattern reaches its target.
    pub fn descend(&mut self, search: &Search, meter: &mut Meter) -> Result<(), Interrupted> {
        let (problem, incumbent, bound) = (search.problem, &search.shell.incumbent, search.bound());
        if self.caps.are_due(search, &self.tables.relaxation, self.descent.last_work) {
            fill_outside(search, &mut self.tables, (bound, incumbent.needed()), meter)?;
            self.caps.lower(search, &self.tables, self.descent.last_work, meter)?;
        }
        let least =
            self.descent.target(bound, incumbent.needed(), problem.unit).max(incumbent.needed());
        self.prepare(search, least, meter)?;
        let allowance =
            self.allowance.max(meter.work() / 2).max(search.tuning.guillotine.least_allowance);
        let (outcome, work) =
            meter.within(allowance, |meter| (self.pass(search, least, meter), meter.work()));
        self.descent.learn(outcome.is_ok().then_some(work), bound, problem.unit);
        match outcome.map_err(Overrun::limit) {
            Ok(target) => {
                search.lower_bound_to(target - 1);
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

    /// Returns a value that no pattern reaches.
    fn pass(&mut self, search: &Search, least: i64, meter: &mut Meter) -> Result<i64, Overrun> {
        let pass = Pass::new(search, self.tightest(), least);
        let blocks = Blocks::list(&pass, Scope::Small, meter)?;
        let (states, target) = (states::search(&pass, &blocks, meter)?, pass.target());
        self.statistics.nodes += u64::from(blocks.store.len()) + states;
        Ok(target)
    }
}

/// The tables, which no other thread can then get.
fn own_tables<'t>(search: &Search, tables: &'t mut Arc<Tables>) -> &'t mut Tables {
    search.shell.queue().tables = None;
    Arc::make_mut(tables)
}

/// Makes the outside table valid for a target below a bound, and for some lower ones.
fn fill_outside(
    search: &Search,
    tables: &mut Arc<Tables>,
    (bound, target): (i64, i64),
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    let (problem, needed) = (search.problem, search.shell.incumbent.needed());
    if tables.outside.floor <= tables.relaxation.floor_for(problem, target) {
        return Ok(());
    }
    let Tables { relaxation, outside } = own_tables(search, tables);
    let depth = (bound - target).saturating_mul(OUTSIDE_DEPTH);
    let lowest = target.saturating_sub(depth).max(needed).min(target);
    outside.fill(&relaxation.inside, relaxation.floor_for(problem, lowest), meter)
}
