//! Joins a table of stock to a list of parts, so that no stock serves one material in place of another.

use std::collections::{BTreeMap, BTreeSet};

use super::hints::Hints;
use super::table::columns::{NO_COLUMN, Pick};
use super::table::looks::{THICKEST_BOARD, boards_in, names_a_board};
use super::table::role::Role;
use super::table::vocabulary::SIZE_NAMES;
use crate::grade::{Grade, NO_MATERIAL, spelling, tokens, traits_of};
use crate::text::among;
use crate::{CutList, Entry, Setting, Settings, note, quoted, refusal};

/// At most this many materials with several spellings get a note.
const MOST_NOTES: usize = 10;
/// The stock's names are compared with this many of the parts' materials. With more, it needs a column for them.
const MOST_MATERIALS: usize = 200;

/// Makes the rows of a stock table the list's sheets. `file` is the name of the stock's file.
pub(super) fn add_stock(list: &mut CutList, mut stock: CutList, file: &str, settings: &Settings) {
    list.sheets = stock.items;
    list.notes.append(&mut stock.notes);
    list.doubts.append(&mut stock.doubts);
    list.has_doubtful_sides |= stock.has_doubtful_sides;
    let column_of =
        |role: Role| stock.columns.iter().find(|column| column.role == Some(role.to_string()));
    if column_of(Role::Material).is_some() {
        return keep_offcuts_apart(list);
    }
    let of_stock = Settings { columns: settings.stock_columns.clone(), ..Settings::new() };
    let hints = Hints::new(&of_stock);
    if hints.is_dropped(Role::Material) {
        return;
    }
    let Some(cause) = read_names(list) else { return };
    let mut doubt = refusal!("the stock names no material, and {cause}")
        .advise("add a column \"Material\", or give {?}", Setting::StockColumns);
    if let Some(names) = column_of(Role::Name) {
        let choice = hints.giving(Role::Material, names.number - 1);
        doubt = doubt.answer("its names are the materials", choice);
    }
    let serves_all = hints.choice(&[Pick::new(Role::Material, NO_COLUMN)]);
    list.doubts.push(doubt.answer("each row serves every material", serves_all).in_file(file));
}

/// An offcut is a real piece of one material. If its cell for that is empty, it does not serve all materials.
fn keep_offcuts_apart(list: &mut CutList) {
    let is_unnamed = |sheet: &Entry| sheet.is_offcut() && sheet.material.text.is_empty();
    let has_materials = list.items.iter().any(|item| !item.material.text.is_empty());
    let Some(first) = list.sheets.iter().find(|sheet| has_materials && is_unnamed(sheet)) else {
        return;
    };
    let first = first.describe();
    let note =
        note!("offcuts that name no material, such as {first}, serve only parts that name none");
    list.notes.push(note);
    for offcut in list.sheets.iter_mut().filter(|sheet| is_unnamed(sheet)) {
        offcut.material = Grade::named(NO_MATERIAL);
    }
}

/// Gives each size of stock the material that its name has. Returns the cause of a doubt, if one is left.
fn read_names(list: &mut CutList) -> Option<String> {
    let mut seen = BTreeSet::new();
    let is_new = |item: &&Entry| {
        seen.insert((spelling(&item.material.text), spelling(&item.thickness.text)))
    };
    // One part stands for each pair of a material and a thickness.
    let mut parts = Vec::from_iter(list.items.iter().filter(is_new).take(MOST_MATERIALS));
    let lacks_thicknesses = list.sheets.iter().all(|sheet| sheet.thickness.text.is_empty());
    let is_mixed = parts.len() > 1 && lacks_thicknesses;
    parts.retain(|part| !part.material.text.is_empty());
    for sheet in &mut list.sheets {
        let Some(part) = named_in(sheet, &parts) else { continue };
        sheet.material = part.material.clone();
        if sheet.thickness.text.is_empty() && has_all_tokens(sheet, &part.thickness) {
            sheet.thickness = part.thickness.clone();
        }
    }
    let materials = Vec::from_iter(parts.iter().map(|part| part.material.text.as_str()));
    let has_stock =
        |material: &&str| list.sheets.iter().any(|sheet| sheet.material.text == *material);
    let is_served = !materials.is_empty() && materials.iter().all(has_stock);
    let unnamed = list.sheets.iter_mut().filter(|sheet| sheet.material.text.is_empty());
    if is_served {
        // Any other board is then none of the parts'.
        for sheet in unnamed.filter(|sheet| names_a_board(name_of(sheet))) {
            sheet.material = Grade::named(name_of(sheet));
        }
        return None;
    }
    let is_mixed =
        is_mixed || materials.iter().any(|other| spelling(other) != spelling(materials[0]));
    doubt_on(&Vec::from_iter(unnamed.map(|sheet| &*sheet)), &materials, is_mixed)
}

