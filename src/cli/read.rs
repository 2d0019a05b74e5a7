//! `twocut read`: shows how a file is understood.

use std::path::PathBuf;

use super::arguments::ProblemArguments;
use super::console;
use super::target::Target;
use super::verdict::{Outcome, Verdict};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut read parts.xlsx
  twocut read parts.xlsx --columns demand=Pcs --csv clean.csv
  twocut read parts.csv --sheets stock.csv --kerf 4 --json > job.json")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Print it as an instance in JSON, with the stock and the rules that are given
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Write the parts to this file as a clean list
    #[arg(long, value_name = "OUT", help_heading = "Output")]
    csv: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.problem.load()?;
    let target =
        arguments.csv.as_ref().map(|path| Target::new(path, &loaded.sources)).transpose()?;
    let list = loaded.list.under(&loaded.settings)?.with_rules(&loaded.settings);
    console::notes(list.notes());
    console::say(&if arguments.json { list.to_json() } else { list.view() })?;
    if let Some(target) = target {
        target.write(|out| out.write_all(list.to_csv().as_bytes()))?;
    }
    Ok(Verdict::Result)
}
