//! Sparse columns, which lie one after the other in a list of entries.

use std::ops::Range;

/// Entries are multiplied in blocks of this many, which spares the processor most guesses at where a column ends.
pub(super) const BLOCK: usize = 4;

/// A coefficient of a column.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub row: usize,
    pub value: f64,
}

pub(super) type Block = [Entry; BLOCK];

impl Entry {
    pub fn new(row: usize, value: f64) -> Self {
        Self { row, value }
    }
}

/// Pads the last column, which begins at `start`, and returns its span without the padding.
pub(super) fn padded(entries: &mut Vec<Entry>, start: usize) -> Range<usize> {
    let end = entries.len();
    entries.resize(end.next_multiple_of(BLOCK), Entry::new(0, 0.0));
    start..end
}

#[inline(always)]
pub(super) fn dot(column: &[Block], vector: &[f64]) -> f64 {
    let mut sum = 0.0;
    for block in column {
        let [a, b, c, d] = block.each_ref().map(|entry| entry.value * vector[entry.row]);
        sum += (a + b) + (c + d);
    }
    sum
}