/// The cause of a doubt on whether stock that names none of the parts' `materials` serves them all.
fn doubt_on(sheets: &[&Entry], materials: &[&str], is_mixed: bool) -> Option<String> {
    let names = || sheets.iter().map(|sheet| name_of(sheet));
    let rival =
        |name| Some((quoted(name), quoted(names().find(|other| are_other_boards(name, other))?)));
    if let Some((material, name)) = materials.iter().copied().find_map(rival) {
        return Some(format!("{name} may not be {material}"));
    }
    if let Some((one, other)) = names().find(|name| names_a_board(name)).and_then(rival) {
        return Some(format!("{one} and {other} may be different ones"));
    }
    let bought = Vec::from_iter(sheets.iter().filter(|sheet| !sheet.is_offcut()));
    let has_rival_price = |sheet: &Entry| {
        let is_alike = |other: &Entry| {
            other.sides == sheet.sides && other.thickness.text == sheet.thickness.text
        };
        bought.iter().any(|other| is_alike(other) && other.value != sheet.value)
    };
    let may_differ =
        bought.iter().any(|sheet| !names_only_a_size(name_of(sheet)) || has_rival_price(sheet));
    (is_mixed && bought.len() > 1 && may_differ).then(|| "the parts are of several".to_owned())
}

fn name_of(sheet: &Entry) -> &str {
    sheet.name.as_deref().unwrap_or("")
}

/// Whether a sheet's name has every word and number of a grade.
fn has_all_tokens(sheet: &Entry, grade: &Grade) -> bool {
    let name = tokens(name_of(sheet));
    !grade.text.is_empty() && tokens(&grade.text).iter().all(|token| name.contains(token))
}

/// The part whose material a sheet's name gives most fully. A name with another thickness is not that part's.
fn named_in<'a>(sheet: &Entry, parts: &[&'a Entry]) -> Option<&'a Entry> {
    let is_thin = |token: &String| token.parse::<f64>().is_ok_and(|number| number < THICKEST_BOARD);
    let names_a_thickness = tokens(name_of(sheet)).iter().any(is_thin);
    let is_named = |part: &&Entry| {
        let is_compared = names_a_thickness && !part.thickness.text.is_empty();
        has_all_tokens(sheet, &part.material)
            && (!is_compared || has_all_tokens(sheet, &part.thickness))
    };
    parts.iter().copied().filter(is_named).max_by_key(|part| tokens(&part.material.text).len())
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
    let is_a_word =
        |token: &&String| token.chars().count() > 1 && token.contains(char::is_alphabetic);
    tokens(name).iter().filter(is_a_word).all(|word| among(SIZE_NAMES, word))
}

/// Gives materials that differ only in spaces, punctuation or a "mm" their first spelling.
pub(super) fn unify_spellings(list: &mut CutList) {
    let mut spellings = BTreeMap::<String, Vec<String>>::new();
    let mut unified = BTreeMap::<String, Grade>::new();
    let entries = list.items.iter_mut().chain(&mut list.sheets);
    for entry in entries.filter(|entry| entry.is_from_a_table) {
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
