//! The methods for three stages and T-shapes, and their shares of the work.
//!
//! A pattern of one strip is a two-stage pattern in the other direction, so the leads need not be that wide, unless
//! strips have limits. Two stages in the same direction give a start that the result is never worse than.

use twocut_problem::{Direction, PatternType, Sizes, StoppedBy};

use super::leads::Leads;
use super::multipliers::Leaf;
use super::node::Shared;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam::Beams;
use crate::heuristics::strips::StripResolver;
use crate::knapsack::Interrupted;
use crate::model::{Problem, area_multipliers, is_near_full};
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, OtherType, Outcome, SearchState, Solver, Tuning,
    Worker, run_search,
};
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

/// After this much work on nodes, the heuristics' shares fall to a quarter.
const HEURISTICS_UNTIL: u64 = 115_000_000;
/// Most roots soon close the search. So the heuristics wait for a node's multipliers, until nodes have had this work.
const LONG_BOUNDING: u64 = 500_000_000;
/// A sheet is crowded if it holds more than so many pieces, and there are more than `MANY_KINDS`.
const MANY_PIECES: u64 = 70;
/// A beam's list has too few of the stacks of more than so many item types.
const MANY_KINDS: usize = 50;
/// On a crowded sheet, and in a T-shape, annealing and solving strips again have so many times their shares.
const WITHOUT_GOOD_BEAM: f64 = 2.5;
/// On a crowded sheet the beam has this part of its share.
const BEAM_IF_CROWDED: f64 = 0.27;

enum Method {
    /// Searches the whole sheet in two stages.
    TwoStages,
    /// Takes a node one stage further.
    Leads,
    /// Solves a few strips of the best pattern again.
    Resolve,
    /// Runs a beam on stacks under the multipliers of a root.
    Beam,
    /// Anneals the sheet piece by piece.
    Anneal,
}

struct ThreeStageMethods<'a> {
    shared: &'a Shared,
    /// One for each direction. Only the first thread has them.
    two_stages: Vec<OtherType>,
    leads: Leads<'a>,
    /// This thread's work on nodes.
    node_work: u64,
    /// Whether the heuristics matter more than a root's multipliers.
    wants_patterns_early: bool,
    resolver: StripResolver,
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
    let has_strip_limits = problem.sizes.strips != Sizes::ANY_STRIP;
    let first_multipliers = |view| space.first_multipliers(view, problem, tuning);
    let has_one_strip = has_strip_limits || goal.list.is_some();
    let shared = Shared::starting_from(first_multipliers, problem, tuning, has_one_strip);
    let directions = match goal.list {
        Some(_) => &[],
        None if has_strip_limits => problem.sizes.directions,
        None => &[Direction::Length, Direction::Width],
    };
    let two_stages =
        |&direction| OtherType::new(two_stage::solver(direction), tuning.first_two_stage_work);
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        if !problem.sizes.pattern_type.has_head() {
            Beams::first(worker);
        }
        let of_thread = |_| ThreeStageMethods::new(&shared, problem, goal);
        let mut methods = of_thread(0);
        methods.two_stages.extend(directions.iter().map(two_stages));
        for direction in 0..directions.len() {
            if !worker.is_satisfied() {
                methods.run_two_stages(direction, worker);
            }
        }
        if directions.is_empty() {
            // There may be no root, and then no turn either.
            worker.state.lower_bound_to(shared.open().bound());
        }
        worker.lead(&mut methods, || team.clone(), of_thread);
        for (warm, root) in worker.space.warm.iter_mut().zip(&shared.open().roots) {
            if tuning.stacks.is_warm && !root.multipliers.is_empty() {
                warm.learn(problem, &root.multipliers);
            }
        }
    })
}

/// This search in three stages, for use inside another.
pub(crate) fn solver(direction: Direction) -> Solver {
    Solver { pattern_type: PatternType::ThreeStage, search, directions: direction.alone() }
}

/// Closed ranges that cover all leads beside which another strip fits, if no pattern is above the goal's mark.
pub fn leaves(problem: &Problem, goal: &Goal, tuning: &Tuning) -> Result<Vec<Leaf>, Outcome> {
    let tuning = &Tuning { heuristics: false, ..tuning.clone() };
    let shared = Shared::new(problem, tuning, problem.sizes.strips != Sizes::ANY_STRIP);
    let mut methods = ThreeStageMethods::new(&shared, problem, goal);
    methods.leads.leaves = Some(Vec::new());
    let state = SearchState::new(problem, goal);
    state.lower_bound_to(shared.open().bound());
    let outcome = run_search(&state, tuning, &mut Workspace::new(tuning), |worker| {
        worker.work_alone(&mut methods)
    });
    methods.leads.leaves.filter(|_| outcome.proved && outcome.found.is_empty()).ok_or(outcome)
}

