//! Shares a run's time limit between its steps, and remembers what has stopped any of them.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use twocut_problem::{Instant, Options, Stop, StoppedBy};

/// Completing a plan and writing it out take this many times as long as the first plan did.
const OUTPUT_RESERVE: u32 = 5;
/// Everything has ended by this share of a time limit.
const LAST_SHARE: f64 = 0.999;

/// A part of the time limit, from 0 to 1. A step may start before its part does, if earlier steps have left time.
pub(super) type Period = Range<f64>;

/// The whole of a time limit.
pub(super) const WHOLE_PERIOD: Period = 0.0..LAST_SHARE;

/// Takes a share off the start of a period.
pub(super) fn take_share(period: &mut Period, share: f64) -> Period {
    let start = period.start;
    period.start += share * (period.end - start);
    start..period.start
}

pub(super) struct Clock {
    signal: Stop,
    start: Instant,
    limit: Option<Duration>,
    has_timed_out: AtomicBool,
}

impl Clock {
    /// Starts now, for a run that has made its first plans since `called`.
    pub fn new(options: &Options, called: Instant) -> Self {
        let reserve = OUTPUT_RESERVE * called.elapsed();
        Self {
            signal: Stop::new(&Options { time_limit: None, ..options.clone() }),
            start: Instant::now(),
            limit: options.time_limit.map(|limit| limit.saturating_sub(reserve)),
            has_timed_out: AtomicBool::new(false),
        }
    }

    /// Whether a step of this period must end.
    pub fn is_past(&self, period: &Period) -> bool {
        let is_late = |limit: Duration| self.start.elapsed() >= limit.mul_f64(period.end);
        self.signal.poll() || self.limit.is_some_and(is_late)
    }

    /// The same for a search, whose early end the plan reports.
    pub fn ends_search(&self, period: &Period) -> bool {
        let is_past = self.is_past(period);
        if is_past {
            self.has_timed_out.store(true, Relaxed);
        }
        is_past
    }

    /// So many seconds as a share of a period, or 0 without a time limit.
    pub fn share_of(&self, seconds: f64, period: &Period) -> f64 {
        self.limit
            .map_or(0.0, |limit| seconds / (limit.as_secs_f64() * (period.end - period.start)))
    }

    pub fn stopped_by(&self) -> Option<StoppedBy> {
        self.signal.reason().or(self.has_timed_out.load(Relaxed).then_some(StoppedBy::Time))
    }
}
