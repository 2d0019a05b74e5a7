//! The methods for any number of stages, and their shares of the work. Only the first thread proves.

use twocut_problem::{Direction, StoppedBy};

use super::beams::Beams;
use super::parts::Parts;
use super::proof::Proof;
use super::shared::Search;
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

/// The proof's share is so many times larger once two more passes would end the search.
const TWO_PASSES_LEFT: f64 = 8.0;
/// It is so many times larger once four would.
const FOUR_PASSES_LEFT: f64 = 2.5;
/// Those factors grow by this part for each share of the beam for large pieces and of solving parts again.
const BESIDE_HEURISTICS: f64 = 0.5;
/// The beam for large pieces has this share where nearly all pieces must fit.
const LARGE_FIRST_NEAR_FULL: f64 = 3.0;
/// It has this share where the proof's tables are coarse too.
const LARGE_FIRST_COARSE: f64 = 1.0;
/// Solving parts again has this share while it has found the incumbent.
const PARTS_AHEAD: f64 = 12.0;
/// The method that has found the incumbent gets this share on top of its own.
const FINDER_BONUS: f64 = 0.7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Lowers the bound by other multipliers.
    Tighten,
    /// Lowers it by a pass for a target, or finds the optimum.
    Descend,
    /// Runs a beam under the best multipliers.
    Beam,
    /// Runs a beam that takes large pieces first.
    LargeFirst,
    Anneal,
    ThreeStages,
    StackBeam,
    /// Solves a part of a good pattern again.
    Parts,
}

struct GuillotineMethods<'a> {
    search: &'a Search<'a>,
    /// Only the first thread has it.
    proof: Option<Proof>,
    /// The method that has found the incumbent.
    finder: Option<Method>,
    beams: Beams,
    large_first: Beams,
    is_near_full: bool,
    annealing: Annealing,
    three_stages: Vec<OtherType>,
    stack_beams: stack_beam::Beams,
    /// Only a puzzle has it.
    parts: Option<Parts>,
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
    let shared = Search::new(&state, &team.tuning, search);
    run_search(&state, &team.tuning, space, |worker| {
        stack_beam::Beams::first(worker);
        for direction in [Direction::Length, Direction::Width] {
            if !worker.is_satisfied() {
                OtherType::new(two_stage::solver(direction), tuning.guillotine.start_work)
                    .run_narrower(worker);
            }
        }
        let of_thread = |thread| GuillotineMethods::new(&shared, thread);
        worker.lead(&mut of_thread(0), || team.clone(), of_thread);
    })
}

/// The multipliers and the tables with which a search has proved that no pattern is above a mark.
pub struct Pricing {
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    /// The unit of gains.
    pub quantum: u64,
    /// The gain from which blocks of every size were listed to cap the inside table, or 0.
    pub mark: u64,
    /// One for each item type.
    pub multipliers: Vec<u64>,
}

