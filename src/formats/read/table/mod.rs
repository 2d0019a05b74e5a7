//! Turns the rows of a table into items or sheets.

mod cells;
mod columns;
mod doubts;
mod header;
mod heading;
mod roles;
mod rows;
mod vocabulary;

use std::collections::BTreeMap;

pub(crate) use columns::Columns;
pub(super) use columns::Role;
pub(super) use header::{HEADER_ROWS, has_header, not_found};
pub(super) use heading::{is_header_word, is_polish};

use header::Header;

use super::row::NO_RESULT;
use super::{Hints, Row};
use crate::formats::cut_list::describe;
use crate::formats::materials::{Aspect, Grade};
use crate::formats::{
    CutList, DecimalMark, Entry, Measure, Note, Ratio, Refusal, Unit, counted, note, quoted,
    refusal, warning,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Text,
    #[cfg(feature = "workbooks")]
    Workbook,
}

/// What a table's rows are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Items,
    Sheets,
}

/// What is said once of a table, however many of its rows it holds for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Skipped,
    SkippedWithSizes,
    Hidden,
    ZeroFormula,
    Approximate,
    Noise,
    UnknownRule,
}

struct Table<'a> {
    header: Header,
    hints: Hints<'a>,
    source: Source,
    mark: Option<DecimalMark>,
    /// Those of the length, the width and the thickness.
    units: [Option<Unit>; 3],
    /// The first few notes on each topic, and how many there were.
    remarks: BTreeMap<Topic, (Vec<Note>, u64)>,
}

pub(super) fn read(rows: &[Row], hints: Hints, source: Source) -> Result<CutList, Refusal> {
    let mut header = Header::find(rows, hints)?.ok_or_else(|| not_found(rows, hints))?;
    let mut notes = std::mem::take(&mut header.notes);
    let [length, width, thickness] =
        [Role::Length, Role::Width, Role::Thickness].map(|role| header.unit(role));
    // A unit in the header of only one side is meant for both.
    let units = [length.or(width), width.or(length), thickness];
    let mut table = Table { header, hints, source, mark: None, units, remarks: BTreeMap::new() };
    table.mark =
        hints.settings.decimal.or_else(|| table.mark_shown(&rows[table.header.rows.end..]));
    let mut rows = table.entry_rows(rows)?;
    for aspect in Aspect::BOTH {
        table.keep_wanted(&mut rows, aspect)?;
    }
    notes.extend(doubts::unused_columns(&table.header, &rows, hints));
    if !table.has(Role::Demand) && hints.kind == Kind::Items {
        notes.push(note!("there is no demand column, so each row is one piece"));
    }
    let has_values = rows.iter().any(|row| !table.is_blank(row, Role::Value));
    let items = rows.iter().map(|row| table.entry(row, has_values)).collect::<Result<_, _>>()?;
    for (first, count) in table.remarks.into_values() {
        let more = count - first.len() as u64;
        notes.extend(
            first.into_iter().chain(
                (more > 0).then(|| note!("the same goes for {}", counted(more, "more row"))),
            ),
        );
    }
    Ok(CutList { items, notes, ..CutList::default() })
}

