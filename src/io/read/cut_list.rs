//! Turns the rows of a table into items.

use super::columns::Role;
use super::header::{self, Header};
use super::vocabulary::{among, fold};
use super::{Draft, DraftItem, Hints, Row, describe};
use crate::io::{DecimalMark, Measure, Ratio, Refusal, Unit, quoted, refusal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Text,
    Workbook,
}

const NUMERIC: [Role; 5] = [Role::Length, Role::Width, Role::Demand, Role::Value, Role::Thickness];
const YES: &str = "1|true|t|yes|y|x|on|sim|s|si|oui|o|ja|j|verdadeiro|verdadero|vrai|wahr|✓|✔";
const NO: &str = "0|false|f|no|n|-|off|none|nao|non|nein|falso|faux|falsch|sem|sin|sans|ohne|keine";
/// In a grain column: the grain runs along the item's length.
const LENGTHWISE: &str = "l|length|lengthwise|long|along|comprimento|largo|longueur|langs|lange";
const TOTALS: &str = "total|totals|subtotal|sum|soma|suma|somme|summe|gesamt";

struct Table<'a> {
    header: Header,
    mark: Option<DecimalMark>,
    source: Source,
    rows: Vec<&'a Row>,
    notes: Vec<String>,
}

pub(super) fn read(rows: &[Row], hints: &Hints, source: Source) -> Result<Draft, Refusal> {
    let given = hints.columns.as_ref();
    let mut header = Header::find(rows, given)?.ok_or_else(|| header::not_found(rows, given))?;
    let (notes, rows) = (std::mem::take(&mut header.notes), &rows[header.data_start..]);
    let mut table = Table { header, mark: hints.decimal, source, rows: Vec::new(), notes };
    table.mark = table.mark.or_else(|| table.mark_shown(rows));
    for row in rows {
        if table.is_item(row)? {
            table.rows.push(row);
        }
    }
    table.keep_one(Role::Material, hints.material.as_deref())?;
    table.keep_one(Role::Thickness, hints.thickness.as_deref())?;
    if !table.header.columns.contains_key(&Role::Demand) {
        table.notes.push("note: there is no demand column, so each row is one piece".to_owned());
    }
    let has_values = table.rows.iter().any(|row| !table.cell(row, Role::Value).is_empty());
    let units = [Role::Length, Role::Width].map(|role| table.header.unit(role));
    // A unit in the header of only one side is meant for both.
    let units = [units[0].or(units[1]), units[1].or(units[0])];
    let items = table
        .rows
        .iter()
        .map(|row| table.item(row, units, has_values))
        .collect::<Result<_, _>>()?;
    Ok(Draft { items, notes: table.notes, ..Draft::default() })
}

fn is_among(list: &str, cell: &str) -> bool {
    among(list, &fold(cell))
}

