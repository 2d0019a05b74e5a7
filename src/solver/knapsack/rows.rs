//! Knapsack rows in 32 bits that their user builds one from another. Where a [`Table`](super::Table)
//! chooses its grid and its lanes, here the user keeps the sizes on a grid and the sums in range.

use fearless_simd::{Level, Simd, SimdBase, dispatch};

use super::kernel::{
    LANES, Lane, above, extend, extend_in_place, lanes, load, raise, repeat_in_place,
};

/// Each row has this many cells before its capacity 0.
const PAD: usize = <i32 as Lane>::PAD;
/// A pass over a row counts for this work, beside its vectors.
const PASS_WORK: usize = 12;

/// Where a row's capacity 0 is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Row {
    start: u32,
}

impl Row {
    /// This row is all zeros, and never changes.
    pub const EMPTY: Self = Self { start: PAD as u32 };
}

impl Default for Row {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// Rows of one capacity. Each cell is the best profit within the room that is its index.
pub(crate) struct Rows {
    cells: Vec<i32>,
    /// The cells in use.
    end: usize,
    stride: usize,
    capacity: usize,
    level: Level,
    work: usize,
}

impl Default for Rows {
    fn default() -> Self {
        Self { cells: Vec::new(), end: 0, stride: 0, capacity: 0, level: Level::new(), work: 0 }
    }
}

impl Rows {
    /// Drops all rows but the empty one.
    pub fn reset(&mut self, capacity: u32) {
        self.capacity = capacity as usize;
        self.stride = PAD + (self.capacity + 1).next_multiple_of(PAD);
        self.end = 0;
        self.allocate();
        self.cells[..PAD].fill(i32::MIN);
        self.cells[PAD..self.stride].fill(0);
    }

    fn allocate(&mut self) -> usize {
        self.end += self.stride;
        if self.cells.len() < self.end {
            self.cells.resize(self.end, 0);
        }
        self.end - self.stride
    }

    pub fn bytes(&self) -> usize {
        self.end * size_of::<i32>()
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Counts passes over a row that leave out its first `skipped` cells.
    fn count_passes(&mut self, passes: usize, skipped: u32) {
        self.work += passes * (PASS_WORK + (self.stride - skipped as usize) / 8);
    }

    #[inline(always)]
    pub fn get(&self, row: Row, room: u32) -> i32 {
        self.cells[(row.start + room) as usize]
    }

    pub fn cells(&self, row: Row) -> &[i32] {
        &self.cells[row.start as usize..][..=self.capacity]
    }

    /// Calls `visit` with the room and the profit of each cell that is better than the one before it, and than the rival's.
    pub fn for_each_better(&self, row: Row, rival: Row, mut visit: impl FnMut(u32, i32)) {
        let [cells, rivals] =
            [row, rival].map(|row| &self.cells[row.start as usize - PAD..][..self.stride]);
        dispatch!(self.level, simd => {
            for start in (PAD..self.stride).step_by(LANES) {
                let to_beat = load(simd, cells, start - 1).max(load(simd, rivals, start));
                let better = lanes(above(load(simd, cells, start), to_beat));
                for room in better.map(|lane| start + lane - PAD).filter(|&room| room <= self.capacity) {
                    visit(room as u32, cells[PAD + room]);
                }
            }
        })
    }

    fn padded(&mut self, row: Row) -> &mut [i32] {
        debug_assert!(row != Row::EMPTY);
        &mut self.cells[row.start as usize - PAD..][..self.stride]
    }

    pub fn copy(&mut self, source: Row) -> Row {
        let from = source.start as usize - PAD;
        let to = self.allocate();
        self.cells.copy_within(from..from + self.stride, to);
        self.count_passes(1, 0);
        Row { start: (to + PAD) as u32 }
    }

    /// A row that is `source` with up to `count` pieces more, of which at least one fits.
    pub fn with_some(&mut self, source: Row, size: u32, count: u32, profit: i32) -> Row {
        let start = self.allocate();
        let (earlier, row) = self.cells[..self.end].split_at_mut(start);
        let source = &earlier[source.start as usize - PAD..][..self.stride];
        let count = count.min(self.capacity as u32 / size);
        dispatch!(self.level, simd => add_bounded(simd, row, source, size as usize, count, profit));
        self.count_passes(1 + count.ilog2() as usize, 0);
        Row { start: (start + PAD) as u32 }
    }

    /// Lets a row take any number of pieces more.
    pub fn add_any(&mut self, row: Row, size: u32, profit: i32) {
        let Self { capacity, level, .. } = *self;
        let row = self.padded(row);
        let passes =
            dispatch!(level, simd => add_unbounded(simd, row, capacity, size as usize, profit));
        self.count_passes(passes, size);
    }

    /// Lets a row be one piece and then `source`, where that is better.
    pub fn raise(&mut self, row: Row, source: &[i32], size: u32, profit: i32) {
        let Self { capacity, level, .. } = *self;
        let target = &mut self.padded(row)[PAD + size as usize..=PAD + capacity];
        let source = &source[..target.len()];
        dispatch!(level, simd => raise(simd, target, source, profit));
        self.count_passes(1, size);
    }
}

#[inline(always)]
fn add_bounded<S: Simd>(
    simd: S,
    row: &mut [i32],
    source: &[i32],
    size: usize,
    count: u32,
    profit: i32,
) {
    extend(simd, row, source, size, profit);
    // Lots of 1, 2, 4, ... and a remainder make up every count.
    let mut lot = 1;
    let mut left = count - 1;
    while left > 0 {
        lot = left.min(2 * lot);
        left -= lot;
        extend_in_place(simd, row, size * lot as usize, profit * lot as i32);
    }
}

/// Returns its passes over the row.
#[inline(always)]
fn add_unbounded<S: Simd>(
    simd: S,
    row: &mut [i32],
    capacity: usize,
    mut size: usize,
    mut profit: i32,
) -> usize {
    let mut passes = 1;
    // Very short pieces would wait for their own stores, so they go in lots of 1, 2, 4, ... first.
    while size < 2 * PAD {
        extend_in_place(simd, row, size, profit);
        if 2 * size > capacity {
            return passes;
        }
        size *= 2;
        profit *= 2;
        passes += 1;
    }
    repeat_in_place(simd, row, size, profit);
    passes
}
