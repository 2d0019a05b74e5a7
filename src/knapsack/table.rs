//! The table: row `j` holds the best gain of entries `j` and later for each capacity.
//!
//! A large capacity is tabled on a coarser grid, with sizes and capacity rounded down. Whatever
//! fitted still fits, so the rows are then upper bounds, and [`Table::best`] finds the true
//! optimum by a search that they guide. The grid gets finer when those searches cost more than
//! a finer table would.

use fearless_simd::{Level, Simd};

use super::kernel::{Lane, PAD, Vectorised, extend, extend_in_place};
use super::{Interrupted, Meter};

/// Up to `count` pieces of one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub size: u32,
    pub count: u32,
    /// Not negative.
    pub gain: i64,
    /// This entry may be combined with the later ones before `chain_end`.
    pub chain_end: u32,
}

/// How large a table may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    /// The most cells in a row, until searches prove that too coarse.
    pub first_cells: usize,
    /// A table that cannot be exact only guides searches, which are short if it has few rows. It
    /// starts with this many cells for each row, and at least a quarter of `first_cells`.
    pub cells_per_row: usize,
    /// The most bytes ever.
    pub max_bytes: usize,
    /// The steps that the searches on one fill may take, at least.
    pub min_steps: usize,
}

/// What the table knows of the entries from one on.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffix {
    /// Where the row's capacity 0 is, with this entry and without it.
    pub with: u32,
    pub without: u32,
}

/// A table and its buffers, which are kept from fill to fill.
pub(crate) struct Table {
    pub entries: Vec<Entry>,
    pub(super) suffixes: Vec<Suffix>,
    /// A cell is `1 << grid` units.
    pub(super) grid: u32,
    /// Whether the rows are true optima.
    pub(super) exact: bool,
    /// For inexact rows: the best gain per unit of size from each entry on, times 2^32, rounded up.
    pub(super) rates: Vec<u128>,
    pub(super) steps: usize,
    pub(super) allowance: usize,
    narrow: Vec<i32>,
    wide: Vec<i64>,
    is_wide: bool,
    /// Fills to go before 32-bit lanes are tried again.
    stay_wide: u8,
    cell_limit: usize,
    can_refine: bool,
    resolution: Resolution,
    level: Level,
}

/// A first fill has at most this many cells, which takes a few milliseconds.
const FIRST_TABLE_CELLS: usize = 1 << 21;
/// Row offsets are 32-bit.
const MAX_TABLE_CELLS: usize = 1 << 28;

impl Table {
    pub fn new(resolution: Resolution, level: Level) -> Self {
        Self {
            entries: Vec::new(),
            suffixes: Vec::new(),
            grid: 0,
            exact: true,
            rates: Vec::new(),
            steps: 0,
            allowance: 0,
            narrow: Vec::new(),
            wide: Vec::new(),
            is_wide: false,
            stay_wide: 0,
            cell_limit: 0,
            can_refine: false,
            resolution,
            level,
        }
    }

    /// Whether [`bound`](Self::bound) is attained.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// Whether the searches since the last fill have used up their steps.
    pub fn is_exhausted(&self) -> bool {
        self.steps > self.allowance
    }

    /// Whether the next fill will use a finer grid.
    pub fn will_refine(&self) -> bool {
        self.can_refine && self.is_exhausted()
    }

    /// Computes the rows of `entries` up to `capacity`. No entry's `count` may overfill it.
    pub fn fill(&mut self, capacity: u32, meter: &mut Meter) -> Result<(), Interrupted> {
        let rows = 1 + self.entries.iter().filter(|entry| entry.is_useful()).count();
        self.choose_grid(capacity, rows);
        let stride = PAD + ((capacity >> self.grid) as usize + 1).next_multiple_of(PAD);
        self.suffixes.resize(self.entries.len(), Suffix::default());
        let Self { entries, suffixes, narrow, wide, grid, level, .. } = self;
        let (grid, cells) = (*grid, rows * stride);
        self.is_wide = self.stay_wide > 0;
        self.stay_wide = self.stay_wide.saturating_sub(1);
        if !self.is_wide {
            let fill = Fill { entries, suffixes, buffer: narrow, cells, stride, grid, meter };
            if !fill.run_on(*level)? {
                (self.is_wide, self.stay_wide) = (true, 3);
            }
        }
        let mut in_range = true;
        if self.is_wide {
            let fill = Fill { entries, suffixes, buffer: wide, cells, stride, grid, meter };
            in_range = fill.run_on(*level)?;
        }
        self.exact = grid == 0 && in_range;
        self.steps = 0;
        if !self.exact {
            // From the shape of the table alone, so that the lanes do not change any result.
            self.allowance = self.resolution.min_steps + cells / 8;
            self.compute_rates();
        }
        Ok(())
    }

    fn choose_grid(&mut self, capacity: u32, rows: usize) {
        if self.will_refine() {
            self.cell_limit = self.cell_limit.max(2 * (capacity >> self.grid) as usize + 2);
        }
        let Resolution { first_cells, cells_per_row, .. } = self.resolution;
        let least = if (capacity as usize) < first_cells { first_cells } else { first_cells / 4 };
        let first = (cells_per_row * rows).clamp(least, first_cells).min(FIRST_TABLE_CELLS / rows);
        // Both lane widths may be allocated: 12 bytes a cell.
        let affordable = (self.resolution.max_bytes / 12).min(MAX_TABLE_CELLS) / rows;
        let limit = self.cell_limit.max(first).min(affordable).max(1);
        self.grid = (0..32).find(|grid| ((capacity >> grid) as usize) < limit).unwrap_or(31);
        self.can_refine = self.grid > 0 && ((capacity >> (self.grid - 1)) as usize) < affordable;
    }

