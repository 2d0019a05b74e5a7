//! Fixes sheets from the pattern LP's solution, and generates columns for the demand that is left.

use crate::best_fit;
use crate::cutter::Cutter;
use crate::draft::{Draft, Partial};
use crate::lp::{Generation, Master};
use crate::material::Material;
use twocut_problem::Batch;

/// The other choices that one dive may try where the LP has become too dear.
const RETRIES: usize = 6;
/// The rounds of column generation after each choice.
const ROUNDS: usize = 60;

/// The best plan that it met. It aims at a price of `target`, and ends at the work `end`. With
/// `is_plain` it makes no choice at random.
pub(crate) fn dive(
    material: &Material,
    cutter: &mut Cutter,
    root: &Master,
    target: u128,
    is_plain: bool,
    end: u64,
) -> Draft {
    let mut partial = Partial::empty(material);
    let (mut current, mut retries, mut best) = (None::<Master>, 0, None::<Draft>);
    let mut is_detour = !is_plain;
    loop {
        let master = current.as_ref().unwrap_or(root);
        let mut next = partial.clone();
        fix(cutter, &master.usage(), &mut next, is_detour);
        let draft = best_fit::draft(material, next.clone());
        cutter.spend(400 * material.types.len());
        let best = match &mut best {
            Some(best) if best.score <= draft.score => best,
            best => best.insert(draft),
        };
        let is_reached = best.score.overdraft == 0 && best.score.price <= target;
        if is_reached || next.batches.len() == partial.batches.len() || cutter.is_past(end) {
            return best.clone();
        }
        let allowed = target.checked_sub(next.price(material)).filter(|_| !next.is_complete());
        match allowed
            .and_then(|allowed| relax(material, cutter, master, &next, allowed as f64, end))
        {
            Some(master) => {
                (partial, current, is_detour) =
                    (next, Some(master), !is_plain && cutter.draws.below(4) == 0)
            }
            None if retries < RETRIES => (retries, is_detour) = (retries + 1, true),
            None => return best.clone(),
        }
    }
}

/// Cuts the whole sheets of the solution, or else one sheet of its most used pattern. A detour
/// holds a sheet of each back, and takes a pattern at random.
fn fix(cutter: &mut Cutter, usage: &[(Batch, f64)], partial: &mut Partial, is_detour: bool) {
    let before = partial.batches.len();
    for (column, sheets) in usage {
        let whole = ((sheets + 1e-6) as u64).saturating_sub(u64::from(is_detour));
        partial.cut(column.size, &column.pattern, whole);
    }
    let weight = |sheets: f64| if is_detour { sheets * cutter.draws.share() } else { sheets };
    let weights = usage.iter().map(|(_, sheets)| *sheets).map(weight);
    if let Some(((column, _), _)) = usage.iter().zip(weights).max_by(|a, b| a.1.total_cmp(&b.1))
        && partial.batches.len() == before
    {
        partial.cut(column.size, &column.pattern, 1);
    }
}

/// The LP of what `partial` leaves, if its price comes to no more than `allowed`.
fn relax(
    material: &Material,
    cutter: &mut Cutter,
    from: &Master,
    partial: &Partial,
    allowed: f64,
    end: u64,
) -> Option<Master> {
    let mut generation = Generation::new(material, partial, from.best_columns());
    let fits =
        |generation: &Generation| generation.master().price() <= allowed * (1.0 + 1e-7) + 1e-7;
    for round in 0..ROUNDS {
        generation.round(material, cutter, None, end);
        if generation.bound().fractional().price > allowed * (1.0 + 1e-9) || cutter.is_past(end) {
            return None;
        }
        // Slack that is gained early is what the last sheets live on.
        if generation.is_settled() || (round >= ROUNDS / 6 && fits(&generation)) {
            break;
        }
    }
    fits(&generation).then(|| generation.into_master())
}
