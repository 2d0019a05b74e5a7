//! Orders on a roll. A plan is one pattern, and its price is its length.

pub(super) mod bisect;
pub(super) mod first_plan;
pub(super) mod mix;
mod mix_bound;
pub(super) mod strips;

pub(super) use first_plan::{by_best_fit, first_plan};

use twocut_problem::{Batch, Direction, ItemSize, Pattern, Sizes};

use crate::dual_bound::total_value;
use crate::material::Material;
use crate::solution::Solution;

/// No length below this has the pieces' area, or holds each of them.
pub(super) fn area_bound(material: &Material) -> u128 {
    let geometry = material.sizes_for_search(0);
    let shortest = |item: &ItemSize| match (item.fits_upright, item.fits_turned) {
        (true, true) => item.length.min(item.width),
        (true, false) => item.length,
        (false, _) => item.width,
    };
    let by_a_piece = geometry.items.iter().map(shortest).max().unwrap_or(0);
    let by_area = total_value(&material.areas, &material.demands).div_ceil(geometry.width.into());
    by_area.max(by_a_piece.into()) - u128::from(material.rules.kerf)
        + u128::from(material.end_margins())
}

/// So much of the roll, inside its margins.
fn of_length(material: &Material, length: u64, directions: &'static [Direction]) -> Sizes {
    let size = &material.sizes[0];
    let (_, width) = size.room;
    let constraints = size.geometry.constraints.clone();
    Sizes {
        directions,
        constraints,
        ..Sizes::of((length, width), &material.types, &material.rules)
    }
}

/// The strips of batches that have the same first cut, as one pattern.
pub(super) fn joined(material: &Material, batches: &[Batch]) -> Solution {
    let strips = batches.iter().flat_map(|batch| {
        batch.pattern.panels.iter().map(|strip| strip.times(strip.repeat * batch.sheets))
    });
    let direction =
        batches.first().map_or(material.rules.directions()[0], |batch| batch.pattern.first_cut());
    let pattern = Pattern::of(direction, strips);
    let pattern = if material.has_constraints() { pattern } else { pattern.tidied(material.fit()) };
    Solution::new(material, vec![Batch::new(0, pattern, 1)])
}