impl Table<'_> {
    fn has(&self, role: Role) -> bool {
        self.header.columns.contains_key(&role)
    }

    fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        let cell = self.header.columns.get(&role).map_or("", |column| column.of(row));
        // Exporters write ="720" to keep a spreadsheet from reformatting a cell.
        let guarded = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        guarded.filter(|_| role != Role::Name).unwrap_or(cell)
    }

    /// PackingSolver writes -1 for a number that is not given.
    fn is_blank(&self, row: &Row, role: Role) -> bool {
        let cell = self.cell(row, role);
        cell.is_empty()
            || (cell == "-1" && matches!(self.header.heading(role), "COPIES" | "PROFIT" | "COST"))
    }

    fn place(&self, row: &Row) -> String {
        format!("{} {}", if self.source == Source::Text { "line" } else { "row" }, row.number)
    }

    fn name(&self, row: &Row) -> Option<String> {
        Some(self.cell(row, Role::Name))
            .filter(|name| !["", NO_RESULT].contains(name))
            .map(str::to_owned)
    }

    fn describe(&self, row: &Row) -> String {
        describe(&self.place(row), self.name(row).as_deref())
    }

    fn remark(&mut self, topic: Topic, row: &Row, note: Note) {
        let (first, count) = self.remarks.entry(topic).or_default();
        *count += 1;
        if first.len() < if topic <= Topic::ZeroFormula { 10 } else { 1 } {
            first.push(note.on_line(row.number));
        }
    }

    /// Reads one cell; a refusal names the row, the item and the column.
    fn read<T>(
        &self,
        row: &Row,
        role: Role,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let address = || {
            self.header
                .columns
                .get(&role)
                .map_or_else(String::new, |column| row.address(column.index))
        };
        match self.cell(row, role) {
            NO_RESULT => Err(refusal!("the formula in {} has no stored result; open the file in a spreadsheet and save it", address())),
            cell if cells::is_error(cell) => Err(refusal!("the cell {} holds the spreadsheet error {}", address(), quoted(cell))),
            cell => read(cell),
        }
        .map_err(|refusal| refusal.at(format!("{}, {}", self.describe(row), self.header.title(role))).on_line(row.number))
    }

    /// The decimal mark, if the numbers that show one all show the same.
    fn mark_shown(&self, rows: &[Row]) -> Option<DecimalMark> {
        let numeric = [Role::Length, Role::Width, Role::Demand, Role::Value, Role::Thickness];
        let cells = rows.iter().flat_map(|row| numeric.map(|role| self.cell(row, role)));
        let mut marks = cells.filter(|cell| cell.contains(['.', ','])).filter_map(|cell| {
            DecimalMark::shown_by(cells::without_currency(cells::bare_size(cell)))
        });
        // A workbook's own numbers are written with a point here, which says nothing of its text.
        let first = marks.next().filter(|_| self.source == Source::Text)?;
        marks.all(|mark| mark == first).then_some(first)
    }

    fn grade(&self, row: &Row, aspect: Aspect) -> Result<Grade, Refusal> {
        match aspect {
            Aspect::Material => self.read(row, Role::Material, |cell| Ok(Grade::named(cell))),
            Aspect::Thickness => self.read(row, Role::Thickness, |cell| {
                Ok(Grade::measured(cells::bare_size(cell), self.mark, self.units[2]))
            }),
        }
    }

    /// Rows of other materials go before they are read, as hardware has no sizes.
    fn keep_wanted(&self, rows: &mut Vec<&Row>, aspect: Aspect) -> Result<(), Refusal> {
        let Some(wanted) = aspect.wanted(self.hints.settings) else { return Ok(()) };
        let grades: Vec<Grade> =
            rows.iter().map(|row| self.grade(row, aspect)).collect::<Result<_, _>>()?;
        if grades.iter().any(|grade| !grade.text.is_empty()) {
            let mut keep = aspect.select(&Vec::from_iter(&grades), &wanted)?.into_iter();
            rows.retain(|_| keep.next() == Some(true));
        }
        Ok(())
    }

    fn entry(&mut self, row: &Row, has_values: bool) -> Result<Entry, Refusal> {
        self.warn_of_workbook_traps(row)?;
        let mut sides = [self.side(row, Role::Length)?, self.side(row, Role::Width)?];
        // In "720 x 560 mm" the unit is for both.
        let shared = sides[1].unit.filter(|_| self.header.columns[&Role::Width].is_shared());
        for (side, unit) in sides.iter_mut().zip(self.units) {
            side.unit = side.unit.or(shared).or(unit);
        }
        let is_default = self.cell(row, Role::Value) == "-1" && self.is_blank(row, Role::Value);
        let value = |cell: &str| self.number(cells::without_currency(cell));
        Ok(Entry {
            line: Some(row.number),
            name: self.name(row),
            value: (has_values && !is_default)
                .then(|| self.read(row, Role::Value, value))
                .transpose()?,
            demand: self.demand(row)?,
            rotation: self.rule(row, Role::Grain, cells::grain)?.or(self.rule(
                row,
                Role::Rotate,
                cells::rotation,
            )?),
            material: self.grade(row, Aspect::Material)?,
            thickness: self.grade(row, Aspect::Thickness)?,
            ..Entry::new(self.place(row), sides)
        })
    }

    fn warn_of_workbook_traps(&mut self, row: &Row) -> Result<(), Refusal> {
        if row.is_hidden {
            self.remark(
                Topic::Hidden,
                row,
                warning!("{} is hidden, and is included", self.describe(row)),
            );
        }
        for (column, formula) in &row.zero_formulas {
            let Some((&role, _)) = self.header.columns.iter().find(|(_, own)| own.index == *column)
            else {
                continue;
            };
            let doubt = format!(
                "the formula in {}{formula} has the stored result 0; if that is wrong, recalculate the file in a spreadsheet and save it",
                row.address(*column)
            );
            if role <= Role::Width {
                return self.read(row, role, |_| Err(Refusal::new(doubt)));
            }
            self.remark(
                Topic::ZeroFormula,
                row,
                warning!("{doubt}").at(format!("{}, {role}", self.describe(row))),
            );
        }
        Ok(())
    }

    fn side(&mut self, row: &Row, role: Role) -> Result<Measure, Refusal> {
        let mut size =
            self.read(row, role, |cell| Measure::parse(cells::bare_size(cell), self.mark))?;
        let cell = self.cell(row, role);
        if cells::bare_size(cell) != cell {
            let note =
                note!("{} is marked as approximate, and was read as it stands", quoted(cell));
            self.remark(Topic::Approximate, row, note.at(self.describe(row)));
        }
        // Wide enough for a 32-bit float.
        if let Some(short) = cells::without_noise(size.amount, 2e-7) {
            self.remark(
                Topic::Noise,
                row,
                note!("{} was read as {short}", quoted(cell)).at(self.describe(row)),
            );
            size.amount = short;
        }
        Ok(size)
    }

    fn number(&self, cell: &str) -> Result<Ratio, Refusal> {
        let number = Measure::parse_number(cell, self.mark)?;
        Ok(cells::without_noise(number, 1e-14).unwrap_or(number))
    }

    fn demand(&self, row: &Row) -> Result<Option<u64>, Refusal> {
        let is_sheet = self.hints.kind == Kind::Sheets;
        if !self.has(Role::Demand) {
            return Ok((!is_sheet).then_some(1));
        }
        self.read(row, Role::Demand, |cell| {
            let is_open = self.is_blank(row, Role::Demand) && (is_sheet || !cell.is_empty());
            if is_open || cells::is_among("unlimited|inf|∞", cell) {
                return Ok(None);
            }
            let cell = cells::bare_count(cell);
            let count = self.number(cell)?.to_whole().and_then(|count| u64::try_from(count).ok());
            count.map_or_else(|| Measure::parse_count(cell, self.mark), Ok).map(Some)
        })
    }

    /// A word that is not known forbids turning: a piece can always be cut as it is listed.
    fn rule(
        &mut self,
        row: &Row,
        role: Role,
        read: fn(&str) -> Option<Option<bool>>,
    ) -> Result<Option<bool>, Refusal> {
        let rule =
            self.read(row, role, |cell| Ok(read(cells::decoded(cell, self.header.heading(role)))))?;
        if rule.is_none() {
            let (cell, title) = (quoted(self.cell(row, role)), self.header.title(role));
            let warning = warning!(
                "{cell} is no word for the {title} that twocut knows, so the item is cut as listed and may not turn"
            );
            self.remark(Topic::UnknownRule, row, warning.at(self.describe(row)));
        }
        Ok(rule.unwrap_or(Some(false)))
    }
}
