//! Orders on a roll. A plan is one pattern, and its price is its length.

pub(super) mod bisect;
pub(super) mod strips;

use super::best_fit;
use super::bounds::total_value;
use super::draft::{Draft, Partial};
use super::material::Material;
use twocut_problem::{Batch, Direction, Pattern, Sizes};

/// The lengths that best fit tries for strips along the roll are this over the types, within these limits.
const TRIES_TIMES_TYPES: usize = 100_000;
const TRIES: (usize, usize) = (4, 40);

/// No length below this has the pieces' area, or holds each of them.
pub(super) fn area_bound(material: &Material) -> u128 {
    let geometry = &material.sizes[0].geometry;
    let shortest = geometry.items.iter().map(|item| match (item.fits_upright, item.fits_turned) {
        (true, true) => item.length.min(item.width),
        (true, false) => item.length,
        (false, _) => item.width,
    });
    let by_area = total_value(&material.areas, &material.demands).div_ceil(geometry.width.into());
    let length = by_area.max(shortest.max().unwrap_or(0).into());
    length - u128::from(material.rules.kerf) + u128::from(material.end_margins())
}

/// The shorter of best fit's plans. If neither fits one roll, it has several sheets.
pub(super) fn first_plan(material: &Material) -> Draft {
    let plans =
        material.sizes[0].geometry.directions.iter().filter_map(|&own| by_best_fit(material, own));
    let on_several = || best_fit::draft(material, Partial::empty(material));
    plans.min_by_key(|plan| plan.score).unwrap_or_else(on_several)
}

/// Strips along the roll are all as long as it, so that length is found by bisection.
pub(super) fn by_best_fit(material: &Material, direction: Direction) -> Option<Draft> {
    let (geometry, margins) = (&material.sizes[0].geometry, u128::from(material.end_margins()));
    let on = |sizes: &Sizes| {
        let batches = best_fit::plan(sizes, &material.demands, direction);
        let [Batch { pattern, sheets: 1, .. }] = &batches[..] else { return None };
        let is_whole = pattern.piece_count() == material.demands.iter().sum::<u64>();
        is_whole.then(|| Draft::new(material, batches))
    };
    let (mut best, mut low) = (on(geometry)?, area_bound(material));
    for _ in 0..(TRIES_TIMES_TYPES / material.types.len()).clamp(TRIES.0, TRIES.1) {
        if direction == Direction::Width || low >= best.score.price {
            break;
        }
        let length = low.midpoint(best.score.price).min(low + low / 4);
        match on(&of_length(material, (length - margins) as u64, direction.alone()))
            .filter(|own| own.score < best.score)
        {
            Some(draft) => best = draft,
            None => low = length + 1,
        }
    }
    Some(best)
}

/// So much of the roll, inside its margins.
fn of_length(material: &Material, length: u64, directions: &'static [Direction]) -> Sizes {
    Sizes {
        directions,
        ..Sizes::of((length, material.sizes[0].room.1), &material.types, &material.rules)
    }
}

/// The strips of batches that have the same first cut, as one pattern.
pub(super) fn joined(material: &Material, batches: &[Batch]) -> Draft {
    let strips = batches.iter().flat_map(|own| {
        own.pattern.panels.iter().map(|strip| strip.times(strip.repeat * own.sheets))
    });
    let pattern = Pattern::of(
        batches.first().map_or(Direction::Width, |own| own.pattern.first_cut()),
        strips,
    );
    let pattern = if material.has_site() { pattern } else { pattern.tidied(material.fit()) };
    Draft::new(material, vec![Batch::new(0, pattern, 1)])
}
