//! The certificate of a plan: its duals, and for each size a proof of what a sheet can hold.

use std::io::Write;

use super::output::{Output, Pairs};
use super::{NoCertificate, prove_sheet, refuse_without_format};
use crate::certificate::budget::Budget;
use crate::certificate::plan::{Place, bounds};
use crate::{Options, Order, Plan, ProvedBounds};

/// Writes a proof of the bounds that the plan has from duals, and returns them. They are below the
/// plan's own where a search has raised those; no certificate covers that search.
///
/// # Errors
/// A limit is reached, `out` fails, or the plan is for another order.
pub fn write_plan_certificate(
    order: &Order,
    options: &Options,
    plan: &Plan,
    mut out: impl Write,
) -> Result<ProvedBounds, NoCertificate> {
    let (mut output, mut budget) = (Output::new(&mut out), Budget::new(options));
    options.validate_for(order)?;
    refuse_without_format(options, true)?;
    if (plan.duals.len(), plan.caps.len()) != (order.items().len(), order.materials().len()) {
        return Err(crate::Error::WrongLength {
            expected: order.items().len(),
            found: plan.duals.len(),
        }
        .into());
    }
    output.line(format_args!("duals{}", Pairs(plan.duals.iter().copied().enumerate())))?;
    let proved = bounds(order, options, &plan.duals, |sheet, Place { material, size, need }| {
        let caps = &plan.caps[material];
        let (cap, is_only_size) = (
            caps.get(size).copied().unwrap_or(0),
            caps.iter().filter(|&&cap| cap > 0).count() == 1,
        );
        let claim = if is_only_size { loosest(cap, need) } else { cap };
        prove_sheet(sheet, claim, &mut output, &mut budget).map(|()| claim)
    })?;
    output.finish()?;
    Ok(ProvedBounds::new(proved, order, plan.batches(), plan.cost()))
}

/// The highest claim that asks for as many sheets as `cap` does. It has the shortest proof.
fn loosest(cap: u64, need: u128) -> u64 {
    match need.div_ceil(cap.max(1).into()) {
        _ if cap == 0 => 0,
        0 | 1 => u64::try_from(need).unwrap_or(cap).max(cap),
        sheets => ((need - 1) / (sheets - 1)) as u64,
    }
}
