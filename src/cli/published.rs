//! The built-in table of known values, and the instances that ship with it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use twocut_formats::{CutList, Input, Job, Refusal, Setting, Settings, refusal};
use twocut_problem::Options;

use super::input;

const TABLE: &str = include_str!("../../instances/published.csv");
const BUILT_IN: [(&str, &str); 2] = [
    ("paper/vianna", include_str!("../../instances/vianna.json")),
    ("paper/furniture", include_str!("../../instances/furniture.json")),
];

/// What a case's source claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Optimum,
    #[serde(rename = "best known")]
    BestKnown,
    /// Nothing is published; twocut has proved the optimum.
    Ours,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Case {
    pub suite: String,
    pub name: String,
    pub path: String,
    first_cut: String,
    pattern_type: String,
    cut_type: String,
    rotate: String,
    demand: Option<String>,
    /// A value, or a share of the sheet such as `99.18%`.
    pub published: Option<String>,
    pub kind: Kind,
    pub source: String,
    /// The optimum, if twocut has proved it before.
    pub ours: Option<u64>,
    /// A published upper limit, where the value is no optimum.
    #[serde(skip)]
    pub bound: Option<u64>,
}

pub(super) fn cases() -> Result<Vec<Case>, Refusal> {
    let cases =
        csv::Reader::from_reader(TABLE.as_bytes()).into_deserialize().collect::<Result<_, _>>();
    cases.map_err(|error| refusal!("the built-in table is damaged: {error}"))
}

/// A row of `guillotine.csv`.
#[derive(Deserialize)]
struct GuillotineRow {
    suite: String,
    path: String,
    rotate: String,
    published: Option<u64>,
    published_bound: Option<u64>,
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
    let case = |GuillotineRow { suite, path, rotate, published, published_bound }| {
        let stem = Path::new(&path).file_stem().unwrap_or_default().to_string_lossy();
        Case {
            name: format!("{stem}{}", if rotate == "yes" { "r" } else { "" }),
            kind: match published {
                None => Kind::Ours,
                Some(_) if published == published_bound => Kind::Optimum,
                Some(_) => Kind::BestKnown,
            },
            published: published.map(|value| value.to_string()),
            bound: published_bound,
            source: "guillotine.csv".to_owned(),
            first_cut: "best".to_owned(),
            pattern_type: "guillotine".to_owned(),
            cut_type: "non-exact".to_owned(),
            demand: None,
            ours: None,
            suite,
            path,
            rotate,
        }
    };
    let rows = csv::Reader::from_path(&file)
        .and_then(|table| table.into_deserialize().map(|row| row.map(case)).collect());
    rows.map_err(|error| refusal!("{}: {error}", input::shown(&file)))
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
        let mut settings = Settings::new();
        let rules = [
            (Setting::FirstCut, &*self.first_cut),
            (Setting::CutType, &self.cut_type),
            (Setting::PatternType, &self.pattern_type),
            (Setting::Kerf, "0"),
        ];
        for (setting, text) in
            rules.into_iter().chain(self.demand.as_deref().map(|text| (Setting::Demand, text)))
        {
            settings.set(setting, text)?;
        }
        CutList::read(&input, &settings)?
            .job(&settings, options.with_rotation(self.rotate == "yes"))
            .map(Some)
    }
}
