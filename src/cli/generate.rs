//! `twocut generate`: the random instances of Table 4 of Yanasse and Morabito.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use twocut_formats::json::VERSION;
use twocut_formats::{Refusal, Scale, refusal, sheet_size};
use twocut_problem::{MAX_ITEMS, MAX_SIDE};

use super::console;
use super::target::Target;
use super::verdict::{Outcome, Verdict};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  twocut generate --seed 1 -o random.json
  twocut generate --seed 2 --sheet 1000x800 --items 50 | twocut solve -")]
pub(super) struct Arguments {
    /// The same seed always gives the same instance
    #[arg(long, value_name = "N")]
    seed: u64,
    /// The sheet, in whole numbers
    #[arg(long, value_name = "LxW", default_value = "100x100", value_parser = whole_sheet)]
    sheet: [u64; 2],
    /// The number of item types, m
    #[arg(short = 'm', long, value_name = "M", default_value_t = 5)]
    #[arg(value_parser = clap::value_parser!(u64).range(..=MAX_ITEMS as u64))]
    items: u64,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

fn whole_sheet(text: &str) -> Result<[u64; 2], Refusal> {
    let sides =
        sheet_size(text)?.map(|side| Scale::ONE.steps(side.amount).filter(|_| side.unit.is_none()));
    match sides {
        [Some(length @ 1..=MAX_SIDE), Some(width @ 1..=MAX_SIDE)] => Ok([length, width]),
        _ => Err(refusal!("expected whole numbers from 1 to {MAX_SIDE}, without a unit")),
    }
}

/// Steele, Lea and Flood's SplitMix64. It is spelled out so that no upgrade of a crate can change
/// what a seed gives.
struct Draws {
    state: u64,
}

impl Draws {
    /// A uniform draw from the interval between two numbers of tenths, rounded.
    fn rounded(&mut self, low_tenths: u64, high_tenths: u64) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        let tenths = low_tenths
            + ((u128::from(mixed ^ mixed >> 31) * u128::from(high_tenths - low_tenths)) >> 64)
                as u64;
        ((tenths + 5) / 10).max(1)
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let write = |out: &mut dyn Write| write_instance(arguments, out);
    match arguments.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => Target::new(path, &[])?.write(write)?,
        None => drop(console::print(write)?),
    }
    Ok(Verdict::Result)
}

fn write_instance(arguments: &Arguments, out: &mut dyn Write) -> io::Result<()> {
    let [length, width] = arguments.sheet;
    let mut draws = Draws { state: arguments.seed };
    write!(
        out,
        "{{\n  \"version\": {VERSION},\n  \"sheet\": {{\"length\": {length}, \"width\": {width}}},\n  \"items\": ["
    )?;
    for index in 0..arguments.items {
        // Each side is from a tenth to a half of the sheet's, and the demand from 1 to what a grid holds.
        let item_length = draws.rounded(length, 5 * length);
        let item_width = draws.rounded(width, 5 * width);
        let demand = draws.rounded(10, 10 * (length / item_length) * (width / item_width));
        let value = item_length * item_width;
        let comma = if index > 0 { "," } else { "" };
        write!(
            out,
            "{comma}\n    {{\"length\": {item_length}, \"width\": {item_width}, \"demand\": {demand}, \"value\": {value}}}"
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}
