//! Finds a table's header and gives each column its role.

use std::collections::BTreeMap;

use super::Row;
use super::columns::{Columns, Role};
use super::vocabulary::{
    COUNTS_OR_NAMES, HEIGHTS, SERIAL_NUMBERS, SPANISH, among, fold, meaning, split_unit,
};
use crate::io::{Measure, Refusal, Unit, quoted, refusal};

/// Title rows and the header must be within this many rows that are not empty.
pub(super) const HEADER_ROWS: usize = 50;

#[derive(Debug)]
pub(super) struct Header {
    /// The header row, if there is one, and where the data starts.
    pub row: Option<Row>,
    pub data_start: usize,
    pub columns: BTreeMap<Role, usize>,
    /// The number of columns, ignored ones included.
    pub width: usize,
    pub notes: Vec<String>,
}

impl Header {
    /// `None` if no row names a length and a width.
    pub fn find(rows: &[Row], given: Option<&Columns>) -> Result<Option<Self>, Refusal> {
        let picks = match given {
            Some(Columns::InOrder(order)) => return Ok(Self::in_order(rows, order)),
            Some(Columns::Picked(picks)) => picks.as_slice(),
            None => &[],
        };
        let mut headers = (0..rows.len().min(HEADER_ROWS))
            .filter_map(|index| Self::named(rows, index, picks).transpose());
        Ok(headers.next().transpose()?.map(|header| header.with_units_row(rows)))
    }

    /// Takes in a row of units under the names, if there is one.
    fn with_units_row(mut self, rows: &[Row]) -> Self {
        let is_unit =
            |cell: &str| Unit::named(fold(cell).trim_matches(['(', ')', '[', ']'])).is_some();
        if let (Some(names), Some(units)) = (&mut self.row, rows.get(self.data_start))
            && [Role::Length, Role::Width]
                .iter()
                .all(|role| is_unit(units.cell(self.columns[role])))
        {
            let cells = names.cells.iter_mut().zip(&units.cells).filter(|(_, unit)| is_unit(unit));
            cells.for_each(|(name, unit)| *name = format!("{name} ({unit})"));
            self.data_start += 1;
        }
        self
    }

    pub fn unit(&self, role: Role) -> Option<Unit> {
        split_unit(self.row.as_ref()?.cell(*self.columns.get(&role)?)).1
    }

    /// How messages name a column.
    pub fn title(&self, role: Role) -> String {
        let cell = self
            .row
            .as_ref()
            .zip(self.columns.get(&role))
            .map_or("", |(row, &column)| row.cell(column));
        if cell.is_empty() || fold(cell) == role.to_string() {
            role.to_string()
        } else {
            format!("{role} (column {})", quoted(cell))
        }
    }

    /// The data starts at the first row with a size; the row before it is the header.
    fn in_order(rows: &[Row], order: &[Option<Role>]) -> Option<Self> {
        let columns: BTreeMap<Role, usize> = order
            .iter()
            .enumerate()
            .filter_map(|(column, role)| Some(((*role)?, column)))
            .collect();
        let has_size = |row: &Row| {
            [Role::Length, Role::Width]
                .iter()
                .any(|role| Measure::is_number(row.cell(columns[role])))
        };
        let data_start = rows.iter().take(HEADER_ROWS).position(has_size)?;
        let row = data_start.checked_sub(1).map(|index| rows[index].clone());
        let width = order.len().max(row.as_ref().map_or(0, |row| row.cells.len()));
        Some(Self { row, data_start, columns, width, notes: Vec::new() })
    }

    /// Row `index` as a header, if it has the columns in `picks`, a length and a width.
    fn named(
        rows: &[Row],
        index: usize,
        picks: &[(Role, String)],
    ) -> Result<Option<Self>, Refusal> {
        let (row, width) = (&rows[index], rows[index].cells.len());
        let picked = picks.iter().map(|(role, wanted)| Some((*role, picked_column(row, wanted)?)));
        let Some(columns) = picked.collect::<Option<BTreeMap<_, _>>>() else { return Ok(None) };
        let sides = [Role::Length, Role::Width].map(|role| columns.get(&role).copied());
        if sides.iter().flatten().any(|&column| Measure::is_number(row.cell(column))) {
            // Columns picked by number, in a table without a header.
            let header = Self { row: None, data_start: index, columns, width, notes: Vec::new() };
            return Ok(sides.iter().all(Option::is_some).then_some(header));
        }
        let mut reading = Reading::new(row, &rows[index + 1..], columns);
        if !reading.settle_heights() {
            return Ok(None);
        }
        reading.choose_among_rivals()?;
        let Reading { columns, notes, .. } = reading;
        Ok(Some(Self { row: Some(row.clone()), data_start: index + 1, columns, width, notes }))
    }
}

