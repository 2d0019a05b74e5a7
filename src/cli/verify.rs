//! `twocut verify`: runs a table of cases with known values, and sums up.

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;
use twocut_formats::json::{self, UpperBound};
use twocut_formats::{Refusal, guarded, refusal};

use super::arguments::RunArguments;
use super::published::{self, Case};
use super::target::Target;
use super::verdict::{Outcome, Verdict};
use super::verify_case::{Agreement, Checked, Conditions, row, verify};
use super::{console, input};

/// These suites are in the built-in table.
const SUITES: [&str; 8] =
    ["paper", "classic", "atp", "large", "three-stage", "one-group", "frontier", "guillotine"];
/// These suites are listed in the data's `guillotine.csv`.
const LISTED_SUITES: [&str; 7] =
    ["literature", "hopper", "morabito", "ngcutfs", "ab", "velasco", "dozen"];
/// A run without data ends with this advice.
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
    let conditions = Conditions {
        options: arguments.run.options(),
        certify: arguments.certify,
        is_users_table: arguments.cases.is_some(),
    };
    let mut results = Vec::new();
    for case in &cases {
        let checked = verify(case, &conditions)?;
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
            checked.bound.as_ref().map(|UpperBound(bound)| bound.as_upper_bound()),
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
