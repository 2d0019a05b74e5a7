//! When a run must end early.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[cfg(feature = "clock")]
pub use web_time::Instant;

use super::options::StopSignal;
use super::{Options, StoppedBy};

/// The caller's signal and the time limit as one. Once it has fired it stays so.
#[doc(hidden)]
pub struct Stop {
    signal: Option<StopSignal>,
    #[cfg(feature = "clock")]
    deadline: Option<Instant>,
    work_left: AtomicU64,
    reason: OnceLock<StoppedBy>,
}

impl Stop {
    /// The time limit runs from now.
    pub fn new(options: &Options) -> Self {
        Self {
            signal: options.stop.clone(),
            #[cfg(feature = "clock")]
            deadline: options.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            work_left: u64::MAX.into(),
            reason: OnceLock::new(),
        }
    }

    /// Another time limit, from now.
    #[cfg(feature = "clock")]
    pub fn with_time_limit(self, limit: std::time::Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// It also fires once so much has been [spent](Self::spend).
    pub fn with_work_limit(self, work: u64) -> Self {
        Self { work_left: work.into(), ..self }
    }

    pub fn work_left(&self) -> u64 {
        self.work_left.load(Relaxed)
    }

    pub fn spend(&self, work: u64) {
        self.work_left.store(self.work_left().saturating_sub(work), Relaxed);
        if self.work_left() == 0 {
            self.reason.get_or_init(|| StoppedBy::Work);
        }
    }

    /// Looks at the clock and asks the signal.
    #[inline]
    pub fn poll(&self) -> bool {
        if self.reason.get().is_some() {
            return true;
        }
        #[cfg(feature = "clock")]
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.reason.get_or_init(|| StoppedBy::Time);
            return true;
        }
        let is_signalled = self.signal.as_ref().is_some_and(|signal| signal());
        if is_signalled {
            self.reason.get_or_init(|| StoppedBy::Signal);
        }
        is_signalled
    }

    /// Why it fired, if a poll has seen it do so.
    pub fn reason(&self) -> Option<StoppedBy> {
        self.reason.get().copied()
    }
}
