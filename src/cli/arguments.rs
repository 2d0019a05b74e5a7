//! The options that mean the same in every command.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::console;
use crate::io::read::{self, Columns, Draft, Hints};
use crate::io::{DecimalMark, Job, Measure, Overrides, Ratio, Refusal, Unit, quoted, refusal};
use crate::{CutType, FirstCut, Options};

#[derive(Clone, Copy, Debug, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum FirstCutName {
    Length,
    Width,
    Best,
}

impl From<FirstCutName> for FirstCut {
    fn from(name: FirstCutName) -> Self {
        match name {
            FirstCutName::Length => Self::Length,
            FirstCutName::Width => Self::Width,
            FirstCutName::Best => Self::Best,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum CutTypeName {
    NonExact,
    Exact,
}

impl From<CutTypeName> for CutType {
    fn from(name: CutTypeName) -> Self {
        match name {
            CutTypeName::NonExact => Self::NonExact,
            CutTypeName::Exact => Self::Exact,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum MarkName {
    Point,
    Comma,
}

/// `None` is no limit.
#[derive(Clone, Copy)]
pub(super) struct Demand(pub Option<u64>);

#[derive(Args)]
pub(super) struct ProblemArguments {
    /// The instance: JSON, a cut list (CSV, TSV, xlsx), X_items.csv, or a benchmark's text file;
    /// - for standard input
    pub file: PathBuf,
    /// The direction of the strips [default: best; length for export]
    #[arg(long, value_name = "WAY", help_heading = "The problem")]
    pub first_cut: Option<FirstCutName>,
    /// Whether pieces may be narrower than their strip, and be trimmed
    #[arg(long, value_name = "TYPE", default_value = "non-exact", help_heading = "The problem")]
    cut_type: CutTypeName,
    /// Let items turn by 90 degrees, unless their own entry forbids it
    #[arg(long, help_heading = "The problem")]
    rotate: bool,
    /// Replace every item's demand
    #[arg(long, value_name = "N|unlimited", value_parser = demand)]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    demand: Option<Demand>,
    /// The sheet, as in 2440x1220, 96x48in or 2.8x2.07m
    #[arg(long, value_name = "LxW", value_parser = sheet)]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    sheet: Option<[Measure; 2]>,
    /// The blade's thickness, lost between neighbours only, as in 3.2 or 1/8
    #[arg(long, value_name = "K", value_parser = size)]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    kerf: Option<Measure>,
    /// Lost on each of the four edges, its own cut included
    #[arg(long, value_name = "M", value_parser = size)]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    margin: Option<Measure>,

    /// The columns in order (name,length,width,demand; - skips one) or by header
    /// (length=Long,demand=Pcs)
    #[arg(long, value_name = "LIST")]
    #[arg(allow_hyphen_values = true, help_heading = "Reading the file")]
    columns: Option<Columns>,
    /// Use only the rows of this material
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    material: Option<String>,
    /// Use only the rows of this thickness
    #[arg(long, value_name = "T", help_heading = "Reading the file")]
    thickness: Option<String>,
    /// The decimal mark, for a file in which 1,200 or 1.200 could mean two things
    #[arg(long, value_name = "MARK", help_heading = "Reading the file")]
    decimal: Option<MarkName>,
    /// The unit of the results and of sizes without one: mm, cm, dm, m, in or ft
    #[arg(long, value_parser = unit, help_heading = "Reading the file")]
    unit: Option<Unit>,
    /// The worksheet of an xlsx file
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    worksheet: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "The run")]
pub(super) struct RunArguments {
    /// Stop after this long, with the best result so far and a valid bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    /// The most threads to search on; 1 always gives the same pattern [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The cap on memory, in megabytes
    #[arg(long, value_name = "MB", default_value_t = 2000)]
    #[arg(value_parser = clap::value_parser!(u32).range(16..))]
    memory_limit: u32,
}

impl RunArguments {
    pub fn options(&self) -> Options {
        let options = Options::new().with_memory_limit(u64::from(self.memory_limit) * 1_000_000);
        #[cfg(feature = "threads")]
        let options = options.with_threads(self.threads.map_or(0, usize::from));
        self.time_limit.into_iter().fold(options, Options::with_time_limit)
    }
}

impl ProblemArguments {
    /// Reads the file, and says on standard error how.
    pub fn load(&self, options: Options) -> Result<Job, Refusal> {
        let job = self.job(self.draft()?, options, &[])?;
        job.notes.iter().for_each(console::remark);
        Ok(job)
    }

    pub fn draft(&self) -> Result<Draft, Refusal> {
        let hints = Hints {
            columns: self.columns.clone(),
            decimal: self.decimal.map(|name| match name {
                MarkName::Point => DecimalMark::Point,
                MarkName::Comma => DecimalMark::Comma,
            }),
            material: self.material.clone(),
            thickness: self.thickness.clone(),
            worksheet: self.worksheet.clone(),
            has_sheet: self.sheet.is_some(),
            is_json: self
                .file
                .extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("json")),
        };
        read::instance(&self.file, &hints)
    }

    /// See [`Job::new`].
    pub fn job(
        &self,
        draft: Draft,
        options: Options,
        other_sizes: &[Ratio],
    ) -> Result<Job, Refusal> {
        let options = options
            .with_first_cut(self.first_cut.map_or(FirstCut::Best, Into::into))
            .with_cut_type(self.cut_type.into())
            .with_rotation(self.rotate);
        let Self { sheet, kerf, margin, unit, .. } = *self;
        let overrides =
            Overrides { sheet, kerf, margin, unit, demand: self.demand.map(|demand| demand.0) };
        Job::new(draft, &overrides, options, other_sizes)
            .map_err(|refusal| refusal.at(read::shown(&self.file)))
    }
}

/// On the command line a point is always a decimal mark, and a comma is where it can be nothing else.
fn size(text: &str) -> Result<Measure, Refusal> {
    if text.contains(',')
        && Measure::is_number(text)
        && DecimalMark::shown_by(text).is_none()
        && !text.starts_with('-')
    {
        return Err(refusal!(
            "{} could be read two ways; write it with a decimal point or without the comma",
            quoted(text)
        ));
    }
    Measure::parse(text, Some(DecimalMark::Point))
}

pub(super) fn sheet(text: &str) -> Result<[Measure; 2], Refusal> {
    let (length, width) = text
        .split_once(['x', 'X', '×', '*'])
        .ok_or_else(|| refusal!("expected LENGTHxWIDTH, as in 2440x1220"))?;
    let (length, width) = (
        size(length).map_err(|refusal| refusal.at("length"))?,
        size(width).map_err(|refusal| refusal.at("width"))?,
    );
    Ok([
        Measure { unit: length.unit.or(width.unit), ..length },
        Measure { unit: width.unit.or(length.unit), ..width },
    ])
}

pub(super) fn demand(text: &str) -> Result<Demand, Refusal> {
    match (text, text.parse()) {
        ("unlimited", _) => Ok(Demand(None)),
        (_, Ok(count)) => Ok(Demand(Some(count))),
        _ => Err(refusal!("expected a whole number from 0, or unlimited")),
    }
}

fn unit(text: &str) -> Result<Unit, Refusal> {
    Unit::named(&text.to_lowercase()).ok_or_else(|| refusal!("expected mm, cm, dm, m, in or ft"))
}

fn seconds(text: &str) -> Result<Duration, Refusal> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or_else(|| refusal!("expected a number of seconds from 0"))
}
