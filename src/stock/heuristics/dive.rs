//! Diving: fixes sheets from the pattern LP's solution, and generates columns for the demand that is left.

use crate::best_fit;
use crate::lp::{Generation, Master, WHOLE};
use crate::material::Material;
use crate::oracle::Oracle;
use crate::solution::{Partial, Solution};

/// One dive may try this many other choices where the LP has become too dear.
const RETRIES: usize = 6;
/// Each choice is followed by at most this many rounds of column generation.
const MOST_ROUNDS: usize = 60;
/// Slack that is gained early is what the last sheets live on, so an LP that is cheap enough still gets this many rounds.
const LEAST_ROUNDS: usize = 10;
/// After the first dive, one choice in this many is a detour.
const CHOICES_PER_DETOUR: usize = 4;

/// The LP's solution rounded down, with the rest cut by best fit.
pub(crate) fn rounded(material: &Material, oracle: &mut Oracle, master: &Master) -> Solution {
    let partial = with_more_sheets(material, oracle, master, Partial::empty(material), false);
    best_fit::solution(material, partial)
}

/// The best plan that it meets. It aims at a price of `target`, and ends at the work `end`. With `is_plain` it makes
/// no choice at random until one has failed.
pub(crate) fn dive(
    material: &Material,
    oracle: &mut Oracle,
    root: &Master,
    target: u128,
    is_plain: bool,
    end: u64,
) -> Solution {
    let mut partial = Partial::empty(material);
    let mut current: Option<Master> = None;
    let mut best: Option<Solution> = None;
    let mut retries = 0;
    let mut is_detour = !is_plain;
    loop {
        let master = current.as_ref().unwrap_or(root);
        let next = with_more_sheets(material, oracle, master, partial.clone(), is_detour);
        let solution = best_fit::solution(material, next.clone());
        let best = match &mut best {
            Some(best) if best.score <= solution.score => best,
            best => best.insert(solution),
        };
        let is_reached = best.score.overdraft == 0 && best.score.price <= target;
        if is_reached || next.batches.len() == partial.batches.len() || oracle.is_past(end) {
            return best.clone();
        }
        if let Some(master) = lp_within(material, oracle, master, &next, target, end) {
            partial = next;
            current = Some(master);
            is_detour = !is_plain && oracle.draws.below(CHOICES_PER_DETOUR) == 0;
        } else if retries < RETRIES {
            retries += 1;
            is_detour = true;
        } else {
            return best.clone();
        }
    }
}

/// Cuts the whole sheets of the LP's solution, or else one sheet of its most used pattern. A detour holds a sheet of
/// each back, and takes a pattern at random.
fn with_more_sheets(
    material: &Material,
    oracle: &mut Oracle,
    master: &Master,
    mut partial: Partial,
    is_detour: bool,
) -> Partial {
    // This pays for the best fit that follows too.
    oracle.spend(400 * material.types.len());
    let before = partial.batches.len();
    let mut favourite = None;
    let mut most_weight = 0.0;
    for (column, sheets) in master.usage() {
        let whole = ((sheets + WHOLE) as u64).saturating_sub(u64::from(is_detour));
        partial.cut(column.size, &column.pattern, whole);
        let weight = if is_detour { sheets * oracle.draws.share() } else { sheets };
        if weight >= most_weight {
            favourite = Some(column);
            most_weight = weight;
        }
    }
    if let Some(column) = favourite.filter(|_| partial.batches.len() == before) {
        partial.cut(column.size, &column.pattern, 1);
    }
    partial
}

/// The LP of what `partial` leaves, if the two together come to no more than the price `target`.
fn lp_within(
    material: &Material,
    oracle: &mut Oracle,
    parent: &Master,
    partial: &Partial,
    target: u128,
    end: u64,
) -> Option<Master> {
    let allowed =
        target.checked_sub(partial.price(material)).filter(|_| !partial.is_complete())? as f64;
    let mut generation = Generation::new(material, partial, parent.best_columns());
    let fits =
        |generation: &Generation| generation.master().price() <= allowed * (1.0 + 1e-7) + 1e-7;
    for round in 0..MOST_ROUNDS {
        generation.round(material, oracle, None, end);
        if generation.bound().fractional().price > allowed * (1.0 + 1e-9) || oracle.is_past(end) {
            return None;
        }
        if generation.is_settled() || (round >= LEAST_ROUNDS && fits(&generation)) {
            break;
        }
    }
    fits(&generation).then(|| generation.into_master())
}