/// Good multipliers for each view, for patterns above a value and without the rules of a site. They only guide a beam.
pub(crate) fn root_multipliers(above: i64, worker: &mut Worker) -> Vec<Vec<i64>> {
    let Worker { state, problem, .. } = *worker;
    let tuning = worker.tuning.nested();
    let goal = Goal::above(above, state.work_left(worker.meter.work()), state.goal.stop);
    let shared = Shared::new(problem, &tuning, problem.sizes.strips != Sizes::ANY_STRIP);
    let roots = Vec::from_iter(std::iter::from_fn(|| shared.open().nodes.pop(0)));
    let mut multipliers = vec![area_multipliers(problem); problem.views.len()];
    // Its patterns may break the site's rules, so it has an incumbent of its own.
    let outcome = run_search(&SearchState::new(problem, &goal), &tuning, worker.space, |inner| {
        let mut leads = Leads::new(&shared);
        for mut root in roots {
            // If it is interrupted, the root has the best so far.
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
        MethodEntry { name: "three/resolve", method: Method::Resolve, share: 0.11 },
        MethodEntry { name: "three/beam", method: Method::Beam, share: 0.67 },
        MethodEntry { name: "three/anneal", method: Method::Anneal, share: 0.22 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        let heuristics_after = worker.tuning.stacks.heuristics_after;
        let heuristic = |share: f64| {
            let share = if self.node_work < HEURISTICS_UNTIL { share } else { share / 4.0 };
            Claim::share(share)
                .after(heuristics_after)
                .only_if(worker.tuning.heuristics && heuristics_after < u64::MAX)
        };
        let has_head = worker.problem.sizes.pattern_type.has_head();
        let is_crowded = worker.problem.item_types.len() > MANY_KINDS
            && worker.incumbent.piece_count() > MANY_PIECES;
        match method {
            Method::TwoStages if self.leads.has_node(worker) => {
                OtherType::claim(&self.two_stages, share, worker)
            }
            Method::TwoStages => OtherType::claim(&self.two_stages, f64::INFINITY, worker),
            Method::Leads => Claim::share(share).only_if(self.leads.has_node(worker)),
            Method::Resolve | Method::Anneal => {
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
            Method::Resolve => {
                let Sizes { strips, pattern_type, directions, .. } = *worker.problem.sizes;
                // One strip is solved far sooner than any number, as a two-stage pattern in the other direction.
                let as_one_strip = worker.draws.below(2) == 0 && strips == Sizes::ANY_STRIP;
                let (most, solver) = if as_one_strip {
                    (2, two_stage::solver(Direction::Length))
                } else {
                    (3, Solver { pattern_type, search, directions })
                };
                let strips = 1 + worker.draws.below(most);
                self.resolver.turn(strips, as_one_strip, solver, &worker.tuning.nested(), worker);
            }
            Method::Beam => {
                let views = Vec::from_iter(self.open_views(worker));
                let Some(&view) = views.get(worker.draws.below(views.len())) else { return Ok(()) };
                let multipliers = self.shared.open().roots[view].multipliers.clone();
                self.beams.turn(view, &multipliers, worker.incumbent, worker)?;
            }
            Method::Anneal => self.annealing.turn(worker.incumbent, worker)?,
        }
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        let open = self.shared.open();
        open.limit
            .filter(|_| open.nodes.bound().max(open.two_stage_bound) < worker.incumbent.cutoff())
    }
}

impl<'a> ThreeStageMethods<'a> {
    fn new(shared: &'a Shared, problem: &Problem, goal: &Goal) -> Self {
        Self {
            shared,
            two_stages: Vec::new(),
            leads: Leads::new(shared),
            node_work: 0,
            wants_patterns_early: goal.harvest.is_some() || is_near_full(problem),
            resolver: StripResolver::default(),
            beams: Beams::default(),
            annealing: Annealing::default(),
        }
    }

    /// The views whose roots have multipliers and are not closed.
    fn open_views(&self, worker: &Worker) -> impl Iterator<Item = usize> {
        let needed = worker.incumbent.cutoff();
        (0..self.shared.views.len())
            .filter(move |&view| self.shared.open().roots[view].bound >= needed)
    }

    fn run_two_stages(&mut self, place: usize, worker: &mut Worker) {
        let limit = self.two_stages[place].run_narrower(worker);
        let mut open = self.shared.open();
        if let Some(limit) = limit {
            open.give_up(self.two_stages[place].bound, limit);
        }
        let going_on = self.two_stages.iter().filter(|search| search.next_work.is_some());
        open.two_stage_bound = going_on.map(|search| search.bound).fold(0, i64::max);
        worker.state.lower_bound_to(open.bound());
    }
}
