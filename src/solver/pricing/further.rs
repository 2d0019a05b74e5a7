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
/// There are then at most so many searches, which leaves room for some columns of the main search.
const MOST_HARVESTS: usize = 4;

/// Columns that are likely to help beside those that are `known`. Some may break the call's rules.
pub(super) fn further_columns(call: &mut Call, known: &[Column]) -> Vec<Column> {
    let Call { options, tuning, .. } = *call;
    let per_search = if options.stop_at_first { HARVEST } else { 1 };
    let mut searches = (options.max_columns - 1).div_ceil(per_search);
    if options.stop_at_first {
        searches = searches.min(MOST_HARVESTS);
    }
    let mut values = call.rounded.values.clone();
    known.iter().for_each(|column| scale_down(&mut values, column, call));
    let mut columns = Vec::new();
    for _ in 0..searches {
        let problem = call.problem(&values);
        let goal = Goal {
            harvest: options.stop_at_first.then_some(HARVEST),
            work_limit: SEARCH_WORK,
            ..call.goal(&problem, problem.to_fixed_point(call.cutoff()))
        };
        let outcome = call.search(&problem, &goal, tuning);
        if outcome.found.is_empty() {
            break;
        }
        for column in call.columns_of(&outcome, &problem).into_iter().take(per_search) {
            scale_down(&mut values, &column, call);
            columns.push(column);
        }
    }
    columns
}

/// Lowers the values of a column's items, so that the column is worth about the cutoff. An item loses the more, the
/// greater the share of its demand that the column covers.
fn scale_down(values: &mut [u64], column: &Column, call: &Call) {
    let counts = column.counts();
    let used = || (0..counts.len()).filter(|&item| counts[item] > 0);
    let coverage = |item: usize| counts[item] as f64 / call.demands[item] as f64;
    let worth = |item: usize| (counts[item] * values[item]) as f64;
    let surplus = used().map(worth).sum::<f64>() - call.cutoff() as f64;
    if surplus <= 0.0 {
        return;
    }
    let rate = surplus / used().map(|item| coverage(item) * worth(item)).sum::<f64>();
    for item in used() {
        let loss = (values[item] as f64 * rate * coverage(item)).ceil() as u64;
        values[item] = values[item].saturating_sub(loss);
    }
}
