//! The hot loop, `row[c] = max(row[c], source[c - shift] + profit)`, on whole vectors.
//!
//! A row starts with [`Lane::PAD`] cells of `MIN`, so a vector may begin left of capacity 0 and the
//! loops need no scalar head or tail.
//!
//! `fearless_simd::dispatch!` compiles a call once for each instruction set. All that it calls must be
//! `#[inline(always)]`, or it is compiled without them.

use fearless_simd::{Level, Simd, SimdBase, SimdElement, SimdMask, i16x32, i32x16, i64x8};

use super::MOST_PROFIT;

/// A table cell. Each halving of the lanes doubles the speed.
pub(crate) trait Lane: SimdElement + Copy + Ord + Default + Into<i64> {
    type Vector<S: Simd>: SimdBase<S, Element = Self>;
    /// Each row has this many cells before it, and its length is rounded up to a multiple of this.
    const PAD: usize = 16;
    /// The cells before a row hold this, which no profit can lift to 0.
    const EMPTY: Self;
    /// No cell and no profit is above this.
    const LIMIT: i64;
    fn narrowed(value: i64) -> Self;
}

impl Lane for i16 {
    type Vector<S: Simd> = i16x32<S>;
    const PAD: usize = 32;
    const EMPTY: Self = Self::MIN;
    const LIMIT: i64 = Self::MAX as i64;
    fn narrowed(value: i64) -> Self {
        value as Self
    }
}

impl Lane for i32 {
    type Vector<S: Simd> = i32x16<S>;
    const EMPTY: Self = Self::MIN;
    const LIMIT: i64 = Self::MAX as i64;
    fn narrowed(value: i64) -> Self {
        value as Self
    }
}

impl Lane for i64 {
    type Vector<S: Simd> = i64x8<S>;
    const EMPTY: Self = Self::MIN;
    const LIMIT: i64 = MOST_PROFIT;
    fn narrowed(value: i64) -> Self {
        value
    }
}

/// Asks the processor for its instruction sets, which is otherwise done by a process's first
/// solve. In a virtual machine that takes longer than a small solve does.
pub fn detect_processor() {
    std::hint::black_box(Level::new());
}

/// Every path that this machine can run, for the tests and the benchmark.
pub fn machine_levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    let levels = [
        ("portable", Some(Level::fallback())),
        ("baseline", Some(Level::baseline())),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("avx2", best.as_avx2().map(Level::Avx2)),
        ("chosen", Some(best)),
    ];
    levels.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}

/// `target[c] = max(target[c], source[c] + profit)`, for slices of any one length.
#[inline(always)]
pub(crate) fn raise<S: Simd, T: Lane>(simd: S, target: &mut [T], source: &[T], profit: T) {
    let lanes = T::Vector::<S>::LEN;
    let profit = T::Vector::<S>::splat(simd, profit);
    let length = target.len();
    if length < lanes {
        let mut padded = T::Vector::<S>::splat(simd, T::default());
        padded.as_mut_slice()[..length].copy_from_slice(source);
        for (cell, &candidate) in target.iter_mut().zip((padded + profit).as_slice()) {
            *cell = Ord::max(*cell, candidate);
        }
        return;
    }
    for (target, source) in target.chunks_exact_mut(lanes).zip(source.chunks_exact(lanes)) {
        let taken = T::Vector::<S>::from_slice(simd, source) + profit;
        taken.max(T::Vector::<S>::from_slice(simd, target)).store_slice(target);
    }
    // The last vector overlaps its neighbour, which is harmless: max is idempotent.
    let target = &mut target[length - lanes..];
    let taken = T::Vector::<S>::from_slice(simd, &source[length - lanes..]) + profit;
    taken.max(T::Vector::<S>::from_slice(simd, target)).store_slice(target);
}

/// Copies whole vectors from the start of `source`. A call of `memcpy` takes longer than that on a short row, above all
/// in WebAssembly. The hidden maximum keeps the compiler from making one of this loop.
#[inline(always)]
fn copy<S: Simd, T: Lane>(simd: S, target: &mut [T], source: &[T]) {
    let lanes = T::Vector::<S>::LEN;
    let least = T::Vector::<S>::splat(simd, std::hint::black_box(T::EMPTY));
    for (target, source) in target.chunks_exact_mut(lanes).zip(source.chunks_exact(lanes)) {
        T::Vector::<S>::from_slice(simd, source).max(least).store_slice(target);
    }
}

