//! Whole orders: the fewest identical sheets, by Gilmore and Gomory's column generation.

mod best_fit;
mod generation;
mod master;
mod plan;

use std::time::Instant;

use generation::{Generator, Patience, Relaxed};
pub use plan::{Batch, Plan};

use crate::problem::{Error, Instance, Options, Pattern};
use crate::problem::{Sizes, Stop};

const MAX_DEMAND: u64 = 1_000_000_000_000;
/// Dives after the first, each from another column, while the plan is above its bound.
const RETRIES: usize = 6;

/// Cuts exactly the demand of every item from as few sheets as it can. Values play no part.
///
/// It solves the LP relaxation by column generation, then fixes sheets from its solution and
/// generates new columns for the demand that is left. However the run ends, by the time limit or
/// the stop signal included, the plan is complete and its bounds are valid.
///
/// ```
/// use twocut::{Instance, Item, Options, Sheet};
///
/// let items = [Item::new(50, 50).with_demand(6), Item::new(100, 25).with_demand(2)];
/// let plan = twocut::plan_order(&Instance::new(Sheet::new(100, 100), items)?, &Options::new())?;
/// assert_eq!((plan.sheets(), plan.is_optimal()), (2, true));
/// # Ok::<(), twocut::Error>(())
/// ```
///
/// # Errors
/// An item has no limit on its demand, a wanted item fits no sheet, or the saw is invalid.
pub fn plan_order(instance: &Instance, options: &Options) -> Result<Plan, Error> {
    let (start, stop) = (Instant::now(), Stop::new(options));
    let sizes = Sizes::new(instance, options)?;
    let demands = demands(instance, &sizes)?;
    // Finishing a plan takes about as long as making the first, and must be on time too.
    let time_left = || options.time_limit.map(|limit| limit.saturating_sub(3 * start.elapsed()));
    let best = best_fit::plan(&sizes, &demands, &|| stop.poll());
    let time_limit = time_left();
    let mut generator = Generator::new(instance, &Options { time_limit, ..options.clone() })?;
    let mut planner = Planner { best, sizes: &sizes };
    let root = generator.relax(&sizes, &demands, Patience::Converge(planner.sheets()));
    let bound = root.sheets_needed();
    for attempt in 0..=RETRIES {
        if planner.sheets() <= bound
            || generator.is_stopped()
            || (attempt > 0 && generator.is_over_budget())
        {
            break;
        }
        planner.dive(&mut generator, root.clone(), demands.clone(), attempt);
    }
    Ok(Plan::new(planner.best, bound, root.bound))
}

fn demands(instance: &Instance, sizes: &Sizes) -> Result<Vec<u64>, Error> {
    let mut fits = vec![false; instance.items().len()];
    sizes.items.iter().for_each(|size| fits[size.item as usize] = true);
    let demands = instance.items().iter().enumerate().map(|(item, entry)| match entry.demand() {
        Some(1..) if !fits[item] => Err(Error::DoesNotFit { item }),
        Some(demand @ ..=MAX_DEMAND) => Ok(demand),
        _ => Err(Error::UnlimitedDemand { item }),
    });
    demands.collect()
}

struct Planner<'a> {
    sizes: &'a Sizes,
    /// Always a complete plan, of distinct patterns.
    best: Vec<Batch>,
}

impl Planner<'_> {
    fn sheets(&self) -> u64 {
        plan::count_sheets(&self.best)
    }

    /// Fixes the whole sheets of the LP solution, or else one sheet of its most used pattern, and
    /// solves again for the rest. The first such choice passes over `detour` patterns.
    fn dive(
        &mut self,
        generator: &mut Generator,
        mut relaxed: Relaxed,
        mut left: Vec<u64>,
        mut detour: usize,
    ) {
        let mut fixed: Vec<Batch> = Vec::new();
        loop {
            let before = fixed.len();
            for (pattern, sheets) in &relaxed.usage {
                // Holding a sheet back leaves a detour more freedom.
                let whole = ((sheets + 1e-6) as u64)
                    .saturating_sub(u64::from(detour > 0 && detour.is_multiple_of(2)));
                cut(pattern, whole, &mut left, &mut fixed);
            }
            if fixed.len() == before {
                let choice = std::mem::take(&mut detour).min(relaxed.usage.len().saturating_sub(1));
                let Some((pattern, _)) = relaxed.usage.get(choice) else { return };
                cut(pattern, 1, &mut left, &mut fixed);
            }
            let used = plan::count_sheets(&fixed);
            let rest = best_fit::plan(self.sizes, &left, &|| generator.is_stopped());
            if used + plan::count_sheets(&rest) < self.sheets() {
                self.best = plan::merged(fixed.iter().cloned().chain(rest));
            }
            if fixed.len() == before
                || left.iter().all(|&pieces| pieces == 0)
                || generator.is_stopped()
            {
                return;
            }
            let to_beat = self.sheets().saturating_sub(used);
            relaxed = generator.relax(self.sizes, &left, Patience::Decide(to_beat));
            if relaxed.sheets_needed() >= to_beat {
                return;
            }
        }
    }
}

/// Cuts up to `sheets` sheets by `pattern`, leaving out the pieces that are no longer wanted.
fn cut(pattern: &Pattern, mut sheets: u64, left: &mut [u64], batches: &mut Vec<Batch>) {
    while sheets > 0 {
        let pattern = pattern.trimmed(left);
        let counts = master::sparse_counts(&pattern);
        let Some(again) = counts.iter().map(|&(item, count)| left[item] / count).min() else {
            return;
        };
        let again = again.min(sheets - 1);
        counts.iter().for_each(|&(item, count)| left[item] -= again * count);
        batches.push(Batch { pattern, sheets: 1 + again });
        sheets -= 1 + again;
    }
}
