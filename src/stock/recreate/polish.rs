//! Ruin and recreate at a fixed price, for few stacks or few cuts, and then for a large offcut.

use super::tuning::ROUNDS_PER_POLL;
use super::window::Window;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::Solution;
use twocut_problem::Batch;
use twocut_solver::annealing::{Cooling, PackedSheet, allowance};

/// What there should be few of.
#[derive(Clone, Copy)]
pub(crate) enum Simplicity {
    FewStacks,
    FewCuts,
}

/// An offcut of a whole sheet is worth this many stacks or cuts.
const OFFCUT_WORTH: f32 = 0.9;
/// The temperatures are in stacks or cuts.
const COOLING: Cooling = Cooling { hot: 0.3, cold: 0.002 };
/// In every other round, a piece avoids starting a stack as it would avoid wasting this share of a sheet.
const STACK_WASTE: f32 = 0.05;

/// Spends so much `work` on a plan, and replaces it by the simplest one that it meets.
pub(crate) fn polish(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    simplicity: Simplicity,
    work: u64,
) {
    let stacks = |batch: &Batch| batch.pattern.stack_count() as f64 * batch.sheets as f64;
    let Some((window, mut budgeted)) = Window::open(material, oracle, solution, stacks) else {
        return;
    };
    let area = material.largest_area() as f32;
    let cost = |sheet: &PackedSheet| {
        let offcut = if sheet.is_empty() { 1.0 } else { sheet.offcut() as f32 / area };
        let count = match simplicity {
            Simplicity::FewStacks => sheet.real_stacks(),
            Simplicity::FewCuts => sheet.cuts_and_trims(),
        };
        count as f32 - OFFCUT_WORTH * offcut * offcut
    };
    let weights = Vec::from_iter(material.areas.iter().map(|&area| area as f32));
    let start = oracle.work();
    let mut best_sheets = budgeted.packing.sheets.clone();
    // Both costs are measured from that of the start.
    let mut current_cost = 0.0;
    let mut best_cost = 0.0;
    while !oracle.is_past(start + work) {
        let progress = (oracle.work() - start) as f32 / work as f32;
        let temperature = COOLING.temperature(progress.powi(2));
        for round in 0..ROUNDS_PER_POLL {
            let draws = &mut oracle.draws;
            let stack_cost = STACK_WASTE * area * (round % 2) as f32;
            let is_complete = budgeted.round(material, draws, &weights, stack_cost, 0.0).is_some();
            let packing = &mut budgeted.packing;
            match is_complete.then(|| packing.rise(cost)) {
                Some(rise) if rise <= allowance(temperature, draws) => {
                    current_cost += f64::from(rise)
                }
                _ => packing.undo(),
            }
            if current_cost < best_cost - f64::from(COOLING.cold) {
                best_cost = current_cost;
                best_sheets.clone_from(&packing.sheets);
            }
        }
        oracle.spend(std::mem::take(&mut budgeted.packing.work));
    }
    budgeted.packing.sheets = best_sheets;
    let polished = window.close(material, &budgeted);
    if polished.score <= solution.score {
        *solution = polished;
    }
}
