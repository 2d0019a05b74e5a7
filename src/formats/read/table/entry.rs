//! Reads one row as an item or a sheet.

use super::doubts::names_a_board;
use super::grain::{self, Rule};
use super::heading::Heading;
use super::roles::Column;
use super::{Kind, Role, Table, Topic, cells, size_cell};
use crate::materials::{Aspect, Grade};
use crate::read::row::{Mark, Row};
use crate::settings;
use crate::text::{head, unguarded};
use crate::write::clean_list::ON_LABELS;
use crate::{DecimalMark, Entry, Measure, Ratio, Refusal, Unit, note, quoted, warning};

/// More than a label can show.
const MOST_DETAILS: usize = 12;
const DETAIL_CHARACTERS: usize = 80;
/// A part is at least so long, if its sides are in millimetres.
const LONG_IN_MM: f64 = 100.0;

impl Table<'_> {
    /// A workbook's own numbers have a point, whatever its text has.
    fn mark_of(&self, row: &Row, role: Role) -> Option<DecimalMark> {
        if self.is_marked(row, role, &Mark::Float) { Some(DecimalMark::Point) } else { self.mark }
    }

    fn shown_unit(&self, row: &Row, role: Role) -> Option<Unit> {
        let mut marks = row.marks_of(self.column(row, role)?.index);
        marks.find_map(|mark| if let Mark::Unit(unit) = mark { Some(*unit) } else { None })
    }

    /// A heading above the row gives what the row does not.
    fn grade(&self, row: &Row, aspect: Aspect) -> Result<Grade, Refusal> {
        let heading =
            self.headings.range(..row.number).next_back().map(|heading| heading.1.as_str());
        let own = |role| {
            self.read(row, role, |cell| {
                let text =
                    if self.hints.kind == Kind::Sheets { unguarded(cell) } else { self.text(cell) };
                Ok(Some(text).filter(|cell| !cells::is_absent(cell)))
            })
        };
        let after_sizes = Some(self.words_after_sizes(row)).filter(|words| names_a_board(words));
        let material = own(Role::Material)?.or(after_sizes);
        Ok(match aspect {
            Aspect::Material => Grade::named(material.as_deref().or(heading).unwrap_or("")),
            Aspect::Thickness => {
                let above = || cells::thickness_in(heading.filter(|_| material.is_some())?);
                let text = own(Role::Thickness)?.or_else(above).unwrap_or_default();
                let unit = self.shown_unit(row, Role::Thickness).or(self.units[2]);
                Grade::measured(cells::bare_size(&text), self.mark_of(row, Role::Thickness), unit)
            }
        })
    }

    /// Rows of other materials go before they are read, as hardware has no sizes.
    pub(super) fn keep_wanted(&self, rows: &mut Vec<&Row>, aspect: Aspect) -> Result<(), Refusal> {
        let Some(wanted) = aspect.wanted(self.hints.settings) else { return Ok(()) };
        let grades: Vec<Grade> =
            rows.iter().map(|row| self.grade(row, aspect)).collect::<Result<_, _>>()?;
        if grades.iter().any(|grade| !grade.text.is_empty()) {
            let mut keep = aspect.select(&Vec::from_iter(&grades), &wanted)?.into_iter();
            rows.retain(|_| keep.next() == Some(true));
        }
        Ok(())
    }

    pub(super) fn entry(&mut self, row: &Row, has_values: bool) -> Result<Entry, Refusal> {
        self.warn_of_workbook_traps(row)?;
        let mut sides = self.sides(row)?;
        let (mut finished, mut edges) = (self.finished(row, sides)?, self.edges(row)?);
        let is_default = self.cell(row, Role::Value) == "-1" && self.is_blank(row, Role::Value);
        let rule = self.rule(row)?;
        if rule == Rule::Across && sides[1].is_some() {
            sides.reverse();
            finished.iter_mut().for_each(|own| own.reverse());
            edges.rotate_left(2);
            let note = note!(
                "{} has its grain across it, so it is turned and may not turn again",
                self.describe(row)
            );
            self.remark(Topic::Across, row, note);
        }
        let value =
            |cell: &str| self.number(cells::without_currency(cell), self.mark_of(row, Role::Value));
        Ok(Entry {
            line: Some(row.number),
            name: self.name(row),
            value: (has_values && !is_default)
                .then(|| self.read(row, Role::Value, value))
                .transpose()?,
            demand: self.demand(row)?,
            rotation: (rule != Rule::None).then_some(rule == Rule::MayTurn),
            is_from_a_table: true,
            details: self.details(row),
            material: self.grade(row, Aspect::Material)?,
            thickness: self.grade(row, Aspect::Thickness)?,
            finished,
            edges,
            matching: self
                .optional(row, Role::Match, |cell| Ok(self.text(cell)))?
                .filter(|word| cells::yes_or_no(word) != Ok(Some(false))),
            margins: self.optional(row, Role::Margin, |cell| {
                self.with_unit(Role::Margin, settings::margins(cell))
            })?,
            defects: self
                .optional(row, Role::Defects, |cell| self.defects(cell))?
                .unwrap_or_default(),
            section: self.optional(row, Role::Section, settings::size)?,
            ..Entry::of_sides(self.place(row), sides)
                .map_err(|refusal| refusal.at(self.describe(row)).on_line(row.number))?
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
        role: Role,
        sizes: Result<[Measure; 4], Refusal>,
    ) -> Result<[Measure; 4], Refusal> {
        Ok(sizes?.map(|own| Measure {
            unit: own.unit.or(self.header.unit(role)).or(self.units[0]),
            ..own
        }))
    }

    fn defects(&self, cell: &str) -> Result<Vec<[Measure; 4]>, Refusal> {
        let all = cell.split(';').filter(|own| !own.trim().is_empty());
        all.map(|own| self.with_unit(Role::Defects, settings::defect(own))).collect()
    }

    fn edges(&self, row: &Row) -> Result<[String; 4], Refusal> {
        let band = |role| {
            self.read(row, role, |cell| {
                let unit = self.header.unit(role).filter(|_| {
                    Measure::parse_number(cell, Some(DecimalMark::Point))
                        .is_ok_and(|own| own != Ratio::ZERO)
                });
                Ok(unit.map_or_else(
                    || cells::band_in(&self.text(cell)),
                    |unit| format!("{cell} {}", unit.symbol()),
                ))
            })
        };
        let [a, b, c, d] = Role::EDGES.map(band);
        Ok([a?, b?, c?, d?])
    }

    /// Stock may lack either side, and a part that is cut from bars its width.
    fn sides(&mut self, row: &Row) -> Result<[Option<Measure>; 2], Refusal> {
        let mut sides = [None; 2];
        for (side, role) in sides.iter_mut().zip([Role::Length, Role::Width]) {
            let may_lack = match self.hints.kind {
                Kind::Sheets => !self
                    .cell(row, if role == Role::Length { Role::Width } else { Role::Length })
                    .is_empty(),
                Kind::Items => role == Role::Width && self.may_be_a_bar(row),
            };
            *side = (!may_lack || !self.cell(row, role).is_empty())
                .then(|| self.side(row, role))
                .transpose()?;
        }
        let mut shared = None;
        if let Some(cell) = self.cell_of_sizes(row) {
            // In "720 x 560 mm" the unit is for both. Millimetres after a third size may be the thickness's alone.
            let is_long =
                sides.iter().flatten().any(|side| side.amount.approximate() >= LONG_IN_MM);
            let units = size_cell::parts(cell).enumerate().filter_map(|(at, part)| {
                Some((at, Measure::parse(part.0, Some(DecimalMark::Point)).ok()?.unit?))
            });
            shared = units
                .filter(|&(at, unit)| at == 1 || (at == 2 && (unit != Unit::Millimetre || is_long)))
                .map(|own| own.1)
                .next();
            if size_cell::has_width_first(cell) {
                sides.reverse();
            }
            self.warn_of_rest(row, cell);
        }
        for (side, unit) in sides.iter_mut().zip(self.units) {
            side.iter_mut().for_each(|side| side.unit = side.unit.or(shared).or(unit));
        }
        Ok(sides)
    }

    /// Before any stock is known, a material that has no width in any row is taken to come as bars.
    fn may_be_a_bar(&self, row: &Row) -> bool {
        let material = self.cell(row, Role::Material);
        self.hints.may_have_bars
            || self.header.columns[&Role::Width] == Column::NONE
            || !(self.hints.has_sheet || self.boards.contains(material))
    }

    fn cell_of_sizes<'r>(&self, row: &'r Row) -> Option<&'r str> {
        Some(self.header.columns[&Role::Width])
            .filter(|own| own.is_shared())
            .map(|own| row.cell(own.index))
    }

    fn words_after_sizes(&self, row: &Row) -> String {
        self.cell_of_sizes(row).map_or_else(String::new, size_cell::remark)
    }

    /// Of what a cell of sizes says beyond those that are used.
    fn warn_of_rest(&mut self, row: &Row, cell: &str) {
        let words = size_cell::remark(cell);
        let is_material = names_a_board(&words) && self.cell(row, Role::Material).is_empty();
        let thickness = self.header.columns.get(&Role::Thickness).filter(|own| own.is_shared());
        let is_repeated = |size: &str| {
            cells::magnitude(size) == cells::magnitude(self.cell(row, Role::Thickness))
        };
        let further = size_cell::parts(cell)
            .skip(2 + usize::from(thickness.is_some()))
            .map(|part| part.0)
            .find(|size| !is_repeated(size));
        if let Some(rest) =
            further.or(Some(words.as_str()).filter(|own| !own.is_empty() && !is_material))
        {
            let warning =
                warning!("{} in {} plays no part in the plan", quoted(rest), quoted(cell));
            self.remark(Topic::Dropped, row, warning.at(self.describe(row)));
        }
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
        let own = Entry::of_sides("", sides)?.sides;
        Ok(Some([0, 1].map(|at| {
            let role = Role::FINISHED[at];
            let size =
                Measure::parse(cells::bare_size(self.cell(row, role)), self.mark_of(row, role))
                    .ok()
                    .filter(|own| own.amount != Ratio::ZERO);
            let unit = |size: Measure| {
                size.unit.or(self.shown_unit(row, role)).or(self.header.unit(role)).or(own[at].unit)
            };
            size.map_or(own[at], |size| Measure {
                unit: unit(size),
                amount: size.amount.as_measured().unwrap_or(size.amount),
            })
        })))
    }

    fn details(&self, row: &Row) -> Vec<(String, String)> {
        let detail = |&column: &usize| {
            let (title, cell) = (
                self.header.titles.get(column)?.trim_end_matches(ON_LABELS).trim_end(),
                row.cell(column),
            );
            let is_given = !cell.is_empty() && !cells::is_absent(cell) && !cells::is_lost(cell);
            is_given.then(|| {
                [title, cell]
                    .map(|text| self.text(head(text, DETAIL_CHARACTERS)).replace(['\r', '\n'], " "))
                    .into()
            })
        };
        let columns = self.header.unused.iter().filter(|_| self.hints.kind == Kind::Items);
        columns.filter_map(detail).take(MOST_DETAILS).collect()
    }

    fn warn_of_workbook_traps(&mut self, row: &Row) -> Result<(), Refusal> {
        if row.is_hidden {
            self.remark(
                Topic::Hidden,
                row,
                warning!("{} is hidden, and is included", self.describe(row)),
            );
        }
        for (column, mark) in &row.marks {
            let Mark::ZeroFormula(formula) = mark else { continue };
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
        let mut size = self.read(row, role, |cell| {
            Measure::parse(cells::bare_size(cell), self.mark_of(row, role))
        })?;
        size.unit = size.unit.or(self.shown_unit(row, role));
        let cell = self.cell(row, role);
        if cells::bare_size(cell) != cell {
            let note =
                note!("{} is marked as approximate, and was read as it stands", quoted(cell));
            self.remark(Topic::Approximate, row, note.at(self.describe(row)));
        }
        if let Some(short) = size.amount.as_measured() {
            self.remark(
                Topic::Noise,
                row,
                note!("{} was read as {}", quoted(cell), Measure::bare(short))
                    .at(self.describe(row)),
            );
            size.amount = short;
        }
        Ok(size)
    }

    fn number(&self, cell: &str, mark: Option<DecimalMark>) -> Result<Ratio, Refusal> {
        let number = Measure::parse_number(cell, mark)?;
        Ok(number.without_noise().unwrap_or(number))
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
            let (cell, mark) = (cells::bare_count(cell), self.mark_of(row, Role::Demand));
            let count =
                self.number(cell, mark)?.to_whole().and_then(|count| u64::try_from(count).ok());
            count.map_or_else(|| Measure::parse_count(cell, mark), Ok).map(Some)
        })
    }

    /// The grain decides before a column on turning does.
    fn rule(&mut self, row: &Row) -> Result<Rule, Refusal> {
        let of_grain = self.read(row, Role::Grain, |cell| {
            let cell = cells::decoded(cell, self.header.heading(Role::Grain));
            let sides =
                || [Role::Length, Role::Width].map(|role| Heading::new(self.header.heading(role)));
            Ok(if cell.is_empty() {
                Some(Rule::None)
            } else {
                grain::of_grain(cell, self.sides.get_or_init(sides), self.has_vertical)
            })
        })?;
        let of_rotation = self.read(row, Role::Rotate, |cell| {
            Ok(grain::of_rotation(cells::decoded(cell, self.header.heading(Role::Rotate))))
        })?;
        let rules =
            [self.known(row, Role::Grain, of_grain), self.known(row, Role::Rotate, of_rotation)];
        Ok(rules.into_iter().find(|&rule| rule != Rule::None).unwrap_or(Rule::None))
    }

    /// A word that is not known forbids turning: a piece can always be cut as it is listed.
    fn known(&mut self, row: &Row, role: Role, rule: Option<Rule>) -> Rule {
        if rule.is_none() {
            let (cell, title) = (quoted(self.cell(row, role)), self.header.title(role));
            let warning = warning!(
                "{cell} is no word for the {title} that twocut knows, so the item is cut as listed and may not turn"
            );
            self.remark(Topic::UnknownRule, row, warning.at(self.describe(row)));
        }
        rule.unwrap_or(Rule::AsListed)
    }
}
