//! The `blocks` step: no guillotine pattern reaches the needed value. The proof gives multipliers, and the
//! checker fills the tables, lists the small blocks and cuts them off the sheet itself.

mod blocks;
mod pieces;
mod sets;
mod sizes;
mod sought;
mod states;
mod tables;

use pieces::Pieces;
use sizes::size;
use sought::Sought;
pub use tables::Pricing;
use tables::{TOO_MUCH, Tables};

use super::budget::Budget;
use super::fault::{Fault, ensure};
use super::model::{Model, Shape};

pub fn check(model: &Model, pricing: &Pricing, budget: &mut Budget) -> Result<(), Fault> {
    let mut tables = Tables::new(model, pricing, budget)?;
    let sheet = (model.width as u32, model.length as u32);
    let mut shapes = Vec::from_iter(&model.shapes);
    let need = pieces::need(model, pricing, &shapes);
    if tables.inside(sheet) < need {
        return Ok(());
    }
    tables.fill_outside(need, None, budget)?;
    let need = drop_shapes(model, pricing, &tables, &mut shapes, budget)?;
    let pieces = Pieces::new(model, &shapes);
    let mut sought = Sought { model, sheet, tables, pieces, need };
    if pricing.mark > 0 {
        sought.cap(pricing, &shapes, budget)?;
        sought.need = drop_shapes(model, pricing, &sought.tables, &mut shapes, budget)?;
    }
    let blocks = blocks::list(&sought, &shapes, None, budget)?;
    states::refute(&sought, &blocks, budget)
}

/// Drops those that fall short, and returns the need of the others. A kind with no shape left owes nothing, so
/// the others must gain more.
fn drop_shapes(
    model: &Model,
    pricing: &Pricing,
    tables: &Tables,
    shapes: &mut Vec<&Shape>,
    budget: &mut Budget,
) -> Result<i32, Fault> {
    loop {
        let (need, before) = (pieces::need(model, pricing, shapes), shapes.len());
        budget.spend(20 * before)?;
        shapes.retain(|shape| tables.gains[shape.kind] + tables.outside(size(shape)) >= need);
        if shapes.len() == before {
            return Ok(need);
        }
    }
}

impl Sought<'_> {
    /// Lists the blocks that reach the mark, and fills both tables again by what that shows.
    fn cap(
        &mut self,
        pricing: &Pricing,
        shapes: &[&Shape],
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        // Otherwise a cut could leave a rectangle in its own cell.
        let (along, across) = pricing.cell;
        let fills_cells = shapes.iter().all(|shape| shape.length >= along && shape.width >= across);
        ensure(fills_cells, "beside a mark, a shape is smaller than a cell")?;
        // Otherwise a block could gain more than the one that stands in for it.
        let mut kinds = self.model.kinds.iter().zip(&pricing.multipliers);
        let is_valid = kinds.all(|(kind, &multiplier)| kind.is_scarce || multiplier == 0);
        ensure(is_valid, "beside a mark, a kind that is not scarce has a multiplier")?;
        let mark = self.need.max(pricing.mark.min(TOO_MUCH as u64) as i32);
        let best = blocks::list(self, shapes, Some(mark), budget)?.rows;
        self.tables.cap_inside(mark, &best, budget)?;
        let sizes = shapes.iter().map(|shape| size(shape));
        let least =
            sizes.fold(self.sheet, |least, sides| (least.0.min(sides.0), least.1.min(sides.1)));
        self.tables.fill_outside(self.need, Some(least), budget)
    }
}
