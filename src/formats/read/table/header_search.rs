//! Finds a table's header.

use super::cells::is_size;
use super::column::Column;
use super::columns::{Columns, HEADINGS, NO_COLUMN, Pick};
use super::header::Header;
use super::header_rows::{numbers_the_columns, with_lower_rows, with_upper_rows};
use super::heading::Heading;
use super::role::Role;
use super::roles;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::text::fold;
use crate::{Measure, Refusal, note};

/// The header must be within this many rows that are not empty.
pub(crate) const HEADER_ROWS: usize = 50;

pub(crate) fn has_header(rows: &[Row], hints: Hints) -> bool {
    find(rows, hints).is_some()
}

/// `None` if no row names a length and a width.
pub(super) fn find(rows: &[Row], hints: Hints) -> Option<Header> {
    if let Some(Columns::InOrder(order)) = &hints.settings.columns {
        return in_order(rows, order, hints);
    }
    // Initials, misspellings and one heading over both sides count only if nothing plainer does.
    [false, true].into_iter().find_map(|guesses| {
        (0..rows.len().min(HEADER_ROWS))
            .find_map(|index| named(rows, index, hints.picks(), guesses, hints))
    })
}

/// The header of a further table, if the first row is one by itself. The settings' picks hold where they fit it.
pub(super) fn in_first_row(rows: &[Row], hints: Hints) -> Option<Header> {
    let fits = |pick: &&Pick| {
        let is_a_side_by_number = pick.role.is_a_side() && pick.column.parse::<usize>().is_ok();
        let is_there = picked_column(&rows[0].cells, &pick.column).is_some();
        pick.column == NO_COLUMN || (is_there && !is_a_side_by_number)
    };
    let picks = Vec::from_iter(hints.picks().iter().filter(fits).cloned());
    [false, true].into_iter().find_map(|guesses| named(rows, 0, &picks, guesses, hints))
}

/// The header of a table whose columns the user has listed in order. The data starts at the first row with a size, and the row before it is the header.
fn in_order(rows: &[Row], order: &[Option<Role>], hints: Hints) -> Option<Header> {
    let mut header = Header::default();
    for (index, role) in order.iter().enumerate() {
        if let Some(role) = *role {
            header.settle(role, Column::whole(index));
        }
    }
    spread_sizes(&mut header, rows);
    if hints.may_lack_a_side {
        header.columns.entry(Role::Width).or_insert(Column::NONE);
    }
    let sides = [header.column(Role::Length)?, header.column(Role::Width)?];
    let has_a_size = |row: &Row| sides.iter().any(|side| is_size(side.of(row)));
    let start = rows.iter().take(HEADER_ROWS).position(has_a_size)?;
    if start > 0 {
        header.titles.clone_from(&rows[start - 1].cells);
    }
    header.rows = start.saturating_sub(1)..start;
    header.width = order.len().max(header.titles.len());
    header.titles.resize(header.width, String::new());
    Some(header)
}

/// Row `index` as a header, if it has the columns in `picks`, a length and a width. With `guesses`, initials and
/// misspellings count too.
fn named(
    rows: &[Row],
    index: usize,
    picks: &[Pick],
    guesses: bool,
    hints: Hints,
) -> Option<Header> {
    let (titles, first) = with_upper_rows(rows, index);
    let mut picked = Header { width: titles.len(), titles, ..Header::default() };
    for pick in picks {
        match picked_column(&picked.titles, &pick.column) {
            _ if pick.column == NO_COLUMN => {}
            Some(column) => picked.settle(pick.role, Column::whole(column)),
            None if pick.column == HEADINGS => {}
            None => return None,
        }
    }
    spread_sizes(&mut picked, &rows[index..]);
    let sides = Role::SIDES.map(|role| picked.column(role));
    if sides.iter().flatten().any(|column| Measure::is_number(column.of(&rows[index]))) {
        // The columns are picked by number, in a table without a header.
        let header = Header { rows: index..index, titles: Vec::new(), ..picked };
        return sides.iter().all(Option::is_some).then_some(header);
    }
    let mut header = roles::assign(picked.clone(), &rows[index + 1..], guesses, hints)?;
    let (titles, lower) = with_lower_rows(&header, &rows[index + 1..]);
    let end = index + 1 + lower;
    if lower > 0 {
        let joined = Header { titles: titles.clone(), ..picked };
        header = roles::assign(joined, &rows[end..], guesses, hints).unwrap_or(header);
    }
    for row in rows[index + 1..end].iter().filter(|row| numbers_the_columns(row)) {
        let note = note!("line {} numbers the columns, and is no part", row.number);
        header.notes.push(note.on_line(row.number));
    }
    let on_line = |doubt: Refusal| doubt.on_line(rows[index].number);
    let used = header.columns.values().filter(|&&column| column != Column::NONE);
    Some(Header {
        width: used.map(|column| column.index + 1).fold(titles.len(), usize::max),
        titles,
        rows: first..end,
        doubts: std::mem::take(&mut header.doubts).into_iter().map(on_line).collect(),
        ..header
    })
}

/// Puts the sizes in the cells of a column for both sides in its place.
fn spread_sizes(header: &mut Header, rows: &[Row]) {
    if let Some(Column { index, .. }) = header.columns.remove(&Role::Size) {
        for (role, column) in Column::of_sizes(index, header.title_at(index), rows) {
            header.columns.entry(role).or_insert(column);
        }
    }
}

/// The column that the user asks for, by its number from 1 or by its header.
fn picked_column(titles: &[String], wanted: &str) -> Option<usize> {
    let key = |cell: &str| {
        let Heading { name, stage, .. } = Heading::new(cell);
        (name, stage)
    };
    match wanted.parse::<usize>() {
        Ok(number) if (1..=titles.len()).contains(&number) => Some(number - 1),
        _ => (titles.iter().position(|title| title == wanted))
            .or_else(|| titles.iter().position(|title| fold(title) == fold(wanted)))
            .or_else(|| titles.iter().position(|title| key(title) == key(wanted))),
    }
}
