//! Runs the search: the open task with the best bound gets the next turn, and heuristics a share of the work.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use super::listing::{Listing, Space, Target};
use super::recreate::Annealing;
use super::shapes::{Grid, MOST_CELLS, Shapes};
use super::tables::Tables;
use crate::draws::Draws;
use crate::knapsack::{Interrupted, Meter};
use crate::problem::{Direction, Pattern, Statistics};
use crate::solver::bundle::Bundle;
use crate::solver::goal::{Found, Goal, Outcome};
use crate::solver::incumbent::Incumbent;
use crate::solver::listed::Overrun;
use crate::solver::model::{Problem, area_multipliers};
use crate::solver::threads::{self, Member, OnPanic, lock};
use crate::solver::tree::Workspace;
use crate::solver::tuning::Tuning;

/// What a heuristic's turn costs beside its own work.
const TURN_WORK: u64 = 1000;
/// The tables that a grid must leave memory for: of stacks, of strips, of a walk, and their spare capacity.
const TABLES_PER_SHAPE: usize = 16;

/// The patterns of one view whose lead has a width in a range.
#[derive(Clone)]
pub(super) struct Node {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    pub bound: i64,
    /// The best so far, and the bundle's step size.
    pub multipliers: Vec<i64>,
    pub step: f64,
    /// The steps that the multipliers are still to get.
    steps: usize,
    /// How far below the bound the next listing's target is; 0 before the first.
    descent: i64,
    /// The work of the last listing, and the most for the next.
    last_work: u64,
    allowance: u64,
}

enum Task {
    Leads(Node),
    /// The whole sheet in two stages, with the work for the next try.
    TwoStages {
        direction: Direction,
        bound: i64,
        work: u64,
    },
}

impl Task {
    fn bound(&self) -> i64 {
        match self {
            Self::Leads(node) => node.bound,
            Self::TwoStages { bound, .. } => *bound,
        }
    }
}

#[derive(Default)]
struct Queue {
    open: Vec<Task>,
    /// The bounds of the tasks in workers' hands.
    lent: Vec<i64>,
    /// The best bound of those that need more memory than there is.
    stuck: i64,
    /// The work of all threads on nodes.
    node_work: u64,
}

/// A range of leads that is closed, and the multipliers that closed it.
#[cfg_attr(not(feature = "certificate"), expect(dead_code, reason = "only the prover reads it"))]
pub(crate) struct Leaf {
    pub view: usize,
    pub leads: RangeInclusive<u32>,
    /// The sides of a cell of the tables.
    pub cell: (u32, u32),
    pub multipliers: Vec<i64>,
}

pub(super) struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: &'a Goal<'a>,
    pub tuning: &'a Tuning,
    pub views: Vec<Shapes>,
    pub incumbent: Incumbent<Pattern>,
    queue: Mutex<Queue>,
    /// Wakes workers that found the queue empty.
    news: Condvar,
    halted: AtomicBool,
    reported: Mutex<(i64, i64)>,
    leaves: Option<Mutex<Vec<Leaf>>>,
}

pub(super) struct Worker<'w> {
    pub tables: Tables,
    pub bundle: Bundle,
    pub two_stages: &'w mut Workspace,
    pub statistics: Statistics,
    pub draws: Draws,
    space: Space,
    annealing: Option<Annealing>,
    /// The runs of annealing so far, and the work of it and of solving strips again.
    runs: u64,
    heuristic_work: [u64; 2],
}

impl<'w> Worker<'w> {
    fn new(two_stages: &'w mut Workspace, tuning: &Tuning, thread: usize) -> Self {
        let (tables, statistics, space, heuristic_work) = Default::default();
        let (bundle, draws) =
            (Bundle::with_columns(tuning.stacks.columns), Draws::new(thread as u64));
        Self {
            tables,
            bundle,
            two_stages,
            statistics,
            draws,
            space,
            annealing: None,
            runs: 0,
            heuristic_work,
        }
    }
}

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(in crate::solver) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let (helpers, tuning) = tuning.for_stacks();
    Search::new(problem, goal, &tuning, false).run(helpers, space)
}

