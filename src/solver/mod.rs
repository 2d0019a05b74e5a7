//! The branch and bound. `ARCHITECTURE.md` explains the method and why each rule is valid.

mod agenda;
mod beam;
mod bound;
mod brood;
mod counts;
mod crew;
mod dive;
mod family;
mod fixing;
mod incumbent;
mod layout;
mod memo;
mod multipliers;
mod node;
mod prepare;
mod profile;
mod ribbon;
mod search;
mod sharpen;
mod shelves;
mod sweeps;
mod tuning;
mod worker;

#[cfg(test)]
mod tests;

use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(feature = "cli")]
pub(crate) use memo::FastMap;
pub(crate) use node::Node;
#[cfg(feature = "stock")]
pub(crate) use prepare::Outline;
pub(crate) use prepare::{Geometry, Problem};
pub(crate) use search::{Goal, area_multipliers, search};
pub(crate) use tuning::Tuning;
pub(crate) use worker::Workspace;

use crate::problem::{Error, Instance, Options, Progress, Solution};

/// Finds the most valuable pattern and proves it.
///
/// Unless a time limit, a stop signal or the memory limit ends the run first, the solution is
/// [`Optimal`](crate::Status::Optimal). Otherwise it holds the best pattern so far and a valid
/// bound. On one thread, a finished run gives the same pattern for the same input.
///
/// # Errors
/// The kerf is out of range, or the margin leaves nothing of the sheet.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    solve_tuned(instance, options, &Tuning::new(options))
}

fn solve_tuned(instance: &Instance, options: &Options, tuning: &Tuning) -> Result<Solution, Error> {
    let stop = stop_signal(options);
    let geometry = Geometry::new(instance, options)?;
    let problem = Problem::new(&geometry, |item| {
        let item = &instance.items()[item];
        (item.value(), item.demand().unwrap_or(u64::MAX))
    });
    let report = |value, bound| {
        if let Some(observer) = &options.observer {
            observer(Progress { value: problem.to_caller(value), bound: problem.to_caller(bound) });
        }
    };
    let goal = Goal {
        above: 0,
        slack: 0,
        first_only: false,
        work_limit: u64::MAX,
        stop: &stop,
        report: options.observer.is_some().then_some(&report),
    };
    let multipliers = area_multipliers(&problem);
    let roots = (0..problem.views.len()).map(|view| Node::root(&problem, view, &multipliers));
    let mut outcome = search(&problem, roots, &goal, tuning, &mut Workspace::new(tuning));
    let (value, layout) = outcome.found.pop().unwrap_or_default();
    Ok(Solution {
        pattern: layout.to_pattern(&problem),
        value: problem.to_caller(value),
        bound: problem.to_caller(outcome.bound),
        statistics: outcome.statistics,
    })
}

/// The caller's signal and the time limit as one signal. The limit runs from now.
pub(crate) fn stop_signal(options: &Options) -> impl Fn() -> bool + Clone + Send + Sync + use<> {
    let signal = options.stop.clone();
    #[cfg(feature = "clock")]
    let deadline =
        options.time_limit.and_then(|limit| std::time::Instant::now().checked_add(limit));
    move || {
        #[cfg(feature = "clock")]
        if deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline) {
            return true;
        }
        signal.as_ref().is_some_and(|stop| stop())
    }
}

/// A panic in a caller's callback is passed on by its own thread, so poison adds nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
