//! The ribbon work on one view, stage by stage: multipliers where demands are shared, the table,
//! and then ever larger beams.

use super::beam::{self, Target};
use super::pieces::{Limits, Pieces};
use super::shard::{Breadth, Overflow};
use super::table::{Layer, Ribbon};
use super::{multipliers, tally};
use crate::knapsack::{Interrupted, Meter};
use crate::search::Tuning;

/// The beams in a row that may find nothing better, each four times the size of the last.
const MAX_FAILURES: u32 = 4;
/// This is the name of the multipliers for pieces that may turn, as a method.
const ROTATION: &str = "two/ribbon-rotation";
/// This is the name of the beams with pooled gaps, as a method.
const POOLING: &str = "two/pooling";

pub(super) struct Stages {
    next: Stage,
    /// The work of the tree after which the next stage runs.
    pub due: u64,
}

enum Stage {
    Plan,
    Multipliers(Pieces),
    Table(Ribbon),
    Beam(Beams),
    Done,
}

struct Beams {
    ribbon: Ribbon,
    checkpoints: Vec<Layer>,
    /// Of the next beam.
    size: usize,
    overflow: Overflow,
    /// What its states will cost, going by the last beam.
    state_work: u64,
    failures: u32,
}

/// What a stage leaves.
struct Done {
    /// On the view's layouts that reach the needed value.
    bound: i64,
    next: Stage,
    /// What the next stage is thought to cost. The tree gets a share of that first.
    wait: u64,
}

impl Done {
    fn last(bound: i64) -> Self {
        Self { bound, next: Stage::Done, wait: 0 }
    }
}

impl Stages {
    pub fn new(tuning: &Tuning) -> Self {
        Self { next: Stage::Plan, due: tuning.ribbon_after }
    }

    /// How many threads the next stage can keep busy. Layers are bound by memory and gain little
    /// from them, so a beam is shared only if its states will outweigh its layers.
    pub fn useful_threads(&self, tuning: &Tuning) -> usize {
        match &self.next {
            Stage::Beam(Beams { ribbon, size, overflow: Overflow::Drop, state_work, .. })
                if *state_work >= tuning.layer_weight * ribbon.work() =>
            {
                (size / tuning.states_per_thread).max(1)
            }
            _ => 1,
        }
    }

    /// Runs the next stage on up to `threads` threads. Returns a bound on the view's layouts that
    /// reach the needed value.
    pub fn advance(
        &mut self,
        target: Target,
        tuning: &Tuning,
        tree_bound: i64,
        threads: usize,
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        let max_bytes = tuning.ribbon_bytes / target.problem.views.len();
        let limits = Limits { max_cells: tuning.ribbon_cells, max_bytes };
        let start = meter.work();
        let name = match self.next {
            Stage::Multipliers(_) => ROTATION,
            Stage::Beam(Beams { overflow: Overflow::Pool, .. }) => POOLING,
            _ => "two/ribbon-stage",
        };
        let done = match std::mem::replace(&mut self.next, Stage::Done) {
            Stage::Plan => plan(target, tuning, limits, meter)?,
            Stage::Multipliers(pieces) => {
                price_demands(target, pieces, tuning, limits, tree_bound, meter)?
            }
            Stage::Table(ribbon) => fill_table(target, ribbon, tuning, tree_bound, meter)?,
            Stage::Beam(beams) => beams.run_next(target, tuning, max_bytes / 2, threads, meter)?,
            Stage::Done => Done::last(i64::MAX),
        };
        tuning.trial.count(name, meter.work() - start, done.bound < tree_bound);
        self.due = match done.next {
            Stage::Done => u64::MAX,
            _ => self.due.saturating_add(done.wait.saturating_mul(tuning.ribbon_patience) / 2),
        };
        self.next = done.next;
        Ok(done.bound)
    }
}

fn plan(
    target: Target,
    tuning: &Tuning,
    limits: Limits,
    meter: &mut Meter,
) -> Result<Done, Interrupted> {
    let Target { problem, view, .. } = target;
    let pieces = match Pieces::new(problem, view, |_| true, limits) {
        Some(pieces) if pieces.share_a_demand() && !tuning.trial.allows(ROTATION) => {
            flat_pieces(target, limits)
        }
        Some(pieces) if pieces.share_a_demand() => {
            let wait = (multipliers::step_work(&pieces) * tuning.ribbon_steps) as u64;
            return Ok(Done { bound: i64::MAX, next: Stage::Multipliers(pieces), wait });
        }
        pieces => pieces.or_else(|| flat_pieces(target, limits)),
    };
    lay_ribbon(target, pieces, vec![0; problem.item_types.len()], limits, meter)
}

/// Those of each item type's narrower shape.
fn flat_pieces(Target { problem, view, .. }: Target, limits: Limits) -> Option<Pieces> {
    let shapes = &problem.views[view].shapes;
    let is_flat = |shape: u32| shapes[shape as usize].twin.is_none_or(|twin| twin < shape);
    Pieces::new(problem, view, is_flat, limits)
}