    fn compute_rates(&mut self) {
        self.rates.clear();
        self.rates.resize(self.entries.len(), 0);
        for (index, entry) in self.entries.iter().enumerate().rev() {
            let later = if entry.ends_chain(index) { 0 } else { self.rates[index + 1] };
            self.rates[index] = if entry.is_useful() { later.max(entry.rate()) } else { later };
        }
    }

    #[inline]
    pub(super) fn cell(&self, row: u32, room: u32) -> i64 {
        let index = (row + (room >> self.grid)) as usize;
        if self.is_wide { self.wide[index] } else { self.narrow[index].into() }
    }

    /// At least the best gain of entry `first` and the later ones of its chain within `room`.
    #[inline]
    pub fn bound(&self, first: usize, room: u32) -> i64 {
        let tabled = self.cell(self.suffixes[first].with, room);
        if self.exact { tabled } else { tabled.min(at_rate(self.rates[first], room)) }
    }

    /// The same without the entry itself.
    #[inline(always)]
    pub(super) fn bound_after(&self, index: usize, room: u32) -> i64 {
        if self.exact {
            self.cell(self.suffixes[index].without, room)
        } else if self.entries[index].ends_chain(index) {
            0
        } else {
            self.bound(index + 1, room)
        }
    }
}

impl Entry {
    fn is_useful(&self) -> bool {
        self.count > 0 && self.gain > 0
    }

    pub(super) fn ends_chain(&self, own_index: usize) -> bool {
        self.chain_end as usize == own_index + 1
    }

    pub(super) fn rate(&self) -> u128 {
        ((self.gain as u128) << 32).div_ceil(self.size.into())
    }

    /// The gain of `count` pieces, capped like the cells.
    #[inline]
    pub(super) fn gain_of(&self, count: u32) -> i64 {
        self.gain.saturating_mul(count.into()).min(i64::LIMIT)
    }
}

#[inline]
pub(super) fn at_rate(rate: u128, room: u32) -> i64 {
    ((rate * u128::from(room)) >> 32).min(i64::LIMIT as u128) as i64
}

/// One fill in one lane width.
struct Fill<'a, 'm, T> {
    entries: &'a [Entry],
    suffixes: &'a mut [Suffix],
    buffer: &'a mut Vec<T>,
    cells: usize,
    stride: usize,
    grid: u32,
    meter: &'a mut Meter<'m>,
}

impl<T: Lane> Vectorised for Fill<'_, '_, T> {
    /// Whether every value was within the lane's limit. If not, 32-bit rows are unfinished and
    /// 64-bit rows are capped at 2^61, which is above any gain that the caller needs bounded.
    type Output = Result<bool, Interrupted>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { entries, suffixes, buffer, cells, stride, grid, meter } = self;
        if buffer.len() < cells + PAD {
            // Freed first, and zeroed lazily by the system: growing in place would cost time and
            // memory that no stop signal could cut short.
            *buffer = Vec::new();
            *buffer = vec![T::default(); cells + cells / 8 + PAD];
        }
        let zero_row = buffer.as_ptr().align_offset(64).min(PAD);
        buffer[zero_row..][..PAD].fill(T::EMPTY);
        buffer[zero_row + PAD..][..stride - PAD].fill(T::default());
        let (mut source, mut next, mut in_range) = (zero_row, zero_row + stride, true);
        for (index, (entry, suffix)) in entries.iter().zip(suffixes).enumerate().rev() {
            if entry.ends_chain(index) {
                source = zero_row;
            }
            suffix.without = (source + PAD) as u32;
            if entry.is_useful() {
                let (earlier, row) = buffer.split_at_mut(next);
                let (earlier, row) = (&earlier[source..][..stride], &mut row[..stride]);
                let top = earlier[stride - 1].into() + entry.gain_of(entry.count);
                let capped = top >= T::LIMIT;
                if capped && size_of::<T>() < size_of::<i64>() {
                    return Ok(false);
                }
                in_range &= !capped;
                let size = (entry.size >> grid) as usize;
                // Lots of 1, 2, 4, ... and a remainder make up every count.
                let mut lot = if size == 0 { entry.count } else { 1 };
                let mut left = entry.count - lot;
                extend(simd, row, earlier, size, T::narrowed(entry.gain_of(lot)));
                loop {
                    if capped {
                        row.iter_mut().for_each(|c| *c = Ord::min(*c, T::narrowed(T::LIMIT)));
                    }
                    meter.spend(8 + stride / PAD)?;
                    if left == 0 {
                        break;
                    }
                    lot = left.min(2 * lot);
                    left -= lot;
                    let gain = T::narrowed(entry.gain_of(lot));
                    extend_in_place(simd, row, size * lot as usize, gain);
                }
                (source, next) = (next, next + stride);
            }
            suffix.with = (source + PAD) as u32;
        }
        Ok(in_range)
    }
}

#[cfg(test)]
#[path = "table_tests.rs"]
mod tests;
