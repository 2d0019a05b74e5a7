//! From bytes and settings to a job.

use std::ffi::OsString;
use std::io::Read;
use std::time::Duration;

use pyo3::exceptions::PyFileNotFoundError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use twocut::formats::{Claim, CutList, Input, Job, MAX_FILE_BYTES, Refusal, Settings};
use twocut::{Export, FirstCut, Options};
use twocut_formats::{Scope, Setting, Takes};

use crate::errors::{Failure, PlainNote, plain_notes};

#[derive(IntoPyObject)]
pub struct SettingRow {
    name: &'static str,
    scope: &'static str,
    /// Whether it is a switch, or takes one text or several.
    takes: &'static str,
}

#[pyfunction]
pub fn settings() -> Vec<SettingRow> {
    let row = |setting: &Setting| {
        let description = setting.description();
        let scope = match description.scope {
            Scope::Rule => "rule",
            Scope::Selection => "selection",
            Scope::Reading => "reading",
        };
        let takes = match description.takes {
            Takes::Switch => "switch",
            Takes::One(_) => "one",
            Takes::Several(_) => "several",
        };
        SettingRow { name: description.name, scope, takes }
    };
    Setting::ALL.iter().map(row).collect()
}

/// An instance's JSON, its settings, and the limits of a run.
#[derive(FromPyObject)]
pub struct Problem {
    json: String,
    settings: Vec<(String, String)>,
    time_limit: Option<f64>,
    threads: usize,
    memory_bytes: u64,
    allow_surplus: bool,
}

impl Problem {
    pub fn options(&self) -> Options {
        let options = Options::new()
            .with_threads(self.threads)
            .with_memory_limit(self.memory_bytes)
            .with_allow_surplus(self.allow_surplus);
        // An infinite limit is none.
        match self.time_limit.map(Duration::try_from_secs_f64) {
            Some(Ok(limit)) => options.with_time_limit(limit),
            _ => options,
        }
    }

    pub fn job(
        &self,
        make: impl FnOnce(&CutList, &Settings) -> Result<Job, Refusal>,
    ) -> Result<Job, Refusal> {
        let settings = Settings::from_pairs(&self.settings)?;
        make(&CutList::read(&Input::new("", &*self.json), &Settings::new())?, &settings)
    }

    pub fn claim(result: &str) -> Result<Claim, Refusal> {
        Claim::read(&Input::new("the result", result))
    }

    /// The job that a result was made for.
    pub fn original_job(&self, claim: &Claim) -> Result<Job, Refusal> {
        self.job(|list, settings| list.original_job(claim, settings, self.options()))
    }
}

#[derive(FromPyObject)]
pub enum Source {
    Path(String),
    Bytes(PyBackedBytes),
}

/// Returns `None` if there is no such file.
fn load(path: &str) -> std::io::Result<Option<Vec<u8>>> {
    if !std::fs::metadata(path).is_ok_and(|metadata| !metadata.is_dir()) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(Some(bytes))
}

fn missing(path: &str) -> PyErr {
    PyFileNotFoundError::new_err((2, "No such file", path.to_owned()))
}

#[derive(IntoPyObject)]
pub struct Reading {
    /// The list in the form that was asked for.
    text: String,
    notes: Vec<PlainNote>,
    /// The files that were read.
    files: Vec<OsString>,
}

#[pyfunction]
#[pyo3(signature = (source, sheets, settings, form = "json"))]
pub fn read(
    py: Python,
    source: Source,
    sheets: Option<Source>,
    settings: Vec<(String, String)>,
    form: &str,
) -> Result<Reading, Failure> {
    py.detach(|| {
        let mut files = Vec::new();
        let mut load = |path: &str| {
            let bytes = load(path)?;
            if bytes.is_some() {
                files.push(std::path::absolute(path)?.into_os_string());
            }
            std::io::Result::Ok(bytes)
        };
        let input = match &source {
            Source::Path(path) => Input::gather(path, &mut load)?.ok_or_else(|| missing(path))?,
            Source::Bytes(bytes) => Input::new("", &**bytes),
        };
        let input = match &sheets {
            Some(Source::Path(path)) => {
                input.with_sheets(path, load(path)?.ok_or_else(|| missing(path))?)
            }
            Some(Source::Bytes(bytes)) => input.with_sheets("the sheets", &**bytes),
            None => input,
        };
        let settings = Settings::from_pairs(&settings)?;
        let list = CutList::read(&input, &settings)?.under(&settings)?.with_rules(&settings);
        let text = match form {
            "view" => list.view(),
            "csv" => list.to_csv(),
            "instance" => list.to_json_for_a_binding(),
            _ => list.to_json(),
        };
        Ok(Reading { text, notes: plain_notes(list.notes()), files })
    })
}

#[pyfunction]
pub fn export(
    py: Python,
    problem: Problem,
    model: &str,
    mps: bool,
    symmetry: bool,
    cap_shelves: bool,
    minimize: bool,
) -> Result<String, Failure> {
    let export = Export::new(model)?
        .with_mps(mps)
        .with_symmetry(symmetry)
        .with_cap_shelves(cap_shelves)
        .with_minimize(minimize);
    let options = problem.options().with_first_cut(FirstCut::Length);
    py.detach(|| {
        let job = problem.job(|list, settings| list.job_to_model(settings, options))?;
        Ok(export.text(&job)?)
    })
}
