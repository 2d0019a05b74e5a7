//! One sheet on a [`Site`](twocut_problem::Site), whose rules the exact searches leave out. They give the bound and
//! patterns to start from, and beams on stacks and the annealer, which honour those rules, find better ones.

use crate::heuristics::annealing::Annealing;
use crate::heuristics::stack_beam::Beams;
use crate::knapsack::Meter;
use crate::model::Problem;
use crate::search::draws::Draws;
use crate::search::goal::Goal;
use crate::search::goal::Outcome;
use crate::search::incumbent::Incumbent;
use crate::search::shell::Shell;
use crate::search::subproblem::Subproblem;
use crate::search::tuning::Tuning;
use crate::search::work;
use crate::three_stage;
use crate::two_stage::tree::Workspace;
use twocut_problem::{
    ItemSize, Pattern, PatternType, Sizes, Statistics, StoppedBy, any_alone, arranged,
};

/// The work of the first exact search. Each further one gets so many times more.
const FIRST_WORK: u64 = 2_000_000;
const GROWTH: u64 = 3;
/// The heuristics get so many times that work between two of them.
const HEURISTIC_SHARE: u64 = 3;
/// The beams get this share of all work, and the annealer has turns of that work.
const BEAM_SHARE: f64 = 0.75;
const TURN_WORK: u64 = 500_000;
/// They give up after this work without a better pattern, for each kind times each piece, within these limits.
const PATIENCE_PER_PAIR: u64 = 3_000_000;
const PATIENCE: (u64, u64) = (10_000_000, 2_000_000_000);

struct Search<'a> {
    shell: Shell<'a, Pattern>,
    tuning: &'a Tuning,
    /// The best pattern, also while it is below the goal's mark.
    best: Incumbent<Pattern>,
    bound: i64,
    /// The best value without the site's rules. No bound gets below it.
    relaxed: i64,
    statistics: Statistics,
}

pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let (shell, best) = (Shell::new(problem, goal, ()), Incumbent::new(0, problem.unit, false));
    let mut search = Search {
        shell,
        tuning,
        best,
        bound: problem.ceiling,
        relaxed: 0,
        statistics: Statistics::default(),
    };
    let stop = |work| work > goal.work_limit || (goal.stop)();
    let (mut meter, mut annealing, mut draws) =
        (Meter::new(tuning.poll_work, &stop), Annealing::default(), Draws::new(0));
    let (mut work, mut due, mut is_solved, mut gained) = (FIRST_WORK, 0, false, (0, 0));
    let (mut beams, mut beam_work, mut multipliers) = (Beams::default(), 0, None);
    search.start(space, &mut meter);
    loop {
        if !is_solved && meter.work() >= due {
            is_solved = search.relax(problem.sizes.pattern_type, work, space, &mut meter);
            (due, work) = (
                meter.work().saturating_add(work.saturating_mul(HEURISTIC_SHARE)),
                work.saturating_mul(GROWTH),
            );
        } else if beam_work as f64 <= BEAM_SHARE * meter.work() as f64 {
            let (before, view) = (meter.work(), draws.below(problem.views.len()));
            let all = multipliers.get_or_insert_with(|| {
                let goal = Goal::above(search.best.value(), u64::MAX, goal.stop);
                three_stage::multipliers(problem, &goal, &tuning.inside_stacks(), space, &mut meter)
            });
            let way = (problem.views[view].direction, &all[view][..]);
            let _ = beams.turn((problem, &search.best), way, tuning, &mut draws, &mut meter);
            meter.add(work::HEURISTIC_TURN);
            beam_work += meter.work() - before;
        } else {
            // Whatever interrupts it is seen below.
            let _ = annealing.advance(problem, &search.best, TURN_WORK, &mut draws, &mut meter);
            meter.add(work::HEURISTIC_TURN);
        }
        if let Some((value, pattern)) = search.best.best().filter(|own| own.0 > gained.0) {
            let pieces = pattern.piece_count();
            let patience =
                PATIENCE_PER_PAIR.saturating_mul(pieces).saturating_mul(problem.kinds.len() as u64);
            gained = (value, meter.work() + patience.clamp(PATIENCE.0, PATIENCE.1));
            search.shell.incumbent.keep(value, || pattern);
        }
        search.shell.report(|| search.bound);
        let needed = search.shell.incumbent.needed();
        if search.bound < needed || search.shell.should_stop(meter.work()) {
            break;
        }
        if (is_solved || search.relaxed >= needed) && meter.work() > gained.1 {
            search.shell.limit.get_or_init(|| StoppedBy::Exhausted);
            break;
        }
    }
    search.shell.outcome(search.bound, meter.work(), search.statistics)
}

impl Search<'_> {
    /// The most valuable piece alone, and a pattern of a narrower type if that one's search honours more.
    fn start(&mut self, space: &mut Workspace, meter: &mut Meter) {
        let problem = self.shell.problem;
        for (item, kind) in (0..).zip(&problem.kinds).filter(|own| own.1.value > self.best.value())
        {
            if let Some(pattern) =
                any_alone(problem.sizes, &ItemSize { item, ..kind.size }, problem.fit())
            {
                self.best.keep(kind.value, || pattern);
            }
        }
        let (own, limits_strips) = (
            problem.sizes.pattern_type,
            problem.sizes.site.as_ref().is_some_and(|own| own.strips != Sizes::ANY_STRIP),
        );
        if limits_strips && !own.capabilities().has_exact_strips {
            let narrower =
                if own.has_head() { PatternType::TwoStage } else { PatternType::ThreeStage };
            self.relax(narrower, GROWTH * FIRST_WORK, space, meter);
        }
    }

    /// Searches without the site, and keeps what can be cut of the result. Returns whether that search is over.
    fn relax(
        &mut self,
        pattern_type: PatternType,
        work: u64,
        space: &mut Workspace,
        meter: &mut Meter,
    ) -> bool {
        let (problem, above) = (self.shell.problem, self.shell.incumbent.value());
        let (sizes, demands) = (problem.sizes, &problem.demands());
        let part = Subproblem {
            sheet: (sizes.length, sizes.width),
            directions: sizes.directions,
            pattern_type,
            demands,
            above,
        };
        let goal = Goal { first_only: false, ..*self.shell.goal };
        let mut outcome = part.search(problem, &goal, work, self.tuning, space, meter);
        self.statistics.add(outcome.statistics);
        let found = outcome.found.pop();
        if let Some((_, pattern)) = &found {
            let pattern = arranged(pattern, sizes, problem.fit());
            self.best.keep(problem.value_of(&pattern), || pattern);
        }
        if pattern_type == sizes.pattern_type {
            self.bound = self.bound.min(outcome.bound);
            self.relaxed = self.relaxed.max(found.map_or(0, |own| own.0));
        }
        outcome.proved || outcome.limit.is_some()
    }
}
