//! The patterns just below the best, listed once, so that most ranges of counts need no search of their own.
//!
//! The pieces of any pattern above the list's mark are among those of a listed one. So the best pattern of a range
//! is a listed one without the pieces that the range forbids, unless it is no better than the mark.

use std::sync::Mutex;

use twocut_problem::Column;

use super::call::Call;
use crate::forcing::CountRange;
use crate::model::Problem;
use crate::search::threads::lock;
use crate::search::{Found, Goal};

/// The first mark is below the first column's value by that value over this.
const FIRST_DEPTH_DIVISOR: u64 = 2000;
/// Each further mark is so many times as far below it.
const DEPTH_GROWTH: u64 = 3;
/// All listings together may take so many times the work of the search before them.
const WORK_FACTOR: u64 = 8;
/// They may take this much work in any case.
const LEAST_WORK: u64 = 2_000_000;
/// A longer list costs more to go through than it saves.
const MOST_PATTERNS: usize = 4000;

pub(super) struct Shortlist {
    pub columns: Vec<Column>,
    /// In quanta.
    mark: u64,
}

/// What a list knows of a range.
pub(super) struct Looked {
    /// No pattern of the range is worth more quanta.
    pub bound: u64,
    /// A column of the range that is worth as many, if the list has one.
    pub best: Option<Column>,
}

impl Shortlist {
    /// Lists for falling marks from `top` down to `floor` quanta, until there is an allowed column. It is `None`
    /// where the search cannot list, or would take too long.
    pub fn new(call: &mut Call, top: u64, floor: u64) -> Option<Self> {
        let Call { sizes, rounded, demands, stop, .. } = *call;
        let problem = Problem::new(sizes, |item| (rounded.values[item], demands[item]));
        // A listing does not tell the items of one item type apart, and on a site a piece cannot simply be taken out.
        let has_twins = problem.members.len() > problem.item_types.len();
        if has_twins || sizes.site.is_some() || !sizes.pattern_type.capabilities().lists {
            return None;
        }
        let tuning = call.tuning.listing();
        let end = call.work + (WORK_FACTOR * call.work).max(LEAST_WORK);
        let mut complete = None;
        let mut depth = top / FIRST_DEPTH_DIVISOR + 1;
        loop {
            let mark = top.saturating_sub(depth).max(floor);
            let found = Mutex::new(Vec::new());
            let list = |pattern: Found| lock(&found).push(pattern);
            let is_stopped = || lock(&found).len() > MOST_PATTERNS || stop.poll();
            let work = end.saturating_sub(call.work);
            let goal = Goal {
                list: Some(&list),
                ..Goal::above(problem.to_fixed_point(mark), work, &is_stopped)
            };
            if !call.search(&problem, &goal, &tuning).proved {
                return complete;
            }
            let columns = Vec::from_iter(
                lock(&found).iter().map(|found| call.column(found.to_pattern(&problem))),
            );
            let is_enough =
                mark == floor || columns.iter().any(|column| call.options.allows(column.counts()));
            complete = Some(Self { columns, mark });
            if is_enough {
                return complete;
            }
            depth = depth.saturating_mul(DEPTH_GROWTH);
        }
    }

    pub fn look_up(&self, range: &CountRange, call: &Call) -> Looked {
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
        let Some(best) = best.filter(|best| value_within(best) > self.mark) else {
            return Looked { bound: self.mark, best: None };
        };
        let trimmed = call.column(best.pattern().trimmed(&mut range.most.clone()));
        Looked {
            bound: value_within(best),
            best: range.contains(trimmed.counts()).then_some(trimmed),
        }
    }
}
