//! Reads one row as an item or a sheet.

use super::grain::{self, Rule};
use super::heading::Heading;
use super::{Kind, Role, Table, Topic, cells};
use crate::formats::materials::{Aspect, Grade};
use crate::formats::read::row::{Mark, Row};
use crate::formats::text::{head, unguarded};
use crate::formats::{DecimalMark, Entry, Measure, Ratio, Refusal, Unit, note, quoted, warning};

/// More than a label can show.
const MOST_DETAILS: usize = 12;
const DETAIL_CHARACTERS: usize = 80;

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
                    if self.hints.kind == Kind::Sheets { unguarded(cell) } else { cell.to_owned() };
                Ok(Some(text).filter(|cell| !cells::is_absent(cell)))
            })
        };
        let material = own(Role::Material)?;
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
        let mut sides = [self.side(row, Role::Length)?, self.side(row, Role::Width)?];
        // In "720 x 560 mm" the unit is for both.
        let shared = sides[1].unit.filter(|_| self.header.columns[&Role::Width].is_shared());
        for (side, unit) in sides.iter_mut().zip(self.units) {
            side.unit = side.unit.or(shared).or(unit);
        }
        let is_default = self.cell(row, Role::Value) == "-1" && self.is_blank(row, Role::Value);
        let rule = self.rule(row)?;
        if rule == Rule::Across {
            sides.reverse();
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
            ..Entry::new(self.place(row), sides)
        })
    }

    fn details(&self, row: &Row) -> Vec<(String, String)> {
        let detail = |&column: &usize| {
            let (title, cell) = (self.header.titles.get(column)?, row.cell(column));
            let is_given = !cell.is_empty() && !cells::is_absent(cell) && !cells::is_lost(cell);
            is_given
                .then(|| [title, cell].map(|text| head(text, DETAIL_CHARACTERS).to_owned()).into())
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
