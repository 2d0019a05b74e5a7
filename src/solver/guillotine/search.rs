//! The methods for any number of stages, and their shares of the work. Only the first thread proves.

use twocut_problem::{Direction, StoppedBy};

use super::beam_series::{BeamSeries, large_first_tables};
use super::context::Context;
use super::parts::PartResolver;
use super::proof::Proof;
use super::relaxation::Tables;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam;
use crate::knapsack::Interrupted;
use crate::model::{Problem, area_multipliers, is_near_full};
use crate::search::{
    Claim, Goal, History, MethodEntry, Methods, OtherType, Outcome, SearchState, Tuning, Worker,
    run_search,
};
use crate::three_stage::search as three_stage;
use crate::two_stage::search as two_stage;
use crate::two_stage::workspace::Workspace;

/// The proof's share is this many times larger once two more passes would end the search.
const TWO_PASSES_LEFT: f64 = 8.0;
/// It is this many times larger once four more passes would.
const FOUR_PASSES_LEFT: f64 = 2.5;
/// Those two factors grow by this part for each share that `LargeFirst` and `Parts` have.
const BESIDE_HEURISTICS: f64 = 0.5;
/// `LargeFirst` has this share where nearly all pieces must fit.
const LARGE_FIRST_NEAR_FULL: f64 = 3.0;
/// It has this share in a pricing call whose own tables are far larger than its coarse ones.
const LARGE_FIRST_PRICING: f64 = 3.0;
/// Tables are far larger if they have more than this many times the cells.
const FAR_LARGER: usize = 4;
/// It has this share where the sizes are so fine that the proof's tables are coarse too.
const LARGE_FIRST_FINE_SIZES: f64 = 1.0;
/// `Parts` has this share while it is the method that found the incumbent.
const PARTS_AHEAD: f64 = 12.0;
/// The method that found the incumbent gets this share on top of its usual one.
const FINDER_BONUS: f64 = 0.7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Lowers the bound by other multipliers.
    Tighten,
    /// Lowers the bound by a pass for a target, or finds the optimum.
    Descend,
    /// Runs a beam under the best multipliers.
    Beam,
    /// Runs a beam that takes large pieces first.
    LargeFirst,
    /// Ruins and recreates the best pattern.
    Anneal,
    /// Runs the search for three stages.
    ThreeStages,
    /// Runs the beam on stacks.
    StackBeam,
    /// Solves a part of a good pattern again.
    Parts,
}

/// The methods of one thread, with what they keep from turn to turn.
struct GuillotineMethods<'a> {
    context: &'a Context<'a>,
    /// Only the first thread proves.
    proof: Option<Proof>,
    /// The method that found the incumbent.
    finder: Option<Method>,
    beams: BeamSeries,
    large_first: BeamSeries,
    large_first_tables: Option<Tables>,
    is_near_full: bool,
    /// Whether any good patterns will do, and the coarse tables give them far sooner.
    prices_coarsely: bool,
    annealing: Annealing,
    three_stages: Vec<OtherType>,
    stack_beams: stack_beam::Beams,
    /// Only a puzzle has its parts solved again.
    parts: Option<PartResolver>,
}

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let team = tuning.team_for_guillotine();
    let state = SearchState::new(problem, goal);
    let context = Context::new(&state, &team.tuning);
    run_search(&state, &team.tuning, space, |worker| {
        stack_beam::Beams::first(worker);
        for direction in [Direction::Length, Direction::Width] {
            if !worker.is_satisfied() {
                OtherType::new(two_stage::solver(direction), tuning.guillotine.start_work)
                    .run_narrower(worker);
            }
        }
        let of_thread = |thread| GuillotineMethods::new(&context, thread);
        worker.lead(&mut of_thread(0), || team.clone(), of_thread);
    })
}

/// What a certificate needs to repeat a proof that no pattern beats a value.
pub struct Pricing {
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    /// The unit of the reduced profits.
    pub quantum: u64,
    /// The cutoff down to which blocks of every size were listed to cap the inside table, or 0.
    pub mark: u64,
    /// The multiplier of each item type.
    pub multipliers: Vec<u64>,
}

