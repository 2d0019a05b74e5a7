//! Shares the work between the methods. The first thread proves, and the others only look for patterns.

use std::sync::Arc;

use super::beams::Beams;
use super::grid::Grid;
use super::pass::Tables;
use super::proof::Proof;
use super::stages::Stages;
use crate::draws::Draws;
use crate::knapsack::{Interrupted, Meter};
use crate::problem::{Direction, Pattern};
use crate::solver::annealing::Annealing;
use crate::solver::shell::Shell;
use crate::solver::threads::{self, Member, OnPanic};
use crate::solver::{Goal, Outcome, Problem, Tuning, Workspace, work};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect());
    all.iter().find(|own| own.0 == name).map_or(default, |own| own.1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Lowers the bound by other multipliers.
    Tighten,
    /// Lowers it by a pass for a target, or finds the optimum.
    Descend,
    /// A beam under the best multipliers.
    Beam,
    /// A beam that takes large pieces first, for when nearly all must fit.
    LargeFirst,
    Anneal,
    ThreeStages,
}

const METHODS: [Method; 6] =
    [Method::Tighten, Method::Descend, Method::Beam, Method::LargeFirst, Method::Anneal, Method::ThreeStages];

pub(super) struct Shared {
    bound: i64,
    /// The latest that serve a beam.
    pub tables: Option<Arc<Tables>>,
}

pub(super) struct Search<'a> {
    pub shell: Shell<'a, Pattern, Shared>,
    pub problem: &'a Problem<'a>,
    pub tuning: &'a Tuning,
    pub grid: Grid,
}

struct Worker<'w> {
    /// Only the first thread has it.
    proof: Option<Proof>,
    /// By method: the work that it has had.
    spent: [u64; METHODS.len()],
    /// The heuristic that has found the incumbent.
 best: Option<Method>,
    is_near_full: bool,
    beams: Beams,
    large_first: Beams,
    annealing: Annealing,
    stages: Stages<'w>,
    draws: Draws,
}

pub(in crate::solver) fn search(problem: &Problem, goal: &Goal, tuning: &Tuning, space: &mut Workspace) -> Outcome<Pattern> {
    let (helpers, tuning) = tuning.for_guillotine();
    let search = Search::new(problem, goal, &tuning);
    let stop = |work| search.should_stop(work);
    let (mut worker, mut meter) = (Worker::new(&search, space, 0), Meter::new(tuning.poll_work, &stop));
    worker.stages.start(&search, &mut meter);
    let alone = if helpers == 0 { u64::MAX } else { tuning.solo_work };
    if !search.work(&mut worker, &mut meter, alone) {
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            let mut helper = Worker::new(&search, &mut space, member.number);
            search.work(&mut helper, &mut Meter::new(tuning.poll_work, &stop), u64::MAX);
        };
        let lead = |_: Member| {
            search.work(&mut worker, &mut meter, u64::MAX);
            search.shell.halt(&search.shell.queue());
        };
        threads::run(helpers, lead, help);
    }
    if knob("LOG", 0.0) > 0.0 {
        eprintln!("spent {:?} total {}", worker.spent.map(|own| own / 1000), meter.work() / 1000);
    }
    let statistics = worker.proof.map(|proof| proof.statistics).unwrap_or_default();
    search.shell.outcome(search.bound(), meter.work(), statistics)
}

/// If no pattern is above the goal's mark: the sides of a cell, the quantum and the multipliers that show it best.
#[cfg(feature = "certificate")]
#[expect(clippy::type_complexity, reason = "the prover names the parts")]
pub(crate) fn multipliers(problem: &Problem, goal: &Goal, tuning: &Tuning) -> Result<((u64, u64), u64, Vec<u64>), Outcome<Pattern>> {
    let (tuning, goal) = (Tuning { heuristics: false, ..tuning.nested().for_guillotine().1 }, Goal { first_only: true, ..*goal });
    let (search, space) = (Search::new(problem, &goal, &tuning), &mut Workspace::new(&tuning));
    let stop = |work| search.should_stop(work);
    let (mut worker, mut meter) = (Worker::new(&search, space, 0), Meter::new(tuning.poll_work, &stop));
    search.work(&mut worker, &mut meter, u64::MAX);
    let outcome = search.shell.outcome(search.bound(), meter.work(), Default::default());
    let Some(proof) = worker.proof.filter(|_| outcome.proved && outcome.found.is_empty()) else { return Err(outcome) };
    let (best, shifts) = (&proof.tables.relaxation, search.grid.shifts);
    // Where the area has ended it at once, no piece has a gain.
    let values = Vec::from_iter(problem.kinds.iter().map(|kind| kind.value));
    let multipliers = if best.multipliers.is_empty() { &values } else { &best.multipliers };
    Ok(((1 << shifts.0, 1 << shifts.1), best.quantum.max(1) as u64, multipliers.iter().map(|&own| own as u64).collect()))
}

impl<'w> Worker<'w> {
    fn new(search: &Search, space: &'w mut Workspace, thread: usize) -> Self {
        Self {
            proof: (thread == 0).then(|| Proof::new(search)),
            spent: [0; METHODS.len()],
            best: None, is_near_full: search.is_near_full(), beams: Beams::new(thread),
            large_first: Beams::new(thread),
            annealing: Annealing::default(),
            stages: Stages::new(space, thread),
            draws: Draws::new(thread as u64),
        }
    }

