//! An item or a size of stock, as its file has it.

use super::grade::Grade;
use super::{Measure, Note, Ratio, Refusal, quoted, refusal};
use twocut_problem::Form;

/// An item, or a size of sheet.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// "line 7" or "item 3".
    pub place: String,
    pub line: Option<u64>,
    /// What people know it by: its position in the file's list, from 1, unless the file says otherwise.
    /// It is 0 until the list is numbered, and for a sheet from the settings.
    pub number: u64,
    pub is_sheet: bool,
    pub name: Option<String>,
    /// The length and the width. A side that its form lacks is a bare 1.
    pub sides: [Measure; 2],
    /// An item without a width has that of a bar.
    pub form: Form,
    /// Where the sides are a size to cut: the finished ones, as far as they are known.
    pub finished: Option<[Measure; 2]>,
    /// The band on the edges L1, L2, W1 and W2. Empty for none.
    pub edges: [String; 4],
    pub matching: Option<String>,
    pub margins: Option<[Measure; 4]>,
    /// X, Y, length and width.
    pub defects: Vec<[Measure; 4]>,
    /// Of a bar: the only width of part that it serves.
    pub section: Option<Measure>,
    /// Of a sheet: its cost.
    pub value: Option<Ratio>,
    /// Of a sheet: how many there are.
    pub demand: Option<u64>,
    /// Of an item: the fewest pieces to cut from one sheet.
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
    /// With no limit on its number.
    pub fn new(place: impl Into<String>, sides: [Measure; 2]) -> Self {
        Self {
            place: place.into(),
            line: None,
            number: 0,
            is_sheet: false,
            name: None,
            sides,
            form: Form::Sheet,
            finished: None,
            edges: Default::default(),
            matching: None,
            margins: None,
            defects: Vec::new(),
            section: None,
            value: None,
            demand: None,
            least: 0,
            rotation: None,
            material: Grade::default(),
            thickness: Grade::default(),
            is_from_a_table: false,
            has_fractions: false,
            details: Vec::new(),
        }
    }

    /// A bar without a width, or a roll without a length.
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
        Ok(Self {
            form,
            ..Self::new(place, sides.map(|side| side.unwrap_or(Measure::bare(Ratio::whole(1)))))
        })
    }

    /// The length and the width, where its form has them.
    pub fn given_sides(&self) -> [Option<Measure>; 2] {
        [
            (self.form != Form::Roll).then_some(self.sides[0]),
            (self.form != Form::Bar).then_some(self.sides[1]),
        ]
    }

    /// "720 x 560", or its only side.
    pub fn size_text(&self) -> String {
        Vec::from_iter(self.given_sides().iter().flatten().map(Measure::to_string)).join(" x ")
    }

    /// Whether it is stock that costs nothing and runs out.
    pub fn is_offcut(&self) -> bool {
        self.value == Some(Ratio::ZERO) && self.demand.is_some()
    }

    pub fn describe(&self) -> String {
        describe(&self.place, self.name.as_deref())
    }
}

impl Refusal {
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
