//! Cuts the pieces of the emptiest sheet and a few others again, so that it gets emptier or may go.

use twocut_problem::Batch;

use crate::cutter::Cutter;
use crate::draft::{Draft, Partial, Score, fill, free_area};
use crate::heuristics::correction::{base_values, cut_best_sheet};
use crate::material::Material;
use crate::tuning::work;

/// One try. The draft changes unless the result is worse. With `only_singles` it breaks up no batch of several sheets.
pub(super) fn step(
    material: &Material,
    cutter: &mut Cutter,
    draft: &mut Draft,
    only_singles: bool,
) {
    cutter.spend(2000 + 400 * draft.batches.len());
    let (mut kept, taken) = choose(material, cutter, draft, only_singles);
    let mut partial = Partial::of_part(material, &kept, &taken);
    let stock = partial.stock.clone();
    let before = Score::of(material, &stock, &taken);
    let exponent = 1.0 + 0.25 * cutter.draws.share().powi(2);
    let noise = 0.1 * cutter.draws.share().powi(2);
    let mut worth = base_values(material, exponent);
    worth.iter_mut().for_each(|worth| *worth *= 1.0 + noise * cutter.draws.share());
    while !partial.is_complete() {
        let is_too_dear = before.overdraft == 0 && partial.price(material) >= before.price.max(1);
        if is_too_dear
            || cutter.is_stopped()
            || !cut_best_sheet(material, cutter, &mut partial, &worth, work::REGROUPED_SHEET)
        {
            return;
        }
    }
    let merit = |batches: &[Batch]| {
        batches.iter().map(|batch| free_area(material, batch)).fold(0.0, f64::max)
    };
    let after = Score::of(material, &stock, &partial.batches);
    if after < before
        || (after == before && merit(&partial.batches) >= merit(&taken) * (1.0 - 1e-12))
    {
        kept.retain(|batch| batch.sheets > 0);
        kept.append(&mut partial.batches);
        *draft = Draft::new(material, kept);
    }
}

/// Splits the draft into the batches that stay and a few single sheets.
fn choose(
    material: &Material,
    cutter: &mut Cutter,
    draft: &Draft,
    only_singles: bool,
) -> (Vec<Batch>, Vec<Batch>) {
    let (mut kept, mut taken) = (draft.batches.clone(), Vec::new());
    let most = (60.0 / material.pieces_per_sheet()).clamp(3.0, 8.0) as usize;
    let mut first = Some(draft.emptiest(material));
    for _ in 0..2 + cutter.draws.below(most - 1) {
        let may_go = |batch: &Batch| batch.sheets == 1 || (batch.sheets > 1 && !only_singles);
        let open: Vec<usize> = (0..kept.len()).filter(|&at| may_go(&kept[at])).collect();
        // Of two at random, the emptier.
        let pair = [(); 2].map(|()| open.get(cutter.draws.below(open.len())).copied());
        let emptier = || {
            pair.into_iter()
                .flatten()
                .min_by(|&a, &b| fill(material, &kept[a]).total_cmp(&fill(material, &kept[b])))
        };
        let Some(at) = first.take().or_else(emptier) else { break };
        kept[at].sheets -= 1;
        taken.push(Batch { sheets: 1, ..kept[at].clone() });
    }
    (kept, taken)
}
