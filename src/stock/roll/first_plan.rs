//! The first plan on a roll, by best fit.

use twocut_problem::{Batch, Direction, Sizes, arranged};

use super::{area_bound, joined, of_length};
use crate::best_fit;
use crate::material::Material;
use crate::repair::repaired;
use crate::solution::Solution;

/// The bisection for strips along the roll tries this many lengths, divided by the number of item types.
const TRIES_TIMES_TYPES: usize = 100_000;
/// It tries at least this many.
const LEAST_TRIES: usize = 4;
/// It tries at most this many.
const MOST_TRIES: usize = 40;

/// The shorter of best fit's plans. If it has none, the plan is empty, and the search must find one.
pub(crate) fn first_plan(material: &Material) -> Solution {
    let directions = material.sizes[0].geometry.directions.iter();
    let plans = directions.filter_map(|&direction| by_best_fit(material, direction));
    plans.min_by_key(|plan| plan.score).unwrap_or_else(|| joined(material, &[]))
}

/// A complete plan with strips in one direction, if best fit finds any.
pub(crate) fn by_best_fit(material: &Material, direction: Direction) -> Option<Solution> {
    let geometry = &material.sizes_for_search(0);
    let mut best = within(material, geometry, direction)?;
    if direction == Direction::Width {
        return Some(best);
    }
    // Strips along the roll are all as long as it, so that length is found by bisection.
    let mut low = area_bound(material);
    for _ in 0..(TRIES_TIMES_TYPES / material.types.len()).clamp(LEAST_TRIES, MOST_TRIES) {
        if low >= best.score.price {
            break;
        }
        let length = low.midpoint(best.score.price).min(low + low / 4);
        let sizes = of_length(material, length as u64 - material.end_margins(), direction.alone());
        match within(material, &sizes, direction).filter(|solution| solution.score < best.score) {
            Some(solution) => best = solution,
            None => low = length + 1,
        }
    }
    Some(best)
}

/// Best fit's plan, if it has all pieces within these sizes and keeps to the placement constraints.
fn within(material: &Material, sizes: &Sizes, direction: Direction) -> Option<Solution> {
    let batches = best_fit::plan(sizes, &material.demands, direction);
    let [Batch { pattern, sheets: 1, .. }] = &batches[..] else { return None };
    let solution = match direction {
        Direction::Width => repaired(material, batches),
        Direction::Length => {
            let pattern = arranged(pattern, &material.sizes[0].geometry, material.fit());
            Solution::new(material, vec![Batch::new(0, pattern, 1)])
        }
    };
    (solution.score.missing == 0).then_some(solution)
}
