//! A pattern with few stages is easier to cut, so the pieces of the best one are tried briefly in two and three.

use twocut_problem::{Direction, Pattern};

use crate::model::Problem;
use crate::search::{Goal, SearchState, Subproblem, Tuning, Worker};
use crate::three_stage::search as three_stage;
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

/// Each try gets the search's work over this.
const WORK_PARTS: u64 = 40;
/// Each try gets at least this work.
const LEAST_WORK: u64 = 100_000;

/// The pieces of a pattern of item types in fewer stages, if that is soon found beside a search that took this work.
pub(crate) fn simplified(
    problem: &Problem,
    pattern: &Pattern,
    goal: &Goal,
    work: u64,
    tuning: &Tuning,
) -> Option<Pattern> {
    let state = SearchState::new(problem, goal);
    let mut demands = vec![0; problem.item_types.len()];
    pattern.uses().for_each(|(item_type, pieces)| demands[item_type] += pieces);
    let above = problem.value_of(pattern) - problem.unit;
    let pieces = Subproblem { demands, above, ..Subproblem::whole(&state) };
    let tuning = &tuning.nested();
    let space = &mut Workspace::new(tuning);
    let worker = &mut Worker::new(&state, tuning, space, &|_| false);
    let solvers = [two_stage::solver, three_stage::solver]
        .map(|solver| [Direction::Length, Direction::Width].map(solver));
    let mut fewer = solvers
        .into_iter()
        .flatten()
        .filter(|solver| solver.pattern_type.most_stages() < pattern.stages());
    fewer.find_map(|solver| {
        pieces.solve(solver, (work / WORK_PARTS).max(LEAST_WORK), tuning, worker).best
    })
}
