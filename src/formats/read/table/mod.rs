//! Turns the rows of a table into items or sheets.

mod advice;
mod axes;
mod cells;
mod columns;
mod doubts;
mod entry;
pub mod form;
mod grain;
mod header;
mod header_rows;
mod heading;
mod role;
mod roles;
mod rows;
mod sections;
mod size_cell;
mod vocabulary;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

#[cfg(feature = "workbooks")]
pub(super) use advice::has_sizes;
pub(super) use advice::not_found;
pub(crate) use cells::band_in;
pub(crate) use columns::Columns;
pub(super) use header::{HEADER_ROWS, has_header};
pub(super) use role::{Kind, Role};
pub(super) use sections::read;
#[cfg(feature = "workbooks")]
pub(super) use sections::speaks_of_stock;

use header::Header;
use heading::Heading;
use roles::Column;

use super::row::{DATE, Mark, NO_RESULT};
use super::{Hints, Row};
use crate::entry::describe;
use crate::materials::Aspect;
use crate::text::unguarded;
use crate::{
    CutList, DecimalMark, Entry, FaultyRow, Measure, Note, Refusal, Setting, Unit, counted, note,
    quoted, refusal, warning,
};

/// The notes that are given of each of the first topics. Of the others there is one.
const MOST_NOTES: usize = 10;
/// On a sheet with shorter sides than this, 1.200 cannot be 1200.
const THOUSAND: f64 = 1000.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Text,
    #[cfg(feature = "workbooks")]
    Workbook,
}

impl Source {
    fn noun(self) -> &'static str {
        if self == Self::Text { "line" } else { "row" }
    }
}

/// What is said once of a table, however many of its rows it holds for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Heading,
    Skipped,
    SkippedWithSizes,
    Dropped,
    Hidden,
    ZeroFormula,
    Across,
    Approximate,
    Noise,
    UnknownRule,
    SwitchedOff,
}

struct Table<'a> {
    header: Header,
    hints: Hints<'a>,
    source: Source,
    mark: Option<DecimalMark>,
    /// Those of the length, the width and the thickness.
    units: [Option<Unit>; 3],
    /// By row number: the columns of the sides and the thickness, where those are not the header's.
    reordered: BTreeMap<u64, [Column; 3]>,
    /// By row number: the headings that give the material of the rows below.
    headings: BTreeMap<u64, String>,
    /// For the grain: the headings of the sides, and whether any cell is a V.
    sides: OnceCell<[Heading; 2]>,
    has_vertical: bool,
    /// Whether the column of kinds calls any row a part.
    names_parts: bool,
    /// The material cells of the rows that have a width.
    boards: BTreeSet<String>,
    /// The first few notes on each topic, and how many there were.
    remarks: BTreeMap<Topic, (Vec<Note>, u64)>,
    left_out: Vec<String>,
    /// Whether every row is an entry, whatever its name, and its texts are guarded.
    is_literal: bool,
    /// Whether the file has further tables, so that a title tells them apart.
    has_others: bool,
}

impl<'a> Table<'a> {
    fn new(mut header: Header, rows: &[Row], hints: Hints<'a>, source: Source) -> Self {
        let [length, width, thickness] =
            [Role::Length, Role::Width, Role::Thickness].map(|role| header.unit(role));
        let (data, last_side) = (
            &rows[header.rows.end..],
            header.columns[&Role::Width].index.max(header.columns[&Role::Length].index),
        );
        let above = header_rows::unit_above(&rows[..header.rows.start], last_side)
            .filter(|_| length.or(width).is_none());
        header.notes.extend(above.map(|(cell, unit)| {
            note!("the sides are in {}, from {}", unit.symbol(), quoted(cell))
        }));
        // A unit in the header of only one side is meant for both.
        let shared = length.or(width).or(above.map(|above| above.1));
        let units =
            [shared, width.or(shared), thickness.or(shared.filter(|_| header.has_three_sizes))];
        let (reordered, headings, sides, boards, remarks) = Default::default();
        let mut table = Self {
            is_literal: hints.is_a_form || header.is_own(),
            has_others: false,
            left_out: Vec::new(),
            header,
            hints,
            source,
            mark: None,
            units,
            reordered,
            headings,
            sides,
            has_vertical: false,
            names_parts: false,
            boards,
            remarks,
        };
        table.has_vertical =
            data.iter().any(|row| table.cell(row, Role::Grain).eq_ignore_ascii_case("v"));
        table.names_parts = data
            .iter()
            .any(|row| cells::is_among(vocabulary::PART_KINDS, table.cell(row, Role::Kind)));
        let with_widths = data.iter().filter(|row| !table.cell(row, Role::Width).is_empty());
        table.boards = with_widths.map(|row| table.cell(row, Role::Material).to_owned()).collect();
        table.mark = hints
            .settings
            .decimal
            .or_else(|| table.mark_shown(data))
            .or_else(|| table.mark_by_size(data));
        table.reorder_sizes(data);
        table
    }

