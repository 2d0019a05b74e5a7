//! A long call works on a thread of its own, while the caller's thread looks out for Ctrl-C and calls the progress
//! callback.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use twocut::Options;

use crate::errors::Failure;
use crate::exact::Exact;

/// A call looks for Ctrl-C once in this time.
pub const TICK: Duration = Duration::from_millis(20);
/// The working thread has as large a stack as a program's main thread usually has.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Default)]
pub struct Watch {
    is_cancelled: Arc<AtomicBool>,
    /// The latest arguments for the progress callback, until it has had them.
    news: Arc<Mutex<Option<Vec<Exact>>>>,
}

impl Watch {
    /// Makes a run under these options stop once the call is cancelled.
    pub fn stopping(&self, options: Options) -> Options {
        let is_cancelled = Arc::clone(&self.is_cancelled);
        options.with_stop_signal(move || is_cancelled.load(Relaxed))
    }

    pub fn report(&self, news: Vec<Exact>) {
        *self.news.lock().unwrap_or_else(PoisonError::into_inner) = Some(news);
    }

    /// Handles signals, and passes on the news. Returns whether the callback asks for the end.
    fn attend(&self, py: Python, progress: Option<&Py<PyAny>>) -> PyResult<bool> {
        py.check_signals()?;
        let news = self.news.lock().unwrap_or_else(PoisonError::into_inner).take();
        let (Some(progress), Some(news)) = (progress, news) else { return Ok(false) };
        progress.bind(py).call1(PyTuple::new(py, news)?)?.is_truthy()
    }

    /// `progress` gets the latest news, and ends the run by returning true.
    pub fn run<T: Send>(
        &self,
        py: Python,
        progress: Option<Py<PyAny>>,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        py.detach(|| {
            std::thread::scope(|scope| {
                let (running, ended) = mpsc::channel::<()>();
                let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                let worker = builder.spawn_scoped(scope, move || {
                    // The channel closes when the work returns or panics.
                    let _running = running;
                    work()
                })?;
                let mut is_over = false;
                while !is_over {
                    is_over = ended.recv_timeout(TICK) != Err(RecvTimeoutError::Timeout);
                    // A daemon thread's search may outlive the interpreter, and then just ends.
                    let attended = Python::try_attach(|py| self.attend(py, progress.as_ref()));
                    self.is_cancelled.fetch_or(!matches!(attended, Some(Ok(false))), Relaxed);
                    attended.transpose()?;
                }
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }
}
