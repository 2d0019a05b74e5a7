//! Shares the work between the methods. The first thread proves, and the others only look for patterns.

use super::beams::{self, Beams};
use super::parts::Parts;
use super::pass::Tables;
use super::proof::Proof;
use super::search::Search;
use super::stages::Stages;
use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam;
use crate::knapsack::{Interrupted, Meter};
use crate::model::Problem;
use crate::model::{area_multipliers, is_near_full};
use crate::search::draws::Draws;
use crate::search::goal::Goal;
use crate::search::goal::Outcome;
use crate::search::threads::{self, Member, OnPanic};
use crate::search::tuning::Tuning;
use crate::search::work;
use crate::two_stage::tree::Workspace;
use twocut_problem::Pattern;

/// The work that each method gets, relative to the others.
mod share {
    pub const PROOF: f64 = 1.0;
    /// Once so many more passes would end the search.
    pub const NEAR_PROOF: [(i64, f64); 2] = [(2, 8.0), (4, 2.5)];
    /// Those grow by this part for each share of the methods for near-full lists.
    pub const NEAR_PROOF_MORE: f64 = 0.5;
    pub const BEAM: f64 = 1.0;
    pub const LARGE_FIRST: f64 = 0.1;
    /// The same where nearly all pieces must fit, and where the proof's tables are coarse too.
    pub const LARGE_FIRST_NEAR_FULL: f64 = 3.0;
    pub const LARGE_FIRST_COARSE: f64 = 1.0;
    pub const ANNEAL: f64 = 0.1;
    pub const THREE_STAGES: f64 = 0.2;
    pub const STACK_BEAM: f64 = 0.6;
    /// In a puzzle, and there while it has found the incumbent.
    pub const PARTS: f64 = 1.5;
    pub const PARTS_AHEAD: f64 = 12.0;
    /// What the method that has found the incumbent gets on top.
    pub const BEST: f64 = 0.7;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Lowers the bound by other multipliers.
    Tighten,
    /// Lowers it by a pass for a target, or finds the optimum.
    Descend,
    /// A beam under the best multipliers.
    Beam,
    /// A beam that takes large pieces first.
    LargeFirst,
    Anneal,
    ThreeStages,
    /// A beam in three stages, which fills a sheet with hundreds of small pieces sooner.
    StackBeam,
    /// Solves a part of a good pattern again.
    Parts,
}

const METHODS: [Method; 8] = [
    Method::Tighten,
    Method::Descend,
    Method::Beam,
    Method::LargeFirst,
    Method::Anneal,
    Method::ThreeStages,
    Method::StackBeam,
    Method::Parts,
];

struct Worker<'w> {
    /// Only the first thread has it.
    proof: Option<Proof>,
    /// By method: the work that it has had.
    spent: [u64; METHODS.len()],
    /// The method that has found the incumbent.
    best: Option<Method>,
    beams: Beams,
    large_first: (Beams, Option<Tables>),
    large_first_share: f64,
    annealing: Annealing,
    stages: Stages<'w>,
    /// Only for a near-full list.
    stack_beams: Option<stack_beam::Beams>,
    parts: Option<Parts>,
    draws: Draws,
}

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let (helpers, tuning) = tuning.for_guillotine();
    let search = Search::new(problem, goal, &tuning);
    let stop = |work| search.should_stop(work);
    let (mut worker, mut meter) =
        (Worker::new(&search, space, 0), Meter::new(tuning.poll_work, &stop));
    if !stack_beam::Beams::first(&search.shell, &tuning, &mut meter) {
        worker.stages.start(&search, &mut meter);
    }
    if !worker.work(&search, &mut meter, if helpers == 0 { u64::MAX } else { tuning.solo_work }) {
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            Worker::new(&search, &mut space, member.number).work(
                &search,
                &mut Meter::new(tuning.poll_work, &stop),
                u64::MAX,
            );
        };
        let lead = |_: Member| {
            worker.work(&search, &mut meter, u64::MAX);
            search.shell.halt(&search.shell.queue());
        };
        threads::run(helpers, lead, help);
    }
    let statistics = worker.proof.map(|proof| proof.statistics).unwrap_or_default();
    search.shell.outcome(search.bound(), meter.work(), statistics)
}

