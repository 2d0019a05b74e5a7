//! Knapsack rows in 32 bits that their user builds one from another. Where a [`Table`](super::Table)
//! chooses its grid and its lanes, here the user keeps the sizes on a grid and the sums in range.

use fearless_simd::{Level, Simd};

use super::kernel::{Lane, Vectorised, extend, extend_in_place, raise, repeat_in_place};

const PAD: usize = <i32 as Lane>::PAD;
/// The work of a pass over a row, beside its vectors.
const PASS_WORK: usize = 12;

/// Where a row's capacity 0 is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Row(u32);

impl Row {
    /// All zeros. It never changes.
    pub const EMPTY: Self = Self(PAD as u32);
}

impl Default for Row {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// Rows of one capacity. Each cell is the best gain within its own.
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
        (self.stride, self.end) = (PAD + (self.capacity + 1).next_multiple_of(PAD), 0);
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

    fn count_pass(&mut self, size: usize) {
        self.work += PASS_WORK + (self.stride - size) / 8;
    }

    #[inline(always)]
    pub fn get(&self, row: Row, room: u32) -> i32 {
        self.cells[(row.0 + room) as usize]
    }

    pub fn cells(&self, row: Row) -> &[i32] {
        &self.cells[row.0 as usize..][..=self.capacity]
    }

    fn padded(&mut self, row: Row) -> &mut [i32] {
        debug_assert!(row != Row::EMPTY);
        &mut self.cells[row.0 as usize - PAD..][..self.stride]
    }

    pub fn copy(&mut self, source: Row) -> Row {
        let (from, to) = (source.0 as usize - PAD, self.allocate());
        self.cells.copy_within(from..from + self.stride, to);
        self.count_pass(0);
        Row((to + PAD) as u32)
    }

    /// A row that is `source` with up to `count` pieces more, of which at least one fits.
    pub fn with_some(&mut self, source: Row, size: u32, count: u32, gain: i32) -> Row {
        let (size, level, start) = (size as usize, self.level, self.allocate());
        let (earlier, row) = self.cells[..self.end].split_at_mut(start);
        let source = &earlier[source.0 as usize - PAD..][..self.stride];
        let count = count.min((self.capacity / size) as u32);
        Bounded { row, source, size, count, gain }.run_on(level);
        (0..=count.ilog2()).for_each(|_| self.count_pass(0));
        Row((start + PAD) as u32)
    }

    /// Lets a row take any number of pieces more.
    pub fn add_any(&mut self, row: Row, size: u32, gain: i32) {
        let (size, capacity, level) = (size as usize, self.capacity, self.level);
        let passes = Unbounded { row: self.padded(row), size, capacity, gain }.run_on(level);
        (0..passes).for_each(|_| self.count_pass(size));
    }

    /// Lets a row be one piece and then `source`, where that is better.
    pub fn raise(&mut self, row: Row, source: &[i32], size: u32, gain: i32) {
        let (size, capacity, level) = (size as usize, self.capacity, self.level);
        let target = &mut self.padded(row)[PAD + size..=PAD + capacity];
        Raise { source: &source[..target.len()], target, gain }.run_on(level);
        self.count_pass(size);
    }
}

struct Bounded<'a> {
    row: &'a mut [i32],
    source: &'a [i32],
    size: usize,
    count: u32,
    gain: i32,
}

impl Vectorised for Bounded<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        extend(simd, self.row, self.source, self.size, self.gain);
        // Lots of 1, 2, 4, ... and a remainder make up every count.
        let (mut lot, mut left) = (1, self.count - 1);
        while left > 0 {
            lot = left.min(2 * lot);
            left -= lot;
            extend_in_place(simd, self.row, self.size * lot as usize, self.gain * lot as i32);
        }
    }
}

struct Unbounded<'a> {
    row: &'a mut [i32],
    size: usize,
    capacity: usize,
    gain: i32,
}

impl Vectorised for Unbounded<'_> {
    /// Its passes.
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        // Very short pieces would wait for their own stores, so they go in lots of 1, 2, 4, ... first.
        let (mut size, mut gain, mut passes) = (self.size, self.gain, 1);
        while size < 2 * PAD {
            extend_in_place(simd, self.row, size, gain);
            if 2 * size > self.capacity {
                return passes;
            }
            (size, gain, passes) = (2 * size, 2 * gain, passes + 1);
        }
        repeat_in_place(simd, self.row, size, gain);
        passes
    }
}

struct Raise<'a> {
    target: &'a mut [i32],
    source: &'a [i32],
    gain: i32,
}

impl Vectorised for Raise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        raise(simd, self.target, self.source, self.gain);
    }
}
