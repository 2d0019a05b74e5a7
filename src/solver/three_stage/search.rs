//! The portfolio of methods for three stages and T-shapes, and their shares of the work.
//!
//! A pattern of one strip is a two-stage pattern in the other direction, which the two-stage search covers. So the
//! leads need not be that wide, unless strips have limits. Two stages in the same direction give a start, so the result
//! is never worse than theirs.

use twocut_problem::{Direction, PatternType, StoppedBy, StripLimits};

use super::leads::LeadSearch;
use super::multipliers::Leaf;
use super::node::LeadTree;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam::Beams;
use crate::knapsack::Interrupted;
use crate::model::{Problem, area_multipliers, is_near_full};
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, OtherType, Outcome, SearchState, Solver,
    StackTuning, Tuning, Worker, run_search,
};
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

/// After this much work on nodes, the heuristics' shares fall to a quarter.
const HEURISTICS_UNTIL: u64 = 115_000_000;
/// Most roots soon close the search, so the heuristics wait for a node's multipliers until nodes have had this work.
const LONG_BOUNDING: u64 = 500_000_000;
/// A crowded sheet holds more than so many pieces.
const MANY_PIECES: u64 = 70;
/// A crowded sheet also has more than so many item types, so that a beam's list has too few of their stacks.
const MANY_TYPES: usize = 50;
/// On a crowded sheet, and in a T-shape, annealing has so many times its share.
const WITHOUT_GOOD_BEAM: f64 = 2.5;
/// On a crowded sheet the beam has this part of its share.
const BEAM_IF_CROWDED: f64 = 0.27;

enum Method {
    /// Searches the whole sheet in two stages.
    TwoStages,
    /// Gives a node of leads its multipliers or a listing.
    Leads,
    /// Runs a beam on stacks under the multipliers of a root.
    Beam,
    /// Anneals the sheet piece by piece.
    Anneal,
}

struct ThreeStageMethods<'a> {
    tree: &'a LeadTree,
    /// The first thread has one two-stage search for each direction, and the helpers have none.
    two_stages: Vec<OtherType>,
    leads: LeadSearch<'a>,
    /// This thread's work on nodes.
    node_work: u64,
    /// Whether the heuristics matter more than a root's multipliers.
    wants_patterns_early: bool,
    beams: Beams,
    annealing: Annealing,
}

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let team = tuning.team_for_stacks();
    let tuning = &team.tuning;
    let first_multipliers = |view| space.first_multipliers(view, problem, tuning);
    let covers_one_strip = has_strip_limits(problem) || goal.list.is_some();
    let tree = LeadTree::new(problem, tuning, covers_one_strip, first_multipliers);
    let directions = match goal.list {
        Some(_) => &[],
        None if has_strip_limits(problem) => problem.sizes.directions,
        None => &[Direction::Length, Direction::Width],
    };
    let two_stages =
        |&direction| OtherType::new(two_stage::solver(direction), tuning.first_two_stage_work);
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        if !problem.sizes.pattern_type.has_head() {
            Beams::first(worker);
        }
        let of_thread = |_| ThreeStageMethods::new(&tree, problem, goal);
        let mut methods = of_thread(0);
        methods.two_stages.extend(directions.iter().map(two_stages));
        if !directions.is_empty() {
            tree.frontier().two_stage_bound = problem.ceiling;
        }
        // There may be no root, and then no turn either.
        worker.state.lower_bound_to(tree.frontier().bound());
        for direction in 0..directions.len() {
            if tuning.stacks.two_stages_after == 0 && !worker.is_satisfied() {
                methods.run_two_stages(direction, worker);
            }
        }
        worker.lead(&mut methods, || team.clone(), of_thread);
        for (warm, root) in worker.space.warm.iter_mut().zip(&tree.frontier().roots) {
            if tuning.stacks.is_warm && !root.multipliers.is_empty() {
                warm.learn(problem, &root.multipliers);
            }
        }
    })
}

fn has_strip_limits(problem: &Problem) -> bool {
    problem.sizes.strips != StripLimits::NONE
}

/// The tree of a search that starts afresh, from multipliers that go by area.
fn cold_tree(problem: &Problem, tuning: &Tuning) -> LeadTree {
    LeadTree::new(problem, tuning, has_strip_limits(problem), |_| area_multipliers(problem))
}

/// This search in three stages, for use inside another.
pub(crate) fn solver(direction: Direction) -> Solver {
    Solver { pattern_type: PatternType::ThreeStage, search, directions: direction.alone() }
}

/// The closed ranges for a certificate, which cover all leads beside which another strip fits. If a pattern is above
/// the goal's cutoff, or the search is stopped, the error is its outcome.
pub fn leaves(problem: &Problem, goal: &Goal, tuning: &Tuning) -> Result<Vec<Leaf>, Outcome> {
    let tuning = &Tuning { heuristics: false, ..tuning.clone() };
    let tree = cold_tree(problem, tuning);
    let mut methods = ThreeStageMethods::new(&tree, problem, goal);
    methods.leads.leaves = Some(Vec::new());
    let state = SearchState::new(problem, goal);
    state.lower_bound_to(tree.frontier().bound());
    let outcome = run_search(&state, tuning, &mut Workspace::new(tuning), |worker| {
        worker.work_alone(&mut methods)
    });
    methods.leads.leaves.filter(|_| outcome.proved && outcome.found.is_empty()).ok_or(outcome)
}