/// The multipliers and the tables with which a search has proved that no pattern is above a mark.
pub struct Pricing {
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    /// The unit of gains.
    pub quantum: u64,
    /// The gain from which blocks of every size were listed to cap the inside table, or 0.
    pub mark: u64,
    /// One for each kind.
    pub multipliers: Vec<u64>,
}

/// If no pattern is above the goal's mark: what shows that best.
pub fn pricing(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
) -> Result<Pricing, Outcome<Pattern>> {
    let (tuning, goal) = (
        Tuning { heuristics: false, ..tuning.nested() }.for_guillotine().1,
        Goal { first_only: true, ..*goal },
    );
    let (search, space) = (Search::new(problem, &goal, &tuning), &mut Workspace::new(&tuning));
    let stop = |work| search.should_stop(work);
    let (mut worker, mut meter) =
        (Worker::new(&search, space, 0), Meter::new(tuning.poll_work, &stop));
    worker.work(&search, &mut meter, u64::MAX);
    let outcome = search.shell.outcome(search.bound(), meter.work(), Default::default());
    let Some(proof) = worker.proof.filter(|_| outcome.proved && outcome.found.is_empty()) else {
        return Err(outcome);
    };
    let (best, shifts) = (&proof.tightest().relaxation, search.grid.shifts);
    // Where the area has ended it at once, no piece has a gain.
    let values = Vec::from_iter(problem.kinds.iter().map(|kind| kind.value));
    let multipliers = if best.multipliers.is_empty() { &values } else { &best.multipliers };
    Ok(Pricing {
        cell: (1 << shifts.0, 1 << shifts.1),
        quantum: best.quantum.max(1) as u64,
        mark: proof.caps.mark as u64,
        multipliers: multipliers.iter().map(|&own| own as u64).collect(),
    })
}

impl<'w> Worker<'w> {
    fn new(search: &Search, space: &'w mut Workspace, thread: usize) -> Self {
        Self {
            proof: (thread == 0).then(|| Proof::new(search)),
            spent: [0; METHODS.len()],
            best: None,
            beams: Beams::new(thread),
            large_first: (Beams::large_first(thread), None),
            large_first_share: match (is_near_full(search.problem), search.grid.is_exact()) {
                (true, _) => share::LARGE_FIRST_NEAR_FULL,
                (false, false) => share::LARGE_FIRST_COARSE,
                (false, true) => share::LARGE_FIRST,
            },
            annealing: Annealing::default(),
            stages: Stages::new(space, thread),
            stack_beams: is_near_full(search.problem).then(stack_beam::Beams::default),
            parts: Parts::new(search),
            draws: Draws::new(thread as u64),
        }
    }

    /// Works until the search is over, and then returns true, or until the meter passes `pause`.
    fn work(&mut self, search: &Search, meter: &mut Meter, pause: u64) -> bool {
        let (shell, _guard) = (&search.shell, OnPanic(|| search.shell.halt(&search.shell.queue())));
        while meter.work() < pause {
            shell.report(|| search.bound());
            if search.should_stop(meter.work()) {
                return true;
            }
            let open = METHODS.map(|method| self.due(method, search).map(|due| (due, method)));
            let is_endless =
                |own| matches!(own, Method::Anneal | Method::StackBeam | Method::Parts);
            let can_end = open.iter().flatten().any(|own| !is_endless(own.1));
            if let Some(limit) = self.proof.as_ref().and_then(|own| own.limit).filter(|_| !can_end)
            {
                shell.limit.get_or_init(|| limit);
                return true;
            }
            let Some((_, method)) = open.into_iter().flatten().min_by_key(|own| own.0) else {
                return true;
            };
            let (before, value) = (meter.work(), shell.incumbent.value());
            // Whatever interrupts a method is seen above.
            let _ = self.turn(method, search, meter);
            meter.add(work::HEURISTIC_TURN);
            self.spent[method as usize] += meter.work() - before;
            if shell.incumbent.value() > value {
                self.best = (method != Method::Tighten).then_some(method);
            }
        }
        false
    }

