//! Chooses the exact search for a pattern type.

use twocut_problem::{Direction, PatternType};

use crate::search::Solver;
use crate::{groups, guillotine, three_stage, two_stage};

/// The search for a pattern type, with first cuts in these directions. It leaves out the placement constraints.
pub(crate) fn solver(pattern_type: PatternType, directions: &'static [Direction]) -> Solver {
    let search = match pattern_type {
        PatternType::TwoStage => two_stage::search::search,
        PatternType::ThreeStage | PatternType::TShape => three_stage::search::search,
        PatternType::Groups(_) => groups::search::search,
        PatternType::Guillotine => guillotine::search::search,
    };
    Solver { pattern_type, search, directions }
}
