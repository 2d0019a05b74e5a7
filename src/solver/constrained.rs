//! One sheet under placement constraints, which the exact searches leave out.
//!
//! The constraints only take patterns away, so the exact search without them gives a bound, and patterns to start from.
//! Beams on stacks and the annealer keep to the constraints, and find better ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use twocut_problem::{
    Error, ItemSize, Options, Pattern, Sizes, Solution, Stop, StoppedBy, StripLimits, any_alone,
    arranged,
};

use crate::exact;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam::Beams;
use crate::knapsack::Interrupted;
use crate::model::Problem;
use crate::search::{
    Claim, Goal, History, Incumbent, Keeping, MethodEntry, Methods, OtherType, Outcome,
    SearchState, Tuning, Worker, run_search,
};
use crate::three_stage::search::root_multipliers;
use crate::two_stage::workspace::Workspace;

/// The first exact search gets this work.
const FIRST_WORK: u64 = 2_000_000;
/// The search in a narrower type, which runs once, gets this work.
const NARROWER_WORK: u64 = 6_000_000;
/// A whole solve under narrower rules ends after this work, so that a run which has given up does not go on for hours.
const MOST_NARROWER_WORK: u64 = 20_000_000_000;
/// The heuristics give up after this work without a better pattern, for each item type times each piece.
const PATIENCE_PER_PAIR: u64 = 3_000_000;
/// Their patience is at least this work.
const LEAST_PATIENCE: u64 = 10_000_000;
/// Their patience is at most this work.
const MOST_PATIENCE: u64 = 2_000_000_000;

enum Method {
    /// Searches without the constraints, and keeps what can be cut of the result.
    Relax,
    Beam,
    Anneal,
}

struct ConstrainedMethods {
    relaxation: OtherType,
    /// The best value without the constraints. No bound gets below it.
    relaxed_value: i64,
    /// The best pattern, also while it is below the goal's cutoff.
    best: Incumbent,
    /// The value of that pattern as of the last turn, and the work at which the heuristics give up on a better one.
    last_value: i64,
    patient_until: u64,
    beams: Beams,
    /// By view, once a beam has run.
    multipliers: Option<Vec<Vec<i64>>>,
    annealing: Annealing,
}

/// Runs `solve`. If its heuristics give up without a proof, it also runs under the next narrower rules, just as when
/// those are asked for. So wider rules never give less.
pub(crate) fn with_narrower_rules(
    options: &Options,
    solve: &dyn Fn(&Options) -> Result<Solution, Error>,
) -> Result<Solution, Error> {
    let stop = Stop::new(options);
    let solution = solve(options)?;
    let is_exhausted = solution.stopped_by == Some(StoppedBy::Exhausted);
    let Some(rules) = options.rules.narrower().filter(|_| is_exhausted) else {
        return Ok(solution);
    };

    let is_hopeless = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&is_hopeless);
    let to_beat = solution.is_found.then_some(solution.value);
    let mut trial = options.trial.clone();
    trial.work_limit.get_or_insert(MOST_NARROWER_WORK);
    let narrower = Options { rules, trial, keeper: None, ..options.clone() }
        .with_progress(move |now| shared.store(Some(now.bound) <= to_beat, Relaxed))
        .with_stop_signal(move || is_hopeless.load(Relaxed) || stop.poll());
    Ok(match with_narrower_rules(&narrower, solve)? {
        Solution { pattern, value, is_found: true, .. } if Some(value) > to_beat => {
            let stopped_by = solution.stopped_by.filter(|_| value < solution.bound);
            Solution { pattern, value, is_found: true, stopped_by, ..solution }
        }
        _ => solution,
    })
}

pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome {
    let mut methods = ConstrainedMethods {
        relaxation: OtherType::new(
            exact::solver(problem.sizes.pattern_type, problem.sizes.directions),
            FIRST_WORK,
        ),
        relaxed_value: 0,
        best: Incumbent::new(0, problem.unit, Keeping::Best),
        last_value: 0,
        patient_until: 0,
        beams: Beams::default(),
        multipliers: None,
        annealing: Annealing::default(),
    };
    run_search(&SearchState::new(problem, goal), tuning, space, |worker| {
        methods.start(worker);
        worker.work_alone(&mut methods);
    })
}

