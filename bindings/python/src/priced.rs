//! What a pricing call has found, and its state for `pickle`.

use std::sync::Arc;
use std::time::Duration;

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyType;
use twocut::formats::Job;
use twocut::{Column, Direction, Pattern, Pieces, Statistics, Status, StoppedBy};
use twocut_problem::Panel;

use crate::errors::Failure;
use crate::jobs::Problem;
use crate::results::in_python;

/// What a pricer and its results share.
pub struct Model {
    pub job: Job,
    /// The `Problem` that the job was made from.
    problem: Py<PyAny>,
}

impl Model {
    pub fn new(given: &Bound<PyAny>) -> Result<Arc<Self>, Failure> {
        let problem: Problem = given.extract()?;
        let job = problem.job(|list, settings| list.job_to_model(settings, problem.options()))?;
        Ok(Arc::new(Self { job, problem: given.clone().unbind() }))
    }
}

/// What `Pricer.improve` or `Pricer.price` found. It can be pickled.
#[pyclass(frozen, module = "twocut._twocut")]
pub struct Priced {
    pub model: Arc<Model>,
    pub duals: Vec<f64>,
    pub priced: twocut::Priced,
    pub elapsed: Duration,
}

impl Priced {
    fn column_at(&self, column: usize) -> PyResult<&Column> {
        let missing = || PyIndexError::new_err(format!("there is no column {column}"));
        self.priced.columns().get(column).ok_or_else(missing)
    }
}

#[pymethods]
impl Priced {
    /// "optimal", or "stopped" if the search ended before a proof.
    #[getter]
    fn status(&self) -> String {
        self.priced.status().to_string()
    }

    /// "time", "signal", "memory", "first", "depth", "work" or "exhausted", if it was stopped.
    #[getter]
    fn stopped_by(&self) -> Option<String> {
        self.priced.stopped_by().map(|reason| reason.to_string())
    }

    /// Whether there is a pattern above the threshold.
    #[getter]
    fn found(&self) -> bool {
        self.priced.best().is_some()
    }

    /// The best pattern's sum of duals, or 0 if none was found.
    #[getter]
    fn value(&self) -> f64 {
        self.priced.best().map_or(0.0, Column::value)
    }

    /// No pattern is worth more.
    #[getter]
    fn bound(&self) -> f64 {
        self.priced.bound()
    }

    /// The best pattern's pieces of each item, or `None` if none was found.
    #[getter]
    fn column(&self) -> Option<&[u64]> {
        self.priced.best().map(Column::counts)
    }

    /// All columns that were found, the best first.
    #[getter]
    fn columns(&self) -> Vec<&[u64]> {
        self.priced.columns().iter().map(Column::counts).collect()
    }

    /// The sum of duals of each of the `columns`.
    #[getter]
    fn values(&self) -> Vec<f64> {
        self.priced.columns().iter().map(Column::value).collect()
    }