    /// When a method's next turn comes, in the work of one with a full share, or `None` if it has nothing to do.
    fn due(&self, method: Method, search: &Search) -> Option<u64> {
        let (proof, has_heuristics) = (self.proof.as_ref(), search.tuning.heuristics);
        let table = proof.map_or(0, Proof::table_work) as f64;
        let (share, delay) = match method {
            Method::Tighten => (knob("WT", 1.0) * if proof?.is_near(search) { knob("WN", 2.5) } else { 1.0 }, proof?.next_tightening(search)? as f64 * knob("DT", 1.0)),
            Method::Descend => proof.filter(|own| own.can_descend()).map(|own| (if own.is_near(search) { knob("WN", 2.5) } else { knob("WD", 1.0) }, 0.0))?,
            _ if !has_heuristics => return None,
            Method::Beam if self.beams.is_over || proof.is_some_and(|own| own.statistics.evaluations == 0) || (proof.is_none() && search.shell.queue().tables.is_none()) => return None,
            Method::Beam => (knob("WB", 1.0), knob("DB", 1e6) + table * knob("TB", 1.0)),
            Method::LargeFirst if self.large_first.is_over => return None,
            Method::LargeFirst if self.is_near_full => (knob("WF", 2.0), knob("DF", 5e6)),
Method::LargeFirst if !search.grid.is_exact() => (knob("WC", 1.0), knob("DF", 5e6)),
Method::LargeFirst => (knob("WL", 0.15), knob("DL", 1e7)),
            Method::Anneal => (knob("WA", 0.15), knob("DA", 2e6)),
            Method::ThreeStages if self.stages.is_over() => return None,
            Method::ThreeStages => (knob("WS", 0.15), knob("DS", 2e6)),
        };
let share = if self.best == Some(method) { share + knob("BEST", 0.7) } else { share };
        Some((self.spent[method as usize] as f64 / share + delay) as u64)
    }
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, goal: &'a Goal, tuning: &'a Tuning) -> Self {
        debug_assert_eq!(problem.views[0].direction, Direction::Length);
        let grid = Grid::new(&problem.views[0], tuning.guillotine.cells, tuning.guillotine.lines);
        Self { shell: Shell::new(problem, goal, Shared { bound: problem.ceiling, tables: None }), problem, tuning, grid }
    }

    /// Whether nearly all pieces are needed to fill the sheet.
    fn is_near_full(&self) -> bool {
        let wanted = self.problem.kinds.iter().map(|kind| kind.size.area() as f64 * kind.demand as f64);
        wanted.sum::<f64>() < knob("FULL", 2.0) * self.problem.sizes.area() as f64
    }

    pub fn bound(&self) -> i64 {
        self.shell.queue().bound
    }

    pub fn lower_bound_to(&self, bound: i64) {
        let mut shared = self.shell.queue();
        shared.bound = shared.bound.min(bound / self.problem.unit * self.problem.unit);
        drop(shared);
        self.shell.report(|| self.bound());
    }

    fn should_stop(&self, work: u64) -> bool {
        self.shell.should_stop(work) || self.bound() < self.shell.incumbent.needed()
    }

    /// Works until the search is over, and then returns true, or until the meter passes `pause`.
    fn work(&self, worker: &mut Worker, meter: &mut Meter, pause: u64) -> bool {
        let _guard = OnPanic(|| self.shell.halt(&self.shell.queue()));
        let start = std::time::Instant::now();
        while meter.work() < pause {
            self.shell.report(|| self.bound());
            if self.should_stop(meter.work()) {
                return true;
            }
            let due = METHODS.map(|method| worker.due(method, self));
            // Annealing alone would never end.
            let can_end = METHODS.iter().any(|&own| own != Method::Anneal && due[own as usize].is_some());
            if let Some(limit) = worker.proof.as_ref().and_then(|own| own.limit).filter(|_| !can_end) {
                self.shell.limit.get_or_init(|| limit);
                return true;
            }
            let open = METHODS.into_iter().filter(|&own| due[own as usize].is_some());
            let Some(method) = open.min_by_key(|&own| due[own as usize]) else { return true };
            let (before, time, value) = (meter.work(), start.elapsed(), self.shell.incumbent.value());
            // Whatever interrupts a method is seen above.
            let _ = self.turn(method, worker, meter);
            meter.add(work::HEURISTIC_TURN);
if self.shell.incumbent.value() > value { worker.best = Some(method).filter(|&own| own != Method::Tighten); }
            worker.spent[method as usize] += meter.work() - before;
            if knob("LOG", 0.0) > 0.0 {
                eprintln!("{:9.3} ms {method:?} took {:.3} ms work {:.3} value {} bound {}", start.elapsed().as_secs_f64() * 1e3, (start.elapsed() - time).as_secs_f64() * 1e3, (meter.work() - before) as f64 / 1e6, self.problem.to_caller(self.shell.incumbent.value()), self.problem.to_caller(self.bound()));
            }
        }
        false
    }

    fn turn(&self, method: Method, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let (incumbent, spent) = (&self.shell.incumbent, worker.spent[method as usize]);
        match (method, &mut worker.proof) {
            (Method::Tighten, Some(proof)) => proof.tighten(self, meter),
            (Method::Descend, Some(proof)) => proof.descend(self, meter),
            (Method::Tighten | Method::Descend, None) => Ok(()),
            (Method::Beam, proof) => {
                proof.iter_mut().try_for_each(|proof| proof.prepare(self, incumbent.needed(), meter))?;
                let tables = self.shell.queue().tables.clone();
                worker.beams.turn(self, &*tables.ok_or(Interrupted)?, spent, meter)
            }
            (Method::LargeFirst, _) => worker.large_first.turn_large_first(self, spent, meter),
            (Method::Anneal, _) => {
                let work = self.tuning.stacks.annealing_turn.max(spent / 4);
                worker.annealing.advance(self.problem, incumbent, work, &mut worker.draws, meter)
            }
            (Method::ThreeStages, _) => {
                worker.stages.turn(self, meter);
                Ok(())
            }
        }
    }
}
