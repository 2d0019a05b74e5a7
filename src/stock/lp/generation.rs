//! Column generation, with the duals smoothed as Wentges proposed: patterns are priced between the LP's duals and
//! those that gave the best bound so far.

use super::{Master, smoothed};
use crate::best_fit;
use crate::dual_bound::{DualBound, total_value};
use crate::material::Material;
use crate::oracle::{Aim, COARSE_BITS, FINE_BITS, Oracle, scale_for, scaled_values};
use crate::solution::Partial;
use twocut_problem::{Batch, Pattern};

/// A pricing call gets this much work, until one ends with neither a column nor a proof.
const FIRST_EFFORT: u64 = 400_000;
/// The best duals have at most this weight in the point that is priced.
const SMOOTHING: f64 = 0.8;
/// The weight rises by this much after a call with a column.
const SMOOTHING_RISE: f64 = 0.1;
/// The weight falls by this much after a call that proves that there is no column.
const SMOOTHING_FALL: f64 = 0.25;
/// Duals that aim at a number of sheets get this share of the weight at which they would just reach it.
const AIM: f64 = 0.9;
/// Pricing may give away this share of the margin that such duals have over the number of sheets.
const AIM_SLACK: f64 = 0.99;
/// A pattern from elsewhere is promising if the LP's duals value it above this share of its sheet.
const PROMISING: f64 = 0.975;
/// The LP counts as settled once its gap is below this share.
const SETTLED_GAP: f64 = 2e-4;
/// The duals are no longer smoothed once the gap is below this share.
const UNSMOOTHED_GAP: f64 = 1e-5;
/// Far from the optimum the best pattern is not worth its search, so pricing may give away this share of the gap.
const SLACK_OF_GAP: f64 = 0.05;
/// A gap above this share gives pricing no further slack.
const MOST_GAP: f64 = 0.05;
/// A column must beat its sheet by this share, which is above the LP's error.
const LEAST_GAIN: f64 = 4e-9;
/// Until the LP has settled, a pricing call harvests up to this many patterns in place of seeking the best one.
const HARVEST: usize = 8;
/// A price below this counts as 0.
const LEAST_PRICE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Falling,
    /// Columns have become hard to find, or are no longer worth much.
    Settled,
    /// There is nothing more to gain.
    Converged,
}

/// How the pricing of all sizes has ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pricing {
    /// Each search has shown that it has no column to give.
    Proved,
    GaveUp,
    /// A new column improves the LP.
    Improved,
}

