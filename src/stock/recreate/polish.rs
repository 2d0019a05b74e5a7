//! Ruin and recreate at a fixed price, for few stacks first and then for a large offcut.

use super::tuning::ROUNDS_PER_POLL;
use super::window::Window;
use crate::cutter::Cutter;
use crate::draft::Draft;
use crate::material::Material;
use twocut_solver::annealing::{PackedSheet, allowance, cooled};

/// What a whole sheet as an offcut is worth, in stacks.
const OFFCUT_WORTH: f32 = 0.9;
/// The temperature at the start and at the end, in stacks.
const HOT: f32 = 0.3;
const COLD: f32 = 0.002;
/// A piece avoids starting a stack as it would avoid wasting this share of a sheet, in every other round.
const STACK_WASTE: f32 = 0.05;

pub(crate) fn polish(material: &Material, cutter: &mut Cutter, draft: &mut Draft, work: u64) {
    let stacks = |at: &usize| {
        draft.batches[*at].pattern.stack_count() as f64 * draft.batches[*at].sheets as f64
    };
    let first =
        (0..draft.batches.len()).max_by(|a, b| stacks(a).total_cmp(&stacks(b))).unwrap_or(0);
    let Some((window, mut purchase)) = Window::open(material, cutter, draft, first) else { return };
    let area = material.largest_area() as f32;
    let cost = |sheet: &PackedSheet| {
        let offcut = if sheet.is_empty() { 1.0 } else { sheet.offcut() as f32 / area };
        sheet.real_stacks() as f32 - OFFCUT_WORTH * offcut * offcut
    };
    let weights = Vec::from_iter(material.areas.iter().map(|&area| area as f32));
    let (start, mut total, mut best) = (cutter.work(), 0.0, (0.0, purchase.packing.clone()));
    while !cutter.is_past(start + work) {
        let temperature =
            cooled((HOT, COLD), ((cutter.work() - start) as f32 / work as f32).powi(2));
        for round in 0..ROUNDS_PER_POLL {
            let (draws, stack_cost) = (&mut cutter.draws, STACK_WASTE * area * (round % 2) as f32);
            let is_whole = purchase.round(material, draws, &weights, stack_cost, 0.0);
            let packing = &mut purchase.packing;
            let rise = is_whole.map(|_| packing.rise(cost));
            match rise.filter(|&rise| rise <= allowance(temperature, draws)) {
                Some(rise) => total += f64::from(rise),
                None => packing.undo(),
            }
            if total < best.0 - f64::from(COLD) {
                best.0 = total;
                best.1.sheets.clone_from(&packing.sheets);
            }
        }
        cutter.spend(std::mem::take(&mut purchase.packing.work));
    }
    let polished = window.close(material, &best.1);
    if polished.score <= draft.score {
        *draft = polished;
    }
}
