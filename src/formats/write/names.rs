//! How a job's parts, stock and sizes are worded, in every output and message.

use twocut_problem::{Batch, Form};

use crate::grade::Grade;
use crate::materials::Aspect;
use crate::tape::Tape;
use crate::text::shortened;
use crate::{Job, Measure, Ratio, Scale, counted};

/// In a line of text, a name is cut short after so many characters.
pub(super) const NAME_CHARACTERS: usize = 60;
/// A material or a thickness is cut short after so many characters.
const GRADE_CHARACTERS: usize = 100;

impl Job {
    /// A size or a position for a person with a tape measure.
    pub(crate) fn reading(&self, steps: impl Into<u128>) -> String {
        self.tape.reading(self.size(steps))
    }

    /// "720 x 560", in the user's units.
    pub(crate) fn dimensions(&self, length: u64, width: u64) -> String {
        format!("{} x {}", self.reading(length), self.reading(width))
    }

    /// The size of a rectangle on stock of this form. On a bar it is only a length.
    pub(super) fn extent(&self, form: Form, length: u64, width: u64) -> String {
        if form == Form::Bar { self.reading(length) } else { self.dimensions(length, width) }
    }

    /// A size with the job's unit after it, if there is one.
    pub(super) fn with_unit(&self, size: String) -> String {
        match self.unit() {
            Some(unit) => format!("{size} {unit}"),
            None => size,
        }
    }

    /// A cost for people. An area in another unit than its sheet's may have no last decimal, and is rounded.
    pub(super) fn cost_text(&self, steps: u128) -> String {
        let cost = self.cost(steps);
        match cost.rounded(2) {
            Some(rounded) if !cost.is_decimal() => format!("~{rounded}"),
            _ => cost.to_string(),
        }
    }

    /// An item's name in at most `limit` characters, or "part 3" if it has none.
    pub(super) fn part_name(&self, item: usize, limit: usize) -> String {
        match self.order.items()[item].name() {
            Some(name) => shortened(name, limit),
            None => format!("part {}", self.items[item].number),
        }
    }

    /// "#3 Side", or "#3" without a name.
    pub(super) fn numbered(&self, item: usize) -> String {
        let number = self.items[item].number;
        match self.order.items()[item].name() {
            Some(name) => format!("#{number} {}", shortened(name, NAME_CHARACTERS)),
            None => format!("#{number}"),
        }
    }

    /// An item's size to cut. On a bar it is only a length.
    pub(crate) fn size_of(&self, item: usize) -> String {
        let [cut, _] = self.parts[item];
        self.sides_text(item, cut)
    }

    /// An item's finished size, if that differs from its size to cut.
    pub(super) fn finished_size_of(&self, item: usize) -> Option<String> {
        let [cut, finished] = self.parts[item];
        (cut != finished).then(|| self.sides_text(item, finished))
    }

    fn sides_text(&self, item: usize, sides: [Ratio; 2]) -> String {
        let [length, width] = sides.map(|side| self.tape.reading(side));
        if self.on_bars[item] { length } else { format!("{length} x {width}") }
    }

    /// A size of stock, in the unit that it was given in. A bar has only a length, and a roll only a width.
    pub(crate) fn sheet_extent(&self, size: usize) -> String {
        let entry = &self.sheets[size];
        let sheet = self.order.sheets()[size].sheet();
        let given = Vec::from_iter(entry.given_sides().into_iter().flatten());
        let extent = match given[0].unit {
            Some(unit)
                if Some(unit) != self.unit && given.iter().all(|side| side.unit == Some(unit)) =>
            {
                let tape =
                    Tape::new(Some(unit), &[entry.sides.map(|side| side.amount)], Scale::ONE);
                let sides = Vec::from_iter(given.iter().map(|side| tape.reading(side.amount)));
                format!("{} {}", sides.join(" x "), unit.symbol())
            }
            _ if entry.form == Form::Roll => self.with_unit(self.reading(sheet.width())),
            _ => self.with_unit(self.extent(entry.form, sheet.length(), sheet.width())),
        };
        if entry.form == Form::Roll { extent + " wide" } else { extent }
    }

    /// So much stock of one form: "3 sheets", "1 bar", or for a length in steps "19200 mm of roll".
    pub(super) fn amount(&self, form: Form, units: u128) -> String {
        match form {
            Form::Roll => self.with_unit(self.reading(units)) + " of roll",
            form => counted(units, &form.to_string()),
        }
    }

    /// A batch's stock with its name and material: "2440 x 1220 mm (Standard, MDF)". Bars look alike but for
    /// their section, so theirs is always said.
    pub(super) fn sheet_title(&self, batch: &Batch) -> String {
        let name = self.order.sheets()[batch.size].name();
        let mut names = Vec::from_iter(name.map(|name| shortened(name, NAME_CHARACTERS)));
        if self.section(batch).is_some() {
            names.push(self.board(batch));
        } else if let Some(material) = batch.material(&self.order) {
            names.push(shortened(material, NAME_CHARACTERS));
        }
        let size = self.sheet_extent(batch.size);
        if names.is_empty() { size } else { format!("{size} ({})", names.join(", ")) }
    }

    /// So many `units` of a batch's stock, with its title: "3 sheets of 2440 x 1220 mm (MDF)".
    pub(super) fn titled_amount(&self, batch: &Batch, units: u128) -> String {
        let form = self.form(batch);
        let link = if form == Form::Roll { "," } else { " of" };
        format!("{}{link} {}", self.amount(form, units), self.sheet_title(batch))
    }

    /// The material and the thickness of a batch's sheets: those of its pieces, or else those of its stock.
    pub(super) fn grades(&self, batch: &Batch) -> [&Grade; 2] {
        let item = items_of(batch).next().map(|item| &self.items[item]);
        Aspect::BOTH.map(|aspect| match item.map(|item| aspect.of(item)) {
            Some(grade) if !grade.text.is_empty() => grade,
            _ => aspect.of(&self.sheets[batch.size]),
        })
    }

    /// The width of the parts on a batch's bars, if they have one.
    pub(super) fn section(&self, batch: &Batch) -> Option<Measure> {
        let item = items_of(batch).next().filter(|&item| self.on_bars[item])?;
        let [_, width] = self.items[item].given_sides();
        width
    }

    /// What a batch is made of: "MDF, 18", or for bars "Oak, 70 x 45".
    pub(super) fn board(&self, batch: &Batch) -> String {
        let [material, thickness] =
            self.grades(batch).map(|grade| shortened(&grade.text, GRADE_CHARACTERS));
        let section = match self.section(batch) {
            Some(width) if thickness.is_empty() => format!("{width} wide"),
            Some(width) => format!("{width} x {thickness}"),
            None => thickness,
        };
        Vec::from_iter([material, section].into_iter().filter(|text| !text.is_empty())).join(", ")
    }

    /// "10", or "10, 10, 5, 0" where the edges differ. `None` without any margin.
    pub(crate) fn margins(&self, size: usize) -> Option<String> {
        let margins = self.rules(size).margins;
        let edges = &margins[..if self.sheets[size].form == Form::Bar { 2 } else { 4 }];
        let shown = if edges.iter().all(|&edge| edge == edges[0]) { &edges[..1] } else { edges };
        let readings = Vec::from_iter(shown.iter().map(|&edge| self.reading(edge)));
        (margins != [0; 4]).then(|| readings.join(", "))
    }
}

/// The items that a batch has pieces of. An item may come several times.
pub(super) fn items_of(batch: &Batch) -> impl Iterator<Item = usize> {
    batch.pattern.uses().filter(|&(_, pieces)| pieces > 0).map(|(item, _)| item)
}
