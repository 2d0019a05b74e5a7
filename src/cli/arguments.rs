//! The options that mean the same in every command.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::{console, input};
use crate::Options;
use twocut_formats::{CutList, Job, Refusal, Setting, Settings, refusal};

/// Accepts the text of a setting, so that a bad one is a usage error that names its flag.
fn text_of(setting: Setting) -> impl Fn(&str) -> Result<String, Refusal> + Clone {
    move |text| Settings::new().set(setting, text).map(|()| text.to_owned())
}

#[derive(Args)]
pub(super) struct ProblemArguments {
    /// The instance: JSON, a cut list (CSV, TSV, xlsx, xls, ods), X_items.csv, or a benchmark's text file;
    /// - for standard input
    pub file: PathBuf,
    /// Which patterns the saw can cut: two-stage, three-stage, t-shape, guillotine (any number of stages), or N-group as in 1-group [default: two-stage]
    #[arg(long, value_name = "TYPE", value_parser = text_of(Setting::PatternType), help_heading = "The problem")]
    pattern_type: Option<String>,
    /// The direction of the strips [default: best; length for export]
    #[arg(long, value_name = "WAY", value_parser = ["length", "width", "best"], ignore_case = true, help_heading = "The problem")]
    first_cut: Option<String>,
    /// Whether pieces may be narrower than their strip, or shorter than their stack, and be trimmed [default: non-exact]
    #[arg(long, value_name = "TYPE", value_parser = ["non-exact", "exact"], ignore_case = true, help_heading = "The problem")]
    cut_type: Option<String>,
    /// Let items turn by 90 degrees, unless their own entry forbids it
    #[arg(long, help_heading = "The problem")]
    rotate: bool,
    /// Replace every item's demand
    #[arg(long, value_name = "N|unlimited", value_parser = text_of(Setting::Demand))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    demand: Option<String>,
    /// The sheet, as in 2440x1220, 96x48in or 2.8x2.07m; stock takes several
    #[arg(long, value_name = "LxW", value_parser = text_of(Setting::Sheet))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    sheet: Vec<String>,
    /// A length of bar, in place of a sheet; stock takes several
    #[arg(long, value_name = "LENGTH", value_parser = text_of(Setting::Bar))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    bar: Vec<String>,
    /// For stock: the width of a roll, whose length is to be least
    #[arg(long, value_name = "WIDTH", value_parser = text_of(Setting::Roll))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    roll: Option<String>,
    /// A table of stock: length, width, and optionally quantity, cost, material, thickness, name, margin, defects;
    /// a row without a width is a bar, and one without a length a roll
    #[arg(long, value_name = "FILE", help_heading = "The problem")]
    sheets: Option<PathBuf>,
    /// The blade's thickness, lost between neighbours only, as in 3.2 or 1/8
    #[arg(long, value_name = "K", value_parser = text_of(Setting::Kerf))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    kerf: Option<String>,
    /// Lost on each of the four edges, its own cut included; or one an edge: both ends of the
    /// length, then both ends of the width
    #[arg(long, value_name = "M|A,B,C,D", value_parser = text_of(Setting::Margin))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    margin: Option<String>,
    /// For a whole order: plan the items that fit a sheet, and name the rest
    #[arg(long, help_heading = "The problem")]
    skip_oversize: bool,
    /// The list has finished sizes, so cut each part smaller by its edge banding
    #[arg(long, help_heading = "The problem")]
    deduct_edges: bool,
    /// The thickness of a band whose cell names none
    #[arg(long, value_name = "T", value_parser = text_of(Setting::EdgeThickness))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    edge_thickness: Option<String>,
    /// The job's name, on the printout and the labels
    #[arg(long, value_name = "TEXT", value_parser = text_of(Setting::Title))]
    #[arg(allow_hyphen_values = true, help_heading = "The problem")]
    title: Option<String>,

    /// The least width of a strip that holds pieces
    #[arg(long, value_name = "S", value_parser = text_of(Setting::MinStrip))]
    #[arg(allow_hyphen_values = true, help_heading = "The saw's limits")]
    min_strip: Option<String>,
    /// The greatest width of such a strip
    #[arg(long, value_name = "S", value_parser = text_of(Setting::MaxStrip))]
    #[arg(allow_hyphen_values = true, help_heading = "The saw's limits")]
    max_strip: Option<String>,
    /// Waste that a cut frees is at least so wide, or nothing
    #[arg(long, value_name = "S", value_parser = text_of(Setting::MinWaste))]
    #[arg(allow_hyphen_values = true, help_heading = "The saw's limits")]
    min_waste: Option<String>,
    /// For one sheet: a rectangle that no piece may overlap, from the untrimmed corner; may be repeated
    #[arg(long, value_name = "X,Y,LxW", value_parser = text_of(Setting::Defect))]
    #[arg(allow_hyphen_values = true, help_heading = "The saw's limits")]
    defect: Vec<String>,

