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
        let lots = item_types.iter().map(|k| (k.value as u64 / worth, k.size.area(), k.demand));
        let ceiling = area_bound(lots.collect(), sizes.area()) as i64;
        let largest =
            item_types.iter().map(|item_type| item_type.value).max().unwrap_or(1) / worth as i64;
        let unit = fixed_point_unit(ceiling, largest);
        for item_type in &mut item_types {
            item_type.value = item_type.value / worth as i64 * unit;
        }
        let views = sizes.directions.iter().map(|&d| View::new(sizes, &item_types, d)).collect();
        Self { sizes, item_types, members, views, unit, worth, ceiling: ceiling * unit }
    }

    /// A mark or a slack in the caller's units, rounded down to a value that a layout can have.
    pub fn to_fixed_point(&self, value: u64) -> i64 {
        (value / self.worth).min((self.ceiling / self.unit) as u64) as i64 * self.unit
    }

    /// A fixed-point value or bound in the caller's units, rounded down.
    pub fn to_caller(&self, value: i64) -> u64 {
        (value / self.unit) as u64 * self.worth
    }
}

fn merge_items(sizes: &Sizes, offer: impl Fn(usize) -> (u64, u64)) -> (Vec<ItemType>, Vec<Member>) {
    let mut wanted = Vec::with_capacity(sizes.items.len());
    for size in &sizes.items {
        let (value, demand) = offer(size.item as usize);
        if value > 0 && demand > 0 {
            wanted.push(((ItemSize { item: 0, ..*size }, value), size.item, demand));
        }
    }
    // Already in order but for values within equal sizes.
    wanted.sort_unstable();
    let mut item_types = Vec::with_capacity(wanted.len());
    let mut members = Vec::with_capacity(wanted.len());
    for group in wanted.chunk_by(|a, b| a.0 == b.0) {
        let (size, value) = group[0].0;
        let asked = group.iter().fold(0_u64, |sum, member| sum.saturating_add(member.2));
        let capacity = sizes.capacity(&size);
        let item_type = item_types.len() as u32;
        members.extend(group.iter().map(|&(_, item, demand)| Member { item_type, item, demand }));
        let (demand, scarce) = (asked.min(capacity), asked < capacity);
        item_types.push(ItemType { size, value: value as i64, demand, scarce });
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
