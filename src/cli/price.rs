//! `twocut price`: the pricer over standard input and output, one line each way per call.

use std::io::{BufRead, Read};
use std::num::NonZeroU16;
use std::time::{Duration, Instant};

use serde::Deserialize;
use twocut_formats::json;
use twocut_formats::{Job, Refusal, printable, quoted, refusal};
use twocut_solver::{PriceOptions, Pricer};

use super::arguments::{ProblemArguments, RunArguments};
use super::console;
use super::verdict::{Outcome, Verdict};

/// A line may have this many bytes, which hold the most items at full precision, with their demands.
const MAX_LINE_BYTES: u64 = 16 << 20;

#[derive(clap::Args)]
#[command(
    after_help = r#"Each line of input is one dual per item, separated by spaces or commas, or a JSON object
{"duals": [...], "demands": [...], "threshold": 1, ...}. New demands stay until they are replaced.
The other keys hold for this call alone:
  "stop_at_first", "max_columns"   as the options
  "time_limit", "work_limit"       in seconds, and in repeatable units of about a nanosecond
  "exclude": [[1, 0, 2], ...]      columns, as counts for each item, that must not be returned
  "least": [0, 1, 0]               the fewest pieces of each item that a column must have
  "apart", "together": [[0, 2]]    pairs of items, of which it has at most one, or both or neither
Each gets one line of JSON: a result, or {"status": "error", "error": "..."}.

The call for column generation, which gives several good columns soon:
  echo 0.05 0.08 0.07 0.2 0.15 |
    twocut price instances/vianna.json --threshold 1 --stop-at-first --max-columns 30"#
)]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Return only patterns worth more than this, or prove that there is none
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    threshold: Option<f64>,
    /// Stop soon after the first pattern above the threshold
    #[arg(long)]
    stop_at_first: bool,
    /// Return up to this many patterns
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    max_columns: u16,
    /// The gap that counts as optimal
    #[arg(long, value_name = "GAP", default_value_t = 1e-6, allow_hyphen_values = true)]
    tolerance: f64,
    #[command(flatten)]
    run: RunArguments,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    duals: Vec<f64>,
    /// `null` is no limit.
    demands: Option<Vec<Option<u64>>>,
    threshold: Option<f64>,
    stop_at_first: Option<bool>,
    max_columns: Option<NonZeroU16>,
    exclude: Option<Vec<Vec<u64>>>,
    least: Option<Vec<u64>>,
    apart: Option<Vec<[usize; 2]>>,
    together: Option<Vec<[usize; 2]>>,
    /// In seconds.
    time_limit: Option<f64>,
    work_limit: Option<u64>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    if arguments.problem.reads_standard_input() {
        return Err(refusal!(
            "price reads duals from standard input, so the instance must be a file"
        ));
    }
    let mut options = PriceOptions::new()
        .with_tolerance(arguments.tolerance)
        .with_stop_at_first(arguments.stop_at_first)
        .with_max_columns(arguments.max_columns.into());
    if let Some(threshold) = arguments.threshold {
        options = options.with_threshold(threshold);
    }
    options.validate()?;
    let job = arguments.problem.load()?.sheet_to_model(arguments.run.options())?;
    let mut pricer = Pricer::new(job.instance(), &job.options)?;
    let mut input = std::io::stdin().lock();
    for number in 1_u64.. {
        let Some(line) = next_line(&mut input)
            .map_err(|error| refusal!("cannot read standard input: {error}"))?
        else {
            break;
        };
        let answer = line.and_then(|line| answer(&job, &mut pricer, &options, parse(&line)?));
        let answer = answer.unwrap_or_else(|refusal| {
            let error = refusal.at(format!("line {number}")).to_string();
            json::line(
                &serde_json::json!({"version": json::VERSION, "status": "error", "error": error}),
            )
        });
        if !console::say(&answer)? {
            break;
        }
    }
    Ok(Verdict::Result)
}

/// `None` at the end of the input. An overlong line is skipped, and refused.
fn next_line(input: &mut impl BufRead) -> std::io::Result<Option<Result<String, Refusal>>> {
    let mut line = Vec::new();
    let length = input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
    if length as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        return Ok(Some(Err(refusal!("it is over the limit of 16 MiB"))));
    }
    Ok((length > 0).then(|| Ok(String::from_utf8_lossy(&line).into_owned())))
}

fn parse(line: &str) -> Result<Request, Refusal> {
    let line = line.trim_start_matches('\u{feff}').trim();
    if line.starts_with('{') {
        return serde_json::from_str(line)
            .map_err(|error| refusal!("malformed request: {}", printable(&error.to_string())));
    }
    let list = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(line);
    // One kind of separator a line, so that "0,5 0,25" is an error and not four duals.
    let words: Vec<&str> = if list.contains(',') {
        list.split(',').map(str::trim).collect()
    } else {
        list.split_whitespace().collect()
    };
    let dual = |(item, word): (usize, &str)| {
        word.parse().map_err(|_| refusal!("item {item}: the dual {} is not a number", quoted(word)))
    };
    Ok(Request {
        duals: words.into_iter().enumerate().map(dual).collect::<Result<_, _>>()?,
        ..Request::default()
    })
}

fn answer(
    job: &Job,
    pricer: &mut Pricer,
    options: &PriceOptions,
    request: Request,
) -> Result<String, Refusal> {
    let start = Instant::now();
    let mut options = options
        .clone()
        .with_exclude(request.exclude.unwrap_or_default())
        .with_least(request.least.unwrap_or_default())
        .with_apart(request.apart.unwrap_or_default())
        .with_together(request.together.unwrap_or_default());
    if let Some(stop_at_first) = request.stop_at_first {
        options = options.with_stop_at_first(stop_at_first);
    }
    if let Some(columns) = request.max_columns {
        options = options.with_max_columns(columns.get().into());
    }
    if let Some(threshold) = request.threshold {
        options = options.with_threshold(threshold);
    }
    if let Some(seconds) = request.time_limit {
        let limit = Duration::try_from_secs_f64(seconds)
            .map_err(|_| refusal!("time_limit: expected a number of seconds from 0"))?;
        options = options.with_time_limit(limit);
    }
    if let Some(work) = request.work_limit {
        options = options.with_work_limit(work);
    }
    let before = pricer.demands().to_vec();
    if let Some(demands) = request.demands {
        let demands: Vec<u64> =
            demands.into_iter().map(|demand| demand.unwrap_or(u64::MAX)).collect();
        pricer.set_demands(&demands).map_err(|error| Refusal::from(error).at("demands"))?;
    }
    let priced = match pricer.price(&request.duals, &options) {
        Ok(priced) => priced,
        // A bad line changes nothing.
        Err(error) => return Err(pricer.set_demands(&before).err().unwrap_or(error).into()),
    };
    Ok(job.priced_json(&priced, start.elapsed()))
}
