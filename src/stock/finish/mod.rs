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

use crate::incumbent::Bounds;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::recreate::{Simplicity, enlarge_offcut, polish};
use crate::solution::{Solution, merged, offcut_area, pieces_of};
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
    oracle: &mut Oracle,
    bounds: &mut Bounds,
    work: u64,
) {
    let is_decided = bounds.is_decided();
    let solution = &mut bounds.best;
    solution.batches = merged(std::mem::take(&mut solution.batches));
    if material.form != Form::Roll && solution.score.missing == 0 {
        let work = work.min(WORK_PER_PAIR.saturating_mul(material.piece_count().saturating_pow(2)));
        // Books are made from the plan afterwards, and would undo any such choice.
        match if options.book > 1 { Preference::Speed } else { options.preference } {
            Preference::Speed if is_decided => {}
            Preference::Speed => resize::take_cheapest_sheets(material, oracle, solution),
            Preference::Cuts => for_few_cuts(material, oracle, solution, work),
            _ => for_the_offcut(material, oracle, solution, work),
        }
    }
    if material.form == Form::Roll || !material.rules.pattern_type.has_plain_strips() {
        tidy(material, solution);
    }
}

/// Brings each pattern to its one form. Under placement constraints nothing may move.
pub(super) fn tidy(material: &Material, solution: &mut Solution) {
    for batch in solution.batches.iter_mut().filter(|_| !material.has_constraints()) {
        batch.pattern = batch.pattern.tidied(material.fit());
    }
    solution.batches = merged(std::mem::take(&mut solution.batches));
}

/// The cuts of a plan inside the margins, with each part that is trimmed counted once more.
pub(super) fn cuts_and_trims(material: &Material, solution: &Solution) -> u128 {
    let rules = twocut_problem::Rules { margins: [0; 4], ..material.rules };
    let of_batch = |batch: &Batch| {
        let (length, width) = material.sizes[batch.size].room;
        let cuts = batch.pattern.cuts_under(Sheet::new(length, width), &material.types, &rules);
        (cuts.count + cuts.trimmed_pieces) * u128::from(batch.sheets)
    };
    solution.batches.iter().map(of_batch).sum()
}

/// Whether the annealer can cut a material's sheets.
fn is_annealed(material: &Material) -> bool {
    material.form == Form::Sheet && material.rules.pattern_type.groups().is_none()
}

fn for_few_cuts(material: &Material, oracle: &mut Oracle, solution: &mut Solution, work: u64) {
    resize::take_cheapest_sheets(material, oracle, solution);
    if is_annealed(material) {
        let mut polished = solution.clone();
        polish(material, oracle, &mut polished, Simplicity::FewCuts, work);
        let rank = |solution: &Solution| (solution.score, cuts_and_trims(material, solution));
        if rank(&polished) < rank(solution) {
            *solution = polished;
        }
    }
}

fn for_the_offcut(material: &Material, oracle: &mut Oracle, solution: &mut Solution, work: u64) {
    let repeats = solution.sheets() >= REPEAT_ORDER && material.repeats();
    let narrower = narrower_materials(material);
    let plainest = narrower.first().unwrap_or(material);
    if material.has_constraints() {
        polish(material, oracle, solution, Simplicity::FewStacks, work.min(2 * FINISH_STEP));
    } else if solution.batches.iter().any(|batch| batch.pattern.stack_count() > 0) {
        polish(material, oracle, solution, Simplicity::FewStacks, work.min(3 * FINISH_STEP));
        use_fewer_stages(&narrower, oracle, solution);
    } else {
        by_regrouping(plainest, oracle, solution, repeats, work / 2);
    }
    resize::take_cheapest_sheets(material, oracle, solution);
    if !material.has_constraints() {
        // On a single sheet, the offcut is all that there is to gain.
        let steps = if solution.sheets() == 1 { 30 } else { 1 };
        let emptiest = solution.emptiest(material);
        squeeze::squeeze(plainest, oracle, &mut solution.batches[emptiest], steps * FINISH_STEP);
    }
    let work = if repeats { work / 2 } else { work };
    if is_annealed(material) && enlarge_offcut(material, oracle, solution, repeats, work) {
        use_fewer_stages(&narrower, oracle, solution);
        resize::take_cheapest_sheets(material, oracle, solution);
        tidy(material, solution);
    }
}

/// The same material in two stages and in three, as far as those are fewer and keep to its rules.
fn narrower_materials(material: &Material) -> Vec<Material> {
    let stages = material.rules.pattern_type.most_stages();
    let types = [PatternType::TwoStage, PatternType::ThreeStage].into_iter();
    let types =
        types.filter(|narrower| narrower.most_stages() < stages && !material.has_constraints());
    types.map(|narrower| material.in_pattern_type(narrower)).collect()
}

fn by_regrouping(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    repeats: bool,
    work: u64,
) {
    if repeats {
        reduce_cycles(
            material,
            oracle,
            solution,
            Book::OF_ANY_HEIGHT,
            &[Yardstick::by_area(material)],
            work,
        );
        if solution.batches[solution.emptiest(material)].sheets > 1 {
            return;
        }
    }
    let end = oracle.work() + FINISH_STEP;
    for _ in 0..(solution.sheets() - 1).saturating_mul(TRIES_PER_SHEET) {
        if oracle.is_past(end) {
            break;
        }
        regroup::step(material, oracle, solution, repeats);
    }
}

/// Cuts each sheet in the fewest stages that hold its pieces. The sheet with the largest offcut keeps that.
fn use_fewer_stages(narrower: &[Material], oracle: &mut Oracle, solution: &mut Solution) {
    for material in narrower {
        let end = oracle.work() + 2 * FINISH_STEP;
        let stages = material.rules.pattern_type.most_stages();
        let largest_offcut = solution.offcut_area(material);
        for batch in solution.batches.iter_mut().filter(|batch| batch.pattern.stages() > stages) {
            if oracle.is_past(end) {
                break;
            }
            let sizes = &material.sizes_for_search(batch.size);
            let demands = pieces_of(material, &batch.pattern);
            let Some(pattern) = oracle.fit_all(material, sizes, &demands, FIT).pattern else {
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
