//! The work on one view's relaxation, phase by phase: multipliers where demands are shared, the table, and then ever
//! larger beams.

use twocut_problem::Trial;

use super::beam::{self, Target};
use super::pieces::Pieces;
use super::shard::{Breadth, Overflow};
use super::table::SplitTable;
use super::{multipliers, tally};
use crate::knapsack::{Interrupted, Meter};
use crate::search::SplitItemTuning;

/// After this many beams in a row have found nothing better, no further one looks for patterns.
const MAX_FAILURES: u32 = 4;
/// Each beam has this many times the states of the last.
const GROWTH: usize = 4;
/// The multipliers for pieces that may turn have this name as a method.
const ROTATION: &str = "two/ribbon-rotation";
/// The beams with pooled gaps have this name as a method.
const POOLING: &str = "two/pooling";

#[derive(Default)]
pub(super) enum Phase {
    Plan,
    Multipliers(Pieces),
    Table(SplitTable),
    Beam(Beams),
    #[default]
    Done,
}

pub(super) struct Beams {
    table: SplitTable,
    /// The states of the next beam.
    size: usize,
    overflow: Overflow,
    /// What its states will cost, going by the last beam.
    state_work: u64,
    failures: u32,
}

/// What a phase leaves.
pub(super) struct PhaseEnd {
    /// A bound on the view's patterns that reach the cutoff.
    pub bound: i64,
    pub next: Phase,
    /// What the next phase is thought to cost. The tree gets a share of that first.
    pub wait: u64,
}

impl PhaseEnd {
    fn last(bound: i64) -> Self {
        Self { bound, next: Phase::Done, wait: 0 }
    }
}

impl Phase {
    /// How many threads it can keep busy. Layers are bound by memory and gain little from them, so a beam is shared
    /// only if its states will outweigh its layers.
    pub fn useful_threads(&self, tuning: &SplitItemTuning) -> usize {
        match self {
            Self::Beam(Beams { table, size, overflow: Overflow::Drop, state_work, .. })
                if *state_work >= tuning.layer_weight * table.work() =>
            {
                (size / tuning.states_per_thread).max(1)
            }
            _ => 1,
        }
    }
}

/// What a phase runs with.
pub(super) struct PhaseRunner<'a, 'm> {
    pub target: Target<'a>,
    /// It has one view's share of the memory.
    pub tuning: SplitItemTuning,
    pub trial: &'a Trial,
    pub tree_bound: i64,
    pub threads: usize,
    pub meter: &'a mut Meter<'m>,
}

impl PhaseRunner<'_, '_> {
    pub fn run(mut self, phase: Phase) -> Result<PhaseEnd, Interrupted> {
        let start = self.meter.work();
        let (method, end) = match phase {
            Phase::Plan => (None, self.plan()?),
            Phase::Multipliers(pieces) => (Some(ROTATION), self.price_demands(pieces)?),
            Phase::Table(table) => (None, self.fill_table(table)?),
            Phase::Beam(beams) => {
                ((beams.overflow == Overflow::Pool).then_some(POOLING), self.run_beam(beams)?)
            }
            Phase::Done => (None, PhaseEnd::last(i64::MAX)),
        };
        if let Some(method) = method {
            self.trial.count(method, self.meter.work() - start, end.bound < self.tree_bound);
        }
        Ok(end)
    }

    /// The gap that the tree has left.
    fn tree_gap(&self) -> i64 {
        self.tree_bound - self.target.incumbent.value()
    }

    fn plan(&mut self) -> Result<PhaseEnd, Interrupted> {
        let Target { problem, view, .. } = self.target;
        match Pieces::all(problem, view, &self.tuning) {
            Some(pieces) if pieces.share_a_demand() && self.trial.allows(ROTATION) => {
                let wait = (multipliers::step_work(&pieces) * self.tuning.steps) as u64;
                Ok(PhaseEnd { bound: i64::MAX, next: Phase::Multipliers(pieces), wait })
            }
            pieces => self.prepare_table(
                pieces.filter(|pieces| !pieces.share_a_demand()),
                &vec![0; problem.item_types.len()],
            ),
        }
    }