/// Good multipliers for each view, for patterns above a value and without placement constraints. They only guide a beam.
pub(crate) fn root_multipliers(above: i64, worker: &mut Worker) -> Vec<Vec<i64>> {
    let Worker { state, problem, .. } = *worker;
    let tuning = worker.tuning.nested();
    let goal = Goal::above(above, state.work_left(worker.meter.work()), state.goal.stop);
    let tree = cold_tree(problem, &tuning);
    let roots = Vec::from_iter(std::iter::from_fn(|| tree.frontier().nodes.pop(0)));
    let mut multipliers = vec![area_multipliers(problem); problem.views.len()];
    // The patterns that it meets may break the constraints, so it has a separate incumbent.
    let outcome = run_search(&SearchState::new(problem, &goal), &tuning, worker.space, |inner| {
        let mut leads = LeadSearch::new(&tree);
        for mut root in roots {
            // An interrupted root has the best multipliers so far.
            let _ = leads.choose_multipliers(&mut root, inner);
            multipliers[root.view] = root.multipliers;
        }
    });
    worker.meter.add(outcome.work);
    multipliers
}

impl Methods for ThreeStageMethods<'_> {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "three/two-stages", method: Method::TwoStages, share: 0.25 },
        MethodEntry { name: "three/leads", method: Method::Leads, share: 1.0 },
        MethodEntry { name: "three/beam", method: Method::Beam, share: 0.67 },
        MethodEntry { name: "three/anneal", method: Method::Anneal, share: 0.22 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        let StackTuning { heuristics_after, heuristics_weight, two_stages_after, .. } =
            worker.tuning.stacks;
        let heuristic = |share: f64| {
            let share = if self.node_work < HEURISTICS_UNTIL { share } else { share / 4.0 };
            Claim::share(share * heuristics_weight)
                .after(heuristics_after)
                .only_if(worker.tuning.heuristics && heuristics_after < u64::MAX)
        };
        let has_head = worker.problem.sizes.pattern_type.has_head();
        let is_crowded = worker.problem.item_types.len() > MANY_TYPES
            && worker.incumbent.piece_count() > MANY_PIECES;
        match method {
            Method::TwoStages if self.leads.has_node(worker) => {
                OtherType::claim(&self.two_stages, share, worker)
                    .only_if(self.node_work >= two_stages_after)
            }
            Method::TwoStages => OtherType::claim(&self.two_stages, f64::INFINITY, worker),
            Method::Leads => Claim::share(share).only_if(self.leads.has_node(worker)),
            Method::Anneal => {
                let factor = if has_head || is_crowded { WITHOUT_GOOD_BEAM } else { 1.0 };
                heuristic(share * factor).only_if(worker.state.has_pattern())
            }
            Method::Beam => {
                let factor = if is_crowded { BEAM_IF_CROWDED } else { 1.0 };
                heuristic(share * factor)
                    .only_if(!has_head && self.open_views(worker).next().is_some())
            }
        }
    }

    fn run(&mut self, method: &Method, _: History, worker: &mut Worker) -> Result<(), Interrupted> {
        match method {
            Method::TwoStages => {
                if let Some(direction) = OtherType::next(&self.two_stages, worker) {
                    self.run_two_stages(direction, worker);
                }
            }
            Method::Leads => {
                let start = worker.meter.work();
                self.leads
                    .turn(self.wants_patterns_early || self.node_work > LONG_BOUNDING, worker);
                self.node_work += worker.meter.work() - start;
            }
            Method::Beam => {
                let views = Vec::from_iter(self.open_views(worker));
                let Some(&view) = views.get(worker.draws.below(views.len())) else { return Ok(()) };
                let multipliers = self.tree.frontier().roots[view].multipliers.clone();
                self.beams.turn(view, &multipliers, worker.incumbent, worker)?;
            }
            Method::Anneal => self.annealing.turn(worker.incumbent, worker)?,
        }
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        let frontier = self.tree.frontier();
        frontier.limit.filter(|_| {
            frontier.nodes.bound().max(frontier.two_stage_bound) < worker.incumbent.cutoff()
        })
    }
}

impl<'a> ThreeStageMethods<'a> {
    fn new(tree: &'a LeadTree, problem: &Problem, goal: &Goal) -> Self {
        Self {
            tree,
            two_stages: Vec::new(),
            leads: LeadSearch::new(tree),
            node_work: 0,
            wants_patterns_early: goal.harvest.is_some() || is_near_full(problem),
            beams: Beams::default(),
            annealing: Annealing::default(),
        }
    }

    /// The views whose roots have multipliers and are not closed.
    fn open_views(&self, worker: &Worker) -> impl Iterator<Item = usize> {
        let needed = worker.incumbent.cutoff();
        (0..self.tree.views.len())
            .filter(move |&view| self.tree.frontier().roots[view].bound >= needed)
    }

    fn run_two_stages(&mut self, place: usize, worker: &mut Worker) {
        let limit = self.two_stages[place].run_narrower(worker);
        let mut frontier = self.tree.frontier();
        if let Some(limit) = limit {
            frontier.give_up(self.two_stages[place].bound, limit);
        }
        let going_on = self.two_stages.iter().filter(|search| search.next_work.is_some());
        frontier.two_stage_bound = going_on.map(|search| search.bound).fold(0, i64::max);
        worker.state.lower_bound_to(frontier.bound());
    }
}
