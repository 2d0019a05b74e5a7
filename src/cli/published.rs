//! The built-in table of known values, and the instances that ship with it.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::input;
use crate::Options;
use crate::formats::{CutList, Input, Job, Refusal, Setting, Settings, refusal};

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
    /// The optimum that twocut has proved before.
    pub ours: u64,
}

pub(super) fn cases() -> Result<Vec<Case>, Refusal> {
    let cases =
        csv::Reader::from_reader(TABLE.as_bytes()).into_deserialize().collect::<Result<_, _>>();
    cases.map_err(|error| refusal!("the built-in table is damaged: {error}"))
}

impl Case {
    fn built_in(&self) -> Option<&'static str> {
        BUILT_IN.iter().find(|(path, _)| *path == self.path).map(|(_, text)| *text)
    }

    pub fn is_built_in(&self) -> bool {
        self.built_in().is_some()
    }

    /// The case from `data` if it is there, or else built in. `None` if it is neither.
    pub fn load(&self, data: Option<&Path>, options: Options) -> Result<Option<Job>, Refusal> {
        let file = |part: &str| {
            data.map(|data| data.join(format!("{}_{part}.csv", self.path)))
                .filter(|file| file.exists())
        };
        let input = match (file("bins").and(file("items")), self.built_in()) {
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