    fn reorder_sizes(&mut self, data: &[Row]) {
        let Some(&third) =
            self.header.columns.get(&Role::Thickness).filter(|_| self.header.has_three_sizes)
        else {
            return;
        };
        let [length, width] = [Role::Length, Role::Width].map(|role| self.header.columns[&role]);
        self.reordered = axes::reordered([length, width, third], data);
        let note = note!("the smallest of each row's three sizes was read as its thickness");
        self.header.notes.extend(
            (!self.reordered.is_empty())
                .then(|| note.advise("{} can say otherwise", Setting::Columns)),
        );
    }

    fn into_list(mut self, rows: &[Row]) -> Result<CutList, Refusal> {
        let mut notes = std::mem::take(&mut self.header.notes);
        let mut rows = self.entry_rows(rows)?;
        for aspect in Aspect::BOTH {
            self.keep_wanted(&mut rows, aspect)?;
        }
        let mut doubts = doubts::sides(&self.header, &rows);
        let has_doubtful_sides = !doubts.is_empty();
        notes.append(&mut doubts);
        notes.extend(doubts::unused_columns(&self.header, &rows, self.hints));
        if !self.has(Role::Demand) && self.hints.kind == Kind::Items {
            notes.push(note!("there is no demand column, so each row is one piece"));
        }
        let mut has_values = rows.iter().any(|row| !self.is_blank(row, Role::Value));
        let gap = rows.iter().find(|row| {
            has_values
                && self.hints.kind == Kind::Items
                && cells::is_absent(self.cell(row, Role::Value))
        });
        let value_gap = gap.and_then(|row| {
            notes.push(
                warning!("{} has no value, so the values are not used", self.describe(row))
                    .on_line(row.number),
            );
            has_values = false;
            self.read(row, Role::Value, |_| Err::<(), _>(refusal!("it is empty"))).err()
        });
        // Beside free offcuts alone, a sheet without a cost counts by its area, as if none had one.
        let is_free = |row: &&Row| matches!(self.cell(row, Role::Value), "" | "0");
        let may_lack = self.hints.kind == Kind::Sheets && rows.iter().all(is_free);
        let entry = |row: &&Row| {
            let is_given = has_values && !(may_lack && self.is_blank(row, Role::Value));
            self.entry(row, is_given)
        };
        let (mut items, mut faulty_rows) = (Vec::new(), Vec::new());
        for (row, read) in rows.iter().zip(Vec::from_iter(rows.iter().map(entry))) {
            match read {
                Ok(entry) => items.push(entry),
                Err(refusal) if self.hints.keeps_faulty_rows && refusal.choices().is_empty() => {
                    faulty_rows.push(self.as_written(row, &refusal));
                }
                Err(refusal) => return Err(refusal),
            }
        }
        for (first, count) in self.remarks.into_values() {
            let more = count - first.len() as u64;
            notes.extend(first.into_iter().chain(
                (more > 0).then(|| note!("the same goes for {}", counted(more, "more row"))),
            ));
        }
        let (columns, left_out) = (self.header.uses(self.hints.kind), self.left_out);
        Ok(CutList {
            items,
            notes,
            value_gap,
            faulty_rows,
            columns,
            left_out,
            has_doubtful_sides,
            ..CutList::default()
        })
    }

    fn as_written(&self, row: &Row, refusal: &Refusal) -> FaultyRow {
        let cell = |&role: &Role| {
            let axis =
                [Role::Length, Role::Width, Role::Thickness].iter().position(|&own| own == role);
            let cell = self.cell(row, role);
            let is_bare = cell.ends_with(|last: char| last.is_ascii_digit());
            let unit = axis.and_then(|axis| self.units[axis]).filter(|_| is_bare);
            (
                role.to_string(),
                unit.map_or(cell.to_owned(), |unit| format!("{cell} {}", unit.symbol())),
            )
        };
        let mut cells = BTreeMap::from_iter(self.header.columns.keys().map(cell));
        let above = self.headings.range(..row.number).next_back();
        if let Some((_, material)) = above {
            cells.entry(Role::Material.to_string()).or_insert_with(|| material.clone());
        }
        FaultyRow { line: row.number, message: refusal.to_string(), cells }
    }

