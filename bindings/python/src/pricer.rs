//! The pricer. A call stays on the caller's thread, since starting another would cost more than most
//! calls do.

use std::cell::Cell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use twocut::PriceOptions;

use crate::errors::Failure;
use crate::priced::{Model, Priced};

const TICK: Duration = Duration::from_millis(20);

thread_local! {
    /// When the call that this thread is in should next look for Ctrl-C.
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
}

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

/// Lists and tuples as they are, and arrays by their own `tolist`.
fn plain<'py>(numbers: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let is_plain = numbers.is_instance_of::<PyList>() || numbers.is_instance_of::<PyTuple>();
    if is_plain || !numbers.hasattr("tolist")? {
        Ok(numbers.clone())
    } else {
        numbers.call_method0("tolist")
    }
}

fn columns(columns: &Bound<PyAny>) -> PyResult<Vec<Vec<u64>>> {
    plain(columns)?.try_iter()?.map(|column| plain(&column?)?.extract()).collect()
}

#[pyclass(frozen, subclass, module = "twocut._twocut")]
pub struct Pricer {
    model: Arc<Model>,
    pricer: Mutex<twocut::Pricer>,
    raised: Raised,
}

impl Pricer {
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

    /// Find the pattern whose pieces have the largest sum of duals, one dual per item.
    ///
    /// With a threshold it returns only patterns worth more, or proves that there is none.
    /// `tolerance` is the absolute gap that counts as optimal. `exclude` holds columns, as counts for
    /// each item, that this call must not return. `time_limit` in seconds, and `work_limit` in about nanoseconds,
    /// hold for this call alone, and the second is repeatable.
    #[pyo3(signature = (duals, *, threshold = None, tolerance = 1e-6, stop_at_first = false, max_columns = 1, exclude = None, time_limit = None, work_limit = None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn price(
        &self,
        duals: &Bound<PyAny>,
        threshold: Option<f64>,
        tolerance: f64,
        stop_at_first: bool,
        max_columns: usize,
        exclude: Option<&Bound<PyAny>>,
        time_limit: Option<f64>,
        work_limit: Option<u64>,
    ) -> Result<Priced, Failure> {
        let (py, duals) = (duals.py(), plain(duals)?.extract::<Vec<f64>>()?);
        let options = PriceOptions::new()
            .with_tolerance(tolerance)
            .with_stop_at_first(stop_at_first)
            .with_max_columns(max_columns)
            .with_exclude(exclude.map(columns).transpose()?.unwrap_or_default());
        let options = threshold.into_iter().fold(options, PriceOptions::with_threshold);
        let limit = time_limit
            .filter(|&own| own != f64::INFINITY)
            .map(Duration::try_from_secs_f64)
            .transpose();
        let limit = limit.map_err(|_| {
            PyValueError::new_err("time_limit: expected a number of seconds from 0")
        })?;
        let options = limit.into_iter().fold(options, PriceOptions::with_time_limit);
        let options = work_limit.into_iter().fold(options, PriceOptions::with_work_limit);
        let (mut guard, start) = (self.lock()?, Instant::now());
        let pricer = &mut *guard;
        NEXT_LOOK.set(Some(start + TICK));
        let priced = py.detach(|| pricer.price(&duals, &options))?;
        match self.raised.lock().unwrap_or_else(PoisonError::into_inner).take() {
            Some(error) => Err(error.into()),
            None => Ok(Priced {
                model: Arc::clone(&self.model),
                duals,
                priced,
                elapsed: start.elapsed(),
            }),
        }
    }

    /// The demands in force. `None` is no limit.
    #[getter]
    fn demands(&self) -> PyResult<Vec<Option<u64>>> {
        Ok(self
            .lock()?
            .demands()
            .iter()
            .map(|&demand| Some(demand).filter(|&demand| demand < u64::MAX))
            .collect())
    }

    /// Replace the demands for the calls that follow. `None` is no limit.
    fn set_demands(&self, demands: &Bound<PyAny>) -> Result<(), Failure> {
        let demands = plain(demands)?.extract::<Vec<Option<u64>>>()?;
        Ok(self.lock()?.set_demands(&Vec::from_iter(
            demands.into_iter().map(|demand| demand.unwrap_or(u64::MAX)),
        ))?)
    }
}
