//! The built-in table of known values, and the instances that ship with it.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::arguments::{self, CutTypeName, FirstCutName};
use crate::Options;
use crate::io::read::{self, Hints};
use crate::io::{Job, Overrides, Refusal, refusal};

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
    first_cut: FirstCutName,
    cut_type: CutTypeName,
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
        let draft = match (file("bins").and(file("items")), self.built_in()) {
            (Some(items), _) => read::instance(&items, &Hints::default())?,
            (None, Some(text)) => read::from_bytes(text.as_bytes(), &Hints::default())?,
            (None, None) => return Ok(None),
        };
        let demand =
            self.demand.as_deref().map(arguments::demand).transpose()?.map(|demand| demand.0);
        let options = options
            .with_first_cut(self.first_cut.into())
            .with_cut_type(self.cut_type.into())
            .with_rotation(self.rotate == "yes");
        Job::new(draft, &Overrides { demand, ..Overrides::default() }, options, &[])
            .map(Some)
            .map_err(|refusal| refusal.at(&self.path))
    }
}
