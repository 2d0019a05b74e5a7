//! Computes a table's rows in one lane width.

use fearless_simd::Simd;

use super::kernel::{Lane, Vectorised, extend, extend_in_place, extend_unbounded};
use super::meter::{Interrupted, Meter};

/// Up to `count` pieces of one size.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub size: u32,
    pub count: u32,
    /// Not negative.
    pub profit: i64,
    /// This entry may be combined with the later ones before `chain_end`.
    pub chain_end: u32,
}

impl Entry {
    pub(super) fn is_useful(&self) -> bool {
        self.count > 0 && self.profit > 0
    }

    pub(super) fn ends_chain(&self, own_index: usize) -> bool {
        self.chain_end as usize == own_index + 1
    }

    pub(super) fn rate(&self) -> u128 {
        ((self.profit as u128) << 32).div_ceil(self.size.into())
    }

    /// The gain of `count` pieces, capped like the cells.
    #[inline]
    pub fn profit_of(&self, count: u32) -> i64 {
        self.profit.saturating_mul(count.into()).min(i64::LIMIT)
    }
}

/// What the table knows of the entries from one on.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffix {
    /// Where the row's capacity 0 is, with this entry and without it.
    pub with: u32,
    pub without: u32,
}

/// The shape of a table.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// A cell is `1 << shift` units.
    pub shift: u32,
    /// The cell of the full capacity.
    pub last: usize,
    pub rows: usize,
}

impl Grid {
    pub fn stride<T: Lane>(&self) -> usize {
        T::PAD + (self.last + 1).next_multiple_of(T::PAD)
    }
}

pub(super) struct Fill<'a, 'm, T> {
    pub entries: &'a [Entry],
    pub suffixes: &'a mut [Suffix],
    pub buffer: &'a mut Vec<T>,
    pub grid: Grid,
    pub meter: &'a mut Meter<'m>,
}

impl<T: Lane> Vectorised for Fill<'_, '_, T> {
    /// Whether every value was within the lane's limit. If not, narrower rows are unfinished and
    /// 64-bit rows are capped at 2^61, which is above any gain that the caller needs bounded.
    type Output = Result<bool, Interrupted>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { entries, suffixes, buffer, grid, meter } = self;
        let stride = grid.stride::<T>();
        let zero_row = start_buffer(buffer, grid.rows * stride, stride);
        let (mut source, mut next, mut in_range) = (zero_row, zero_row + stride, true);
        for (index, (entry, suffix)) in entries.iter().zip(suffixes).enumerate().rev() {
            if entry.ends_chain(index) {
                source = zero_row;
            }
            suffix.without = (source + T::PAD) as u32;
            if entry.is_useful() {
                let (earlier, row) = buffer.split_at_mut(next);
                let (earlier, row) = (&earlier[source..][..stride], &mut row[..stride]);
                let capped = may_overflow(entry, earlier, grid);
                if capped && size_of::<T>() < size_of::<i64>() {
                    return Ok(false);
                }
                in_range &= !capped;
                add_entry(simd, entry, row, earlier, grid, capped, meter)?;
                (source, next) = (next, next + stride);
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
fn may_overflow<T: Lane>(entry: &Entry, earlier: &[T], grid: Grid) -> bool {
    let within = |used: u32| earlier[T::PAD + grid.last - used as usize].into();
    let overflows = |count: u32| within(count * entry.size) + entry.profit_of(count) >= T::LIMIT;
    // 16 bits leave nothing to spare, so there the new row's last cell itself decides.
    within(0) + entry.profit_of(entry.count) >= T::LIMIT
        && (size_of::<T>() > size_of::<i16>() || (1..=entry.count).any(overflows))
}

#[inline(always)]
fn add_entry<S: Simd, T: Lane>(
    simd: S,
    entry: &Entry,
    row: &mut [T],
    earlier: &[T],
    grid: Grid,
    capped: bool,
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    let (size, work) = ((entry.size >> grid.shift) as usize, 8 + row.len() / T::PAD);
    // A count that the capacity cannot exceed is no limit. Very short pieces would wait for their
    // own stores.
    let is_unbounded = (entry.count as usize + 1) * size > grid.last;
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
