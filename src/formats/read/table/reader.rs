//! One table while it is read: its header, what holds for all its rows, and the way to their cells.

use std::collections::{BTreeMap, BTreeSet};

use super::column::Column;
use super::grain::GrainColumn;
use super::header::Header;
use super::role::Role;
use super::vocabulary::COLOUR_RANK;
use super::{axes, cells, header_rows, price};
use crate::entry::describe;
use crate::read::hints::Hints;
use crate::read::row::{DATE, Mark, NO_RESULT, Row, Source};
use crate::text::{fold, unguarded};
use crate::{
    CutList, DecimalMark, Entry, Measure, NotCut, Note, Refusal, Setting, Unit, note, quoted,
    refusal,
};

/// A table gives this many notes on each topic up to [`Topic::NotCut`], and one on any other.
const MOST_NOTES: usize = 10;
/// On a sheet with shorter sides than this, 1.200 cannot be 1200.
const THOUSAND: f64 = 1000.0;

/// What a note on a row is about. Each is said only a few times, however many rows it holds for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Heading,
    Skipped,
    NotCut,
    Inherited,
    Across,
    Approximate,
    Noise,
    UnknownRule,
}

/// The first few notes on a topic.
#[derive(Default)]
pub(super) struct Remarks {
    pub first: Vec<Note>,
    /// How many more there were.
    pub more: u64,
}

pub(super) struct Table<'a> {
    pub header: Header,
    pub hints: Hints<'a>,
    pub source: Source,
    pub mark: Option<DecimalMark>,
    /// The units of the length, the width and the thickness.
    pub units: [Option<Unit>; 3],
    /// The units that the headings name, so that those are not read again for each row.
    pub heading_units: BTreeMap<Role, Unit>,
    /// Whether a column has the material's name, and not only its colour or its profile.
    pub names_materials: bool,
    /// By row number: the columns of the sides and the thickness, where those are not the header's.
    reordered: BTreeMap<u64, [Column; 3]>,
    /// By row number: the headings that give the material of the rows below.
    pub headings: BTreeMap<u64, String>,
    /// By row number: the row above that has the material of its group.
    pub leaders: BTreeMap<u64, &'a Row>,
    /// The column of names that gives the sections too.
    pub described_sections: Option<usize>,
    pub grain: GrainColumn,
    /// The material cells of the rows that have a width.
    pub boards: BTreeSet<&'a str>,
    pub remarks: BTreeMap<Topic, Remarks>,
    /// The list so far.
    pub list: CutList,
    /// Whether it is a form or one of twocut's own tables. Every row is then an entry, whatever its name.
    pub is_literal: bool,
}

impl<'a> Table<'a> {
    pub fn new(mut header: Header, rows: &'a [Row], hints: Hints<'a>, source: Source) -> Self {
        let data = &rows[header.rows.end..];
        let units = units_of(&mut header, rows);
        let mut reordered = BTreeMap::new();
        if header.has_three_sizes && header.has(Role::Thickness) {
            reordered = axes::reordered(Role::AXES.map(|axis| header.columns[&axis]), data);
        }
        if !reordered.is_empty() {
            let note = note!("the smallest of each row's three sizes was read as its thickness");
            header.notes.push(note.advise("{} can say otherwise", Setting::Columns));
        }
        let with_widths = data.iter().filter(|row| !header.cell(row, Role::Width).is_empty());
        let heading_units =
            header.columns.keys().filter_map(|&role| Some((role, header.unit(role)?)));
        let mut table = Self {
            grain: GrainColumn::new(&header, data),
            boards: with_widths.map(|row| header.cell(row, Role::Material)).collect(),
            heading_units: heading_units.collect(),
            names_materials: header.material_rank().is_none_or(|rank| rank < COLOUR_RANK),
            is_literal: hints.is_a_form || header.is_from_twocut(),
            header,
            hints,
            source,
            mark: hints.settings.decimal,
            units,
            reordered: BTreeMap::new(),
            headings: BTreeMap::new(),
            leaders: BTreeMap::new(),
            described_sections: None,
            remarks: BTreeMap::new(),
            list: CutList::default(),
        };
        table.mark =
            table.mark.or_else(|| table.mark_shown(data)).or_else(|| table.mark_by_size(data));
        Self { reordered, ..table }
    }

    pub fn is_of_parts(&self) -> bool {
        !self.hints.is_stock
    }

    /// Whether no column has the role, and the settings do not say that none has.
    pub fn lacks(&self, role: Role) -> bool {
        !self.header.has(role) && !self.hints.is_dropped(role)
    }

