//! The methods for two stages, and their shares of the work.

use twocut_problem::{Direction, PatternType, StoppedBy};

use super::core::core_demands;
use super::first_fit::first_fit;
use super::split_item::Ribbons;
use super::tree::turns::{Tree, queue_of_roots};
use super::workspace::Workspace;
use crate::heuristics::strips::StripResolver;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, Outcome, SearchState, Solver, Subproblem, Tuning,
    Worker, run_search,
};

/// The core gets this work in each view.
const CORE_WORK: u64 = 400_000;
/// The share of solving strips again is half after so many failures in a row.
const FAILURES_TO_HALVE: f64 = 8.0;
/// That share falls no further after so many failures.
const MOST_FAILURES: u64 = 200;
/// That share is so many times larger where the ribbon has the better bound, as the tree is then far from a proof.
const BESIDE_WEAK_TREE: f64 = 16.0;

enum Method {
    /// Runs the next stage of the ribbon, once the others have done more work than it will take.
    Ribbon,
    Tree,
    /// Solves two to five strips of the best pattern again.
    Resolve,
}

struct TwoStageMethods<'a> {
    tree: Tree<'a>,
    ribbons: &'a Ribbons,
    /// This thread's work on the ribbon.
    ribbon_work: u64,
    resolver: StripResolver,
}

/// Searches `problem`. However early it is stopped, it has a layout to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let queue = queue_of_roots(problem, tuning);
    let ribbons = Ribbons::new(problem, tuning);
    let methods = |_thread| TwoStageMethods {
        tree: Tree::new(&queue, &ribbons),
        ribbons: &ribbons,
        ribbon_work: 0,
        resolver: StripResolver::default(),
    };
    let shapes = problem.views[0].shapes.len();
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        let has_many_shapes = shapes >= tuning.core_from;
        if has_many_shapes {
            offer_first_fit(worker);
            worker.run_method("two/core", offer_cores);
        }
        worker.lead(&mut methods(0), || tuning.team_for_two_stages(shapes), methods);
        if !has_many_shapes && !worker.state.is_proved() && !worker.is_satisfied() {
            offer_first_fit(worker);
        }
    })
}

/// This search, for use inside another.
pub(crate) fn solver(direction: Direction) -> Solver {
    Solver { pattern_type: PatternType::TwoStage, search, directions: direction.alone() }
}

fn offer_first_fit(worker: &Worker) {
    for view in 0..worker.problem.views.len() {
        let (value, layout) = first_fit(worker.problem, view);
        worker.incumbent.keep(value, || layout);
    }
    worker.state.report();
}

fn offer_cores(worker: &mut Worker) {
    let demands = core_demands(worker.problem);
    for view in &worker.problem.views {
        let core = Subproblem { demands: demands.clone(), ..Subproblem::whole(worker.state) };
        if let Some(pattern) =
            core.solve(solver(view.direction), CORE_WORK, &worker.tuning.tree_alone(), worker).best
        {
            worker.incumbent.offer(worker.problem, pattern);
        }
    }
}

impl Methods for TwoStageMethods<'_> {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "two/ribbon", method: Method::Ribbon, share: f64::INFINITY },
        MethodEntry { name: "two/tree", method: Method::Tree, share: 1.0 },
        MethodEntry { name: "two/resolve", method: Method::Resolve, share: 1.0 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        match method {
            Method::Ribbon => {
                let is_due = self.due_view(worker).is_some() && !self.tree.is_plunging();
                Claim::share(share).retroactive().only_if(is_due)
            }
            Method::Tree => Claim::share(share).only_if(self.tree.has_node(worker)),
            Method::Resolve => {
                let failures = self.resolver.failures.min(MOST_FAILURES) as f64;
                let boost =
                    if self.tree.bound <= self.ribbons.bound() { 1.0 } else { BESIDE_WEAK_TREE };
                let claim = Claim::share(share * boost / (1.0 + failures / FAILURES_TO_HALVE));
                claim.after(worker.tuning.resolve_after).only_if(worker.state.has_pattern())
            }
        }
    }

    fn run(&mut self, method: &Method, _: History, worker: &mut Worker) -> Result<(), Interrupted> {
        match method {
            Method::Ribbon => {
                let Some(view) = self.due_view(worker) else { return Ok(()) };
                let start = worker.meter.work();
                self.ribbons.advance(view, worker)?;
                self.ribbon_work += worker.meter.work() - start;
            }
            Method::Tree => self.tree.turn(worker)?,
            Method::Resolve => {
                let strips = 2 + worker.draws.below(4);
                self.resolver.turn(
                    strips,
                    false,
                    solver(Direction::Length),
                    &worker.tuning.tree_alone(),
                    worker,
                );
            }
        }
        Ok(())
    }

    fn limit(&self, _: &Worker) -> Option<StoppedBy> {
        self.tree.is_out_of_memory.then_some(StoppedBy::Memory)
    }
}

impl TwoStageMethods<'_> {
    fn due_view(&self, worker: &Worker) -> Option<usize> {
        self.ribbons.due_view(worker.meter.work() - self.ribbon_work, worker)
    }
}
