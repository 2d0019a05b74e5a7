//! Sequential value correction, after Mukhacheva and Zalgaller: cut the most valuable sheet as often
//! as the demand allows, and so on. After each plan, raise the values of the pieces on poor sheets.

use crate::best_fit;
use crate::material::Material;
use crate::oracle::{Aim, COARSE_BITS, Oracle, positive_values};
use crate::repair::repaired;
use crate::solution::{Partial, Solution, fill};
use twocut_problem::Pattern;

/// A piece's first value is its area to this power, so that large pieces go first and small ones are left to fill up with.
const EXPONENT: f64 = 1.05;
/// Helper threads favour large pieces by this much more, so that they find other plans.
const HELPER_EXPONENT: f64 = 0.03;
/// The first passes get this much work for each sheet.
const SHEET_WORK: u64 = 1_000_000;
/// The work for a sheet doubles after this many passes.
const PASSES_PER_DOUBLING: u32 = 4;
/// The work for a sheet doubles at most this often.
const MOST_DOUBLINGS: u32 = 2;
/// Above this many item types, a sheet needs more work from the start.
const MANY_TYPES: usize = 100;
/// With many item types, a sheet gets this much work.
const SHEET_WORK_OF_MANY_TYPES: u64 = 5_000_000;
/// A sheet with placement constraints gets this much work, as the exact search only gives it a start.
const CONSTRAINED_SHEET_WORK: u64 = 12_000_000;
/// Up to this many free sizes are compared for each sheet.
const MOST_COMPARED_OFFCUTS: usize = 8;
/// A piece that has found no place gets at least a sheet's value, which grows by this factor with each plan.
const MISSING_FACTOR: f64 = 2.0;
/// After a plan, a value moves by about this share of the way to its target.
const STEP: f64 = 0.25;

/// Each item type's share of the largest sheet, to the power `exponent`.
pub(crate) fn base_values(material: &Material, exponent: f64) -> Vec<f64> {
    let sheet = material.largest_area() as f64;
    material.areas.iter().map(|&area| (area as f64 / sheet).powf(exponent)).collect()
}

pub(crate) struct Correction {
    base: Vec<f64>,
    values: Vec<f64>,
    pub passes: u32,
}

impl Correction {
    pub fn new(material: &Material, is_helper: bool) -> Self {
        let exponent = if is_helper { EXPONENT + HELPER_EXPONENT } else { EXPONENT };
        let base = base_values(material, exponent);
        Self { values: base.clone(), base, passes: 0 }
    }

    /// One plan. At the work `end` the rest is cut by best fit.
    pub fn pass(&mut self, material: &Material, oracle: &mut Oracle, end: u64) -> Solution {
        let sheet_work = if material.has_constraints() {
            CONSTRAINED_SHEET_WORK
        } else if material.types.len() > MANY_TYPES {
            SHEET_WORK_OF_MANY_TYPES
        } else {
            SHEET_WORK << (self.passes / PASSES_PER_DOUBLING).min(MOST_DOUBLINGS)
        };
        self.passes += 1;
        let mut partial = Partial::empty(material);
        while !oracle.is_past(end)
            && cut_best_sheet(material, oracle, &mut partial, &self.values, sheet_work)
        {}
        let batches = best_fit::complete(material, partial);
        // A piece counts for more the emptier its sheet is.
        let mut weighted = vec![0.0; self.values.len()];
        for batch in &batches {
            let share = fill(material, batch).max(0.3);
            for (item_type, pieces) in batch.pattern.uses() {
                weighted[item_type] += (pieces * batch.sheets) as f64 / share;
            }
        }
        for (item_type, value) in self.values.iter_mut().enumerate() {
            let target =
                self.base[item_type] * weighted[item_type] / material.demands[item_type] as f64;
            *value += STEP * (0.8 + 0.4 * oracle.draws.share()) * (target - *value);
        }
        let solution = repaired(material, batches);
        if solution.score.missing > 0 {
            let placed = Partial::of_part(material, &[], &solution.batches).demands;
            for (item_type, value) in self.values.iter_mut().enumerate() {
                if placed[item_type] < material.demands[item_type] {
                    *value = (*value * MISSING_FACTOR).clamp(1.0, f32::MAX.into());
                }
            }
        }
        solution
    }
}

/// Cuts the sheet with the most worth for its price, as often as it can. False if there is none.
pub(crate) fn cut_best_sheet(
    material: &Material,
    oracle: &mut Oracle,
    partial: &mut Partial,
    worth: &[f64],
    work: u64,
) -> bool {
    let Some((size, pattern)) =
        best_sheet(material, oracle, &partial.demands, &partial.stock, worth, work)
    else {
        return false;
    };
    partial.cut(size, &pattern, partial.repeats(size, &pattern));
    true
}

/// The size and the pattern with the most worth for their price.
pub(crate) fn best_sheet(
    material: &Material,
    oracle: &mut Oracle,
    demands: &[u64],
    stock: &[u64],
    worth: &[f64],
    work: u64,
) -> Option<(usize, Pattern)> {
    let values: Vec<u64> = positive_values(material, worth, demands, COARSE_BITS);
    let mut best = None;
    let mut best_rate = 0.0;
    let sizes = &material.sizes;
    let mut candidates = Vec::from_iter((0..sizes.len()).filter(|&size| stock[size] > 0));
    // A full rack is used up from its smallest offcut on, as comparing all for each sheet would take too long.
    let has_many_offcuts =
        candidates.iter().filter(|&&size| sizes[size].price == 0).count() > MOST_COMPARED_OFFCUTS;
    if has_many_offcuts {
        candidates.sort_by_key(|&size| (sizes[size].price, sizes[size].geometry.area()));
    }
    for number in candidates {
        let size = &sizes[number];
        // Free sheets rank by what they hold.
        let price = size.price as f64 + 1e-6;
        let aim = Aim { above: (best_rate * price) as u64, slack: 1 << (COARSE_BITS - 13), work };
        if let Some(pattern) = oracle.one(&material.sizes_for_search(number), &values, demands, aim)
        {
            let value: u64 =
                pattern.uses().map(|(item_type, pieces)| values[item_type] * pieces).sum();
            best = Some((number, pattern));
            best_rate = value as f64 / price;
        }
        if oracle.is_stopped() || (has_many_offcuts && size.price == 0 && best.is_some()) {
            break;
        }
    }
    best
}
