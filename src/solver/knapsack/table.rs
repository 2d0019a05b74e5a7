//! The table: row `j` holds the best profit of entries `j` and later for each capacity.
//!
//! A large capacity is tabled on a coarser grid, with sizes and capacity rounded down. Whatever
//! fitted still fits, so the rows are then upper bounds, and [`Table::best`] finds the true
//! optimum by a search that they guide. The grid gets finer when those searches cost more than
//! a finer table would.

use fearless_simd::Level;

use super::MOST_PROFIT;
use super::fill::{Dimensions, Entry, Fill, Suffix};
use super::meter::{Interrupted, Meter};

/// A first fill has at most this many cells, which takes a few milliseconds.
const FIRST_TABLE_CELLS: usize = 1 << 21;
/// Profits are rounded only up to this many pieces in a selection, as more roundings would add up to too much.
const MAX_ROUNDED_PIECES: u32 = 256;
/// No table has more cells than this, as the offsets of rows are 32-bit.
const MAX_TABLE_CELLS: usize = 1 << 28;
/// A cell takes up to this many bytes, as it may be allocated in all three lane widths.
const BYTES_PER_CELL: usize = 14;
/// After a fill has overflowed 32 bits, this many more go straight to 64.
const WIDE_FILLS: u8 = 3;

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
    /// The least capacity at which rounding the profits to 16 bits pays.
    pub rounds_from: u32,
}

#[derive(Clone, Copy, Default)]
enum Lanes {
    Bits16,
    #[default]
    Bits32,
    Bits64,
}

/// A table and its buffers, which are kept from fill to fill.
#[derive(Default)]
pub struct Table {
    pub entries: Vec<Entry>,
    pub(super) suffixes: Vec<Suffix>,
    /// A cell is `1 << shift` units.
    shift: u32,
    /// Whether the rows are true optima.
    pub(super) exact: bool,
    /// For inexact rows: the best [rate](Entry::rate) from each entry on.
    pub(super) rates: Vec<u128>,
    /// The steps that searches have taken since the last fill, and that they may take.
    pub(super) steps: usize,
    pub(super) allowance: usize,
    /// The entries with their profits in quanta.
    in_quanta: Vec<Entry>,
    cells_16: Vec<i16>,
    cells_32: Vec<i32>,
    cells_64: Vec<i64>,
    /// Which of those the last fill has used.
    lanes: Lanes,
    /// What a 16-bit cell counts in.
    quantum: i64,
    /// The fills to go before 32-bit lanes are tried again.
    wide_fills: u8,
    /// The cells in a row that searches have shown to be worthwhile.
    cell_limit: usize,
    can_refine: bool,
    resolution: Resolution,
    /// The instruction set, if it has been chosen.
    level: Option<Level>,
}

impl Table {
    pub fn new(resolution: Resolution, level: Level) -> Self {
        Self { exact: true, resolution, level: Some(level), ..Self::default() }
    }

    /// Adds an entry to the chain that is being built.
    #[inline]
    pub fn push(&mut self, size: u32, count: u32, profit: i64) {
        self.entries.push(Entry { size, count, profit, chain_end: 0 });
    }

