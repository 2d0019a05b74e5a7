//! Computes a table's rows in one lane width.

use fearless_simd::{Level, Simd, dispatch};

use super::MOST_PROFIT;
use super::kernel::{Lane, extend, extend_in_place, extend_unbounded};
use super::meter::{Interrupted, Meter};

/// Up to `count` pieces of one size.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub size: u32,
    pub count: u32,
    /// The profit of one piece, which is not negative.
    pub profit: i64,
    /// The entry may be combined with the later ones before `chain_end`. Each such chain is a knapsack by itself.
    pub chain_end: u32,
}

impl Entry {
    pub(super) fn is_useful(&self) -> bool {
        self.count > 0 && self.profit > 0
    }

    /// Whether this entry, which is at `index`, is the last of its chain.
    pub(super) fn ends_chain(&self, index: usize) -> bool {
        self.chain_end as usize == index + 1
    }

    /// The profit per unit of size, times 2^32 and rounded up.
    pub(super) fn rate(&self) -> u128 {
        ((self.profit as u128) << 32).div_ceil(self.size.into())
    }

    /// The profit of `count` pieces, capped like the cells.
    #[inline]
    pub fn profit_of(&self, count: u32) -> i64 {
        // WebAssembly tests a product for overflow in 128 bits, which is slow. This rules it out in 64.
        let is_small = ((self.profit as u64 >> 31) + 1) * u64::from(count) <= 1 << 31;
        let product = if is_small {
            self.profit * i64::from(count)
        } else {
            self.profit.saturating_mul(count.into())
        };
        product.min(MOST_PROFIT)
    }
}

/// Where the rows for the entries from one on have their capacity 0: with that entry, and without it.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffix {
    pub with: u32,
    pub without: u32,
}

/// The size of a table.
#[derive(Clone, Copy)]
pub(super) struct Dimensions {
    /// A cell is `1 << shift` units.
    pub shift: u32,
    /// The cell of the full capacity.
    pub last: usize,
    pub rows: usize,
}

impl Dimensions {
    /// The cells from one row to the next.
    pub fn stride<T: Lane>(&self) -> usize {
        T::PAD + (self.last + 1).next_multiple_of(T::PAD)
    }
}

pub(super) struct Fill<'a, 'm, T> {
    pub entries: &'a [Entry],
    /// One for each entry, and one for the empty suffix.
    pub suffixes: &'a mut [Suffix],
    pub buffer: &'a mut Vec<T>,
    pub dimensions: Dimensions,
    pub meter: &'a mut Meter<'m>,
}

impl<T: Lane> Fill<'_, '_, T> {
    /// Returns whether every value was within the lane's limit. If not, 64-bit rows are capped, and narrower
    /// rows are unfinished.
    pub fn run_on(self, level: Level) -> Result<bool, Interrupted> {
        dispatch!(level, simd => self.run(simd))
    }

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<bool, Interrupted> {
        let Self { entries, suffixes, buffer, dimensions, meter } = self;
        let stride = dimensions.stride::<T>();
        let zero_row = start_buffer(buffer, dimensions.rows * stride, stride);
        suffixes[entries.len()].with = (zero_row + T::PAD) as u32;
        let mut source = zero_row;
        let mut next = zero_row + stride;
        let mut in_range = true;
        for (index, (entry, suffix)) in entries.iter().zip(suffixes).enumerate().rev() {
            if entry.ends_chain(index) {
                source = zero_row;
            }
            suffix.without = (source + T::PAD) as u32;
            if entry.is_useful() {
                let (filled, unfilled) = buffer.split_at_mut(next);
                let earlier = &filled[source..][..stride];
                let capped = may_overflow(entry, earlier, dimensions.last);
                if capped && size_of::<T>() < size_of::<i64>() {
                    return Ok(false);
                }
                in_range &= !capped;
                add_entry(
                    simd,
                    entry,
                    &mut unfilled[..stride],
                    earlier,
                    dimensions,
                    capped,
                    meter,
                )?;
                source = next;
                next += stride;
            }
            suffix.with = (source + T::PAD) as u32;
        }
        Ok(in_range)
    }
}

/// Makes room for `cells`, writes an aligned row of zeros, and returns where that is.
#[inline(always)]
fn start_buffer<T: Lane>(buffer: &mut Vec<T>, cells: usize, stride: usize) -> usize {
    if buffer.len() < cells + T::PAD {
        // Freed first, and zeroed lazily by the system: growing in place would cost time and
        // memory that no stop signal could cut short.
        *buffer = Vec::new();
        *buffer = vec![T::default(); cells + cells / 8 + T::PAD];
    }
    let zero_row = buffer.as_ptr().align_offset(64).min(T::PAD);
    buffer[zero_row..][..T::PAD].fill(T::EMPTY);
    buffer[zero_row + T::PAD..][..stride - T::PAD].fill(T::default());
    zero_row
}

/// Whether a cell of the entry's row may reach the lane's limit. Cells past the capacity may wrap,
/// but no cell up to it depends on them.
#[inline(always)]
fn may_overflow<T: Lane>(entry: &Entry, earlier: &[T], last: usize) -> bool {
    let within = |used: u32| earlier[T::PAD + last - used as usize].into();
    let overflows = |count: u32| within(count * entry.size) + entry.profit_of(count) >= T::LIMIT;
    // 16 bits leave nothing to spare, so there the new row's last cell itself decides.
    within(0) + entry.profit_of(entry.count) >= T::LIMIT
        && (size_of::<T>() > size_of::<i16>() || (1..=entry.count).any(overflows))
}

/// Writes `row` as the `earlier` row with the pieces of one more entry.
#[inline(always)]
fn add_entry<S: Simd, T: Lane>(
    simd: S,
    entry: &Entry,
    row: &mut [T],
    earlier: &[T],
    dimensions: Dimensions,
    capped: bool,
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    let size = (entry.size >> dimensions.shift) as usize;
    let work = 8 + row.len() / T::PAD;
    // A count that the capacity cannot exceed is no limit. Very short pieces would wait for their
    // own stores.
    let is_unbounded = (entry.count as usize + 1) * size > dimensions.last;
    if is_unbounded && entry.count > 1 && size >= 2 * T::PAD && !capped {
        extend_unbounded(simd, row, earlier, size, T::narrowed(entry.profit));
        return meter.spend(work);
    }
    // Lots of 1, 2, 4, ... and a remainder make up every count.
    let mut lot = if size == 0 { entry.count } else { 1 };
    let mut left = entry.count - lot;
    extend(simd, row, earlier, size, T::narrowed(entry.profit_of(lot)));
    loop {
        if capped {
            row.iter_mut().for_each(|cell| *cell = Ord::min(*cell, T::narrowed(T::LIMIT)));
        }
        meter.spend(work)?;
        if left == 0 {
            return Ok(());
        }
        lot = left.min(2 * lot);
        left -= lot;
        extend_in_place(simd, row, size * lot as usize, T::narrowed(entry.profit_of(lot)));
    }
}
