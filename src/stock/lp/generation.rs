//! Column generation, with the duals smoothed as Wentges proposed: patterns are priced between the
//! LP's duals and those that gave the best bound so far.

use super::master::Master;
use crate::best_fit;
use crate::bounds::DualBound;
use crate::cutter::{Aim, COARSE, Cutter, FINE, whole};
use crate::draft::Partial;
use crate::material::Material;
use crate::tuning::generation::*;
use twocut_problem::{Batch, Pattern};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Falling,
    /// Columns have become hard to find, or are no longer worth much.
    Settled,
    /// There is nothing more to gain.
    Converged,
}

pub(crate) struct Generation {
    partial: Partial,
    master: Master,
    best: DualBound,
    effort: u64,
    smoothing: f64,
    bits: i32,
    /// Whether the LP is solved for all its columns.
    is_solved: bool,
    stage: Stage,
}

impl Generation {
    /// For what `partial` leaves, starting from `columns`.
    pub fn new<'a>(
        material: &Material,
        partial: &Partial,
        columns: impl Iterator<Item = &'a Batch>,
    ) -> Self {
        let mut master = Master::new(material, partial, columns);
        for (number, size) in material.sizes.iter().enumerate() {
            for item in
                size.geometry.items.iter().filter(|item| partial.demands[item.item as usize] > 0)
            {
                master.add(
                    number,
                    &best_fit::one_item(&size.geometry, item, partial.demands[item.item as usize]),
                );
            }
        }
        Self {
            partial: Partial {
                batches: Vec::new(),
                demands: partial.demands.clone(),
                stock: partial.stock.clone(),
            },
            master,
            best: DualBound::by_area(material, partial),
            effort: FIRST_EFFORT,
            smoothing: SMOOTHING,
            bits: COARSE,
            is_solved: false,
            stage: Stage::Falling,
        }
    }

    pub fn master(&self) -> &Master {
        &self.master
    }

    pub fn into_master(self) -> Master {
        self.master
    }

    pub fn bound(&self) -> &DualBound {
        &self.best
    }

    pub fn is_settled(&self) -> bool {
        self.stage >= Stage::Settled
    }

    pub fn is_converged(&self) -> bool {
        self.stage == Stage::Converged
    }

    /// How far the bound is below the LP on the known columns, as a share.
    pub fn gap(&self) -> f64 {
        let price = self.master.price();
        ((price - self.best.fractional().price) / price.max(LEAST_PRICE)).max(0.0)
    }

    pub fn add(&mut self, columns: &[Batch]) {
        for column in columns {
            self.is_solved &= !self.master.add(column.size, &column.pattern);
        }
    }

    /// Adds those that improve the LP, or nearly do and so may serve a plan.
    pub fn add_promising(&mut self, mut columns: Vec<Batch>) {
        let (duals, thresholds) = self.master.duals();
        columns.retain(|own| worth_of(&own.pattern, &duals) > PROMISING * thresholds[own.size]);
        self.add(&columns);
    }

    /// Prices once, and solves the LP with the new columns. No search goes on past the work `end`.
    ///
    /// `sheets` is a number of sheets of the only size that the bound is to pass. The duals are then smoothed
    /// no further than lets one call pass it, and that call need not tell lesser patterns apart.
    pub fn round(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        sheets: Option<f64>,
        end: u64,
    ) {
        self.effort = self.effort.min(end.saturating_sub(cutter.work()).max(FIRST_EFFORT));
        self.solve(material, cutter);
        if cutter.is_stopped() {
            return;
        } else if self.best.fractional().price.is_infinite() {
            return self.stage = Stage::Converged;
        }
        let gap = self.gap();
        let most =
            sheets.and_then(|sheets| self.weight_at(sheets * material.sizes[0].price as f64));
        let weight = most.map_or(self.smoothing, |most| self.smoothing.min(AIM * most));
        let weight = if gap < UNSMOOTHED_GAP { 0.0 } else { weight };
        let (found, is_proved) = self.price(material, cutter, weight, sheets);
        if gap < SETTLED_GAP || (!found && (weight == 0.0 || !is_proved)) {
            self.stage = Stage::Settled;
        }
        match (found, is_proved) {
            _ if cutter.is_stopped() => {}
            (true, _) => {
                (self.is_solved, self.smoothing) =
                    (false, SMOOTHING.min(self.smoothing + SMOOTHING_RISE))
            }
            (false, false) => self.effort = self.effort.saturating_mul(2),
            (false, true) if weight > 0.0 => {
                self.smoothing = (self.smoothing - SMOOTHING_FALL).max(0.0)
            }
            (false, true) if self.bits == FINE => self.stage = Stage::Converged,
            (false, true) => self.bits = FINE,
        }
        self.solve(material, cutter);
    }

    /// The weight at which the smoothed duals value the order at `price`, if there is one.
    fn weight_at(&self, price: f64) -> Option<f64> {
        let (low, high) = (self.best.fractional().price, self.master.price());
        (low < price && price < high).then(|| (high - price) / (high - low))
    }

    fn solve(&mut self, material: &Material, cutter: &mut Cutter) {
        if !self.is_solved {
            self.is_solved = self.master.solve(cutter, u64::MAX);
        }
        if self.master.is_crowded() && self.bits == COARSE {
            self.master = Master::new(material, &self.partial, self.master.best_columns());
            self.is_solved = self.master.solve(cutter, u64::MAX);
        }
    }

    /// Returns whether it added a column that improves the LP, and whether each search was complete.
    fn price(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        weight: f64,
        sheets: Option<f64>,
    ) -> (bool, bool) {
        let ((duals, thresholds), rate) = (self.master.duals(), self.best.fractional().rate);
        let mix = |best: f64, own: f64| weight * best + (1.0 - weight) * own;
        let worth: Vec<f64> = duals
            .iter()
            .zip(&self.best.duals)
            .map(|(&own, &best)| mix(best as f64 * rate, own))
            .collect();
        let demands = &self.partial.demands;
        let (values, factor) = whole(material, &worth, demands, self.bits);
        let need: f64 = values.iter().zip(demands).map(|(&a, &b)| a as f64 * b as f64).sum();
        let (gap, enough) = (self.gap(), sheets.map_or(0.0, |sheets| need / sheets.max(1.0)));
        let (mut caps, mut found, mut is_proved) = (Vec::new(), false, true);
        for (number, size) in material.sizes.iter().enumerate() {
            let mark =
                factor * mix(self.best.allowance(material, number, rate), thresholds[number]);
            // Far from the optimum, the best pattern is not worth its search.
            let slack = (mark * gap.min(MOST_GAP) * SLACK_OF_GAP).max(AIM_SLACK * (enough - mark));
            let slack = if weight > 0.0 { slack } else { 0.0 };
            let aim = Aim {
                above: (mark * (1.0 + LEAST_GAIN)) as u64,
                slack: slack as u64,
                work: self.effort,
            };
            let result = cutter.best(&size.geometry, &values, demands, aim);
            for (_, pattern) in result.patterns.iter().take(COLUMNS_PER_CALL) {
                found |= self.master.add(number, pattern)
                    && worth_of(pattern, &duals) > thresholds[number];
            }
            caps.push(result.bound);
            is_proved &= result.is_proved;
        }
        let bound = DualBound::new(material, &self.partial, values, caps);
        let bound = bound.of_a_shortage(material, &self.partial).unwrap_or(bound);
        if bound.fractional().price > self.best.fractional().price {
            self.best = bound;
        }
        (found, is_proved)
    }
}

fn worth_of(pattern: &Pattern, duals: &[f64]) -> f64 {
    pattern.uses().map(|(kind, pieces)| duals[kind] * pieces as f64).sum()
}
