//! Proves a sheet in any number of stages. The solver's search for a better pattern gives the multipliers, and
//! the checker confirms them before they are written.

use super::NoCertificate;
use super::output::{Output, Pairs};
use super::preparation::{problem_of, sizes_of};
use twocut_certificate::budget::Budget;
use twocut_certificate::guillotine::{Pricing, check};
use twocut_certificate::model::{Knapsack, Model};
use twocut_problem::Direction;
use twocut_solver::{Goal, Tuning, guillotine};

pub(super) fn prove_sheet(
    sheet: &Knapsack,
    claim: u64,
    output: &mut Output,
    budget: &mut Budget,
) -> Result<(), NoCertificate> {
    if Model::new(sheet, Direction::Length, claim, 1)?.falls_short_by_area() {
        return output.line(format_args!("claim {claim} scale 1\nview length\narea"));
    }
    let sizes = sizes_of(sheet);
    let (problem, stop) = (problem_of(sheet, &sizes), || budget.stop.poll());
    let goal = Goal::above(problem.to_fixed_point(claim), budget.most_work, &stop);
    let guillotine::Pricing { cell, quantum, mark, multipliers } =
        guillotine::pricing(&problem, &goal, &Tuning::new(sheet.options))?;
    let pricing = Pricing { cell, quantum, mark, multipliers };
    check(&Model::new(sheet, Direction::Length, claim, problem.unit as u64)?, &pricing, budget)?;
    let list = Pairs(pricing.multipliers.iter().copied().enumerate());
    output.line(format_args!("claim {claim} scale {}\nview length", problem.unit))?;
    output.line(format_args!("blocks {} {} {quantum} {mark}{list}", cell.0, cell.1))
}
