//! Chooses among the plans of one price, as the user prefers.
//!
//! For the offcut, an order that repeats first gets few patterns, and one with stacks gets few of those. The waste is
//! then gathered on one sheet. For the cuts, annealing lowers their number. None of these choices is proved best.

mod regroup;
mod repeats;
mod resize;
mod squeeze;

pub(super) use repeats::{Book, Yardstick, reduce_cycles};

use twocut_problem::{Batch, Form, Options, PatternType, Preference, Sheet};

use crate::cutter::Cutter;
use crate::draft::{Draft, merged, offcut_area, pieces_of};
use crate::material::Material;
use crate::record::Standing;
use crate::recreate::{Aim, enlarge_offcut, polish};
use crate::tuning::work::{FINISH_STEP, FIT};

/// The search for a larger offcut, or for fewer cuts, gets up to this much work for the whole order.
pub(super) const OFFCUT_WORK: u64 = 400_000_000;
/// It gets up to this much for each pair of pieces, so that small orders end early.
const WORK_PER_PAIR: u64 = 50_000;
/// From this many sheets on, few patterns come before the offcut in an order that repeats.
const REPEAT_ORDER: u64 = 8;
/// Regrouping is tried this often for each sheet.
const TRIES_PER_SHEET: u64 = 12;

/// Replaces the best plan by one that is no dearer. The search for what is preferred gets up to so much `work`.
pub(super) fn finish(
    material: &Material,
    options: &Options,
    cutter: &mut Cutter,
    standing: &mut Standing,
    work: u64,
) {
    let is_decided = standing.is_decided();
    let draft = &mut standing.best;
    draft.batches = merged(std::mem::take(&mut draft.batches));
    if material.form != Form::Roll && draft.score.missing == 0 {
        let work = work.min(WORK_PER_PAIR.saturating_mul(material.piece_count().saturating_pow(2)));
        // Books are made from the plan afterwards, and would undo any such choice.
        match if options.book > 1 { Preference::Speed } else { options.preference } {
            Preference::Speed if is_decided => {}
            Preference::Speed => resize::take_cheapest_sheets(material, cutter, draft),
            Preference::Cuts => for_few_cuts(material, cutter, draft, work),
            _ => for_the_offcut(material, cutter, draft, work),
        }
    }
    if material.form == Form::Roll || !material.rules.pattern_type.has_plain_strips() {
        tidy(material, draft);
    }
}

/// Brings each pattern to its one form. Under placement constraints nothing may move.
pub(super) fn tidy(material: &Material, draft: &mut Draft) {
    for batch in draft.batches.iter_mut().filter(|_| !material.has_site()) {
        batch.pattern = batch.pattern.tidied(material.fit());
    }
    draft.batches = merged(std::mem::take(&mut draft.batches));
}

/// The cuts of a plan inside the margins, with each part that is trimmed counted once more.
pub(super) fn cuts_and_trims(material: &Material, draft: &Draft) -> u128 {
    let rules = twocut_problem::Rules { margins: [0; 4], ..material.rules };
    let of_batch = |batch: &Batch| {
        let (length, width) = material.sizes[batch.size].room;
        let cuts = batch.pattern.cuts_under(Sheet::new(length, width), &material.types, &rules);
        (cuts.count + cuts.trimmed_pieces) * u128::from(batch.sheets)
    };
    draft.batches.iter().map(of_batch).sum()
}

/// Whether the annealer can cut a material's sheets.
fn is_annealed(material: &Material) -> bool {
    material.form == Form::Sheet && material.rules.pattern_type.groups().is_none()
}

fn for_few_cuts(material: &Material, cutter: &mut Cutter, draft: &mut Draft, work: u64) {
    resize::take_cheapest_sheets(material, cutter, draft);
    if is_annealed(material) {
        let mut polished = draft.clone();
        polish(material, cutter, &mut polished, Aim::FewCuts, work);
        let rank = |draft: &Draft| (draft.score, cuts_and_trims(material, draft));
        if rank(&polished) < rank(draft) {
            *draft = polished;
        }
    }
}

fn for_the_offcut(material: &Material, cutter: &mut Cutter, draft: &mut Draft, work: u64) {
    let repeats = draft.sheets() >= REPEAT_ORDER && material.repeats();
    let narrower = narrower_materials(material);
    let plainest = narrower.first().unwrap_or(material);
    if material.has_site() {
        polish(material, cutter, draft, Aim::FewStacks, work.min(2 * FINISH_STEP));
    } else if draft.batches.iter().any(|batch| batch.pattern.stack_count() > 0) {
        polish(material, cutter, draft, Aim::FewStacks, work.min(3 * FINISH_STEP));
        use_fewer_stages(&narrower, cutter, draft);
    } else {
        by_regrouping(plainest, cutter, draft, repeats, work / 2);
    }
    resize::take_cheapest_sheets(material, cutter, draft);
    if !material.has_site() {
        // On a single sheet, the offcut is all that there is to gain.
        let steps = if draft.sheets() == 1 { 30 } else { 1 };
        let emptiest = draft.emptiest(material);
        squeeze::squeeze(plainest, cutter, &mut draft.batches[emptiest], steps * FINISH_STEP);
    }
    let work = if repeats { work / 2 } else { work };
    if is_annealed(material) && enlarge_offcut(material, cutter, draft, repeats, work) {
        use_fewer_stages(&narrower, cutter, draft);
        resize::take_cheapest_sheets(material, cutter, draft);
        tidy(material, draft);
    }
}

/// The same material in two stages and in three, as far as those are fewer and keep to its rules.
fn narrower_materials(material: &Material) -> Vec<Material> {
    let stages = material.rules.pattern_type.most_stages();
    let types = [PatternType::TwoStage, PatternType::ThreeStage].into_iter();
    let types = types.filter(|narrower| narrower.most_stages() < stages && !material.has_site());
    types.map(|narrower| material.in_pattern_type(narrower)).collect()
}

fn by_regrouping(
    material: &Material,
    cutter: &mut Cutter,
    draft: &mut Draft,
    repeats: bool,
    work: u64,
) {
    if repeats {
        reduce_cycles(
            material,
            cutter,
            draft,
            Book::OF_ANY_HEIGHT,
            &[Yardstick::by_area(material)],
            work,
        );
        if draft.batches[draft.emptiest(material)].sheets > 1 {
            return;
        }
    }
    let end = cutter.work() + FINISH_STEP;
    for _ in 0..(draft.sheets() - 1).saturating_mul(TRIES_PER_SHEET) {
        if cutter.is_past(end) {
            break;
        }
        regroup::step(material, cutter, draft, repeats);
    }
}

/// Cuts each sheet in the fewest stages that hold its pieces. The sheet with the largest offcut keeps that.
fn use_fewer_stages(narrower: &[Material], cutter: &mut Cutter, draft: &mut Draft) {
    for material in narrower {
        let end = cutter.work() + 2 * FINISH_STEP;
        let stages = material.rules.pattern_type.most_stages();
        let largest_offcut = draft.offcut_area(material);
        for batch in draft.batches.iter_mut().filter(|batch| batch.pattern.stages() > stages) {
            if cutter.is_past(end) {
                break;
            }
            let sizes = &material.sizes_for_search(batch.size);
            let demands = pieces_of(material, &batch.pattern);
            let (Some(pattern), _) = cutter.fit_all(material, sizes, &demands, FIT) else {
                continue;
            };
            let simpler = Batch { pattern, ..*batch };
            if offcut_area(material, batch) < largest_offcut
                || offcut_area(material, &simpler) >= largest_offcut
            {
                *batch = simpler;
            }
        }
    }
}
