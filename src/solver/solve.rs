//! Solves one sheet: prepares the problem, runs its search, and reports in the caller's terms.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use twocut_problem::{
    Error, Instance, Matches, Options, Pattern, Progress, Sizes, Solution, Stop, StoppedBy, Trial,
};

use crate::model::Problem;
use crate::search::{Found, Goal, Outcome, Tuning};
use crate::two_stage::workspace::Workspace;
use crate::{exact, guillotine, restricted};

/// Finds the most valuable pattern and proves it.
///
/// Unless a time limit, a stop signal or the memory limit ends the run first, the solution is
/// [`Optimal`](twocut_problem::Status::Optimal). Otherwise it holds the best pattern so far and a valid
/// bound. On one thread, a finished run gives the same pattern for the same input.
///
/// # Errors
/// The saw is invalid on this sheet, the pattern type does not serve its limits or the defects, or items
/// cannot be matched.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    solve_tuned(instance, options, &Tuning::new(options))
}

/// The search for the problem's pattern type.
pub fn search(problem: &Problem, goal: &Goal, tuning: &Tuning, space: &mut Workspace) -> Outcome {
    let Sizes { pattern_type, directions, ref site, .. } = *problem.sizes;
    let search = if site.is_some() {
        restricted::search
    } else {
        exact::solver(pattern_type, directions).search
    };
    search(problem, goal, tuning, space)
}

pub(crate) fn solve_tuned(
    instance: &Instance,
    options: &Options,
    tuning: &Tuning,
) -> Result<Solution, Error> {
    let stop = Stop::new(options);
    let matches = Matches::new(instance.items(), &options.rules);
    let blocks =
        matches.as_ref().map(|matches| matches.instance(instance, &options.rules)).transpose()?;
    let instance = blocks.as_ref().unwrap_or(instance);
    let sizes = Sizes::new(instance, &options.rules)?;
    let problem = Problem::new(&sizes, |item| {
        let item = &instance.items()[item];
        (item.value(), item.demand().unwrap_or(u64::MAX))
    });
    let to_pattern = |found: Found| {
        let pattern = found.to_pattern(&problem);
        matches.as_ref().map(|matches| matches.expanded(&pattern)).unwrap_or(pattern)
    };
    let kept = AtomicI64::new(0);
    let report = |value, bound: i64, best: &dyn Fn() -> Option<(i64, Found)>| {
        if let Some(observer) = &options.observer {
            observer(Progress::new(problem.to_caller(value), problem.to_caller(bound)));
        }
        if let Some(keeper) = &options.keeper
            && kept.fetch_max(value, Relaxed) < value
            && let Some((value, found)) = best()
        {
            let [value, bound] = [value, bound.max(value)].map(|fixed| problem.to_caller(fixed));
            let stopped_by = (value < bound).then_some(StoppedBy::Signal);
            keeper(&Solution {
                pattern: to_pattern(found),
                value,
                bound,
                statistics: Default::default(),
                stopped_by,
            });
        }
    };
    let (poll, is_watched) =
        (|| stop.poll(), options.observer.is_some() || options.keeper.is_some());
    let work_limit = options.trial.work_limit.unwrap_or(u64::MAX);
    let goal = Goal { report: is_watched.then_some(&report), ..Goal::above(0, work_limit, &poll) };
    let mut outcome = search(&problem, &goal, tuning, &mut Workspace::new(tuning));
    options.trial.count(Trial::WHOLE_RUN, outcome.work, !outcome.found.is_empty());
    if let Some((_, Found::OfKinds(best))) = outcome.found.last_mut()
        && !sizes.pattern_type.limits_stages()
        && sizes.site.is_none()
        && let Some(simpler) = guillotine::simplified(&problem, best, &goal, outcome.work, tuning)
    {
        *best = simpler;
    }
    let nothing = || (0, Pattern::new(sizes.directions[0], []));
    let (value, pattern) =
        outcome.found.pop().map_or_else(nothing, |(value, found)| (value, to_pattern(found)));
    let stopped_by = outcome.limit.or(stop.reason()).filter(|_| !outcome.proved);
    Ok(Solution {
        pattern,
        value: problem.to_caller(value),
        bound: problem.to_caller(outcome.bound),
        statistics: outcome.statistics,
        stopped_by,
    })
}
