//! Solves one sheet: prepares the problem, runs its search, and reports in the caller's terms.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use twocut_problem::{
    Error, Instance, Item, Matches, Options, Pattern, Progress, Sizes, Solution, Statistics, Stop,
    StoppedBy, Trial,
};

use crate::forcing::{CountRange, Forced, Forcing};
use crate::model::Problem;
use crate::search::{Found, Goal, Outcome, Tuning, Valued};
use crate::two_stage::workspace::Workspace;
use crate::{constrained, exact, guillotine};

/// Finds the most valuable pattern and proves it.
///
/// Unless a time limit, a stop signal or the memory limit ends the run first, the solution is
/// [`Optimal`](twocut_problem::Status::Optimal), or infeasible for the items' least counts. Otherwise it holds the best pattern so far and a valid
/// bound. On one thread, a finished run gives the same pattern for the same input.
///
/// # Errors
/// The saw is invalid on this sheet, the pattern type does not serve its limits or the defects, or items
/// cannot be matched.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    constrained::with_narrower_rules(options, &|options| {
        solve_tuned(instance, options, &Tuning::new(options))
    })
}

/// The search for the problem's pattern type.
pub fn search(problem: &Problem, goal: &Goal, tuning: &Tuning, space: &mut Workspace) -> Outcome {
    let Sizes { pattern_type, directions, ref constraints, .. } = *problem.sizes;
    let search = if constraints.is_some() {
        constrained::search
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
    // Each set of items with matched grain becomes one item.
    let joined =
        matches.as_ref().map(|matches| matches.instance(instance, &options.rules)).transpose()?;
    let instance = joined.as_ref().unwrap_or(instance);
    let items = instance.items();
    let sizes = Sizes::new(instance, &options.rules)?;
    let most = |item: &Item| item.demand().unwrap_or(u64::MAX);
    let plain = Problem::new(&sizes, |item| (items[item].value(), most(&items[item])));
    let expanded = |pattern: Pattern| {
        if let Some(matches) = &matches { matches.expanded(&pattern) } else { pattern }
    };
    if !instance.has_least_counts() {
        let solution = run(&Forced::nothing(plain), options, tuning, &stop, &expanded);
        return Ok(Solution { is_found: true, ..solution });
    }
    let range = CountRange {
        least: items.iter().map(Item::least).collect(),
        most: items.iter().map(most).collect(),
    };
    if range.is_plainly_empty(&sizes) {
        return Ok(without_pattern(&sizes));
    }
    let forcing = Forcing::new(&sizes, items.len());
    let values = Vec::from_iter(items.iter().map(Item::value));
    let forced = forcing
        .force(&range, &values, 0, plain.to_caller(plain.ceiling))
        .ok_or(Error::LeastOverflow)?;
    Ok(run(&forced, options, tuning, &stop, &|pattern| expanded(forcing.restored(&pattern))))
}

/// The solution that has proved that there is no pattern.
fn without_pattern(sizes: &Sizes) -> Solution {
    let pattern = Pattern::new(sizes.directions[0], []);
    let statistics = Statistics::default();
    Solution { pattern, is_found: false, value: 0, bound: 0, statistics, stopped_by: None }
}

/// Searches, and tells the options' observers on the way. `for_caller` gives a pattern the caller's items.
fn run(
    forced: &Forced,
    options: &Options,
    tuning: &Tuning,
    stop: &Stop,
    for_caller: &(dyn Fn(Pattern) -> Pattern + Sync),
) -> Solution {
    let problem = &forced.problem;
    let sizes = problem.sizes;
    let to_caller = |value: i64| forced.to_caller(value).unwrap_or(0);
    let with_pattern = |found: &Valued| {
        let pattern = for_caller(found.pattern.to_pattern(problem));
        Solution {
            pattern,
            is_found: true,
            value: to_caller(found.value),
            ..without_pattern(sizes)
        }
    };
    let kept = AtomicI64::new(forced.cutoff);
    let report = |value, bound: i64, best: &dyn Fn() -> Option<Valued>| {
        if let Some(observer) = &options.observer {
            observer(Progress::new(to_caller(value), to_caller(bound)));
        }
        if let Some(keeper) = &options.keeper
            && kept.fetch_max(value, Relaxed) < value
            && let Some(best) = best()
        {
            let bound = to_caller(bound.max(best.value));
            let stopped_by = (to_caller(best.value) < bound).then_some(StoppedBy::Signal);
            keeper(&Solution { bound, stopped_by, ..with_pattern(&best) });
        }
    };
    let is_stopped = || stop.poll();
    let is_watched = options.observer.is_some() || options.keeper.is_some();
    let work_limit = options.trial.work_limit.unwrap_or(u64::MAX);
    let goal = Goal {
        report: is_watched.then_some(&report),
        ..Goal::above(forced.cutoff, work_limit, &is_stopped)
    };
    let mut outcome = search(problem, &goal, tuning, &mut Workspace::new(tuning));
    options.trial.count(Trial::WHOLE_RUN, outcome.work, !outcome.found.is_empty());
    if let Some(Valued { pattern: Found::OfTypes(best), .. }) = outcome.found.last_mut()
        && !sizes.pattern_type.limits_stages()
        && sizes.constraints.is_none()
        && let Some(simpler) = guillotine::simplified(problem, best, &goal, outcome.work, tuning)
    {
        *best = simpler;
    }
    let best = outcome.found.last().map_or_else(|| without_pattern(sizes), with_pattern);
    let stopped_by =
        (!outcome.proved).then(|| outcome.limit.or(stop.reason()).unwrap_or(StoppedBy::Work));
    Solution { bound: to_caller(outcome.bound), statistics: outcome.statistics, stopped_by, ..best }
}
