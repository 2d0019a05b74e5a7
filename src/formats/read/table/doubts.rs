//! Looks at the columns that are not used, for any that might change the answer.

use std::collections::BTreeSet;

use super::cells::{bare_count, magnitude, yes_or_no};
use super::columns::Columns;
use super::header::Header;
use super::heading::Heading;
use super::role::Kind;
use super::role::Role;
use super::roles::Column;
use super::vocabulary::{BOARDS, DEPTHS, HEIGHTS, LOOKS, POSITIONS, SERIAL_NUMBERS, TYPE_WORDS};
use crate::read::{Hints, Row};
use crate::text::{among, fold, head};
use crate::write::clean_list::ON_LABELS;
use crate::{Note, Setting, note, quoted, warning};

/// The usual thicknesses of boards, in mm.
const THICKNESSES: [u32; 13] = [3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 19, 22];

/// Another size of the same side is within this share of it.
const ALLOWANCE: f64 = 0.35;

pub(super) fn are_thicknesses(numbers: &[u32]) -> bool {
    numbers.iter().all(|n| THICKNESSES.contains(n)) && numbers.iter().any(|&n| n >= 15)
}

pub(super) fn names_a_board(cell: &str) -> bool {
    let folded = fold(head(cell, 60));
    let is_letter = |c: char| c.is_alphabetic();
    folded
        .split(|c| !is_letter(c))
        .any(|word| among(BOARDS, word.strip_prefix("mm").unwrap_or(word)))
}

/// Whether `other` holds the sizes of `side` with or without an allowance, and if so whether with one.
pub(super) fn is_larger_size<'r>(
    other: Column,
    side: Column,
    rows: impl Iterator<Item = &'r Row>,
) -> Option<bool> {
    let (mut has_larger, mut has_smaller) = (false, false);
    for row in rows {
        let Some(own) = magnitude(side.of(row)) else { continue };
        let size = magnitude(other.of(row)).filter(|size| (size - own).abs() <= ALLOWANCE * own)?;
        (has_larger, has_smaller) = (has_larger || size > own, has_smaller || size < own);
    }
    (has_larger || has_smaller).then_some(!has_smaller)
}

/// The side that an unused column may be another size of.
fn likely_side(header: &Header, index: usize, rows: &[&Row]) -> Option<(Role, &'static str)> {
    let is_near = |role: &Role| {
        is_larger_size(Column::whole(index), header.columns[role], rows.iter().copied()).is_some()
    };
    let near = [Role::Length, Role::Width]
        .into_iter()
        .find(is_near)
        .map(|role| (role, "other sizes of a side"));
    let heading = Heading::new(&header.titles[index]);
    let is_third = [HEIGHTS, DEPTHS].iter().any(|list| among(list, &heading.name))
        && rows.iter().any(|row| magnitude(row.cell(index)).is_some());
    near.or(is_third.then_some((Role::Width, "a side"))).filter(|_| !heading.is_edge)
}

/// A warning for each such column, and one note for the rest.
pub(super) fn unused_columns(header: &Header, rows: &[&Row], hints: Hints) -> Vec<Note> {
    let (given, mut notes, mut routine) = (hints.settings.columns.as_ref(), Vec::new(), Vec::new());
    let is_dropped = |role| matches!(given, Some(Columns::Picked(picks)) if picks.iter().any(|pick| pick.0 == role));
    let is_missing = |role| !header.columns.contains_key(&role) && !is_dropped(role);
    let (mut on_labels, are_switches) = (Vec::new(), |&&index: &&usize| {
        rows.iter().all(|row| yes_or_no(row.cell(index)).is_ok())
            && rows.iter().any(|row| !row.cell(index).is_empty())
    });
    // Several columns of marks are edges or faces, and none is a switch.
    let has_marks = header.unused.iter().chain(&header.skipped).filter(are_switches).count() > 1;
    let is_missing = |role| is_missing(role) && !(role == Role::Enabled && has_marks);
    for &index in header
        .unused
        .iter()
        .chain(&header.skipped)
        .filter(|&&own| !header.titles[own].ends_with(ON_LABELS))
    {
        let is_on_labels = hints.kind == Kind::Items && header.unused.contains(&index);
        let (title, cells) =
            (&header.titles[index], Vec::from_iter(rows.iter().map(|row| row.cell(index))));
        let (heading, name) = (Heading::new(title), quoted(title));
        let shown = if title.is_empty() { format!("column {}", index + 1) } else { name.clone() };
        // PackingSolver's columns. Its trims are read with the sheets.
        if hints.kind == Kind::Sheets && title.contains("_TRIM") {
            continue;
        } else if among("STACK_ID|GROUP_ID|COPIES_MIN|WEIGHT|MAXIMUM_WEIGHT", title)
            && binds(title, &cells)
        {
            notes.push(warning!("twocut does not honour the column {name}"));
        } else if let Some((role, looks)) = likely_side(header, index, rows)
            .or_else(|| likely_role(&heading, &cells, &is_missing))
            .filter(|_| notes.len() < 12)
        {
            let fate = if is_on_labels { "only goes on the labels" } else { "is not used" };
            let warning = warning!("{shown} {fate}, but looks like {looks}");
            if header.skipped.contains(&index) {
                notes.push(warning);
                continue;
            }
            notes.push(
                warning.advise("to use it, give {=}", Setting::Columns).offer([Columns::also(
                    given,
                    role,
                    index + 1,
                )]),
            );
        } else if is_on_labels && sorts_rows(&heading, &cells) && notes.len() < 12 {
            let warning = warning!(
                "{shown} sorts the rows into kinds, and all of them are cut as parts of the same board"
            );
            let offer =
                is_missing(Role::Material).then(|| Columns::also(given, Role::Material, index + 1));
            notes.push(offer.into_iter().fold(warning, |own, offer| {
                own.advise("if they are materials, give {=}", Setting::Columns).offer([offer])
            }));
        } else if !among(SERIAL_NUMBERS, &heading.name) && !header.skipped.contains(&index) {
            if is_on_labels { &mut on_labels } else { &mut routine }.push(name);
        }
    }
    if !on_labels.is_empty() {
        on_labels.truncate(12);
        let note = note!("columns that only go on the labels: {}", on_labels.join(", "));
        notes.push(note.advise("{} can name them", Setting::Columns));
    }
    if !routine.is_empty() {
        routine.truncate(12);
        notes.push(
            note!("columns not used: {}", routine.join(", "))
                .advise("{} can name them", Setting::Columns),
        );
    }
    notes
}

