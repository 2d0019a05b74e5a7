//! The step `blocks`: no guillotine pattern reaches the cutoff.
//!
//! The proof gives multipliers. The checker fills the tables, lists the small blocks bottom up as Wang does, and cuts
//! them off the sheet in every way. Profits here are reduced profits, in quanta that are rounded up.

mod blocks;
mod counts;
mod line;
mod sought;
mod states;
mod store;
mod tables;

use counts::Packing;
use sought::Sought;
pub use tables::Step;
use tables::{PROFIT_LIMIT, Tables};

use crate::area::AreaBound;
use crate::fault::{Fault, Result, ensure};
use crate::model::{Model, Shape};
use crate::size::Size;
use crate::text::{Lines, number, size, vector};

pub(crate) fn check_view(model: &Model, lines: &mut Lines) -> Result<()> {
    match lines.next()?[..] {
        ["area"] => model.check_area(),
        ["blocks", length, width, quantum, cap_cutoff, ref list @ ..] => {
            let step = Step {
                cell: size(length, width)?,
                quantum: number(quantum)?,
                cap_cutoff: number(cap_cutoff)?,
                multipliers: vector(list, model.item_types.len())?,
            };
            check(model, &step)
        }
        _ => Err(Fault::Wrong("expected blocks or area")),
    }
}

pub fn check(model: &Model, step: &Step) -> Result<()> {
    let mut tables = Tables::new(model, step)?;
    let mut shapes = model.shapes.clone();
    let first_cutoff = profit_cutoff(model, step, &shapes);
    if tables.inside(model.sheet) < first_cutoff {
        return Ok(());
    }
    tables.fill_outside(first_cutoff, None)?;
    let mut sought = Sought {
        profit_cutoff: drop_shapes(model, step, &tables, &mut shapes)?,
        packing: Packing::new(model, &shapes),
        area_bound: AreaBound::new(model, &shapes),
        model,
        tables,
    };
    if step.cap_cutoff > 0 {
        cap_tables(&mut sought, step, &shapes)?;
        sought.profit_cutoff = drop_shapes(model, step, &sought.tables, &mut shapes)?;
    }
    let blocks = blocks::list(&sought, &shapes, None)?;
    states::refute(&sought, &blocks)
}

/// The least profit of a pattern of these shapes that reaches the cutoff.
fn profit_cutoff(model: &Model, step: &Step, shapes: &[Shape]) -> i32 {
    let exact = model.profit_cutoff(&step.multipliers, shapes).max(0) as u128;
    exact.div_ceil(step.quantum.into()).min(PROFIT_LIMIT as u128) as i32
}

/// Drops the shapes that fall short, and returns the profit cutoff of the others. An item type with no shape leaves the
/// constant term, which raises that cutoff, so more shapes may fall short.
fn drop_shapes(
    model: &Model,
    step: &Step,
    tables: &Tables,
    shapes: &mut Vec<Shape>,
) -> Result<i32> {
    loop {
        let cutoff = profit_cutoff(model, step, shapes);
        let before = shapes.len();
        model.budget.spend(20 * before)?;
        shapes.retain(|shape| {
            tables.profits[shape.item_type] + tables.outside(shape.size()) >= cutoff
        });
        if shapes.len() == before {
            return Ok(cutoff);
        }
    }
}

/// Lists the blocks that reach the cap cutoff, and fills both tables again by what that shows.
fn cap_tables(sought: &mut Sought, step: &Step, shapes: &[Shape]) -> Result<()> {
    // Otherwise a cut could leave a rectangle in its own cell.
    let fills_cells = shapes.iter().all(|shape| step.cell.fits(shape.size()));
    ensure(fills_cells, "with caps, a shape is smaller than a cell")?;
    // Otherwise a block could have more profit than the one that stands in for it.
    for (item_type, &multiplier) in sought.model.item_types.iter().zip(&step.multipliers) {
        let is_allowed = item_type.is_scarce || multiplier == 0;
        ensure(is_allowed, "with caps, an item type that is not scarce has a multiplier")?;
    }
    let cap_cutoff = sought.profit_cutoff.max(step.cap_cutoff.min(PROFIT_LIMIT as u64) as i32);
    let listed = blocks::list(sought, shapes, Some(cap_cutoff))?.rows;
    sought.tables.cap_inside(cap_cutoff, &listed)?;
    let sheet = sought.model.sheet;
    let least_length = shapes.iter().map(|shape| shape.length).min().unwrap_or(sheet.length);
    let least_width = shapes.iter().map(|shape| shape.width).min().unwrap_or(sheet.width);
    let least_sides = Size::new(least_length, least_width);
    sought.tables.fill_outside(sought.profit_cutoff, Some(least_sides))
}
