//! The certificate of a plan: its duals, and for each size a proof of what a sheet can hold.

use std::io::Write;

use super::output::{Output, Pairs};
use super::{NoCertificate, prove_sheet};
use crate::certificate::budget::Budget;
use crate::certificate::model::Sheet;
use crate::certificate::plan::{cheapest, materials};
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
    let (materials, mut output, mut budget) =
        (materials(order), Output::new(&mut out), Budget::new(options));
    options.validate(order.instance().sheet())?;
    if (plan.duals.len(), plan.caps.len()) != (order.items().len(), materials.len()) {
        return Err(crate::Error::WrongLength {
            expected: order.items().len(),
            found: plan.duals.len(),
        }
        .into());
    }
    output.line(format_args!("duals{}", Pairs(plan.duals.iter().copied().enumerate())))?;
    let (mut sheets, mut cost) = (0, 0_u128);
    for (members, caps) in materials.iter().zip(&plan.caps) {
        let (items, values): (Vec<_>, Vec<_>) =
            members.iter().map(|&item| (order.items()[item].clone(), plan.duals[item])).unzip();
        let need: u128 = items
            .iter()
            .zip(&values)
            .map(|(item, &dual)| u128::from(item.demand().unwrap_or(0)) * u128::from(dual))
            .sum();
        let mut offers = Vec::new();
        for (stock, &cap) in
            order.sheets().iter().zip(caps).filter(|(stock, _)| stock.serves(items[0].material()))
        {
            let claim = if caps.iter().filter(|&&cap| cap > 0).count() == 1 {
                loosest(cap, need)
            } else {
                cap
            };
            prove_sheet(
                &Sheet { size: stock.sheet(), items: &items, values: &values, options },
                claim,
                &mut output,
                &mut budget,
            )?;
            offers.push((
                stock.cost().into(),
                claim.into(),
                stock.count().unwrap_or(u64::MAX).into(),
            ));
        }
        sheets += cheapest(offers.iter().map(|&(_, held, count)| (1, held, count)).collect(), need)
            as u64;
        cost = cost.saturating_add(cheapest(offers, need));
    }
    output.finish()?;
    Ok(ProvedBounds {
        sheets,
        cost,
        is_optimal: cost >= plan.cost() && (order.sheets().len() > 1 || sheets >= plan.sheets()),
    })
}

/// The highest claim that asks for as many sheets as `cap` does. It has the shortest proof.
fn loosest(cap: u64, need: u128) -> u64 {
    match need.div_ceil(cap.max(1).into()) {
        _ if cap == 0 => 0,
        0 | 1 => u64::try_from(need).unwrap_or(cap).max(cap),
        sheets => ((need - 1) / (sheets - 1)) as u64,
    }
}