    /// Keeps the entries so far from being combined with later ones. A fill ends the last chain.
    pub fn end_chain(&mut self) {
        let end = self.entries.len() as u32;
        for entry in self.entries.iter_mut().rev().take_while(|entry| entry.chain_end == 0) {
            entry.chain_end = end;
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
        let dimensions = self.start_fill(capacity);
        self.fill_unrounded(dimensions, meter)
    }

    /// The same, twice as fast where it may first round each profit up to a multiple of a quantum,
    /// so that the cells fit 16 bits. The rows are those of the profits as they are afterwards.
    pub fn fill_rounded(&mut self, capacity: u32, meter: &mut Meter) -> Result<(), Interrupted> {
        let dimensions = self.start_fill(capacity);
        if dimensions.shift == 0
            && capacity >= self.resolution.rounds_from
            && let Some(quantum) = self.quantum_for(capacity)
        {
            self.in_quanta.clear();
            self.in_quanta.extend(self.entries.iter_mut().map(|entry| {
                let profit = (entry.profit as u64).div_ceil(quantum as u64) as i64;
                entry.profit = profit * quantum;
                Entry { profit, ..*entry }
            }));
            let level = self.level.unwrap_or_else(Level::new);
            let Self { in_quanta: entries, suffixes, cells_16: buffer, .. } = self;
            if (Fill { entries, suffixes, buffer, dimensions, meter }).run_on(level)? {
                self.lanes = Lanes::Bits16;
                self.quantum = quantum;
                self.exact = true;
                return Ok(());
            }
        }
        self.fill_unrounded(dimensions, meter)
    }

    /// A quantum at which the cells should fit 16 bits. The fill checks that they do.
    fn quantum_for(&self, capacity: u32) -> Option<i64> {
        let useful = || self.entries.iter().filter(|entry| entry.is_useful());
        let mut best_rate = 0.0_f32;
        let mut least_size = u32::MAX;
        for entry in useful() {
            best_rate = best_rate.max(entry.profit as f32 / entry.size as f32);
            least_size = least_size.min(entry.size);
        }
        // At any price for room, a selection yields at most the price of the capacity and each piece's surplus.
        let prices = [0.9, 0.75, 0.55, 0.3].map(|share| share * best_rate);
        let mut bounds = prices.map(|price| price * capacity as f32);
        for entry in useful() {
            for (bound, price) in bounds.iter_mut().zip(prices) {
                let surplus = entry.profit as f32 - price * entry.size as f32;
                *bound += entry.count as f32 * surplus.max(0.0);
            }
        }
        let bound = bounds.into_iter().fold(f32::MAX, f32::min);
        let pieces = capacity / least_size;
        (pieces <= MAX_ROUNDED_PIECES && bound < 1e17)
            .then(|| (bound / (32_700 - pieces) as f32) as i64 + 1)
    }

    fn fill_unrounded(
        &mut self,
        dimensions: Dimensions,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let level = self.level.unwrap_or_else(Level::new);
        let Self { entries, suffixes, cells_32, cells_64, .. } = self;
        self.exact = dimensions.shift == 0;
        if self.wide_fills == 0
            && (Fill { entries, suffixes, buffer: cells_32, dimensions, meter }).run_on(level)?
        {
            self.lanes = Lanes::Bits32;
        } else {
            self.lanes = Lanes::Bits64;
            self.wide_fills = self.wide_fills.checked_sub(1).unwrap_or(WIDE_FILLS);
            self.exact &=
                Fill { entries, suffixes, buffer: cells_64, dimensions, meter }.run_on(level)?;
        }
        if !self.exact {
            // This goes by the dimensions alone, so that the lanes do not change any result.
            self.allowance =
                self.resolution.min_steps + dimensions.rows * dimensions.stride::<i32>() / 8;
            self.compute_rates();
        }
        Ok(())
    }

    /// Forgets the last fill, and chooses the grid for the next.
    fn start_fill(&mut self, capacity: u32) -> Dimensions {
        self.end_chain();
        self.suffixes.resize(self.entries.len() + 1, Suffix::default());
        let cells = |shift: u32| (capacity >> shift) as usize;
        if self.will_refine() {
            self.cell_limit = self.cell_limit.max(2 * cells(self.shift) + 2);
        }
        self.steps = 0;
        let rows = 1 + self.entries.iter().filter(|entry| entry.is_useful()).count();
        let Resolution { first_cells, cells_per_row, max_bytes, .. } = self.resolution;
        let least = if cells(0) < first_cells { first_cells } else { first_cells / 4 };
        let first = (cells_per_row * rows).clamp(least, first_cells).min(FIRST_TABLE_CELLS / rows);
        let affordable = (max_bytes / BYTES_PER_CELL).min(MAX_TABLE_CELLS) / rows;
        let limit = self.cell_limit.max(first).min(affordable).max(1);
        self.shift = (0..32).find(|&shift| cells(shift) < limit).unwrap_or(31);
        self.can_refine = self.shift > 0 && cells(self.shift - 1) < affordable;
        Dimensions { shift: self.shift, last: cells(self.shift), rows }
    }

    fn compute_rates(&mut self) {
        self.rates.clear();
        self.rates.resize(self.entries.len() + 1, 0);
        for (index, entry) in self.entries.iter().enumerate().rev() {
            let later = self.rate_after(index);
            self.rates[index] = if entry.is_useful() { later.max(entry.rate()) } else { later };
        }
    }

    /// The best rate of the entries after `index` in its chain.
    pub(super) fn rate_after(&self, index: usize) -> u128 {
        if self.entries[index].ends_chain(index) { 0 } else { self.rates[index + 1] }
    }

    #[inline]
    pub(super) fn cell(&self, row: u32, room: u32) -> i64 {
        let index = (row + (room >> self.shift)) as usize;
        match self.lanes {
            Lanes::Bits16 => i64::from(self.cells_16[index]) * self.quantum,
            Lanes::Bits32 => self.cells_32[index].into(),
            Lanes::Bits64 => self.cells_64[index],
        }
    }

    /// At least the best profit of entry `first` and the later ones of its chain within `room`. It is 0 just
    /// past the last entry.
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

/// The profit of filling all of `room` at a [rate](Entry::rate).
#[inline]
pub(super) fn at_rate(rate: u128, room: u32) -> i64 {
    ((rate * u128::from(room)) >> 32).min(MOST_PROFIT as u128) as i64
}

#[cfg(test)]
#[path = "table_tests.rs"]
mod tests;
