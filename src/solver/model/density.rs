//! What room on the sheet is worth, going by area alone, as in Dantzig's bound for the knapsack.

use super::geometry::ItemType;
use super::presolve::Problem;

/// A list is near full if all its pieces have less than this many times the sheet's area.
const NEAR_FULL: f64 = 2.0;

impl ItemType {
    /// The value per area.
    pub(crate) fn density(&self) -> f64 {
        self.value as f64 / self.size.area() as f64
    }

    fn total_area(&self) -> f64 {
        self.size.area() as f64 * self.demand as f64
    }
}

pub(crate) fn is_near_full(problem: &Problem) -> bool {
    let wanted: f64 = problem.item_types.iter().map(ItemType::total_area).sum();
    wanted < NEAR_FULL * problem.sizes.area() as f64
}

/// The value per area of the piece that fills this share of the sheet, taking the best first; the
/// least if all pieces together fall short.
pub(crate) fn density_at(problem: &Problem, share: f64) -> f64 {
    let lot = |item_type: &ItemType| (item_type.density(), item_type.total_area());
    let mut lots = Vec::from_iter(problem.item_types.iter().map(lot));
    lots.sort_unstable_by(|(a, _), (b, _)| b.total_cmp(a));
    let mut room = share * problem.sizes.area() as f64;
    let overflowing = lots.iter().find(|&&(_, area)| {
        room -= area;
        room < 0.0
    });
    overflowing.or(lots.last()).map_or(0.0, |&(density, _)| density)
}

/// Multipliers that make the bound no worse than the area bound.
pub(crate) fn area_multipliers(problem: &Problem) -> Vec<i64> {
    let density = density_at(problem, 1.0);
    let room_price = |item_type: &ItemType| (density * item_type.size.area() as f64).ceil() as i64;
    problem
        .item_types
        .iter()
        .map(|item_type| (item_type.value - room_price(item_type)).max(0))
        .collect()
}

/// The same with 0 for the item types whose demand cannot bind.
pub(crate) fn scarce_area_multipliers(problem: &Problem) -> Vec<i64> {
    let item_types = problem.item_types.iter().zip(area_multipliers(problem));
    item_types
        .map(|(item_type, multiplier)| if item_type.scarce { multiplier } else { 0 })
        .collect()
}

/// The multipliers, raised so that small pieces have a little less profit for their area: each reduced profit is
/// weighted by its piece's area to this power, and by what `noise` gives.
pub(crate) fn favouring_large(
    problem: &Problem,
    multipliers: &[i64],
    power: f64,
    mut noise: impl FnMut() -> f64,
) -> Vec<i64> {
    let areas = problem.item_types.iter().map(|item_type| item_type.size.area());
    let largest = areas.max().unwrap_or(1) as f64;
    Vec::from_iter(problem.item_types.iter().zip(multipliers).map(|(item_type, &multiplier)| {
        let share = (item_type.size.area() as f64 / largest).powf(power);
        let profit = (item_type.value - multiplier) as f64 * share * noise();
        if item_type.scarce { (item_type.value - profit as i64).max(0) } else { multiplier }
    }))
}
