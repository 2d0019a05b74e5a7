//! The ribbon: a second bound for hard cases, and a beam search on it.

mod beam;
mod multipliers;
mod pieces;
mod schedule;
mod shard;
mod stages;
mod table;
mod tally;
#[cfg(test)]
mod tests;

pub(crate) use schedule::RibbonSchedule;

use crate::model::Problem;
use crate::search::incumbent::Incumbent;

/// The view that a ribbon is for, and where its layouts go.
#[derive(Clone, Copy)]
struct Target<'a> {
    problem: &'a Problem<'a>,
    view: usize,
    incumbent: &'a Incumbent,
}

/// The multipliers that a ribbon on this view would get, if it has any.
pub(crate) fn shared_demand_multipliers(
    problem: &Problem,
    view: usize,
    tuning: &crate::search::tuning::Tuning,
    meter: &mut crate::knapsack::Meter,
) -> Option<Vec<i64>> {
    let limits = pieces::Limits { max_cells: tuning.ribbon_cells, max_bytes: tuning.ribbon_bytes };
    let pieces = pieces::Pieces::new(problem, view, |_| true, limits)
        .filter(pieces::Pieces::share_a_demand)?;
    multipliers::optimise(problem, &pieces, tuning.ribbon_steps, meter).ok().map(|best| best.1)
}
