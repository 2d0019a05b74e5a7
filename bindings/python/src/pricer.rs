//! The pricer. A call stays on the caller's thread, since starting another would cost more than most
//! calls do.

use std::cell::Cell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Instant;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use twocut::PriceOptions;

use crate::errors::Failure;
use crate::priced::{Model, Priced};
use crate::request::{plain, with_keywords};
use crate::watch::TICK;

thread_local! {
    /// When the call that this thread is in should next look for Ctrl-C.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The exception that a signal handler has raised during a call.
type Raised = Arc<Mutex<Option<PyErr>>>;

fn is_interrupted(raised: &Raised) -> bool {
    if NEXT_LOOK.get().is_none_or(|due| Instant::now() < due) {
        return false;
    }
    NEXT_LOOK.set(Some(Instant::now() + TICK));
    // A daemon thread's call may outlive the interpreter, and then just ends.
    let Some(checked) = Python::try_attach(|py| py.check_signals()) else { return true };
    let Err(error) = checked else { return false };
    *raised.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
    true
}

#[pyclass(frozen, subclass, module = "twocut._twocut")]
pub struct Pricer {
    model: Arc<Model>,
    pricer: Mutex<twocut::Pricer>,
    raised: Raised,
}

impl Pricer {
    fn call(&self, duals: &Bound<PyAny>, options: &PriceOptions) -> Result<Priced, Failure> {
        let py = duals.py();
        let duals: Vec<f64> = plain(duals)?.extract()?;
        let pricer = &mut *self.lock()?;
        let start = Instant::now();
        NEXT_LOOK.set(Some(start + TICK));
        let priced = py.detach(|| pricer.price(&duals, options))?;
        if let Some(error) = self.raised.lock().unwrap_or_else(PoisonError::into_inner).take() {
            return Err(error.into());
        }
        Ok(Priced { model: Arc::clone(&self.model), duals, priced, elapsed: start.elapsed() })
    }

    fn lock(&self) -> PyResult<MutexGuard<'_, twocut::Pricer>> {
        match self.pricer.try_lock() {
            Ok(pricer) => Ok(pricer),
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "this Pricer is in use by another call; make one for each thread",
            )),
        }
    }
}

#[pymethods]
impl Pricer {
    #[new]
    fn new(problem: &Bound<PyAny>) -> Result<Self, Failure> {
        let model = Model::new(problem)?;
        let raised = Raised::default();
        let shared = Arc::clone(&raised);
        let options = model.job.options().clone().with_stop_signal(move || is_interrupted(&shared));
        let pricer = twocut::Pricer::new(model.job.instance(), &options)?;
        Ok(Self { model, pricer: Mutex::new(pricer), raised })
    }

    /// Find several good columns above the threshold, soon, or prove that there is none.
    ///
    /// This is the call for column generation. It is `price` with `stop_at_first` and 30 columns, and takes the same
    /// keywords.
    #[pyo3(signature = (duals, threshold, **keywords))]
    fn improve(
        &self,
        duals: &Bound<PyAny>,
        threshold: f64,
        keywords: Option<&Bound<PyDict>>,
    ) -> Result<Priced, Failure> {
        self.call(duals, &with_keywords(PriceOptions::improving(threshold), keywords)?)
    }

    /// Find the pattern whose pieces have the largest sum of duals, one dual per item.
    ///
    /// Each keyword holds for this call alone:
    ///
    /// - `threshold`: return only patterns worth more, or prove that there is none.
    /// - `tolerance`: the absolute gap that counts as optimal; 1e-6 by default.
    /// - `stop_at_first`, `max_columns`: end soon after the first such pattern, and return up to so many.
    /// - `exclude`: columns, as counts for each item, that must not be returned.
    /// - `least`: the fewest pieces of each item that a column must have.
    /// - `apart`, `together`: pairs of items, of which a column has at most one, or both or neither.
    /// - `time_limit`, `work_limit`: in seconds, and in repeatable units of about a nanosecond.
    #[pyo3(signature = (duals, **keywords))]
    fn price(
        &self,
        duals: &Bound<PyAny>,
        keywords: Option<&Bound<PyDict>>,
    ) -> Result<Priced, Failure> {
        self.call(duals, &with_keywords(PriceOptions::new(), keywords)?)
    }

    /// The demands in force. `None` is no limit.
    #[getter]
    fn demands(&self) -> PyResult<Vec<Option<u64>>> {
        let limited = |&demand: &u64| (demand < u64::MAX).then_some(demand);
        Ok(self.lock()?.demands().iter().map(limited).collect())
    }

    /// Replace the demands for the calls that follow. `None` is no limit.
    fn set_demands(&self, demands: &Bound<PyAny>) -> Result<(), Failure> {
        let demands: Vec<Option<u64>> = plain(demands)?.extract()?;
        let demands = Vec::from_iter(demands.iter().map(|demand| demand.unwrap_or(u64::MAX)));
        Ok(self.lock()?.set_demands(&demands)?)
    }
}
