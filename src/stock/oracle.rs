//! The pricing oracle: one thread's access to the one-sheet search, with its count of work.
//!
//! Callers give each item type an integer value, so whatever the search proves is exact.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::dual_bound::total_value;
use super::material::Material;
use twocut_problem::{MAX_VALUE, Options, Pattern, Sizes};
use twocut_solver::draws::Draws;
use twocut_solver::knapsack::{Meter, Resolution};
use twocut_solver::{Found, Goal, Problem, Tuning, Workspace, search};

/// With this many bits in a sheet's value, the knapsack tables stay in their fast lanes.
pub(super) const COARSE_BITS: i32 = 24;
/// This many bits in a sheet's value are enough for the last digits of an LP's value.
pub(super) const FINE_BITS: i32 = 40;

/// What a search is to look for, in integer values.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// Only patterns worth more than this matter.
    pub above: u64,
    /// A gap of this much counts as closed.
    pub slack: u64,
    /// The search gives up after this much work.
    pub work: u64,
}

/// What a search has found.
pub(super) struct Answer {
    /// The most valuable comes first.
    pub patterns: Vec<Pattern>,
    /// No pattern is worth more.
    pub bound: u64,
    pub is_proved: bool,
}

/// Whether some pieces fit one sheet.
pub(super) struct Fitted {
    /// It has all the pieces.
    pub pattern: Option<Pattern>,
    /// Whether the lack of a pattern is proved.
    pub is_certain: bool,
}

pub(super) struct Oracle<'a> {
    tuning: Tuning,
    space: Workspace,
    stop: &'a (dyn Fn() -> bool + Sync),
    work: u64,
    pub draws: Draws,
}

impl<'a> Oracle<'a> {
    pub fn new(options: &Options, stop: &'a (dyn Fn() -> bool + Sync), thread: usize) -> Self {
        let tuning = Tuning { threads: 1, ..Tuning::new(options) };
        Self {
            space: Workspace::new(&tuning),
            tuning,
            stop,
            work: 0,
            draws: Draws::new(options.trial.seed_of(thread)),
        }
    }

    pub fn work(&self) -> u64 {
        self.work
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

    /// Searches for the most valuable pattern that meets the aim. With a `harvest`, it ends soon after the first
    /// pattern instead, with up to that many.
    pub fn search(
        &mut self,
        sizes: &Sizes,
        values: &[u64],
        demands: &[u64],
        aim: Aim,
        harvest: Option<usize>,
    ) -> Answer {
        let problem = Problem::new(sizes, |item_type| (values[item_type], demands[item_type]));
        let goal = Goal { harvest, ..aim.goal(&problem, self.stop) };
        let outcome = search(&problem, &goal, &self.tuning, &mut self.space);
        self.work += outcome.work;
        // This is what setting the problem up costs.
        self.spend(4000 + 20 * sizes.items.len() + 300 * problem.item_types.len());
        let patterns = outcome.patterns(&problem);
        Answer {
            patterns: patterns.collect(),
            bound: problem.to_caller(outcome.bound),
            is_proved: outcome.proved,
        }
    }

    /// The best pattern that meets the aim.
    pub fn one(
        &mut self,
        sizes: &Sizes,
        values: &[u64],
        demands: &[u64],
        aim: Aim,
    ) -> Option<Pattern> {
        self.search(sizes, values, demands, aim, None).patterns.into_iter().next()
    }

    /// Looks for a pattern with all the pieces.
    pub fn fit_all(
        &mut self,
        material: &Material,
        sizes: &Sizes,
        demands: &[u64],
        work: u64,
    ) -> Fitted {
        let fitting: u64 = sizes.items.iter().map(|size| demands[size.item as usize]).sum();
        if fitting < demands.iter().sum()
            || material.area_of(demands) > sizes.area() as f64 * (1.0 + 1e-9)
        {
            return Fitted { pattern: None, is_certain: true };
        }
        let values = positive_values(material, &material.worth_by_area(), demands, COARSE_BITS - 4);
        let all = total_value(&values, demands);
        let Some(all) = u64::try_from(all).ok().filter(|&all| all <= MAX_VALUE) else {
            return Fitted { pattern: None, is_certain: false };
        };
        let aim = Aim { above: all.saturating_sub(1), slack: 0, work };
        let answer = self.search(sizes, &values, demands, aim, None);
        Fitted { pattern: answer.patterns.into_iter().next(), is_certain: answer.is_proved }
    }

    /// Hands `visit` patterns that meet the aim, while it returns true. Returns whether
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
        let problem = Problem::new(sizes, |item_type| (values[item_type], demands[item_type]));
        let visit = Mutex::new(visit);
        let is_full = AtomicBool::new(false);
        let list = |found: Found| {
            let mut visit = visit.lock().unwrap_or_else(PoisonError::into_inner);
            is_full.fetch_or(!visit(found.to_pattern(&problem)), Relaxed);
        };
        let stop = || is_full.load(Relaxed) || (self.stop)();
        let goal = Goal { list: Some(&list), ..aim.goal(&problem, &stop) };
        let outcome = search(&problem, &goal, &self.tuning.listing(), &mut self.space);
        self.work += outcome.work + 600 * outcome.statistics.nodes;
        outcome.proved && !is_full.load(Relaxed)
    }
}

