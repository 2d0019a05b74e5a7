//! An instance as its file has it, before units and scales are settled.

use super::materials::Grade;
use super::{Measure, Note, Ratio, Setting, quoted};

/// Items and sheets in the user's units, and what the reader had to say about them.
#[derive(Clone, Debug, Default)]
pub struct CutList {
    /// The file, for messages.
    pub(super) name: String,
    pub(super) sheets: Vec<Entry>,
    /// Whether the sheets come from a table of their own, which settings add to and do not replace.
    pub(super) has_sheet_table: bool,
    pub(super) items: Vec<Entry>,
    /// The file's own saw and rules, which settings override.
    pub(super) settings: Vec<(Setting, String)>,
    pub(super) notes: Vec<Note>,
}

impl CutList {
    /// How the file was read, and what looks wrong with it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

/// An item, or a size of sheet.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// "line 7" or "item 3".
    pub place: String,
    pub line: Option<u64>,
    pub name: Option<String>,
    /// The length and the width.
    pub sides: [Measure; 2],
    /// Of a sheet: its cost.
    pub value: Option<Ratio>,
    /// Of a sheet: how many there are.
    pub demand: Option<u64>,
    pub rotation: Option<bool>,
    pub material: Grade,
    pub thickness: Grade,
}

impl Entry {
    /// With no limit on its number.
    pub fn new(place: impl Into<String>, sides: [Measure; 2]) -> Self {
        let (line, name, value, demand, rotation, material, thickness) = Default::default();
        Self {
            place: place.into(),
            line,
            name,
            sides,
            value,
            demand,
            rotation,
            material,
            thickness,
        }
    }

    pub fn describe(&self) -> String {
        describe(&self.place, self.name.as_deref())
    }
}

pub(super) fn describe(place: &str, name: Option<&str>) -> String {
    name.map_or_else(|| place.to_owned(), |name| format!("{place} ({})", quoted(name)))
}
