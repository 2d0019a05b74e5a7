//! Searches in two and three stages: for a start, and because a pattern with few stages is easier to cut.

use super::search::Search;
use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::goal::Goal;
use crate::search::subproblem::Subproblem;
use crate::search::tuning::Tuning;
use crate::two_stage::tree::Workspace;
use twocut_problem::{Direction, Pattern, PatternType};

const DIRECTIONS: [Direction; 2] = [Direction::Length, Direction::Width];
/// Each search in one direction has this many times the work of the last.
const GROWTH: u64 = 4;
/// Each try at fewer stages gets this share of the search's work, and at least so much.
const WORK_SHARE: u64 = 40;
const LEAST_WORK: u64 = 100_000;

pub(super) struct Stages<'w> {
    space: &'w mut Workspace,
    /// By direction: the searches in three stages so far, or `None` if another would find nothing more.
    turns: [Option<u32>; 2],
}

impl<'w> Stages<'w> {
    /// Further threads would only repeat the first one's searches.
    pub fn new(space: &'w mut Workspace, thread: usize) -> Self {
        Self { space, turns: [(thread == 0).then_some(0); 2] }
    }

    pub fn is_over(&self) -> bool {
        self.turns == [None; 2]
    }

    pub fn start(&mut self, search: &Search, meter: &mut Meter) {
        for direction in DIRECTIONS {
            self.solve(
                search,
                (PatternType::TwoStage, direction),
                search.tuning.guillotine.start_work,
                meter,
            );
        }
    }

    pub fn turn(&mut self, search: &Search, meter: &mut Meter) {
        let Some((turns, way)) = (0..2).filter_map(|way| Some((self.turns[way]?, way))).min()
        else {
            return;
        };
        let work =
            search.tuning.guillotine.start_work.saturating_mul(GROWTH.saturating_pow(1 + turns));
        let is_over = self.solve(search, (PatternType::ThreeStage, DIRECTIONS[way]), work, meter);
        self.turns[way] = (!is_over).then_some(turns + 1);
    }

    /// Returns whether more work would find nothing more.
    fn solve(
        &mut self,
        search: &Search,
        (pattern_type, direction): (PatternType, Direction),
        work: u64,
        meter: &mut Meter,
    ) -> bool {
        let (Search { problem, shell, tuning, .. }, demands) = (search, &search.problem.demands());
        let (sheet, above) = ((problem.sizes.length, problem.sizes.width), shell.incumbent.value());
        let part =
            Subproblem { sheet, directions: direction.alone(), pattern_type, demands, above };
        let goal = Goal { stop: &|| shell.should_stop(0), ..*shell.goal };
        let mut outcome =
            part.search(problem, &goal, work, &tuning.inside_stacks(), self.space, meter);
        if let Some((value, pattern)) = outcome.found.pop() {
            shell.incumbent.keep(value, || pattern);
        }
        outcome.proved || outcome.limit.is_some()
    }
}

/// The pieces of a pattern of kinds in two or three stages, if that is soon found and has fewer.
pub(crate) fn simplified(
    problem: &Problem,
    pattern: &Pattern,
    (goal, work): (&Goal, u64),
    tuning: &Tuning,
) -> Option<Pattern> {
    let (mut demands, tuning) = (vec![0; problem.kinds.len()], tuning.inside_stacks());
    pattern.uses().for_each(|(kind, pieces)| demands[kind] += pieces);
    let (sheet, above) =
        ((problem.sizes.length, problem.sizes.width), problem.value_of(pattern) - problem.unit);
    let (mut space, work) = (Workspace::new(&tuning), (work / WORK_SHARE).max(LEAST_WORK));
    let types = [PatternType::TwoStage, PatternType::ThreeStage].into_iter();
    let fewer = types.filter(|own| own.most_stages() < pattern.stages());
    let mut tries = fewer.flat_map(|own| [(own, Direction::Length), (own, Direction::Width)]);
    tries.find_map(|(pattern_type, direction)| {
        let part = Subproblem {
            sheet,
            directions: direction.alone(),
            pattern_type,
            demands: &demands,
            above,
        };
        let meter = &mut Meter::new(u64::MAX, &|_| false);
        Some(part.search(problem, goal, work, &tuning, &mut space, meter).found.pop()?.1)
    })
}
