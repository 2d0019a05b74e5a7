//! What room on the sheet is worth, going by area alone.

use super::{Kind, Problem};

/// The value per area of the piece that fills this share of the sheet, taking the best first; 0 if
/// all pieces together fall short.
pub(crate) fn density_at(problem: &Problem, share: f64) -> f64 {
    let lots = problem.kinds.iter().map(|kind| {
        let area = kind.size.area() as f64;
        (kind.value as f64 / area, area * kind.demand as f64)
    });
    let mut lots: Vec<(f64, f64)> = lots.collect();
    lots.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut room = share * problem.sizes.area() as f64;
    let overflowing = lots.into_iter().find(|&(_, area)| {
        room -= area;
        room < 0.0
    });
    overflowing.map_or(0.0, |(density, _)| density)
}

/// Multipliers that make the bound no worse than the area bound.
pub(crate) fn area_multipliers(problem: &Problem) -> Vec<i64> {
    let density = density_at(problem, 1.0);
    let surplus =
        |kind: &Kind| (kind.value - (density * kind.size.area() as f64).ceil() as i64).max(0);
    problem.kinds.iter().map(surplus).collect()
}
