//! Runs the search: the open task with the best bound gets the next turn, and heuristics a share of the work.

use super::search::Leaf;
use super::search::{Search, Task, Worker};
use crate::heuristics::stack_beam::Beams;
use crate::knapsack::Meter;
use crate::model::{Problem, area_multipliers};
use crate::search::goal::{Goal, Outcome};
use crate::search::threads::{self, Member, OnPanic};
use crate::search::tuning::Tuning;
use crate::two_stage::tree::Workspace;
use twocut_problem::{Pattern, StoppedBy};

/// Searches `problem`. However early it is stopped, it has a pattern to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Pattern> {
    let (helpers, tuning) = tuning.for_stacks();
    Search::new(problem, goal, &tuning, false).run(helpers, space)
}

/// Closed ranges that cover all leads beside which another strip fits, if no pattern is above the goal's mark.
pub fn leaves(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
) -> Result<Vec<Leaf>, Outcome<Pattern>> {
    let mut search = Search::new(problem, goal, tuning, true);
    let outcome = search.run(0, &mut Workspace::new(tuning));
    let leaves = search.leaves.take().filter(|_| outcome.proved && outcome.found.is_empty());
    leaves.map(|leaves| std::mem::take(&mut *threads::lock(&leaves))).ok_or(outcome)
}

/// Good multipliers for each view, without the rules of a site. They only guide a beam.
pub(crate) fn multipliers(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
    meter: &mut Meter,
) -> Vec<Vec<i64>> {
    let search = Search::new(problem, goal, tuning, false);
    let (mut worker, tasks) =
        (Worker::new(space, tuning, 0), std::mem::take(&mut search.shell.queue().open));
    let mut all = vec![area_multipliers(problem); problem.views.len()];
    for task in tasks {
        if let Task::Leads(mut node) = task {
            // If it is interrupted, the node has the best so far.
            let _ = search.choose_multipliers(&mut worker, &mut node, meter);
            all[node.view] = node.multipliers;
        }
    }
    all
}

impl Search<'_> {
    fn run(&self, helpers: usize, space: &mut Workspace) -> Outcome<Pattern> {
        let stop = |work| self.shell.should_stop(work);
        let (mut worker, mut meter) =
            (Worker::new(space, self.tuning, 0), Meter::new(self.tuning.poll_work, &stop));
        let has_stacks = !self.problem.sizes.pattern_type.has_head();
        if has_stacks && Beams::first(&self.shell, self.tuning, &mut meter) {
            return self.shell.outcome(self.open_bound(), meter.work(), worker.statistics);
        }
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
        let (stuck, limit) = self.shell.queue().stuck;
        if let Some(limit) =
            limit.filter(|_| stuck >= self.shell.incumbent.needed() && !self.shell.is_halted())
        {
            self.shell.limit.get_or_init(|| limit);
        }
        self.shell.outcome(self.open_bound(), meter.work(), worker.statistics)
    }

    /// Works until the search is over, and then returns true, or until the meter passes `pause`.
    fn work(&self, worker: &mut Worker, meter: &mut Meter, pause: u64) -> bool {
        let _guard = OnPanic(|| self.shell.halt(&self.shell.queue()));
        while meter.work() < pause {
            let Some(task) = self.next_task(worker, meter) else { return true };
            let (lent, before, mut next) = (task.bound(), worker.exact_work(meter), Vec::new());
            let is_node = matches!(task, Task::Leads(_));
            let limit = self.turn(worker, task, &mut next, meter);
            let mut queue = self.shell.queue();
            if let Some(limit) = limit {
                let bounds = next.drain(..).map(|task| task.bound());
                queue.stuck = (bounds.fold(queue.stuck.0, i64::max), Some(limit));
            }
            queue.open.append(&mut next);
            if let Some(at) = queue.lent.iter().position(|&bound| bound == lent) {
                queue.lent.swap_remove(at);
            }
            queue.node_work += if is_node { worker.exact_work(meter) - before } else { 0 };
            // Even a run that is stopped at once has had its first patterns.
            let is_started =
                !queue.open.iter().any(|task| matches!(task, Task::TwoStages { work: 0, .. }));
            drop(queue);
            self.shell.news.notify_all();
            self.shell.report(|| self.open_bound());
            if is_started && self.shell.should_stop(meter.work()) {
                self.shell.halt(&self.shell.queue());
            }
        }
        false
    }

    /// The two-stage tasks get their turns as the work on nodes grows. A worker that finds no task, or
    /// whose heuristics are behind, runs those.
    fn next_task(&self, worker: &mut Worker, meter: &mut Meter) -> Option<Task> {
        loop {
            let mut queue = self.shell.queue();
            let (needed, node_work) = (self.shell.incumbent.needed(), queue.node_work);
            queue.open.retain(|task| task.bound() >= needed);
            let is_over = queue.open.is_empty() && queue.lent.iter().all(|&bound| bound < needed);
            if self.shell.is_halted() || is_over {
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
            let has_heuristics = self.has_heuristics();
            match best.filter(|_| !(has_heuristics && self.is_behind(worker, meter))) {
                Some(at) => {
                    let task = queue.open.remove(at);
                    queue.lent.push(task.bound());
                    return Some(task);
                }
                None if has_heuristics => {
                    drop(queue);
                    if self.improve(worker, meter).is_err() {
                        self.shell.halt(&self.shell.queue());
                    }
                }
                None => drop(self.shell.wait(queue)),
            }
        }
    }

    /// Adds what is left of the task to `next`, however it ends. Returns the limit that it has met.
    fn turn(
        &self,
        worker: &mut Worker,
        task: Task,
        next: &mut Vec<Task>,
        meter: &mut Meter,
    ) -> Option<StoppedBy> {
        match task {
            Task::Leads(node) => self.examine(worker, node, next, meter),
            Task::TwoStages { direction, bound, work } => {
                let work = work.max(self.tuning.stacks.first_two_stage_work);
                let (own, limit) = self.whole_sheet(worker, direction, work, meter);
                let work = work.saturating_mul(self.tuning.stacks.retry_factor);
                next.push(Task::TwoStages { direction, bound: bound.min(own), work });
                limit
            }
        }
    }
}
