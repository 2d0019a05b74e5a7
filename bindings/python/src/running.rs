//! Long calls. The work runs on a thread of its own, while the caller's thread looks out for Ctrl-C
//! and calls the progress callback.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use twocut::formats::{Job, Ratio, Report};
use twocut::{NoCertificate, Options, PlanOptions, Target};

use crate::errors::{Failure, Fields, notes};
use crate::jobs::Problem;

const TICK: Duration = Duration::from_millis(20);

/// A fraction's two parts.
pub type Exact = (u128, u128);

pub fn exact(number: Ratio) -> Exact {
    (number.numerator(), number.denominator())
}

#[derive(Clone, Default)]
pub struct Watch {
    is_cancelled: Arc<AtomicBool>,
    news: Arc<Mutex<Option<Vec<Exact>>>>,
}

impl Watch {
    pub fn stopping(&self, options: Options) -> Options {
        let is_cancelled = Arc::clone(&self.is_cancelled);
        options.with_stop_signal(move || is_cancelled.load(Relaxed))
    }

    fn swap_news(&self, news: Option<Vec<Exact>>) -> Option<Vec<Exact>> {
        std::mem::replace(&mut self.news.lock().unwrap_or_else(PoisonError::into_inner), news)
    }

    /// `progress` gets the latest news, and ends the run by returning true.
    pub fn run<T: Send>(
        &self,
        py: Python,
        progress: Option<Py<PyAny>>,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let attend = |py: Python| -> PyResult<()> {
            py.check_signals()?;
            if let Some((progress, news)) = progress.as_ref().zip(self.swap_news(None)) {
                self.is_cancelled.fetch_or(
                    progress.bind(py).call1(PyTuple::new(py, news)?)?.is_truthy()?,
                    Relaxed,
                );
            }
            Ok(())
        };
        py.detach(|| {
            std::thread::scope(|scope| {
                let (running, ended) = mpsc::channel::<()>();
                let worker = std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(
                    scope,
                    move || {
                        let _running = running;
                        work()
                    },
                )?;
                let mut is_over = false;
                while !is_over {
                    is_over = ended.recv_timeout(TICK) != Err(mpsc::RecvTimeoutError::Timeout);
                    // A daemon thread's search may outlive the interpreter, and then just ends.
                    let attended = Python::try_attach(attend);
                    self.is_cancelled.fetch_or(!matches!(attended, Some(Ok(()))), Relaxed);
                    attended.transpose()?;
                }
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })
    }
}

/// The JSON, the text, the exact value and bound or cost and bound, the notes, what is to be said
/// about a certificate, and the nodes and evaluations.
type Finished = (String, String, [Exact; 2], Vec<(bool, Fields)>, Option<String>, (u64, u64));

fn finished(
    job: &Job,
    report: &Report,
    numbers: [Ratio; 2],
    failure: Option<NoCertificate>,
    statistics: twocut::Statistics,
) -> Finished {
    (
        report.json(),
        report.text(),
        numbers.map(exact),
        notes(job.notes()),
        failure.map(|cause| cause.to_string()),
        (statistics.nodes, statistics.evaluations),
    )
}

/// Where to write a certificate, and the files that the instance was read from.
#[derive(FromPyObject)]
pub struct Certificate(PathBuf, Vec<PathBuf>);

fn target(certificate: Option<Certificate>) -> Result<Option<Target>, Failure> {
    Ok(certificate.map(|Certificate(path, inputs)| Target::new(&path, &inputs)).transpose()?)
}

#[pyfunction]
pub fn solve(
    py: Python,
    problem: Problem,
    progress: Option<Py<PyAny>>,
    certificate: Option<Certificate>,
) -> Result<Finished, Failure> {
    let target = target(certificate)?;
    let watch = Watch::default();
    watch.run(py, progress, || {
        let job = Arc::new(
            problem.job(|list, settings| list.job(settings, watch.stopping(problem.options())))?,
        );
        let (shared, news, start) = (Arc::clone(&job), watch.clone(), Instant::now());
        let options = job.options().clone().with_progress(move |now| {
            news.swap_news(Some(vec![
                exact(shared.value(now.value)),
                exact(shared.value(now.bound)),
            ]));
        });
        let solution =
            twocut::solve(job.instance(), &options).map_err(|error| job.explain(&error))?;
        let report = job.solved(&solution, start.elapsed());
        let prove = |out: &mut dyn std::io::Write| {
            twocut::write_solution_certificate(job.instance(), job.options(), &solution, out)
        };
        let proved = target.map(|target| target.write_proof(prove)).transpose()?;
        let numbers = [solution.value(), solution.bound()].map(|steps| job.value(steps));
        Ok(finished(&job, &report, numbers, proved.and_then(Result::err), solution.statistics()))
    })
}

#[pyfunction]
pub fn plan(
    py: Python,
    problem: Problem,
    prove: bool,
    effort: (bool, bool),
    progress: Option<Py<PyAny>>,
    certificate: Option<Certificate>,
) -> Result<Finished, Failure> {
    let target = target(certificate)?;
    let (converge_lp, partial) = effort;
    let watch = Watch::default();
    watch.run(py, progress, || {
        let job = Arc::new(
            problem
                .job(|list, settings| list.order(settings, watch.stopping(problem.options())))?,
        );
        let (shared, news, start) = (Arc::clone(&job), watch.clone(), Instant::now());
        let effort = PlanOptions::new()
            .with_prove(prove)
            .with_converge_lp(converge_lp)
            .with_partial(partial)
            .with_progress(move |now| {
                let costs = [now.cost, now.cost_bound].map(|steps| exact(shared.cost(steps)));
                news.swap_news(Some(vec![
                    (now.sheets.into(), 1),
                    (now.bound.into(), 1),
                    costs[0],
                    costs[1],
                ]));
            });
        let plan = twocut::plan(job.order(), job.options(), &effort)
            .map_err(|error| job.explain(&error))?;
        let report = job.planned(&plan, start.elapsed());
        let prove = |out: &mut dyn std::io::Write| {
            twocut::write_plan_certificate(job.order(), job.options(), &plan, out)
        };
        let proved = target.map(|target| target.write_proof(prove)).transpose()?;
        let numbers = [plan.cost(), plan.cost_bound()].map(|steps| job.cost(steps));
        Ok(finished(&job, &report, numbers, proved.and_then(Result::err), Default::default()))
    })
}
