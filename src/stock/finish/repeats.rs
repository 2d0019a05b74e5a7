//! Fewer distinct patterns at the same price, after Haessler: take the pattern that can be repeated
//! most often and is still full enough for the rest to fit the sheets that are left.

use crate::cutter::Cutter;
use crate::draft::{Draft, Partial, Score, fill, merged};
use crate::heuristics::correction::{base_values, best_sheet};
use crate::material::Material;
use crate::tuning::work;
use twocut_problem::Batch;

/// The tries in a row that may fail, for each pattern.
const PATIENCE: usize = 6;

/// Cuts the whole draft again, and then a few batches at a time.
pub(super) fn reduce_patterns(
    material: &Material,
    cutter: &mut Cutter,
    draft: &mut Draft,
    end: u64,
) {
    let mut failures = 0;
    for turn in 0.. {
        let patterns = draft.batches.len();
        if patterns == 1 || failures > PATIENCE * patterns || cutter.is_past(end) {
            return;
        }
        let (mut kept, mut taken) = (draft.batches.clone(), Vec::new());
        for _ in 0..if turn < 2 { patterns } else { patterns.min(2 + cutter.draws.below(5)) } {
            // Of two at random, the one with fewer sheets.
            let pair = [(); 2].map(|()| cutter.draws.below(kept.len()));
            taken.push(
                kept.swap_remove(pair[usize::from(kept[pair[1]].sheets < kept[pair[0]].sheets)]),
            );
        }
        cutter.spend(500 * patterns);
        let reserve = if turn == 0 { 0.0 } else { cutter.draws.share() };
        failures += 1;
        if let Some(batches) = cut_again(
            material,
            cutter,
            Partial::of_part(material, &kept, &taken),
            &taken,
            reserve,
            end,
        ) {
            *draft = Draft::new(material, merged(kept.into_iter().chain(batches)));
            failures = if draft.batches.len() < patterns { 0 } else { failures };
        }
    }
}

/// The pieces of `taken` in no more patterns and at no higher price. A pattern must be as full as
/// the rest has to be on average, and fuller by the share `reserve` of the way to the best.
fn cut_again(
    material: &Material,
    cutter: &mut Cutter,
    mut partial: Partial,
    taken: &[Batch],
    reserve: f64,
    end: u64,
) -> Option<Vec<Batch>> {
    let (stock, worth) =
        (partial.stock.clone(), base_values(material, 1.0 + 0.1 * cutter.draws.share()));
    let before = Score::of(material, &stock, taken);
    let area =
        |batch: &Batch| material.sizes[batch.size].geometry.area() as f64 * batch.sheets as f64;
    let (mut room, mut sheets): (f64, u64) =
        (taken.iter().map(area).sum(), taken.iter().map(Batch::sheets).sum());
    let fullest = taken.iter().map(|batch| fill(material, batch)).fold(0.0, f64::max);
    while !partial.is_complete() {
        if partial.batches.len() == taken.len() || sheets == 0 || cutter.is_past(end) {
            return None;
        }
        let needed = material.area_of(&partial.demands) / room;
        let wanted = needed + reserve * (fullest - needed).max(0.0) - 1e-9;
        let mut with_repeats = |repeats: u64| {
            let demands: Vec<u64> = partial.demands.iter().map(|demand| demand / repeats).collect();
            let stock: Vec<u64> = partial.stock.iter().map(|stock| stock / repeats).collect();
            best_sheet(material, cutter, &demands, &stock, &worth, work::REPEATED_SHEET)
                .map(|(size, pattern)| Batch::new(size, pattern, 1))
        };
        // More repeats leave fewer pieces to choose from, so the fill falls as they rise.
        let (mut low, mut high, mut best) = (1, sheets, None);
        while low < high {
            let middle = if high == sheets { high } else { (low + high).div_ceil(2) };
            match with_repeats(middle).filter(|batch| fill(material, batch) >= wanted) {
                Some(batch) => (low, best) = (middle, Some(batch)),
                None => high = middle - 1,
            }
        }
        let mut batch = best.or_else(|| with_repeats(1))?;
        batch.sheets = partial.repeats(batch.size, &batch.pattern).min(sheets);
        partial.cut(batch.size, &batch.pattern, batch.sheets);
        (room, sheets) = (room - area(&batch), sheets - batch.sheets);
    }
    (Score::of(material, &stock, &partial.batches) <= before).then_some(partial.batches)
}
