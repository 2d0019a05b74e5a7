//! With hundreds of kinds even one evaluation takes milliseconds. A few of them, the core, give
//! nearly as good a pattern in a fraction of that.

use super::Band;
use crate::model::Problem;

const DENSEST: usize = 48;
const SIZE_RANGES: usize = 16;

/// The kinds with the most value for their area, and the best of each range of sizes, to fill up with.
pub(crate) fn core(problem: &Problem, view: usize) -> Band {
    let density =
        |&kind: &usize| problem.kinds[kind].value as f64 / problem.kinds[kind].size.area() as f64;
    let mut kinds: Vec<(f64, usize)> =
        (0..problem.kinds.len()).map(|kind| (density(&kind), kind)).collect();
    let mut demands = vec![0; kinds.len()];
    let mut take = |kind: usize| demands[kind] = problem.kinds[kind].demand;
    kinds.sort_unstable_by_key(|&(_, kind)| problem.kinds[kind].size.area());
    for range in kinds.chunks(kinds.len().div_ceil(SIZE_RANGES).max(1)) {
        range.iter().max_by(|a, b| a.0.total_cmp(&b.0)).into_iter().for_each(|best| take(best.1));
    }
    kinds.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    kinds.iter().take(DENSEST).for_each(|best| take(best.1));
    Band { view, demands, width: problem.views[view].width, above: 0 }
}
