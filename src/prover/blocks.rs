//! Proves a sheet in any number of stages. The solver's search for a better pattern gives the multipliers, and
//! the checker confirms them before they are written.

use super::NoCertificate;
use super::output::{Output, vector};
use super::preparation::{problem_of, prove_by_area, sizes_of};
use twocut_certificate::guillotine::{Step, check};
use twocut_certificate::model::{Model, SheetProblem};
use twocut_certificate::size::Size;
use twocut_problem::Direction;
use twocut_solver::{Goal, Tuning, guillotine};

pub(super) fn prove_sheet(
    sheet: &SheetProblem,
    claim: u64,
    output: &mut Output,
) -> Result<(), NoCertificate> {
    if prove_by_area(sheet, &[Direction::Length], claim, output)? {
        return Ok(());
    }
    let sizes = sizes_of(sheet);
    let problem = problem_of(sheet, &sizes);
    let stop = &sheet.budget.stop;
    let is_stopped = || stop.poll();
    let goal =
        Goal::above(problem.to_fixed_point(claim), sheet.budget.most_work.get(), &is_stopped);
    let guillotine::Pricing { cell, quantum, mark, multipliers } =
        guillotine::pricing(&problem, &goal, &Tuning::new(&sheet.options))?;
    let (length, width) = cell;
    let step = Step { cell: Size::new(length, width), quantum, cap_cutoff: mark, multipliers };
    check(&Model::new(sheet, Direction::Length, claim, problem.unit as u64)?, &step)?;
    writeln!(output, "claim {claim} scale {}\nview length", problem.unit)?;
    let list = vector(&step.multipliers);
    writeln!(output, "blocks {length} {width} {quantum} {}{list}", step.cap_cutoff)
}
