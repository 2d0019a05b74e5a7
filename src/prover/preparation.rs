//! The checker's sheet in the solver's terms.

use twocut_certificate::model::Knapsack;
use twocut_problem::Sizes;
use twocut_solver::Problem;

pub(super) fn sizes_of(sheet: &Knapsack) -> Sizes {
    Sizes::of(sheet.options.rules.inside(sheet.size), sheet.items, &sheet.options.rules)
}

pub(super) fn problem_of<'a>(sheet: &Knapsack, sizes: &'a Sizes) -> Problem<'a> {
    Problem::new(sizes, |item| (sheet.values[item], sheet.items[item].demand().unwrap_or(u64::MAX)))
}
