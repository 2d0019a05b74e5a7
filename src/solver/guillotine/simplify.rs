//! Among patterns with the same pieces, one with few stages is easier to cut.

use crate::knapsack::Meter;
use crate::problem::{Direction, Pattern, PatternType};
use crate::solver::subproblem::Subproblem;
use crate::solver::{Goal, Problem, Tuning, Workspace};

/// Each try gets this share of the search's work, and at least so much.
const WORK_SHARE: u64 = 40;
const LEAST_WORK: u64 = 100_000;

/// The pieces of a pattern of kinds in two or three stages, if that is soon found and has fewer.
pub(in crate::solver) fn simplified(
    problem: &Problem,
    pattern: &Pattern,
    (goal, work): (&Goal, u64),
    tuning: &Tuning,
) -> Option<Pattern> {
    let (mut demands, tuning) = (vec![0; problem.kinds.len()], tuning.inside_stacks());
    pattern.uses().for_each(|(kind, pieces)| demands[kind] += pieces);
    let (sheet, above) = ((problem.sizes.length, problem.sizes.width), problem.value_of(pattern) - problem.unit);
    let (mut space, work) = (Workspace::new(&tuning), (work / WORK_SHARE).max(LEAST_WORK));
    let types = [PatternType::TwoStage, PatternType::ThreeStage].into_iter();
    let fewer = types.filter(|own| own.most_stages() < pattern.stages());
    let mut tries = fewer.flat_map(|own| [(own, Direction::Length), (own, Direction::Width)]);
    tries.find_map(|(pattern_type, direction)| {
        let part = Subproblem { sheet, direction, pattern_type, demands: &demands, above };
        let meter = &mut Meter::new(u64::MAX, &|_| false);
        Some(part.search(problem, goal, work, &tuning, &mut space, meter).found.pop()?.1)
    })
}
