//! Tables of cases with known values: the built-in one with the instances that ship with it, and anyone's.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use serde::Serialize;
use twocut_formats::{
    CutList, Input, Job, Ratio, Refusal, Setting, Settings, Takes, quoted, refusal,
};
use twocut_problem::Options;

use super::{console, input};

/// The cases that need no table from the data.
const TABLE: &str = include_str!("../../instances/published.csv");
/// These instances ship with twocut, under their paths in the table.
const BUILT_IN: [(&str, &str); 2] = [
    ("paper/vianna", include_str!("../../instances/vianna.json")),
    ("paper/furniture", include_str!("../../instances/furniture.json")),
];
/// A table may have these columns, and one for each setting.
const COLUMNS: [&str; 9] = [
    "suite",
    "name",
    "path",
    "published",
    "published_bound",
    "kind",
    "source",
    "ours",
    "certified",
];

/// What a case's source claims.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Optimum,
    #[serde(rename = "best known")]
    BestKnown,
    /// Nothing is published.
    #[default]
    Ours,
}

/// A value as it was printed.
#[derive(Debug)]
pub(super) struct Published {
    /// A number, or a share of the sheet such as `99.18%`.
    pub text: String,
    number: Ratio,
}

/// A row of a table.
#[derive(Debug, Default)]
pub(super) struct Case {
    pub suite: String,
    pub name: String,
    pub path: String,
    /// The folders that the path may start from.
    folders: Vec<PathBuf>,
    settings: Settings,
    pub published: Option<Published>,
    /// A published upper limit.
    pub published_bound: Option<Ratio>,
    pub kind: Kind,
    pub source: String,
    /// The optimum, if twocut has proved it before.
    pub ours: Option<Ratio>,
}

/// Each case starts with the `rules`, and has its files in one of the `folders`.
fn read_cases(
    table: &[u8],
    name: &str,
    rules: &Settings,
    folders: &[PathBuf],
) -> Result<Vec<Case>, Refusal> {
    let unreadable = |error| refusal!("{name}: {error}");
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(table);
    let headings = reader.headers().map_err(unreadable)?.iter();
    let headings =
        Vec::from_iter(headings.map(|heading| heading.to_lowercase().replace(['-', ' '], "_")));
    if !headings.iter().any(|heading| heading == "path") {
        return Err(refusal!(
            "{name}: expected a header with the column path, and commas between the columns"
        ));
    }
    for heading in &headings {
        if !COLUMNS.contains(&heading.as_str()) && Setting::named(heading).is_none() {
            console::remark(format_args!(
                "warning: {name}: the column {} is no option, and is not used",
                quoted(heading)
            ));
        }
    }
    let mut cases = Vec::new();
    for record in reader.records() {
        let record = record.map_err(unreadable)?;
        let place = format!("{name}: line {}", record.position().map_or(0, csv::Position::line));
        let cells = headings.iter().map(String::as_str).zip(&record);
        let cells = Vec::from_iter(cells.filter(|(_, cell)| !cell.is_empty()));
        if !cells.is_empty() {
            let case = Case::new(&cells, rules.clone()).map_err(|refusal| refusal.at(place))?;
            cases.push(Case { folders: folders.to_vec(), ..case });
        }
    }
    Ok(cases)
}

/// The literature's cases have the rules of their table, whatever a side file says.
fn plain_rules() -> Result<Settings, Refusal> {
    Settings::new().with(Setting::Kerf, "0")?.with(Setting::IgnoreRules, "true")
}

/// The data folder, its `rectangle`, and the folder above it.
fn folders_of(data: Option<&Path>) -> Vec<PathBuf> {
    data.into_iter()
        .flat_map(|data| ["", "rectangle", ".."].map(|folder| data.join(folder)))
        .collect()
}

fn find(folders: &[PathBuf], name: &str) -> Option<PathBuf> {
    folders.iter().map(|folder| folder.join(name)).find(|file| file.is_file())
}

pub(super) fn cases(data: Option<&Path>) -> Result<Vec<Case>, Refusal> {
    read_cases(TABLE.as_bytes(), "the built-in table", &plain_rules()?, &folders_of(data))
}

/// The cases of the data's own table for any number of stages.
pub(super) fn guillotine_cases(data: Option<&Path>) -> Result<Vec<Case>, Refusal> {
    let folders = folders_of(data);
    let file = find(&folders, "guillotine.csv").ok_or_else(|| {
        refusal!("--suite: this suite is listed in guillotine.csv, so give its folder with --data")
    })?;
    let rules = plain_rules()?.with(Setting::PatternType, "guillotine")?;
    let mut cases = read_cases(&input::file(&file)?, &input::shown(&file), &rules, &folders)?;
    for case in &mut cases {
        case.source = "guillotine.csv".to_owned();
        if case.kind == Kind::Optimum && case.published_bound.is_none() {
            case.kind = Kind::BestKnown;
        }
    }
    Ok(cases)
}

