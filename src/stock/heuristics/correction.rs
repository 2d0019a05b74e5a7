//! Sequential value correction, after Mukhacheva and Zalgaller: cut the most valuable sheet as often
//! as the demand allows, and so on. After each plan, raise the values of the pieces on poor sheets.

use crate::best_fit;
use crate::cutter::{Aim, COARSE, Cutter, positive_whole};
use crate::draft::{Partial, fill};
use crate::material::Material;
use twocut_problem::{Batch, Pattern};

/// Above 1, so that large pieces go first and small ones are left to fill up with.
pub(crate) const EXPONENT: f64 = 1.05;
/// The share of the way that a value moves after a plan.
const STEP: f64 = 0.25;

pub(crate) fn base_values(material: &Material, exponent: f64) -> Vec<f64> {
    let sheet = material.largest_area() as f64;
    material.areas.iter().map(|&area| (area as f64 / sheet).powf(exponent)).collect()
}

pub(crate) struct Correction {
    base: Vec<f64>,
    values: Vec<f64>,
}

impl Correction {
    pub fn new(material: &Material, exponent: f64) -> Self {
        let base = base_values(material, exponent);
        Self { values: base.clone(), base }
    }

    /// One plan. Each sheet gets `sheet_work`, and at the work `end` the rest is cut by best fit.
    pub fn pass(
        &mut self,
        material: &Material,
        cutter: &mut Cutter,
        sheet_work: u64,
        end: u64,
    ) -> Vec<Batch> {
        let mut partial = Partial::empty(material);
        while !cutter.is_past(end)
            && cut_best_sheet(material, cutter, &mut partial, &self.values, sheet_work)
        {}
        let batches = best_fit::complete(material, partial);
        let mut weighted = vec![0.0; self.values.len()];
        for batch in &batches {
            let share = fill(material, batch).max(0.3);
            batch.pattern.uses().for_each(|(kind, pieces)| {
                weighted[kind] += (pieces * batch.sheets) as f64 / share
            });
        }
        for (kind, value) in self.values.iter_mut().enumerate() {
            let target = self.base[kind] * weighted[kind] / material.demands[kind] as f64;
            *value += STEP * (0.8 + 0.4 * cutter.draws.share()) * (target - *value);
        }
        batches
    }
}

/// Cuts the sheet with the most worth for its price, as often as it can. False if there is none.
pub(crate) fn cut_best_sheet(
    material: &Material,
    cutter: &mut Cutter,
    partial: &mut Partial,
    worth: &[f64],
    work: u64,
) -> bool {
    let Some((size, pattern)) =
        best_sheet(material, cutter, &partial.demands, &partial.stock, worth, work)
    else {
        return false;
    };
    partial.cut(size, &pattern, partial.repeats(size, &pattern));
    true
}

pub(crate) fn best_sheet(
    material: &Material,
    cutter: &mut Cutter,
    demands: &[u64],
    stock: &[u64],
    worth: &[f64],
    work: u64,
) -> Option<(usize, Pattern)> {
    let values: Vec<u64> = positive_whole(material, worth, demands, COARSE);
    let (mut best, mut best_rate) = (None, 0.0);
    for (number, size) in material.sizes.iter().enumerate().filter(|(number, _)| stock[*number] > 0)
    {
        // Free sheets rank by what they hold.
        let price = size.price as f64 + 1e-6;
        let aim = Aim { above: (best_rate * price) as u64, slack: 1 << (COARSE - 13), work };
        if let Some((value, pattern)) =
            cutter.best(&size.geometry, &values, demands, aim).patterns.into_iter().next()
        {
            (best, best_rate) = (Some((number, pattern)), value as f64 / price);
        }
        if cutter.is_stopped() {
            break;
        }
    }
    best
}
