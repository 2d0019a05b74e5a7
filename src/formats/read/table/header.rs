//! Finds a table's header.

use std::collections::BTreeMap;

use super::columns::{Columns, Role};
use super::heading::{Heading, stage_of};
use super::roles::{Column, Reading};
use crate::formats::read::{Hints, Row};
use crate::formats::text::{fold, head, words};
use crate::formats::{Measure, Note, Refusal, Setting, Unit, quoted, refusal};

/// Title rows and the header must be within this many rows that are not empty.
pub(in crate::formats::read) const HEADER_ROWS: usize = 50;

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
    pub notes: Vec<Note>,
}

pub(in crate::formats::read) fn has_header(rows: &[Row], hints: Hints) -> bool {
    !matches!(Header::find(rows, hints), Ok(None))
}

impl Header {
    /// `None` if no row names a length and a width.
    pub fn find(rows: &[Row], hints: Hints) -> Result<Option<Self>, Refusal> {
        let picks = match &hints.settings.columns {
            Some(Columns::InOrder(order)) => return Ok(Self::in_order(rows, order)),
            Some(Columns::Picked(picks)) => picks.as_slice(),
            None => &[],
        };
        // Initials, misspellings and one heading over both sides count only if nothing plainer does.
        for guesses in [false, true] {
            for index in 0..rows.len().min(HEADER_ROWS) {
                if let Some(header) = Self::named(rows, index, picks, guesses, hints)? {
                    return Ok(Some(header.with_units_row(rows)));
                }
            }
        }
        Ok(None)
    }

    /// Takes in a row of units under the names, if there is one.
    fn with_units_row(mut self, rows: &[Row]) -> Self {
        let is_unit =
            |cell: &str| Unit::named(fold(cell).trim_matches(['(', ')', '[', ']'])).is_some();
        if let Some(units) = rows.get(self.rows.end)
            && [Role::Length, Role::Width]
                .iter()
                .all(|role| is_unit(units.cell(self.columns[role].index)))
        {
            let cells = self.titles.iter_mut().zip(&units.cells).filter(|(_, unit)| is_unit(unit));
            cells.for_each(|(name, unit)| *name = format!("{name} ({unit})"));
            self.rows.end += 1;
        }
        self
    }

