//! An instance as its file has it, before units and scales are settled.

use super::input::in_file;
use super::materials;
use super::{Entry, Note, Refusal, Setting, Settings, warning};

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
    /// A rule that an order honours and one sheet does not, such as least copies.
    pub(super) one_sheet_rule: Option<Refusal>,
    /// Where a workbook has the items.
    pub(super) worksheet: Option<String>,
    /// Those of its first table.
    pub(super) columns: Vec<ColumnUse>,
    /// The rows that are no items, each with its place and the reason.
    pub(super) left_out: Vec<String>,
    pub(super) faulty_rows: Vec<FaultyRow>,
    /// Whether a column that was read as a side looks like something else.
    pub(super) has_doubtful_sides: bool,
}

/// What a table's column was read as.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ColumnUse {
    /// Its place in the table, from 1.
    pub number: usize,
    /// Its heading, which may be empty.
    pub heading: String,
    /// Its kind as [`Setting::Columns`] names it, or `None` if it is only shown on the labels or left out.
    pub role: Option<String>,
    /// Whether it has no role and is shown on the labels.
    pub is_on_labels: bool,
}

/// A table's row with a bad cell.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct FaultyRow {
    /// Its line or row in the file, from 1.
    pub line: u64,
    /// The refusal that it would get.
    pub message: String,
    /// Its cells as written, by [role](ColumnUse::role).
    pub cells: std::collections::BTreeMap<String, String>,
}

impl CutList {
    /// The rows that [`Input::keeping_faulty_rows`](super::Input::keeping_faulty_rows) set aside.
    #[doc(hidden)]
    pub fn faulty_rows(&self) -> &[FaultyRow] {
        &self.faulty_rows
    }

    /// How the file was read, and what looks wrong with it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What each column of a table was read as. Other formats have none.
    #[doc(hidden)]
    pub fn columns(&self) -> &[ColumnUse] {
        &self.columns
    }

    /// Adds a further table of the same file.
    pub(super) fn append(&mut self, mut more: Self) {
        self.faulty_rows.append(&mut more.faulty_rows);
        let has_values = |list: &Self| list.items.first().map(|item| item.value.is_some());
        let differs =
            has_values(self).zip(has_values(&more)).is_some_and(|(own, other)| own != other);
        self.items.append(&mut more.items);
        self.has_doubtful_sides |= more.has_doubtful_sides;
        self.left_out.append(&mut more.left_out);
        if self.columns.is_empty() {
            self.columns = more.columns;
        }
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
    #[doc(hidden)]
    pub fn lines(&self) -> Vec<Option<u64>> {
        self.items.iter().map(|item| item.line).collect()
    }

    /// The list with those of `settings` that an instance can carry, in place of its own.
    #[must_use]
    pub fn with_rules(mut self, settings: &Settings) -> Self {
        self.settings.retain(|own| !settings.has(own.0));
        self.settings.extend(settings.texts.iter().filter(|(given, _)| given.is_a_rule()).cloned());
        self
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
