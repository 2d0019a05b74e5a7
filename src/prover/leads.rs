//! Proves the patterns of stacks with more than one strip. The solver's search for a better one gives the
//! ranges of leads and their multipliers, and the checker confirms each before it is written.

use super::NoCertificate;
use super::output::{Output, vector};
use super::preparation::{problem_of, sizes_of};
use twocut_certificate::model::{Model, SheetProblem};
use twocut_certificate::sheet::{directions, word_of};
use twocut_certificate::size::Size;
use twocut_certificate::stacks::{Step, check, lead_widths};
use twocut_solver::{Goal, Tuning, three_stage};

pub(super) fn prove_sheet(
    sheet: &SheetProblem,
    claim: u64,
    output: &mut Output,
) -> Result<(), NoCertificate> {
    let sizes = sizes_of(sheet);
    let problem = problem_of(sheet, &sizes);
    let stop = &sheet.budget.stop;
    let is_stopped = || stop.poll();
    let goal =
        Goal::above(problem.to_fixed_point(claim), sheet.budget.most_work.get(), &is_stopped);
    let mut leaves = three_stage::leaves(&problem, &goal, &Tuning::new(&sheet.options))?;
    leaves.sort_by_key(|leaf| *leaf.leads.start());
    writeln!(output, "claim {claim} scale {}", problem.unit)?;
    for (view, &direction) in directions(&sheet.options).iter().enumerate() {
        let model = Model::new(sheet, direction, claim, problem.unit as u64)?;
        writeln!(output, "view {}", word_of(direction))?;
        if !lead_widths(&model).is_empty() && model.falls_short_by_area() {
            writeln!(output, "area")?;
            continue;
        }
        for leaf in leaves.iter().filter(|leaf| leaf.view == view) {
            let widest = *leaf.leads.end();
            let length = leaf.cell_length;
            let width = leaf.cell_width;
            let step = Step {
                is_t_shape: sizes.pattern_type.has_head(),
                widths: (*leaf.leads.start()).into()..=widest.into(),
                cell: Size::new(length.into(), width.into()),
                multipliers: leaf.multipliers.iter().map(|&multiplier| multiplier as u64).collect(),
            };
            check(&model, &step)?;
            writeln!(output, "leads {widest} {length} {width}{}", vector(&step.multipliers))?;
        }
    }
    Ok(())
}
