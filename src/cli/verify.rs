//! `twocut verify`.

use std::cmp::Ordering;
use std::io::{self, BufReader, Seek};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::Serialize;
use twocut_certificate::check_certificate;
use twocut_formats::json;
use twocut_formats::write;
use twocut_formats::{Job, Refusal, refusal};
use twocut_problem::{Solution, Status};

use super::arguments::RunArguments;
use super::published::{self, Case, Kind};
use super::verdict::{Outcome, Verdict};
use super::{console, input};
use crate::milp::{Extras, Formulation, Types};
use crate::prover::{NoCertificate, refuse_without_format, write_certificate};

const SUITES: [&str; 8] =
    ["paper", "classic", "atp", "large", "three-stage", "one-group", "frontier", "guillotine"];
/// Those of the data's `guillotine.csv`. They have open cases, which get so long by default.
const LISTED_SUITES: [&str; 7] =
    ["literature", "hopper", "morabito", "ngcutfs", "ab", "velasco", "dozen"];
const OPEN_CASE_TIME: Duration = Duration::from_secs(10);
const MORE_DATA: &str = "For the other cases, clone github.com/fontanf/packingsolver \
                         and run: twocut verify --data packingsolver/data/rectangle";

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut verify
  twocut verify --data packingsolver/data/rectangle --suite paper")]
pub(super) struct Arguments {
    /// The data/rectangle folder of a PackingSolver checkout, or one laid out like it, or a folder with rectangle, eatkg and guillotine.csv
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only this suite; may be repeated [default: the built-in suites but frontier, and guillotine only if DIR has eatkg]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = clap::builder::PossibleValuesParser::new(SUITES.iter().chain(&LISTED_SUITES)))]
    suite: Vec<String>,
    /// Also write and check a certificate for each case
    #[arg(long)]
    certify: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    run: RunArguments,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Agreement {
    Reproduced,
    /// Above a best known value.
    Beaten,
    Mismatch,
    #[default]
    Skipped,
}

#[derive(Default, Serialize)]
struct Checked<'a> {
    suite: &'a str,
    name: &'a str,
    published: Option<&'a str>,
    kind: Kind,
    source: &'a str,
    value: Option<u64>,
    seconds: Option<f64>,
    result: Agreement,
    /// The models that accept the pattern at our value, and those too large to build.
    models_passed: Vec<&'static str>,
    models_skipped: Vec<&'static str>,
    #[serde(skip)]
    models: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified: Option<bool>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct Summary<'a> {
    version: u64,
    reproduced: usize,
    beaten: usize,
    mismatches: usize,
    skipped: usize,
    models_skipped: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified: Option<usize>,
    cases: &'a [Checked<'a>],
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    if let Some(data) = arguments.data.as_ref().filter(|data| !data.is_dir()) {
        return Err(refusal!("--data: {} is not a folder", input::shown(data)));
    }
    let is_chosen = |case: &Case| match (arguments.suite.as_slice(), &arguments.data) {
        ([], None) => case.is_built_in(),
        ([], Some(data)) if case.suite == "guillotine" => data.join("eatkg").is_dir(),
        ([], Some(_)) => case.suite != "frontier",
        (suites, _) => suites.contains(&case.suite),
    };
    let mut cases = published::cases()?;
    if arguments.suite.iter().any(|suite| LISTED_SUITES.contains(&suite.as_str())) {
        cases.extend(published::guillotine_cases(arguments.data.as_deref())?);
    }
    let say = |text: String| if arguments.json { Ok(true) } else { console::say(&text) };
    say(row(["suite", "case", "published", "as", "ours", "time", "models", "result"]))?;
    let mut results = Vec::new();
    for case in cases.iter().filter(|case| is_chosen(case)) {
        let checked = verify(case, arguments)?;
        say(checked.row())?;
        results.push(checked);
    }
    let count =
        |result: Agreement| results.iter().filter(|checked| checked.result == result).count();
    let summary = Summary {
        version: json::VERSION,
        reproduced: count(Agreement::Reproduced),
        beaten: count(Agreement::Beaten),
        mismatches: count(Agreement::Mismatch),
        skipped: count(Agreement::Skipped),
        models_skipped: results.iter().map(|checked| checked.models_skipped.len()).sum(),
        certified: arguments
            .certify
            .then(|| results.iter().filter(|checked| checked.certified == Some(true)).count()),
        cases: &results,
    };
    let Summary { reproduced, beaten, mismatches, skipped, models_skipped, .. } = summary;
    let certified =
        summary.certified.map_or_else(String::new, |count| format!("; {count} certified"));
    console::say(&match arguments.json {
        true => json::line(&summary),
        false => format!(
            "\n{reproduced} reproduced, {beaten} beaten, {mismatches} mismatched, {skipped} skipped; \
             {models_skipped} model checks skipped{certified}\n"
        ),
    })?;
    if arguments.data.is_none() {
        console::remark(MORE_DATA);
    }
    let is_empty = reproduced + beaten + mismatches == 0;
    if is_empty {
        console::remark("error: no case was verified");
    }
    Ok(if mismatches == 0 && !is_empty { Verdict::Result } else { Verdict::Fault })
}