/// If no pattern is above the goal's mark: what shows that best.
pub fn pricing(problem: &Problem, goal: &Goal, tuning: &Tuning) -> Result<Pricing, Outcome> {
    let tuning = &Tuning { heuristics: false, ..tuning.nested() }.team_for_guillotine().tuning;
    let goal = Goal { harvest: Some(1), ..*goal };
    let state = SearchState::new(problem, &goal);
    let shared = Search::new(&state, tuning, search);
    let mut methods = GuillotineMethods::new(&shared, 0);
    let outcome = run_search(&state, tuning, &mut Workspace::new(tuning), |worker| {
        worker.work_alone(&mut methods)
    });
    let Some(proof) = methods.proof.filter(|_| outcome.proved && outcome.found.is_empty()) else {
        return Err(outcome);
    };
    let gains = &proof.tightest().relaxation.gains;
    // Where the area has ended it at once, no piece has a gain.
    let multiplier = |item_type: usize| {
        *gains.multipliers.get(item_type).unwrap_or(&problem.item_types[item_type].value) as u64
    };
    Ok(Pricing {
        cell: (1 << shared.grid.length_shift, 1 << shared.grid.width_shift),
        quantum: 1 << gains.shift,
        mark: proof.caps.mark as u64,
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
        let Self { search, .. } = *self;
        let value = worker.incumbent.value();
        match (method, &mut self.proof, &mut self.parts) {
            (Method::Tighten, Some(proof), _) => proof.tighten(search, worker)?,
            (Method::Descend, Some(proof), _) => proof.descend(search, worker)?,
            (Method::Beam, proof, _) => {
                if let Some(proof) = proof {
                    proof.prepare(search, worker.incumbent.cutoff(), &mut worker.meter)?;
                }
                let tables = search.beam_tables().clone();
                self.beams.turn(
                    search,
                    &*tables.ok_or(Interrupted)?,
                    history.work,
                    &mut worker.meter,
                );
            }
            (Method::LargeFirst, ..) => {
                self.large_first.turn_large_first(search, history.work, &mut worker.meter)?
            }
            (Method::Anneal, ..) => self.annealing.turn(worker.incumbent, worker)?,
            (Method::ThreeStages, ..) => {
                if let Some(at) = OtherType::next(&self.three_stages, worker) {
                    self.three_stages[at].run_narrower(worker);
                }
            }
            (Method::StackBeam, ..) => {
                let view = worker.draws.below(worker.problem.views.len());
                self.stack_beams.turn(
                    view,
                    &area_multipliers(worker.problem),
                    worker.incumbent,
                    worker,
                )?;
            }
            (Method::Parts, _, Some(parts)) => parts.turn(search, worker),
            (Method::Tighten | Method::Descend | Method::Parts, ..) => {}
        }
        if worker.incumbent.value() > value {
            self.finder = (method != Method::Tighten).then_some(method);
        }
        Ok(())
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        let can_end = [
            Method::Tighten,
            Method::Descend,
            Method::Beam,
            Method::LargeFirst,
            Method::ThreeStages,
        ];
        let limit = self.proof.as_ref()?.limit?;
        can_end.into_iter().all(|method| self.delay(method, worker).is_none()).then_some(limit)
    }
}

impl<'a> GuillotineMethods<'a> {
    fn new(search: &'a Search, thread: usize) -> Self {
        let three = |direction| {
            OtherType::new(three_stage::solver(direction), 4 * search.tuning.guillotine.start_work)
        };
        Self {
            search,
            proof: (thread == 0).then(|| Proof::new(search)),
            finder: None,
            beams: Beams::new(thread),
            large_first: Beams::large_first(thread),
            is_near_full: is_near_full(search.problem),
            annealing: Annealing::default(),
            three_stages: [Direction::Length, Direction::Width]
                .into_iter()
                .filter(|_| thread == 0)
                .map(three)
                .collect(),
            stack_beams: Default::default(),
            parts: Parts::new(search),
        }
    }

    /// By how much work a method's turns come later, or `None` if it has nothing to do.
    fn delay(&self, method: Method, worker: &Worker) -> Option<u64> {
        let after = worker.tuning.guillotine.heuristics_after;
        match method {
            Method::Tighten => self.proof.as_ref()?.next_tightening(self.search),
            Method::Descend => self.proof.as_ref()?.can_descend().then_some(0),
            _ if !worker.tuning.heuristics => None,
            Method::Beam if self.beams.is_over => None,
            Method::Beam => match &self.proof {
                Some(proof) => Some(after + proof.table_work()?),
                None => self.search.beam_tables().as_ref().map(|_| after),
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
        let share_of = |method| {
            Self::TABLE
                .iter()
                .filter(|entry| entry.method == method)
                .map(|entry| self.share(method, entry.share))
                .sum::<f64>()
        };
        let is_within =
            |passes| self.proof.as_ref().is_some_and(|proof| proof.is_within(passes, self.search));
        match method {
            Method::Tighten | Method::Descend if is_within(4) => {
                let heuristics = share_of(Method::LargeFirst) + share_of(Method::Parts);
                let factor = if is_within(2) { TWO_PASSES_LEFT } else { FOUR_PASSES_LEFT };
                usual * factor * (1.0 + BESIDE_HEURISTICS * heuristics)
            }
            Method::LargeFirst if self.is_near_full => LARGE_FIRST_NEAR_FULL,
            Method::LargeFirst if !self.search.grid.is_exact() => LARGE_FIRST_COARSE,
            Method::Parts if self.parts.is_none() => 0.0,
            Method::Parts if self.finder == Some(Method::Parts) => PARTS_AHEAD,
            _ => usual,
        }
    }
}
