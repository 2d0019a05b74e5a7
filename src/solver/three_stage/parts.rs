//! The heuristics, and the searches inside the search.
//!
//! A pattern of one strip is a two-stage pattern in the other direction, so the leads need not be that
//! wide, unless strips have limits. Two stages in the same direction give a start that the result is never worse than. And a few
//! strips of the best pattern, with the free width, are solved again as a sheet of their own.

use super::search::{Search, Worker};
use crate::knapsack::{Interrupted, Meter};
use crate::search::goal::{Goal, Outcome};
use crate::search::subproblem::Subproblem;
use crate::search::work;
use twocut_problem::{Direction, Pattern, PatternType, Sizes, StoppedBy};

/// The most strips that are solved again together.
const MOST_STRIPS: usize = 3;

#[derive(Clone, Copy)]
enum Heuristic {
    Anneal,
    Resolve,
    Beam,
}

/// The work that each gets, relative to the others. Where a sheet holds more than so many pieces of so many
/// kinds, a list has too few of its stacks, and the shares are those.
const SHARES: [u64; 3] = [2, 1, 6];
const MANY_PIECES: u64 = 70;
const MANY_KINDS: usize = 50;
const SHARES_OF_MANY: [u64; 3] = [6, 3, 2];

impl Search<'_> {
    pub(super) fn has_heuristics(&self) -> bool {
        self.tuning.heuristics && self.leaves.is_none() && self.shell.incumbent.value() > 0
    }

    pub(super) fn is_behind(&self, worker: &Worker, meter: &Meter) -> bool {
        let exact = worker.exact_work(meter);
        meter.work() - exact < self.tuning.stacks.heuristic_work(exact)
    }

    /// One turn of the heuristic that is behind.
    pub(super) fn improve(
        &self,
        worker: &mut Worker,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (tuning, before, incumbent) =
            (&self.tuning.stacks, meter.work(), &self.shell.incumbent);
        let roots = self.shell.queue().roots.clone();
        let is_open =
            |view: &usize| roots[*view].as_ref().is_some_and(|own| own.0 >= incumbent.needed());
        let views = Vec::from_iter((0..self.views.len()).filter(is_open));
        let has_beam = !views.is_empty() && !self.problem.sizes.pattern_type.has_head();
        let pieces = incumbent.best().map_or(0, |own| own.1.piece_count());
        let has_many = pieces > MANY_PIECES && self.problem.kinds.len() > MANY_KINDS;
        let shares = if has_many { SHARES_OF_MANY } else { SHARES };
        let all = [Heuristic::Anneal, Heuristic::Resolve, Heuristic::Beam].into_iter();
        let due = |&own: &Heuristic| worker.heuristic_work[own as usize] / shares[own as usize];
        let next = all.take(2 + usize::from(has_beam)).min_by_key(due).unwrap_or(Heuristic::Anneal);
        match next {
            Heuristic::Anneal => worker.annealing.advance(
                self.problem,
                incumbent,
                tuning.annealing_turn,
                &mut worker.draws,
                meter,
            )?,
            Heuristic::Resolve => self.resolve_strip(worker, meter),
            Heuristic::Beam => {
                let view = views[worker.draws.below(views.len())];
                let multipliers = roots[view].as_ref().map_or(&[][..], |own| &own.1);
                worker.beams.turn(
                    (self.problem, incumbent),
                    (self.views[view].direction, multipliers),
                    self.tuning,
                    &mut worker.draws,
                    meter,
                )?;
            }
        }
        meter.add(work::HEURISTIC_TURN);
        worker.heuristic_work[next as usize] += meter.work() - before;
        self.shell.report(|| self.open_bound());
        if self.shell.should_stop(meter.work()) { Err(Interrupted) } else { Ok(()) }
    }

    fn search_part(
        &self,
        worker: &mut Worker,
        part: &Subproblem,
        work: u64,
        meter: &mut Meter,
    ) -> Outcome<Pattern> {
        let goal = Goal { stop: &|| self.shell.should_stop(0), ..*self.shell.goal };
        let outcome = part.search(
            self.problem,
            &goal,
            work,
            &self.tuning.inside_stacks(),
            worker.two_stages,
            meter,
        );
        worker.statistics.add(outcome.statistics);
        outcome
    }

    /// Searches the whole sheet in two stages, and returns its bound and the limit that it has met.
    pub(super) fn whole_sheet(
        &self,
        worker: &mut Worker,
        direction: Direction,
        work: u64,
        meter: &mut Meter,
    ) -> (i64, Option<StoppedBy>) {
        let (sizes, demands) = (self.problem.sizes, self.problem.demands());
        let part = Subproblem {
            sheet: (sizes.length, sizes.width),
            directions: direction.alone(),
            pattern_type: PatternType::TwoStage,
            demands: &demands,
            above: self.shell.incumbent.value(),
        };
        let mut outcome = self.search_part(worker, &part, work, meter);
        if let Some((value, pattern)) = outcome.found.pop() {
            let is_allowed = sizes.directions.contains(&direction);
            let first_cut = if is_allowed { direction } else { direction.other() };
            self.shell.incumbent.keep(value, || {
                Pattern::of(first_cut, pattern.into_strips(first_cut, self.problem.fit()))
            });
        }
        (outcome.bound, outcome.limit)
    }

    /// Cuts a few strips of the best pattern again, in all the width that the others leave: as one strip,
    /// which is quick, or as any number.
    fn resolve_strip(&self, worker: &mut Worker, meter: &mut Meter) {
        let Some((value, pattern)) = self.shell.incumbent.best() else { return };
        let (sizes, direction, draws) =
            (self.problem.sizes, pattern.first_cut(), &mut worker.draws);
        let mut kept = pattern.tidied(self.problem.fit());
        let as_one = draws.below(2) == 0 && sizes.strips == Sizes::ANY_STRIP;
        for taken in 0..1 + draws.below(if as_one { 2 } else { MOST_STRIPS }) {
            // A T-shape's head comes first, and there can be no second.
            let is_head = taken == 0 && sizes.pattern_type.has_head();
            kept.take_strip(if is_head { 0 } else { draws.below(kept.panels.len()) });
        }
        let mut demands = self.problem.demands();
        kept.uses().for_each(|(kind, pieces)| demands[kind] -= pieces);
        let kept_value = self.problem.value_of(&kept);
        let (along, across) = direction.orient(sizes.length, sizes.width);
        let sheet = direction.orient(along, across - kept.extent(sizes.kerf.into()) as u32);
        let (inner, pattern_type) = if as_one {
            (direction.other(), PatternType::TwoStage)
        } else {
            (direction, sizes.pattern_type)
        };
        let part = Subproblem {
            sheet,
            directions: inner.alone(),
            pattern_type,
            demands: &demands,
            above: value - kept_value,
        };
        if let Some((gain, own)) =
            self.search_part(worker, &part, self.tuning.resolve_work, meter).found.pop()
        {
            kept.panels.extend(own.into_strips(direction, self.problem.fit()));
            self.shell.incumbent.keep(kept_value + gain, || kept);
        }
    }
}
