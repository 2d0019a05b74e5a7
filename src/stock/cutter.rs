//! One thread's access to the one-sheet search, with its count of work.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::bounds::total_value;
use super::material::Material;
use twocut_problem::{Options, Pattern, Sizes};
use twocut_solver::draws::Draws;
use twocut_solver::knapsack::{Meter, Resolution};
use twocut_solver::{Found as Searched, Goal, Problem, Tuning, Workspace, search};

/// The bits of a sheet's value that keep the tables in their fast lanes.
pub(super) const COARSE: i32 = 24;
/// Enough for the last digits of an LP value.
pub(super) const FINE: i32 = 40;

/// What a search is to look for, in whole values.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub above: u64,
    /// A gap of this much counts as closed.
    pub slack: u64,
    pub work: u64,
}

pub(super) struct Found {
    /// With their values, the best first.
    pub patterns: Vec<(u64, Pattern)>,
    /// No pattern is worth more.
    pub bound: u64,
    pub is_proved: bool,
}

pub(super) struct Cutter<'a> {
    tuning: Tuning,
    space: Workspace,
    stop: &'a (dyn Fn() -> bool + Sync),
    work: u64,
    memory: u64,
    pub draws: Draws,
}

impl<'a> Cutter<'a> {
    pub fn new(options: &Options, stop: &'a (dyn Fn() -> bool + Sync), thread: usize) -> Self {
        let tuning = Tuning { threads: 1, ..Tuning::new(options) };
        Self {
            space: Workspace::new(&tuning),
            tuning,
            stop,
            work: 0,
            memory: options.memory_limit,
            draws: Draws::new(options.trial.seed_of(thread)),
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// That of this thread.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    pub fn spend(&mut self, work: usize) {
        self.work += work as u64;
    }

    pub fn is_stopped(&self) -> bool {
        (self.stop)()
    }

    /// Whether the run is stopped, or the work has reached `end`.
    pub fn is_past(&self, end: u64) -> bool {
        self.work >= end || self.is_stopped()
    }

    pub fn resolution(&self) -> Resolution {
        self.tuning.resolution
    }

    /// Runs `job` on a meter that interrupts it at the stop, or after `most` work.
    pub fn metered<T>(&mut self, most: u64, job: impl FnOnce(&mut Meter) -> T) -> T {
        let stop = |work: u64| work > most || (self.stop)();
        let mut meter = Meter::new(self.tuning.poll_work, &stop);
        let result = job(&mut meter);
        self.work += meter.work();
        result
    }

    pub fn best(&mut self, sizes: &Sizes, values: &[u64], demands: &[u64], aim: Aim) -> Found {
        let problem = Problem::new(sizes, |kind| (values[kind], demands[kind]));
        let outcome =
            search(&problem, &goal(&problem, aim, self.stop), &self.tuning, &mut self.space);
        self.work += outcome.work
            + 4000
            + 20 * sizes.items.len() as u64
            + 300 * problem.item_types.len() as u64;
        let pattern = |(value, layout): &(i64, Searched)| {
            (problem.to_caller(*value), layout.to_pattern(&problem))
        };
        Found {
            patterns: outcome.found.iter().rev().map(pattern).collect(),
            bound: problem.to_caller(outcome.bound),
            is_proved: outcome.proved,
        }
    }

    /// The best pattern that meets the aim, with its value.
    pub fn one(
        &mut self,
        sizes: &Sizes,
        values: &[u64],
        demands: &[u64],
        aim: Aim,
    ) -> Option<(u64, Pattern)> {
        self.best(sizes, values, demands, aim).patterns.into_iter().next()
    }

    /// A pattern with all the pieces, and whether the answer is certain.
    pub fn fit_all(
        &mut self,
        material: &Material,
        sizes: &Sizes,
        demands: &[u64],
        work: u64,
    ) -> (Option<Pattern>, bool) {
        let fitting: u64 = sizes.items.iter().map(|size| demands[size.item as usize]).sum();
        if fitting < demands.iter().sum()
            || material.area_of(demands) > sizes.area() as f64 * (1.0 + 1e-9)
        {
            return (None, true);
        }
        let values = positive_whole(material, &material.worth_by_area(), demands, COARSE - 4);
        let all = total_value(&values, demands);
        let Some(all) = u64::try_from(all).ok().filter(|&all| all <= twocut_problem::MAX_VALUE)
        else {
            return (None, false);
        };
        let aim = Aim { above: all.saturating_sub(1), slack: 0, work };
        let Found { patterns, is_proved, .. } = self.best(sizes, &values, demands, aim);
        (patterns.into_iter().next().map(|(_, pattern)| pattern), is_proved)
    }

    /// Hands `visit` patterns worth more than the aim's mark, while it returns true. Returns whether
    /// the list is complete: the pieces of any such pattern are among those of one in the list. No two
    /// types may have the same size and value.
    pub fn list(
        &mut self,
        sizes: &Sizes,
        values: &[u64],
        demands: &[u64],
        aim: Aim,
        visit: impl FnMut(Pattern) -> bool + Send,
    ) -> bool {
        let problem = Problem::new(sizes, |kind| (values[kind], demands[kind]));
        let (visit, is_full) = (Mutex::new(visit), AtomicBool::new(false));
        let list = |layout: Searched| {
            let goes_on =
                visit.lock().unwrap_or_else(PoisonError::into_inner)(layout.to_pattern(&problem));
            is_full.fetch_or(!goes_on, Relaxed);
        };
        let stop = || is_full.load(Relaxed) || (self.stop)();
        let goal = Goal { list: Some(&list), ..goal(&problem, aim, &stop) };
        let outcome = search(&problem, &goal, &self.tuning.listing(), &mut self.space);
        self.work += outcome.work + 600 * outcome.statistics.nodes;
        outcome.proved && !is_full.load(Relaxed)
    }
}

fn goal<'a>(problem: &Problem, aim: Aim, stop: &'a (dyn Fn() -> bool + Sync)) -> Goal<'a> {
    let (above, slack) = (problem.to_fixed_point(aim.above), problem.to_fixed_point(aim.slack));
    Goal { slack, ..Goal::above(above, aim.work, stop) }
}

