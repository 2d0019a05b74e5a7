//! Two stages with the first cuts across a roll, as an order of its own: each width of a strip is a size of sheet
//! that costs this width. Any plan of the one is a plan of the other that is no dearer, so the bounds carry over.

use std::collections::BTreeSet;

use twocut_problem::{Direction, FirstCut, Form, Options, Order, Rules, Sheet, StockSheet};

use crate::best_fit::ways;
use crate::material::Material;

/// With more widths, the planner is too slow to help.
const MOST_WIDTHS: usize = 150;

/// The order of a roll's strips, if it has one. Its types have the roll's numbers.
pub(crate) fn order_of(roll: &Material) -> Option<Material> {
    let size = &roll.sizes[0];
    let geometry = &size.geometry;
    if roll.form != Form::Roll
        || !geometry.pattern_type.has_plain_strips()
        || roll.has_constraints()
        || !geometry.directions.contains(&Direction::Width)
    {
        return None;
    }
    let widths = BTreeSet::from_iter(
        ways(&roll.sizes_for_search(0), Direction::Width).map(|way| way.across),
    );
    let (_, roll_width) = size.room;
    let sheets = widths.iter().map(|&width| {
        let sheet = Sheet::new(u64::from(width) - roll.rules.kerf, roll_width);
        StockSheet::new(sheet).with_cost(width.into())
    });
    let items = roll.types.iter().zip(&roll.demands);
    let items = items.map(|(item, &demand)| item.clone().with_demand(demand).with_value(0));
    let order = Order::new(sheets, items).ok().filter(|_| widths.len() <= MOST_WIDTHS)?;
    let rules = Rules { first_cut: FirstCut::Width, margins: [0; 4], ..roll.rules };
    let options = Options { rules, memory_limit: roll.memory, ..Options::new() };
    Material::all(&order, &options, false).ok()?.pop()
}
