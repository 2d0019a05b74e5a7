//! The table: row `j` holds the best gain of entries `j` and later for each capacity.
//!
//! A large capacity is tabled on a coarser grid, with sizes and capacity rounded down. Whatever
//! fitted still fits, so the rows are then upper bounds, and [`Table::best`] finds the true
//! optimum by a search that they guide. The grid gets finer when those searches cost more than
//! a finer table would.

use fearless_simd::Level;

use super::fill::{Entry, Fill, Grid, Suffix};
use super::kernel::{Lane, Vectorised};
use super::meter::{Interrupted, Meter};

/// How large a table may be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resolution {
    /// The most cells in a row, until searches prove that too coarse.
    pub first_cells: usize,
    /// A table that cannot be exact only guides searches, which are short if it has few rows. It
    /// starts with this many cells for each row, and at least a quarter of `first_cells`.
    pub cells_per_row: usize,
    /// The most bytes ever.
    pub max_bytes: usize,
    /// The steps that the searches on one fill may take, at least.
    pub min_steps: usize,
    /// The least capacity at which rounding the gains to 16 bits pays.
    pub rounds_from: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Lanes {
    Short,
    #[default]
    Narrow,
    Wide,
}

/// A table and its buffers, which are kept from fill to fill.
#[derive(Default)]
pub struct Table {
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
    /// The entries with their gains in quanta.
    counted: Vec<Entry>,
    short: Vec<i16>,
    narrow: Vec<i32>,
    wide: Vec<i64>,
    lanes: Lanes,
    /// What a 16-bit cell counts in.
    quantum: i64,
    /// Fills to go before 32-bit lanes are tried again.
    stay_wide: u8,
    cell_limit: usize,
    can_refine: bool,
    resolution: Resolution,
    /// The instruction set, if it has been chosen.
    level: Option<Level>,
}

/// A first fill has at most this many cells, which takes a few milliseconds.
const FIRST_TABLE_CELLS: usize = 1 << 21;
/// With more pieces in a selection, rounding each gain would add up to too much.
const MAX_ROUNDED_PIECES: u32 = 256;
/// Row offsets are 32-bit.
const MAX_TABLE_CELLS: usize = 1 << 28;

impl Table {
    pub fn new(resolution: Resolution, level: Level) -> Self {
        Self { exact: true, resolution, level: Some(level), ..Self::default() }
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
        let grid = self.choose_grid(capacity);
        self.fill_on(grid, meter)
    }

    /// The same, twice as fast where it may first round each gain up to a multiple of a quantum,
    /// so that the cells fit 16 bits. The rows are those of the gains as they are afterwards.
    pub fn fill_rounded(&mut self, capacity: u32, meter: &mut Meter) -> Result<(), Interrupted> {
        let grid = self.choose_grid(capacity);
        if grid.shift == 0
            && capacity >= self.resolution.rounds_from
            && let Some(quantum) = self.quantum_for(capacity)
        {
            self.counted.clear();
            self.counted.extend(self.entries.iter_mut().map(|entry| {
                let gain = (entry.profit as u64).div_ceil(quantum as u64) as i64;
                entry.profit = gain * quantum;
                Entry { profit: gain, ..*entry }
            }));
            let Self { counted: entries, suffixes, short: buffer, .. } = self;
            let level = self.level.unwrap_or_else(Level::new);
            if (Fill { entries, suffixes, buffer, grid, meter }).run_on(level)? {
                (self.lanes, self.quantum, self.exact, self.steps) =
                    (Lanes::Short, quantum, true, 0);
                return Ok(());
            }
        }
        self.fill_on(grid, meter)
    }

    /// A quantum at which the cells should fit 16 bits. The fill checks that they do.
    fn quantum_for(&self, capacity: u32) -> Option<i64> {
        let useful = || self.entries.iter().filter(|entry| entry.is_useful());
        let (best_rate, least) = useful().fold((0.0_f32, u32::MAX), |(rate, least), entry| {
            (rate.max(entry.profit as f32 / entry.size as f32), least.min(entry.size))
        });
        // At any price for room, a selection gains at most the room and each piece's surplus.
        let prices = [0.9, 0.75, 0.55, 0.3].map(|share| share * best_rate);
        let mut tops = prices.map(|price| price * capacity as f32);
        for entry in useful() {
            let (gain, size, count) = (entry.profit as f32, entry.size as f32, entry.count as f32);
            for (top, price) in tops.iter_mut().zip(prices) {
                *top += count * (gain - price * size).max(0.0);
            }
        }
        let (top, pieces) = (tops.into_iter().fold(f32::MAX, f32::min), capacity / least);
        (pieces <= MAX_ROUNDED_PIECES && top < 1e17)
            .then(|| (top / (32_700 - pieces) as f32) as i64 + 1)
    }

    fn fill_on(&mut self, grid: Grid, meter: &mut Meter) -> Result<(), Interrupted> {
        let Self { entries, suffixes, narrow, wide, .. } = self;
        let level = self.level.unwrap_or_else(Level::new);
        self.lanes = if self.stay_wide > 0 { Lanes::Wide } else { Lanes::Narrow };
        self.stay_wide = self.stay_wide.saturating_sub(1);
        if self.lanes == Lanes::Narrow
            && !(Fill { entries, suffixes, buffer: narrow, grid, meter }).run_on(level)?
        {
            (self.lanes, self.stay_wide) = (Lanes::Wide, 3);
        }
        let in_range = self.lanes == Lanes::Narrow
            || Fill { entries, suffixes, buffer: wide, grid, meter }.run_on(level)?;
        self.exact = grid.shift == 0 && in_range;
        self.steps = 0;
        if !self.exact {
            // From the shape of the table alone, so that the lanes do not change any result.
            self.allowance = self.resolution.min_steps + grid.rows * grid.stride::<i32>() / 8;
            self.compute_rates();
        }
        Ok(())
    }

    fn choose_grid(&mut self, capacity: u32) -> Grid {
        let rows = 1 + self.entries.iter().filter(|entry| entry.is_useful()).count();
        self.suffixes.resize(self.entries.len(), Suffix::default());
        if self.will_refine() {
            self.cell_limit = self.cell_limit.max(2 * (capacity >> self.grid) as usize + 2);
        }
        let Resolution { first_cells, cells_per_row, .. } = self.resolution;
        let least = if (capacity as usize) < first_cells { first_cells } else { first_cells / 4 };
        let first = (cells_per_row * rows).clamp(least, first_cells).min(FIRST_TABLE_CELLS / rows);
        // All lane widths may be allocated: 14 bytes a cell.
        let affordable = (self.resolution.max_bytes / 14).min(MAX_TABLE_CELLS) / rows;
        let limit = self.cell_limit.max(first).min(affordable).max(1);
        self.grid = (0..32).find(|grid| ((capacity >> grid) as usize) < limit).unwrap_or(31);
        self.can_refine = self.grid > 0 && ((capacity >> (self.grid - 1)) as usize) < affordable;
        Grid { shift: self.grid, last: (capacity >> self.grid) as usize, rows }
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
        match self.lanes {
            Lanes::Short => i64::from(self.short[index]) * self.quantum,
            Lanes::Narrow => self.narrow[index].into(),
            Lanes::Wide => self.wide[index],
        }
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

#[inline]
pub(super) fn at_rate(rate: u128, room: u32) -> i64 {
    ((rate * u128::from(room)) >> 32).min(i64::LIMIT as u128) as i64
}

#[cfg(test)]
#[path = "table_tests.rs"]
mod tests;
