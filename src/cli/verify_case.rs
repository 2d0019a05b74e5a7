//! Verifies one case: solves it, compares the value with the known ones, and checks the pattern in every way.

use std::cmp::Ordering;
use std::io::{self, BufReader, Seek};
use std::time::{Duration, Instant};

use serde::Serialize;
use twocut_certificate::check_certificate;
use twocut_formats::json::UpperBound;
use twocut_formats::{Job, Ratio, Refusal, printable, refusal, write};
use twocut_problem::{Matches, Options, Solution, Status};

use super::console;
use super::published::{Case, Kind};
use crate::milp::{Extras, Formulation, Types};
use crate::prover::{NoCertificate, refuse_without_format, write_certificate};

/// A built-in case that has never been proved gets this long by default.
const OPEN_CASE_TIME: Duration = Duration::from_secs(10);

/// What holds for all cases of a run.
pub(super) struct Conditions {
    pub options: Options,
    /// Whether a certificate is written and checked too.
    pub certify: bool,
    pub is_users_table: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Agreement {
    Reproduced,
    /// Above a best known value.
    Beaten,
    /// Nothing is published, and it is the optimum that twocut has recorded.
    Confirmed,
    /// It is proved, and there is nothing to compare it with.
    Solved,
    Mismatch,
    #[default]
    Skipped,
}

impl Agreement {
    pub fn word(self) -> &'static str {
        match self {
            Self::Reproduced => "reproduced",
            Self::Beaten => "beaten",
            Self::Confirmed => "confirmed",
            Self::Solved => "solved",
            Self::Mismatch => "MISMATCH",
            Self::Skipped => "skipped",
        }
    }
}

#[derive(Default, Serialize)]
pub(super) struct Checked<'a> {
    pub suite: &'a str,
    pub name: &'a str,
    pub path: &'a str,
    pub published: Option<&'a str>,
    kind: Kind,
    source: &'a str,
    pub value: Option<Ratio>,
    pub bound: Option<UpperBound>,
    pub status: Option<String>,
    pub seconds: Option<f64>,
    pub result: Agreement,
    /// The models that accept the pattern at our value, and those too large to build.
    models_passed: Vec<&'static str>,
    pub models_skipped: Vec<&'static str>,
    #[serde(skip)]
    models: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certified: Option<bool>,
    pub remarks: Vec<String>,
}

pub(super) fn verify<'a>(case: &'a Case, conditions: &Conditions) -> Result<Checked<'a>, Refusal> {
    let mut checked = Checked {
        suite: &case.suite,
        name: &case.name,
        path: &case.path,
        published: case.published.as_ref().map(|published| published.text.as_str()),
        kind: case.kind,
        source: &case.source,
        certified: conditions.certify.then_some(false),
        ..Checked::default()
    };
    if console::was_interrupted() {
        checked.remarks.push("interrupted".to_owned());
        return Ok(checked);
    }
    let mut options = console::interruptible(conditions.options.clone());
    let is_open = case.ours.is_none() && !conditions.is_users_table;
    options.time_limit = options.time_limit.or(is_open.then_some(OPEN_CASE_TIME));
    let Some(job) = case.load(options, &mut Vec::new())? else {
        checked.remarks.push(match case.path.ends_with(".ins") || conditions.is_users_table {
            true => format!("no file {}", case.path),
            false => format!("no files {}_items.csv and _bins.csv", case.path),
        });
        return Ok(checked);
    };
    let start = Instant::now();
    let solution = twocut_solver::solve(job.instance(), &job.options);
    let solution = solution.map_err(|error| job.explain(&error).at(printable(&case.path)))?;
    checked.seconds = Some(start.elapsed().as_secs_f64());
    checked.value = Some(job.value(solution.value()));
    checked.bound = Some(UpperBound(job.value(solution.bound())));
    checked.status = Some(solution.status().to_string());
    checked.compare(case, &job, &solution);
    checked.check_pattern(&job, &solution);
    let has_format = refuse_without_format(job.order(), job.options(), false).is_ok();
    if conditions.certify && has_format && solution.status() == Status::Optimal {
        checked
            .certify(&job, &solution)
            .map_err(|error| refusal!("cannot use a temporary file: {error}"))?;
    }
    Ok(checked)
}

