//! Chooses among plans of one price: few patterns for an order that repeats, and a large offcut.

mod repeats;
mod squeeze;

use super::cutter::Cutter;
use super::draft::{Draft, merged};
use super::group::Group;
use super::heuristics::regroup::{self, Purpose};

/// The work for each of the steps.
const WORK: u64 = 8_000_000;
/// From this many sheets on, few patterns come before the offcut.
const REPEAT_ORDER: u64 = 8;
/// The tries at regrouping for each sheet, so that small orders end early.
const TRIES_PER_SHEET: u64 = 12;

pub(super) fn finish(group: &Group, cutter: &mut Cutter, draft: &mut Draft) {
    draft.batches = merged(std::mem::take(&mut draft.batches));
    let pieces: u64 = group.demands.iter().sum();
    let repeats = draft.sheets() >= REPEAT_ORDER && pieces >= 5 * group.types.len() as u64;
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
    // On a single sheet, which may be a roll, the offcut is all that there is to gain.
    let (emptiest, work) =
        (draft.emptiest(group), if draft.sheets() == 1 { 30 * WORK } else { WORK });
    squeeze::squeeze(group, cutter, &mut draft.batches[emptiest], work);
}
