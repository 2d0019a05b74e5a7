//! Lowers a bound by the bundle method, for any relaxation that has one multiplier for each item type.

use super::bundle::{Bundle, Effort};
use super::cutting_planes::{CuttingPlanes, Demand};
use super::work;
use super::worker::Worker;
use crate::knapsack::Interrupted;

/// The patterns of a node without their demands, which multipliers price.
pub(crate) trait Relaxation {
    /// Fills its tables under these multipliers, and returns their bound, or `None` if that closes the node.
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted>;

    /// The multipliers that the tables have. They may differ from those that were asked for.
    fn multipliers(&self) -> &[i64];

    /// Whether an item type's multiplier can be chosen.
    fn is_free(&self, item_type: usize) -> bool;

    /// Adds the best relaxed pattern to the bundle's model as a column, and may offer the incumbent what it makes of that.
    fn trace(
        &mut self,
        is_best: bool,
        model: &mut CuttingPlanes,
        worker: &mut Worker,
    ) -> Result<(), Interrupted>;
}

/// The search for the multipliers with the least bound, on one node at a time.
#[derive(Default)]
pub(crate) struct Tightening {
    pub bundle: Bundle,
    /// The multipliers to try next.
    next: Vec<i64>,
    /// The multipliers that the bundle learns from.
    used: Vec<i64>,
    /// The least bound so far, and its multipliers.
    pub least: Option<i64>,
    pub best: Vec<i64>,
    /// Its evaluations are those that are left.
    effort: Effort,
}

impl Tightening {
    pub fn with_columns(columns: usize) -> Self {
        Self { bundle: Bundle::with_columns(columns), ..Self::default() }
    }

    /// Starts on a node, with the step size that suited its parent, or 0.
    pub fn start(&mut self, multipliers: &[i64], step_size: f64, effort: Effort) {
        multipliers.clone_into(&mut self.next);
        multipliers.clone_into(&mut self.best);
        self.bundle.step_size = step_size;
        self.least = None;
        self.effort = effort;
    }

    pub fn is_over(&self) -> bool {
        self.effort.evaluations == 0
    }

    /// Evaluates the next multipliers, and returns whether they are the best so far, or have closed the node.
    pub fn step(
        &mut self,
        relaxation: &mut impl Relaxation,
        worker: &mut Worker,
    ) -> Result<bool, Interrupted> {
        // The search is over unless it gets to the end of this step.
        let evaluations_left = std::mem::take(&mut self.effort.evaluations) - 1;
        let Some(bound) = relaxation.evaluate(&self.next, worker)? else { return Ok(true) };
        let item_types = &worker.problem.item_types;
        // The bundle sees an item type that is not free as one without a multiplier.
        let mut fixed_part = 0_i64;
        let used = &mut self.used;
        relaxation.multipliers().clone_into(used);
        for (index, item_type) in item_types.iter().enumerate() {
            if !relaxation.is_free(index) {
                let price =
                    std::mem::take(&mut used[index]).saturating_mul(item_type.demand as i64);
                fixed_part = fixed_part.saturating_add(price);
            }
        }
        if self.least.is_none() {
            let demands = item_types.iter().enumerate().map(|(index, item_type)| Demand {
                value: item_type.value,
                pieces: item_type.demand,
                multiplier: used[index],
                binds: item_type.scarce && relaxation.is_free(index),
            });
            self.bundle.reset(demands, 0, std::iter::once(1));
        }
        let is_best = self.least.is_none_or(|least| bound < least);
        if is_best {
            self.least = Some(bound);
            self.best.clone_from(&self.next);
        }
        relaxation.trace(is_best, &mut self.bundle.model, worker)?;
        if evaluations_left == 0 {
            return Ok(is_best);
        }
        self.bundle.learn(bound - fixed_part, used.iter().copied());
        let cutoff = worker.incumbent.cutoff() - fixed_part;
        if self.bundle.propose(cutoff, self.effort.worthwhile) {
            self.effort.evaluations = evaluations_left;
            for ((next, proposed), item_type) in
                self.next.iter_mut().zip(self.bundle.proposed()).zip(item_types)
            {
                *next = proposed.clamp(0, item_type.value);
            }
        }
        worker.meter.add((self.bundle.model.take_work() + work::BUNDLE_STEP) as u64);
        Ok(is_best)
    }
}