    fn has(&self, role: Role) -> bool {
        self.header.columns.contains_key(&role)
    }

    fn column(&self, row: &Row, role: Role) -> Option<Column> {
        let axis =
            [Role::Length, Role::Width, Role::Thickness].iter().position(|&axis| axis == role);
        let own = axis.and_then(|axis| Some(self.reordered.get(&row.number)?[axis]));
        own.or_else(|| self.header.columns.get(&role).copied())
    }

    fn is_marked(&self, row: &Row, role: Role, mark: &Mark) -> bool {
        self.column(row, role)
            .is_some_and(|column| row.marks_of(column.index).any(|own| own == mark))
    }

    fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        let cell = self.column(row, role).map_or("", |column| column.of(row));
        // Exporters write ="720" to keep a spreadsheet from reformatting a cell.
        let guarded = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        guarded.filter(|_| role != Role::Name).unwrap_or(cell)
    }

    /// PackingSolver writes -1 for a number that is not given.
    fn is_blank(&self, row: &Row, role: Role) -> bool {
        let cell = self.cell(row, role);
        cell.is_empty()
            || (role == Role::Value && cells::is_absent(cell))
            || (cell == "-1" && matches!(self.header.heading(role), "COPIES" | "PROFIT" | "COST"))
    }

    fn place(&self, row: &Row) -> String {
        match (self.hints.is_a_form, self.hints.kind) {
            (true, Kind::Items) => format!("part {}", row.number - 1),
            (true, Kind::Sheets) => format!("sheet {}", row.number - 1),
            (false, _) => format!("{} {}", self.source.noun(), row.number),
        }
    }

    fn name(&self, row: &Row) -> Option<String> {
        Some(self.cell(row, Role::Name))
            .filter(|name| !["", NO_RESULT].contains(name))
            .map(|name| self.text(name))
    }

    fn text(&self, cell: &str) -> String {
        if self.is_literal && !self.hints.is_a_form { unguarded(cell) } else { cell.to_owned() }
    }

    fn describe(&self, row: &Row) -> String {
        describe(&self.place(row), self.name(row).as_deref())
    }

    fn remark(&mut self, topic: Topic, row: &Row, note: Note) {
        if matches!(topic, Topic::Skipped | Topic::SkippedWithSizes | Topic::SwitchedOff) {
            self.left_out.push(note.cause().to_owned());
        }
        let (first, count) = self.remarks.entry(topic).or_default();
        *count += 1;
        if first.len() < if topic <= Topic::ZeroFormula { MOST_NOTES } else { 1 } {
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
        let address =
            || self.column(row, role).map_or_else(String::new, |column| row.address(column.index));
        let is_numeric =
            matches!(role, Role::Length | Role::Width | Role::Demand | Role::Thickness);
        match self.cell(row, role) {
            NO_RESULT => Err(refusal!("the formula in {} has no stored result; open the file in a spreadsheet and save it", address())),
            cell if cells::is_error(cell) => Err(refusal!("the cell {} holds the spreadsheet error {}", address(), quoted(cell))),
            cell if cell == DATE || (is_numeric && cells::is_date(cell)) => Err(refusal!("the cell {} holds a date, as a spreadsheet makes of 3/4 or 18.5; format the column as text, and type it again", address())),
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

    /// The decimal mark of 23.625 where no part can be 23625 long: in inches, feet or metres, or on a
    /// small sheet.
    fn mark_by_size(&self, rows: &[Row]) -> Option<DecimalMark> {
        let cells = || {
            rows.iter().flat_map(|row| [Role::Length, Role::Width].map(|role| self.cell(row, role)))
        };
        let in_cells = || cells().filter(|cell| !cell.ends_with(|c: char| c.is_ascii_digit()));
        let in_cells = || {
            in_cells()
                .filter_map(|cell| Measure::parse(cell, Some(DecimalMark::Point)).ok()?.unit)
                .min()
        };
        let mut sheets =
            self.hints.settings.sheets.iter().flat_map(Entry::given_sides).flatten().peekable();
        let is_small = |side: Measure| {
            side.amount.approximate() < THOUSAND && side.unit.is_none_or(|unit| unit >= Unit::Inch)
        };
        match in_cells().into_iter().chain(self.units[0]).min().or(self.hints.settings.unit) {
            Some(Unit::Metre) if !cells().any(|cell| cell.contains('.')) => {
                Some(DecimalMark::Comma)
            }
            Some(unit) if unit < Unit::Metre => None,
            None if sheets.peek().is_none() || !sheets.all(is_small) => None,
            _ => (!cells().any(|cell| cell.contains(','))).then_some(DecimalMark::Point),
        }
    }
}
