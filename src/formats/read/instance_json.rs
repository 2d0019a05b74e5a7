//! twocut's own instance format.

use super::json::{Object, Value};
use super::limit_rows;
use crate::formats::cut_list::describe;
use crate::formats::materials::Grade;
use crate::formats::{CutList, DecimalMark, Entry, Refusal, Setting, Settings, refusal};

/// The settings that a file may carry.
const RULES: [Setting; 8] = [
    Setting::PatternType,
    Setting::Kerf,
    Setting::Margin,
    Setting::FirstCut,
    Setting::CutType,
    Setting::Rotate,
    Setting::Unit,
    Setting::SkipOversize,
];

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
];
const SHEET_KEYS: &[&str] =
    &["name", "length", "width", "count", "cost", "material", "thickness", "number"];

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
    let sides = [object.required("length", Value::size)?, object.required("width", Value::size)?];
    let label = |key| object.optional(key, Value::label).map(Option::unwrap_or_default);
    Ok(Entry {
        name: object.optional("name", Value::text)?.filter(|name| !name.is_empty()),
        value: object.optional(keys[4], Value::number)?,
        demand: object.optional(keys[3], Value::count)?,
        rotation: object.optional("rotate", Value::flag)?,
        material: Grade::named(&label("material")?),
        thickness: Grade::measured(&label("thickness")?, Some(DecimalMark::Point), None),
        details: object.optional("details", details)?.unwrap_or_default(),
        ..Entry::new(place, sides)
    })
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
    object.allow_only(&RULES.map(Setting::name))?;
    for setting in RULES {
        if let Some(text) = object.optional(setting.name(), Value::label)? {
            Settings::new().with(setting, &text)?;
            settings.push((setting, text));
        }
    }
    Ok(settings)
}
