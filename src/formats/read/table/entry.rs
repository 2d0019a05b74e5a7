//! Reads one row as an item or a sheet.

use twocut_problem::Form;

use super::column::Column;
use super::grain::{self, Rule};
use super::price::{self, Basis};
use super::reader::{Table, Topic};
use super::role::Role;
use super::{cells, looks, size_cell};
use crate::read::row::Row;
use crate::text::head;
use crate::write::clean_list::ON_LABELS;
use crate::{
    DecimalMark, Entry, Measure, Ratio, Refusal, Setting, Unit, note, quoted, refusal, settings,
};

/// A label has room for this many columns.
const MOST_DETAILS: usize = 12;
/// A label has room for this many characters of one cell.
const DETAIL_CHARACTERS: usize = 80;
/// In "720 x 560 x 18 mm" the unit is for all three sizes if a side is at least this long.
const LONG_IN_MM: f64 = 100.0;

impl Table<'_> {
    pub(super) fn entry(&mut self, row: &Row, has_values: bool) -> Result<Entry, Refusal> {
        let mut sides = self.sides(row)?;
        let mut finished = self.finished(row, sides)?;
        let mut edges = self.edges(row)?;
        let rule = self.rule(row)?;
        if rule == Rule::Across && sides[1].is_some() {
            sides.reverse();
            finished = finished.map(|[length, width]| [width, length]);
            edges.rotate_left(2);
            let part = self.describe(row);
            let note = note!("{part} is turned to lie along the grain, and may not turn again");
            self.remark(Topic::Across, row, note);
        }
        let placed = |refusal: Refusal| refusal.at(self.describe(row)).on_line(row.number);
        let matching = self.optional(row, Role::Match, |cell| Ok(self.text(cell)))?;
        let margins = |cell: &str| Ok(self.with_unit(row, Role::Margin, settings::margins(cell)?));
        let defect = |text: &str| Ok(self.with_unit(row, Role::Defects, settings::defect(text)?));
        let defects = |cell: &str| {
            cell.split(';').filter(|text| !text.trim().is_empty()).map(defect).collect()
        };
        Ok(Entry {
            line: Some(row.number),
            name: self.name(row),
            value: if has_values { self.value(row)? } else { None },
            demand: self.demand(row)?,
            least: self.least(row)?,
            rotation: (rule != Rule::None).then_some(rule == Rule::MayTurn),
            is_from_a_table: true,
            has_fractions: self.side_cells(row).into_iter().any(Measure::has_a_fraction),
            details: self.details(row),
            material: self.material(row)?,
            thickness: self.thickness(row)?,
            finished,
            edges,
            matching: matching.filter(|word| cells::yes_or_no(word) != Ok(Some(false))),
            margins: self.optional(row, Role::Margin, margins)?,
            defects: self.optional(row, Role::Defects, defects)?.unwrap_or_default(),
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
    fn with_unit(&self, row: &Row, role: Role, sizes: [Measure; 4]) -> [Measure; 4] {
        let of_sides = self.units[0].or(self.shown_unit(row, Role::Length));
        sizes.map(|size| size.or_unit(self.heading_units.get(&role).copied()).or_unit(of_sides))
    }

    /// The band on each edge. A bare thickness gets the unit of its heading.
    pub(super) fn edges(&self, row: &Row) -> Result<[String; 4], Refusal> {
        let is_a_thickness = |size: Measure| size.unit.is_none() && size.amount != Ratio::ZERO;
        let band = |role, cell: &str| match self.heading_units.get(&role) {
            Some(unit) if Measure::with_point(cell).is_some_and(is_a_thickness) => {
                format!("{cell} {}", unit.symbol())
            }
            _ => cells::band_in(&self.text(cell)),
        };
        let [l1, l2, w1, w2] =
            Role::EDGES.map(|role| self.read(row, role, |cell| Ok(band(role, cell))));
        Ok([l1?, l2?, w1?, w2?])
    }

    /// Stock may lack either side, and a part that is cut from bars its width.
    fn sides(&mut self, row: &Row) -> Result<[Option<Measure>; 2], Refusal> {
        let mut sides = [None; 2];
        for (axis, role) in Role::SIDES.into_iter().enumerate() {
            let may_lack = match self.hints.is_stock {
                true => self.is_filled(row, Role::SIDES[1 - axis]),
                false => role == Role::Width && self.may_be_a_bar(row),
            };
            if !may_lack || self.is_filled(row, role) {
                sides[axis] = Some(self.side(row, role)?);
            }
        }
        let mut shared = None;
        if let Some(cell) = self.cell_of_sizes(row) {
            // In "720 x 560 mm" the unit is for both. Millimetres after a third size may be the thickness's alone.
            let is_long = sides.iter().flatten().any(|side| side.magnitude() >= LONG_IN_MM);
            let unit_of = |part| Measure::with_point(size_cell::parts(cell).nth(part)?.size)?.unit;
            shared = unit_of(1).or(unit_of(2).filter(|&unit| unit != Unit::Millimetre || is_long));
            if size_cell::has_width_first(cell) {
                sides.reverse();
            }
        }
        Ok([0, 1].map(|axis| Some(sides[axis]?.or_unit(shared).or_unit(self.units[axis]))))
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
        let has_thickness = self.header.column(Role::Thickness).is_some_and(Column::is_shared);
        let thickness = cells::magnitude(self.cell(row, Role::Thickness));
        let mut further = size_cell::parts(cell).skip(2 + usize::from(has_thickness));
        if let Some(part) = further.find(|part| cells::magnitude(part.size) != thickness) {
            return Some(part.size.to_owned());
        }
        let words = size_cell::remark(cell);
        let is_material = looks::names_a_board(&words) && !self.is_filled(row, Role::Material);
        (!words.is_empty() && !is_material).then_some(words)
    }

    /// The finished sides, if the row has any beside the `sides` to cut. One that it lacks is that to cut.
    fn finished(
        &self,
        row: &Row,
        sides: [Option<Measure>; 2],
    ) -> Result<Option<[Measure; 2]>, Refusal> {
        if !Role::FINISHED.iter().any(|&role| self.is_filled(row, role)) {
            return Ok(None);
        }
        let mut finished = Entry::of_sides("", sides)?.sides;
        for (side, role) in finished.iter_mut().zip(Role::FINISHED) {
            let cell = cells::bare_size(self.cell(row, role));
            let Ok(mut size) = Measure::parse(cell, self.mark_of(row, role)) else { continue };
            size.amount = size.amount.as_measured().unwrap_or(size.amount);
            let of_column = self.shown_unit(row, role).or(self.heading_units.get(&role).copied());
            if size.amount != Ratio::ZERO {
                *side = size.or_unit(of_column).or_unit(side.unit);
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
        details.take(if self.is_of_parts() { MOST_DETAILS } else { 0 }).collect()
    }

    fn side(&mut self, row: &Row, role: Role) -> Result<Measure, Refusal> {
        let parse = |cell: &str| Measure::parse(cells::bare_size(cell), self.mark_of(row, role));
        let mut size = self.read(row, role, parse)?.or_unit(self.shown_unit(row, role));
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

    fn value(&self, row: &Row) -> Result<Option<Ratio>, Refusal> {
        let read = |cell: &str| {
            let (price, _) = price::split(cell);
            number(cells::without_currency(price), self.mark_of(row, Role::Value))
        };
        (!self.is_blank(row, Role::Value)).then(|| self.read(row, Role::Value, read)).transpose()
    }

    /// Turns each price for a length or an area into the cost of its piece of stock.
    pub(super) fn multiply_prices(&mut self, rows: &[&Row]) -> Result<(), Refusal> {
        let longest = self.list.items.iter().map(Entry::longest).fold(0.0, f64::max);
        let job_unit =
            self.hints.settings.unit.or(self.hints.other_table.and_then(|parts| parts.unit));
        let mut unit_of_rolls = None;
        for (index, row) in rows.iter().enumerate() {
            let stock = &self.list.items[index];
            let Some(price) = stock.value.filter(|_| stock.is_priced()) else { continue };
            self.list.items[index].value = Some(self.read(row, Role::Value, |cell| {
                let (_, after_price) = price::split(cell);
                let in_cell = Basis::named_in(after_price)?;
                let basis = in_cell.or(Basis::named_in(self.header.title(Role::Value))?);
                let unit = job_unit.or(stock.sides[1].unit).or(Basis::evident_unit(basis, longest));
                if stock.form == Form::Roll && !self.is_literal {
                    unit_of_rolls = Some(unit.ok_or_else(price::no_unit)?);
                }
                basis.map_or(Ok(price), |basis| basis.cost(price, stock, unit))
            })?);
        }
        let Some(unit) = unit_of_rolls else { return Ok(()) };
        // The job must have that unit too, since its rolls are priced by it.
        for side in self.list.items.iter_mut().flat_map(|stock| &mut stock.sides) {
            *side = side.or_unit(Some(unit));
        }
        let length = if unit >= Unit::Inch { "foot" } else { "metre" };
        self.header.notes.push(note!("a roll's cost is for a {length} of its length"));
        Ok(())
    }

    /// A whole number, or `None` for no limit.
    fn count(&self, row: &Row, role: Role) -> Result<Option<u64>, Refusal> {
        self.read(row, role, |cell| {
            let is_open = self.is_blank(row, role) && (self.hints.is_stock || !cell.is_empty());
            if is_open || cells::is_among("unlimited|inf|∞", cell) {
                return Ok(None);
            }
            let cell = cells::bare_count(cell);
            let mark = self.mark_of(row, role);
            let count = number(cell, mark)?.to_whole().and_then(|count| u64::try_from(count).ok());
            count.map_or_else(|| Measure::parse_count(cell, mark), Ok).map(Some)
        })
    }

    /// The fewest pieces to cut from one sheet. PackingSolver writes -1 for none.
    fn least(&self, row: &Row) -> Result<u64, Refusal> {
        self.read(row, Role::Least, |cell| match cells::is_absent(cell) || cell == "-1" {
            true => Ok(0),
            false => Measure::parse_count(cells::bare_count(cell), self.mark_of(row, Role::Least)),
        })
    }

    /// The row's quantity times its sets. `None` is no limit.
    pub(super) fn demand(&self, row: &Row) -> Result<Option<u64>, Refusal> {
        let each = match self.header.has(Role::Demand) {
            true => self.count(row, Role::Demand)?,
            // The count may follow the sizes, as in "720 x 560 (4 off)".
            false => {
                let rest = self.rest_of_sizes(row).unwrap_or_default();
                let rest = rest.trim_matches(['(', ')']);
                let counted = cells::count(rest).filter(|_| cells::bare_count(rest) != rest);
                counted.or(self.is_of_parts().then_some(1))
            }
        };
        if !self.is_filled(row, Role::Sets) {
            return Ok(each);
        }
        let Some((each, sets)) = each.zip(self.count(row, Role::Sets)?) else { return Ok(None) };
        let all = each.checked_mul(sets).ok_or_else(|| refusal!("it is too large"));
        self.read(row, Role::Sets, |_| all.map(Some))
    }

    /// A grain decides before a column on turning does, and that before the lack of a grain.
    pub(super) fn rule(&mut self, row: &Row) -> Result<Rule, Refusal> {
        let decoded = |role| cells::decoded(self.cell(row, role), self.header.title(role));
        let of_grain = self.read(row, Role::Grain, |cell| match cell {
            "" => Ok(Rule::None),
            _ => self.grain.rule(decoded(Role::Grain)).ok_or_else(|| self.unknown_grain(cell)),
        })?;
        let of_rotation =
            self.read(row, Role::Rotate, |_| Ok(grain::of_rotation(decoded(Role::Rotate))))?;
        if matches!(of_grain, Rule::AsListed | Rule::Across) {
            return Ok(of_grain);
        }
        if of_rotation.is_none() {
            self.doubt_rotation(row);
        }
        Ok(match of_rotation {
            Some(Rule::None) => of_grain,
            // A piece can always be cut as it is listed.
            rule => rule.unwrap_or(Rule::AsListed),
        })
    }

    fn unknown_grain(&self, cell: &str) -> Refusal {
        let cell = quoted(cell);
        let refusal = refusal!(
            "{cell} is no word for the grain that twocut knows; write yes, no, length or width"
        );
        match self.header.column(Role::Grain) {
            Some(column) if !self.hints.keeps_faulty_rows && !self.hints.is_a_form => refusal
                .in_column(column.index)
                .advise("or give {?}", Setting::Columns)
                .answer("only a label", self.hints.giving(Role::Label, column.index)),
            _ => refusal,
        }
    }
}

/// A number without the noise of a spreadsheet's floats.
fn number(cell: &str, mark: Option<DecimalMark>) -> Result<Ratio, Refusal> {
    let number = Measure::parse_number(cell, mark)?;
    Ok(number.without_noise().unwrap_or(number))
}