/// Proves that no pattern beats the goal's value, and returns what the proof used. Otherwise returns how the search ended.
pub fn pricing(problem: &Problem, goal: &Goal, tuning: &Tuning) -> Result<Pricing, Outcome> {
    let tuning = &Tuning { heuristics: false, ..tuning.nested() }.team_for_guillotine().tuning;
    let goal = Goal { harvest: Some(1), ..*goal };
    let state = SearchState::new(problem, &goal);
    let context = Context::new(&state, tuning);
    let mut methods = GuillotineMethods::new(&context, 0);
    let outcome = run_search(&state, tuning, &mut Workspace::new(tuning), |worker| {
        worker.work_alone(&mut methods)
    });
    let Some(proof) = methods.proof.filter(|_| outcome.proved && outcome.found.is_empty()) else {
        return Err(outcome);
    };
    let profits = &proof.tightest().relaxation.profits;
    // If the area bound ended the search before any table was filled, each multiplier is the whole value.
    let multiplier = |index: usize| {
        *profits.multipliers.get(index).unwrap_or(&problem.item_types[index].value) as u64
    };
    Ok(Pricing {
        cell: (context.grid.cell_size.length.into(), context.grid.cell_size.width.into()),
        quantum: 1 << profits.shift,
        mark: proof.caps.cutoff as u64,
        multipliers: (0..problem.item_types.len()).map(multiplier).collect(),
    })
}

impl Methods for GuillotineMethods<'_> {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "any/tighten", method: Method::Tighten, share: 1.0 },
        MethodEntry { name: "any/descend", method: Method::Descend, share: 1.0 },
        MethodEntry { name: "any/beam", method: Method::Beam, share: 1.0 },
        MethodEntry { name: "any/large-first", method: Method::LargeFirst, share: 0.1 },
        MethodEntry { name: "any/anneal", method: Method::Anneal, share: 0.1 },
        MethodEntry { name: "any/three-stages", method: Method::ThreeStages, share: 0.2 },
        MethodEntry { name: "any/stack-beam", method: Method::StackBeam, share: 0.6 },
        MethodEntry { name: "any/parts", method: Method::Parts, share: 1.5 },
    ];

    fn claim(
        &self,
        &MethodEntry { method, share, .. }: &MethodEntry<Method>,
        worker: &Worker,
    ) -> Claim {
        let Some(delay) = self.delay(method, worker) else { return Claim::WAIT };
        let bonus = if self.finder == Some(method) { FINDER_BONUS } else { 0.0 };
        Claim::share(self.share(method, share) + bonus).retroactive().after(delay)
    }

    fn run(
        &mut self,
        &method: &Method,
        history: History,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let context = self.context;
        let value = worker.incumbent.value();
        match (method, &mut self.proof, &mut self.parts) {
            (Method::Tighten, Some(proof), _) => proof.tighten(context, worker)?,
            (Method::Descend, Some(proof), _) => proof.descend(context, worker)?,
            (Method::Beam, proof, _) => {
                if let Some(proof) = proof {
                    proof.prepare(context, worker.incumbent.cutoff(), &mut worker.meter)?;
                }
                let tables = context.beam_tables().clone().ok_or(Interrupted)?;
                self.beams.turn(context, &tables, history.work, &mut worker.meter);
            }
            (Method::LargeFirst, ..) => match &self.large_first_tables {
                Some(tables) => {
                    self.large_first.turn(context, tables, history.work, &mut worker.meter)
                }
                None => {
                    self.large_first_tables = Some(large_first_tables(context, &mut worker.meter)?)
                }
            },
            (Method::Anneal, ..) => self.annealing.turn(worker.incumbent, worker)?,
            (Method::ThreeStages, ..) => {
                if let Some(next) = OtherType::next(&self.three_stages, worker) {
                    self.three_stages[next].run_narrower(worker);
                }
            }
            (Method::StackBeam, ..) => {
                let view = worker.draws.below(worker.problem.views.len());
                let multipliers = area_multipliers(worker.problem);
                self.stack_beams.turn(view, &multipliers, worker.incumbent, worker)?;
            }
            (Method::Parts, _, Some(parts)) => parts.turn(worker),
            (Method::Tighten | Method::Descend | Method::Parts, ..) => {}
        }
        if worker.incumbent.value() > value {
            self.finder = (method != Method::Tighten).then_some(method);
        }
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        use Method::{Beam, Descend, LargeFirst, ThreeStages, Tighten};
        let limit = self.proof.as_ref()?.limit?;
        // The other methods never run out of turns.
        let finite = [Tighten, Descend, Beam, LargeFirst, ThreeStages];
        finite.into_iter().all(|method| self.delay(method, worker).is_none()).then_some(limit)
    }
}

