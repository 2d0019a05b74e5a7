//! The built-in table of known values, and the instances that ship with it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use twocut_formats::{CutList, Input, Job, Refusal, Setting, Settings, refusal};
use twocut_problem::Options;

use super::input;

/// The cases that need no table from the data.
const TABLE: &str = include_str!("../../instances/published.csv");
/// These instances ship with twocut, under their paths in the table.
const BUILT_IN: [(&str, &str); 2] = [
    ("paper/vianna", include_str!("../../instances/vianna.json")),
    ("paper/furniture", include_str!("../../instances/furniture.json")),
];

/// What a case's source claims.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Optimum,
    #[serde(rename = "best known")]
    BestKnown,
    /// Nothing is published; twocut has proved the optimum.
    #[default]
    Ours,
}

/// A row of `published.csv` or of the data's `guillotine.csv`, which has fewer columns.
#[derive(Debug, Deserialize)]
pub(super) struct Case {
    pub suite: String,
    #[serde(default)]
    pub name: String,
    pub path: String,
    first_cut: Option<String>,
    pattern_type: Option<String>,
    cut_type: Option<String>,
    rotate: String,
    demand: Option<String>,
    /// A value, or a share of the sheet such as `99.18%`.
    pub published: Option<String>,
    /// A published upper limit.
    pub published_bound: Option<u64>,
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub source: String,
    /// The optimum, if twocut has proved it before.
    pub ours: Option<u64>,
}

fn read_cases(table: &[u8], name: &str) -> Result<Vec<Case>, Refusal> {
    let cases: Result<_, _> = csv::Reader::from_reader(table).into_deserialize().collect();
    cases.map_err(|error| refusal!("{name}: {error}"))
}

pub(super) fn cases() -> Result<Vec<Case>, Refusal> {
    read_cases(TABLE.as_bytes(), "the built-in table")
}

/// A file in the data folder, in its `rectangle`, or beside it.
fn find(data: &Path, name: &str) -> Option<PathBuf> {
    ["", "rectangle", ".."]
        .map(|folder| data.join(folder).join(name))
        .into_iter()
        .find(|file| file.exists())
}

/// The cases of the data's own table for any number of stages.
pub(super) fn guillotine_cases(data: Option<&Path>) -> Result<Vec<Case>, Refusal> {
    let file = data.and_then(|data| find(data, "guillotine.csv"));
    let file = file.ok_or_else(|| {
        refusal!("--suite: this suite is listed in guillotine.csv, so give its folder with --data")
    })?;
    let mut cases = read_cases(&input::file(&file)?, &input::shown(&file))?;
    for case in &mut cases {
        let stem = Path::new(&case.path).file_stem().unwrap_or_default().to_string_lossy();
        case.name = format!("{stem}{}", if case.rotate == "yes" { "r" } else { "" });
        case.kind = match &case.published {
            None => Kind::Ours,
            Some(value) if value.parse().ok() == case.published_bound => Kind::Optimum,
            Some(_) => Kind::BestKnown,
        };
        case.source = "guillotine.csv".to_owned();
        case.pattern_type = Some("guillotine".to_owned());
    }
    Ok(cases)
}

impl Case {
    fn built_in(&self) -> Option<&'static str> {
        BUILT_IN.iter().find(|(path, _)| *path == self.path).map(|(_, text)| *text)
    }

    /// Whether its path names a file, and not PackingSolver's two.
    pub fn is_one_file(&self) -> bool {
        self.path.ends_with(".ins") || self.path.ends_with(".json")
    }

    pub fn is_built_in(&self) -> bool {
        self.built_in().is_some()
    }

    /// The case from `data` if it is there, or else built in. `None` if it is neither.
    pub fn load(&self, data: Option<&Path>, options: Options) -> Result<Option<Job>, Refusal> {
        let file = |end: &str| find(data?, &format!("{}{end}", self.path));
        let whole = file("").filter(|_| self.is_one_file());
        let input =
            match (whole.or_else(|| file("_bins.csv").and(file("_items.csv"))), self.built_in()) {
                (Some(items), _) => input::instance(&items, &mut Vec::new())?,
                (None, Some(text)) => Input::new(&self.path, text),
                (None, None) => return Ok(None),
            };
        // The table gives the rules, whatever a side file says.
        let mut settings =
            Settings::new().with(Setting::Kerf, "0")?.with(Setting::IgnoreRules, "true")?;
        let columns = [
            (Setting::FirstCut, &self.first_cut),
            (Setting::CutType, &self.cut_type),
            (Setting::PatternType, &self.pattern_type),
            (Setting::Demand, &self.demand),
        ];
        for (setting, text) in columns {
            if let Some(text) = text {
                settings.set(setting, text)?;
            }
        }
        let options = options.with_rotation(self.rotate == "yes");
        CutList::read(&input, &settings)?.job(&settings, options).map(Some)
    }
}
