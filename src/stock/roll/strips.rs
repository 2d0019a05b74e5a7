//! Two stages with the first cuts across a roll, as an order of its own: each width of a strip is a size of sheet
//! that costs this width. Any plan of the one is a plan of the other that is no dearer, so the bounds carry over.

use crate::material::Material;
use crate::record::Record;
use twocut_problem::{Direction, FirstCut, Form, Options, Order, Rules, Sheet, StockSheet};

/// With more widths, the planner is too slow to help.
const MOST_WIDTHS: usize = 150;

pub(crate) struct Strips {
    /// Its types have the roll's numbers.
    pub material: Material,
    pub record: Record,
}

impl Strips {
    pub fn new(roll: &Material) -> Option<Self> {
        let (size, kerf) = (&roll.sizes[0], roll.rules.kerf);
        let geometry = &size.geometry;
        if roll.form != Form::Roll
            || !geometry.pattern_type.has_plain_strips()
            || roll.has_site()
            || !geometry.directions.contains(&Direction::Width)
        {
            return None;
        }
        let ways = geometry.items.iter().flat_map(|own| {
            [false, true].map(|rotated| geometry.lying(own, Direction::Width, rotated))
        });
        let mut widths =
            Vec::from_iter(ways.flatten().map(|own| u64::from(own.1.max(geometry.strips.0))));
        widths.sort_unstable();
        widths.dedup();
        let sheets = widths
            .iter()
            .map(|&own| StockSheet::new(Sheet::new(own - kerf, size.room.1)).with_cost(own));
        let items = roll
            .types
            .iter()
            .zip(&roll.demands)
            .map(|(own, &demand)| own.clone().with_demand(demand).with_value(0));
        let order = Order::new(sheets, items).ok().filter(|_| widths.len() <= MOST_WIDTHS)?;
        let rules = Rules { first_cut: FirstCut::Width, margins: [0; 4], ..roll.rules };
        let options = Options { rules, memory_limit: roll.memory, ..Options::new() };
        let material = Material::all(&order, &options, false).ok()?.pop()?;
        Some(Self { record: Record::new(&material), material })
    }

    /// On the length of the `roll`, with its margins.
    pub fn bound(&self, roll: &Material) -> u128 {
        let widths = self.record.lock().price_bound.saturating_mul(self.material.unit.into());
        widths.saturating_sub(roll.rules.kerf.into()).saturating_add(roll.end_margins().into())
    }
}
