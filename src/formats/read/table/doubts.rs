//! Looks at the columns that are not used, for any that might change the answer.

use std::collections::BTreeSet;

use super::cells::{bare_count, magnitude, yes_or_no};
use super::columns::Columns;
use super::header::Header;
use super::heading::Heading;
use super::role::Kind;
use super::role::Role;
use super::roles::Column;
use super::vocabulary::{BOARDS, DEPTHS, HEIGHTS, SERIAL_NUMBERS};
use crate::formats::read::{Hints, Row};
use crate::formats::text::{among, fold, head};
use crate::formats::{Note, Setting, note, quoted, warning};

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
    for &index in &header.unused {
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
            let warning = warning!("{shown} is not used, but looks like {looks}");
            notes.push(
                warning.advise("to use it, give {=}", Setting::Columns).offer([Columns::also(
                    given,
                    role,
                    index + 1,
                )]),
            );
        } else if !among(SERIAL_NUMBERS, &heading.name) {
            routine.push(name);
        }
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
    if heading.is_edge || distinct.iter().all(|cell| cell.is_empty()) {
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
