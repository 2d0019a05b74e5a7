//! Searches inside the search.
//!
//! A pattern of one strip is a two-stage pattern in the other direction, so the leads need not be that
//! wide. Two stages in the same direction give a start that the result is never worse than. And a few
//! strips of the best pattern, with the free width, are solved again as a sheet of their own.

use super::search::{Search, Worker};
use crate::knapsack::Meter;
use crate::problem::{Direction, Pattern, PatternType, Stack, Strip};
use crate::solver::goal::{Goal, Outcome};
use crate::solver::part::Part;

/// The most strips that are solved again together.
const MOST_STRIPS: usize = 3;

impl Search<'_> {
    fn search_part(
        &self,
        worker: &mut Worker,
        part: &Part,
        work: u64,
        meter: &mut Meter,
    ) -> Outcome<Pattern> {
        let goal = Goal { stop: &|| self.should_stop(0), ..*self.goal };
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

    /// Searches the whole sheet in two stages, and returns its bound and whether memory ran out.
    pub(super) fn whole_sheet(
        &self,
        worker: &mut Worker,
        direction: Direction,
        work: u64,
        meter: &mut Meter,
    ) -> (i64, bool) {
        let (sizes, demands) = (self.problem.sizes, self.problem.demands());
        let part = Part {
            sheet: (sizes.length, sizes.width),
            direction,
            pattern_type: PatternType::TwoStage,
            demands: &demands,
            above: self.incumbent.value(),
        };
        let mut outcome = self.search_part(worker, &part, work, meter);
        if let Some((value, pattern)) = outcome.found.pop() {
            let is_allowed = sizes.directions.contains(&direction);
            let as_one_strip = |pattern| Pattern::new(direction.other(), [as_strip(&pattern)]);
            self.incumbent.keep(value, || if is_allowed { pattern } else { as_one_strip(pattern) });
        }
        (outcome.bound, outcome.is_out_of_memory)
    }

    /// Cuts a few strips of the best pattern again, in all the width that the others leave: as one strip,
    /// which is quick, or as any number.
    pub(super) fn resolve_strip(&self, worker: &mut Worker, meter: &mut Meter) {
        let Some((value, pattern)) = self.incumbent.best() else { return };
        let (sizes, direction, draws) =
            (self.problem.sizes, pattern.first_cut(), &mut worker.draws);
        let mut kept = self.problem.tidied(&pattern).strips().to_vec();
        let as_one = draws.below(2) == 0;
        for taken in 0..1 + draws.below(if as_one { 2 } else { MOST_STRIPS }) {
            // A T-shape's head comes first, and there can be no second.
            let at =
                if taken == 0 && self.views[0].is_t_shape { 0 } else { draws.below(kept.len()) };
            if let Some(strip) = kept.get_mut(at) {
                *strip = strip.times(strip.repeat() - 1);
            }
            kept.retain(|strip| strip.repeat() > 0);
        }
        let (kept, mut demands) = (Pattern::new(direction, kept), self.problem.demands());
        kept.uses().for_each(|(kind, pieces)| demands[kind] -= pieces);
        let kept_value: i64 =
            kept.uses().map(|(kind, pieces)| self.problem.kinds[kind].value * pieces as i64).sum();
        let (along, across) = direction.orient(sizes.length, sizes.width);
        let sheet = direction.orient(along, across - kept.extent(sizes.kerf.into()) as u32);
        let (inner, pattern_type) = if as_one {
            (direction.other(), PatternType::TwoStage)
        } else {
            (direction, sizes.pattern_type)
        };
        let part = Part {
            sheet,
            direction: inner,
            pattern_type,
            demands: &demands,
            above: value - kept_value,
        };
        if let Some((gain, own)) =
            self.search_part(worker, &part, self.tuning.resolve_work, meter).found.pop()
        {
            let own = if as_one { vec![as_strip(&own)] } else { own.strips().to_vec() };
            let strips = kept.strips().iter().cloned().chain(own);
            self.incumbent.keep(kept_value + gain, || Pattern::new(direction, strips));
        }
    }
}

/// The strips of a two-stage pattern are the stacks of one strip in the other direction.
fn as_strip(pattern: &Pattern) -> Strip {
    let stack =
        |strip: &Strip| Stack::new(strip.width(), strip.repeat(), strip.pieces().iter().copied());
    Strip::of_stacks(0, 1, pattern.strips().iter().map(stack))
}
