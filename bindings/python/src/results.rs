//! Checks and shows a result that comes as JSON.

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use twocut::formats::{Job, Message};

use crate::errors::Failure;
use crate::jobs::Problem;
use crate::running::{Exact, Watch, exact};

const MAX_PLACEMENTS: usize = 1_000_000;

/// What a check finds, as JSON; and the exact value or cost, if it can be cut.
#[pyfunction]
pub fn verdict(problem: Problem, result: &str) -> Result<(String, Option<Exact>), Failure> {
    let (job, claim) = problem.job_for(result, problem.options())?;
    let finding = job.finding(&claim, Message::to_string);
    let worth = finding.report.as_ref().map(|report| exact(report.worth()));
    Ok((twocut_formats::json::line(&finding), worth))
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
    let (job, claim) = problem.original_job(result)?;
    let mut report = job.restate(&claim)?;
    if let Some(least) = min_offcut {
        report = report.with_min_offcut(least)?;
    }
    Ok(report.written_as(form)?)
}

/// `(item, strip, rotated, [x, y, length, width])`
pub type Piece = (usize, u64, bool, [Exact; 4]);

#[pyfunction]
pub fn placements(problem: Problem, result: &str, batch: usize) -> Result<Vec<Piece>, Failure> {
    let (job, claim) = problem.original_job(result)?;
    let report = job.restate(&claim)?;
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
