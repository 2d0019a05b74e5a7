//! The `blocks` step: no guillotine pattern reaches the needed value. The proof gives multipliers, and the
//! checker fills the tables, lists the small blocks and cuts them off the sheet itself.

mod blocks;
mod pieces;
mod sets;
mod states;
mod tables;

use pieces::Pieces;
use tables::Tables;

use super::budget::Budget;
use super::fault::Fault;
use super::model::Model;

pub(crate) struct Pricing {
    /// The length and the width of a cell of the tables.
    pub cell: (u64, u64),
    /// The unit of gains.
    pub quantum: u64,
    pub multipliers: Vec<u64>,
}

/// A width and a length, which is the order that rectangles are taken in.
type Size = (u32, u32);

/// What is known about a pattern that reaches the needed value.
struct Sought<'a> {
    model: &'a Model,
    sheet: Size,
    tables: Tables,
    pieces: Pieces,
    /// It gains at least this.
    need: i32,
}

pub(crate) fn check(model: &Model, pricing: &Pricing, budget: &mut Budget) -> Result<(), Fault> {
    let mut tables = Tables::new(model, pricing, budget)?;
    let sheet = (model.width as u32, model.length as u32);
    let mut shapes = Vec::from_iter(&model.shapes);
    let mut need = pieces::need(model, pricing, &shapes);
    if tables.inside(sheet) < need {
        return Ok(());
    }
    tables.fill_outside(need, budget)?;
    // A kind with no shape left owes nothing, so the others must gain more.
    loop {
        let before = shapes.len();
        budget.spend(20 * before)?;
        shapes.retain(|own| {
            tables.gains[own.kind] + tables.outside((own.width as u32, own.length as u32)) >= need
        });
        if shapes.len() == before {
            break;
        }
        need = pieces::need(model, pricing, &shapes);
    }
    let sought = Sought { model, sheet, tables, pieces: Pieces::new(model, &shapes), need };
    let blocks = blocks::list(&sought, &shapes, budget)?;
    states::refute(&sought, &blocks, budget)
}

impl Sought<'_> {
    fn is_small(&self, (width, length): Size) -> bool {
        width <= self.sheet.0 / 2 || length <= self.sheet.1 / 2
    }
}

fn area((width, length): Size) -> u64 {
    u64::from(width) * u64::from(length)
}
