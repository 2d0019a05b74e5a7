//! Checks and shows a result that comes as JSON.

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use twocut::Placement;
use twocut::formats::{Job, Message};

use crate::errors::Failure;
use crate::exact::Exact;
use crate::jobs::Problem;
use crate::watch::Watch;

/// A list of placements has at most this many, since each is a Python object.
const MAX_PLACEMENTS: usize = 1_000_000;

#[derive(IntoPyObject)]
pub struct Verdict {
    /// What `twocut check --json` writes.
    json: String,
    /// The value or the cost, if the result can be cut.
    worth: Option<Exact>,
}

#[pyfunction]
pub fn verdict(problem: Problem, result: &str) -> Result<Verdict, Failure> {
    let claim = Problem::claim(result)?;
    let job = problem.job(|list, settings| list.job_for(&claim, settings, problem.options()))?;
    let finding = job.finding(&claim, Message::to_string);
    let worth = finding.report.as_ref().map(|report| report.worth().into());
    Ok(Verdict { json: twocut_formats::json::line(&finding), worth })
}

/// Returns why the proof does not show that a valid result is the best, if it does not.
#[pyfunction]
pub fn certify(
    py: Python,
    problem: Problem,
    result: &str,
    proof: PathBuf,
) -> Result<Option<String>, Failure> {
    let watch = Watch::default();
    watch.run(py, None, || {
        let claim = Problem::claim(result)?;
        let options = watch.stopping(problem.options());
        let job = problem.job(|list, settings| list.job_for(&claim, settings, options))?;
        let certified = job.check(&claim)?.certify(BufReader::new(File::open(proof)?));
        Ok(certified.err().map(|refusal| refusal.to_string()))
    })
}

#[pyfunction]
pub fn render(
    problem: Problem,
    result: &str,
    form: &str,
    min_offcut: Option<&str>,
) -> Result<String, Failure> {
    let claim = Problem::claim(result)?;
    let job = problem.original_job(&claim)?;
    let mut report = job.restate(&claim)?;
    if let Some(least) = min_offcut {
        report = report.with_min_offcut(least)?;
    }
    Ok(report.written_as(form)?)
}

#[pyfunction]
pub fn placements<'py>(
    py: Python<'py>,
    problem: Problem,
    result: &str,
    batch: usize,
) -> Result<Vec<Bound<'py, PyAny>>, Failure> {
    let claim = Problem::claim(result)?;
    let job = problem.original_job(&claim)?;
    let report = job.restate(&claim)?;
    let Some(batch) = report.batches().get(batch) else { return Ok(Vec::new()) };
    Ok(in_python(py, &job, job.order().placements(batch, job.options()))?)
}

/// Makes a `twocut.Placement` of each, in the job's unit.
pub fn in_python<'py>(
    py: Python<'py>,
    job: &Job,
    pieces: impl Iterator<Item = Placement>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let pieces = Vec::from_iter(pieces.take(MAX_PLACEMENTS + 1));
    if pieces.len() > MAX_PLACEMENTS {
        return Err(PyMemoryError::new_err("there are over a million pieces to list"));
    }
    let class = py.import("twocut._results")?.getattr("Placement")?;
    let convert = |piece: &Placement| {
        let [x, y, length, width] =
            [piece.x, piece.y, piece.length, piece.width].map(|steps| Exact::from(job.size(steps)));
        class.call1((piece.item, piece.strip, x, y, length, width, piece.rotated))
    };
    pieces.iter().map(convert).collect()
}
