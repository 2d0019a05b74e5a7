//! Turns batches of types into batches of the order's items, and back.

use std::collections::{BTreeMap, VecDeque};

use twocut_problem::Batch;
use twocut_solver::Member;

use crate::draft::counts;
use crate::material::Material;

/// A type's items that still want pieces, each with their number.
type Wanted = VecDeque<(usize, u64)>;

/// The items of a type that are considered together, unless a sheet needs more.
const WINDOW: usize = 64;

/// Keeps each batch whole where the items' demands allow: two sides of one size, wanted ten times
/// each, go one each on ten sheets. A type's last items are left with what the batches lack.
pub(super) fn hand_out(material: &Material, batches: &[Batch], uncut: &[u64]) -> Vec<Batch> {
    let mut wanted = Vec::from_iter(material.members.iter().cloned().map(Wanted::from));
    for (items, &(mut left_out)) in wanted.iter_mut().zip(uncut) {
        while left_out > 0
            && let Some((item, demand)) = items.pop_back()
        {
            items.extend((demand > left_out).then(|| (item, demand - left_out)));
            left_out = left_out.saturating_sub(demand);
        }
    }
    let mut handed = Vec::with_capacity(batches.len());
    for batch in batches {
        let counts = counts(&batch.pattern);
        let mut left = batch.sheets;
        while left > 0 {
            let sheets = counts
                .iter()
                .fold(left, |most, &(kind, count)| most_sheets(&wanted[kind], count, most));
            let draws = counts
                .iter()
                .flat_map(|&(kind, count)| draw(&mut wanted[kind], kind, count, sheets));
            let pattern = twocut_solver::hand_out(&batch.pattern, draws.collect());
            handed.push(Batch { size: material.sizes[batch.size].number, pattern, sheets });
            left -= sheets;
        }
    }
    handed
}

/// The most sheets, up to `most`, that can each have the same `count` pieces of these items.
fn most_sheets(items: &Wanted, count: u64, most: u64) -> u64 {
    let window = usize::try_from(count).unwrap_or(usize::MAX).max(WINDOW);
    let suffices = |sheets: u64| {
        items.iter().take(window).map(|(_, pieces)| pieces / sheets).sum::<u64>() >= count
    };
    let (mut low, mut high) = (1, most);
    while low < high {
        let middle = (low + high).div_ceil(2);
        (low, high) = if suffices(middle) { (middle, high) } else { (low, middle - 1) };
    }
    low
}

/// Takes `count` pieces of a type for each of `sheets` sheets, and returns one sheet's.
fn draw(items: &mut Wanted, kind: usize, mut count: u64, sheets: u64) -> Vec<Member> {
    let mut members = Vec::new();
    let mut passed = Vec::new();
    while count > 0
        && let Some((item, left)) = items.pop_front()
    {
        let demand = count.min(left / sheets);
        count -= demand;
        members.extend((demand > 0).then_some(Member {
            item_type: kind as u32,
            item: item as u32,
            demand,
        }));
        passed.extend((left > demand * sheets).then(|| (item, left - demand * sheets)));
    }
    passed.into_iter().rev().for_each(|item| items.push_front(item));
    members
}

/// Those of the order's batches that are of this material, in its own numbers.
pub(super) fn take_back(material: &Material, batches: &[Batch]) -> Vec<Batch> {
    let mut types = BTreeMap::new();
    for (items, kind) in material.members.iter().zip(0..) {
        types.extend(items.iter().map(|&(item, _)| (item, kind)));
    }
    // Each item is handed out to its type alone.
    let member =
        |(item, demand)| Some(Member { item_type: item as u32, item: *types.get(&item)?, demand });
    let taken_back = |batch: &Batch| {
        let size = material.sizes.iter().position(|size| size.number == batch.size)?;
        let members = counts(&batch.pattern).into_iter().map(member).collect::<Option<_>>()?;
        Some(Batch::new(size, twocut_solver::hand_out(&batch.pattern, members), batch.sheets))
    };
    batches.iter().filter_map(taken_back).collect()
}