    pub fn heading(&self, role: Role) -> &str {
        self.columns
            .get(&role)
            .and_then(|column| self.titles.get(column.index))
            .map_or("", String::as_str)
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
    fn in_order(rows: &[Row], order: &[Option<Role>]) -> Option<Self> {
        let roles = order
            .iter()
            .enumerate()
            .filter_map(|(index, role)| Some(((*role)?, Column::whole(index))));
        let columns: BTreeMap<Role, Column> = roles.collect();
        let has_size = |row: &Row| {
            [Role::Length, Role::Width]
                .iter()
                .any(|role| super::cells::is_size(columns[role].of(row)))
        };
        let start = rows.iter().take(HEADER_ROWS).position(has_size)?;
        let titles = start.checked_sub(1).map_or_else(Vec::new, |index| rows[index].cells.clone());
        let (rows, width) = (start.saturating_sub(1)..start, order.len().max(titles.len()));
        Some(Self { titles, rows, columns, width, ..Self::default() })
    }

    /// Row `index` as a header, if it has the columns in `picks`, a length and a width.
    fn named(
        rows: &[Row],
        index: usize,
        picks: &[(Role, String)],
        guesses: bool,
        hints: Hints,
    ) -> Result<Option<Self>, Refusal> {
        let upper = index
            .checked_sub(1)
            .map(|above| &rows[above])
            .filter(|upper| is_upper_header(upper, &rows[index]));
        let titles =
            upper.map_or_else(|| rows[index].cells.clone(), |upper| joined(upper, &rows[index]));
        let wanted = picks.iter().filter(|pick| pick.1 != "-");
        let picked = wanted
            .map(|(role, wanted)| Some((*role, Column::whole(picked_column(&titles, wanted)?))));
        let Some(columns) = picked.collect::<Option<BTreeMap<_, _>>>() else { return Ok(None) };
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
        let reading = Reading::new(&titles, &rows[index + 1..], columns, hints);
        let on_line = |refusal: Refusal| {
            refusal.at(format!("line {}", rows[index].number)).on_line(rows[index].number)
        };
        let Some(roles) = reading.assign(&dropped, guesses).map_err(on_line)? else {
            return Ok(None);
        };
        let width =
            roles.columns.values().map(|column| column.index + 1).fold(titles.len(), usize::max);
        let rows = index - usize::from(upper.is_some())..index + 1;
        Ok(Some(Self { titles, rows, width, ..roles }))
    }
}

/// Whether `upper` is the first of two rows of headings: it has a known one where `lower` has none,
/// or says which sizes are raw.
fn is_upper_header(upper: &Row, lower: &Row) -> bool {
    let adds = |(column, cell): (usize, &String)| {
        let is_alone = lower.cell(column).is_empty();
        if is_alone {
            Heading::new(cell).meaning.is_some()
        } else {
            qualifies(cell) && upper.filled().count() > 1
        }
    };
    upper.number + 1 == lower.number
        && !upper.filled().chain(lower.filled()).any(Measure::is_number)
        && upper.cells.iter().enumerate().any(adds)
}

fn qualifies(cell: &str) -> bool {
    let folded = fold(head(cell, 200));
    let words = words(&folded);
    words.len() <= 3 && words.iter().any(|word| stage_of(word).is_some())
}

/// An upper heading stands in for a missing lower one, or qualifies those that it spans.
fn joined(upper: &Row, lower: &Row) -> Vec<String> {
    let mut spanning = "";
    let title = |column| {
        spanning = Some(upper.cell(column)).filter(|cell| !cell.is_empty()).unwrap_or(spanning);
        let over = Heading::new(spanning);
        let unit = over.unit.map_or("", Unit::symbol);
        match lower.cell(column) {
            "" => upper.cell(column).to_owned(),
            own if over.is_edge => format!("{spanning} {own}"),
            own if qualifies(spanning) => format!("{own} ({spanning})"),
            own if !unit.is_empty() && Heading::new(own).unit.is_none() => {
                format!("{own} ({unit})")
            }
            own => own.to_owned(),
        }
    };
    (0..upper.cells.len().max(lower.cells.len())).map(title).collect()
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

pub(in crate::formats::read) fn not_found(rows: &[Row], hints: Hints) -> Refusal {
    let first = rows.first().map_or_else(String::new, |row| {
        format!(" (line {} is {})", row.number, quoted(&row.cells.join(" | ")))
    });
    let refusal = match hints.settings.columns {
        None => refusal!("no header names a length and a width{first}"),
        Some(_) => {
            refusal!("no row has the length and the width in the columns that were named{first}")
        }
    };
    let refusal = refusal.on_line(rows.first().map(|row| row.number));
    match likely_orders(rows).as_slice() {
        [] => refusal,
        orders => {
            refusal.advise("name the columns in order, as in {=}", Setting::Columns).offer(orders)
        }
    }
}

/// Orders of the columns that would read the table, going by which of them hold numbers.
fn likely_orders(rows: &[Row]) -> Vec<String> {
    let has_sizes =
        |row: &&Row| row.filled().filter(|cell| super::cells::is_size(cell)).count() >= 2;
    let data: Vec<&Row> = rows.iter().filter(has_sizes).collect();
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let all =
        |column: usize, is: &dyn Fn(&str) -> bool| data.iter().all(|row| is(row.cell(column)));
    let (numeric, others): (Vec<usize>, Vec<usize>) =
        (0..width).partition(|&column| all(column, &super::cells::is_size));
    let is_count = |&column: &usize| all(column, &|cell| cell.parse::<u32>().is_ok());
    let order = |roles: &[Role]| {
        let mut order = vec![None; width];
        others.first().into_iter().for_each(|&column| order[column] = Some(Role::Name));
        numeric.iter().zip(roles).for_each(|(&column, &role)| order[column] = Some(role));
        Columns::in_order(order)
    };
    let mut orders = Vec::new();
    if numeric.get(2).is_some_and(is_count) {
        orders.push(order(&[Role::Length, Role::Width, Role::Demand]));
    }
    if numeric.len() > 2 && is_count(&numeric[0]) {
        orders.push(order(&[Role::Demand, Role::Length, Role::Width]));
    }
    if orders.is_empty() && numeric.len() > 1 {
        orders.push(order(&[Role::Length, Role::Width]));
    }
    orders
}
