//! When a run must end early.

use super::Options;

/// The caller's signal and the time limit as one signal. The limit runs from now.
pub(crate) fn stop_signal(options: &Options) -> impl Fn() -> bool + Clone + Send + Sync + use<> {
    let signal = options.stop.clone();
    #[cfg(feature = "clock")]
    let deadline =
        options.time_limit.and_then(|limit| std::time::Instant::now().checked_add(limit));
    move || {
        #[cfg(feature = "clock")]
        if deadline.is_some_and(|deadline| std::time::Instant::now() >= deadline) {
            return true;
        }
        signal.as_ref().is_some_and(|stop| stop())
    }
}
