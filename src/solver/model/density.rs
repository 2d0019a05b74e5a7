//! What room on the sheet is worth, going by area alone.

use super::geometry::ItemType;
use super::presolve::Problem;

/// A list is near full if all its pieces have less than so many times the sheet's area.
const NEAR_FULL: f64 = 2.0;

pub(crate) fn is_near_full(problem: &Problem) -> bool {
    let wanted = problem
        .item_types
        .iter()
        .map(|item_type| item_type.size.area() as f64 * item_type.demand as f64);
    wanted.sum::<f64>() < NEAR_FULL * problem.sizes.area() as f64
}

/// The value per area of the piece that fills this share of the sheet, taking the best first; the
/// least if all pieces together fall short.
pub(crate) fn density_at(problem: &Problem, share: f64) -> f64 {
    let lots = problem.item_types.iter().map(|item_type| {
        let area = item_type.size.area() as f64;
        (item_type.value as f64 / area, area * item_type.demand as f64)
    });
    let mut lots: Vec<(f64, f64)> = lots.collect();
    lots.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut room = share * problem.sizes.area() as f64;
    let overflowing = lots.iter().find(|&&(_, area)| {
        room -= area;
        room < 0.0
    });
    overflowing.or(lots.last()).map_or(0.0, |lot| lot.0)
}

/// Multipliers that make the bound no worse than the area bound.
pub(crate) fn area_multipliers(problem: &Problem) -> Vec<i64> {
    let density = density_at(problem, 1.0);
    let surplus = |item_type: &ItemType| {
        (item_type.value - (density * item_type.size.area() as f64).ceil() as i64).max(0)
    };
    problem.item_types.iter().map(surplus).collect()
}

/// The same with 0 for the item types whose demand cannot bind.
pub(crate) fn scarce_area_multipliers(problem: &Problem) -> Vec<i64> {
    let item_types = problem.item_types.iter().zip(area_multipliers(problem));
    item_types
        .map(|(item_type, multiplier)| if item_type.scarce { multiplier } else { 0 })
        .collect()
}

/// The multipliers, raised so that small pieces gain a little less for their area: each gain is weighted by its
/// piece's area to this power, and by what `noise` gives.
pub(crate) fn favouring_large(
    problem: &Problem,
    multipliers: &[i64],
    power: f64,
    mut noise: impl FnMut() -> f64,
) -> Vec<i64> {
    let largest =
        problem.item_types.iter().map(|item_type| item_type.size.area()).max().unwrap_or(1) as f64;
    Vec::from_iter(problem.item_types.iter().zip(multipliers).map(|(item_type, &multiplier)| {
        let share = (item_type.size.area() as f64 / largest).powf(power);
        let gain = (item_type.value - multiplier) as f64 * share * noise();
        if item_type.scarce { (item_type.value - gain as i64).max(0) } else { multiplier }
    }))
}