    /// The column of a role in this row.
    pub fn column(&self, row: &Row, role: Role) -> Option<Column> {
        let reordered = role.axis().and_then(|axis| Some(self.reordered.get(&row.number)?[axis]));
        reordered.or_else(|| self.header.column(role))
    }

    pub fn side_cells<'r>(&self, row: &'r Row) -> [&'r str; 2] {
        Role::SIDES.map(|side| self.cell(row, side))
    }

    pub fn is_filled(&self, row: &Row, role: Role) -> bool {
        !self.cell(row, role).is_empty()
    }

    pub fn is_marked(&self, row: &Row, role: Role, wanted: &Mark) -> bool {
        let column = self.column(row, role);
        column.is_some_and(|column| row.marks_of(column.index).any(|mark| mark == wanted))
    }

    pub fn cell<'r>(&self, row: &'r Row, role: Role) -> &'r str {
        let cell = self.column(row, role).map_or("", |column| column.of(row));
        if role == Role::Name { cell } else { cells::without_guard(cell) }
    }

    /// Whether a cell gives no number. PackingSolver writes -1 for a number that is not given.
    pub fn is_blank(&self, row: &Row, role: Role) -> bool {
        let cell = self.cell(row, role);
        cell.is_empty()
            || (role == Role::Value && cells::is_absent(cell))
            || (cell == "-1" && matches!(self.header.title(role), "COPIES" | "PROFIT" | "COST"))
    }

    /// A cell's decimal mark. A workbook's own numbers have a point, whatever its text has.
    pub fn mark_of(&self, row: &Row, role: Role) -> Option<DecimalMark> {
        if self.is_marked(row, role, &Mark::Float) { Some(DecimalMark::Point) } else { self.mark }
    }

    /// The unit that a cell's number format shows, or for a side the one in the row's column of units.
    pub fn shown_unit(&self, row: &Row, role: Role) -> Option<Unit> {
        let mut marks = row.marks_of(self.column(row, role)?.index);
        let shown =
            marks.find_map(|mark| if let Mark::Unit(unit) = mark { Some(*unit) } else { None });
        let listed = || Unit::named(&fold(self.cell(row, Role::Unit)));
        let follows_row =
            role != Role::Thickness && self.header.has(Role::Unit) && self.units[0].is_none();
        shown.or_else(|| follows_row.then(listed).flatten())
    }

    pub fn place(&self, row: &Row) -> String {
        match self.hints.is_a_form {
            true if self.hints.is_stock => format!("sheet {}", row.number - 1),
            true => format!("part {}", row.number - 1),
            false => format!("{} {}", self.source.noun(), row.number),
        }
    }

    pub fn name(&self, row: &Row) -> Option<String> {
        let name = self.cell(row, Role::Name);
        (!["", NO_RESULT].contains(&name)).then(|| self.text(name))
    }

    /// A cell's text, without the guards that twocut's own tables have.
    pub fn text(&self, cell: &str) -> String {
        if self.is_literal && !self.hints.is_a_form { unguarded(cell) } else { cell.to_owned() }
    }

    pub fn describe(&self, row: &Row) -> String {
        describe(&self.place(row), self.name(row).as_deref())
    }

    /// Adds a note on a row, or only counts it if its topic has enough.
    pub fn remark(&mut self, topic: Topic, row: &Row, note: Note) {
        if matches!(topic, Topic::Skipped | Topic::NotCut) {
            self.list.left_out.push(note.cause().to_owned());
        }
        let most = if topic <= Topic::NotCut { MOST_NOTES } else { 1 };
        let remarks = self.remarks.entry(topic).or_default();
        match remarks.first.len() < most {
            true => remarks.first.push(note.on_line(row.number)),
            false => remarks.more += 1,
        }
    }

    /// Records a row that is in no plan. The cause is a clause, as in "it has no size".
    pub fn leave_uncut(&mut self, row: &Row, cause: &str) {
        let fate = if self.is_of_parts() { "cut" } else { "used" };
        self.remark(Topic::NotCut, row, note!("{} is not {fate}: {cause}", self.describe(row)));
        let name = self.name(row);
        self.list.not_cut.push(NotCut::new(
            Some(row.number),
            name.as_deref().or(row.first_text()),
            cause,
        ));
    }

    /// Reads one cell. A refusal names the row, the item and the column.
    pub fn read<T>(
        &self,
        row: &Row,
        role: Role,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let index = self.column(row, role).map_or(0, |column| column.index);
        let cell = self.cell(row, role);
        let is_numeric = Role::AXES.contains(&role) || matches!(role, Role::Demand | Role::Sets);
        let placed = |refusal: Refusal| {
            let place = format!("{}, {}", self.describe(row), self.header.name(role));
            refusal.at(place).on_line(row.number)
        };
        refuse_lost(row, index, cell, is_numeric).and_then(|()| read(cell)).map_err(placed)
    }

    /// The decimal mark, if the numbers that show one all show the same.
    fn mark_shown(&self, rows: &[Row]) -> Option<DecimalMark> {
        let numeric = [Role::Length, Role::Width, Role::Demand, Role::Value, Role::Thickness];
        let cells = rows.iter().flat_map(|row| numeric.map(|role| self.cell(row, role)));
        let mut marks = cells.filter(|cell| cell.contains(['.', ','])).filter_map(|cell| {
            let (number, _) = price::split(cells::bare_size(cell));
            DecimalMark::shown_by(cells::without_currency(number))
        });
        // A workbook's own numbers are written with a point here, which says nothing of its text.
        let first = marks.next().filter(|_| self.source == Source::Text)?;
        marks.all(|mark| mark == first).then_some(first)
    }

    /// The decimal mark of 23.625 where no part can be 23625 long: in inches, feet or metres, or on a small sheet.
    fn mark_by_size(&self, rows: &[Row]) -> Option<DecimalMark> {
        let cells = || rows.iter().flat_map(|row| self.side_cells(row));
        let lacks = |mark: char| !cells().any(|cell| cell.contains(mark));
        let with_units = cells().filter(|cell| !cell.ends_with(|last: char| last.is_ascii_digit()));
        let in_cells = with_units.filter_map(|cell| Measure::with_point(cell)?.unit);
        let in_rows = rows.iter().filter_map(|row| self.shown_unit(row, Role::Length));
        let settings = self.hints.settings;
        let is_small = |side: Measure| {
            side.magnitude() < THOUSAND && side.unit.is_none_or(|unit| unit >= Unit::Inch)
        };
        let are_sheets_small = !settings.sheets.is_empty()
            && settings.sheets.iter().flat_map(Entry::measures).all(is_small);
        match in_cells.chain(in_rows).chain(self.units[0]).min().or(settings.unit) {
            Some(Unit::Metre) if lacks('.') => Some(DecimalMark::Comma),
            Some(unit) if unit < Unit::Metre => None,
            None if !are_sheets_small => None,
            _ => lacks(',').then_some(DecimalMark::Point),
        }
    }
}

