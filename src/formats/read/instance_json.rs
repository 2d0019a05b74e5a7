//! twocut's own instance format.

use super::json::{Object, Value, each};
use super::limit_rows;
use super::table::band_in;
use crate::banding::EDGE_NAMES;
use crate::entry::describe;
use crate::materials::Grade;
use crate::{CutList, DecimalMark, Entry, Measure, Ratio, Refusal, Setting, Settings, refusal};

const ITEM_KEYS: &[&str] = &[
    "name",
    "length",
    "width",
    "demand",
    "value",
    "rotate",
    "material",
    "thickness",
    "number",
    "details",
    "edges",
    "match",
    "finished",
];
const SHEET_KEYS: &[&str] = &[
    "name",
    "length",
    "width",
    "count",
    "cost",
    "material",
    "thickness",
    "number",
    "margin",
    "defects",
    "section",
];

pub(super) fn read(text: &str) -> Result<CutList, Refusal> {
    let root = Value::parse(text)?.object()?;
    root.check_version()?;
    root.allow_only(&["version", "name", "sheet", "sheets", "items", "settings", "page"])?;
    root.optional("name", Value::text)?;
    let sheet = root.optional("sheet", |value| entry(&value.object()?, "the sheet", SHEET_KEYS))?;
    let sheets = match (sheet, root.optional("sheets", Value::list)?) {
        (Some(_), Some(_)) => return Err(refusal!("there are both \"sheet\" and \"sheets\"")),
        (None, Some(sheets)) => entries(sheets, "sheet", SHEET_KEYS)?,
        (sheet, None) => Vec::from_iter(sheet),
    };
    let items = entries(root.required("items", Value::list)?, "item", ITEM_KEYS)?;
    let settings = root.optional("settings", settings)?.unwrap_or_default();
    Ok(CutList { sheets, items, settings, ..CutList::default() })
}

fn entries<'a>(
    values: impl Iterator<Item = Value<'a>>,
    noun: &str,
    keys: &[&str],
) -> Result<Vec<Entry>, Refusal> {
    let read = |(index, value): (usize, Value)| {
        limit_rows(index)?;
        let place = format!("{noun} {index}");
        let object = value.object().map_err(|refusal| refusal.at(&place))?;
        let name = object.optional("name", Value::text).map_err(|refusal| refusal.at(&place))?;
        let number = object.optional("number", number).map_err(|refusal| refusal.at(&place))?;
        let noun = if noun == "item" { "part" } else { noun };
        let place = number.map_or(place, |number| format!("{noun} {number}"));
        entry(&object, &place, keys)
            .map(|entry| Entry { number: number.unwrap_or(0), ..entry })
            .map_err(|refusal| refusal.at(describe(&place, name.as_deref())))
    };
    values.enumerate().map(read).collect()
}

/// An item's keys and a sheet's are in the same places.
fn entry(object: &Object, place: &str, keys: &[&str]) -> Result<Entry, Refusal> {
    object.allow_only(keys)?;
    let length = if keys == ITEM_KEYS {
        object.required("length", Value::size).map(Some)
    } else {
        object.optional("length", Value::size)
    };
    let sides = [length?, object.optional("width", Value::size)?];
    let finished = |value: Value| sizes(&value.object()?, ["length", "width"]);
    let defects = object.optional("defects", |list| each(list.list()?, "defect", defect))?;
    let label = |key| object.optional(key, Value::label).map(Option::unwrap_or_default);
    Ok(Entry {
        name: object.optional("name", Value::text)?.filter(|name| !name.is_empty()),
        value: object.optional(keys[4], Value::number)?,
        demand: object.optional(keys[3], Value::count)?,
        rotation: object.optional("rotate", Value::flag)?,
        material: Grade::named(&label("material")?),
        thickness: Grade::measured(&label("thickness")?, Some(DecimalMark::Point), None),
        details: object.optional("details", details)?.unwrap_or_default(),
        edges: object.optional("edges", edges)?.unwrap_or_default(),
        matching: Some(label("match")?).filter(|word| !word.is_empty()),
        finished: object.optional("finished", finished)?,
        margins: object.optional("margin", margins)?,
        defects: defects.unwrap_or_default(),
        section: object.optional("section", Value::size)?,
        ..Entry::of_sides(place, sides)?
    })
}

/// An object of just these sizes.
fn sizes<const N: usize>(object: &Object, keys: [&str; N]) -> Result<[Measure; N], Refusal> {
    object.allow_only(&keys)?;
    let all: Vec<Measure> =
        keys.iter().map(|key| object.required(key, Value::size)).collect::<Result<_, _>>()?;
    Ok(std::array::from_fn(|at| all[at]))
}

/// On a bar it needs only `x` and `length`.
fn defect(value: Value) -> Result<[Measure; 4], Refusal> {
    let (object, none) = (value.object()?, Measure::bare(Ratio::ZERO));
    let on_a_bar = sizes(&object, ["x", "length"]).map(|[x, length]| [x, none, length, none]);
    on_a_bar.or_else(|_| sizes(&object, ["x", "y", "length", "width"]))
}

/// One size, a list of four, or the text of the setting.
fn margins(value: Value) -> Result<[Measure; 4], Refusal> {
    match value.list().map(Vec::from_iter).as_deref() {
        Ok(&[a, b, c, d]) => Ok([a.size()?, b.size()?, c.size()?, d.size()?]),
        Ok(others) => Err(refusal!("expected one margin or four, not {}", others.len())),
        Err(_) => crate::settings::margins(&value.label()?),
    }
}

/// A list of the bands on L1, L2, W1 and W2, or an object with those keys. A band is a name, or `true`.
fn edges(value: Value) -> Result<[String; 4], Refusal> {
    let band =
        |value: Value| Ok(if value.is_null() { String::new() } else { band_in(&value.label()?) });
    let all: Vec<String> = match value.object() {
        Ok(object) => {
            let lower = EDGE_NAMES.map(str::to_lowercase);
            object.allow_only(&[EDGE_NAMES, lower.each_ref().map(String::as_str)].concat())?;
            let own = |at: usize| {
                Ok(object
                    .optional(EDGE_NAMES[at], band)?
                    .or(object.optional(&lower[at], band)?)
                    .unwrap_or_default())
            };
            (0..4).map(own).collect::<Result<_, Refusal>>()?
        }
        Err(_) => value.list()?.map(band).collect::<Result<_, Refusal>>()?,
    };
    all.try_into().map_err(|_| refusal!("expected four bands, for L1, L2, W1 and W2"))
}

fn number(value: Value) -> Result<u64, Refusal> {
    Some(value.count()?).filter(|&number| number > 0).ok_or_else(|| refusal!("numbers start at 1"))
}

fn details(value: Value) -> Result<Vec<(String, String)>, Refusal> {
    let pair = |value: Value| match *value.list()?.collect::<Vec<_>>() {
        [heading, text] => Ok((heading.text()?, text.label()?)),
        _ => Err(refusal!("expected pairs of a heading and a text")),
    };
    value.list()?.map(pair).collect()
}

fn settings(value: Value) -> Result<Vec<(Setting, String)>, Refusal> {
    let (object, mut settings) = (value.object()?, Vec::new());
    let rules = Setting::ALL.iter().copied().filter(|setting| setting.is_a_rule());
    object.allow_only(&Vec::from_iter(rules.clone().map(Setting::name)))?;
    for setting in rules {
        if let Some(text) = object.optional(setting.name(), Value::label)? {
            Settings::new().with(setting, &text)?;
            settings.push((setting, text));
        }
    }
    Ok(settings)
}
