//! Chooses among plans of one price: few stacks, few patterns for an order that repeats, and a large
//! offcut.

mod repeats;
mod squeeze;

use super::cutter::Cutter;
use super::draft::{Draft, Partial, merged};
use super::heuristics::regroup::{self, Purpose};
use super::material::Material;
use super::recreate::polish;
use crate::problem::Batch;
use crate::stock::tuning::work;

/// From this many sheets on, few patterns come before the offcut.
const REPEAT_ORDER: u64 = 8;
/// The tries at regrouping for each sheet, so that small orders end early.
const TRIES_PER_SHEET: u64 = 12;

pub(super) fn finish(material: &Material, cutter: &mut Cutter, draft: &mut Draft) {
    draft.batches = merged(std::mem::take(&mut draft.batches));
    let repeats = draft.sheets() >= REPEAT_ORDER && material.repeats();
    if repeats {
        repeats::reduce_patterns(material, cutter, draft, cutter.work() + 4 * work::FINISH_STEP);
    }
    let (purpose, end) = (
        if repeats { Purpose::OffcutOfSingles } else { Purpose::Offcut },
        cutter.work() + work::FINISH_STEP,
    );
    let may_break_emptiest = !repeats || draft.batches[draft.emptiest(material)].sheets == 1;
    for _ in 0..(draft.sheets() - 1).saturating_mul(TRIES_PER_SHEET) {
        if cutter.is_past(end) || !may_break_emptiest {
            break;
        }
        regroup::step(material, cutter, draft, purpose);
    }
    squeeze_emptiest(material, cutter, draft);
    if material.rules.pattern_type.groups().is_some() {
        tidy(material, draft);
    }
}

/// For a plan that two stages cannot match. `two_stages` is the same material under that type.
pub(super) fn with_few_stacks(
    material: &Material,
    two_stages: &Material,
    cutter: &mut Cutter,
    draft: &mut Draft,
) {
    polish(material, cutter, draft, 3 * work::FINISH_STEP);
    let end = cutter.work() + 2 * work::FINISH_STEP;
    for batch in draft.batches.iter_mut().filter(|batch| batch.pattern.stack_count() > 0) {
        if cutter.is_past(end) {
            break;
        }
        let demands =
            Partial::of_part(material, &[], &[Batch { sheets: 1, ..batch.clone() }]).demands;
        let sizes = &two_stages.sizes[batch.size].geometry;
        if let (Some(pattern), _) = cutter.fit_all(two_stages, sizes, &demands, work::FIT) {
            batch.pattern = pattern;
        }
    }
    squeeze_emptiest(two_stages, cutter, draft);
    tidy(material, draft);
}

pub(super) fn tidy(material: &Material, draft: &mut Draft) {
    for batch in &mut draft.batches {
        batch.pattern = batch.pattern.tidied(material.fit());
    }
    draft.batches = merged(std::mem::take(&mut draft.batches));
}

fn squeeze_emptiest(material: &Material, cutter: &mut Cutter, draft: &mut Draft) {
    // On a single sheet, which may be a roll, the offcut is all that there is to gain.
    let (emptiest, work) = (
        draft.emptiest(material),
        if draft.sheets() == 1 { 30 * work::FINISH_STEP } else { work::FINISH_STEP },
    );
    squeeze::squeeze(material, cutter, &mut draft.batches[emptiest], work);
}
