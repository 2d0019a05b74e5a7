//! A search inside a search: the same kinds on another sheet, with other demands, or in another pattern type.

use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::goal::Goal;
use crate::search::goal::Outcome;
use crate::search::tuning::Tuning;
use crate::search::work;
use crate::two_stage::tree::Workspace;
use twocut_problem::{Direction, Pattern, PatternType};

/// A smaller problem in the terms of the whole one.
pub(crate) struct Subproblem<'a> {
    /// With the kerf.
    pub sheet: (u32, u32),
    pub directions: &'static [Direction],
    pub pattern_type: PatternType,
    pub demands: &'a [u64],
    pub above: i64,
}

impl Subproblem<'_> {
    /// Searches with so much `work` for the `whole` problem's goal. The outcome's patterns have kinds, and
    /// its values are in that problem's fixed point.
    pub fn search(
        &self,
        whole: &Problem,
        goal: &Goal,
        work: u64,
        tuning: &Tuning,
        space: &mut Workspace,
        meter: &mut Meter,
    ) -> Outcome<Pattern> {
        let sizes = whole.sizes_of_kinds(self.sheet, self.directions, self.pattern_type);
        let own = whole.of_kinds(&sizes, self.demands);
        let [above, slack] =
            [self.above, goal.slack].map(|value| own.to_fixed_point((value / whole.unit) as u64));
        let work = work.min(goal.work_limit.saturating_sub(meter.work()));
        let goal =
            Goal { slack, first_only: goal.first_only, ..Goal::above(above, work, goal.stop) };
        let Outcome { found, bound, proved, limit, work, statistics } =
            crate::search(&own, &goal, tuning, space);
        meter.add(work + work::PREPARED_KIND * own.kinds.len() as u64);
        let to_whole = |value: i64| own.to_caller(value) as i64 * whole.unit;
        let found = Vec::from_iter(
            found.last().map(|(value, best)| (to_whole(*value), best.to_pattern(&own))),
        );
        Outcome { found, bound: to_whole(bound), proved, limit, work, statistics }
    }
}
