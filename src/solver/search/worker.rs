//! One thread of a search, which gives turns to the methods of its portfolio until the search is over.

use std::sync::LazyLock;
use std::time::Duration;

use twocut_problem::{Statistics, StoppedBy};

use super::draws::Draws;
use super::goal::Outcome;
use super::incumbent::Incumbent;
use super::portfolio::{Claim, History, Portfolio};
use super::state::SearchState;
use super::threads::{Shift, alone_then_together};
use super::tuning::{Team, Tuning};
use super::work;
use crate::knapsack::{Interrupted, Meter};
use crate::model::Problem;
use crate::two_stage::workspace::Workspace;

/// A thread whose methods all wait for other threads looks again after this time.
const IDLE_TIME: Duration = Duration::from_micros(50);

/// One row of a search's table of methods.
pub(crate) struct MethodEntry<M> {
    pub name: &'static str,
    pub method: M,
    /// Its usual share of the work, relative to the others.
    pub share: f64,
}

/// The methods of one search, with all that one thread keeps for them.
pub(crate) trait Methods {
    type Method: 'static;
    const TABLE: &[MethodEntry<Self::Method>];

    /// What a method asks for now.
    fn claim(&self, entry: &MethodEntry<Self::Method>, worker: &Worker) -> Claim;

    /// Gives a method one turn.
    fn run(
        &mut self,
        method: &Self::Method,
        history: History,
        worker: &mut Worker,
    ) -> Result<(), Interrupted>;

    /// The limit at which the search must give up, once more turns could not end it.
    fn limit(&self, worker: &Worker) -> Option<StoppedBy>;
}

/// One thread of a search, with all that its methods need.
pub(crate) struct Worker<'a> {
    pub state: &'a SearchState<'a>,
    pub problem: &'a Problem<'a>,
    pub incumbent: &'a Incumbent,
    pub tuning: &'a Tuning,
    pub space: &'a mut Workspace,
    pub meter: Meter<'a>,
    pub draws: Draws,
    pub statistics: Statistics,
    /// How many threads are at work on the search.
    pub threads: usize,
}

/// Runs `job` with the worker of the calling thread, and returns how the search then stands.
pub(crate) fn run_search(
    state: &SearchState,
    tuning: &Tuning,
    space: &mut Workspace,
    job: impl FnOnce(&mut Worker),
) -> Outcome {
    let stop = |work| state.should_stop(work);
    let mut worker = Worker::new(state, tuning, space, &stop);
    job(&mut worker);
    state.report();
    state.outcome(worker.meter.work(), worker.statistics)
}

impl<'a> Worker<'a> {
    pub fn new(
        state: &'a SearchState,
        tuning: &'a Tuning,
        space: &'a mut Workspace,
        stop: &'a dyn Fn(u64) -> bool,
    ) -> Self {
        Self {
            state,
            problem: state.problem,
            incumbent: &state.incumbent,
            tuning,
            space,
            meter: Meter::new(tuning.poll_work, stop),
            draws: Draws::new(tuning.trial.seed_of(0)),
            statistics: Statistics::default(),
            threads: 1,
        }
    }

    pub fn should_stop(&self) -> bool {
        self.state.should_stop(self.meter.work())
    }

    /// Whether the search has the harvest that its goal asks for.
    pub fn is_satisfied(&self) -> bool {
        self.state.is_satisfied(self.meter.work())
    }

    /// Runs a method that has a fixed place in the search, in place of turns, unless it is switched off.
    pub fn run_method<T>(
        &mut self,
        name: &'static str,
        job: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if !self.tuning.trial.allows(name) {
            return None;
        }
        let start = self.meter.work();
        let value = self.incumbent.value();
        let result = job(self);
        self.tuning.trial.count(name, self.meter.work() - start, self.incumbent.value() > value);
        Some(result)
    }

    /// Runs the methods until the search is over.
    pub fn work_alone<M: Methods>(&mut self, methods: &mut M) {
        self.take_turns(methods, &mut portfolio::<M>(self.tuning), u64::MAX);
    }

    /// The same, with helpers once the search has proved hard. `of_helper` makes the methods of a thread.
    pub fn lead<M: Methods>(
        &mut self,
        methods: &mut M,
        team: impl FnOnce() -> Team + Send,
        of_helper: impl Fn(usize) -> M + Sync,
    ) {
        let state = self.state;
        let team = LazyLock::new(team);
        let help = |Shift { thread, threads, pause }| {
            let mut space = Workspace::new(&team.tuning);
            let stop = |work| state.should_stop(work);
            let draws = Draws::new(team.tuning.trial.seed_of(thread));
            let mut helper =
                Worker { draws, threads, ..Worker::new(state, &team.tuning, &mut space, &stop) };
            helper.take_turns(&mut of_helper(thread), &mut portfolio::<M>(&team.tuning), pause);
            helper.statistics
        };
        let solo_work = self.tuning.solo_work;
        let mut portfolio = portfolio::<M>(self.tuning);
        let lead = |shift: Shift| {
            self.threads = shift.threads;
            self.take_turns(methods, &mut portfolio, shift.pause)
        };
        for helped in alone_then_together(solo_work, || team.helpers, lead, help, || state.halt()) {
            self.statistics.add(helped);
        }
    }

    /// Returns true once the search is over, or false once the work has reached `pause`.
    fn take_turns<M: Methods>(
        &mut self,
        methods: &mut M,
        portfolio: &mut Portfolio<&MethodEntry<M::Method>>,
        pause: u64,
    ) -> bool {
        loop {
            if self.meter.work() > 0 {
                self.state.report();
            }
            if self.should_stop() {
                return true;
            }
            if let Some(limit) = methods.limit(self) {
                self.state.give_up(limit);
                return true;
            }
            let start = self.meter.work();
            if start >= pause {
                return false;
            }
            let value = self.incumbent.value();
            match portfolio.next_turn(|entry| methods.claim(entry, self)) {
                Some(mut turn) => {
                    // Whatever interrupts a method is seen above.
                    let _ = methods.run(&turn.method().method, turn.history(), self);
                    self.meter.add(work::LEAST_TURN.saturating_sub(self.meter.work() - start));
                    turn.end(self.meter.work() - start, self.incumbent.value() > value);
                }
                None if self.threads > 1 => std::thread::sleep(IDLE_TIME),
                None => return true,
            }
        }
    }
}

fn portfolio<M: Methods>(tuning: &Tuning) -> Portfolio<'_, &'static MethodEntry<M::Method>> {
    Portfolio::new(M::TABLE.iter().map(|entry| (entry.name, entry)), &tuning.trial)
}
