//! Finds a table's header.

use std::collections::BTreeMap;

use super::columns::Columns;
use super::header_rows::{numbers_the_columns, with_lower_rows, with_upper_rows};
use super::heading::Heading;
use super::role::{Kind, Role};
use super::roles::{Column, Reading};
use crate::read::{Hints, Row};
use crate::text::fold;
use crate::write::{clean_list, leftover};
use crate::{ColumnUse, Measure, Note, Refusal, Unit, quoted, warning};

/// Title rows and the header must be within this many rows that are not empty.
pub(in crate::read) const HEADER_ROWS: usize = 50;

#[derive(Debug, Default)]
pub(super) struct Header {
    /// Each column's heading, with any from the rows above and below joined to it.
    pub titles: Vec<String>,
    /// The rows of the header, and so where the data starts.
    pub rows: std::ops::Range<usize>,
    pub columns: BTreeMap<Role, Column>,
    /// The number of columns, ignored ones included.
    pub width: usize,
    /// The columns that have no role.
    pub unused: Vec<usize>,
    /// Those that the settings leave out. They are on no label.
    pub skipped: Vec<usize>,
    pub notes: Vec<Note>,
    /// Whether the thickness is only the third of three sizes, so that in some rows it may be a side.
    pub has_three_sizes: bool,
}

pub(in crate::read) fn has_header(rows: &[Row], hints: Hints) -> bool {
    !matches!(Header::find(rows, hints), Ok(None))
}

impl Header {
    /// `None` if no row names a length and a width.
    pub fn find(rows: &[Row], hints: Hints) -> Result<Option<Self>, Refusal> {
        let picks = match &hints.settings.columns {
            Some(Columns::InOrder(order)) => return Ok(Self::in_order(rows, order, hints)),
            Some(Columns::Picked(picks)) => picks.as_slice(),
            None => &[],
        };
        // Initials, misspellings and one heading over both sides count only if nothing plainer does.
        for guesses in [false, true] {
            for index in 0..rows.len().min(HEADER_ROWS) {
                if let Some(header) = Self::named(rows, index, picks, guesses, hints)? {
                    return Ok(Some(header));
                }
            }
        }
        Ok(None)
    }

    /// The header that the first row is by itself, if it is one.
    pub fn in_first_row(rows: &[Row], hints: Hints) -> Result<Option<Self>, Refusal> {
        let hints = Hints { may_lack_a_side: false, ..hints };
        Self::named(rows, 0, &[], false, hints)?
            .map_or_else(|| Self::named(rows, 0, &[], true, hints), |own| Ok(Some(own)))
    }

    pub fn heading(&self, role: Role) -> &str {
        self.columns
            .get(&role)
            .and_then(|column| self.titles.get(column.index))
            .map_or("", String::as_str)
    }

    /// Whether it is that of a table which twocut writes. Each row of such a table is an entry.
    pub fn is_own(&self) -> bool {
        [leftover::COLUMNS, clean_list::COLUMNS]
            .iter()
            .any(|own| self.titles.iter().take(own.len()).eq(own.iter()))
    }

    /// What each column was read as.
    pub fn uses(&self, kind: Kind) -> Vec<ColumnUse> {
        let own = |index: usize| {
            let mut roles = self.columns.iter().filter(|own| own.1.index == index);
            let role = roles.next().map(|(&role, column)| {
                if column.is_shared() { Role::Size } else { role }.to_string()
            });
            let (heading, is_on_labels) = (
                self.titles.get(index).cloned().unwrap_or_default(),
                kind == Kind::Items && self.unused.contains(&index),
            );
            ColumnUse { number: index + 1, heading, role, is_on_labels }
        };
        (0..self.width)
            .map(own)
            .filter(|own| own.role.is_some() || !own.heading.is_empty())
            .collect()
    }

    pub fn unit(&self, role: Role) -> Option<Unit> {
        Heading::new(self.heading(role)).unit
    }

    /// How messages name a column.
    pub fn title(&self, role: Role) -> String {
        match self.heading(role) {
            cell if cell.is_empty() || fold(cell) == role.to_string() => role.to_string(),
            cell => format!("{role} (column {})", quoted(cell)),
        }
    }

