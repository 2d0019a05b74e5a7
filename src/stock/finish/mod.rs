//! Chooses among plans of one price: few stacks, few patterns for an order that repeats, and a large
//! offcut.

mod repeats;
mod squeeze;

use super::cutter::Cutter;
use super::draft::{Draft, Partial, merged};
use super::group::Group;
use super::heuristics::regroup::{self, Purpose};
use super::recreate::polish;
use crate::problem::Batch;

/// The work for each of the steps.
const WORK: u64 = 8_000_000;
/// The work for one question of whether pieces fit a sheet.
const FIT_WORK: u64 = 1_000_000;
/// From this many sheets on, few patterns come before the offcut.
const REPEAT_ORDER: u64 = 8;
/// The tries at regrouping for each sheet, so that small orders end early.
const TRIES_PER_SHEET: u64 = 12;

pub(super) fn finish(group: &Group, cutter: &mut Cutter, draft: &mut Draft) {
    draft.batches = merged(std::mem::take(&mut draft.batches));
    let repeats = draft.sheets() >= REPEAT_ORDER && group.repeats();
    if repeats {
        repeats::reduce_patterns(group, cutter, draft, cutter.work() + 4 * WORK);
    }
    let (purpose, end) =
        (if repeats { Purpose::OffcutOfSingles } else { Purpose::Offcut }, cutter.work() + WORK);
    let may_break_emptiest = !repeats || draft.batches[draft.emptiest(group)].sheets == 1;
    for _ in 0..(draft.sheets() - 1).saturating_mul(TRIES_PER_SHEET) {
        if cutter.is_past(end) || !may_break_emptiest {
            break;
        }
        regroup::step(group, cutter, draft, purpose);
    }
    squeeze_emptiest(group, cutter, draft);
    if group.rules.pattern_type.groups().is_some() {
        tidy(group, draft);
    }
}

/// For a plan that two stages cannot match. `two_stages` is the same group under that type.
pub(super) fn with_few_stacks(
    group: &Group,
    two_stages: &Group,
    cutter: &mut Cutter,
    draft: &mut Draft,
) {
    polish(group, cutter, draft, 3 * WORK);
    let end = cutter.work() + 2 * WORK;
    for batch in draft.batches.iter_mut().filter(|batch| batch.pattern.stack_count() > 0) {
        if cutter.is_past(end) {
            break;
        }
        let demands = Partial::of_part(group, &[], &[Batch { sheets: 1, ..batch.clone() }]).demands;
        let sizes = &two_stages.sizes[batch.size].geometry;
        if let (Some(pattern), _) = cutter.fit_all(two_stages, sizes, &demands, FIT_WORK) {
            batch.pattern = pattern;
        }
    }
    squeeze_emptiest(two_stages, cutter, draft);
    tidy(group, draft);
}

pub(super) fn tidy(group: &Group, draft: &mut Draft) {
    for batch in &mut draft.batches {
        batch.pattern = batch.pattern.tidied(&group.types, group.rules.kerf);
    }
    draft.batches = merged(std::mem::take(&mut draft.batches));
}

fn squeeze_emptiest(group: &Group, cutter: &mut Cutter, draft: &mut Draft) {
    // On a single sheet, which may be a roll, the offcut is all that there is to gain.
    let (emptiest, work) =
        (draft.emptiest(group), if draft.sheets() == 1 { 30 * WORK } else { WORK });
    squeeze::squeeze(group, cutter, &mut draft.batches[emptiest], work);
}