/// `worth` rounded down to whole numbers in which a full sheet has about `bits` bits, or more if it
/// holds many pieces; and the factor. Types that are not wanted get 0.
pub(super) fn whole(
    material: &Material,
    worth: &[f64],
    demands: &[u64],
    bits: i32,
) -> (Vec<u64>, f64) {
    let mut wanted: Vec<usize> =
        (0..worth.len()).filter(|&kind| demands[kind] > 0 && worth[kind] > 0.0).collect();
    let density = |kind: usize| worth[kind] / material.areas[kind] as f64;
    wanted.sort_unstable_by(|&a, &b| density(b).total_cmp(&density(a)));
    let (mut room, mut top, mut pieces) = (material.largest_area() as f64, 0.0, 0.0);
    for &kind in &wanted {
        let count = (demands[kind] as f64).min(room / material.areas[kind] as f64).max(0.0);
        (room, top, pieces) =
            (room - count * material.areas[kind] as f64, top + count * worth[kind], pieces + count);
    }
    let factor = (2_f64.powi(bits) * (pieces / 32.0).max(1.0)).min(1e17) / top.max(1e-200);
    let mut values = vec![0; worth.len()];
    wanted.iter().for_each(|&kind| values[kind] = (worth[kind] * factor) as u64);
    (values, factor)
}

/// The same with every type worth at least 1, so that the search leaves none out.
pub(super) fn positive_whole(
    material: &Material,
    worth: &[f64],
    demands: &[u64],
    bits: i32,
) -> Vec<u64> {
    whole(material, worth, demands, bits).0.into_iter().map(|value| value.max(1)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use support::cases::any_case;
    use support::{brute_force, for_all};
    use twocut_problem::Item;

    #[test]
    fn a_listing_covers_every_set_of_pieces_above_its_mark() {
        let subsets = prop::collection::vec(prop::collection::vec(0..3_u64, 9), 12);
        for_all(400, (any_case(), subsets), |(case, subsets)| {
            let (items, options) = (case.instance.items(), case.options());
            let values: Vec<u64> =
                items.iter().zip(1..).map(|(item, odd)| 16 * item.value() + odd).collect();
            let demands: Vec<u64> =
                items.iter().map(|item| item.demand().unwrap_or(2).min(2)).collect();
            let (sizes, mut listed) =
                (Sizes::new(&case.instance, &options.rules).unwrap(), Vec::new());
            let worth = |counts: &[u64]| {
                counts.iter().zip(&values).map(|(count, value)| count * value).sum::<u64>()
            };
            let mut cutter = Cutter::new(&options, &|| false, 0);
            let best = cutter
                .best(&sizes, &values, &demands, Aim { above: 0, slack: 0, work: u64::MAX })
                .bound;
            let aim = Aim { above: best / 2, slack: 0, work: u64::MAX };
            let visit = |pattern: Pattern| {
                listed.push(pattern.counts(&case.instance));
                true
            };
            prop_assert!(cutter.list(&sizes, &values, &demands, aim, visit));
            for subset in subsets {
                let counts: Vec<u64> = subset
                    .iter()
                    .zip(&demands)
                    .map(|(&count, &demand)| count.min(demand))
                    .collect();
                let only =
                    |(item, &count): (&Item, &u64)| item.clone().with_value(1).with_demand(count);
                let fits = || {
                    brute_force::optimum(&case.with_items(items.iter().zip(&counts).map(only)))
                        == counts.iter().sum::<u64>()
                };
                let is_covered = listed
                    .iter()
                    .any(|other| counts.iter().zip(other).all(|(own, other)| own <= other));
                prop_assert!(worth(&counts) <= aim.above || is_covered == fits(), "{counts:?}");
            }
            Ok(())
        });
    }
}
