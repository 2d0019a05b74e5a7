//! Targets that fall from a bound, as in iterative deepening. A listing's work rises about exponentially as its
//! target falls, so each stride is set for a few times the work of the last.

/// The first stride is at most the gap divided by this.
const STRIDES_PER_GAP: i64 = 8;
/// The first stride is also at most the bound divided by this.
const STRIDES_PER_BOUND: i64 = 2000;
/// Each listing aims at this many times the work of the last.
const GROWTH: f64 = 3.0;
/// A stride is at most this many times longer or shorter than the last.
const MOST_CHANGE: f64 = 2.0;
/// A listing with less work than this tells nothing.
const LEAST_WORK: u64 = 62_500;

#[derive(Clone, Copy, Default)]
pub(crate) struct Descent {
    /// How far below the bound the next target is; 0 before the first.
    stride: i64,
    pub last_work: u64,
}

impl Descent {
    /// The next target, in whole units. It is 0 where the cutoff is about as near.
    pub fn target(&mut self, bound: i64, cutoff: i64, unit: i64) -> i64 {
        let gap = bound - cutoff;
        if self.stride == 0 {
            self.stride = (gap / STRIDES_PER_GAP).min(bound / STRIDES_PER_BOUND).max(unit);
        }
        if gap <= self.stride + self.stride / 2 { 0 } else { (bound - self.stride) / unit * unit }
    }

    /// Whether so many strides close a gap.
    pub fn is_within(&self, strides: i64, gap: i64) -> bool {
        gap <= self.stride.saturating_mul(strides)
    }

    /// Sets the stride after a listing that took this work, or that was given up.
    pub fn learn(&mut self, work: Option<u64>, bound: i64, unit: i64) {
        let mut factor = 1.0 / MOST_CHANGE;
        if let Some(work) = work {
            let growth = (work as f64 / self.last_work.max(LEAST_WORK) as f64).max(1.01);
            factor = (GROWTH.ln() / growth.ln()).clamp(1.0 / MOST_CHANGE, MOST_CHANGE);
            self.last_work = work;
        }
        self.stride = ((self.stride as f64 * factor) as i64).min(bound).max(unit);
    }
}