    /// Bounds the view with multipliers on the shared demands. If those are too many for a beam to
    /// count, the beams get only flat pieces.
    fn price_demands(&mut self, pieces: Pieces) -> Result<PhaseEnd, Interrupted> {
        let problem = self.target.problem;
        let (bound, multipliers) =
            multipliers::optimise(problem, &pieces, self.tuning.steps, self.meter)?;
        // Well above the tree's bound, as on a coarse grid, the relaxation is worth no more work.
        if bound - self.tree_bound > self.tree_gap() / 4 {
            return Ok(PhaseEnd::last(bound));
        }
        let is_countable = tally::counters(problem, &pieces.list).is_some();
        Ok(PhaseEnd { bound, ..self.prepare_table(is_countable.then_some(pieces), &multipliers)? })
    }

    /// Prepares the table of these pieces, or else of the flat ones.
    fn prepare_table(
        &mut self,
        pieces: Option<Pieces>,
        multipliers: &[i64],
    ) -> Result<PhaseEnd, Interrupted> {
        let Target { problem, view, incumbent } = self.target;
        let Some(pieces) = pieces.or_else(|| Pieces::flat(problem, view, &self.tuning)) else {
            return Ok(PhaseEnd::last(i64::MAX));
        };
        let copies = pieces.list.len() / problem.item_types.len();
        let table = SplitTable::new(
            problem,
            pieces,
            multipliers,
            incumbent.cutoff(),
            self.tuning.bytes,
            self.meter,
        )?;
        // With many pieces to a multiplier the tree does well, and is given longer.
        let wait = table.work() * (2 * copies).saturating_sub(1).clamp(1, 9) as u64;
        Ok(PhaseEnd { bound: i64::MAX, next: Phase::Table(table), wait })
    }

    fn fill_table(&mut self, mut table: SplitTable) -> Result<PhaseEnd, Interrupted> {
        let best = table.fill(self.meter)?;
        let bound = table.bound_on_view(best);
        // A table far above the tree's bound would guide a beam badly.
        if best < self.target.incumbent.cutoff() || best - self.tree_bound > self.tree_gap() {
            return Ok(PhaseEnd::last(bound));
        }
        let size = self.tuning.first_beam;
        let beams = Beams { table, size, overflow: Overflow::Drop, state_work: 0, failures: 0 };
        Ok(PhaseEnd { bound, next: Phase::Beam(beams), wait: 0 })
    }

    fn run_beam(&mut self, mut beams: Beams) -> Result<PhaseEnd, Interrupted> {
        let incumbent = self.target.incumbent;
        let value_before = incumbent.value();
        let work_before = self.meter.work();
        let breadth = Breadth { size: beams.size, threads: self.threads, overflow: beams.overflow };
        let lost = beam::run(&beams.table, self.target, breadth, self.meter)?;
        let work = self.meter.work() - work_before;
        if beams.overflow == Overflow::Drop {
            beams.failures = if incumbent.value() > value_before { 0 } else { beams.failures + 1 };
            beams.state_work = GROWTH as u64 * work.saturating_sub(beams.table.work());
        }
        let bound = beams.table.bound_on_view(lost);
        if lost < incumbent.cutoff() || !self.choose_next(&mut beams) {
            return Ok(PhaseEnd::last(bound));
        }
        let wait =
            if beams.overflow == Overflow::Pool { work } else { work << beams.failures.min(2) };
        Ok(PhaseEnd { bound, next: Phase::Beam(beams), wait })
    }

    /// Once a beam has found nothing better, the incumbent may be the optimum, and each larger size first tries to
    /// prove that with pooled gaps. Returns false if no beam is left.
    fn choose_next(&self, beams: &mut Beams) -> bool {
        let fits = |overflow, size: usize| {
            size * beam::bytes_per_state(&beams.table, overflow) <= self.tuning.bytes / 2
        };
        let larger = GROWTH * beams.size;
        let may_drop = |size| beams.failures < MAX_FAILURES && fits(Overflow::Drop, size);
        // A shared demand gives too many states for pooled gaps to prove more than the table does.
        let suits_pooling = beams.table.pieces.is_complete && !beams.table.pieces.share_a_demand();
        let may_pool = suits_pooling && fits(Overflow::Pool, larger) && self.trial.allows(POOLING);
        (beams.size, beams.overflow) = match beams.overflow {
            Overflow::Pool if may_drop(beams.size) => (beams.size, Overflow::Drop),
            Overflow::Drop if may_drop(larger) && (beams.failures == 0 || !may_pool) => {
                (larger, Overflow::Drop)
            }
            _ if may_pool => (larger, Overflow::Pool),
            _ => return false,
        };
        true
    }
}
