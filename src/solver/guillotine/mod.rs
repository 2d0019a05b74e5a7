//! One sheet in any number of stages.

use super::goal::{Goal, Outcome};
use super::model::Problem;
use super::subproblem::Subproblem;
use super::{Tuning, Workspace};
use crate::knapsack::Meter;
use crate::problem::{Direction, Pattern, PatternType};

/// The best three-stage pattern, under the area bound.
pub(super) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let (sheet, demands) = ((problem.sizes.length, problem.sizes.width), &problem.demands());
    let part = Subproblem {
        sheet,
        direction: Direction::Length,
        pattern_type: PatternType::ThreeStage,
        demands,
        above: goal.above,
    };
    let outcome =
        part.search(problem, goal, u64::MAX, tuning, space, &mut Meter::new(u64::MAX, &|_| false));
    let proved = outcome.found.last().is_some_and(|best| best.0 >= problem.ceiling);
    Outcome { bound: problem.ceiling, proved, ..outcome }
}
