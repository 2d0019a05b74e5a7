//! Joins a table of stock to a list of parts, so that no stock serves one material in place of another.

use std::collections::{BTreeMap, BTreeSet};

use super::table::columns::{Columns, NO_COLUMN, Pick};
use super::table::looks::boards_in;
use super::table::role::Role;
use super::table::vocabulary::SIZE_NAMES;
use crate::grade::{Grade, NO_MATERIAL, spelling, tokens, traits_of};
use crate::input::in_file;
use crate::text::among;
use crate::{CutList, Entry, Setting, Settings, note, quoted, refusal};

/// So many materials with several spellings get a note.
const MOST_NOTES: usize = 10;
/// Names are compared with so many of the parts' materials. With more, the stock needs a column for them.
const MOST_MATERIALS: usize = 200;

/// `file` is the name of the stock's file.
pub(super) fn add_stock(list: &mut CutList, mut stock: CutList, file: &str, settings: &Settings) {
    list.sheets = std::mem::take(&mut stock.items);
    list.notes.append(&mut stock.notes);
    list.doubts.append(&mut stock.doubts);
    list.has_doubtful_sides |= stock.has_doubtful_sides;
    let column_of =
        |role: Role| stock.columns.iter().find(|column| column.role == Some(role.to_string()));
    let given = settings.stock_columns.as_ref();
    let serves_all = Pick::new(Role::Material, NO_COLUMN);
    if column_of(Role::Material).is_some() {
        keep_offcuts_apart(list);
    } else if !Columns::picks(given).contains(&serves_all)
        && let Some(cause) = read_names(list)
    {
        let mut doubt = refusal!("the stock names no material, and {cause}")
            .advise("add a column \"Material\", or give {?}", Setting::StockColumns);
        if let Some(names) = column_of(Role::Name) {
            let choice = Columns::also(given, &[Pick::new(Role::Material, names.number)]);
            doubt = doubt.answer("its names are the materials", choice);
        }
        let doubt =
            doubt.answer("each row serves every material", Columns::also(given, &[serves_all]));
        list.doubts.push(in_file(file, doubt));
    }
}

/// An offcut is a real piece of something. If the table has a column for that and it is empty, it is of no named material.
fn keep_offcuts_apart(list: &mut CutList) {
    if list.items.iter().all(|item| item.material.text.is_empty()) {
        return;
    }
    let is_unnamed = |sheet: &&mut Entry| sheet.is_offcut() && sheet.material.text.is_empty();
    for (at, offcut) in list.sheets.iter_mut().filter(is_unnamed).enumerate() {
        offcut.material = Grade::named(NO_MATERIAL);
        if at == 0 {
            let offcut = offcut.describe();
            list.notes.push(note!(
                "offcuts that name no material, such as {offcut}, serve only parts that name none"
            ));
        }
    }
}

/// Gives each size of stock the material that its name has. Returns the cause of a doubt, if one is left.
fn read_names(list: &mut CutList) -> Option<String> {
    let mut seen = BTreeSet::new();
    let is_new = |item: &&Entry| {
        seen.insert((spelling(&item.material.text), spelling(&item.thickness.text)))
    };
    let mut parts = Vec::from_iter(list.items.iter().filter(is_new).take(MOST_MATERIALS));
    let is_mixed =
        parts.len() > 1 && list.sheets.iter().all(|sheet| sheet.thickness.text.is_empty());
    parts.retain(|part| !part.material.text.is_empty());
    for sheet in &mut list.sheets {
        if let Some(part) = named_in(sheet, &parts) {
            sheet.material = part.material.clone();
            if sheet.thickness.text.is_empty() && has_all_tokens(sheet, &part.thickness) {
                sheet.thickness = part.thickness.clone();
            }
        }
    }
    let has_stock =
        |part: &&Entry| list.sheets.iter().any(|sheet| sheet.material.text == part.material.text);
    if !parts.is_empty() && parts.iter().all(has_stock) {
        // The other boards are then none of the parts'.
        for sheet in list.sheets.iter_mut().filter(|sheet| sheet.material.text.is_empty()) {
            if !boards_in(name_of(sheet)).is_empty() {
                sheet.material = Grade::named(name_of(sheet));
            }
        }
        return None;
    }
    let is_mixed = is_mixed
        || BTreeSet::from_iter(parts.iter().map(|part| spelling(&part.material.text))).len() > 1;
    let others = Vec::from_iter(list.sheets.iter().filter(|sheet| sheet.material.text.is_empty()));
    let mut materials = parts.iter().map(|part| part.material.text.as_str());
    let first_named =
        || others.iter().map(|sheet| name_of(sheet)).find(|name| !boards_in(name).is_empty());
    let rival = |name: &str| {
        others.iter().map(|sheet| name_of(sheet)).find(|other| are_other_boards(name, other))
    };
    if let Some((one, other)) = materials.find_map(|one| Some((one, rival(one)?))) {
        return Some(format!("{} may not be {}", quoted(other), quoted(one)));
    }
    if let Some((one, other)) = first_named().and_then(|one| Some((one, rival(one)?))) {
        return Some(format!("{} and {} may be different ones", quoted(one), quoted(other)));
    }
    let bought = Vec::from_iter(others.iter().filter(|sheet| !sheet.is_offcut()));
    let has_rival_price = |sheet: &Entry| {
        bought.iter().any(|other| {
            other.sides == sheet.sides
                && other.value != sheet.value
                && other.thickness.text == sheet.thickness.text
        })
    };
    let may_differ =
        bought.iter().any(|sheet| !names_only_a_size(name_of(sheet)) || has_rival_price(sheet));
    (is_mixed && bought.len() > 1 && may_differ).then(|| "the parts are of several".to_owned())
}

