//! An item or a size of stock, as its file has it.

use super::grade::Grade;
use super::{Measure, Note, Ratio, Refusal, quoted, refusal};
use twocut_problem::Form;

/// An item, or a size of sheet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    /// Where the file has it, as in "line 7" or "item 3".
    pub place: String,
    pub line: Option<u64>,
    /// What people know it by: its position in the file's list, from 1, unless the file says otherwise.
    /// It is 0 until the list is numbered, and for a sheet from the settings.
    pub number: u64,
    pub is_sheet: bool,
    pub name: Option<String>,
    /// The length and the width. A side that its form lacks is a bare 1.
    pub sides: [Measure; 2],
    /// Which sides it has. An item without a width has the form of a bar.
    pub form: Form,
    /// The finished sides, if the file has both those and the sides to cut.
    pub finished: Option<[Measure; 2]>,
    /// The band on the edges L1, L2, W1 and W2. Empty for none.
    pub edges: [String; 4],
    /// The word that it shares with the parts whose grain it must match.
    pub matching: Option<String>,
    pub margins: Option<[Measure; 4]>,
    /// Each defect as its x, y, length and width.
    pub defects: Vec<[Measure; 4]>,
    /// The only width of part that a bar serves.
    pub section: Option<Measure>,
    /// An item's value, or a sheet's cost.
    pub value: Option<Ratio>,
    /// An item's demand, or the number of sheets in stock. `None` is no limit.
    pub demand: Option<u64>,
    /// The fewest pieces of an item to cut from one sheet.
    pub least: u64,
    pub rotation: Option<bool>,
    pub material: Grade,
    pub thickness: Grade,
    /// Whether it is a row of a cut list, and so a real part.
    pub is_from_a_table: bool,
    /// Whether a side is written with a fraction, as inches are.
    pub has_fractions: bool,
    /// `(heading, text)` of the row's other columns, for its labels.
    pub details: Vec<(String, String)>,
}

impl Entry {
    /// An entry with two sides, and no limit on its number.
    pub fn new(place: impl Into<String>, sides: [Measure; 2]) -> Self {
        Self { place: place.into(), sides, ..Self::default() }
    }

    /// An entry that may lack a side: a bar has no width, and a roll no length.
    pub fn of_sides(
        place: impl Into<String>,
        sides: [Option<Measure>; 2],
    ) -> Result<Self, Refusal> {
        let form = match sides {
            [Some(_), Some(_)] => Form::Sheet,
            [Some(_), None] => Form::Bar,
            [None, Some(_)] => Form::Roll,
            [None, None] => return Err(refusal!("it has neither a length nor a width")),
        };
        let sides = sides.map(|side| side.unwrap_or(Measure::bare(Ratio::whole(1))));
        Ok(Self { form, ..Self::new(place, sides) })
    }

    /// The length and the width, where its form has them.
    pub fn given_sides(&self) -> [Option<Measure>; 2] {
        [
            (self.form != Form::Roll).then_some(self.sides[0]),
            (self.form != Form::Bar).then_some(self.sides[1]),
        ]
    }

    /// The one or two sides that its form has.
    pub fn measures(&self) -> impl Iterator<Item = Measure> + use<> {
        self.given_sides().into_iter().flatten()
    }

    /// The number of its longer side, whatever the unit.
    pub fn longest(&self) -> f64 {
        self.measures().map(Measure::magnitude).fold(0.0, f64::max)
    }

    /// The number of its shorter side, whatever the unit.
    pub fn shortest(&self) -> f64 {
        self.measures().map(Measure::magnitude).fold(f64::MAX, f64::min)
    }

    /// Whether a side lacks a unit.
    pub fn has_a_bare_side(&self) -> bool {
        self.measures().any(|side| side.unit.is_none())
    }

    /// Its size, as in "720 x 560", or its only side.
    pub fn size_text(&self) -> String {
        Vec::from_iter(self.measures().map(|side| side.to_string())).join(" x ")
    }

    /// Whether it is stock with a cost above 0.
    pub fn is_priced(&self) -> bool {
        self.value > Some(Ratio::ZERO)
    }

    /// Whether it is stock that costs nothing and runs out.
    pub fn is_offcut(&self) -> bool {
        self.value == Some(Ratio::ZERO) && self.demand.is_some()
    }

    /// Its place and its name, for a message.
    pub fn describe(&self) -> String {
        describe(&self.place, self.name.as_deref())
    }
}

impl Refusal {
    /// Names the entry in the text too.
    pub(crate) fn at_entry(self, entry: &Entry) -> Self {
        self.at(entry.describe()).about(entry)
    }

    /// Names one of the entry's fields in the text, as in "line 7, width" and "the sheet's width".
    pub(crate) fn at_field(self, entry: &Entry, field: &str) -> Self {
        let joint = if entry.place.starts_with("the ") { "'s" } else { "," };
        self.at(format!("{}{joint} {field}", entry.describe())).about(entry)
    }

    pub(crate) fn about(self, entry: &Entry) -> Self {
        self.about_number(entry.number, entry.is_sheet).on_line(entry.line)
    }
}

impl Note {
    pub(crate) fn about(self, entry: &Entry) -> Self {
        self.about_number(entry.number, entry.is_sheet).on_line(entry.line)
    }
}

pub(super) fn describe(place: &str, name: Option<&str>) -> String {
    name.map_or_else(|| place.to_owned(), |name| format!("{place} ({})", quoted(name)))
}
