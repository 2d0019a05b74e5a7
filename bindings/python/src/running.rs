//! Solving a sheet and planning an order.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use pyo3::prelude::*;
use twocut::{NoCertificate, PlanOptions, Target};

use crate::errors::{Failure, PlainNote, plain_notes};
use crate::exact::Exact;
use crate::jobs::Problem;
use crate::watch::Watch;

#[derive(IntoPyObject)]
pub struct Finished {
    json: String,
    text: String,
    /// A pattern's value, or a plan's cost.
    worth: Exact,
    bound: Exact,
    notes: Vec<PlainNote>,
    /// Why no certificate was written, if one was asked for.
    no_certificate: Option<String>,
    nodes: u64,
    evaluations: u64,
}

#[derive(FromPyObject)]
pub struct CertificateFile {
    path: PathBuf,
    /// The files that the instance was read from, which it must not replace.
    inputs: Vec<PathBuf>,
}

impl CertificateFile {
    fn target(self) -> Result<Target, Failure> {
        Ok(Target::new(&self.path, &self.inputs)?)
    }
}

/// Returns why there is no proof, if there is a target and none could be written.
fn write_proof<T>(
    target: Option<Target>,
    prove: impl FnOnce(&mut dyn Write) -> Result<T, NoCertificate>,
) -> Result<Option<String>, Failure> {
    let Some(target) = target else { return Ok(None) };
    Ok(target.write_proof(prove)?.err().map(|cause| cause.to_string()))
}

#[pyfunction]
pub fn solve(
    py: Python,
    problem: Problem,
    progress: Option<Py<PyAny>>,
    certificate: Option<CertificateFile>,
) -> Result<Finished, Failure> {
    let target = certificate.map(CertificateFile::target).transpose()?;
    let watch = Watch::default();
    watch.run(py, progress, || {
        let options = watch.stopping(problem.options());
        let job = Arc::new(problem.job(|list, settings| list.job(settings, options))?);
        let options = job.options().clone().with_progress({
            let job = Arc::clone(&job);
            let watch = watch.clone();
            move |now| watch.report(vec![job.value(now.value).into(), job.value(now.bound).into()])
        });
        let start = Instant::now();
        let solution =
            twocut::solve(job.instance(), &options).map_err(|error| job.explain(&error))?;
        let report = job.solved(&solution, start.elapsed());
        let no_certificate = write_proof(target, |out| {
            twocut::write_solution_certificate(job.instance(), job.options(), &solution, out)
        })?;
        Ok(Finished {
            json: report.json(),
            text: report.text(),
            worth: job.value(solution.value()).into(),
            bound: job.value(solution.bound()).into(),
            notes: plain_notes(job.notes()),
            no_certificate,
            nodes: solution.statistics().nodes,
            evaluations: solution.statistics().evaluations,
        })
    })
}

#[pyfunction]
pub fn plan(
    py: Python,
    problem: Problem,
    progress: Option<Py<PyAny>>,
    certificate: Option<CertificateFile>,
    prove: bool,
    converge_lp: bool,
    partial: bool,
) -> Result<Finished, Failure> {
    let target = certificate.map(CertificateFile::target).transpose()?;
    let effort =
        PlanOptions::new().with_prove(prove).with_converge_lp(converge_lp).with_partial(partial);
    let watch = Watch::default();
    watch.run(py, progress, || {
        let options = watch.stopping(problem.options());
        let job = Arc::new(problem.job(|list, settings| list.order(settings, options))?);
        let effort = effort.with_progress({
            let job = Arc::clone(&job);
            let watch = watch.clone();
            move |now| {
                let [cost, cost_bound] =
                    [now.cost, now.cost_bound].map(|steps| job.cost(steps).into());
                watch.report(vec![now.sheets.into(), now.bound.into(), cost, cost_bound]);
            }
        });
        let start = Instant::now();
        let plan = twocut::plan(job.order(), job.options(), &effort)
            .map_err(|error| job.explain(&error))?;
        let report = job.planned(&plan, start.elapsed());
        let no_certificate = write_proof(target, |out| {
            twocut::write_plan_certificate(job.order(), job.options(), &plan, out)
        })?;
        Ok(Finished {
            json: report.json(),
            text: report.text(),
            worth: job.cost(plan.cost()).into(),
            bound: job.cost(plan.cost_bound()).into(),
            notes: plain_notes(job.notes()),
            no_certificate,
            nodes: 0,
            evaluations: 0,
        })
    })
}
