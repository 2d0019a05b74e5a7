//! Shares the work between the methods. The first thread proves, and the others only look for patterns.

use std::sync::Arc;

use super::blocks::{Blocks, Narrowing};
use super::grid::Grid;
use super::multipliers::{Relaxation, Tightening};
use super::outside::Outside;
use super::pass::{Halt, Pass};
use super::{beam, states};
use crate::draws::Draws;
use crate::knapsack::{Interrupted, Meter};
use crate::problem::{Direction, Pattern, PatternType, Statistics, StoppedBy};
use crate::solver::annealing::Annealing;
use crate::solver::descent::Descent;
use crate::solver::listed::Overrun;
use crate::solver::shell::Shell;
use crate::solver::subproblem::Subproblem;
use crate::solver::threads::{self, Member, OnPanic};
use crate::solver::{Goal, Outcome, Problem, Tuning, Workspace};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect());
    all.iter().find(|own| own.0 == name).map_or(default, |own| own.1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Tighten,
    Descend,
    Beam,
    Anneal,
    Stages,
}

const METHODS: [Method; 5] = [Method::Tighten, Method::Descend, Method::Beam, Method::Anneal, Method::Stages];

#[derive(Default)]
struct Tables {
    relaxation: Relaxation,
    outside: Outside,
}

struct Shared {
    bound: i64,
    /// The latest that serve a beam.
    tables: Option<Arc<Tables>>,
}

struct Search<'a> {
    shell: Shell<'a, Pattern, Shared>,
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    grid: Grid,
}

struct Worker<'w> {
    thread: usize,
    is_alone: bool,
    spent: [u64; 5],
    is_over: [bool; 5],
    statistics: Statistics,
    tightening: Tightening,
    tables: Arc<Tables>,
    descent: Descent,
    allowance: u64,
    overruns: u32,
    limit: Option<StoppedBy>,
    is_counted: Vec<bool>,
    share: f64,
    per_size: f64,
    breadth: f64,
    annealing: Annealing,
    draws: Draws,
    space: &'w mut Workspace,
    staged_turns: u32,
    staged_done: [bool; 2],
}

pub(in crate::solver) fn search(problem: &Problem, goal: &Goal, tuning: &Tuning, space: &mut Workspace) -> Outcome<Pattern> {
    let (helpers, tuning) = tuning.for_guillotine();
    debug_assert_eq!(problem.views[0].direction, Direction::Length);
    let grid = Grid::new(&problem.views[0], tuning.guillotine.cells, tuning.guillotine.lines);
    let shell = Shell::new(problem, goal, Shared { bound: problem.ceiling, tables: None });
    let search = Search { shell, problem, tuning: &tuning, grid };
    let stop = |work| search.shell.should_stop(work) || search.bound() < search.shell.incumbent.needed();
    let (mut worker, mut meter) = (search.worker(space, 0), Meter::new(tuning.poll_work, &stop));
    for direction in [Direction::Length, Direction::Width] {
        search.in_stages(&mut worker, PatternType::TwoStage, direction, tuning.guillotine.start_work, &mut meter);
    }
    let alone = if helpers == 0 { u64::MAX } else { tuning.solo_work };
    if !search.work(&mut worker, &mut meter, alone) {
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            let mut helper = search.worker(&mut space, member.number);
            search.work(&mut helper, &mut Meter::new(tuning.poll_work, &stop), u64::MAX);
        };
        let lead = |member: Member| {
            worker.is_alone = member.team_size == 1;
            search.work(&mut worker, &mut meter, u64::MAX);
            search.shell.halt(&search.shell.queue());
        };
        threads::run(helpers, lead, help);
    }
    if knob("LOG", 0.0) > 0.0 {
        eprintln!("spent {:?} total {}", worker.spent.map(|own| own / 1000), meter.work() / 1000);
    }
    worker.statistics.evaluations += worker.tightening.evaluations;
    search.shell.outcome(search.bound(), meter.work(), worker.statistics)
}