pub(crate) struct Generation {
    /// The demand and the stock that the LP is for.
    partial: Partial,
    master: Master,
    /// The duals that prove most. They are the center of the smoothing.
    best: DualBound,
    /// The work for one pricing call.
    effort: u64,
    smoothing: f64,
    /// The bits of a sheet's value in pricing.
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
        for number in 0..material.sizes.len() {
            let sizes = material.sizes_for_search(number);
            for item in &sizes.items {
                let demand = partial.demands[item.item as usize];
                if demand > 0 {
                    master.add(number, &best_fit::one_item(&sizes, item, demand));
                }
            }
        }
        Self {
            partial: partial.clone(),
            master,
            best: DualBound::by_area(material, partial),
            effort: FIRST_EFFORT,
            smoothing: SMOOTHING,
            bits: COARSE_BITS,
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

    /// Adds the columns that improve the LP, or nearly do and so may serve a plan.
    pub fn add_promising(&mut self, mut columns: Vec<Batch>) {
        let duals = self.master.duals();
        columns.retain(|column| {
            worth_of(&column.pattern, &duals) > PROMISING * self.master.threshold(column.size)
        });
        self.add(&columns);
    }

    /// Prices once, and solves the LP with the new columns. No search goes on past the work `end`.
    ///
    /// `sheets` is a number of sheets of the only size that the bound is to pass. The duals are then smoothed
    /// no further than lets one call pass it, and that call need not tell lesser patterns apart.
    pub fn round(
        &mut self,
        material: &Material,
        oracle: &mut Oracle,
        sheets: Option<f64>,
        end: u64,
    ) {
        self.effort = self.effort.min(end.saturating_sub(oracle.work()).max(FIRST_EFFORT));
        self.solve(material, oracle);
        if oracle.is_stopped() {
            return;
        }
        if self.best.fractional().price.is_infinite() {
            self.stage = Stage::Converged;
            return;
        }
        let gap = self.gap();
        let target = sheets.map(|sheets| sheets * material.sizes[0].price as f64);
        let weight = if gap < UNSMOOTHED_GAP { 0.0 } else { self.weight_for(target) };
        let pricing = self.price(material, oracle, weight, sheets);
        if gap < SETTLED_GAP
            || pricing == Pricing::GaveUp
            || (pricing == Pricing::Proved && weight == 0.0)
        {
            self.stage = Stage::Settled;
        }
        match pricing {
            _ if oracle.is_stopped() => {}
            Pricing::Improved => {
                self.is_solved = false;
                self.smoothing = SMOOTHING.min(self.smoothing + SMOOTHING_RISE);
            }
            Pricing::GaveUp => self.effort = self.effort.saturating_mul(2),
            Pricing::Proved if weight > 0.0 => {
                self.smoothing = (self.smoothing - SMOOTHING_FALL).max(0.0)
            }
            Pricing::Proved if self.bits == FINE_BITS => self.stage = Stage::Converged,
            Pricing::Proved => self.bits = FINE_BITS,
        }
        self.solve(material, oracle);
    }

    /// The weight of the best duals. It is low enough for the smoothed ones to value the order above `target`.
    fn weight_for(&self, target: Option<f64>) -> f64 {
        let low = self.best.fractional().price;
        let high = self.master.price();
        match target.filter(|&target| low < target && target < high) {
            Some(target) => self.smoothing.min(AIM * (high - target) / (high - low)),
            None => self.smoothing,
        }
    }

    fn solve(&mut self, material: &Material, oracle: &mut Oracle) {
        if !self.is_solved {
            self.is_solved = self.master.simplex.solve(oracle, u64::MAX);
        }
        if self.master.is_crowded() && self.bits == COARSE_BITS {
            self.master = Master::new(material, &self.partial, self.master.best_columns());
            self.is_solved = self.master.simplex.solve(oracle, u64::MAX);
        }
    }

    /// Searches each size under the smoothed duals, adds the patterns that it finds, and keeps the bound if it is better.
    fn price(
        &mut self,
        material: &Material,
        oracle: &mut Oracle,
        weight: f64,
        sheets: Option<f64>,
    ) -> Pricing {
        let demands = &self.partial.demands;
        let duals = self.master.duals();
        let rate = self.best.fractional().rate;
        let center = Vec::from_iter(self.best.duals.iter().map(|&dual| dual as f64 * rate));
        let worth = smoothed(&center, weight, &duals);
        let scale = scale_for(material, &worth, demands, self.bits);
        let values = scaled_values(&worth, demands, scale);
        // A cap of this much would just prove the sheets that are aimed at.
        let enough =
            sheets.map_or(0.0, |sheets| total_value(&values, demands) as f64 / sheets.max(1.0));
        let slack_share = self.gap().min(MOST_GAP) * SLACK_OF_GAP;
        let harvest = (!self.is_settled()).then_some(HARVEST);
        let mut caps = Vec::new();
        let mut pricing = Pricing::Proved;
        for number in 0..material.sizes.len() {
            let threshold = self.master.threshold(number);
            let allowance = self.best.allowance(material, number, rate);
            let cutoff = scale * (weight * allowance + (1.0 - weight) * threshold);
            let slack = (cutoff * slack_share).max(AIM_SLACK * (enough - cutoff));
            let aim = Aim {
                above: (cutoff * (1.0 + LEAST_GAIN)) as u64,
                slack: if weight > 0.0 { slack as u64 } else { 0 },
                work: self.effort,
            };
            let sizes = material.sizes_for_search(number);
            let answer = oracle.search(&sizes, &values, demands, aim, harvest);
            for pattern in &answer.patterns {
                if self.master.add(number, pattern) && worth_of(pattern, &duals) > threshold {
                    pricing = Pricing::Improved;
                }
            }
            if !answer.is_proved {
                pricing = pricing.max(Pricing::GaveUp);
            }
            caps.push(answer.bound);
        }
        let bound = DualBound::new(material, &self.partial, values, caps);
        let bound = bound.of_a_shortage(material, &self.partial).unwrap_or(bound);
        if bound.fractional().price > self.best.fractional().price {
            self.best = bound;
        }
        pricing
    }
}

fn worth_of(pattern: &Pattern, duals: &[f64]) -> f64 {
    pattern.uses().map(|(item_type, pieces)| duals[item_type] * pieces as f64).sum()
}
