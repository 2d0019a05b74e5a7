//! Cuts the pieces of the emptiest sheet and a few others again, so that it gets emptier or may go.

use twocut_problem::Batch;
use twocut_solver::draws::Draws;

use crate::heuristics::correction::{base_values, cut_best_sheet};
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Score, Solution, fill, free_area};

/// A try takes out about this many pieces.
const PIECES_TAKEN: f64 = 60.0;
/// It takes out up to this many sheets, even if they have more pieces.
const LEAST_SHEETS: f64 = 3.0;
/// It takes out no more than this many sheets.
const MOST_SHEETS: f64 = 8.0;
/// A try values a piece at its area to a power of up to this much above 1.
const MOST_EXTRA_EXPONENT: f64 = 0.25;
/// It raises each value by up to this share at random.
const MOST_NOISE: f64 = 0.1;
/// The search for one sheet gets this much work.
const SHEET_WORK: u64 = 500_000;
/// A try takes this much work for each batch of the plan, beside its searches.
const BATCH_WORK: usize = 500;

/// Makes one try, and keeps its result unless that is worse. With `only_singles` it breaks up no batch of several
/// sheets.
pub(super) fn step(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    only_singles: bool,
) {
    oracle.spend(BATCH_WORK * solution.batches.len());
    let mut kept = solution.clone();
    let taken = take_sheets(material, &mut oracle.draws, &mut kept, only_singles);
    let mut partial = Partial::of_part(material, &kept.batches, &taken);
    let stock = partial.stock.clone();
    let before = Score::of(material, &stock, &taken);
    let exponent = 1.0 + MOST_EXTRA_EXPONENT * oracle.draws.share().powi(2);
    let noise = MOST_NOISE * oracle.draws.share().powi(2);
    let mut worth = base_values(material, exponent);
    worth.iter_mut().for_each(|worth| *worth *= 1.0 + noise * oracle.draws.share());
    while !partial.is_complete() {
        let is_too_dear = before.overdraft == 0 && partial.price(material) >= before.price.max(1);
        if is_too_dear
            || oracle.is_stopped()
            || !cut_best_sheet(material, oracle, &mut partial, &worth, SHEET_WORK)
        {
            return;
        }
    }
    let most_free = |batches: &[Batch]| {
        batches.iter().map(|batch| free_area(material, batch)).fold(0.0, f64::max).round()
    };
    let after = Score::of(material, &stock, &partial.batches);
    if after < before || (after == before && most_free(&partial.batches) >= most_free(&taken)) {
        let batches = kept.batches.into_iter().filter(|batch| batch.sheets > 0);
        *solution = Solution::new(material, batches.chain(partial.batches).collect());
    }
}

/// Takes a few single sheets out of a plan. The first is the emptiest, and each other is the emptier of two at random.
fn take_sheets(
    material: &Material,
    draws: &mut Draws,
    solution: &mut Solution,
    only_singles: bool,
) -> Vec<Batch> {
    let most = (PIECES_TAKEN / material.pieces_per_sheet()).clamp(LEAST_SHEETS, MOST_SHEETS);
    let mut first = Some(solution.emptiest(material));
    let batches = &mut solution.batches;
    let mut taken = Vec::new();
    for _ in 0..2 + draws.below(most as usize - 1) {
        let may_go = |batch: &Batch| batch.sheets == 1 || (batch.sheets > 1 && !only_singles);
        let open = Vec::from_iter((0..batches.len()).filter(|&place| may_go(&batches[place])));
        let pair = [(); 2].map(|()| open.get(draws.below(open.len())).copied());
        let fill_at = |place: usize| fill(material, &batches[place]);
        let emptier = pair.into_iter().flatten().min_by(|&a, &b| fill_at(a).total_cmp(&fill_at(b)));
        let Some(place) = first.take().or(emptier) else { break };
        batches[place].sheets -= 1;
        taken.push(Batch { sheets: 1, ..batches[place].clone() });
    }
    taken
}