/// The units of the three sizes, from their headings or from a cell above those.
fn units_of(header: &mut Header, rows: &[Row]) -> [Option<Unit>; 3] {
    let [length, width, thickness] = Role::AXES.map(|role| header.unit(role));
    // A unit in the heading of only one side is meant for both.
    let mut shared = length.or(width);
    let [first, second] = header.sides();
    let above = header_rows::unit_above(&rows[..header.rows.start], first.index.max(second.index));
    if let Some((cell, unit)) = above.filter(|_| shared.is_none() && !header.has(Role::Unit)) {
        header.notes.push(note!("the sides are in {}, from {}", unit.symbol(), quoted(cell)));
        shared = Some(unit);
    }
    [shared, width.or(shared), thickness.or(shared.filter(|_| header.has_three_sizes))]
}

/// Refuses a cell whose value the spreadsheet has lost or has never had.
pub(super) fn refuse_lost(
    row: &Row,
    index: usize,
    cell: &str,
    is_numeric: bool,
) -> Result<(), Refusal> {
    let address = || row.address(index);
    let formula = row.marks_of(index).find_map(|mark| match mark {
        Mark::ZeroFormula(formula) if cell == "0" => Some(formula),
        _ => None,
    });
    Err(match formula {
        Some(formula) => refusal!(
            "the formula in {}{formula} was never calculated, and has the stored result 0; recalculate the file \
             in a spreadsheet and save it",
            address()
        ),
        None if cell == NO_RESULT => refusal!(
            "the formula in {} has no stored result; open the file in a spreadsheet and save it",
            address()
        ),
        None if cells::is_error(cell) => {
            refusal!("the cell {} holds the spreadsheet error {}", address(), quoted(cell))
        }
        None if cell == DATE || (is_numeric && cells::is_date(cell)) => refusal!(
            "the cell {} holds a date, as a spreadsheet makes of 3/4 or 18.5; format the column as text, and \
             type it again",
            address()
        ),
        None => return Ok(()),
    })
}
