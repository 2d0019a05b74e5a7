//! The methods for two stages, and their shares of the work.

use twocut_problem::{Direction, PatternType, StoppedBy};

use super::core::core_demands;
use super::first_fit::offer_first_fit;
use super::resolver::StripResolver;
use super::split_item::SplitItemBounds;
use super::tree::turns::{Tree, queue_of_roots};
use super::workspace::Workspace;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, Outcome, SearchState, Solver, Subproblem, Tuning,
    Worker, run_search,
};

/// The core gets this work in each view.
const CORE_WORK: u64 = 400_000;
/// The share of solving strips again is halved after this many failures in a row.
const FAILURES_TO_HALVE: f64 = 8.0;
/// The share of solving strips again falls no further after this many failures.
const MOST_FAILURES: u64 = 200;
/// Solving strips again has this many times its share where the split-item bound is better than the tree's, as the
/// tree is then far from a proof.
const BESIDE_WEAK_TREE: f64 = 16.0;

enum Method {
    /// Runs the next phase of the split-item relaxation, once the others have done more work than it will take.
    SplitItem,
    Tree,
    /// Solves two to five strips of the best pattern again.
    Resolve,
}

struct TwoStageMethods<'a> {
    tree: Tree<'a>,
    split_item: &'a SplitItemBounds,
    /// This thread's work on the split-item relaxation.
    split_item_work: u64,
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
    let split_item = SplitItemBounds::new(problem, tuning);
    let methods = |_thread| TwoStageMethods {
        tree: Tree::new(&queue, &split_item),
        split_item: &split_item,
        split_item_work: 0,
        resolver: StripResolver::default(),
    };
    let shapes = problem.views[0].shapes.len();
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        let has_many_shapes = shapes >= tuning.core_from;
        if has_many_shapes {
            offer_first_fits(worker);
            worker.run_method("two/core", offer_cores);
        }
        worker.lead(&mut methods(0), || tuning.team_for_two_stages(shapes), methods);
        if !has_many_shapes && !worker.state.is_proved() && !worker.is_satisfied() {
            offer_first_fits(worker);
        }
    })
}

/// This search, for use inside another.
pub(crate) fn solver(direction: Direction) -> Solver {
    Solver { pattern_type: PatternType::TwoStage, search, directions: direction.alone() }
}

fn offer_first_fits(worker: &Worker) {
    for view in 0..worker.problem.views.len() {
        offer_first_fit(worker.problem, view, worker.incumbent);
    }
    worker.state.report();
}

fn offer_cores(worker: &mut Worker) {
    let demands = core_demands(worker.problem);
    let tuning = worker.tuning.tree_alone();
    for view in &worker.problem.views {
        let core = Subproblem { demands: demands.clone(), ..Subproblem::whole(worker.state) };
        if let Some(pattern) = core.solve(solver(view.direction), CORE_WORK, &tuning, worker).best {
            worker.incumbent.offer(worker.problem, pattern);
        }
    }
}

impl Methods for TwoStageMethods<'_> {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "two/ribbon", method: Method::SplitItem, share: f64::INFINITY },
        MethodEntry { name: "two/tree", method: Method::Tree, share: 1.0 },
        MethodEntry { name: "two/resolve", method: Method::Resolve, share: 1.0 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        match method {
            Method::SplitItem => {
                let is_due = self.due_view(worker).is_some() && !self.tree.is_plunging();
                Claim::share(share).retroactive().only_if(is_due)
            }
            Method::Tree => Claim::share(share).only_if(self.tree.has_node(worker)),
            Method::Resolve => {
                let failures = self.resolver.failures.min(MOST_FAILURES) as f64;
                let boost =
                    if self.tree.bound <= self.split_item.bound() { 1.0 } else { BESIDE_WEAK_TREE };
                let claim = Claim::share(share * boost / (1.0 + failures / FAILURES_TO_HALVE));
                claim.after(worker.tuning.resolve_after).only_if(worker.state.has_pattern())
            }
        }
    }

    fn run(&mut self, method: &Method, _: History, worker: &mut Worker) -> Result<(), Interrupted> {
        match method {
            Method::SplitItem => {
                let Some(view) = self.due_view(worker) else { return Ok(()) };
                let start = worker.meter.work();
                self.split_item.advance(view, worker)?;
                self.split_item_work += worker.meter.work() - start;
            }
            Method::Tree => self.tree.turn(worker)?,
            Method::Resolve => self.resolver.turn(solver(Direction::Length), worker),
        }
        Ok(())
    }

    fn limit(&self, _: &Worker) -> Option<StoppedBy> {
        self.tree.is_out_of_memory.then_some(StoppedBy::Memory)
    }
}

impl TwoStageMethods<'_> {
    fn due_view(&self, worker: &Worker) -> Option<usize> {
        self.split_item.due_view(worker.meter.work() - self.split_item_work, worker)
    }
}