/// The column that `--columns` asks for, by its number from 1 or by its header.
fn picked_column(row: &Row, wanted: &str) -> Option<usize> {
    let is_named =
        |cell: &String| fold(cell) == fold(wanted) || split_unit(cell).0 == split_unit(wanted).0;
    match wanted.parse::<usize>() {
        Ok(number) if (1..=row.cells.len()).contains(&number) => Some(number - 1),
        _ => row.cells.iter().position(is_named),
    }
}

/// A column that could have a role. Of rivals, the least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    role: Role,
    rank: usize,
    column: usize,
}

/// One row on its way to being a header.
struct Reading<'a> {
    row: &'a Row,
    /// At first, only those that the user picked.
    columns: BTreeMap<Role, usize>,
    candidates: Vec<Candidate>,
    heights: Vec<usize>,
    unused: Vec<usize>,
    notes: Vec<String>,
}

impl<'a> Reading<'a> {
    fn new(row: &'a Row, below: &[Row], columns: BTreeMap<Role, usize>) -> Self {
        let names: Vec<String> = row.cells.iter().map(|cell| split_unit(cell).0).collect();
        let is_spanish = names.iter().any(|name| among(SPANISH, name));
        let (mut candidates, mut heights, mut unused) = (Vec::new(), Vec::new(), Vec::new());
        for (column, name) in names.iter().enumerate() {
            let is_number = |cell: &str| cell.is_empty() || Measure::is_number(cell);
            let is_count = among(COUNTS_OR_NAMES, name)
                && !(is_spanish && name == "nombre")
                && below.iter().all(|row| is_number(row.cell(column)));
            match if is_count { Some((Role::Demand, usize::MAX)) } else { meaning(name) } {
                _ if columns.values().any(|&picked| picked == column) => {}
                Some((role, rank)) => candidates.push(Candidate { role, rank, column }),
                None if among(HEIGHTS, name) => heights.push(column),
                None if among(SERIAL_NUMBERS, name) => {}
                None => unused.push(column),
            }
        }
        Self { row, columns, candidates, heights, unused, notes: Vec::new() }
    }

    fn has(&self, role: Role) -> bool {
        self.columns.contains_key(&role) || self.candidates.iter().any(|own| own.role == role)
    }

    /// Gives a height the role that is missing. Returns whether there are a length and a width.
    fn settle_heights(&mut self) -> bool {
        let sides = (self.has(Role::Length), self.has(Role::Width));
        let (role, column) = match (self.heights.as_slice(), sides) {
            // Width and height are PackingSolver's names, and many others', for our length and width.
            (&[column], (false, true)) if !self.columns.contains_key(&Role::Width) => {
                let widths = self.candidates.iter_mut().filter(|own| own.role == Role::Width);
                widths.for_each(|own| own.role = Role::Length);
                if self.row.cell(column) != "HEIGHT" {
                    self.notes.push(format!(
                        "note: {} runs along the sheet's width, and the width along its length",
                        quoted(self.row.cell(column))
                    ));
                }
                (Role::Width, column)
            }
            (&[column], (false, true)) => (Role::Length, column),
            (&[column], (true, false)) => (Role::Width, column),
            (&[column], (true, true)) if !self.has(Role::Thickness) => (Role::Thickness, column),
            _ => {
                self.unused.append(&mut self.heights);
                return sides == (true, true);
            }
        };
        self.candidates.push(Candidate { role, rank: 0, column });
        true
    }

    fn choose_among_rivals(&mut self) -> Result<(), Refusal> {
        let title = |column: usize| quoted(self.row.cell(column));
        self.candidates.sort_unstable();
        for rivals in self.candidates.chunk_by(|a, b| a.role == b.role) {
            let Candidate { role, rank, column } = rivals[0];
            let is_picked = self.columns.contains_key(&role);
            self.columns.entry(role).or_insert(column);
            if role == Role::Name {
                continue;
            }
            if let Some(rival) = rivals.get(1).filter(|rival| !is_picked && rival.rank == rank) {
                let (line, first, second) = (self.row.number, title(column), title(rival.column));
                return Err(refusal!(
                    "line {line}: both {first} and {second} could be the {role}; \
                     choose with --columns {role}=NUMBER"
                ));
            }
            self.unused.extend(rivals[usize::from(!is_picked)..].iter().map(|rival| rival.column));
        }
        if !self.unused.is_empty() {
            let titles: Vec<String> = self.unused.iter().take(12).copied().map(title).collect();
            let titles = titles.join(", ");
            self.notes.push(format!("note: columns not used: {titles}; --columns can name them"));
        }
        Ok(())
    }
}

pub(super) fn not_found(rows: &[Row], given: Option<&Columns>) -> Refusal {
    let first = rows.first().map_or_else(String::new, |row| {
        format!(" (line {} is {})", row.number, quoted(&row.cells.join(" | ")))
    });
    match given {
        None => refusal!(
            "no header names a length and a width{first}; name the columns in order, as in \
             --columns name,length,width,demand, or by header, as in --columns length=A,width=B"
        ),
        Some(_) => refusal!("no row has the length and the width that --columns names{first}"),
    }
}
