//! twocut's own instance format.

use super::json::{Object, Value};
use super::{Draft, DraftItem, describe, limit_rows};
use crate::io::{Measure, Refusal};

pub(super) fn read(text: &str) -> Result<Draft, Refusal> {
    let root = Value::parse(text)?.object()?;
    root.check_version()?;
    root.allow_only(&["version", "name", "sheet", "items"])?;
    root.optional("name", Value::text)?;
    let sheet = root.optional("sheet", |value| {
        let sheet = value.object()?;
        sheet.allow_only(&["length", "width"])?;
        sides(&sheet)
    })?;
    let items = root.required("items", Value::list)?.enumerate().map(|(index, value)| {
        limit_rows(index)?;
        let place = format!("item {index}");
        let object = value.object().map_err(|refusal| refusal.at(&place))?;
        let name = object.optional("name", Value::text).map_err(|refusal| refusal.at(&place))?;
        item(&object, &place, name.clone())
            .map_err(|refusal| refusal.at(describe(&place, name.as_deref())))
    });
    Ok(Draft { sheet, items: items.collect::<Result<_, _>>()?, ..Draft::default() })
}

fn item(object: &Object, place: &str, name: Option<String>) -> Result<DraftItem, Refusal> {
    object.allow_only(&["name", "length", "width", "demand", "value", "rotate"])?;
    Ok(DraftItem {
        place: place.to_owned(),
        name: name.filter(|name| !name.is_empty()),
        sides: sides(object)?,
        value: object.optional("value", Value::number)?,
        demand: object.optional("demand", Value::count)?,
        rotation: object.optional("rotate", Value::flag)?,
    })
}

fn sides(object: &Object) -> Result<[Measure; 2], Refusal> {
    Ok([object.required("length", Value::number)?, object.required("width", Value::number)?]
        .map(Measure::bare))
}
