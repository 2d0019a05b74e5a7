//! The branch and bound. `ARCHITECTURE.md` explains the method and why each rule is valid.

#[doc(hidden)]
pub mod advisor;
#[doc(hidden)]
pub mod annealing;
mod bands;
mod bundle;
mod by_kinds;
mod descent;
#[doc(hidden)]
pub mod draws;
#[doc(hidden)]
mod goal;
pub mod groups;
pub mod guillotine;
mod heuristics;
mod incumbent;
#[doc(hidden)]
pub mod knapsack;
mod lagrangian;
mod listed;
#[doc(hidden)]
mod model;
mod pricing;
mod restricted;
mod ribbon;
mod shell;
mod stack_beam;
pub mod stacks;
mod subproblem;
mod threads;
#[doc(hidden)]
mod tree;
#[doc(hidden)]
mod tuning;
#[doc(hidden)]
pub mod work;

#[cfg(test)]
mod tests;

pub use goal::{Found, Goal, Outcome};
pub use model::Problem;
pub use model::common_divisor;
pub use pricing::{PriceOptions, Pricer};
pub use tree::Workspace;
pub use tuning::Tuning;

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use twocut_problem::{
    Error, Instance, Matches, Options, Pattern, PatternType, Progress, Sizes, Solution, Stop,
    StoppedBy,
};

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
    match problem.sizes.pattern_type {
        _ if problem.sizes.site.is_some() => {
            restricted::search(problem, goal, tuning, space).map(Found::OfKinds)
        }
        PatternType::TwoStage => tree::search(problem, goal, tuning, space).map(Found::Layout),
        PatternType::ThreeStage | PatternType::TShape => {
            stacks::search(problem, goal, tuning, space).map(Found::OfKinds)
        }
        PatternType::Groups(most) => {
            groups::search(problem, most.get() as usize, goal, tuning, space).map(Found::OfKinds)
        }
        PatternType::Guillotine => {
            guillotine::search(problem, goal, tuning, space).map(Found::OfKinds)
        }
    }
}

fn solve_tuned(instance: &Instance, options: &Options, tuning: &Tuning) -> Result<Solution, Error> {
    let stop = Stop::new(options);
    let matches = Matches::new(instance.items(), &options.rules);
    let blocks = matches.as_ref().map(|own| own.instance(instance, &options.rules)).transpose()?;
    let instance = blocks.as_ref().unwrap_or(instance);
    let sizes = Sizes::new(instance, &options.rules)?;
    let problem = Problem::new(&sizes, |item| {
        let item = &instance.items()[item];
        (item.value(), item.demand().unwrap_or(u64::MAX))
    });
    let to_pattern = |found: Found| {
        let pattern = found.to_pattern(&problem);
        matches.as_ref().map(|own| own.expanded(&pattern)).unwrap_or(pattern)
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
            let [value, bound] = [value, bound.max(value)].map(|own| problem.to_caller(own));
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
    let goal = Goal { report: is_watched.then_some(&report), ..Goal::above(0, u64::MAX, &poll) };
    let mut outcome = search(&problem, &goal, tuning, &mut Workspace::new(tuning));
    if let Some((_, Found::OfKinds(best))) = outcome.found.last_mut()
        && !sizes.pattern_type.limits_stages()
        && sizes.site.is_none()
        && let Some(simpler) = guillotine::simplified(&problem, best, (&goal, outcome.work), tuning)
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
