//! Runs the branch and bound: hands branchings to workers until none can beat the incumbent.

use super::branching::Branching;
use super::queue::NodeQueue;
use super::{Node, Worker, Workspace};
use crate::knapsack::{Interrupted, Meter};
use crate::model::{Layout, Problem, area_multipliers};
use crate::search::goal::{Goal, Outcome};
use crate::search::shell::Shell;
use crate::search::threads::{self, Member, OnPanic};
use crate::search::tuning::Tuning;
use crate::two_stage::heuristics::{Band, StripResolver, core, first_fit};
use crate::two_stage::ribbon::RibbonSchedule;
use twocut_problem::{Statistics, StoppedBy};

struct Search<'a> {
    shell: Shell<'a, Layout, NodeQueue>,
    problem: &'a Problem<'a>,
    tuning: &'a Tuning,
    ribbons: RibbonSchedule<'a>,
}

/// Searches `problem`. However early it is stopped, it has a layout to show.
pub(crate) fn search(
    problem: &Problem,
    goal: &Goal,
    tuning: &Tuning,
    space: &mut Workspace,
) -> Outcome<Layout> {
    let multipliers = area_multipliers(problem);
    let roots = (0..problem.views.len()).map(|view| Node::root(problem, view, &multipliers));
    let search = Search::new(problem, roots, goal, tuning);
    let stop = |work| search.should_stop(work);
    let mut worker = search.worker(tuning, space, &stop);
    let has_many_shapes = problem.views[0].shapes.len() >= tuning.core_from;
    if has_many_shapes {
        search.offer_first_fit();
        search.offer_cores(&mut worker);
    }
    let alone = if tuning.threads == 1 { u64::MAX } else { tuning.solo_work };
    let is_over = search.work(&mut worker, Seat::ALONE, alone);
    let helped = if is_over { Vec::new() } else { search.work_in_parallel(&mut worker) };
    if !has_many_shapes
        && search.bound() >= search.shell.incumbent.needed()
        && !search.shell.is_satisfied()
    {
        search.offer_first_fit();
    }
    let mut outcome = search.outcome(&worker);
    debug_assert!(
        outcome.found.iter().all(|(value, layout)| layout.worth(problem) == Some(*value))
    );
    helped.into_iter().for_each(|more| outcome.statistics.add(more));
    outcome
}

/// A worker's place among the threads.
#[derive(Clone, Copy)]
struct Seat {
    number: usize,
    threads: usize,
}

impl Seat {
    const ALONE: Self = Self { number: 0, threads: 1 };

    fn of(member: &Member) -> Self {
        Self { number: member.number, threads: member.team_size }
    }
}

impl<'a> Search<'a> {
    fn new(
        problem: &'a Problem,
        roots: impl DoubleEndedIterator<Item = Node>,
        goal: &'a Goal,
        tuning: &'a Tuning,
    ) -> Self {
        let mut queue = NodeQueue::new(tuning);
        roots.rev().for_each(|root| queue.push(Box::new(Branching::of_root(root))));
        Self {
            shell: Shell::new(problem, goal, queue),
            problem,
            tuning,
            ribbons: RibbonSchedule::new(problem, tuning),
        }
    }

    fn outcome(&self, worker: &Worker) -> Outcome<Layout> {
        self.shell.outcome(self.open_bound(), worker.work(), worker.statistics())
    }

