//! Moves the pieces of each sheet to unused stock that is cheaper, or as cheap and smaller.
//!
//! So no sheet is bought whose pieces fit a free offcut, and large offcuts stay in the rack.

use std::cmp::Reverse;

use twocut_problem::Batch;

use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Solution, merged, pieces_of};
use crate::tuning::work::{FINISH_STEP, FIT};

/// The moves that lower the price get this much work.
const WORK_FOR_CHEAPER: u64 = 40 * FINISH_STEP;
/// The moves that only spare a larger sheet get this much.
const WORK_FOR_SMALLER: u64 = 4 * FINISH_STEP;
/// Preparing a size takes this much work for each item type.
const TYPE_WORK: usize = 20;
/// Around defects and slivers, one question of whether pieces fit gets this much.
const CONSTRAINED_FIT: u64 = 4 * FIT;

pub(super) fn take_cheapest_sheets(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
) {
    if material.sizes.len() > 1 {
        // A sheet that is spared may take the pieces of one that is bought.
        move_sheets(material, oracle, solution, false);
        move_sheets(material, oracle, solution, true);
    }
}

/// Moves sheets to sizes that are cheaper, or else to those of the same price that are smaller, until none moves.
fn move_sheets(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    is_for_price: bool,
) {
    let end = oracle.work() + if is_for_price { WORK_FOR_CHEAPER } else { WORK_FOR_SMALLER };
    let sizes = &material.sizes;
    let mut cheapest_first = Vec::from_iter(0..sizes.len());
    cheapest_first.sort_by_key(|&size| (sizes[size].price, sizes[size].geometry.area()));
    let mut stock = Partial::of_part(material, &solution.batches, &[]).stock;
    let mut waiting = std::mem::take(&mut solution.batches);
    waiting
        .sort_by_key(|batch| Reverse((sizes[batch.size].price, sizes[batch.size].geometry.area())));

    let mut done = Vec::new();
    // The smallest go first, so that the sheets which they leave can take larger ones.
    while let Some(mut batch) = waiting.pop() {
        let present = &sizes[batch.size];
        let demands = pieces_of(material, &batch.pattern);
        let area = material.area_of(&demands);
        for &size in cheapest_first.iter().take_while(|&&size| size != batch.size) {
            let is_wanted = (sizes[size].price < present.price) == is_for_price;
            let has_room = area <= sizes[size].geometry.area() as f64;
            if batch.sheets == 0
                || stock[size] == 0
                || !is_wanted
                || !has_room
                || oracle.is_past(end)
            {
                continue;
            }
            let geometry = &material.sizes_for_search(size);
            oracle.spend(TYPE_WORK * demands.len());
            let work = if geometry.constraints.is_some() { CONSTRAINED_FIT } else { FIT };
            let Some(pattern) = oracle.fit_all(material, geometry, &demands, work).pattern else {
                continue;
            };
            let is_as_simple = pattern.stages() <= batch.pattern.stages().max(2);
            if is_for_price || (is_as_simple && geometry.area() < present.geometry.area()) {
                let sheets = batch.sheets.min(stock[size]);
                batch.sheets -= sheets;
                stock[size] -= sheets;
                stock[batch.size] = stock[batch.size].saturating_add(sheets).min(present.count);
                done.push(Batch { size, pattern, sheets });
            }
        }
        done.push(batch);
    }
    *solution = Solution::new(material, merged(done));
}
