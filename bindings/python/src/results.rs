//! Checks and shows a result that comes as JSON.

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use twocut::formats::{Job, Report};

use crate::errors::Failure;
use crate::jobs::Problem;
use crate::running::{Exact, Watch, exact};

const MAX_PLACEMENTS: usize = 1_000_000;

/// The first rule that it breaks; or its value or cost, and its sheets.
#[pyfunction]
pub fn verdict(problem: Problem, result: &str) -> Result<(Option<String>, Exact, u64), Failure> {
    let (job, claim) = problem.job_for(result, problem.options())?;
    Ok(match job.check(&claim) {
        Ok(report) => (None, exact(report.worth()), report.sheets()),
        Err(violation) => (Some(violation.to_string()), (0, 1), 0),
    })
}

/// Why the proof does not show that a valid result is the best, if it does not.
#[pyfunction]
pub fn certify(
    py: Python,
    problem: Problem,
    result: &str,
    proof: PathBuf,
) -> Result<Option<String>, Failure> {
    let watch = Watch::default();
    watch.run(py, None, || {
        let (job, claim) = problem.job_for(result, watch.stopping(problem.options()))?;
        Ok(job
            .check(&claim)?
            .certify(BufReader::new(File::open(proof)?))
            .err()
            .map(|refusal| refusal.to_string()))
    })
}

#[pyfunction]
pub fn render(
    problem: Problem,
    result: &str,
    form: &str,
    min_offcut: Option<&str>,
) -> Result<String, Failure> {
    let (job, claim) = problem.job_for(result, problem.options())?;
    let report = min_offcut.into_iter().try_fold(job.restate(&claim)?, Report::with_min_offcut)?;
    Ok(match form {
        "svg" => report.svg(),
        "html" => report.html(),
        "dxf" => report.dxf(),
        "leftover" => report.leftover(),
        _ => report.csv(),
    }?)
}

/// `(item, strip, rotated, [x, y, length, width])`
pub type Piece = (usize, u64, bool, [Exact; 4]);

#[pyfunction]
pub fn placements(problem: Problem, result: &str, batch: usize) -> Result<Vec<Piece>, Failure> {
    let (job, claim) = problem.job_for(result, problem.options())?;
    let report = job.check(&claim)?;
    let pieces = report
        .batches()
        .get(batch)
        .into_iter()
        .flat_map(|batch| job.order().placements(batch, job.options()));
    listed(&job, pieces)
}

pub fn listed(
    job: &Job,
    pieces: impl Iterator<Item = twocut::Placement>,
) -> Result<Vec<Piece>, Failure> {
    let sizes = |piece: twocut::Placement| {
        [piece.x, piece.y, piece.length, piece.width].map(|steps| exact(job.size(steps)))
    };
    let pieces: Vec<Piece> = pieces
        .take(MAX_PLACEMENTS + 1)
        .map(|piece| (piece.item, piece.strip, piece.rotated, sizes(piece)))
        .collect();
    if pieces.len() > MAX_PLACEMENTS {
        return Err(PyMemoryError::new_err("there are over a million pieces to list").into());
    }
    Ok(pieces)
}