fn sorts_rows(heading: &Heading, cells: &[&str]) -> bool {
    let kinds = BTreeSet::from_iter(cells.iter().filter(|cell| !cell.is_empty()));
    let is_about_kinds = TYPE_WORDS
        .split('|')
        .any(|word| heading.name == word || (word.len() > 3 && heading.name.ends_with(word)));
    (is_about_kinds || among(LOOKS, &heading.name)) && !heading.is_edge && kinds.len() > 1
}

/// A warning for each side that holds the rows' numbers, or has the heading of something else.
pub(super) fn sides(header: &Header, rows: &[&Row]) -> Vec<Note> {
    let doubt = |role: Role| {
        let numbers = rows.iter().map(|row| header.columns[&role].of(row).parse::<usize>().ok());
        let own = Heading::new(header.heading(role))
            .meaning
            .map(|own| own.0)
            .filter(|&own| matches!(own, Role::Demand | Role::Value));
        let counts_up = rows.len() > 2 && numbers.eq((1..=rows.len()).map(Some));
        let what = own
            .map(|own| format!("is headed as the {own}"))
            .or(counts_up.then(|| "only numbers the rows".to_owned()))?;
        Some(warning!("the {} {what}, so it may be no side", header.title(role)))
    };
    [Role::Length, Role::Width].into_iter().filter_map(doubt).collect()
}

/// A stack with one item puts nothing in order, and a limit of 0 or -1 is none.
fn binds(title: &str, cells: &[&str]) -> bool {
    let given: Vec<&str> = cells.iter().copied().filter(|cell| !among("|-1", cell)).collect();
    if title == "STACK_ID" {
        BTreeSet::from_iter(&given).len() < given.len()
    } else {
        given.iter().any(|&cell| cell != "0")
    }
}

fn likely_role(
    heading: &Heading,
    cells: &[&str],
    is_missing: &dyn Fn(Role) -> bool,
) -> Option<(Role, &'static str)> {
    let distinct = BTreeSet::from_iter(cells.iter().copied());
    let is_position =
        heading.name.strip_suffix(['x', 'y']).is_some_and(|own| among(POSITIONS, own));
    if heading.is_edge || is_position || distinct.iter().all(|cell| cell.is_empty()) {
        return None;
    }
    let numbers: Option<Vec<u32>> =
        cells.iter().map(|cell| bare_count(cell).parse().ok()).collect();
    let is_serial = |numbers: &[u32]| {
        let counts_up = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
            && numbers[0] <= 1;
        counts_up && numbers.len() > 2
            || (among(SERIAL_NUMBERS, &heading.name)
                && distinct.len() == cells.len()
                && numbers.is_sorted())
    };
    let are_counts = numbers.as_ref().is_some_and(|numbers| {
        numbers.iter().all(|&n| n < 10_000) && numbers.iter().any(|&n| n > 1) && !is_serial(numbers)
    });
    let are_thicknesses = numbers.as_deref().is_some_and(are_thicknesses);
    let are_switches = !among(SERIAL_NUMBERS, &heading.name)
        && distinct.iter().all(|cell| yes_or_no(cell).is_ok())
        && distinct.iter().any(|cell| yes_or_no(cell) == Ok(Some(false)));
    let are_boards = distinct.len() > 1
        && 2 * distinct.iter().take(50).filter(|cell| names_a_board(cell)).count()
            >= distinct.len().min(50);
    let named = |role| heading.hint == Some(role);
    let tests = [
        (Role::Rotate, "a rule on turning", named(Role::Rotate)),
        (Role::Grain, "a rule on turning", named(Role::Grain)),
        (Role::Material, "materials", are_boards || (named(Role::Material) && distinct.len() > 1)),
        (
            Role::Thickness,
            "thicknesses",
            distinct.len() > 1 && (are_thicknesses || named(Role::Thickness)),
        ),
        (Role::Demand, "quantities", are_counts || named(Role::Demand)),
        (Role::Excluded, "a switch", named(Role::Excluded)),
        (Role::Enabled, "a switch", are_switches || named(Role::Enabled)),
    ];
    tests
        .into_iter()
        .find(|&(role, _, holds)| holds && is_missing(role))
        .map(|(role, looks, _)| (role, looks))
}
