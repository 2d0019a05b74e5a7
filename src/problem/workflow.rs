//! How a plan goes at the saw: the saw's cycles and the open stacks.

use std::collections::BTreeMap;

use super::Batch;

/// The cycles of a saw that cuts up to `book` equal sheets at once.
pub fn cycles(batches: &[Batch], book: u64) -> u64 {
    batches.iter().map(|batch| batch.sheets.div_ceil(book.max(1))).fold(0, u64::saturating_add)
}

/// The most items that are begun and unfinished at once, if the batches are cut in this order. An item is open from
/// the first batch that has it to the last.
pub fn open_stacks(batches: &[Batch]) -> usize {
    let mut spans = BTreeMap::new();
    for (position, batch) in batches.iter().enumerate() {
        for (item, _) in batch.pattern.uses().filter(|&(_, pieces)| pieces > 0) {
            spans.entry(item).or_insert(position..position).end = position + 1;
        }
    }
    let mut changes = vec![0_isize; batches.len() + 1];
    for span in spans.into_values() {
        changes[span.start] += 1;
        changes[span.end] -= 1;
    }
    let mut open = 0;
    let mut most = 0;
    for change in changes {
        open += change;
        most = most.max(open);
    }
    most as usize
}