    /// When a method's next turn comes, in the work of one with a full share, or `None` if it has nothing to do.
    fn due(&self, method: Method, search: &Search) -> Option<u64> {
        let (proof, after) = (self.proof.as_ref(), search.tuning.guillotine.heuristics_after);
        let parts_share = match (&self.parts, self.best) {
            (None, _) => 0.0,
            (Some(_), Some(Method::Parts)) => share::PARTS_AHEAD,
            (Some(_), _) => share::PARTS,
        };
        let proof_share = |proof: &Proof| {
            let near = share::NEAR_PROOF.into_iter().find(|own| proof.is_within(own.0, search));
            let near_full = share::NEAR_PROOF_MORE * (self.large_first_share + parts_share);
            near.map_or(share::PROOF, |own| own.1 * (1.0 + near_full))
        };
        let (share, delay) = match method {
            Method::Tighten => (proof_share(proof?), proof?.next_tightening(search)?),
            Method::Descend => (proof_share(proof.filter(|own| own.can_descend())?), 0),
            _ if !search.tuning.heuristics => return None,
            Method::Beam if self.beams.is_over => return None,
            Method::Beam => match proof {
                Some(proof) => (share::BEAM, after + proof.table_work()?),
                None => search.shell.queue().tables.as_ref().map(|_| (share::BEAM, after))?,
            },
            Method::LargeFirst if self.large_first.0.is_over => return None,
            Method::LargeFirst => (self.large_first_share, 6 * after),
            Method::Anneal => (share::ANNEAL, 2 * after),
            Method::ThreeStages if self.stages.is_over() => return None,
            Method::ThreeStages => (share::THREE_STAGES, 2 * after),
            Method::StackBeam => {
                self.stack_beams.as_ref().map(|_| (share::STACK_BEAM, 10 * after))?
            }
            Method::Parts => self.parts.as_ref().map(|_| (parts_share, 20 * after))?,
        };
        let share = if self.best == Some(method) { share + share::BEST } else { share };
        Some((self.spent[method as usize] as f64 / share) as u64 + delay)
    }

    fn turn(
        &mut self,
        method: Method,
        search: &Search,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (incumbent, spent, mut proof) =
            (&search.shell.incumbent, self.spent[method as usize], self.proof.iter_mut());
        match method {
            Method::Tighten => proof.try_for_each(|proof| proof.tighten(search, meter))?,
            Method::Descend => proof.try_for_each(|proof| proof.descend(search, meter))?,
            Method::Beam => {
                proof.try_for_each(|proof| proof.prepare(search, incumbent.needed(), meter))?;
                let tables = search.shell.queue().tables.clone();
                self.beams.turn(search, &*tables.ok_or(Interrupted)?, spent, meter);
            }
            Method::LargeFirst => match &mut self.large_first {
                (beams, Some(tables)) => beams.turn(search, tables, spent, meter),
                (_, tables) => *tables = Some(beams::large_first(search, meter)?),
            },
            Method::Anneal => {
                let work = search.tuning.stacks.annealing_turn.max(spent / 4);
                self.annealing.advance(search.problem, incumbent, work, &mut self.draws, meter)?;
            }
            Method::ThreeStages => self.stages.turn(search, meter),
            Method::StackBeam => {
                let (problem, draws) = (search.problem, &mut self.draws);
                let view = &problem.views[draws.below(problem.views.len())];
                let way = (view.direction, &area_multipliers(problem)[..]);
                let beams = self.stack_beams.as_mut().ok_or(Interrupted)?;
                beams.turn((problem, incumbent), way, search.tuning, draws, meter)?;
            }
            Method::Parts => {
                self.parts.iter_mut().for_each(|own| own.turn(search, &mut self.draws, meter))
            }
        }
        Ok(())
    }
}
