//! With hundreds of item types even one evaluation takes milliseconds. A few of them, the core, give
//! nearly as good a pattern in a fraction of that. The idea is Balas and Zemel's, for the knapsack.

use crate::model::Problem;

/// The core has this many of the item types with the most value for their area.
const DENSEST: usize = 48;
/// The core also has the best item type of each of this many ranges of sizes, to fill up with.
const SIZE_RANGES: usize = 16;

/// The demands of the core's item types, and 0 for the others.
pub(super) fn core_demands(Problem { item_types, .. }: &Problem) -> Vec<u64> {
    let by_density =
        |&a: &usize, &b: &usize| item_types[a].density().total_cmp(&item_types[b].density());
    let mut order = Vec::from_iter(0..item_types.len());
    order.sort_unstable_by_key(|&index| item_types[index].size.area());
    let ranges = order.chunks(item_types.len().div_ceil(SIZE_RANGES).max(1));
    let mut chosen =
        Vec::from_iter(ranges.filter_map(|range| range.iter().copied().max_by(by_density)));
    order.sort_unstable_by(|a, b| by_density(b, a).then(a.cmp(b)));
    chosen.extend(order.iter().take(DENSEST));
    let mut demands = vec![0; item_types.len()];
    for index in chosen {
        demands[index] = item_types[index].demand;
    }
    demands
}
