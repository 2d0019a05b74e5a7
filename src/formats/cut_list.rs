//! An instance as its file has it, before units and scales are settled.

use super::input::in_file;
use super::materials::{self, Grade};
use super::{Measure, Note, Ratio, Refusal, Setting, Settings, quoted, warning};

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
    /// Only some rows have a value. That stops one sheet from being solved, but not an order.
    pub(super) value_gap: Option<Refusal>,
    /// Where a workbook has the items.
    pub(super) worksheet: Option<String>,
}

impl CutList {
    /// How the file was read, and what looks wrong with it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Adds a further table of the same file.
    pub(super) fn append(&mut self, mut more: Self) {
        let has_values = |list: &Self| list.items.first().map(|item| item.value.is_some());
        let differs =
            has_values(self).zip(has_values(&more)).is_some_and(|(own, other)| own != other);
        self.items.append(&mut more.items);
        self.notes.append(&mut more.notes);
        self.value_gap = self.value_gap.take().or(more.value_gap);
        if differs {
            self.items.iter_mut().for_each(|item| item.value = None);
            self.notes.push(warning!("only some of the tables have values, so those are not used"));
        }
    }

    pub(super) fn number_entries(&mut self) {
        for entries in [&mut self.items, &mut self.sheets] {
            let unnumbered = entries.iter_mut().zip(1..).filter(|own| own.0.number == 0);
            unnumbered.for_each(|(entry, number)| entry.number = number);
        }
        self.sheets.iter_mut().for_each(|sheet| sheet.is_sheet = true);
    }

    /// For each item: the line or row of the file that it is on, where the format has those.
    pub fn lines(&self) -> Vec<Option<u64>> {
        self.items.iter().map(|item| item.line).collect()
    }

    /// The list with the sheets and the demand of `settings`, and only the material and thickness that
    /// they choose. Its items are then numbered as a job's are.
    ///
    /// # Errors
    /// Nothing has that material or thickness.
    pub fn under(&self, settings: &Settings) -> Result<Self, Refusal> {
        let sheets = self.sheets_under(settings).unwrap_or_default();
        let sorted = materials::sort(&self.items, &sheets, settings, false)
            .map_err(|refusal| in_file(&self.name, refusal))?;
        let item = |(item, _): (&Entry, _)| Entry {
            demand: settings.demand.unwrap_or(item.demand),
            ..item.clone()
        };
        let is_chosen = settings.material.is_some() || settings.thickness.is_some();
        let useful = sheets.iter().zip(sorted.sheets).filter(|(_, served)| {
            !is_chosen || served.as_ref().is_none_or(|labels| !labels.is_empty())
        });
        let (sheets, items) = (
            useful.map(|useful| useful.0.clone()).collect(),
            sorted.items.into_iter().map(item).collect(),
        );
        Ok(Self { sheets, items, ..self.clone() })
    }
}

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
    /// The length and the width.
    pub sides: [Measure; 2],
    /// Of a sheet: its cost.
    pub value: Option<Ratio>,
    /// Of a sheet: how many there are.
    pub demand: Option<u64>,
    pub rotation: Option<bool>,
    pub material: Grade,
    pub thickness: Grade,
    /// Whether it is a row of a cut list, and so a real part.
    pub is_from_a_table: bool,
    /// `(heading, text)` of the row's other columns, for its labels.
    pub details: Vec<(String, String)>,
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
            number: 0,
            is_sheet: false,
            is_from_a_table: false,
            details: Vec::new(),
        }
    }

    pub fn describe(&self) -> String {
        describe(&self.place, self.name.as_deref())
    }
}

pub(super) fn describe(place: &str, name: Option<&str>) -> String {
    name.map_or_else(|| place.to_owned(), |name| format!("{place} ({})", quoted(name)))
}