/// Anyone's table. Its paths start from the data, from its own folder, or from the current one.
pub(super) fn cases_in(file: &Path, data: Option<&Path>) -> Result<Vec<Case>, Refusal> {
    let mut folders = folders_of(data);
    folders.extend([file.parent().unwrap_or(file).to_owned(), PathBuf::new()]);
    read_cases(&input::file(file)?, &input::shown(file), &Settings::new(), &folders)
}

impl Published {
    /// How a value of the job compares with it. A share of the sheet is compared at the decimals that it has.
    pub fn against(&self, job: &Job, steps: u64) -> Ordering {
        let Some(share) = self.text.strip_suffix('%') else {
            return job.value(steps).cmp(&self.number);
        };
        let sheet = job.instance().sheet();
        let area = job.size(sheet.length()).approximate() * job.size(sheet.width()).approximate();
        let decimals = share.trim().split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let rounded = |percent: f64| (percent * 10_f64.powi(decimals as i32)).round();
        rounded(100.0 * job.value(steps).approximate() / area)
            .total_cmp(&rounded(self.number.approximate()))
    }
}

impl Case {
    /// From the headings and the cells that are not empty.
    fn new(cells: &[(&str, &str)], mut settings: Settings) -> Result<Self, Refusal> {
        let cell =
            |wanted| cells.iter().find(|(heading, _)| *heading == wanted).map(|&(_, cell)| cell);
        let number = |heading| {
            let number = cell(heading).map(|text| Ratio::parse(text.trim_end_matches('%')));
            number
                .transpose()
                .map_err(|refusal| Refusal::new(refusal.cause().to_owned()).at(heading))
        };
        let mut turns = false;
        for &(heading, text) in cells {
            let Some(setting) = Setting::named(heading) else { continue };
            let text = match (setting.description().takes, text.to_lowercase().as_str()) {
                (Takes::Switch, "yes" | "1" | "true") => "true",
                (Takes::Switch, "no" | "0") => "false",
                _ => text,
            };
            turns |= (setting, text) == (Setting::Rotate, "true");
            settings = settings.with(setting, text)?;
        }
        let path = cell("path").ok_or_else(|| refusal!("path: it is empty"))?;
        let value = number("published")?;
        let published_bound = number("published_bound")?;
        let kind = match cell("kind").map(str::to_lowercase).as_deref() {
            _ if value.is_none() => Kind::Ours,
            Some("optimum") => Kind::Optimum,
            Some("best known") => Kind::BestKnown,
            Some("ours") => Kind::Ours,
            Some(other) => {
                return Err(refusal!(
                    "kind: expected optimum or best known, not {}",
                    quoted(other)
                ));
            }
            None if published_bound.is_some() && published_bound != value => Kind::BestKnown,
            None => Kind::Optimum,
        };
        let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
        let published = |(text, number): (&str, Ratio)| Published { text: text.to_owned(), number };
        Ok(Self {
            suite: cell("suite").unwrap_or_default().to_owned(),
            name: cell("name")
                .map_or_else(|| format!("{stem}{}", if turns { "r" } else { "" }), str::to_owned),
            path: path.to_owned(),
            folders: Vec::new(),
            settings,
            published: cell("published").zip(value).map(published),
            published_bound,
            kind,
            source: cell("source").unwrap_or_default().to_owned(),
            ours: number("ours")?,
        })
    }

    fn built_in(&self) -> Option<&'static str> {
        BUILT_IN.iter().find(|(path, _)| *path == self.path).map(|(_, text)| *text)
    }

    pub fn is_built_in(&self) -> bool {
        self.built_in().is_some()
    }

    /// The case from PackingSolver's two files, from one, or else built in. `None` if it is none of these. Each path that is
    /// read is added to `sources`.
    pub fn load(
        &self,
        options: Options,
        sources: &mut Vec<PathBuf>,
    ) -> Result<Option<Job>, Refusal> {
        let file = |end: &str| find(&self.folders, &format!("{}{end}", self.path));
        let input =
            match (file("_bins.csv").and(file("_items.csv")).or_else(|| file("")), self.built_in())
            {
                (Some(items), _) => input::instance(&items, sources)?,
                (None, Some(text)) => Input::new(&self.path, text),
                (None, None) => return Ok(None),
            };
        CutList::read(&input, &self.settings)?.job(&self.settings, options).map(Some)
    }
}
