//! The patterns just below the best, listed once, so that most ranges of counts need no search of their own.
//!
//! The pieces of any pattern above the list's cutoff are among those of a listed one. So the best pattern of a range
//! is a listed one without the pieces that the range forbids, unless it is no better than the cutoff.

use std::sync::Mutex;

use twocut_problem::Column;

use super::call::{Call, Findings};
use crate::forcing::CountRange;
use crate::model::Problem;
use crate::search::threads::lock;
use crate::search::{Found, Goal};

/// The first cutoff is below the best value by that value divided by this number.
const FIRST_DEPTH_DIVISOR: u64 = 2000;
/// Each further cutoff is so many times as far below it.
const DEPTH_GROWTH: u64 = 3;
/// All listings together may take so many times the work of the search before them.
const WORK_FACTOR: u64 = 8;
/// The listings may take this much work in any case.
const LEAST_WORK: u64 = 2_000_000;
/// A list has at most so many patterns, as a longer one costs more to go through than it saves.
const MOST_PATTERNS: usize = 4000;

pub(super) struct Shortlist {
    pub columns: Vec<Column>,
    /// The list is complete above so many quanta.
    cutoff: u64,
}

impl Shortlist {
    /// Lists for falling cutoffs from `top` down to `floor` quanta, until there is an allowed column. It is `None`
    /// where the search cannot list, or would take too long.
    pub fn new(call: &mut Call, problem: &Problem, top: u64, floor: u64) -> Option<Self> {
        let Call { sizes, stop, .. } = *call;
        // A listing does not tell the items of one item type apart, and under placement constraints a piece cannot simply be taken out.
        let has_twins = problem.members.len() > problem.item_types.len();
        if has_twins || sizes.constraints.is_some() || !sizes.pattern_type.capabilities().lists {
            return None;
        }
        let tuning = call.tuning.listing();
        let end = call.work + (WORK_FACTOR * call.work).max(LEAST_WORK);
        let mut complete = None;
        let mut depth = top / FIRST_DEPTH_DIVISOR + 1;
        loop {
            let cutoff = top.saturating_sub(depth).max(floor);
            let found = Mutex::new(Vec::new());
            let list = |pattern: Found| lock(&found).push(pattern);
            let is_stopped = || lock(&found).len() > MOST_PATTERNS || stop.poll();
            let work = end.saturating_sub(call.work);
            let goal = Goal {
                list: Some(&list),
                ..Goal::above(problem.to_fixed_point(cutoff), work, &is_stopped)
            };
            if !call.search(problem, &goal, &tuning).proved {
                return complete;
            }
            let columns = Vec::from_iter(
                lock(&found).iter().map(|found| call.column(found.to_pattern(problem))),
            );
            let is_enough = cutoff == floor
                || columns.iter().any(|column| call.options.allows(column.counts()));
            complete = Some(Self { columns, cutoff });
            if is_enough {
                return complete;
            }
            depth = depth.saturating_mul(DEPTH_GROWTH);
        }
    }

    /// A bound for a range, and a column of the range that reaches the bound if the list has one.
    pub fn best_in(&self, range: &CountRange, call: &Call) -> Findings {
        let values = &call.rounded.values;
        // Items without a value are in no listed pattern, so the list cannot say whether they would fit.
        let has_least = |column: &&Column| {
            let counts = column.counts();
            (0..counts.len()).all(|item| counts[item] >= range.least[item] || values[item] == 0)
        };
        let value_within = |column: &Column| -> u64 {
            let counts =
                column.counts().iter().zip(&range.most).map(|(&count, &most)| count.min(most));
            counts.zip(values).map(|(count, value)| count * value).sum()
        };
        let best = self.columns.iter().filter(has_least).max_by_key(|column| value_within(column));
        let best = best.filter(|best| value_within(best) > self.cutoff);
        let trimmed = best.map(|best| call.column(best.pattern().trimmed(&mut range.most.clone())));
        Findings {
            columns: Vec::from_iter(trimmed.filter(|column| range.contains(column.counts()))),
            bound: call.rounded.to_bound(best.map_or(self.cutoff, value_within)),
            is_proved: true,
            limit: None,
        }
    }
}
