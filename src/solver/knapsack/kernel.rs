//! The hot loop, `row[c] = max(row[c], source[c - shift] + gain)`, on whole vectors.
//!
//! A row starts with [`Lane::PAD`] cells of `MIN`, so a vector may begin left of capacity 0 and the
//! loops need no scalar head or tail.

use fearless_simd::{Level, Simd, SimdBase, SimdElement, dispatch, i16x32, i32x16, i64x8};

/// A table cell. Each halving of the lanes doubles the speed.
pub(crate) trait Lane: SimdElement + Copy + Ord + Default + Into<i64> {
    type Vector<S: Simd>: SimdBase<S, Element = Self>;
    /// The cells before each row, and the multiple that a row's length is rounded up to.
    const PAD: usize = 16;
    const EMPTY: Self;
    /// No cell and no gain is above this.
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
    const LIMIT: i64 = 1 << 61;
    fn narrowed(value: i64) -> Self {
        value
    }
}

/// Work that is compiled once per instruction set.
pub(crate) trait Vectorised: Sized {
    type Output;
    /// Must be `#[inline(always)]`, or it is compiled without the instruction set.
    fn run<S: Simd>(self, simd: S) -> Self::Output;

    fn run_on(self, level: Level) -> Self::Output {
        dispatch!(level, simd => self.run(simd))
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

/// `target[c] = max(target[c], source[c] + gain)`, for slices of any one length.
#[inline(always)]
pub(crate) fn raise<S: Simd, T: Lane>(simd: S, target: &mut [T], source: &[T], gain: T) {
    let lanes = T::Vector::<S>::LEN;
    let gain = T::Vector::<S>::splat(simd, gain);
    let length = target.len();
    if length < lanes {
        let mut padded = T::Vector::<S>::splat(simd, T::default());
        padded.as_mut_slice()[..length].copy_from_slice(source);
        for (cell, &candidate) in target.iter_mut().zip((padded + gain).as_slice()) {
            *cell = Ord::max(*cell, candidate);
        }
        return;
    }
    for (target, source) in target.chunks_exact_mut(lanes).zip(source.chunks_exact(lanes)) {
        let taken = T::Vector::<S>::from_slice(simd, source) + gain;
        taken.max(T::Vector::<S>::from_slice(simd, target)).store_slice(target);
    }
    // The last vector overlaps its neighbour, which is harmless: max is idempotent.
    let (target, source) = (&mut target[length - lanes..], &source[length - lanes..]);
    let taken = T::Vector::<S>::from_slice(simd, source) + gain;
    taken.max(T::Vector::<S>::from_slice(simd, target)).store_slice(target);
}

/// Writes `row` as `source` with one optional piece more. Both are padded rows.
#[inline(always)]
pub(super) fn extend<S: Simd, T: Lane>(
    simd: S,
    row: &mut [T],
    source: &[T],
    shift: usize,
    gain: T,
) {
    let lanes = T::Vector::<S>::LEN;
    let gain = T::Vector::<S>::splat(simd, gain);
    let start = T::PAD + shift / lanes * lanes;
    let (unreached, row) = row.split_at_mut(start);
    unreached.copy_from_slice(&source[..start]);
    let kept = source[start..].chunks_exact(lanes);
    let shifted = source[start - shift..].chunks_exact(lanes);
    for ((cells, kept), shifted) in row.chunks_exact_mut(lanes).zip(kept).zip(shifted) {
        let taken = T::Vector::<S>::from_slice(simd, shifted) + gain;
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
    gain: T,
) {
    let lanes = T::Vector::<S>::LEN;
    let gain = T::Vector::<S>::splat(simd, gain);
    let mut start = T::PAD + shift / lanes * lanes;
    row[..start].copy_from_slice(&source[..start]);
    for kept in source[start..].chunks_exact(lanes) {
        let window = &mut row[start - shift..start + lanes];
        let taken = T::Vector::<S>::from_slice(simd, &window[..lanes]) + gain;
        taken.max(T::Vector::<S>::from_slice(simd, kept)).store_slice(&mut window[shift..]);
        start += lanes;
    }
}

/// Adds one optional piece to a padded row in place: from the top down, so it is taken once.
#[inline(always)]
pub(super) fn extend_in_place<S: Simd, T: Lane>(simd: S, row: &mut [T], shift: usize, gain: T) {
    let lanes = T::Vector::<S>::LEN;
    let gain = T::Vector::<S>::splat(simd, gain);
    let start = T::PAD + shift / lanes * lanes;
    let mut end = row.len();
    while end > start {
        let window = &mut row[end - lanes - shift..end];
        let taken = T::Vector::<S>::from_slice(simd, &window[..lanes]) + gain;
        let cells = &mut window[shift..];
        taken.max(T::Vector::<S>::from_slice(simd, cells)).store_slice(cells);
        end -= lanes;
    }
}

/// Adds any number of pieces to a padded row in place: from the bottom up, so each may be taken
/// again. `shift` must be at least a vector.
#[inline(always)]
pub(super) fn repeat_in_place<S: Simd, T: Lane>(simd: S, row: &mut [T], shift: usize, gain: T) {
    let lanes = T::Vector::<S>::LEN;
    let gain = T::Vector::<S>::splat(simd, gain);
    let mut start = T::PAD + shift / lanes * lanes;
    while start < row.len() {
        let window = &mut row[start - shift..start + lanes];
        let taken = T::Vector::<S>::from_slice(simd, &window[..lanes]) + gain;
        let cells = &mut window[shift..];
        taken.max(T::Vector::<S>::from_slice(simd, cells)).store_slice(cells);
        start += lanes;
    }
}