    /// The data starts at the first row with a size; the row before it is the header.
    fn in_order(rows: &[Row], order: &[Option<Role>], hints: Hints) -> Option<Self> {
        let roles = order
            .iter()
            .enumerate()
            .filter_map(|(index, role)| Some(((*role)?, Column::whole(index))));
        let mut columns = with_sizes(roles.collect(), &[], rows);
        if hints.may_lack_a_side {
            columns.entry(Role::Width).or_insert(Column::NONE);
        }
        let sides = [*columns.get(&Role::Length)?, *columns.get(&Role::Width)?];
        let start = rows
            .iter()
            .take(HEADER_ROWS)
            .position(|row| sides.iter().any(|side| super::cells::is_size(side.of(row))))?;
        let mut titles =
            start.checked_sub(1).map_or_else(Vec::new, |index| rows[index].cells.clone());
        let (rows, width) = (start.saturating_sub(1)..start, order.len().max(titles.len()));
        titles.resize(width, String::new());
        let skipped =
            (0..width).filter(|&index| order.get(index).is_none_or(Option::is_none)).collect();
        Some(Self { titles, rows, columns, width, skipped, ..Self::default() })
    }

    /// Row `index` as a header, if it has the columns in `picks`, a length and a width.
    fn named(
        rows: &[Row],
        index: usize,
        picks: &[(Role, String)],
        guesses: bool,
        hints: Hints,
    ) -> Result<Option<Self>, Refusal> {
        let (titles, first) = with_upper_rows(rows, index);
        let wanted = picks.iter().filter(|pick| pick.1 != "-");
        let picked = wanted
            .map(|(role, wanted)| Some((*role, Column::whole(picked_column(&titles, wanted)?))));
        let Some(columns) = picked.collect::<Option<BTreeMap<_, _>>>() else { return Ok(None) };
        let columns = with_sizes(columns, &titles, &rows[index..]);
        let sides = [Role::Length, Role::Width].map(|role| columns.get(&role));
        if sides.iter().flatten().any(|column| Measure::is_number(column.of(&rows[index]))) {
            // Columns picked by number, in a table without a header.
            let has_sides = sides.iter().all(Option::is_some);
            let header =
                Self { rows: index..index, columns, width: titles.len(), ..Self::default() };
            return Ok(has_sides.then_some(header));
        }
        let dropped: Vec<Role> =
            picks.iter().filter(|pick| pick.1 == "-").map(|pick| pick.0).collect();
        let on_line = |refusal: Refusal| {
            refusal.at(format!("line {}", rows[index].number)).on_line(rows[index].number)
        };
        let assign = |titles: &[String], end: usize| {
            Reading::new(titles, &rows[end..], columns.clone(), hints)
                .assign(&dropped, guesses)
                .map_err(on_line)
        };
        let Some(mut roles) = assign(&titles, index + 1)? else { return Ok(None) };
        let (titles, lower) = with_lower_rows(titles, &roles.columns, &rows[index + 1..]);
        let end = index + 1 + lower;
        if lower > 0 {
            roles = assign(&titles, end)?.unwrap_or(roles);
        }
        for row in rows[index + 1..end].iter().filter(|row| numbers_the_columns(row)) {
            let said =
                warning!("line {} was read as the columns' numbers, and not as a part", row.number);
            roles.notes.push(said.on_line(row.number));
        }
        let width = roles
            .columns
            .values()
            .filter(|&&own| own != Column::NONE)
            .map(|column| column.index + 1)
            .fold(titles.len(), usize::max);
        Ok(Some(Self { titles, rows: first..end, width, ..roles }))
    }
}

/// With the sizes in the cells of a column for both sides, in its place.
fn with_sizes(
    mut columns: BTreeMap<Role, Column>,
    titles: &[String],
    rows: &[Row],
) -> BTreeMap<Role, Column> {
    if let Some(Column { index, .. }) = columns.remove(&Role::Size) {
        for (role, column) in
            Column::of_sizes(index, titles.get(index).map_or("", String::as_str), rows)
        {
            columns.entry(role).or_insert(column);
        }
    }
    columns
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