/// Closed ranges that cover all leads beside which another strip fits, if no pattern is above the goal's mark.
#[cfg(feature = "certificate")]
pub(crate) fn leaves(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
) -> Result<Vec<Leaf>, Outcome<Pattern>> {
    let mut search = Search::new(problem, goal, tuning, true);
    let outcome = search.run(0, &mut Workspace::new(tuning));
    let leaves = search.leaves.take().filter(|_| outcome.proved && outcome.found.is_empty());
    leaves.map(|leaves| leaves.into_inner().unwrap_or_else(PoisonError::into_inner)).ok_or(outcome)
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, goal: &'a Goal, tuning: &'a Tuning, keeps_leaves: bool) -> Self {
        let views = Vec::from_iter((0..problem.views.len()).map(|view| Shapes::new(problem, view)));
        let (multipliers, bound, is_listing) =
            (area_multipliers(problem), problem.ceiling, goal.list.is_some());
        let root = |(view, shapes): (usize, &Shapes)| {
            let leads = shapes.least_width()
                ..=shapes.width - if is_listing { 0 } else { shapes.least_width() };
            let (multipliers, steps) = (multipliers.clone(), tuning.stacks.root_steps);
            let node = Node {
                view,
                leads,
                bound,
                multipliers,
                step: 0.0,
                steps,
                descent: 0,
                last_work: 0,
                allowance: 0,
            };
            (!node.leads.is_empty() && !shapes.all.is_empty()).then_some(Task::Leads(node))
        };
        let two_stages = [Direction::Width, Direction::Length]
            .into_iter()
            .filter(|_| !is_listing && !keeps_leaves);
        let two_stages = two_stages.map(|direction| Task::TwoStages { direction, bound, work: 0 });
        let open = views.iter().enumerate().filter_map(root).chain(two_stages).collect();
        Self {
            problem,
            goal,
            tuning,
            views,
            incumbent: Incumbent::new(goal.above, problem.unit + goal.slack, is_listing),
            queue: Mutex::new(Queue { open, ..Queue::default() }),
            news: Condvar::new(),
            halted: AtomicBool::new(false),
            reported: Mutex::new((-1, i64::MAX)),
            leaves: keeps_leaves.then(Mutex::default),
        }
    }

    fn run(&self, helpers: usize, space: &mut Workspace) -> Outcome<Pattern> {
        let stop = |work| self.should_stop(work);
        let (mut worker, mut meter) =
            (Worker::new(space, self.tuning, 0), Meter::new(self.tuning.poll_work, &stop));
        let alone = if helpers == 0 { u64::MAX } else { self.tuning.solo_work };
        if !self.work(&mut worker, &mut meter, alone) {
            let help = |member: Member| {
                let mut space = Workspace::new(self.tuning);
                let mut helper = Worker::new(&mut space, self.tuning, member.number);
                self.work(&mut helper, &mut Meter::new(self.tuning.poll_work, &stop), u64::MAX);
                helper.statistics
            };
            let helped =
                threads::run(helpers, |_| self.work(&mut worker, &mut meter, u64::MAX), help).1;
            helped.into_iter().for_each(|more| worker.statistics.add(more));
        }
        let (bound, needed) = (self.bound(), self.incumbent.needed());
        Outcome {
            found: self.incumbent.take_history(),
            bound,
            proved: bound < needed,
            is_out_of_memory: lock(&self.queue).stuck >= needed && !self.halted.load(Relaxed),
            work: meter.work(),
            statistics: worker.statistics,
        }
    }

    fn halt(&self) {
        // Under the lock, so that no worker is between its last look and its wait.
        let _queue = lock(&self.queue);
        self.halted.store(true, Relaxed);
        self.news.notify_all();
    }

    pub fn should_stop(&self, work: u64) -> bool {
        self.halted.load(Relaxed)
            || work > self.goal.work_limit
            || (self.goal.first_only && self.incumbent.value() > self.goal.above)
            || self.incumbent.needed() > self.problem.ceiling
            || (self.goal.stop)()
    }

    /// What was closed is below the needed value. The incumbent is read last, so it is at least the one
    /// that closed it.
    fn bound(&self) -> i64 {
        let queue = lock(&self.queue);
        let open = queue
            .open
            .iter()
            .map(Task::bound)
            .chain(queue.lent.iter().copied())
            .fold(queue.stuck, i64::max);
        drop(queue);
        open.max((self.incumbent.needed() - 1).min(self.problem.ceiling))
    }

    pub fn note_leaf(&self, view: usize, leads: RangeInclusive<u32>, tables: &Tables) {
        if let Some(leaves) = self.leaves.as_ref().filter(|_| !leads.is_empty()) {
            lock(leaves).push(Leaf {
                view,
                leads,
                cell: tables.grid.cell(),
                multipliers: tables.multipliers.clone(),
            });
        }
    }

    /// Works until the search is over, and then returns true, or until the meter passes `pause`.
    fn work(&self, worker: &mut Worker, meter: &mut Meter, pause: u64) -> bool {
        let _guard = OnPanic(|| self.halt());
        while meter.work() < pause {
            let Some(task) = self.next_task(worker, meter) else { return true };
            let (lent, before, mut next) = (task.bound(), meter.work(), Vec::new());
            let is_node = matches!(task, Task::Leads(_));
            let outcome = self.turn(worker, task, &mut next, meter);
            let mut queue = lock(&self.queue);
            if let Err(Overrun::Memory) = outcome {
                queue.stuck = next.drain(..).map(|task| task.bound()).fold(queue.stuck, i64::max);
            }
            queue.open.append(&mut next);
            if let Some(at) = queue.lent.iter().position(|&bound| bound == lent) {
                queue.lent.swap_remove(at);
            }
            queue.node_work += if is_node { meter.work() - before } else { 0 };
            // Even a run that is stopped at once has had its first patterns.
            let is_started =
                !queue.open.iter().any(|task| matches!(task, Task::TwoStages { work: 0, .. }));
            drop(queue);
            self.news.notify_all();
            self.report();
            if is_started && self.should_stop(meter.work()) {
                self.halt();
            }
        }
        false
    }

    /// The two-stage tasks get their turns as the work on nodes grows. A worker that finds no task, or
    /// whose heuristics are behind, runs those.
    fn next_task(&self, worker: &mut Worker, meter: &mut Meter) -> Option<Task> {
        loop {
            let mut queue = lock(&self.queue);
            let (needed, node_work) = (self.incumbent.needed(), queue.node_work);
            queue.open.retain(|task| task.bound() >= needed);
            let is_over = queue.open.is_empty() && queue.lent.iter().all(|&bound| bound < needed);
            if self.halted.load(Relaxed) || is_over {
                return None;
            }
            let rank = |task: &Task| match task {
                Task::TwoStages { work, .. }
                    if *work <= node_work / self.tuning.stacks.two_stage_share =>
                {
                    i64::MAX
                }
                Task::TwoStages { .. } => i64::MIN,
                Task::Leads(node) => node.bound,
            };
            let best = (0..queue.open.len()).max_by_key(|&at| rank(&queue.open[at]));
            let has_heuristics =
                self.tuning.heuristics && self.leaves.is_none() && self.incumbent.value() > 0;
            let spent: u64 = worker.heuristic_work.iter().sum();
            let is_behind = spent < self.tuning.stacks.heuristic_work(meter.work() - spent);
            match best.filter(|_| !(has_heuristics && is_behind)) {
                Some(at) => {
                    let task = queue.open.remove(at);
                    queue.lent.push(task.bound());
                    return Some(task);
                }
                None if has_heuristics => {
                    drop(queue);
                    if self.improve(worker, meter).is_err() {
                        self.halt();
                    }
                    self.report();
                }
                None => drop(self.news.wait(queue).unwrap_or_else(PoisonError::into_inner)),
            }
        }
    }

    /// One turn of the heuristic that is behind.
    fn improve(&self, worker: &mut Worker, meter: &mut Meter) -> Result<(), Interrupted> {
        let (before, [annealed, resolved]) = (meter.work(), worker.heuristic_work);
        let resolves = resolved * self.tuning.stacks.annealing_share < annealed;
        if resolves {
            self.resolve_strip(worker, meter);
        } else {
            let end = before + self.tuning.stacks.annealing_turn;
            match worker
                .annealing
                .take()
                .or_else(|| Annealing::new(self, worker.runs, &mut worker.draws))
            {
                Some(mut run) => match run.advance(self, &mut worker.draws, end, meter)? {
                    true => worker.runs += 1,
                    false => worker.annealing = Some(run),
                },
                None => worker.heuristic_work[0] += end - before,
            }
        }
        meter.add(TURN_WORK);
        worker.heuristic_work[usize::from(resolves)] += meter.work() - before;
        if self.should_stop(meter.work()) { Err(Interrupted) } else { Ok(()) }
    }

    /// Adds what is left of the task to `next`, however it ends.
    fn turn(
        &self,
        worker: &mut Worker,
        task: Task,
        next: &mut Vec<Task>,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        match task {
            Task::TwoStages { direction, bound, work } => {
                let work = work.max(self.tuning.stacks.first_two_stage_work);
                let (own, is_out_of_memory) = self.whole_sheet(worker, direction, work, meter);
                next.push(Task::TwoStages {
                    direction,
                    bound: bound.min(own),
                    work: work.saturating_mul(self.tuning.stacks.retry_factor),
                });
                if is_out_of_memory { Err(Overrun::Memory) } else { Ok(()) }
            }
            Task::Leads(mut node) => {
                worker.statistics.nodes += 1;
                let outcome = match node.steps {
                    0 => self.descend(worker, &mut node, meter),
                    _ => self.choose_multipliers(worker, &mut node, meter).map_err(Overrun::from),
                };
                let is_too_long = outcome.is_err() && !self.should_stop(meter.work());
                let middle = node.leads.start().midpoint(*node.leads.end());
                // Within one cell of the tables, both halves would keep the bound.
                let cells = [node.leads.start(), node.leads.end()]
                    .map(|&end| worker.tables.grid.across(end));
                if is_too_long && cells[0] < cells[1] {
                    #[cfg(test)]
                    crate::support::reached::note("leads are split");
                    let half = |leads| Node {
                        leads,
                        steps: self.tuning.stacks.child_steps,
                        last_work: 0,
                        allowance: (node.allowance as f64 * self.tuning.stacks.child_allowance)
                            as u64,
                        ..node.clone()
                    };
                    next.extend(
                        [*node.leads.start()..=middle, middle + 1..=*node.leads.end()]
                            .map(half)
                            .map(Task::Leads),
                    );
                    return Ok(());
                }
                node.allowance = node.allowance.saturating_mul(if is_too_long {
                    self.tuning.stacks.retry_factor
                } else {
                    1
                });
                next.push(Task::Leads(node));
                outcome
            }
        }
    }

    fn grid(&self, node: &Node, cells: u32) -> Grid {
        let shapes = &self.views[node.view];
        let affordable = self.tuning.stacks.table_bytes
            / (TABLES_PER_SHAPE * size_of::<i32>() * (shapes.all.len() + 1));
        Grid::new(shapes, cells.min(affordable.min(MOST_CELLS as usize) as u32))
    }

    fn choose_multipliers(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (tuning, before) = (&self.tuning.stacks, meter.work());
        let (rough, fine) = (self.grid(node, tuning.rough_cells), self.grid(node, tuning.cells));
        let steps = if rough == fine { node.steps } else { node.steps / tuning.rough_share };
        if rough == fine || self.tighten(worker, node, rough, node.steps, meter)? {
            self.tighten(worker, node, fine, steps.max(1), meter)?;
        }
        node.steps = 0;
        node.allowance = node
            .allowance
            .max((meter.work() - before) * tuning.allowance_per_bounding)
            .max(tuning.least_allowance);
        Ok(())
    }

    /// Lists for a target below the node's bound, which then is just below that target. The targets fall
    /// so that each listing takes a few times the work of the last.
    fn descend(
        &self,
        worker: &mut Worker,
        node: &mut Node,
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let (tuning, unit) = (&self.tuning.stacks, self.problem.unit);
        let cells = if node.allowance > tuning.finest_from { MOST_CELLS } else { tuning.cells };
        let (grid, multipliers) = (self.grid(node, cells), node.multipliers.clone());
        if self.evaluate(worker, node, grid, &multipliers, meter)?.is_none() {
            return Ok(());
        }
        let gap = node.bound - self.incumbent.needed();
        let is_fixed = self.leaves.is_some() || self.goal.list.is_some();
        if node.descent == 0 {
            node.descent = (gap / tuning.first_descents)
                .min(node.bound / tuning.first_descent_share)
                .max(unit);
        }
        let least = if is_fixed || gap <= node.descent + node.descent / 2 {
            0
        } else {
            (node.bound - node.descent) / unit * unit
        };
        let target = Target { least, incumbent: &self.incumbent, list: self.goal.list };
        let (start, shapes) = (meter.work(), &self.views[node.view]);
        let stop = |work| work > node.allowance || self.should_stop(start + work);
        let mut own = Meter::new(self.tuning.poll_work, &stop);
        let outcome = Listing {
            problem: self.problem,
            shapes,
            tables: &worker.tables,
            leads: &node.leads,
            target,
            tuning,
        }
        .run(&mut worker.space, &mut own);
        let work = own.work();
        meter.add(work);
        if outcome.is_err() {
            node.descent = (node.descent / 2).max(unit);
            return outcome;
        }
        node.bound = node.bound.min(target.value() - 1);
        if is_fixed {
            self.note_leaf(node.view, node.leads.clone(), &worker.tables);
        }
        let factor = tuning.descent_factor(node.last_work, work);
        (node.descent, node.last_work) =
            (((node.descent as f64 * factor) as i64).clamp(unit, self.problem.ceiling), work);
        Ok(())
    }

    fn report(&self) {
        if let Some(report) = self.goal.report {
            let mut reported = lock(&self.reported);
            let (bound, value) = (self.bound() / self.problem.unit, self.incumbent.value());
            if *reported != (value, bound) {
                *reported = (value, bound);
                let best = || self.incumbent.best().map(|best| (best.0, Found::OfKinds(best.1)));
                report(value, (bound * self.problem.unit).max(value), &best);
            }
        }
    }
}
