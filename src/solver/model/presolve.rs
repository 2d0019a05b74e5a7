//! Turns an instance into what the search works on: only what fits and has value, with equal
//! items merged, the saw folded into the sizes, and common divisors taken out.

use twocut_problem::{ItemSize, Sizes, area_bound};

use super::geometry::{ItemType, View, common_divisor};
use super::members::Member;

/// One solve's data.
pub struct Problem<'a> {
    pub sizes: &'a Sizes,
    pub item_types: Vec<ItemType>,
    /// By rising item type.
    pub members: Vec<Member>,
    pub views: Vec<View>,
    /// Every item type's value is a multiple of this; the rest of the fixed point serves the multipliers.
    pub unit: i64,
    /// What one `unit` is worth to the caller.
    pub worth: u64,
    /// The area bound.
    pub ceiling: i64,
}

impl<'a> Problem<'a> {
    /// `offer` gives an item's value and demand. No sheet may be worth more than `MAX_VALUE`.
    pub fn new(sizes: &'a Sizes, offer: impl Fn(usize) -> (u64, u64)) -> Self {
        let (mut item_types, members) = merge_items(sizes, offer);
        let worth = common_divisor(item_types.iter().map(|item_type| item_type.value as u64));
        item_types.iter_mut().for_each(|item_type| item_type.value /= worth as i64);
        let lot = |&ItemType { value, size, demand, .. }| (value as u64, size.area(), demand);
        let ceiling = area_bound(item_types.iter().map(lot).collect(), sizes.area()) as i64;
        let largest = item_types.iter().map(|item_type| item_type.value).max().unwrap_or(1);
        let unit = fixed_point_unit(ceiling, largest);
        item_types.iter_mut().for_each(|item_type| item_type.value *= unit);
        let view = |&direction| View::new(sizes, &item_types, direction);
        let views = sizes.directions.iter().map(view).collect();
        Self { sizes, item_types, members, views, unit, worth, ceiling: ceiling * unit }
    }

    /// A value to beat or a slack in the caller's units, rounded down to a value that a pattern can have.
    pub fn to_fixed_point(&self, value: u64) -> i64 {
        (value / self.worth).min((self.ceiling / self.unit) as u64) as i64 * self.unit
    }

    /// A fixed-point value or bound in the caller's units, rounded down.
    pub fn to_caller(&self, value: i64) -> u64 {
        (value / self.unit) as u64 * self.worth
    }
}

/// An item that has value and demand.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offered {
    /// Without the item's number, so that equal sizes compare equal.
    size: ItemSize,
    value: u64,
    item: u32,
    demand: u64,
}

fn merge_items(sizes: &Sizes, offer: impl Fn(usize) -> (u64, u64)) -> (Vec<ItemType>, Vec<Member>) {
    let mut offered = Vec::with_capacity(sizes.items.len());
    for &size in &sizes.items {
        let (value, demand) = offer(size.item as usize);
        if value > 0 && demand > 0 {
            offered.push(Offered {
                size: ItemSize { item: 0, ..size },
                value,
                item: size.item,
                demand,
            });
        }
    }
    // They are in order already, but for the values within equal sizes.
    offered.sort_unstable();
    let mut item_types = Vec::with_capacity(offered.len());
    let mut members = Vec::with_capacity(offered.len());
    for equal in offered.chunk_by(|a, b| a.size == b.size && a.value == b.value) {
        let Offered { size, value, .. } = equal[0];
        let item_type = item_types.len() as u32;
        members.extend(equal.iter().map(|&Offered { item, demand, .. }| Member {
            item_type,
            item,
            demand,
        }));
        let asked = equal.iter().map(|item| item.demand).fold(0, u64::saturating_add);
        let capacity = sizes.capacity(&size);
        let demand = asked.min(capacity);
        item_types.push(ItemType { size, value: value as i64, demand, scarce: asked < capacity });
    }
    (item_types, members)
}

/// As fine as 32-bit tables allow, and finer if multipliers would otherwise be too blunt.
fn fixed_point_unit(ceiling: i64, largest_value: i64) -> i64 {
    let bits = |value: i64| 64 - value.leading_zeros();
    let wanted =
        29_u32.saturating_sub(bits(ceiling)).max(16_u32.saturating_sub(bits(largest_value)));
    1 << wanted.min(60_u32.saturating_sub(bits(ceiling)))
}
