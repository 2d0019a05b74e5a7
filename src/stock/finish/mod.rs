//! Chooses among plans of one price: few stacks, few patterns for an order that repeats, and a large
//! offcut.

mod regroup;
mod repeats;
mod squeeze;

use super::cutter::Cutter;
use super::draft::{Draft, Partial, merged, pieces_of};
use super::material::Material;
use super::recreate::polish;
use crate::tuning::work;
use twocut_problem::{Batch, Form};

/// From this many sheets on, few patterns come before the offcut.
const REPEAT_ORDER: u64 = 8;
/// The tries at regrouping for each sheet, so that small orders end early.
const TRIES_PER_SHEET: u64 = 12;

/// `narrower` has the same material in fewer stages, the fewest first.
pub(super) fn finish(
    material: &Material,
    narrower: &[&Material],
    cutter: &mut Cutter,
    draft: &mut Draft,
) {
    draft.batches = merged(std::mem::take(&mut draft.batches));
    if material.form == Form::Roll {
        tidy(material, draft);
    } else if material.has_site() {
        polish(material, cutter, draft, 2 * work::FINISH_STEP);
    } else if material.rules.pattern_type.most_stages() > 2 {
        with_few_stacks(material, narrower, cutter, draft);
    } else {
        by_regrouping(material, cutter, draft);
    }
}

fn by_regrouping(material: &Material, cutter: &mut Cutter, draft: &mut Draft) {
    let repeats = draft.sheets() >= REPEAT_ORDER && material.repeats();
    if repeats {
        repeats::reduce_patterns(material, cutter, draft, cutter.work() + 4 * work::FINISH_STEP);
    }
    let end = cutter.work() + work::FINISH_STEP;
    let may_break_emptiest = !repeats || draft.batches[draft.emptiest(material)].sheets == 1;
    for _ in 0..(draft.sheets() - 1).saturating_mul(TRIES_PER_SHEET) {
        if cutter.is_past(end) || !may_break_emptiest {
            break;
        }
        regroup::step(material, cutter, draft, repeats);
    }
    squeeze_emptiest(material, cutter, draft);
    if material.rules.pattern_type.groups().is_some() {
        tidy(material, draft);
    }
}

/// For a plan that fewer stages cannot match.
fn with_few_stacks(
    material: &Material,
    narrower: &[&Material],
    cutter: &mut Cutter,
    draft: &mut Draft,
) {
    polish(material, cutter, draft, 3 * work::FINISH_STEP);
    let narrower = narrower.iter().filter(|own| {
        own.rules.pattern_type.most_stages() < material.rules.pattern_type.most_stages()
    });
    for fewer in narrower.clone() {
        let (end, stages) =
            (cutter.work() + 2 * work::FINISH_STEP, fewer.rules.pattern_type.most_stages());
        for batch in draft.batches.iter_mut().filter(|batch| batch.pattern.stages() > stages) {
            if cutter.is_past(end) {
                break;
            }
            let (sizes, demands) =
                (&fewer.sizes[batch.size].geometry, pieces_of(material, &batch.pattern));
            if let (Some(pattern), _) = cutter.fit_all(fewer, sizes, &demands, work::FIT) {
                batch.pattern = pattern;
            }
        }
    }
    narrower.take(1).for_each(|fewest| squeeze_emptiest(fewest, cutter, draft));
    tidy(material, draft);
}

/// On a site nothing may move.
pub(super) fn tidy(material: &Material, draft: &mut Draft) {
    for batch in draft.batches.iter_mut().filter(|_| !material.has_site()) {
        batch.pattern = batch.pattern.tidied(material.fit());
    }
    draft.batches = merged(std::mem::take(&mut draft.batches));
}

/// Moves each pattern to the smallest sheet in stock that is no dearer and holds its pieces, so that large
/// offcuts stay in the rack.
pub(super) fn take_smallest_sheets(material: &Material, cutter: &mut Cutter, draft: &mut Draft) {
    let (sizes, end) = (&material.sizes, cutter.work() + 4 * work::FINISH_STEP);
    let mut by_area = Vec::from_iter(0..sizes.len());
    by_area.sort_by_key(|&size| sizes[size].geometry.area());
    let (mut stock, mut at) = (Partial::of_part(material, &draft.batches, &[]).stock, 0);
    while sizes.len() > 1 && at < draft.batches.len() && !cutter.is_past(end) {
        let (batch, own) = (&draft.batches[at], &sizes[draft.batches[at].size]);
        let (demands, area) = (pieces_of(material, &batch.pattern), own.geometry.area());
        let mut smaller = by_area.iter().filter(|&&size| {
            stock[size] > 0 && sizes[size].price <= own.price && sizes[size].geometry.area() < area
        });
        let fitted = |&size: &usize| {
            let pattern = (!cutter.is_past(end)).then(|| {
                cutter.fit_all(material, &sizes[size].geometry, &demands, work::FIT).0
            })??;
            (pattern.stages() <= batch.pattern.stages().max(2))
                .then(|| Batch::new(size, pattern, batch.sheets.min(stock[size])))
        };
        at += 1;
        if let Some(moved) = smaller.find_map(fitted) {
            draft.batches[at - 1].sheets -= moved.sheets;
            *draft = Draft::new(material, merged(draft.batches.drain(..).chain([moved])));
            (stock, at) = (Partial::of_part(material, &draft.batches, &[]).stock, 0);
        }
    }
}

fn squeeze_emptiest(material: &Material, cutter: &mut Cutter, draft: &mut Draft) {
    // On a single sheet, which may be a roll, the offcut is all that there is to gain.
    let (emptiest, work) = (
        draft.emptiest(material),
        if draft.sheets() == 1 { 30 * work::FINISH_STEP } else { work::FINISH_STEP },
    );
    squeeze::squeeze(material, cutter, &mut draft.batches[emptiest], work);
}