fn verify<'a>(case: &'a Case, arguments: &Arguments) -> Result<Checked<'a>, Refusal> {
    let mut checked = Checked {
        suite: &case.suite,
        name: &case.name,
        published: case.published.as_deref(),
        kind: case.kind,
        source: &case.source,
        certified: arguments.certify.then_some(false),
        ..Checked::default()
    };
    if console::was_interrupted() {
        checked.remarks.push("interrupted".to_owned());
        return Ok(checked);
    }
    let mut options = console::interruptible(arguments.run.options());
    options.time_limit = options.time_limit.or(case.ours.is_none().then_some(OPEN_CASE_TIME));
    let Some(job) = case.load(arguments.data.as_deref(), options)? else {
        checked.remarks.push(match case.is_one_file() {
            true => format!("no file {}", case.path),
            false => format!("no files {}_items.csv and _bins.csv", case.path),
        });
        return Ok(checked);
    };
    let start = Instant::now();
    let solution = twocut_solver::solve(job.instance(), &job.options)?;
    (checked.value, checked.seconds) =
        (Some(solution.value()), Some(start.elapsed().as_secs_f64()));
    checked.compare(case, &job, &solution);
    checked.check_pattern(&job, &solution);
    let has_format = refuse_without_format(job.order(), job.options(), false).is_ok();
    if arguments.certify && has_format && solution.status() == Status::Optimal {
        checked
            .certify(&job, &solution)
            .map_err(|error| refusal!("cannot use a temporary file: {error}"))?;
    }
    Ok(checked)
}

impl Checked<'_> {
    fn row(&self) -> String {
        let kind = match self.kind {
            Kind::Optimum => "optimum",
            Kind::BestKnown => "best known",
            Kind::Ours => "(ours)",
        };
        let result = match self.result {
            Agreement::Reproduced => "reproduced",
            Agreement::Beaten => "beaten",
            Agreement::Mismatch => "MISMATCH",
            Agreement::Skipped => "skipped",
        };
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
        let sheet = job.instance().sheet();
        let against_published = |value: u64| {
            case.published
                .as_deref()
                .map(|published| compare(value, published, sheet.length() * sheet.width()))
        };
        let (value, bound) =
            (against_published(solution.value()), against_published(solution.bound()));
        if bound == Some(Ordering::Less) {
            self.fail("our bound is below the published value".to_owned());
        } else if value == Some(Ordering::Greater) && case.kind == Kind::Optimum {
            self.fail("our value is above the published optimum".to_owned());
        } else if case.published_bound.is_some_and(|bound| solution.value() > bound) {
            self.fail("our value is above the published bound".to_owned());
        } else if let Some(ours) =
            case.ours.filter(|ours| !(solution.value()..=solution.bound()).contains(ours))
        {
            self.fail(format!("twocut has proved {ours} before"));
        } else if solution.status() != Status::Optimal {
            self.remarks
                .push(format!("stopped before a proof, with the bound {}", solution.bound()));
        } else {
            self.result = if value == Some(Ordering::Greater) {
                Agreement::Beaten
            } else {
                Agreement::Reproduced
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
        let (pattern, value) = (solution.pattern(), solution.value());
        match twocut_problem::check(job.instance(), &job.options, pattern) {
            Ok(checked) if checked == value => {}
            Ok(checked) => {
                return self.fail(format!("the checker values the pattern at {checked}"));
            }
            Err(violation) => return self.fail(violation.to_string()),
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

/// A share of the sheet is compared at the two decimals that it was printed with.
fn compare(value: u64, published: &str, area: u64) -> Ordering {
    let digits = published
        .bytes()
        .filter(u8::is_ascii_digit)
        .fold(0, |number, digit| 10 * number + u128::from(digit - b'0'));
    let (value, area) = (u128::from(value), u128::from(area));
    if published.ends_with('%') {
        ((20_000 * value + area) / (2 * area)).cmp(&digits)
    } else {
        value.cmp(&digits)
    }
}

fn row([suite, name, published, kind, value, time, models, result]: [&str; 8]) -> String {
    format!(
        "{suite:<12}{name:<17}{published:>9} {kind:<11}{value:>9}{time:>11}  {models:<7}{result}\n"
    )
}
