//! Large neighbourhood search: takes a few strips out of a good pattern, and solves their width and the unused width
//! again, with their pieces and the unused ones. The scheme is Shaw's, with an exact search as the repair.

use twocut_problem::Pattern;

use crate::search::{Draws, Solver, Subproblem, Worker};

/// A turn takes out at least this many strips.
const LEAST_STRIPS: usize = 2;
/// A turn takes out at most this many strips.
const MOST_STRIPS: usize = 5;

/// One thread's walk from pattern to pattern. It accepts patterns of equal value too, to get off plateaus.
#[derive(Default)]
pub(super) struct StripResolver {
    current: Option<Pattern>,
    /// The searches since it last raised the incumbent. The count is halved when another method raises it.
    pub failures: u64,
}

impl StripResolver {
    /// Cuts a few strips again with this solver, in the pattern's direction.
    pub fn turn(&mut self, solver: Solver, worker: &mut Worker) {
        let strips = LEAST_STRIPS + worker.draws.below(MOST_STRIPS - LEAST_STRIPS + 1);
        let Worker { problem, incumbent, .. } = *worker;
        if self.current.as_ref().is_none_or(|current| problem.value_of(current) < incumbent.value())
        {
            self.current = incumbent.best_pattern(problem);
            self.failures /= 2;
        }
        let Some(current) = &mut self.current else { return };
        let direction = current.first_cut();
        let mut kept = current.clone();
        take_strips(&mut kept, strips, &mut worker.draws);
        let taken_value = problem.value_of(current) - problem.value_of(&kept);
        let room = problem.room_beside(&kept);
        let part = Subproblem {
            sheet: direction.orient(room.length, room.width),
            demands: problem.demands_beside(&kept),
            above: (taken_value - problem.unit).max(0),
            harvest: None,
        };
        let solver = Solver { directions: direction.alone(), ..solver };
        let tuning = worker.tuning.tree_alone();
        let solved = part.solve(solver, tuning.resolve_work, &tuning, worker);
        self.failures += 1;
        let Some(found) = solved.best else { return };
        kept.panels.extend(found.into_strips(direction, problem.fit()));
        *current = problem.tidied(kept);
        if problem.value_of(current) > incumbent.value() {
            #[cfg(test)]
            support::reached::note("re-solved strips improve");
            incumbent.offer(problem, current.clone());
            self.failures = 0;
        }
    }
}

/// Strips of similar width exchange pieces best, so most of those that it takes out are neighbours.
fn take_strips(pattern: &mut Pattern, count: usize, draws: &mut Draws) {
    let mut place = draws.below(pattern.panels.len());
    for _ in 0..count {
        pattern.take_strip(place);
        let strips = pattern.panels.len();
        place = if draws.below(3) == 0 {
            draws.below(strips)
        } else {
            (place + draws.below(2)).min(strips).saturating_sub(1)
        };
    }
}
