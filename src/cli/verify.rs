//! `twocut verify`.

use std::cmp::Ordering;
use std::io::{self, BufReader, Seek, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde::Serialize;
use twocut_certificate::check_certificate;
use twocut_formats::json::{self, UpperBound};
use twocut_formats::write;
use twocut_formats::{Job, Ratio, Refusal, guarded, printable, refusal};
use twocut_problem::{Matches, Solution, Status};

use super::arguments::RunArguments;
use super::published::{self, Case, Kind};
use super::target::Target;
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
  twocut verify --data packingsolver/data/rectangle --suite paper
  twocut verify --cases cases.csv --csv results.csv --time-limit 60")]
pub(super) struct Arguments {
    /// The data/rectangle folder of a PackingSolver checkout, or one laid out like it, or a folder with rectangle, eatkg and guillotine.csv
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only this suite; may be repeated [default: the built-in suites but frontier, and guillotine only if DIR has eatkg]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = clap::builder::PossibleValuesParser::new(SUITES.iter().chain(&LISTED_SUITES)))]
    suite: Vec<String>,
    /// Your own table in place of the suites: path, perhaps published, and any options as columns, such as first_cut
    #[arg(long, value_name = "FILE", conflicts_with = "suite")]
    cases: Option<PathBuf>,
    /// Write the value, the bound, the status and the time of each case to this file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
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
    /// Nothing is published, and it is the optimum that twocut has recorded.
    Confirmed,
    /// It is proved, and there is nothing to compare it with.
    Solved,
    Mismatch,
    #[default]
    Skipped,
}

impl Agreement {
    fn word(self) -> &'static str {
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
struct Checked<'a> {
    suite: &'a str,
    name: &'a str,
    path: &'a str,
    published: Option<&'a str>,
    kind: Kind,
    source: &'a str,
    value: Option<Ratio>,
    bound: Option<UpperBound>,
    status: Option<String>,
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
    confirmed: usize,
    solved: usize,
    mismatches: usize,
    skipped: usize,
    models_skipped: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    certified: Option<usize>,
    cases: &'a [Checked<'a>],
}

fn chosen_cases(arguments: &Arguments) -> Result<Vec<Case>, Refusal> {
    let data = arguments.data.as_deref();
    if let Some(data) = data.filter(|data| !data.is_dir()) {
        return Err(refusal!("--data: {} is not a folder", input::shown(data)));
    }
    if let Some(file) = &arguments.cases {
        return published::cases_in(file, data);
    }
    let mut cases = published::cases(data)?;
    if arguments.suite.iter().any(|suite| LISTED_SUITES.contains(&suite.as_str())) {
        cases.extend(published::guillotine_cases(data)?);
    }
    cases.retain(|case| match (arguments.suite.as_slice(), data) {
        ([], None) => case.is_built_in(),
        ([], Some(data)) if case.suite == "guillotine" => data.join("eatkg").is_dir(),
        ([], Some(_)) => case.suite != "frontier",
        (suites, _) => suites.contains(&case.suite),
    });
    Ok(cases)
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let cases = chosen_cases(arguments)?;
    // What cannot be read or written is refused before the work starts.
    let mut sources = Vec::from_iter(arguments.cases.clone());
    for case in &cases {
        case.load(arguments.run.options(), &mut sources)?;
    }
    let target = arguments.csv.as_ref().map(|path| Target::new(path, &sources)).transpose()?;
    let say = |text: String| if arguments.json { Ok(true) } else { console::say(&text) };
    say(row(["suite", "case", "published", "as", "ours", "time", "models", "result"]))?;
    let mut results = Vec::new();
    for case in &cases {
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
        confirmed: count(Agreement::Confirmed),
        solved: count(Agreement::Solved),
        mismatches: count(Agreement::Mismatch),
        skipped: count(Agreement::Skipped),
        models_skipped: results.iter().map(|checked| checked.models_skipped.len()).sum(),
        certified: arguments
            .certify
            .then(|| results.iter().filter(|checked| checked.certified == Some(true)).count()),
        cases: &results,
    };
    let Summary {
        reproduced, beaten, confirmed, solved, mismatches, skipped, models_skipped, ..
    } = summary;
    let certified =
        summary.certified.map_or_else(String::new, |count| format!("; {count} certified"));
    console::say(&match arguments.json {
        true => json::line(&summary),
        false => format!(
            "\nPublished values: {reproduced} reproduced, {beaten} beaten\n\
             Without one: {confirmed} of our own optima confirmed, {solved} others solved\n\
             {mismatches} mismatched, {skipped} skipped; {models_skipped} model checks skipped{certified}\n"
        ),
    })?;
    if let Some(target) = target {
        target.write(|out| write_table(&results, out))?;
    }
    if arguments.data.is_none() && arguments.cases.is_none() {
        console::remark(MORE_DATA);
    }
    let is_empty = skipped == results.len();
    if is_empty {
        console::remark("error: no case was verified");
    }
    Ok(if mismatches == 0 && !is_empty { Verdict::Result } else { Verdict::Fault })
}

fn write_table(results: &[Checked], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record([
        "suite",
        "name",
        "path",
        "published",
        "value",
        "bound",
        "status",
        "seconds",
        "result",
        "certified",
        "remarks",
    ])?;
    for checked in results {
        let cells = [
            Some(checked.suite.to_owned()),
            Some(checked.name.to_owned()),
            Some(checked.path.to_owned()),
            checked.published.map(str::to_owned),
            checked.value.map(|value| value.to_string()),
            checked.bound.as_ref().map(|bound| bound.0.as_upper_bound()),
            checked.status.clone(),
            checked.seconds.map(|seconds| format!("{seconds:.6}")),
            Some(checked.result.word().to_lowercase()),
            checked.certified.map(|certified| certified.to_string()),
            Some(checked.remarks.join("; ")),
        ];
        writer.write_record(cells.map(|cell| guarded(&cell.unwrap_or_default())))?;
    }
    writer.flush()
}

fn verify<'a>(case: &'a Case, arguments: &Arguments) -> Result<Checked<'a>, Refusal> {
    let mut checked = Checked {
        suite: &case.suite,
        name: &case.name,
        path: &case.path,
        published: case.published.as_ref().map(|published| published.text.as_str()),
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
    let is_open = case.ours.is_none() && arguments.cases.is_none();
    options.time_limit = options.time_limit.or(is_open.then_some(OPEN_CASE_TIME));
    let Some(job) = case.load(options, &mut Vec::new())? else {
        checked.remarks.push(match case.path.ends_with(".ins") || arguments.cases.is_some() {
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
    checked.status = Some(format!("{:?}", solution.status()).to_lowercase());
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
        let (value, bound) =
            (against_published(solution.value()), against_published(solution.bound()));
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
        let (pattern, value) = (solution.pattern(), solution.value());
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

fn row([suite, name, published, kind, value, time, models, result]: [&str; 8]) -> String {
    let row = format!(
        "{suite:<11} {name:<16} {published:>9} {kind:<11}{value:>9}{time:>11}  {models:<7}{result}"
    );
    printable(&row) + "\n"
}
