//! The `leads` step: no pattern of stacks whose lead has a width in a range reaches the needed value.
//! The proof gives multipliers, and the checker bounds, lists and combines the strips itself.

mod patterns;
mod strips;
mod tables;

use std::ops::RangeInclusive;

use patterns::Others;
use strips::{Role, Seen, Strip, Walk};
pub use tables::Leads;
use tables::Tables;

use super::budget::Budget;
use super::fault::Fault;
use super::model::Model;

/// The widths of a lead beside which another strip fits. Empty if there are none.
pub fn lead_widths(model: &Model) -> RangeInclusive<u64> {
    let least = model.shapes.last().map_or(u64::MAX, |shape| shape.width);
    least..=model.width.saturating_sub(least)
}

pub fn check(model: &Model, leads: &Leads, budget: &mut Budget) -> Result<(), Fault> {
    let tables = Tables::new(model, leads, budget)?;
    let cells = tables.bands(&leads.widths).filter(|band| {
        tables.strips[band.cell] + tables.sheet.at(tables.across - band.cell) >= tables.target
    });
    let alive = Vec::from_iter(cells);
    if alive.is_empty() {
        return Ok(());
    }

    let (mut listed, role) =
        (Seen::default(), if leads.is_t_shape { Role::Plain } else { Role::Other });
    for (band, gain) in &tables.others {
        budget.spend(2 * alive.len())?;
        let beside = alive.iter().filter_map(|lead| {
            let room = tables.across.checked_sub(lead.cell + band.cell)?;
            Some(tables.strips[lead.cell] + tables.sheet.at(room))
        });
        let Some(need) = beside.max().map(|rest| tables.target - rest) else { continue };
        if *gain >= need {
            let mut list = |strip: Strip, budget: &mut Budget| listed.add(&strip, budget).map(drop);
            Walk::run(&tables, role, band, need, &mut list, budget)?;
        }
    }

    let (others, mut completed) = (Others::new(&tables, listed, budget)?, Seen::default());
    for band in &alive {
        let widest = |lead: u64| if leads.is_t_shape { u64::MAX } else { lead };
        let need = tables.target - others.gain(widest(band.most), tables.across - band.cell);
        let mut complete = |lead: Strip, budget: &mut Budget| match completed.add(&lead, budget)? {
            true => others.refute(&lead, widest(lead.width), budget),
            false => Ok(()),
        };
        if tables.strips[band.cell] >= need {
            Walk::run(&tables, Role::Lead, band, need, &mut complete, budget)?;
        }
    }
    Ok(())
}
