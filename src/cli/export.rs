//! `twocut export`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::arguments::ProblemArguments;
use super::target::Target;
use super::{Outcome, Verdict, console, input};
use crate::formats::write::{direction_name, json};
use crate::formats::{Job, Refusal, Setting, refusal};
use crate::milp::{Captions, Extras, Formulation, Model, Size, Types, write_lp, write_mps};
use crate::{Direction, FirstCut, Options};

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    Lm1,
    Lm2,
    Model1,
    Model2,
    Model3,
    OneGroup,
}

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
    #[arg(long, value_name = "NAME")]
    model: ModelName,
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
    let loaded = arguments.problem.load()?;
    let job = loaded.one_sheet(Options::new().with_first_cut(FirstCut::Length))?;
    let target = (!to_standard_output)
        .then(|| Target::new(&arguments.output, &loaded.sources))
        .transpose()?;
    let (types, model) = build(arguments, &job, loaded.settings.has(Setting::FirstCut))?;

    let needs_flag = format == Format::Mps && !arguments.minimize;
    let comments = comments(&job, &types, &model, needs_flag);
    let captions = Captions {
        comments: &comments,
        value: &|steps| job.values.show(steps).to_string(),
        negate: arguments.minimize,
    };
    let write = |out: &mut dyn Write| {
        if format == Format::Lp {
            write_lp(&model, &captions, out)
        } else {
            write_mps(&model, &captions, out)
        }
    };
    let (variables, rows, nonzeros) =
        (model.variables().len(), model.rows().len(), model.term_count());
    let summary =
        format!("{}: {variables} variables, {rows} rows, {nonzeros} nonzeros", model.name);
    let Some(target) = target else {
        console::remark(summary);
        return console::print(write).map(|_| Verdict::Result);
    };
    target.write(write)?;
    if needs_flag {
        console::remark(format_args!("note: {CBC_ADVICE}"));
    }
    let size = serde_json::json!({
        "version": json::VERSION, "model": model.name,
        "variables": variables, "rows": rows, "nonzeros": nonzeros,
    });
    console::say(&if arguments.json { json::line(&size) } else { summary + "\n" })?;
    Ok(Verdict::Result)
}

const CBC_ADVICE: &str = "CBC 2.10 ignores OBJSENSE and GLPK rejects it: export with --minimize, or run `cbc FILE -max -solve`";

fn build(arguments: &Arguments, job: &Job, has_first_cut: bool) -> Result<(Types, Model), Refusal> {
    let direction = match job.options.first_cut {
        FirstCut::Length => Direction::Length,
        FirstCut::Width => Direction::Width,
        FirstCut::Best if !has_first_cut => Direction::Length,
        FirstCut::Best => {
            return Err(refusal!(
                "a model has one direction; export --first-cut length and --first-cut width in turn"
            ));
        }
    };
    let formulation = match arguments.model {
        ModelName::Lm1 => Formulation::Lm1,
        ModelName::Lm2 => Formulation::Lm2,
        ModelName::Model1 => Formulation::Model1,
        ModelName::Model2 => Formulation::Model2,
        ModelName::Model3 => Formulation::Model3,
        ModelName::OneGroup => Formulation::OneGroup,
    };
    let types = Types::new(job.instance(), &job.options, direction);
    if formulation == Formulation::OneGroup && types.exact {
        return Err(refusal!("the one-group model has no exact form; leave out --cut-type exact"));
    }
    if arguments.cap_shelves && formulation != Formulation::Lm2 {
        return Err(refusal!("--cap-shelves is for --model lm2"));
    }
    let extras = Extras { symmetry: arguments.symmetry, cap_shelves: arguments.cap_shelves };
    let too_large = |size: Size| {
        let (name, megabytes, limit) =
            (formulation.name(), size.bytes() / 1_000_000, arguments.memory_limit);
        refusal!(
            "{name} is too large to write: it has {} variables and up to {} rows and {} nonzeros, \
             which take about {megabytes} MB; --memory-limit is {limit}",
            size.variables,
            size.rows,
            size.terms
        )
    };
    let model = formulation
        .build(&types, extras, u64::from(arguments.memory_limit) * 1_000_000)
        .map_err(too_large)?;
    Ok((types, model))
}

/// What the model is, and which item each type is. Names go in as ASCII and nowhere else.
fn comments(job: &Job, types: &Types, model: &Model, with_advice: bool) -> Vec<String> {
    let (way, cuts) =
        (direction_name(types.direction), if types.exact { "exact" } else { "non-exact" });
    let mut comments = vec![
        format!(
            "twocut {}: first cut along the {way}, {cuts}. \
             Rows are named for the equations of Yanasse and Morabito.",
            model.name
        ),
        format!(
            "Sizes are in steps of {}, inside the margin and with one kerf added.",
            job.sizes.show(1_u64)
        ),
    ];
    comments.extend(with_advice.then(|| CBC_ADVICE.to_owned()));
    comments.extend(types.list.iter().zip(1..).map(|(entry, number)| {
        let name = job.instance().items()[entry.item]
            .name()
            .map(|name| name.escape_default().take(120).collect::<String>());
        let name = name.map_or_else(String::new, |name| format!(" \"{name}\""));
        format!(
            "type {number}: item {}{name}{}",
            entry.item,
            if entry.rotated { ", turned" } else { "" }
        )
    }));
    comments
}
