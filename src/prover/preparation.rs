//! What the provers of one sheet share: the checker's problem in the solver's terms, and the proof by area.

use super::NoCertificate;
use super::output::Output;
use twocut_certificate::model::{Model, SheetProblem};
use twocut_certificate::sheet::word_of;
use twocut_problem::{Direction, Sizes};
use twocut_solver::Problem;

pub(super) fn sizes_of(sheet: &SheetProblem) -> Sizes {
    Sizes::of(sheet.options.rules.inside(sheet.sheet), sheet.items, &sheet.options.rules)
}

pub(super) fn problem_of<'a>(sheet: &SheetProblem, sizes: &'a Sizes) -> Problem<'a> {
    Problem::new(sizes, |item| (sheet.values[item], sheet.items[item].demand().unwrap_or(u64::MAX)))
}

/// If the area bound proves the claim in all these views, it writes that proof and returns true.
pub(super) fn prove_by_area(
    sheet: &SheetProblem,
    views: &[Direction],
    claim: u64,
    output: &mut Output,
) -> Result<bool, NoCertificate> {
    for &direction in views {
        if !Model::new(sheet, direction, claim, 1)?.falls_short_by_area() {
            return Ok(false);
        }
    }
    writeln!(output, "claim {claim} scale 1")?;
    for &direction in views {
        writeln!(output, "view {}\narea", word_of(direction))?;
    }
    Ok(true)
}
