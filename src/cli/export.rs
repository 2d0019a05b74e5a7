//! `twocut export`: writes one sheet as an integer program.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use twocut_formats::json;
use twocut_formats::{Setting, refusal};
use twocut_problem::{FirstCut, Options};

use super::arguments::ProblemArguments;
use super::target::Target;
use super::verdict::{Outcome, Verdict};
use super::{console, input};
use crate::milp::{Export, OBJSENSE_ADVICE};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Lp,
    Mps,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut export instances/vianna.json --model model3 -o vianna.lp
  twocut export ATP30_items.csv --model lm2 --symmetry --first-cut width -o atp30.mps")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The integer program, as Yanasse and Morabito name it
    #[arg(long, value_name = "NAME", value_parser = ["lm1", "lm2", "model1", "model2", "model3", "one-group"])]
    model: String,
    /// The file to write, ending in .lp or .mps; - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format, where the file's name does not give it
    #[arg(long)]
    format: Option<Format>,
    /// Add the model's optional inequalities
    #[arg(long)]
    symmetry: bool,
    /// In lm2, give a type no more shelves than fit the sheet
    #[arg(long)]
    cap_shelves: bool,
    /// Minimise the negated value, for readers that do not take OBJSENSE in MPS: CBC 2.10, GLPK
    #[arg(long)]
    minimize: bool,
    /// Refuse a model that needs more memory than this, in megabytes
    #[arg(long, value_name = "MB", default_value_t = 2000)]
    #[arg(value_parser = clap::value_parser!(u32).range(16..=100_000))]
    memory_limit: u32,
    /// Print the model's size as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let to_standard_output = arguments.output == Path::new("-");
    let by_name = arguments
        .output
        .extension()
        .and_then(|ending| Format::from_str(ending.to_str()?, true).ok());
    let format = arguments.format.or(by_name).or(to_standard_output.then_some(Format::Lp));
    let format = format.ok_or_else(|| {
        refusal!("{} does not end in .lp or .mps; give --format", input::shown(&arguments.output))
    })?;
    if arguments.cap_shelves && arguments.model != "lm2" {
        return Err(refusal!("--cap-shelves is for --model lm2"));
    }
    let loaded = arguments.problem.load()?;
    let options = Options::new().with_memory_limit(u64::from(arguments.memory_limit) * 1_000_000);
    let mut job = loaded.sheet_to_model(options)?;
    if job.options.rules.first_cut == FirstCut::Best && !loaded.settings.has(Setting::FirstCut) {
        job.options.rules.first_cut = FirstCut::Length;
    }
    let target = (!to_standard_output)
        .then(|| Target::new(&arguments.output, &loaded.sources))
        .transpose()?;
    let program = Export::new(&arguments.model)?
        .with_mps(format == Format::Mps)
        .with_symmetry(arguments.symmetry)
        .with_cap_shelves(arguments.cap_shelves)
        .with_minimize(arguments.minimize)
        .build(&job)?;

    let model = &program.model;
    let write = |out: &mut dyn Write| program.write(out);
    let variables = model.variables().len();
    let rows = model.rows().len();
    let nonzeros = model.term_count();
    let summary =
        format!("{}: {variables} variables, {rows} rows, {nonzeros} nonzeros", model.name);
    let Some(target) = target else {
        console::remark(summary);
        return console::print(write).map(|_| Verdict::Result);
    };
    target.write(write)?;
    if program.has_objsense() {
        console::remark(format_args!("note: {OBJSENSE_ADVICE}"));
    }
    let size = serde_json::json!({
        "version": json::VERSION, "model": model.name,
        "variables": variables, "rows": rows, "nonzeros": nonzeros,
    });
    console::say(&if arguments.json { json::line(&size) } else { summary + "\n" })?;
    Ok(Verdict::Result)
}
