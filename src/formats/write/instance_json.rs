//! A cut list as twocut's own JSON, which reads back as the same list.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::json::{VERSION, line};
use crate::materials::Grade;
use crate::{CutList, Entry, Measure};

/// A number, or a string where there is a unit or the decimals do not end.
struct Exact(Measure);

impl Exact {
    fn text(&self) -> String {
        let Measure { amount, unit } = self.0;
        let number = match amount.is_decimal() {
            true => amount.to_string(),
            false => format!("{}/{}", amount.numerator(), amount.denominator()),
        };
        unit.map_or_else(|| number.clone(), |unit| format!("{number} {}", unit.symbol()))
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Measure { amount, unit: None } if amount.is_decimal() => amount.serialize(serializer),
            _ => serializer.serialize_str(&self.text()),
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Field {
    Text(String),
    Number(Exact),
    Count(u64),
    Flag(bool),
    Pairs(Vec<(String, String)>),
    Bands([Option<String>; 4]),
    List(Vec<Field>),
    Object(Object),
}

/// Its keys stay in the order given.
struct Object(Vec<(&'static str, Field)>);

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, field)| (key, field)))
    }
}

/// `position` counts from 1.
fn object((entry, position): (&Entry, u64), [count, worth]: [&'static str; 2]) -> Object {
    let grade = |grade: &Grade| {
        let text = grade.size.map_or_else(|| grade.text.clone(), |size| Exact(size).text());
        (!text.is_empty()).then_some(Field::Text(text))
    };
    let size = |own: Measure| Field::Number(Exact(own));
    let sizes = |keys: &[&'static str], own: &[Measure]| {
        Field::Object(Object(keys.iter().copied().zip(own.iter().copied().map(size)).collect()))
    };
    let defects = entry.defects.iter().map(|own| sizes(&["x", "y", "length", "width"], own));
    let bands = entry.edges.clone().map(|band| Some(band).filter(|own| !own.is_empty()));
    let margin = |own: [Measure; 4]| {
        if own == [own[0]; 4] { size(own[0]) } else { Field::List(own.map(size).into()) }
    };
    let fields = [
        ("name", entry.name.clone().map(Field::Text)),
        ("length", entry.given_sides()[0].map(size)),
        ("width", entry.given_sides()[1].map(size)),
        (count, entry.demand.map(Field::Count)),
        (worth, entry.value.map(|value| Field::Number(Exact(Measure::bare(value))))),
        ("rotate", entry.rotation.filter(|_| count == "demand").map(Field::Flag)),
        ("material", grade(&entry.material)),
        ("thickness", grade(&entry.thickness)),
        (
            "number",
            (!entry.is_sheet && ![0, position].contains(&entry.number))
                .then_some(Field::Count(entry.number)),
        ),
        ("details", (!entry.details.is_empty()).then(|| Field::Pairs(entry.details.clone()))),
        ("edges", bands.iter().any(Option::is_some).then_some(Field::Bands(bands))),
        ("match", entry.matching.clone().map(Field::Text)),
        ("finished", entry.finished.map(|own| sizes(&["length", "width"], &own))),
        ("margin", entry.margins.map(margin)),
        ("defects", (!entry.defects.is_empty()).then(|| Field::List(defects.collect()))),
        ("section", entry.section.map(size)),
    ];
    Object(fields.into_iter().filter_map(|(key, field)| Some((key, field?))).collect())
}

#[derive(Serialize)]
struct ListJson<'a> {
    version: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<Object>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sheets: Vec<Object>,
    items: Vec<Object>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    settings: BTreeMap<&'static str, &'a str>,
}

impl CutList {
    /// The list as an instance in JSON, with nothing rounded. The notes are not part of it.
    pub fn to_json(&self) -> String {
        let mut sheets: Vec<Object> =
            self.sheets.iter().zip(1..).map(|sheet| object(sheet, ["count", "cost"])).collect();
        let is_plain = matches!(sheets.as_slice(), [Object(fields)] if fields.iter().map(|own| own.0).eq(["length", "width"]));
        line(&ListJson {
            version: VERSION,
            sheet: sheets.pop_if(|_| is_plain),
            sheets,
            items: self
                .items
                .iter()
                .zip(1..)
                .map(|item| object(item, ["demand", "value"]))
                .collect(),
            settings: self
                .settings
                .iter()
                .map(|(setting, text)| (setting.name(), text.as_str()))
                .collect(),
        })
    }
}