impl Search<'_> {
    fn worker<'w>(&self, space: &'w mut Workspace, thread: usize) -> Worker<'w> {
        let area = self.problem.sizes.area() as f64;
        let is_dense = |kind: &crate::solver::model::Kind| kind.scarce && kind.value as f64 * area > 2.0 * self.problem.ceiling as f64 * kind.size.area() as f64;
        Worker {
            thread,
            is_alone: true,
            spent: [0; 5],
            is_over: [thread > 0, thread > 0, false, false, thread > 1],
            statistics: Statistics::default(),
            tightening: Tightening::new(self.problem, self.grid, knob("COLUMNS", 32.0) as usize),
            tables: Arc::default(),
            descent: Descent::default(),
            allowance: 0,
            overruns: 0,
            limit: None,
            is_counted: self.problem.kinds.iter().map(|kind| is_dense(kind) || (kind.scarce && knob("ALL", 0.0) > 0.0)).collect(),
            share: knob("SHARE", 0.01),
            per_size: knob("PER", 4.0),
            breadth: knob("BREADTH", 8.0),
            annealing: Annealing::default(),
            draws: Draws::new(thread as u64),
            space,
            staged_turns: 0,
            staged_done: [false; 2],
        }
    }

    fn bound(&self) -> i64 {
        self.shell.queue().bound
    }

    fn lower_bound_to(&self, bound: i64) {
        let mut shared = self.shell.queue();
        shared.bound = shared.bound.min(bound / self.problem.unit * self.problem.unit);
    }

    fn work(&self, worker: &mut Worker, meter: &mut Meter, pause: u64) -> bool {
        let _guard = OnPanic(|| self.shell.halt(&self.shell.queue()));
        let weights = [knob("WT", 1.0), knob("WD", 1.0), knob("WB", 1.0), knob("WA", 0.15), knob("WS", 0.15)];
        let delays = [0.0, 0.0, knob("DB", 1e6), knob("DA", 3e6), knob("DS", 3e6)];
        let start = std::time::Instant::now();
        while meter.work() < pause {
            self.shell.report(|| self.bound());
            if self.shell.should_stop(meter.work()) || self.bound() < self.shell.incumbent.needed() {
                return true;
            }
            let is_open = |&method: &Method| {
                !worker.is_over[method as usize]
                    && match method {
                        Method::Tighten | Method::Descend => true,
                        Method::Beam if worker.thread > 0 => self.shell.queue().tables.is_some(),
                        _ => self.tuning.heuristics,
                    }
            };
            let due = |&method: &Method| (worker.spent[method as usize] as f64 / weights[method as usize] + delays[method as usize]) as u64;
            let is_stuck = [Method::Descend, Method::Beam, Method::Stages].iter().all(|own| !is_open(own));
            let Some(method) = METHODS.into_iter().filter(is_open).min_by_key(due).filter(|_| !is_stuck || worker.thread > 0) else {
                worker.limit.map(|limit| self.shell.limit.get_or_init(|| limit));
                return true;
            };
            let (before, time) = (meter.work(), start.elapsed());
            // Whatever interrupts a method is seen above.
            let _ = match method {
                Method::Tighten => self.tighten(worker, meter),
                Method::Descend => self.descend(worker, meter),
                Method::Beam => self.beam(worker, meter),
                Method::Anneal => worker.annealing.advance(self.problem, &self.shell.incumbent, self.tuning.stacks.annealing_turn.max(worker.spent[3] / 4), &mut worker.draws, meter),
                Method::Stages => self.three_stages(worker, meter),
            };
            meter.add(crate::solver::work::HEURISTIC_TURN);
            worker.spent[method as usize] += meter.work() - before;
            if knob("LOG", 0.0) > 0.0 {
                eprintln!("{:9.3} ms {method:?} took {:.3} ms work {:.3} value {} bound {}", start.elapsed().as_secs_f64() * 1e3, (start.elapsed() - time).as_secs_f64() * 1e3, (meter.work() - before) as f64 / 1e6, self.problem.to_caller(self.shell.incumbent.value()), self.problem.to_caller(self.bound()));
            }
        }
        false
    }

    fn own_tables<'t>(&self, tables: &'t mut Arc<Tables>) -> &'t mut Tables {
        self.shell.queue().tables = None;
        if Arc::strong_count(tables) > 1 {
            *tables = Arc::default();
        }
        Arc::get_mut(tables).expect("no other thread can get it")
    }

    fn tighten(&self, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let (tables, tightening, incumbent) = (self.own_tables(&mut worker.tables), &mut worker.tightening, &self.shell.incumbent);
        tables.outside.floor = i32::MAX;
        let start = meter.work();
        for step in 0.. {
            if step >= tightening.evaluations.saturating_sub(step).max(knob("FIRST", 4.0) as u64) && meter.work() - start > knob("TLEAST", 0.0) as u64 {
                break;
            }
            let outcome = tightening.step(self.problem, (&mut tables.relaxation, self.grid), incumbent, knob("WORTH", 0.01), meter);
            self.lower_bound_to(tightening.bound);
            self.shell.report(|| self.bound());
            outcome?;
            if tightening.is_done || tightening.bound < incumbent.needed() {
                break;
            }
        }
        worker.is_over[Method::Tighten as usize] = tightening.is_done;
        if knob("LOG", 0.0) > 0.0 {
            eprintln!("   evaluations {} own bound {} done {}", tightening.evaluations, self.problem.to_caller(tightening.bound), tightening.is_done);
        }
        Ok(())
    }

    /// Makes the worker's tables those of the best multipliers, and valid for a target.
    fn prepare(&self, worker: &mut Worker, target: i64, meter: &mut Meter) -> Result<(), Interrupted> {
        let (problem, best) = (self.problem, &worker.tightening.best);
        let floor_for = |relaxation: &Relaxation, value: i64| relaxation.gain_for(value - relaxation.owed(problem, 0..problem.kinds.len()));
        let Tables { relaxation, outside } = &*worker.tables;
        if relaxation.multipliers == *best && outside.floor <= floor_for(relaxation, target) {
            return Ok(());
        }
        let Tables { relaxation, outside } = self.own_tables(&mut worker.tables);
        if relaxation.multipliers != *best {
            relaxation.fill(problem, self.grid, best, meter)?;
        }
        let lowest = (target - (worker.tightening.bound - target).saturating_mul(knob("DEEP", 3.0) as i64)).max(self.shell.incumbent.needed()).min(target);
        let (start, before) = (std::time::Instant::now(), meter.work());
        outside.fill(&relaxation.inside, floor_for(relaxation, lowest), meter)?;
        if knob("LOG", 0.0) > 0.0 {
            eprintln!("   outside {:?} work {}", start.elapsed(), (meter.work() - before) / 1000);
        }
        if lowest <= self.shell.incumbent.needed() {
            self.shell.queue().tables = Some(worker.tables.clone());
        }
        Ok(())
    }

    fn descend(&self, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let (problem, incumbent, bound) = (self.problem, &self.shell.incumbent, self.bound());
        let least = worker.descent.target(bound, incumbent.needed(), problem.unit).max(incumbent.needed());
        self.prepare(worker, least, meter)?;
        let (tables, mut start) = (&worker.tables, 0);
        worker.is_counted.iter_mut().zip(&tables.relaxation.multipliers).zip(&problem.kinds).for_each(|((own, &multiplier), kind)| *own |= kind.scarce && multiplier > 0);
        let allowance = worker.allowance.max(worker.spent.iter().sum::<u64>() / 2).max(self.tuning.guillotine.least_allowance);
        let outcome = loop {
            start = meter.work();
            let pass = Pass::new(problem, (&tables.relaxation, &tables.outside), (least, incumbent), &worker.is_counted, self.tuning.guillotine.list_bytes);
            let outcome = meter.within(allowance, |meter| {
                let time = std::time::Instant::now();
                let blocks = Blocks::list(&pass, None, meter)?;
                let (listed, work) = (time.elapsed(), meter.work());
                let kept = states::search(&pass, &blocks, meter);
                if knob("LOG", 0.0) > 0.0 {
                    eprintln!("   target {} kinds {} counted {} words {} blocks {} sizes {} in {listed:?} w {}; states {:?} in {:?} w {}", problem.to_caller(least), pass.counts.kinds(), worker.is_counted.iter().filter(|own| **own).count(), pass.counts.words(), blocks.store.len(), blocks.sizes.len(), work / 1000, kept.as_ref().ok(), time.elapsed() - listed, (meter.work() - work) / 1000);
                }
                worker.statistics.nodes += u64::from(blocks.store.len()) + kept?;
                Ok(pass.target())
            });
            match outcome {
                Err(Halt::Exceeded(kinds)) => kinds.into_iter().for_each(|kind| worker.is_counted[kind] = true),
                Err(Halt::Overrun(overrun)) => break Err(overrun),
                Ok(target) => break Ok(target),
            }
        };
        let work = meter.work() - start;
        worker.descent.learn(outcome.is_ok().then_some(work), bound, problem.unit);
        match outcome.map_err(Overrun::limit) {
            Ok(target) => {
                self.lower_bound_to(target - 1);
                worker.allowance = work * knob("ALLOW", 12.0) as u64;
            }
            Err(None) => worker.allowance = 2 * allowance,
            Err(limit) => {
                (worker.limit, worker.overruns) = (limit, worker.overruns + 1);
                worker.is_over[Method::Descend as usize] = worker.overruns >= 3;
            }
        }
        Ok(())
    }

    fn beam(&self, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let (problem, incumbent) = (self.problem, &self.shell.incumbent);
        let tables = if worker.thread == 0 {
            self.prepare(worker, incumbent.needed(), meter)?;
            worker.tables.clone()
        } else {
            self.shell.queue().tables.clone().ok_or(Interrupted)?
        };
        let (relaxation, is_counted) = (&tables.relaxation, Vec::from_iter(problem.kinds.iter().map(|kind| kind.scarce)));
        let pass = Pass::new(problem, (relaxation, &tables.outside), (0, incumbent), &is_counted, self.tuning.guillotine.list_bytes);
        let gap = f64::from(relaxation.inside.at(self.grid.sheet) - pass.need());
        let narrowing = Narrowing { loss: (worker.share * gap / self.grid.sheet.area() as f64) as f32, per_size: worker.per_size as usize };
        let (start, time) = (meter.work(), std::time::Instant::now());
        let allowance = worker.spent.iter().sum::<u64>().max(self.tuning.guillotine.least_allowance);
        let outcome = meter.within(allowance, |meter| Blocks::list(&pass, Some(narrowing), meter)).and_then(|blocks| {
            let (listing, listed) = (meter.work() - start, time.elapsed());
            beam::search(&pass, &blocks, worker.breadth as usize, meter)?;
            if knob("LOG", 0.0) > 0.0 {
                eprintln!("   share {:.3} per {:.0} breadth {:.0} blocks {} sizes {} in {listed:?} w {}; beam {:?} w {}", worker.share, worker.per_size, worker.breadth, blocks.store.len(), blocks.sizes.len(), listing / 1000, time.elapsed() - listed, (meter.work() - start - listing) / 1000);
            }
            Ok(2 * listing < meter.work() - start)
        });
        match outcome {
            Ok(true) => {
                worker.share *= knob("GSHARE", 1.6);
                worker.per_size *= knob("GPER", 1.25);
                worker.breadth *= knob("GB1", 1.2);
            }
            Ok(false) => worker.breadth *= knob("GB2", 2.0),
            Err(Halt::Overrun(Overrun::Work)) => worker.share /= 2.0,
            Err(_) => worker.is_over[Method::Beam as usize] = true,
        }
        Ok(())
    }

    fn three_stages(&self, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let way = if worker.staged_done[worker.staged_turns as usize % 2] { worker.staged_turns + 1 } else { worker.staged_turns } as usize % 2;
        let work = self.tuning.guillotine.start_work.saturating_mul(4_u64.saturating_pow(1 + worker.staged_turns / 2));
        worker.staged_turns += 1;
        worker.staged_done[way] = self.in_stages(worker, PatternType::ThreeStage, [Direction::Length, Direction::Width][way], work, meter);
        worker.is_over[Method::Stages as usize] = worker.staged_done == [true; 2];
        Ok(())
    }

    /// Returns whether more work would find nothing more.
    fn in_stages(&self, worker: &mut Worker, pattern_type: PatternType, direction: Direction, work: u64, meter: &mut Meter) -> bool {
        let (sizes, incumbent, demands) = (self.problem.sizes, &self.shell.incumbent, &self.problem.demands());
        let part = Subproblem { sheet: (sizes.length, sizes.width), direction, pattern_type, demands, above: incumbent.value() };
        let goal = Goal { stop: &|| self.shell.should_stop(0), ..*self.shell.goal };
        let mut outcome = part.search(self.problem, &goal, work, &self.tuning.inside_stacks(), worker.space, meter);
        if let Some((value, pattern)) = outcome.found.pop() {
            incumbent.keep(value, || pattern);
        }
        outcome.proved || outcome.limit.is_some()
    }
}
