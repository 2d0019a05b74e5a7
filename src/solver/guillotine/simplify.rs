//! A pattern with few stages is easier to cut, so the pieces of the best one are tried briefly in two and in three.

use twocut_problem::{Direction, Pattern};

use crate::model::Problem;
use crate::search::{Goal, SearchState, Subproblem, Tuning, Worker};
use crate::three_stage::search as three_stage;
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

/// Each try gets the work of the whole search divided by this.
const WORK_DIVISOR: u64 = 40;
/// Each try gets at least this much work.
const LEAST_WORK: u64 = 100_000;

/// The same pieces in fewer stages, if such a pattern is found soon. Finding `pattern` has taken `search_work`.
pub(crate) fn simplified(
    problem: &Problem,
    pattern: &Pattern,
    goal: &Goal,
    search_work: u64,
    tuning: &Tuning,
) -> Option<Pattern> {
    let state = SearchState::new(problem, goal);
    let mut demands = vec![0; problem.item_types.len()];
    pattern.uses().for_each(|(item_type, pieces)| demands[item_type] += pieces);
    let above = problem.value_of(pattern) - problem.unit;
    let same_pieces = Subproblem { demands, above, ..Subproblem::whole(&state) };
    let tuning = &tuning.nested();
    let space = &mut Workspace::new(tuning);
    let worker = &mut Worker::new(&state, tuning, space, &|_| false);
    let work = (search_work / WORK_DIVISOR).max(LEAST_WORK);
    [two_stage::solver, three_stage::solver]
        .into_iter()
        .flat_map(|solver| [Direction::Length, Direction::Width].map(solver))
        .filter(|solver| solver.pattern_type.most_stages() < pattern.stages())
        .find_map(|solver| same_pieces.solve(solver, work, tuning, worker).best)
}
