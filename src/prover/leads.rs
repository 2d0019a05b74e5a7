//! Proves the patterns of stacks with more than one strip. The solver's search for a better one gives the
//! ranges of leads and their multipliers, and the checker confirms each before it is written.

use super::NoCertificate;
use super::output::{Output, Pairs};
use super::preparation::{problem_of, sizes_of};
use twocut_certificate::budget::Budget;
use twocut_certificate::model::{Knapsack, Model};
use twocut_certificate::stacks::{Leads, check, lead_widths};
use twocut_certificate::view::directions;
use twocut_solver::{Goal, Tuning, three_stage};

pub(super) fn prove_sheet(
    sheet: &Knapsack,
    claim: u64,
    output: &mut Output,
    budget: &mut Budget,
) -> Result<(), NoCertificate> {
    let sizes = sizes_of(sheet);
    let (problem, stop) = (problem_of(sheet, &sizes), || budget.stop.poll());
    let goal = Goal::above(problem.to_fixed_point(claim), budget.most_work, &stop);
    let mut leaves = three_stage::leaves(&problem, &goal, &Tuning::new(sheet.options))?;
    leaves.sort_by_key(|leaf| *leaf.leads.start());
    output.line(format_args!("claim {claim} scale {}", problem.unit))?;
    for (view, (direction, word)) in directions(sheet.options).enumerate() {
        let model = Model::new(sheet, direction, claim, problem.unit as u64)?;
        output.line(format_args!("view {word}"))?;
        if !lead_widths(&model).is_empty() && model.falls_short_by_area() {
            output.line(format_args!("area"))?;
            continue;
        }
        for leaf in leaves.iter().filter(|leaf| leaf.view == view) {
            let (most, cell) = (*leaf.leads.end(), leaf.cell);
            let leads = Leads {
                is_t_shape: sizes.pattern_type.has_head(),
                widths: (*leaf.leads.start()).into()..=most.into(),
                cell: (cell.0.into(), cell.1.into()),
                multipliers: leaf.multipliers.iter().map(|&multiplier| multiplier as u64).collect(),
            };
            check(&model, &leads, budget)?;
            let list = Pairs(leads.multipliers.iter().copied().enumerate());
            output.line(format_args!("leads {most} {} {}{list}", cell.0, cell.1))?;
        }
    }
    Ok(())
}