    /// The columns in order (name,length,width,demand; - skips one) or by header
    /// (length=Long,demand=Pcs); size is one column for both sides, and ROLE=- gives no column that role
    #[arg(long, value_name = "LIST", value_parser = text_of(Setting::Columns))]
    #[arg(allow_hyphen_values = true, help_heading = "Reading the file")]
    columns: Option<String>,
    /// Use only the rows of this material
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    material: Option<String>,
    /// Use only the rows of this thickness
    #[arg(long, value_name = "T", help_heading = "Reading the file")]
    thickness: Option<String>,
    /// The decimal mark, for a file in which 1,200 or 1.200 could mean two things
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], ignore_case = true, help_heading = "Reading the file")]
    decimal: Option<String>,
    /// The unit of the results and of sizes without one: mm, cm, dm, m, in or ft
    #[arg(long, value_parser = text_of(Setting::Unit), help_heading = "Reading the file")]
    unit: Option<String>,
    /// The worksheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    worksheet: Option<String>,
    /// The code page of text that is not Unicode, as in windows-1250
    #[arg(long, value_name = "NAME", value_parser = text_of(Setting::Encoding), help_heading = "Reading the file")]
    encoding: Option<String>,
    /// Which instance to read from a file of several, counted from 1
    #[arg(long, value_name = "N", value_parser = text_of(Setting::Instance), help_heading = "Reading the file")]
    instance: Option<String>,
    /// Cut through the defects that the files list
    #[arg(long, help_heading = "Reading the file")]
    ignore_defects: bool,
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

/// A cut list with what it was read by and from.
pub(super) struct Loaded {
    pub list: CutList,
    pub settings: Settings,
    /// The files that were read, which no output may replace.
    pub sources: Vec<PathBuf>,
}

impl Loaded {
    /// Makes a job in one of the list's ways, and says on standard error how the file was read.
    pub fn job(
        &self,
        make: impl FnOnce(&CutList, &Settings) -> Result<Job, Refusal>,
    ) -> Result<Job, Refusal> {
        let job = make(&self.list, &self.settings)?;
        console::notes(job.notes());
        Ok(job)
    }

    pub fn one_sheet(&self, options: Options) -> Result<Job, Refusal> {
        self.job(|list, settings| list.job(settings, options))
    }
}

impl ProblemArguments {
    pub fn load(&self) -> Result<Loaded, Refusal> {
        let (settings, mut sources) = (self.settings()?, Vec::new());
        let mut input = input::instance(&self.file, &mut sources)?;
        if let Some(path) = &self.sheets {
            input = input.with_sheets(&input::shown(path), input::file(path)?);
            sources.push(path.clone());
        }
        Ok(Loaded { list: CutList::read(&input, &settings)?, settings, sources })
    }

    pub fn reads_standard_input(&self) -> bool {
        self.sheets.iter().chain([&self.file]).any(|path| path == Path::new("-"))
    }

    fn settings(&self) -> Result<Settings, Refusal> {
        let flag = |is_set: bool| is_set.then(|| "true".to_owned());
        let texts = [
            (Setting::PatternType, &self.pattern_type),
            (Setting::FirstCut, &self.first_cut),
            (Setting::CutType, &self.cut_type),
            (Setting::Rotate, &flag(self.rotate)),
            (Setting::Demand, &self.demand),
            (Setting::Kerf, &self.kerf),
            (Setting::Margin, &self.margin),
            (Setting::SkipOversize, &flag(self.skip_oversize)),
            (Setting::Roll, &self.roll),
            (Setting::DeductEdges, &flag(self.deduct_edges)),
            (Setting::EdgeThickness, &self.edge_thickness),
            (Setting::Title, &self.title),
            (Setting::MinStrip, &self.min_strip),
            (Setting::MaxStrip, &self.max_strip),
            (Setting::MinWaste, &self.min_waste),
            (Setting::Columns, &self.columns),
            (Setting::Material, &self.material),
            (Setting::Thickness, &self.thickness),
            (Setting::Decimal, &self.decimal),
            (Setting::Unit, &self.unit),
            (Setting::Worksheet, &self.worksheet),
            (Setting::Encoding, &self.encoding),
            (Setting::Instance, &self.instance),
            (Setting::IgnoreDefects, &flag(self.ignore_defects)),
        ];
        let given = texts.into_iter().filter_map(|(setting, text)| Some((setting, text.as_ref()?)));
        let lists = [
            (Setting::Sheet, &self.sheet),
            (Setting::Bar, &self.bar),
            (Setting::Defect, &self.defect),
        ];
        let sheets = lists
            .into_iter()
            .flat_map(|(setting, texts)| texts.iter().map(move |text| (setting, text)));
        given
            .chain(sheets)
            .try_fold(Settings::new(), |settings, (setting, text)| settings.with(setting, text))
    }
}

fn seconds(text: &str) -> Result<Duration, Refusal> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or_else(|| refusal!("expected a number of seconds from 0"))
}