impl Checked<'_> {
    pub fn row(&self) -> String {
        let kind = match self.kind {
            Kind::Optimum => "optimum",
            Kind::BestKnown => "best known",
            Kind::Ours => "(ours)",
        };
        let result = self.result.word();
        let figures = [
            self.value.map(|value| value.to_string()),
            self.seconds.map(|seconds| write::duration(Duration::from_secs_f64(seconds))),
            (self.models > 0).then(|| format!("{}/{}", self.models_passed.len(), self.models)),
        ];
        let [value, time, models] = figures.each_ref().map(|text| text.as_deref().unwrap_or("-"));
        let certified = if self.certified == Some(true) { ", certified" } else { "" };
        let remarks: String = self.remarks.iter().map(|remark| format!("; {remark}")).collect();
        let result = format!("{result}{certified}{remarks}");
        row([
            self.suite,
            self.name,
            self.published.unwrap_or("-"),
            kind,
            value,
            time,
            models,
            &result,
        ])
    }

    fn fail(&mut self, remark: String) {
        self.result = Agreement::Mismatch;
        self.remarks.push(remark);
    }

    fn compare(&mut self, case: &Case, job: &Job, solution: &Solution) {
        let against_published =
            |steps| case.published.as_ref().map(|published| published.against(job, steps));
        let value = against_published(solution.value());
        let bound = against_published(solution.bound());
        let proved = job.value(solution.value())..=job.value(solution.bound());
        if bound == Some(Ordering::Less) {
            self.fail("our bound is below the published value".to_owned());
        } else if value == Some(Ordering::Greater) && case.kind == Kind::Optimum {
            self.fail("our value is above the published optimum".to_owned());
        } else if case.published_bound.is_some_and(|bound| *proved.start() > bound) {
            self.fail("our value is above the published bound".to_owned());
        } else if let Some(ours) = case.ours.filter(|ours| !proved.contains(ours)) {
            self.fail(format!("twocut has proved {ours} before"));
        } else if solution.status() == Status::Infeasible {
            self.fail("no pattern has the least counts".to_owned());
        } else if solution.status() != Status::Optimal {
            self.remarks.push(format!(
                "stopped before a proof, with the bound {}",
                proved.end().as_upper_bound()
            ));
        } else {
            self.result = match (value, case.ours) {
                (Some(Ordering::Greater), _) => Agreement::Beaten,
                (Some(_), _) if case.kind != Kind::Ours => Agreement::Reproduced,
                (None, None) => Agreement::Solved,
                _ => Agreement::Confirmed,
            };
        }
    }

    fn certify(&mut self, job: &Job, solution: &Solution) -> io::Result<()> {
        let mut file = tempfile::tempfile()?;
        match write_certificate(job.instance(), job.options(), solution.value(), &mut file) {
            Ok(()) => {
                file.rewind()?;
                let proof = BufReader::new(file);
                match check_certificate(job.instance(), job.options(), solution.pattern(), proof) {
                    Ok(_) => self.certified = Some(true),
                    Err(cause) if cause.is_undecided => self.remarks.push(cause.to_string()),
                    Err(cause) => self.fail(format!("the certificate is rejected: {cause}")),
                }
            }
            Err(NoCertificate::Output(error)) => return Err(error),
            Err(NoCertificate::NotOptimal) => {
                self.fail("the search for a proof found a better pattern".to_owned())
            }
            Err(cause) => self.remarks.push(cause.to_string()),
        }
        Ok(())
    }

    fn check_pattern(&mut self, job: &Job, solution: &Solution) {
        let pattern = solution.pattern();
        let value = solution.value();
        match twocut_problem::check(job.instance(), &job.options, pattern) {
            Ok(checked) if checked == value => {}
            Ok(checked) => {
                return self.fail(format!("the checker values the pattern at {checked}"));
            }
            Err(violation) => return self.fail(violation.to_string()),
        }
        let rules = &job.options.rules;
        let has_matches = Matches::new(job.instance().items(), rules).is_some();
        // No model describes these.
        if has_matches || rules.restriction(job.instance().defects()).is_some() {
            return;
        }
        let types = Types::new(job.instance(), &job.options, pattern.first_cut());
        let extras = Extras { symmetry: true, cap_shelves: false };
        let formulations = Formulation::all_for(job.options.rules.pattern_type);
        self.models = formulations.len();
        for &formulation in formulations {
            let name = formulation.name();
            match formulation
                .build(&types, extras, job.options.memory_limit)
                .map(|model| formulation.evaluate(&model, &types, extras, pattern))
            {
                Ok(Ok(objective)) if objective == value => self.models_passed.push(name),
                Ok(Ok(objective)) => self.fail(format!("{name}: the objective is {objective}")),
                Ok(Err(breach)) => self.fail(format!("{name}: {breach}")),
                Err(size) => {
                    self.models_skipped.push(name);
                    self.remarks
                        .push(format!("{name} skipped, too large at {} variables", size.variables));
                }
            }
        }
    }
}

pub(super) fn row(
    [suite, name, published, kind, value, time, models, result]: [&str; 8],
) -> String {
    let row = format!(
        "{suite:<11} {name:<16} {published:>9} {kind:<11}{value:>9}{time:>11}  {models:<7}{result}"
    );
    printable(&row) + "\n"
}
