//! Reads samples, and shows what was read.

use std::path::Path;

use twocut::formats::{CutList, Input, Job, Refusal, Setting, Settings};
use twocut::{Item, Options};

/// A file of `tests/inputs`, with its side files.
pub fn sample(name: &str) -> Input {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    Input::gather(name, |name| Ok::<_, ()>(std::fs::read(folder.join(name)).ok())).unwrap().unwrap()
}

pub fn text(content: impl Into<Vec<u8>>) -> Input {
    Input::new("", content)
}

/// From `name=value`, with spaces between.
pub fn settings(line: &str) -> Settings {
    let pairs = line.split_whitespace().map(|pair| pair.split_once('=').unwrap());
    pairs.fold(Settings::new(), |settings, (name, value)| {
        settings.with(Setting::named(name).unwrap(), value).unwrap()
    })
}

pub fn job(input: &Input, line: &str) -> Result<Job, Refusal> {
    CutList::read(input, &settings(line))?.job(&settings(line), Options::new())
}

/// On a sheet that holds anything.
#[track_caller]
pub fn list(input: &Input) -> Job {
    let unit = CutList::read(input, &Settings::new()).unwrap().to_json().contains(" mm");
    let settings = settings(if unit { "sheet=2800x2070 kerf=0" } else { "sheet=190x190 kerf=0" });
    CutList::read(input, &settings).unwrap().order(&settings, Options::new()).unwrap()
}

/// Each item as `demand name length width`, and its rule on turning if it has one.
pub fn items(job: &Job) -> String {
    let show = |item: &Item| {
        let demand = item.demand().map_or("any".to_owned(), |demand| demand.to_string());
        let turns = item.rotation().map_or("", |turns| if turns { " turns" } else { " fixed" });
        format!(
            "{demand} {} {} {}{turns}",
            item.name().unwrap_or("-"),
            job.size(item.length()),
            job.size(item.width())
        )
    };
    job.order().items().iter().map(show).collect::<Vec<_>>().join("; ")
}

/// One a line, each after `note:` or `warning:`.
pub fn notes(job: &Job) -> String {
    job.notes()
        .iter()
        .map(|note| format!("{}: {note}\n", if note.is_warning() { "warning" } else { "note" }))
        .collect()
}

pub fn optimum(job: &Job) -> String {
    job.value(twocut::solve(job.instance(), job.options()).unwrap().value()).to_string()
}