impl Methods for ConstrainedMethods {
    type Method = Method;

    const TABLE: &'static [MethodEntry<Method>] = &[
        MethodEntry { name: "site/relax", method: Method::Relax, share: 1.0 },
        MethodEntry { name: "site/beam", method: Method::Beam, share: 3.0 },
        MethodEntry { name: "site/anneal", method: Method::Anneal, share: 1.0 },
    ];

    fn claim(
        &self,
        &MethodEntry { ref method, share, .. }: &MethodEntry<Method>,
        _: &Worker,
    ) -> Claim {
        match method {
            // Its first search was part of the start.
            Method::Relax => {
                Claim::share(share).after(FIRST_WORK).only_if(self.relaxation.next_work.is_some())
            }
            Method::Beam | Method::Anneal => Claim::share(share),
        }
    }

    fn run(&mut self, method: &Method, _: History, worker: &mut Worker) -> Result<(), Interrupted> {
        let outcome = match method {
            Method::Relax => {
                self.relax(worker);
                Ok(())
            }
            Method::Beam => {
                let view = worker.draws.below(worker.problem.views.len());
                let multipliers = self
                    .multipliers
                    .get_or_insert_with(|| root_multipliers(self.best.value(), worker));
                self.beams.turn(view, &multipliers[view], &self.best, worker)
            }
            Method::Anneal => self.annealing.turn(&self.best, worker),
        };
        self.pass_on_best(worker);
        outcome
    }

    fn limit(&self, worker: &Worker) -> Option<StoppedBy> {
        let cannot_prove =
            self.relaxation.next_work.is_none() || self.relaxed_value >= worker.incumbent.cutoff();
        (cannot_prove && worker.meter.work() > self.patient_until).then_some(StoppedBy::Exhausted)
    }
}

impl ConstrainedMethods {
    /// The most valuable piece alone, a pattern of a narrower type if that one's search honours more, and a bound.
    fn start(&mut self, worker: &mut Worker) {
        let Worker { problem, tuning, .. } = *worker;
        let Sizes { pattern_type, directions, ref constraints, .. } = *problem.sizes;
        for (item, item_type) in (0..)
            .zip(&problem.item_types)
            .filter(|(_, item_type)| item_type.value > self.best.value())
        {
            if let Some(pattern) = any_alone(problem.sizes, &ItemSize { item, ..item_type.size }) {
                self.best.offer(problem, pattern);
            }
        }
        let limits_strips =
            constraints.as_ref().is_some_and(|constraints| constraints.strips != StripLimits::NONE);
        if limits_strips && !pattern_type.capabilities().has_exact_strips {
            let narrower = pattern_type.narrower().unwrap_or(pattern_type);
            let mut search = OtherType::new(exact::solver(narrower, directions), NARROWER_WORK);
            if let Some(pattern) = search.run_wider(tuning, worker) {
                self.offer_arranged(&pattern, problem);
            }
        }
        self.relax(worker);
        self.pass_on_best(worker);
    }

    fn relax(&mut self, worker: &mut Worker) {
        if let Some(pattern) = self.relaxation.run_wider(worker.tuning, worker) {
            self.relaxed_value = self.relaxed_value.max(worker.problem.value_of(&pattern));
            self.offer_arranged(&pattern, worker.problem);
        }
        worker.state.lower_bound_to(self.relaxation.bound);
    }

    fn offer_arranged(&self, pattern: &Pattern, problem: &Problem) {
        self.best.offer(problem, arranged(pattern, problem.sizes, problem.fit()));
    }

    /// Hands a new best pattern to the search's incumbent, and renews the heuristics' patience.
    fn pass_on_best(&mut self, Worker { problem, incumbent, meter, .. }: &Worker) {
        if self.best.value() > self.last_value
            && let Some(pattern) = self.best.best_pattern(problem)
        {
            let pairs = pattern.piece_count().saturating_mul(problem.item_types.len() as u64);
            let patience =
                PATIENCE_PER_PAIR.saturating_mul(pairs).clamp(LEAST_PATIENCE, MOST_PATIENCE);
            self.last_value = self.best.value();
            self.patient_until = meter.work() + patience;
            incumbent.offer(problem, pattern);
        }
    }
}