impl Table<'_> {
    fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        let cell = self.header.columns.get(&role).map_or("", |&column| row.cell(column));
        // Exporters write ="720" to keep a spreadsheet from reformatting a cell.
        let guarded = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        guarded.filter(|_| role != Role::Name).unwrap_or(cell)
    }

    fn place(&self, row: &Row) -> String {
        format!("{} {}", if self.source == Source::Text { "line" } else { "row" }, row.number)
    }

    fn name(&self, row: &Row) -> Option<String> {
        Some(self.cell(row, Role::Name).to_owned()).filter(|name| !name.is_empty())
    }

    /// Reads one cell; a refusal names the row, the item and the column.
    fn read<T>(
        &self,
        row: &Row,
        role: Role,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        read(self.cell(row, role)).map_err(|refusal| {
            refusal.at(format!(
                "{}, {}",
                describe(&self.place(row), self.name(row).as_deref()),
                self.header.title(role)
            ))
        })
    }

    /// The decimal mark, if the numbers that show one all show the same.
    fn mark_shown(&self, rows: &[Row]) -> Option<DecimalMark> {
        let cells = rows.iter().flat_map(|row| NUMERIC.map(|role| self.cell(row, role)));
        let mut marks = cells
            .filter(|cell| cell.contains(['.', ',']))
            .filter_map(|cell| DecimalMark::shown_by(without_currency(cell)));
        // A workbook's own numbers are written with a point here, which says nothing of its text.
        let first = marks.next().filter(|_| self.source == Source::Text)?;
        marks.all(|mark| mark == first).then_some(first)
    }

    /// False for a repeated header, a total, a remark or a disabled row.
    fn is_item(&mut self, row: &Row) -> Result<bool, Refusal> {
        if self.header.row.as_ref().is_some_and(|header| header.cells == row.cells) {
            return Ok(false);
        }
        let first = row
            .cells
            .iter()
            .find(|cell| !cell.is_empty())
            .map_or("", |cell| cell.trim_end_matches(':'));
        let [length, width, demand] =
            [Role::Length, Role::Width, Role::Demand].map(|role| self.cell(row, role));
        let has_no_size = !Measure::is_number(length) && !Measure::is_number(width);
        // A lone cell with several numbers is more likely a row with the wrong separator.
        let numbers =
            first.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let is_lone_text = row.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
            && (numbers < 2 || !first.contains([',', ';', '\t']));
        let is_blank = row.cells.len() > 1 && [length, width, demand] == [""; 3];
        if is_among(TOTALS, first)
            || (has_no_size && (is_lone_text || is_blank || first.starts_with('#')))
        {
            self.notes.push(format!(
                "note: {} is not an item and was skipped: {}",
                self.place(row),
                quoted(first)
            ));
            return Ok(false);
        }
        if self.source == Source::Text && row.cells.len() > self.header.width {
            let (found, width) = (row.cells.len(), self.header.width);
            return Err(refusal!(
                "{}: there are {found} cells for {width} columns; quote a cell that holds the separator, \
                 or list all columns with --columns",
                self.place(row)
            ));
        }
        Ok(self.read(row, Role::Enabled, yes_or_no)? != Some(false))
    }

    /// Keeps the rows of one material or thickness, since one sheet cannot be two.
    fn keep_one(&mut self, role: Role, wanted: Option<&str>) -> Result<(), Refusal> {
        if !self.header.columns.contains_key(&role) {
            return wanted.map_or(Ok(()), |_| {
                Err(refusal!("--{role} was given, but there is no {role} column"))
            });
        }
        let size =
            |text: &str| Measure::parse(text, self.mark).ok().filter(|_| role == Role::Thickness);
        let unit = self
            .header
            .unit(role)
            .or_else(|| self.rows.iter().find_map(|row| size(self.cell(row, role))?.unit));
        let key = |text: &str| match size(text).and_then(|size| size.in_unit(unit)) {
            Some(amount) => amount.to_string(),
            None => fold(text).split_whitespace().collect::<Vec<_>>().join(" "),
        };
        let keys: Vec<String> = self.rows.iter().map(|row| key(self.cell(row, role))).collect();
        let mut seen = std::collections::HashSet::new();
        let distinct = self.rows.iter().zip(&keys).filter(|(_, key)| seen.insert(*key));
        let choices: Vec<String> = distinct.map(|(row, _)| quoted(self.cell(row, role))).collect();
        let list = choices[..choices.len().min(40)].join(", ");
        let wanted = match wanted.map(|text| (text, key(text))) {
            None if choices.len() <= 1 => return Ok(()),
            None => {
                return Err(refusal!(
                    "there is more than one {role}: {list}; choose one with --{role}"
                ));
            }
            Some((text, key)) if !keys.contains(&key) => {
                return Err(refusal!(
                    "no row has the {role} {}; the choices are {list}",
                    quoted(text)
                ));
            }
            Some((_, key)) => key,
        };
        let mut keys = keys.into_iter();
        self.rows.retain(|_| keys.next().is_some_and(|key| key == wanted));
        Ok(())
    }

    fn item(
        &self,
        row: &Row,
        units: [Option<Unit>; 2],
        has_values: bool,
    ) -> Result<DraftItem, Refusal> {
        let side = |role, unit: Option<Unit>| {
            let size = self.read(row, role, |cell| Measure::parse(cell, self.mark))?;
            Ok::<_, Refusal>(Measure { unit: size.unit.or(unit), ..size })
        };
        let sides = [side(Role::Length, units[0])?, side(Role::Width, units[1])?];
        let value = |cell: &str| -> Result<Ratio, Refusal> {
            Measure::parse_number(without_currency(cell), self.mark)
        };
        let demand = |cell: &str| match is_among("unlimited|inf|∞", cell) {
            true => Ok(None),
            false => Measure::parse_count(cell, self.mark).map(Some),
        };
        let has_grain = self.read(row, Role::Grain, |cell| {
            if is_among(LENGTHWISE, cell) { Ok(Some(true)) } else { yes_or_no(cell) }
        })?;
        Ok(DraftItem {
            place: self.place(row),
            name: self.name(row),
            sides,
            value: has_values.then(|| self.read(row, Role::Value, value)).transpose()?,
            demand: if self.header.columns.contains_key(&Role::Demand) {
                self.read(row, Role::Demand, demand)?
            } else {
                Some(1)
            },
            rotation: if has_grain == Some(true) {
                Some(false)
            } else {
                self.read(row, Role::Rotate, yes_or_no)?
            },
        })
    }
}

fn without_currency(cell: &str) -> &str {
    cell.trim_start_matches("R$").trim_matches(['$', '€', '£', ' ', '\u{a0}'])
}

/// `None` for an empty cell.
fn yes_or_no(cell: &str) -> Result<Option<bool>, Refusal> {
    match cell {
        "" => Ok(None),
        _ if is_among(YES, cell) => Ok(Some(true)),
        _ if is_among(NO, cell) => Ok(Some(false)),
        _ => Err(refusal!("expected yes or no, not {}", quoted(cell))),
    }
}