    /// The work that the search has done.
    #[getter]
    fn statistics<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let work = self.priced.statistics();
        py.import("twocut._results")?.call_method1("Statistics", (work.nodes, work.evaluations))
    }

    /// Every piece of one of the `columns`, with its coordinates.
    #[pyo3(signature = (column = 0))]
    fn placements<'py>(&self, py: Python<'py>, column: usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let job = &self.model.job;
        let placed = self.column_at(column)?.pattern().placements(job.instance(), job.options());
        in_python(py, job, placed)
    }

    /// The cuts of one of the `columns`, to any depth.
    #[pyo3(signature = (column = 0))]
    fn tree<'py>(&self, py: Python<'py>, column: usize) -> PyResult<Bound<'py, PyAny>> {
        self.column_at(column)?;
        py.import("twocut._tree")?.call_method1("tree_of_column", (self.to_json(), column))
    }

    /// The answer as `twocut price` writes it, with the patterns.
    fn to_json(&self) -> String {
        self.model.job.priced_json(&self.priced, self.elapsed)
    }

    fn __repr__(&self) -> String {
        format!(
            "Priced(status='{}', value={:?}, bound={:?}, columns={})",
            self.status(),
            self.value(),
            self.bound(),
            self.priced.columns().len()
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (State,))> {
        let patterns = self.priced.columns().iter().map(|column| PatternState {
            is_along_length: column.pattern().first_cut() == Direction::Length,
            strips: column.pattern().panels.iter().map(PanelState::of).collect(),
        });
        let state = State {
            problem: self.model.problem.clone_ref(py),
            duals: self.duals.clone(),
            patterns: patterns.collect(),
            bound: self.bound(),
            status: self.status(),
            stopped_by: self.stopped_by(),
            nodes: self.priced.statistics().nodes,
            evaluations: self.priced.statistics().evaluations,
            nanoseconds: self.elapsed.as_nanos() as u64,
        };
        Ok((py.get_type::<Self>().getattr("_restored")?, (state,)))
    }

    #[classmethod]
    fn _restored(class: &Bound<PyType>, state: State) -> Result<Self, Failure> {
        let columns = state.patterns.iter().map(|pattern| {
            let way = if pattern.is_along_length { Direction::Length } else { Direction::Width };
            let strips = pattern.strips.iter().map(PanelState::restored);
            Column::new(Pattern::of(way, strips), &state.duals)
        });
        let mut statistics = Statistics::default();
        statistics.nodes = state.nodes;
        statistics.evaluations = state.evaluations;
        let priced = twocut::Priced {
            columns: columns.collect(),
            bound: state.bound,
            status: named(STATUSES, &state.status)?,
            stopped_by: state.stopped_by.map(|name| named(REASONS, &name)).transpose()?,
            statistics,
        };
        let model = Model::new(state.problem.bind(class.py()))?;
        let elapsed = Duration::from_nanos(state.nanoseconds);
        Ok(Self { model, duals: state.duals, priced, elapsed })
    }
}

/// A state has one of these statuses, by its name.
const STATUSES: &[Status] = &[Status::Optimal, Status::Stopped];

/// The state of a stopped call has one of these reasons, by its name.
const REASONS: &[StoppedBy] = {
    use StoppedBy::{Depth, Exhausted, First, Memory, Signal, Time, Work};
    &[Time, Signal, Memory, First, Depth, Work, Exhausted]
};

fn named<T: Copy + ToString>(values: &[T], name: &str) -> PyResult<T> {
    let value = values.iter().find(|value| value.to_string() == name);
    value.copied().ok_or_else(|| PyValueError::new_err(format!("{name} is no state of a Priced")))
}

/// A `Priced` as plain data. Its JSON would not do: a column may exceed the instance's own demands.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct State {
    problem: Py<PyAny>,
    duals: Vec<f64>,
    patterns: Vec<PatternState>,
    bound: f64,
    status: String,
    stopped_by: Option<String>,
    nodes: u64,
    evaluations: u64,
    nanoseconds: u64,
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct PatternState {
    is_along_length: bool,
    strips: Vec<PanelState>,
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct PanelState {
    size: u64,
    repeat: u64,
    group: Option<u32>,
    pieces: Vec<PiecesState>,
    panels: Vec<Self>,
}

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct PiecesState {
    item: usize,
    count: u64,
    rotated: bool,
}

impl PanelState {
    fn of(panel: &Panel) -> Self {
        let pieces = panel.pieces.iter().map(|lot| PiecesState {
            item: lot.item(),
            count: lot.count(),
            rotated: lot.rotated(),
        });
        Self {
            size: panel.size,
            repeat: panel.repeat,
            group: panel.group,
            pieces: pieces.collect(),
            panels: panel.panels.iter().map(Self::of).collect(),
        }
    }

    fn restored(&self) -> Panel {
        let pieces = self.pieces.iter().map(|lot| Pieces::new(lot.item, lot.count, lot.rotated));
        let shape = Panel::of(self.size, self.repeat, self.panels.iter().map(Self::restored));
        Panel { pieces: pieces.collect(), group: self.group, ..shape }
    }
}