impl<'a> GuillotineMethods<'a> {
    fn new(context: &'a Context, thread: usize) -> Self {
        let first_work = 4 * context.tuning.guillotine.start_work;
        let in_three_stages =
            |&direction| OtherType::new(three_stage::solver(direction), first_work);
        let directions: &[_] =
            if thread == 0 { &[Direction::Length, Direction::Width] } else { &[] };
        let is_large = context.grid.cells() > FAR_LARGER * context.tuning.guillotine.coarse_cells;
        let prices_coarsely = is_large && context.state.goal.harvest.is_some();
        let large_first =
            if prices_coarsely { BeamSeries::for_columns } else { BeamSeries::large_first };
        Self {
            context,
            proof: (thread == 0).then(|| Proof::new(context)),
            finder: None,
            beams: BeamSeries::new(thread),
            large_first: large_first(thread),
            large_first_tables: None,
            is_near_full: is_near_full(context.problem),
            prices_coarsely,
            annealing: Annealing::default(),
            three_stages: directions.iter().map(in_three_stages).collect(),
            stack_beams: Default::default(),
            parts: PartResolver::new(context, search),
        }
    }

    /// By how much work a method's turns come later, or `None` if it has nothing to do.
    fn delay(&self, method: Method, worker: &Worker) -> Option<u64> {
        let after = worker.tuning.guillotine.heuristics_after;
        match method {
            Method::Tighten => self.proof.as_ref()?.next_tightening(self.context),
            Method::Descend => self.proof.as_ref()?.can_descend().then_some(0),
            _ if !worker.tuning.heuristics => None,
            Method::Beam if self.beams.is_over => None,
            Method::Beam => match &self.proof {
                Some(proof) => Some(after + proof.table_work()?),
                None => self.context.beam_tables().as_ref().map(|_| after),
            },
            Method::LargeFirst => (!self.large_first.is_over).then_some(6 * after),
            Method::Anneal => Some(2 * after),
            Method::ThreeStages => OtherType::next(&self.three_stages, worker).map(|_| 2 * after),
            Method::StackBeam => self.is_near_full.then_some(10 * after),
            Method::Parts => self.parts.is_some().then_some(20 * after),
        }
    }

    /// A method's share as things stand, from its usual one.
    fn share(&self, method: Method, usual: f64) -> f64 {
        let is_within =
            |passes| self.proof.as_ref().is_some_and(|proof| proof.is_within(passes, self.context));
        match method {
            Method::Tighten | Method::Descend if is_within(4) => {
                let rivals = Self::TABLE
                    .iter()
                    .filter(|entry| matches!(entry.method, Method::LargeFirst | Method::Parts));
                let heuristics: f64 =
                    rivals.map(|entry| self.share(entry.method, entry.share)).sum();
                let factor = if is_within(2) { TWO_PASSES_LEFT } else { FOUR_PASSES_LEFT };
                usual * factor * (1.0 + BESIDE_HEURISTICS * heuristics)
            }
            Method::LargeFirst if self.is_near_full => LARGE_FIRST_NEAR_FULL,
            Method::LargeFirst if self.prices_coarsely => LARGE_FIRST_PRICING,
            Method::LargeFirst if self.context.has_fine_sizes => LARGE_FIRST_FINE_SIZES,
            Method::Parts if self.parts.is_none() => 0.0,
            Method::Parts if self.finder == Some(Method::Parts) => PARTS_AHEAD,
            _ => usual,
        }
    }
}
