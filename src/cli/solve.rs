//! `twocut solve`: the best pattern for one sheet.

use super::arguments::{ProblemArguments, RunArguments};
use super::console;
use super::outputs::OutputArguments;
use super::verdict::{Outcome, Verdict};
use crate::prover::write_solution_certificate;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut solve instances/vianna.json
  twocut solve gcut13.txt --demand unlimited --first-cut length --json
  twocut solve ATP30_items.csv --rotate --time-limit 10
  twocut solve parts.csv --sheet 2440x1220 --kerf 4 --margin 10 --svg plan.svg")]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    run: RunArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let loaded = arguments.problem.load()?;
    let job = loaded.job(|list, settings| list.job(settings, arguments.run.options()))?;
    let outputs = arguments.output.prepare(&job, None, 0, &loaded.sources)?;
    let (solution, elapsed) = console::solve(&job)?;
    outputs.write(&job.solved(&solution, elapsed))?;
    outputs.write_certificate(&job, elapsed, |options, out| {
        write_solution_certificate(job.instance(), options, &solution, out)
    })?;
    Ok(Verdict::Result)
}
