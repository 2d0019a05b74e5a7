//! Enlarges a plan's offcut by ruin and recreate: the emptiest sheet is made narrower, and the pieces that it loses must
//! find room on any sheet. The step shrinks with each failure.

use twocut_problem::{Batch, Pattern, Sizes};
use twocut_solver::annealing::PackedSheet;

use super::budgeted::BudgetedPacking;
use super::refit::Refit;
use super::shorten::load_within;
use super::window::Window;
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Solution, free_area, merged};

/// The first attempt aims to move this share of the other waste into the offcut.
const FIRST_STEP: f64 = 0.25;
/// A success multiplies that share by this.
const GROWTH: f64 = 1.2;
/// A failure multiplies that share by this.
const SHRINKING: f64 = 0.5;
/// An attempt fails after one part in this many of all the work.
const ATTEMPT_PARTS: u64 = 10;
/// Where both first cuts are allowed, one attempt in this many turns the sheet's strips.
const TURNING_ODDS: usize = 4;

/// Spends up to so much `work`, and returns whether the plan has changed. With `only_singles` it breaks up no batch of
/// several sheets.
pub(crate) fn enlarge_offcut(
    material: &Material,
    oracle: &mut Oracle,
    solution: &mut Solution,
    only_singles: bool,
    work: u64,
) -> bool {
    let end = oracle.work() + work;
    let (repeated, open): (Vec<Batch>, _) =
        solution.batches.iter().cloned().partition(|batch| only_singles && batch.sheets > 1);
    let mut part = Solution::new(material, open);
    let mut step = FIRST_STEP;
    while !oracle.is_past(end) {
        let offcut = part.offcut_area(material);
        let emptiness = |batch: &Batch| free_area(material, batch);
        let Some((window, mut budgeted)) = Window::open(material, oracle, &part, emptiness) else {
            break;
        };
        let waste: f64 = budgeted.used_sheets().map(|sheet| sheet.free_area as f64).sum();
        let goal = offcut + 1 + (step * (waste - offcut as f64)) as u64;
        let patience = work / ATTEMPT_PARTS;
        if narrow_first_sheet(material, oracle, &mut budgeted, goal).is_none() {
            oracle.spend(patience as usize + 1);
            step *= SHRINKING;
            continue;
        }
        let mut refit = Refit::new(material, budgeted, patience);
        refit.run(material, oracle, end);
        if refit.has_succeeded() {
            part = window.close(material, &refit.budgeted);
        }
        step *= if refit.has_succeeded() { GROWTH } else { SHRINKING };
    }

    let next = Solution::new(material, merged(repeated.into_iter().chain(part.batches)));
    let is_larger = next.offcut_area(material) > solution.offcut_area(material);
    let is_better = next.score < solution.score || (next.score == solution.score && is_larger);
    if is_better {
        *solution = next;
    }
    is_better
}

/// Narrows the first sheet so that it leaves an offcut of the area `goal`, and sets loose the strips that it loses.
/// Returns `None` if the pieces cannot fit what is left.
fn narrow_first_sheet(
    material: &Material,
    oracle: &mut Oracle,
    budgeted: &mut BudgetedPacking,
    goal: u64,
) -> Option<()> {
    let waste: u64 =
        budgeted.used_sheets().map(|sheet| sheet.free_area).fold(0, u64::saturating_add);
    let sheet = &budgeted.packing.sheets[0];
    let size = &material.sizes[sheet.size];
    let Sizes { length, width, kerf, directions, .. } = size.geometry;
    let turns = directions.len() > 1 && oracle.draws.below(TURNING_ODDS) == 0;
    let direction = if turns { sheet.direction().other() } else { sheet.direction() };
    let (along, across) = direction.orient(u64::from(length), u64::from(width));
    // The offcut is a kerf shorter and a kerf narrower than what the sheet loses.
    let kerf = u64::from(kerf);
    let lost = (goal.div_ceil(along - kerf) + kerf).max(material.rules.least_slack());
    let left = across.checked_sub(lost).filter(|_| lost * along <= waste)?;

    let (length, width) = direction.orient(along as u32, left as u32);
    let constraints = size.geometry.constraints.clone();
    let narrower = Sizes { length, width, constraints, items: Vec::new(), ..size.geometry };
    let blank = PackedSheet::new(sheet.size, &narrower, direction);
    let pattern = sheet.to_pattern(material.fit());
    let fits =
        |pattern: &Pattern| pattern.panels.is_empty() || (!turns && pattern.extent(kerf) <= left);
    let loose = &mut budgeted.packing.loose;
    let any_strip = |pattern: &Pattern| oracle.draws.below(pattern.panels.len());
    budgeted.packing.sheets[0] = load_within(material, &blank, pattern, fits, any_strip, loose)?;
    budgeted.keeps_its_sheets = true;
    Some(())
}
