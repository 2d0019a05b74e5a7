//! The area bound: Dantzig's bound for the knapsack whose capacity is an area, where a piece may be cut up.

use std::collections::BTreeMap;

use crate::fault::{Result, ensure};
use crate::model::{Model, Shape};

impl Model<'_> {
    /// Whether the pieces fall short even if they may be cut up to fill the sheet's area.
    pub fn falls_short_by_area(&self) -> bool {
        AreaBound::new(self, &self.shapes).falls_short(|_| 0, self.sheet.area(), self.cutoff)
    }

    /// Checks the step `area`.
    pub(crate) fn check_area(&self) -> Result<()> {
        ensure(self.falls_short_by_area(), "the area allows a better pattern")
    }
}

struct Entry {
    item_type: usize,
    value: u64,
    /// The least area of its shapes.
    area: u64,
    demand: u64,
}

pub(crate) struct AreaBound {
    /// The item types that have a shape, by falling value for their area.
    entries: Vec<Entry>,
}

impl AreaBound {
    pub fn new(model: &Model, shapes: &[Shape]) -> Self {
        let mut areas = BTreeMap::new();
        for shape in shapes {
            let area = areas.entry(shape.item_type).or_insert(u64::MAX);
            *area = shape.size().area().min(*area);
        }
        let mut entries = Vec::from_iter(areas.into_iter().map(|(item_type, area)| {
            let value = model.item_types[item_type].value;
            Entry { item_type, value, area, demand: model.item_types[item_type].demand }
        }));
        let cross = |one: &Entry, other: &Entry| u128::from(one.value) * u128::from(other.area);
        entries.sort_by(|one, other| cross(other, one).cmp(&cross(one, other)));
        Self { entries }
    }

    /// Whether the pieces that are not `used` are worth less than `wanted` in an area.
    pub fn falls_short(
        &self,
        used: impl Fn(usize) -> u64,
        mut area: u64,
        mut wanted: i128,
    ) -> bool {
        for entry in &self.entries {
            let left = entry.demand - used(entry.item_type);
            if left.saturating_mul(entry.area) > area {
                return i128::from(entry.value) * i128::from(area) / i128::from(entry.area)
                    < wanted;
            }
            area -= left * entry.area;
            wanted -= i128::from(entry.value) * i128::from(left);
        }
        wanted > 0
    }
}
