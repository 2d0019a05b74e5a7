//! A search inside a search: the same item types on another sheet, with other demands, or in another pattern type.

use twocut_problem::{Direction, Pattern, PatternType, StoppedBy};

use super::goal::{Goal, Outcome};
use super::portfolio::Claim;
use super::state::SearchState;
use super::tuning::Tuning;
use super::work;
use super::worker::Worker;
use crate::model::Problem;
use crate::two_stage::workspace::Workspace;

/// Each search of a whole sheet in another type has this many times the work of the last.
const GROWTH: u64 = 4;

pub(crate) type SearchFn = fn(&Problem, &Goal, &Tuning, &mut Workspace) -> Outcome;

/// A pattern type, the search for it, and the directions of the first cut that it tries.
#[derive(Clone, Copy)]
pub(crate) struct Solver {
    pub pattern_type: PatternType,
    pub search: SearchFn,
    pub directions: &'static [Direction],
}

/// A smaller problem in the terms of the whole one.
pub(crate) struct Subproblem {
    /// Its length and its width, with the kerf.
    pub sheet: (u32, u32),
    pub demands: Vec<u64>,
    pub above: i64,
    pub harvest: Option<usize>,
}

/// How a subproblem has ended, in the whole problem's item types and fixed point.
pub(crate) struct Solved {
    pub best: Option<Pattern>,
    /// The rest of a harvest.
    pub others: Vec<Pattern>,
    pub bound: i64,
    pub is_proved: bool,
    pub limit: Option<StoppedBy>,
}

impl Subproblem {
    /// Any pattern on the whole sheet that beats the incumbent.
    pub fn whole(SearchState { problem, goal, incumbent, .. }: &SearchState) -> Self {
        Self {
            sheet: (problem.sizes.length, problem.sizes.width),
            demands: problem.demands(),
            above: incumbent.value(),
            harvest: goal.harvest,
        }
    }

    /// Searches with up to so much of the worker's work.
    pub fn solve(&self, solver: Solver, work: u64, tuning: &Tuning, worker: &mut Worker) -> Solved {
        let Worker { state, problem: whole, .. } = *worker;
        let sizes = whole.sizes_of_types(self.sheet, solver.directions, solver.pattern_type);
        let part = whole.of_types(&sizes, &self.demands);
        let to_part = |value: i64| part.to_fixed_point((value / whole.unit) as u64);
        let goal = Goal {
            slack: to_part(state.goal.slack),
            harvest: self.harvest,
            ..Goal::above(to_part(self.above), work, state.goal.stop)
        };
        let outcome = worker.search_inside(solver.search, &part, &goal, tuning);
        let mut patterns = outcome.patterns(&part);
        Solved {
            best: patterns.next(),
            others: patterns.take(self.harvest.unwrap_or(0)).collect(),
            bound: part.to_caller(outcome.bound) as i64 * whole.unit,
            is_proved: outcome.proved,
            limit: outcome.limit,
        }
    }
}

impl Worker<'_> {
    /// Runs a search on another problem, as a part of this worker's work. It also stops when the worker's search does.
    pub fn search_inside(
        &mut self,
        search: SearchFn,
        part: &Problem,
        goal: &Goal,
        tuning: &Tuning,
    ) -> Outcome {
        let state = self.state;
        let work_limit = goal.work_limit.min(state.work_left(self.meter.work()));
        let goal = Goal { work_limit, stop: &|| state.should_stop(0), ..*goal };
        let outcome = search(part, &goal, tuning, self.space);
        self.meter.add(outcome.work + work::PREPARED_TYPE * part.item_types.len() as u64);
        self.statistics.add(outcome.statistics);
        outcome
    }
}

/// Searches the whole sheet in another pattern type, from the start and with more work in each turn.
pub(crate) struct OtherType {
    pub solver: Solver,
    /// The work of its next turn, or `None` if more work would find nothing more.
    pub next_work: Option<u64>,
    /// No pattern of that type that beats the incumbent is worth more.
    pub bound: i64,
}

impl OtherType {
    pub fn new(solver: Solver, first_work: u64) -> Self {
        Self { solver, next_work: Some(first_work), bound: i64::MAX }
    }

    /// The index of the search that has the least work to do next, of those that could beat the incumbent.
    pub fn next(searches: &[Self], worker: &Worker) -> Option<usize> {
        let is_open =
            |search: &Self| search.next_work.is_some() && search.bound >= worker.incumbent.cutoff();
        (0..searches.len())
            .filter(|&index| is_open(&searches[index]))
            .min_by_key(|&index| searches[index].next_work)
    }

    /// A first turn comes at once, and a later one when it is within this share of another method's work.
    pub fn claim(searches: &[Self], share: f64, worker: &Worker) -> Claim {
        let next_work = Self::next(searches, worker).and_then(|index| searches[index].next_work);
        let Some(work) = next_work else { return Claim::WAIT };
        let beyond_first = work.saturating_sub(worker.tuning.first_two_stage_work);
        Claim::NOW.after((beyond_first as f64 / share) as u64)
    }

    /// A turn for a type whose patterns all count as they are. Returns the limit that it has met.
    pub fn run_narrower(&mut self, worker: &mut Worker) -> Option<StoppedBy> {
        let problem = worker.problem;
        let solved = self.run(&Subproblem::whole(worker.state), &worker.tuning.nested(), worker);
        for pattern in solved.best.into_iter().chain(solved.others) {
            // Where its first cut is not allowed, the whole pattern is one strip in the other direction.
            let is_allowed = problem.sizes.directions.contains(&pattern.first_cut());
            let first_cut =
                if is_allowed { pattern.first_cut() } else { pattern.first_cut().other() };
            let strips = pattern.into_strips(first_cut, problem.fit());
            worker.incumbent.offer(problem, Pattern::of(first_cut, strips));
        }
        solved.limit
    }

    /// A turn for a type that has more patterns, and so gives a bound. Returns its best, which may not count.
    pub fn run_wider(&mut self, tuning: &Tuning, worker: &mut Worker) -> Option<Pattern> {
        let whole = Subproblem { harvest: None, ..Subproblem::whole(worker.state) };
        self.run(&whole, tuning, worker).best
    }

    fn run(&mut self, whole: &Subproblem, tuning: &Tuning, worker: &mut Worker) -> Solved {
        let work = self.next_work.unwrap_or(0);
        let solved = whole.solve(self.solver, work, tuning, worker);
        self.next_work =
            (!solved.is_proved && solved.limit.is_none()).then_some(work.saturating_mul(GROWTH));
        self.bound = self.bound.min(solved.bound);
        solved
    }
}
