//! Targets that fall from a bound. A listing's work rises about exponentially as its target falls, so each
//! step is set for a few times the work of the last.

/// The first step is the gap over this, and no more than the bound over that.
const FIRST_STEPS: i64 = 8;
const FIRST_STEP_PARTS: i64 = 2000;
/// Each listing aims at this many times the work of the last.
const GROWTH: f64 = 3.0;
/// The least and the most factor from one step to the next.
const STEP_FACTORS: (f64, f64) = (0.5, 2.0);
/// A listing with less work than this tells nothing.
const LEAST_WORK: u64 = 62_500;

#[derive(Clone, Copy, Default)]
pub(crate) struct Descent {
    /// How far below the bound the next target is; 0 before the first.
    step: i64,
    pub last_work: u64,
}

impl Descent {
    /// The next target, in whole units. It is 0 where the needed value is about as near.
    pub fn target(&mut self, bound: i64, needed: i64, unit: i64) -> i64 {
        if self.step == 0 {
            self.step = ((bound - needed) / FIRST_STEPS).min(bound / FIRST_STEP_PARTS).max(unit);
        }
        if bound - needed <= self.step + self.step / 2 {
            0
        } else {
            (bound - self.step) / unit * unit
        }
    }

    pub fn is_within(&self, steps: i64, gap: i64) -> bool {
        gap <= self.step.saturating_mul(steps)
    }

    /// After a listing that took this work, or that was given up.
    pub fn learn(&mut self, work: Option<u64>, bound: i64, unit: i64) {
        let growth = |work: u64| (work as f64 / self.last_work.max(LEAST_WORK) as f64).max(1.01);
        let factor = work.map_or(0.0, |work| GROWTH.ln() / growth(work).ln());
        self.step = ((self.step as f64 * factor.clamp(STEP_FACTORS.0, STEP_FACTORS.1)) as i64)
            .min(bound)
            .max(unit);
        self.last_work = work.unwrap_or(self.last_work);
    }
}
