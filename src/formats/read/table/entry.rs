//! Reads one row as an item or a sheet.

use super::columns::Pick;
use super::grain::{self, Rule};
use super::price::{self, Basis};
use super::reader::{Table, Topic};
use super::role::Role;
use super::{cells, looks, size_cell};
use crate::read::hints::Kind;
use crate::read::row::Row;
use crate::text::head;
use crate::write::clean_list::ON_LABELS;
use crate::{
    DecimalMark, Entry, Measure, Ratio, Refusal, Setting, Unit, note, quoted, refusal, settings,
};
use twocut_problem::Form;

/// A label has no room for more columns than this.
const MOST_DETAILS: usize = 12;
/// Nor has it for more of one cell.
const DETAIL_CHARACTERS: usize = 80;
/// A part is at least so long, if its sides are in millimetres.
const LONG_IN_MM: f64 = 100.0;

impl Table<'_> {
    pub(super) fn entry(&mut self, row: &Row, has_values: bool) -> Result<Entry, Refusal> {
        let mut sides = self.sides(row)?;
        let mut finished = self.finished(row, sides)?;
        let mut edges = self.edges(row)?;
        let rule = self.rule(row)?;
        if rule == Rule::Across && sides[1].is_some() {
            sides.reverse();
            if let Some(finished) = &mut finished {
                finished.reverse();
            }
            edges.rotate_left(2);
            let note = note!(
                "{} is turned to lie along the grain, and may not turn again",
                self.describe(row)
            );
            self.remark(Topic::Across, row, note);
        }
        let placed = |refusal: Refusal| refusal.at(self.describe(row)).on_line(row.number);
        let matching = self.optional(row, Role::Match, |cell| Ok(self.text(cell)))?;
        let margins = |cell: &str| self.with_unit(row, Role::Margin, settings::margins(cell)?);
        Ok(Entry {
            line: Some(row.number),
            name: self.name(row),
            value: if has_values { self.value(row)? } else { None },
            demand: self.demand(row)?,
            rotation: (rule != Rule::None).then_some(rule == Rule::MayTurn),
            is_from_a_table: true,
            has_fractions: Role::SIDES
                .iter()
                .any(|&side| Measure::has_a_fraction(self.cell(row, side))),
            details: self.details(row),
            material: self.material(row)?,
            thickness: self.thickness(row)?,
            finished,
            edges,
            matching: matching.filter(|word| cells::yes_or_no(word) != Ok(Some(false))),
            margins: self.optional(row, Role::Margin, margins)?,
            defects: self
                .optional(row, Role::Defects, |cell| self.defects(row, cell))?
                .unwrap_or_default(),
            section: self.optional(row, Role::Section, settings::size)?,
            ..Entry::of_sides(self.place(row), sides).map_err(placed)?
        })
    }

    /// Reads a cell that may be empty.
    fn optional<T>(
        &self,
        row: &Row,
        role: Role,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<Option<T>, Refusal> {
        self.read(row, role, |cell| (!cells::is_absent(cell)).then(|| read(cell)).transpose())
    }

    /// Bare sizes have the unit of their heading, or else that of the sides.
    fn with_unit(
        &self,
        row: &Row,
        role: Role,
        sizes: [Measure; 4],
    ) -> Result<[Measure; 4], Refusal> {
        let unit = self
            .heading_units
            .get(&role)
            .copied()
            .or(self.units[0])
            .or(self.shown_unit(row, Role::Length));
        Ok(sizes.map(|size| Measure { unit: size.unit.or(unit), ..size }))
    }

    fn defects(&self, row: &Row, cell: &str) -> Result<Vec<[Measure; 4]>, Refusal> {
        let defects = cell.split(';').filter(|defect| !defect.trim().is_empty());
        defects
            .map(|defect| self.with_unit(row, Role::Defects, settings::defect(defect)?))
            .collect()
    }

    pub(super) fn edges(&self, row: &Row) -> Result<[String; 4], Refusal> {
        let band = |role| {
            self.read(row, role, |cell| {
                let number = Measure::parse_number(cell, Some(DecimalMark::Point));
                Ok(match self.heading_units.get(&role).copied() {
                    Some(unit) if number.is_ok_and(|number| number != Ratio::ZERO) => {
                        format!("{cell} {}", unit.symbol())
                    }
                    _ => cells::band_in(&self.text(cell)),
                })
            })
        };
        let [l1, l2, w1, w2] = Role::EDGES.map(band);
        Ok([l1?, l2?, w1?, w2?])
    }

    /// Stock may lack either side, and a part that is cut from bars its width.
    fn sides(&mut self, row: &Row) -> Result<[Option<Measure>; 2], Refusal> {
        let mut sides = [None; 2];
        for (at, role) in Role::SIDES.into_iter().enumerate() {
            let may_lack = match self.hints.kind {
                Kind::Sheets => !self.cell(row, Role::SIDES[1 - at]).is_empty(),
                Kind::Items => role == Role::Width && self.may_be_a_bar(row),
            };
            if !may_lack || !self.cell(row, role).is_empty() {
                sides[at] = Some(self.side(row, role)?);
            }
        }
        let mut shared = None;
        if let Some(cell) = self.cell_of_sizes(row) {
            // In "720 x 560 mm" the unit is for both. Millimetres after a third size may be the thickness's alone.
            let is_long =
                sides.iter().flatten().any(|side| side.amount.approximate() >= LONG_IN_MM);
            let unit_of = |part: usize| {
                let (size, _) = size_cell::parts(cell).nth(part)?;
                Measure::parse(size, Some(DecimalMark::Point)).ok()?.unit
            };
            shared = unit_of(1).or(unit_of(2).filter(|&unit| unit != Unit::Millimetre || is_long));
            if size_cell::has_width_first(cell) {
                sides.reverse();
            }
        }
        for (side, unit) in sides.iter_mut().zip(self.units) {
            if let Some(side) = side {
                side.unit = side.unit.or(shared).or(unit);
            }
        }
        Ok(sides)
    }

    /// Before any stock is known, a material that has no width in any row is taken to come as bars.
    fn may_be_a_bar(&self, row: &Row) -> bool {
        self.hints.may_have_bars
            || self.header.is_of_lengths()
            || !(self.hints.has_sheet || self.boards.contains(self.cell(row, Role::Material)))
    }

    /// What a cell of sizes says beyond the sizes and the board that are used.
    fn rest_of_sizes(&self, row: &Row) -> Option<String> {
        let cell = self.cell_of_sizes(row)?;
        let has_thickness =
            self.header.column(Role::Thickness).is_some_and(|column| column.is_shared());
        let thickness = cells::magnitude(self.cell(row, Role::Thickness));
        let mut further = size_cell::parts(cell).skip(2 + usize::from(has_thickness));
        if let Some((size, _)) = further.find(|(size, _)| cells::magnitude(size) != thickness) {
            return Some(size.to_owned());
        }
        let words = size_cell::remark(cell);
        let is_material = looks::names_a_board(&words) && self.cell(row, Role::Material).is_empty();
        (!words.is_empty() && !is_material).then_some(words)
    }

    /// If the `sides` are those to cut: the finished ones, as far as the row has them.
    fn finished(
        &self,
        row: &Row,
        sides: [Option<Measure>; 2],
    ) -> Result<Option<[Measure; 2]>, Refusal> {
        if Role::FINISHED.iter().all(|&role| self.cell(row, role).is_empty()) {
            return Ok(None);
        }
        let mut finished = Entry::of_sides("", sides)?.sides;
        for (side, role) in finished.iter_mut().zip(Role::FINISHED) {
            let size =
                Measure::parse(cells::bare_size(self.cell(row, role)), self.mark_of(row, role));
            if let Some(size) = size.ok().filter(|size| size.amount != Ratio::ZERO) {
                let unit = size
                    .unit
                    .or(self.shown_unit(row, role))
                    .or(self.heading_units.get(&role).copied());
                *side = Measure {
                    unit: unit.or(side.unit),
                    amount: size.amount.as_measured().unwrap_or(size.amount),
                };
            }
        }
        Ok(Some(finished))
    }

    /// The headings and texts for a part's label.
    pub(super) fn details(&self, row: &Row) -> Vec<(String, String)> {
        let shown =
            |text: &str| self.text(head(text, DETAIL_CHARACTERS)).replace(['\r', '\n'], " ");
        let detail = |&column: &usize| {
            let title = self.header.title_at(column).trim_end_matches(ON_LABELS).trim_end();
            let cell = row.cell(column);
            (!cells::is_absent(cell) && !cells::is_lost(cell)).then(|| (shown(title), shown(cell)))
        };
        let rest = self.rest_of_sizes(row).map(|rest| (String::new(), shown(&rest)));
        let details = self.header.labels.iter().filter_map(detail).chain(rest);
        details.take(if self.is_of_items() { MOST_DETAILS } else { 0 }).collect()
    }

    fn side(&mut self, row: &Row, role: Role) -> Result<Measure, Refusal> {
        let parse = |cell: &str| Measure::parse(cells::bare_size(cell), self.mark_of(row, role));
        let mut size = self.read(row, role, parse)?;
        size.unit = size.unit.or(self.shown_unit(row, role));
        let cell = self.cell(row, role);
        if cells::bare_size(cell) != cell {
            let note =
                note!("{} is marked as approximate, and was read as it stands", quoted(cell));
            self.remark(Topic::Approximate, row, note.at(self.describe(row)));
        }
        if let Some(short) = size.amount.as_measured() {
            let note = note!("{} was read as {}", quoted(cell), Measure::bare(short));
            self.remark(Topic::Noise, row, note.at(self.describe(row)));
            size.amount = short;
        }
        Ok(size)
    }

    fn number(&self, cell: &str, mark: Option<DecimalMark>) -> Result<Ratio, Refusal> {
        let number = Measure::parse_number(cell, mark)?;
        Ok(number.without_noise().unwrap_or(number))
    }

    fn value(&self, row: &Row) -> Result<Option<Ratio>, Refusal> {
        let read = |cell: &str| {
            let (number, _) = price::split(cell);
            self.number(cells::without_currency(number), self.mark_of(row, Role::Value))
        };
        (!self.is_blank(row, Role::Value)).then(|| self.read(row, Role::Value, read)).transpose()
    }

    /// Turns each price for a length or an area into the cost of its piece of stock.
    pub(super) fn multiply_prices(
        &mut self,
        rows: &[&Row],
        stock: &mut [Entry],
    ) -> Result<(), Refusal> {
        let sides = stock.iter().flat_map(Entry::given_sides).flatten();
        let longest = sides.map(|side| side.amount.approximate()).fold(0.0, f64::max);
        let job_unit =
            self.hints.settings.unit.or(self.hints.other_table.and_then(|parts| parts.unit));
        let mut unit_of_rolls = None;
        for (row, entry) in rows.iter().zip(stock.iter_mut()) {
            let Some(price) = entry.value.filter(|&price| price != Ratio::ZERO) else { continue };
            let is_a_roll = entry.form == Form::Roll;
            entry.value = Some(self.read(row, Role::Value, |cell| {
                let (_, in_cell) = price::split(cell);
                let basis = Basis::named_in(in_cell)?
                    .or(Basis::named_in(self.header.heading(Role::Value))?);
                let unit = job_unit.or(entry.sides[1].unit).or(Basis::evident_unit(basis, longest));
                if is_a_roll && !self.is_literal {
                    unit_of_rolls = Some(unit.ok_or_else(price::no_unit)?);
                }
                basis.map_or(Ok(price), |basis| basis.cost(price, entry, unit))
            })?);
        }
        let Some(unit) = unit_of_rolls else { return Ok(()) };
        // The job must have that unit too, since its rolls are priced by it.
        for side in stock.iter_mut().flat_map(|entry| &mut entry.sides) {
            side.unit = side.unit.or(Some(unit));
        }
        let length = if unit >= Unit::Inch { "foot" } else { "metre" };
        self.header.notes.push(note!("a roll's cost is for a {length} of its length"));
        Ok(())
    }

    fn count(&self, row: &Row, role: Role) -> Result<Option<u64>, Refusal> {
        self.read(row, role, |cell| {
            let is_open = self.is_blank(row, role) && (!self.is_of_items() || !cell.is_empty());
            if is_open || cells::is_among("unlimited|inf|∞", cell) {
                return Ok(None);
            }
            let (cell, mark) = (cells::bare_count(cell), self.mark_of(row, role));
            let count =
                self.number(cell, mark)?.to_whole().and_then(|count| u64::try_from(count).ok());
            count.map_or_else(|| Measure::parse_count(cell, mark), Ok).map(Some)
        })
    }

    /// `None` is no limit.
    pub(super) fn demand(&self, row: &Row) -> Result<Option<u64>, Refusal> {
        let each = match self.header.has(Role::Demand) {
            true => self.count(row, Role::Demand)?,
            // The count may follow the sizes, as in "720 x 560 (4 off)".
            false => {
                let rest = self.rest_of_sizes(row).unwrap_or_default();
                let rest = rest.trim_matches(['(', ')']);
                let counted = cells::count(rest).filter(|_| cells::bare_count(rest) != rest);
                counted.or(self.is_of_items().then_some(1))
            }
        };
        if self.cell(row, Role::Sets).is_empty() {
            return Ok(each);
        }
        let Some((each, sets)) = each.zip(self.count(row, Role::Sets)?) else { return Ok(None) };
        self.read(row, Role::Sets, |_| {
            each.checked_mul(sets).ok_or_else(|| refusal!("it is too large"))
        })
        .map(Some)
    }

    /// A grain decides before a column on turning does, and that before the lack of a grain.
    pub(super) fn rule(&mut self, row: &Row) -> Result<Rule, Refusal> {
        let decoded = |role| cells::decoded(self.cell(row, role), self.header.heading(role));
        let of_grain = self.read(row, Role::Grain, |cell| match cell {
            "" => Ok(Rule::None),
            _ => self.grain.rule(decoded(Role::Grain)).ok_or_else(|| self.unknown_grain(cell)),
        })?;
        let of_rotation =
            self.read(row, Role::Rotate, |_| Ok(grain::of_rotation(decoded(Role::Rotate))))?;
        if of_rotation.is_none() {
            // A piece can always be cut as it is listed.
            let cell = quoted(self.cell(row, Role::Rotate));
            let note =
                note!("{cell} is no word for turning that twocut knows, so the item may not turn");
            self.remark(Topic::UnknownRule, row, note.at(self.describe(row)));
        }
        Ok(match (of_grain, of_rotation.unwrap_or(Rule::AsListed)) {
            (Rule::AsListed | Rule::Across, _) | (_, Rule::None) => of_grain,
            (_, of_rotation) => of_rotation,
        })
    }

    fn unknown_grain(&self, cell: &str) -> Refusal {
        let refusal = refusal!(
            "{} is no word for the grain that twocut knows; write yes, no, length or width",
            quoted(cell)
        );
        match self
            .header
            .column(Role::Grain)
            .filter(|_| !self.hints.keeps_faulty_rows && !self.hints.is_a_form)
        {
            Some(column) => refusal
                .in_column(column.index)
                .advise("or give {?}", Setting::Columns)
                .answer("only a label", self.choice(&[Pick::of_index(Role::Label, column.index)])),
            None => refusal,
        }
    }
}