/// Writes `row` as `source` with one optional piece more. Both are padded rows.
#[inline(always)]
pub(super) fn extend<S: Simd, T: Lane>(
    simd: S,
    row: &mut [T],
    source: &[T],
    shift: usize,
    profit: T,
) {
    let lanes = T::Vector::<S>::LEN;
    let profit = T::Vector::<S>::splat(simd, profit);
    let start = T::PAD + shift / lanes * lanes;
    let (unreached, row) = row.split_at_mut(start);
    copy(simd, unreached, source);
    let kept = source[start..].chunks_exact(lanes);
    let shifted = source[start - shift..].chunks_exact(lanes);
    for ((cells, kept), shifted) in row.chunks_exact_mut(lanes).zip(kept).zip(shifted) {
        let taken = T::Vector::<S>::from_slice(simd, shifted) + profit;
        taken.max(T::Vector::<S>::from_slice(simd, kept)).store_slice(cells);
    }
}

/// Writes `row` as `source` with any number of pieces more: from the bottom up, so each may be
/// taken again. `shift` must be at least a vector.
#[inline(always)]
pub(super) fn extend_unbounded<S: Simd, T: Lane>(
    simd: S,
    row: &mut [T],
    source: &[T],
    shift: usize,
    profit: T,
) {
    let lanes = T::Vector::<S>::LEN;
    let profit = T::Vector::<S>::splat(simd, profit);
    let mut start = T::PAD + shift / lanes * lanes;
    copy(simd, &mut row[..start], source);
    for kept in source[start..].chunks_exact(lanes) {
        let window = &mut row[start - shift..start + lanes];
        let taken = T::Vector::<S>::from_slice(simd, &window[..lanes]) + profit;
        taken.max(T::Vector::<S>::from_slice(simd, kept)).store_slice(&mut window[shift..]);
        start += lanes;
    }
}

/// Adds one optional piece to a padded row in place: from the top down, so it is taken once.
#[inline(always)]
pub(super) fn extend_in_place<S: Simd, T: Lane>(simd: S, row: &mut [T], shift: usize, profit: T) {
    let lanes = T::Vector::<S>::LEN;
    let start = T::PAD + shift / lanes * lanes;
    let mut end = row.len();
    while end > start {
        raise_window(simd, &mut row[end - lanes - shift..end], shift, profit);
        end -= lanes;
    }
}

/// Adds any number of pieces to a padded row in place: from the bottom up, so each may be taken
/// again. `shift` must be at least a vector.
#[inline(always)]
pub(super) fn repeat_in_place<S: Simd, T: Lane>(simd: S, row: &mut [T], shift: usize, profit: T) {
    let lanes = T::Vector::<S>::LEN;
    let mut start = T::PAD + shift / lanes * lanes;
    while start < row.len() {
        raise_window(simd, &mut row[start - shift..start + lanes], shift, profit);
        start += lanes;
    }
}

/// Raises the last vector of `window`, which starts at `shift`, to its first vector plus `profit`.
#[inline(always)]
fn raise_window<S: Simd, T: Lane>(simd: S, window: &mut [T], shift: usize, profit: T) {
    let first = T::Vector::<S>::from_slice(simd, &window[..T::Vector::<S>::LEN]);
    let taken = first + T::Vector::<S>::splat(simd, profit);
    let cells = &mut window[shift..];
    taken.max(T::Vector::<S>::from_slice(simd, cells)).store_slice(cells);
}

/// A vector has so many cells of 32 bits.
pub(crate) const LANES: usize = 16;

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, cells: &[i32], start: usize) -> i32x16<S> {
    i32x16::from_slice(simd, &cells[start..start + LANES])
}

/// The lanes in which `cells` is above `limits`, as bits.
#[inline(always)]
pub(crate) fn above<S: Simd>(cells: i32x16<S>, limits: i32x16<S>) -> u64 {
    cells.simd_gt(limits).to_bitmask()
}

/// The positions of the set bits, in rising order.
#[inline(always)]
pub(crate) fn lanes(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}