fn name_of(sheet: &Entry) -> &str {
    sheet.name.as_deref().unwrap_or("")
}

fn has_all_tokens(sheet: &Entry, grade: &Grade) -> bool {
    let name = tokens(name_of(sheet));
    !grade.text.is_empty() && tokens(&grade.text).iter().all(|token| name.contains(token))
}

/// The part whose material, and thickness if several have that, a sheet's name gives most fully.
fn named_in<'a>(sheet: &Entry, parts: &[&'a Entry]) -> Option<&'a Entry> {
    let has_a_number = tokens(name_of(sheet))
        .iter()
        .any(|token| token.parse::<f64>().is_ok_and(|number| number < 100.0));
    let is_named = |part: &&&Entry| {
        let has_other_thickness = has_a_number
            && !part.thickness.text.is_empty()
            && !has_all_tokens(sheet, &part.thickness);
        has_all_tokens(sheet, &part.material) && !has_other_thickness
    };
    parts.iter().filter(is_named).max_by_key(|part| tokens(&part.material.text).len()).copied()
}

/// Whether both texts name boards, and none in common. "Ply" and "plywood" are one.
fn are_other_boards(one: &str, other: &str) -> bool {
    let [ones, others] = [one, other].map(boards_in);
    let is_shared =
        |one: &String| others.iter().any(|other| one.starts_with(other) || other.starts_with(one));
    !ones.is_empty() && !others.is_empty() && !ones.iter().any(is_shared)
}

/// Whether a name is like "Large", "B" or "Sheet 2".
fn names_only_a_size(name: &str) -> bool {
    let is_plain = |token: &String| {
        among(SIZE_NAMES, token)
            || token.chars().count() == 1
            || !token.contains(char::is_alphabetic)
    };
    tokens(name).iter().all(is_plain)
}

/// Gives materials that differ only in spaces, punctuation or a "mm" their first spelling.
pub(super) fn unify_spellings(list: &mut CutList) {
    let mut spellings = BTreeMap::<String, Vec<String>>::new();
    let mut unified = BTreeMap::<String, Grade>::new();
    for entry in list.items.iter_mut().chain(&mut list.sheets).filter(|entry| entry.is_from_a_table)
    {
        let material = unified.entry(entry.material.text.clone()).or_insert_with_key(|material| {
            let first = |text: &str| {
                let known = spellings.entry(spelling(text)).or_default();
                if known.iter().all(|other| other.to_lowercase() != text.to_lowercase()) {
                    known.push(text.to_owned());
                }
                known[0].clone()
            };
            Grade::of_traits(&Vec::from_iter(traits_of(material).map(first)))
        });
        entry.material = material.clone();
    }
    for texts in spellings.values().filter(|texts| texts.len() > 1).take(MOST_NOTES) {
        let texts = Vec::from_iter(texts.iter().take(MOST_NOTES).map(|text| quoted(text)));
        list.notes.push(note!("{} were read as one material", texts.join(", ")));
    }
}
