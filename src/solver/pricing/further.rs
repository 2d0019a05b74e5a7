//! Further columns that differ from the best one, by looking ahead to the master LP's next duals.
//!
//! Once the master has a column, its duals leave that column worth no more than the threshold. So the values of the
//! column's items are scaled down until it is worth just that, and the sheet is searched again. What is still above the
//! threshold is so under the true duals too, and is likely to stay useful, which near copies of the best are not.

use twocut_problem::Column;

use super::call::Call;
use crate::search::Goal;

/// Each further search may take this much work, which is about half a millisecond.
const SEARCH_WORK: u64 = 500_000;
/// Where any good columns will do, each further search gives up to so many.
const HARVEST: usize = 6;

/// Up to the call's number of columns that are likely to help beside those that are `known`, of which there is one at
/// least. Some may break the call's rules.
pub(super) fn further_columns(call: &mut Call, known: &[Column]) -> Vec<Column> {
    let Call { options, tuning, .. } = *call;
    let cutoff = call.cutoff();
    let per_search = if options.stop_at_first { HARVEST } else { 1 };
    let mut values = call.rounded.values.clone();
    known.iter().for_each(|column| scale_down(&mut values, column, cutoff));
    let mut columns = Vec::new();
    for _ in 0..(options.max_columns - 1).div_ceil(per_search) {
        let problem = call.problem(&values);
        let goal = Goal {
            harvest: options.stop_at_first.then_some(HARVEST),
            work_limit: SEARCH_WORK,
            ..call.goal(&problem, problem.to_fixed_point(cutoff))
        };
        let outcome = call.search(&problem, &goal, tuning);
        if outcome.found.is_empty() {
            break;
        }
        for column in call.columns_of(&outcome, &problem).into_iter().take(per_search) {
            scale_down(&mut values, &column, cutoff);
            columns.push(column);
        }
    }
    columns
}

/// Lowers the values of a column's items by one factor, so that the column is worth no more than the cutoff.
fn scale_down(values: &mut [u64], column: &Column, cutoff: u64) {
    let total: u64 = column.counts().iter().zip(&*values).map(|(count, value)| count * value).sum();
    for (value, &count) in values.iter_mut().zip(column.counts()) {
        if count > 0 && total > cutoff {
            *value = (u128::from(*value) * u128::from(cutoff) / u128::from(total)) as u64;
        }
    }
}
