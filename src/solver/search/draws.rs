//! Repeatable random numbers for the heuristics.

/// The two draws that the heuristics need. Those of `fastrand::Rng::usize` would differ between 32-bit
/// and 64-bit machines, and panic on an empty range.
pub struct Draws {
    generator: fastrand::Rng,
}

impl Draws {
    pub fn new(seed: u64) -> Self {
        Self { generator: fastrand::Rng::with_seed(seed) }
    }

    /// A number from 0 to `count - 1`, or 0 if `count` is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.generator.u64(..count.max(1) as u64) as usize
    }

    /// A number from 0 to below 1, which an `f32` holds exactly.
    #[inline]
    pub fn share(&mut self) -> f64 {
        f64::from(self.generator.u32(..1 << 24)) / f64::from(1 << 24)
    }
}
