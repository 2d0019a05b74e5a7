//! Turns batches of item types into batches of the order's items, and back.

use std::collections::{BTreeMap, VecDeque};

use twocut_problem::Batch;
use twocut_solver::Member;

use crate::material::{Material, Wanted};
use crate::solution::counts;

/// The items of one type that still want pieces.
type Queue = VecDeque<Wanted>;

/// This many items of a type are considered together, unless a sheet needs more.
const WINDOW: usize = 64;

/// Keeps each batch whole where the items' demands allow: two sides of one size, wanted ten times each, go one each on
/// ten sheets. The `uncut` pieces of each type are taken from its last items.
pub(super) fn hand_out(material: &Material, batches: &[Batch], uncut: &[u64]) -> Vec<Batch> {
    let mut queues = Vec::from_iter(material.members.iter().cloned().map(Queue::from));
    for (queue, mut left_out) in queues.iter_mut().zip(uncut.iter().copied()) {
        for wanted in queue.iter_mut().rev() {
            let pieces = wanted.pieces.min(left_out);
            wanted.pieces -= pieces;
            left_out -= pieces;
        }
    }
    let mut handed = Vec::with_capacity(batches.len());
    for batch in batches {
        let counts = counts(&batch.pattern);
        let mut left = batch.sheets;
        while left > 0 {
            let mut sheets = left;
            for &(item_type, count) in &counts {
                sheets = most_sheets(&queues[item_type], count, sheets);
            }
            let mut members = Vec::new();
            for &(item_type, count) in &counts {
                draw(&mut queues[item_type], item_type, count, sheets, &mut members);
            }
            let pattern = twocut_solver::hand_out(&batch.pattern, members);
            handed.push(Batch { size: material.sizes[batch.size].number, pattern, sheets });
            left -= sheets;
        }
    }
    handed
}

/// The most sheets, up to `most`, that can each have the same `count` pieces of these items.
fn most_sheets(queue: &Queue, count: u64, most: u64) -> u64 {
    let window = usize::try_from(count).unwrap_or(usize::MAX).max(WINDOW);
    let suffices = |sheets: u64| {
        queue.iter().take(window).map(|wanted| wanted.pieces / sheets).sum::<u64>() >= count
    };
    let mut low = 1;
    let mut high = most;
    while low < high {
        let middle = (low + high).div_ceil(2);
        if suffices(middle) { low = middle } else { high = middle - 1 }
    }
    low
}

/// Takes `count` pieces of a type for each of so many `sheets`, and adds those of one sheet to `members`.
fn draw(
    queue: &mut Queue,
    item_type: usize,
    mut count: u64,
    sheets: u64,
    members: &mut Vec<Member>,
) {
    let mut unfinished = Vec::new();
    while count > 0
        && let Some(Wanted { item, pieces }) = queue.pop_front()
    {
        let demand = count.min(pieces / sheets);
        count -= demand;
        if demand > 0 {
            members.push(Member { item_type: item_type as u32, item: item as u32, demand });
        }
        if pieces > demand * sheets {
            unfinished.push(Wanted { item, pieces: pieces - demand * sheets });
        }
    }
    unfinished.into_iter().rev().for_each(|wanted| queue.push_front(wanted));
}

/// Those of the order's batches that are of this material, in its own numbers.
pub(super) fn take_back(material: &Material, batches: &[Batch]) -> Vec<Batch> {
    let mut types = BTreeMap::new();
    for (members, item_type) in material.members.iter().zip(0..) {
        types.extend(members.iter().map(|member| (member.item, item_type)));
    }
    // The roles are swapped here: the pieces of each item are handed out to its type.
    let member =
        |(item, demand)| Some(Member { item_type: item as u32, item: *types.get(&item)?, demand });
    let taken_back = |batch: &Batch| {
        let size = material.sizes.iter().position(|size| size.number == batch.size)?;
        let members = counts(&batch.pattern).into_iter().map(member).collect::<Option<_>>()?;
        Some(Batch::new(size, twocut_solver::hand_out(&batch.pattern, members), batch.sheets))
    };
    batches.iter().filter_map(taken_back).collect()
}
