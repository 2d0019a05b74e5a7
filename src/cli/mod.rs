//! The command line: one file a subcommand, and the only place that prints.

mod arguments;
mod check;
mod console;
mod export;
mod generate;
mod input;
mod outputs;
mod price;
mod published;
mod read;
mod solve;
mod stock;
mod target;
mod verdict;
mod verify;
mod verify_case;

use clap::{Parser, Subcommand};

pub use target::Target;
use verdict::Verdict;

/// The help ends with this text.
const EXAMPLES: &str = "\
Examples:
  twocut solve instances/vianna.json
  twocut solve parts.csv --sheet 2440x1220 --kerf 4 --margin 10 --svg plan.svg
  twocut stock parts.xlsx --sheet 96x48 --kerf 1/8 --csv pieces.csv
  twocut generate --seed 7 | twocut solve - --json
  twocut verify

Exit status: 0 for a result, proved or not; 1 when check or verify finds a fault;
2 for bad input or usage.";

/// Cuts a sheet into strips and the strips into pieces, for the most value, and proves it.
#[derive(Parser)]
#[command(name = "twocut", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the best pattern for one sheet, and prove it
    Solve(solve::Arguments),
    /// Cut the whole demand from the fewest or cheapest sheets or bars, or the shortest roll
    Stock(stock::Arguments),
    /// Show how a file is read: its columns, its parts, and what is left out
    Read(read::Arguments),
    /// Check anyone's pattern or plan, and name the first rule that it breaks
    Check(check::Arguments),
    /// Compare our optima with published ones and with the paper's integer programs
    Verify(verify::Arguments),
    /// Write an integer program as an LP or MPS file
    Export(export::Arguments),
    /// Make a random instance by the recipe of Yanasse and Morabito
    Generate(generate::Arguments),
    /// Answer each line of duals on standard input with the best column
    Price(price::Arguments),
}

/// The whole of the `twocut` binary, with the program's name as the first argument. Returns the exit status.
pub fn run_command_line(arguments: Vec<std::ffi::OsString>) -> u8 {
    // This is start-up, so it stays out of the `seconds` of a solve.
    twocut_solver::knapsack::detect_processor();
    let outcome = match Arguments::parse_from(arguments).command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Stock(arguments) => stock::run(&arguments),
        Command::Read(arguments) => read::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Price(arguments) => price::run(&arguments),
    };
    match outcome {
        Ok(Verdict::Result) => 0,
        Ok(Verdict::Fault) => 1,
        Err(refusal) => {
            console::remark(format_args!("error: {}", console::worded(&refusal)));
            2
        }
    }
}
