//! Chooses the multipliers by a proximal bundle method (Lemaréchal, Kiwiel).
//!
//! The next λ minimises a [model](CuttingPlanes) of the bound plus a penalty for leaving the best λ so far, the *center*.
//! The step size sets that penalty, and follows how well the model has kept its promises.
//!
//! Where nearly every piece fits, the bound is least at λ = v, where all reduced profits are 0 and
//! say nothing. So the method does not minimise the bound itself. It maximises the *share* of the
//! strips that a target value needs, which must pass 1 for the bound to fall below the target. By
//! Dinkelbach's rule that is to minimise the bound with the demands divided by the share so far.
//!
//! Nothing here affects validity, as any λ ≥ 0 gives a bound. So it works in floats and rounds.

use super::cutting_planes::{CuttingPlanes, Demand};

/// The first step aims at most this share below the bound, as the first incumbent is often poor.
const FIRST_AIM: f64 = 0.02;
/// No target is more than this share below the bound, for the same reason.
const MAX_AIM: f64 = 0.01;
/// The demands are multiplied by no more than this.
const MAX_INFLATION: f64 = 1.5;
/// A proposal stops lengthening its step beyond this size.
const MAX_STEP: f64 = 3.0;
/// A proposal tries at most this many step sizes.
const MAX_ATTEMPTS: usize = 20;

/// How hard to work on one node's multipliers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    /// The most evaluations.
    pub evaluations: usize,
    /// The share of the gap to the incumbent that a step must promise to close.
    pub worthwhile: f64,
}

#[derive(Default)]
pub(crate) struct Bundle {
    pub model: CuttingPlanes,
    filled_value: f64,
    /// 1 over the share.
    inflation: f64,
    /// The function that is being minimised, at the center.
    center_bound: f64,
    /// The reduced profit of the strips at the center.
    center_profit: f64,
    /// The decrease that the model promised for the last step.
    promised: f64,
    /// Whether a step at this node has failed to lower the bound.
    overshot: bool,
    /// Whether the last step also brought no new column, so that the next would repeat it.
    stalled: bool,
    /// The step size, or 0 before the first is chosen.
    pub step_size: f64,
}

impl Bundle {
    pub fn with_columns(max_columns: usize) -> Self {
        Self { model: CuttingPlanes::with_columns(max_columns), ..Self::default() }
    }

    /// Starts anew, with a component of each mass, beside a value that is fixed. The step size stays.
    pub fn reset(
        &mut self,
        demands: impl Iterator<Item = Demand>,
        filled_value: i64,
        masses: impl Iterator<Item = u32>,
    ) {
        self.filled_value = filled_value as f64;
        self.model.reset(demands, masses);
        self.center_bound = f64::INFINITY;
        self.overshot = false;
        self.inflation = 1.0;
    }

    /// Takes in the bound at these multipliers, once its columns have been added.
    pub fn learn(&mut self, bound: i64, multipliers: impl Iterator<Item = i64> + Clone) {
        let priced = self.model.coordinates.iter().zip(multipliers.clone());
        let constant_term: f64 =
            priced.map(|(coordinate, multiplier)| coordinate.demand * multiplier as f64).sum();
        let profit = bound as f64 - self.filled_value - constant_term;
        let inflated_bound = profit + self.inflation * constant_term;
        let decrease = self.center_bound - inflated_bound;
        self.overshot |= decrease <= 0.0;
        self.stalled = !std::mem::take(&mut self.model.has_new_column) && decrease <= 0.0;
        // Steps get longer while the model keeps its promises, and shorter when it misleads.
        if decrease.is_finite() && decrease > 0.5 * self.promised {
            self.step_size *= 2.0;
        } else if decrease < -self.promised {
            self.step_size *= 0.7;
        }
        if decrease > 0.0 {
            self.center_bound = inflated_bound;
            self.center_profit = profit;
            for (coordinate, multiplier) in self.model.coordinates.iter_mut().zip(multipliers) {
                coordinate.center = multiplier as f64;
            }
        }
    }

    /// Finds the next multipliers to try. Returns false if the model cannot promise `worthwhile`
    /// of the way down to the target.
    pub fn propose(&mut self, cutoff: i64, worthwhile: f64) -> bool {
        let constant_term: f64 =
            self.model.coordinates.iter().map(|each| each.demand * each.center).sum();
        let profit = self.center_profit;
        let bound = self.filled_value + constant_term + profit;
        let target = (cutoff as f64)
            .max((1.0 - MAX_AIM) * bound.min(self.filled_value + self.model.wanted_value));
        let inflation = (profit / (profit - (bound - target)).max(1.0)).clamp(1.0, MAX_INFLATION);
        for coordinate in &mut self.model.coordinates {
            coordinate.excess -= (inflation - self.inflation) * coordinate.demand;
        }
        self.inflation = inflation;
        self.center_bound = profit + inflation * constant_term;

        let gap = (bound - target).max(1.0);
        if self.step_size == 0.0 {
            // This is Polyak's step size.
            let movable =
                self.model.coordinates.iter().filter(|each| each.excess > 0.0 || each.center > 0.0);
            let norm: f64 = movable.map(|each| each.metric * each.excess * each.excess).sum();
            let aim = gap.min(FIRST_AIM * bound);
            self.step_size = if norm > 0.0 { (aim / norm).min(1.0) } else { 0.01 };
        }
        // A short step promises little even far from the optimum, so longer ones are tried first:
        // one, or all until a step has proved too long. Else a subtree could inherit a useless step.
        let first_step = self.step_size;
        for attempt in 0..MAX_ATTEMPTS {
            if self.stalled || (attempt >= 2 && (self.overshot || self.step_size > MAX_STEP)) {
                break;
            }
            self.promised = self.model.minimise(self.step_size, self.center_bound);
            if self.promised >= worthwhile * gap {
                return true;
            }
            self.step_size *= 3.0;
        }
        self.step_size = first_step;
        false
    }

    pub fn proposed(&self) -> impl Iterator<Item = i64> {
        self.model.coordinates.iter().map(|coordinate| (coordinate.multiplier + 0.5) as i64)
    }

    pub fn best(&self) -> impl Iterator<Item = i64> {
        self.model.coordinates.iter().map(|coordinate| coordinate.center as i64)
    }
}