impl Aim {
    fn goal<'a>(self, problem: &Problem, stop: &'a (dyn Fn() -> bool + Sync)) -> Goal<'a> {
        let goal = Goal::above(problem.to_fixed_point(self.above), self.work, stop);
        Goal { slack: problem.to_fixed_point(self.slack), ..goal }
    }
}

/// The factor on `worth` that gives a full sheet about `bits` bits, or more if it holds many pieces.
pub(super) fn scale_for(material: &Material, worth: &[f64], demands: &[u64], bits: i32) -> f64 {
    let area = |item_type: usize| material.areas[item_type] as f64;
    let density = |item_type: usize| worth[item_type] / area(item_type);
    let mut wanted = Vec::from_iter(0..worth.len());
    wanted.retain(|&item_type| demands[item_type] > 0 && worth[item_type] > 0.0);
    wanted.sort_unstable_by(|&a, &b| density(b).total_cmp(&density(a)));
    let mut room = material.largest_area() as f64;
    let mut sheet_worth = 0.0;
    let mut pieces = 0.0;
    for item_type in wanted {
        let count = (demands[item_type] as f64).min(room / area(item_type)).max(0.0);
        room -= count * area(item_type);
        sheet_worth += count * worth[item_type];
        pieces += count;
    }
    (2_f64.powi(bits) * (pieces / 32.0).max(1.0)).min(1e17) / sheet_worth.max(1e-200)
}

/// `worth` times `scale`, rounded down. Item types that are not wanted get 0.
pub(super) fn scaled_values(worth: &[f64], demands: &[u64], scale: f64) -> Vec<u64> {
    let value =
        |(worth, &demand): (&f64, &u64)| if demand > 0 { (worth * scale) as u64 } else { 0 };
    worth.iter().zip(demands).map(value).collect()
}

/// Integer values of about `bits` bits for a sheet. Each is at least 1, so that the search leaves no item type out.
pub(super) fn positive_values(
    material: &Material,
    worth: &[f64],
    demands: &[u64],
    bits: i32,
) -> Vec<u64> {
    let values = scaled_values(worth, demands, scale_for(material, worth, demands, bits));
    values.into_iter().map(|value| value.max(1)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use support::cases::any_case;
    use support::{brute_force, for_all};
    use twocut_problem::Item;

    #[test]
    fn a_listing_covers_every_set_of_pieces_above_its_cutoff() {
        let subsets = prop::collection::vec(prop::collection::vec(0..3_u64, 9), 12);
        for_all(400, (any_case(), subsets), |(case, subsets)| {
            let items = case.instance.items();
            let options = case.options();
            let values: Vec<u64> =
                items.iter().zip(1..).map(|(item, odd)| 16 * item.value() + odd).collect();
            let demands: Vec<u64> =
                items.iter().map(|item| item.demand().unwrap_or(2).min(2)).collect();
            let sizes = Sizes::new(&case.instance, &options.rules).unwrap();
            let mut listed = Vec::new();
            let worth = |counts: &[u64]| {
                counts.iter().zip(&values).map(|(count, value)| count * value).sum::<u64>()
            };
            let mut oracle = Oracle::new(&options, &|| false, 0);
            let best = oracle
                .search(&sizes, &values, &demands, Aim { above: 0, slack: 0, work: u64::MAX }, None)
                .bound;
            let aim = Aim { above: best / 2, slack: 0, work: u64::MAX };
            let visit = |pattern: Pattern| {
                listed.push(pattern.counts(&case.instance));
                true
            };
            prop_assert!(oracle.list(&sizes, &values, &demands, aim, visit));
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
                    .any(|other| counts.iter().zip(other).all(|(count, listed)| count <= listed));
                prop_assert!(worth(&counts) <= aim.above || is_covered == fits(), "{counts:?}");
            }
            Ok(())
        });
    }
}
