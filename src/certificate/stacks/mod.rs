//! The step `leads`: no pattern of stacks whose lead strip has a width in a range reaches the cutoff.
//!
//! The proof gives multipliers, and the checker bounds, lists and combines the strips itself. Profits here are reduced
//! profits.

mod patterns;
mod strips;
mod tables;

use std::ops::RangeInclusive;

use patterns::OtherStrips;
use strips::{Narrowest, Role, Strip};
pub use tables::Step;
use tables::{Band, Tables};

use crate::fault::{Fault, Result, ensure};
use crate::model::Model;
use crate::text::{Lines, number, size, vector};

/// The widths of a lead beside which another strip fits. The range is empty if there are none.
pub fn lead_widths(model: &Model) -> RangeInclusive<u64> {
    let least = model.shapes.last().map_or(u64::MAX, |shape| shape.width);
    least..=model.sheet.width.saturating_sub(least)
}

pub(crate) fn check_view(model: &Model, is_t_shape: bool, lines: &mut Lines) -> Result<()> {
    let mut open = lead_widths(model);
    while !open.is_empty() {
        match lines.next()?[..] {
            ["area"] => return model.check_area(),
            ["leads", widest, length, width, ref list @ ..] => {
                let widest = number(widest)?;
                let cell = size(length, width)?;
                ensure(open.contains(&widest), "this width is not open")?;
                let widths = *open.start()..=widest;
                let multipliers = vector(list, model.item_types.len())?;
                check(model, &Step { is_t_shape, widths, cell, multipliers })?;
                open = widest + 1..=*open.end();
            }
            _ => return Err(Fault::Wrong("expected leads or area")),
        }
    }
    Ok(())
}

pub fn check(model: &Model, step: &Step) -> Result<()> {
    let tables = Tables::new(model, step)?;
    let mut leads = tables.bands(&step.widths);
    leads.retain(|lead| {
        lead.best + tables.others_across.best[tables.rows - lead.cell] >= tables.profit_cutoff
    });
    if leads.is_empty() {
        return Ok(());
    }
    let role = if step.is_t_shape { Role::Plain } else { Role::Other };
    let others = OtherStrips::new(&tables, list_others(&tables, role, &leads)?)?;
    let widest_beside = |lead: u64| if step.is_t_shape { u64::MAX } else { lead };
    let mut completed = Narrowest::default();
    for band in &leads {
        let rest = others.best(widest_beside(band.most), tables.rows - band.cell);
        let mut complete = |lead: Strip| {
            let is_new = completed.add(&lead, model.budget)?;
            if is_new { others.refute(&lead, widest_beside(lead.width)) } else { Ok(()) }
        };
        strips::visit(&tables, Role::Lead, band, tables.profit_cutoff - rest, &mut complete)?;
    }
    Ok(())
}

/// Lists each strip that reaches the profit cutoff with the best of these leads and the best rest.
fn list_others(tables: &Tables, role: Role, leads: &[Band]) -> Result<Narrowest> {
    let mut listed = Narrowest::default();
    for band in &tables.other_bands {
        tables.model.budget.spend(2 * leads.len())?;
        let rests = leads.iter().filter_map(|lead| {
            let room = tables.rows.checked_sub(lead.cell + band.cell)?;
            Some(lead.best + tables.others_across.best[room])
        });
        let Some(rest) = rests.max() else { continue };
        let mut add = |strip: Strip| listed.add(&strip, tables.model.budget).map(drop);
        strips::visit(tables, role, band, tables.profit_cutoff - rest, &mut add)?;
    }
    Ok(listed)
}