    fn worker<'w>(
        &'w self,
        tuning: &'w Tuning,
        space: &'w mut Workspace,
        stop: &'w dyn Fn(u64) -> bool,
    ) -> Worker<'w> {
        let meter = Meter::new(tuning.poll_work, stop);
        Worker::new(self.problem, &self.shell.incumbent, tuning, space, meter)
            .listing_to(self.shell.goal.list)
    }

    fn offer_first_fit(&self) {
        for view in 0..self.problem.views.len() {
            let (value, layout) = first_fit(self.problem, view);
            self.shell.incumbent.offer(self.problem, value, || layout);
        }
        self.report();
    }

    fn offer_cores(&self, worker: &mut Worker) {
        for view in 0..self.problem.views.len() {
            let part = Band { above: self.shell.incumbent.value(), ..core(self.problem, view) };
            if let (Some((value, layout)), _) =
                self.search_part(worker, &part, self.tuning.core_work)
            {
                self.shell.incumbent.offer(self.problem, value, || layout);
            }
        }
    }

    /// The best layout of a part that a short search finds, and the work of that search.
    fn search_part(
        &self,
        worker: &mut Worker,
        part: &Band,
        work: u64,
    ) -> (Option<(i64, Layout)>, u64) {
        let (tuning, stop) = (worker.tuning().nested(), || self.should_stop(0));
        let work_limit = work.min(self.shell.goal.work_limit.saturating_sub(worker.work()));
        let goal =
            Goal { slack: self.shell.goal.slack, ..Goal::above(part.above, work_limit, &stop) };
        let root = Node::part(self.problem, part.view, &part.demands, part.width);
        let mut outcome = worker.nest(|space| {
            let search = Search::new(self.problem, [root].into_iter(), &goal, &tuning);
            let stop = |work| search.should_stop(work);
            let mut worker = search.worker(&tuning, space, &stop);
            search.work(&mut worker, Seat::ALONE, u64::MAX);
            search.outcome(&worker)
        });
        (outcome.found.pop(), outcome.work)
    }

    fn should_stop(&self, work: u64) -> bool {
        self.ribbons.bound() < self.shell.incumbent.needed() || self.shell.should_stop(work)
    }

    /// The lock and the ribbon's `Acquire` make an incumbent that is read after it at least the one that pruned.
    fn open_bound(&self) -> i64 {
        self.shell.queue().bound().min(self.ribbons.bound())
    }

    fn bound(&self) -> i64 {
        self.shell.bound(self.open_bound())
    }

    /// Works until the search is over, and then returns true, or until the meter passes `pause`.
    fn work(&self, worker: &mut Worker, seat: Seat, pause: u64) -> bool {
        let _guard = OnPanic(|| self.shell.halt(&self.shell.queue()));
        let mut resolver = StripResolver::new(seat.number as u64, self.tuning.resolve_after);
        let mut plunge = None;
        loop {
            if seat.threads > 1 {
                self.ribbons.wait_for_cores();
            }
            if plunge.is_none() {
                self.run_ribbons(worker, seat);
            }
            self.resolve_strips(worker, &mut resolver);
            let Some(branching) = plunge.take().or_else(|| self.next_branching()) else {
                return true;
            };
            plunge = self.examine(worker, branching, pause);
            if seat.threads > 1 {
                self.shell.news.notify_all();
            }
            self.report();
            if worker.work() >= pause && plunge.is_none() {
                return false;
            }
        }
    }

    fn is_open(&self) -> bool {
        !self.shell.is_halted() && self.bound() >= self.shell.incumbent.needed()
    }

    fn run_ribbons(&self, worker: &mut Worker, seat: Seat) {
        let report = || {
            self.report();
            self.bound()
        };
        if worker.work() >= self.tuning.ribbon_after
            && self.is_open()
            && self.ribbons.run_due(worker, &self.shell.incumbent, seat.threads, report).is_err()
        {
            self.shell.halt(&self.shell.queue());
        }
    }

    fn resolve_strips(&self, worker: &mut Worker, resolver: &mut StripResolver) {
        while resolver.is_due(worker.tree_work())
            && self.is_open()
            && !self.should_stop(worker.work())
        {
            let tree_leads = self.shell.queue().bound() <= self.ribbons.bound();
            let solve = |part: &Band| self.search_part(worker, part, self.tuning.resolve_work);
            resolver.step(self.problem, &self.shell.incumbent, tree_leads, solve);
            self.report();
        }
    }

    /// Examines the best child of a lent branching, and gives the branching back. Returns the
    /// child's own, lent in turn, if the worker should go on with it.
    fn examine(
        &self,
        worker: &mut Worker,
        mut branching: Box<Branching>,
        pause: u64,
    ) -> Option<Box<Branching>> {
        let (lent, work_before) = (branching.bound(), worker.work());
        if self.ribbons.ceiling(branching.parent().view()) < self.shell.incumbent.needed() {
            branching.clear();
        }
        let outcome = worker.examine_best(&mut branching);
        let (needed, mut queue, mut plunge) =
            (self.shell.incumbent.needed(), self.shell.queue(), None);
        queue.charge(&branching, worker.work() - work_before);
        if branching.bound() >= needed {
            queue.push(branching);
        }
        match outcome {
            // Staying on one path finds patterns, and the parent's tables are still warm.
            Ok(Some(below))
                if below.bound() >= needed.midpoint(queue.best_waiting()).max(needed)
                    && worker.work() < pause
                    && queue.bytes() < self.tuning.heap_bytes
                    && !queue.must_wait(&below) =>
            {
                queue.hold(below.bound());
                plunge = Some(Box::new(below));
            }
            Ok(Some(below)) => queue.push(Box::new(below)),
            Ok(None) => {}
            Err(Interrupted) => self.shell.halt(&queue),
        }
        queue.release(lent);
        if queue.bytes() > self.tuning.queue_bytes {
            self.shell.limit.get_or_init(|| StoppedBy::Memory);
            self.shell.halt(&queue);
        }
        plunge
    }

    fn next_branching(&self) -> Option<Box<Branching>> {
        let mut queue = self.shell.queue();
        while !self.shell.is_halted() {
            let branching = queue.lend(self.shell.incumbent.needed());
            if branching.is_some() {
                return branching;
            }
            if !queue.has_lent() {
                // The tree is done, which also ends any work on a ribbon.
                self.shell.halt(&queue);
                break;
            }
            queue = self.shell.wait(queue);
        }
        None
    }

    fn report(&self) {
        self.shell.report(|| self.open_bound());
    }

    /// Returns the helpers' statistics.
    fn work_in_parallel(&self, worker: &mut Worker) -> Vec<Statistics> {
        let (helpers, tuning) = self.tuning.helpers(self.problem.views[0].shapes.len());
        let help = |member: Member| {
            let mut space = Workspace::new(&tuning);
            let stop = |work| self.should_stop(work);
            let mut helper = self.worker(&tuning, &mut space, &stop);
            self.work(&mut helper, Seat::of(&member), u64::MAX);
            helper.statistics()
        };
        let lead = |member: Member| self.work(worker, Seat::of(&member), u64::MAX);
        threads::run(helpers, lead, help).1
    }
}