/// Bounds the view with multipliers on the shared demands. If those are too many for a beam to
/// count, the beams get only flat pieces.
fn price_demands(
    target: Target,
    pieces: Pieces,
    tuning: &Tuning,
    limits: Limits,
    tree_bound: i64,
    meter: &mut Meter,
) -> Result<Done, Interrupted> {
    let (bound, multipliers) =
        multipliers::optimise(target.problem, &pieces, tuning.ribbon_steps, meter)?;
    // Well above the tree's bound, as on a coarse grid, the ribbon is worth no more work.
    if bound - tree_bound > (tree_bound - target.incumbent.value()) / 4 {
        return Ok(Done::last(bound));
    }
    let is_countable = tally::counters(target.problem, &pieces.list).is_some();
    let pieces = if is_countable { Some(pieces) } else { flat_pieces(target, limits) };
    let done = lay_ribbon(target, pieces, multipliers, limits, meter)?;
    Ok(Done { bound, ..done })
}

fn lay_ribbon(
    Target { problem, incumbent, .. }: Target,
    pieces: Option<Pieces>,
    multipliers: Vec<i64>,
    limits: Limits,
    meter: &mut Meter,
) -> Result<Done, Interrupted> {
    let Some(pieces) = pieces else { return Ok(Done::last(i64::MAX)) };
    let ribbon =
        Ribbon::new(problem, pieces, &multipliers, incumbent.cutoff(), limits.max_bytes, meter)?;
    // With many pieces to a multiplier the tree does well, and is given longer.
    let copies = ribbon.pieces().len() / problem.item_types.len();
    let wait = ribbon.work() * (2 * copies).saturating_sub(1).clamp(1, 9) as u64;
    Ok(Done { bound: i64::MAX, next: Stage::Table(ribbon), wait })
}

fn fill_table(
    Target { problem, view, incumbent }: Target,
    ribbon: Ribbon,
    tuning: &Tuning,
    tree_bound: i64,
    meter: &mut Meter,
) -> Result<Done, Interrupted> {
    let checkpoints = beam::checkpoints(&ribbon, meter)?;
    let best = ribbon.owed() + ribbon.bound(0, &checkpoints[0], problem.views[view].width, 0);
    let bound = ribbon.bound_on_view(best);
    // A ribbon far above the tree's bound would guide a beam badly.
    if best < incumbent.cutoff() || best - tree_bound > tree_bound - incumbent.value() {
        return Ok(Done::last(bound));
    }
    let (size, overflow) = (tuning.first_beam, Overflow::Drop);
    let beams = Beams { ribbon, checkpoints, size, overflow, state_work: 0, failures: 0 };
    Ok(Done { bound, next: Stage::Beam(beams), wait: 0 })
}

impl Beams {
    fn run_next(
        mut self,
        target: Target,
        tuning: &Tuning,
        max_bytes: usize,
        threads: usize,
        meter: &mut Meter,
    ) -> Result<Done, Interrupted> {
        let (value_before, work_before) = (target.incumbent.value(), meter.work());
        let breadth = Breadth { size: self.size, threads, overflow: self.overflow };
        let Some(bound) = beam::run(&self.ribbon, &self.checkpoints, target, breadth, meter)?
        else {
            return Ok(Done::last(i64::MAX));
        };
        let work = meter.work() - work_before;
        if self.overflow == Overflow::Drop {
            self.failures =
                if target.incumbent.value() > value_before { 0 } else { self.failures + 1 };
            self.state_work = 4 * work.saturating_sub(self.ribbon.work());
        }
        let on_view = self.ribbon.bound_on_view(bound);
        if bound < target.incumbent.cutoff() || !self.choose_next(tuning, max_bytes) {
            return Ok(Done::last(on_view));
        }
        let wait =
            if self.overflow == Overflow::Pool { work } else { work << self.failures.min(2) };
        Ok(Done { bound: on_view, next: Stage::Beam(self), wait })
    }

    /// Beams grow fourfold. Once one has found nothing better, the incumbent may be the optimum,
    /// and each size first tries to prove that with pooled gaps. Returns false if none is left.
    fn choose_next(&mut self, tuning: &Tuning, max_bytes: usize) -> bool {
        let fits = |overflow, size: usize| {
            size * beam::bytes_per_state(&self.ribbon, overflow) <= max_bytes
        };
        let may_drop = |size| self.failures < MAX_FAILURES && fits(Overflow::Drop, size);
        let may_pool = self.ribbon.suits_pooling()
            && fits(Overflow::Pool, 4 * self.size)
            && tuning.trial.allows(POOLING);
        (self.size, self.overflow) = match self.overflow {
            Overflow::Pool if may_drop(self.size) => (self.size, Overflow::Drop),
            Overflow::Drop if may_drop(4 * self.size) && (self.failures == 0 || !may_pool) => {
                (4 * self.size, Overflow::Drop)
            }
            _ if may_pool => (4 * self.size, Overflow::Pool),
            _ => return false,
        };
        true
    }
}
