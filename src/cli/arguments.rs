//! The options that mean the same in every command.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use twocut_formats::{CutList, Job, Refusal, Scope, Setting, Settings, Takes, refusal};
use twocut_problem::Options;

use super::{console, input};

#[derive(Args)]
pub(super) struct ProblemArguments {
    /// The instance: JSON, a cut list (CSV, TSV, xlsx, xls, ods), X_items.csv, or a benchmark's text file;
    /// - for standard input
    pub file: PathBuf,
    /// A table of stock: length, width, and optionally quantity, cost, material, thickness, name, margin, defects;
    /// a row without a width is a bar, and one without a length a roll
    #[arg(long, value_name = "FILE", help_heading = heading(Scope::Selection))]
    sheets: Option<PathBuf>,
    #[command(flatten)]
    flags: SettingFlags,
}

fn heading(scope: Scope) -> &'static str {
    match scope {
        Scope::Selection => "The parts and the stock",
        Scope::Rule => "The rules",
        Scope::Reading => "Reading the file",
    }
}

/// A flag for each row of the table of settings.
struct SettingFlags {
    settings: Settings,
}

fn flag(setting: Setting) -> Arg {
    let description = setting.description();
    // The text is tried here, so that a bad one is a usage error that names its flag.
    let tried = move |text: &str| Settings::new().set(setting, text).map(|()| text.to_owned());
    let flag = Arg::new(description.name)
        .long(description.name.replace('_', "-"))
        .help(description.help.trim().trim_end_matches('.'))
        .help_heading(heading(description.scope))
        .value_parser(tried);
    match description.takes {
        // With `=false` it overrides a file.
        Takes::Switch => flag
            .value_name("false")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        Takes::One(value) => flag.value_name(value).allow_hyphen_values(true),
        Takes::Several(value) => {
            flag.value_name(value).allow_hyphen_values(true).action(ArgAction::Append)
        }
    }
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Setting::ALL.iter().copied().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self { settings: Settings::new() };
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let invalid = |refusal| clap::Error::raw(clap::error::ErrorKind::InvalidValue, refusal);
        for &setting in Setting::ALL {
            for text in matches.get_many::<String>(setting.name()).into_iter().flatten() {
                self.settings.set(setting, text).map_err(invalid)?;
            }
        }
        Ok(())
    }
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
        let mut options =
            Options::new().with_memory_limit(u64::from(self.memory_limit) * 1_000_000);
        options.time_limit = self.time_limit;
        #[cfg(feature = "threads")]
        let options = options.with_threads(self.threads.map_or(0, usize::from));
        options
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

    pub fn sheet_to_model(&self, options: Options) -> Result<Job, Refusal> {
        self.job(|list, settings| list.job_to_model(settings, options))
    }
}

impl ProblemArguments {
    pub fn load(&self) -> Result<Loaded, Refusal> {
        let settings = self.flags.settings.clone();
        let mut sources = Vec::new();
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
}

fn seconds(text: &str) -> Result<Duration, Refusal> {
    let limit = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or_else(|| refusal!("expected a number of seconds from 0"))
}
