//! An instance as its file has it, before units and scales are settled.

use std::collections::BTreeMap;

use twocut_problem::Form;

use super::materials;
use super::summary::Summary;
use super::{Entry, Note, Refusal, Setting, Settings, refusal};

/// Items and sheets in the user's units, and what the reader had to say about them.
#[derive(Clone, Debug, Default)]
pub struct CutList {
    /// The file's name, for messages.
    pub(super) name: String,
    pub(super) sheets: Vec<Entry>,
    /// Whether the sheets come from a table of their own, which settings add to and do not replace.
    pub(super) has_sheet_table: bool,
    pub(super) items: Vec<Entry>,
    /// The file's own saw and rules, which settings override.
    pub(super) settings: Vec<(Setting, String)>,
    pub(super) notes: Vec<Note>,
    /// The refusal of one sheet, if only some rows have a value. An order needs no values.
    pub(super) value_gap: Option<Refusal>,
    /// A rule that an order honours and one sheet does not, such as several copies of a bin.
    pub(super) one_sheet_rule: Option<Refusal>,
    /// Whether it comes from a table of real parts, which no job may cut without a kerf.
    pub(super) needs_kerf: bool,
    /// What could change the plan and is not settled. A list with any makes no job.
    pub(super) doubts: Vec<Refusal>,
    pub(super) not_cut: Vec<NotCut>,
    /// What the reader of its stock, or of its parts, needs to know of it.
    pub(super) summary: Summary,
    /// What the columns of its first table were read as.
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

/// A row of a list that is in no pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
#[non_exhaustive]
pub struct NotCut {
    /// Its line or row in the file, from 1.
    pub line: Option<u64>,
    /// What the list calls it.
    pub name: Option<String>,
    /// Why it is not cut, as in "it has no size".
    pub cause: String,
    /// As [`FaultyRow::form`].
    #[doc(hidden)]
    #[serde(skip)]
    pub form: BTreeMap<String, String>,
}

impl NotCut {
    pub(crate) fn new(line: Option<u64>, name: Option<&str>, cause: &str) -> Self {
        Self { line, name: name.map(str::to_owned), cause: cause.to_owned(), form: BTreeMap::new() }
    }

    pub(crate) fn of(item: &Entry, cause: &str) -> Self {
        Self::new(item.line, item.name.as_deref(), cause)
    }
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
    pub cells: BTreeMap<String, String>,
    /// The same cells for a form, written so that they need neither their headings nor the other rows.
    #[doc(hidden)]
    pub form: BTreeMap<String, String>,
}

impl CutList {
    /// The rows that [`Input::keeping_faulty_rows`](super::Input::keeping_faulty_rows) set aside.
    #[doc(hidden)]
    pub fn faulty_rows(&self) -> &[FaultyRow] {
        &self.faulty_rows
    }

    /// What [`Input::keeping_doubts`](super::Input::keeping_doubts) has kept from being refused.
    pub fn doubts(&self) -> &[Refusal] {
        &self.doubts
    }

    /// The rows that look like parts and are none, such as those without a size.
    pub fn not_cut(&self) -> &[NotCut] {
        &self.not_cut
    }

    /// How the file was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether a side without a unit is written with a fraction, which an instance no longer shows.
    pub(super) fn has_bare_fractions(&self) -> bool {
        self.items.iter().any(|item| item.has_fractions && item.has_a_bare_side())
    }

    /// What each column of a table was read as. Other formats have none.
    #[doc(hidden)]
    pub fn columns(&self) -> &[ColumnUse] {
        &self.columns
    }

    /// Adds a further table of the same file.
    pub(super) fn append(&mut self, mut more: Self) {
        let has_values = |list: &Self| list.items.first().map(|item| item.value.is_some());
        if has_values(self).is_some_and(|earlier| has_values(&more) == Some(!earlier)) {
            self.value_gap.get_or_insert_with(|| refusal!("only some of the tables have values"));
        }
        self.value_gap = self.value_gap.take().or(more.value_gap);
        self.items.append(&mut more.items);
        self.faulty_rows.append(&mut more.faulty_rows);
        self.left_out.append(&mut more.left_out);
        self.not_cut.append(&mut more.not_cut);
        self.notes.append(&mut more.notes);
        self.doubts.append(&mut more.doubts);
        self.summary.columns.append(&mut more.summary.columns);
        self.has_doubtful_sides |= more.has_doubtful_sides;
        if self.columns.is_empty() {
            self.columns = more.columns;
        }
    }

    /// Gives each item and each sheet that has no number yet its position.
    pub(super) fn number_entries(&mut self) {
        let numbered = self.items.iter_mut().zip(1..).chain(self.sheets.iter_mut().zip(1..));
        for (entry, number) in numbered.filter(|(entry, _)| entry.number == 0) {
            entry.number = number;
        }
    }

    /// The stock: that of the settings, and the list's own unless they replace it.
    pub(super) fn sheets_under(&self, settings: &Settings) -> Result<Vec<Entry>, Refusal> {
        let keeps_listed = self.has_sheet_table || settings.sheets.is_empty();
        let listed = self.sheets.iter().filter(|_| keeps_listed).cloned();
        let mut sheets: Vec<Entry> = listed.chain(settings.sheets.iter().cloned()).collect();
        for sheet in &mut sheets {
            sheet.is_sheet = true;
            sheet.defects.retain(|_| !settings.ignore_defects);
            sheet.defects.extend(&settings.defects);
        }
        if !sheets.is_empty() {
            return Ok(sheets);
        }
        if self.items.first().is_some_and(|item| item.form == Form::Bar) {
            return Err(refusal!("the file has lengths and no widths, and no bar")
                .advise("give {} LENGTH, or name the width with {columns}", Setting::Bar));
        }
        Err(refusal!("the file has no sheet").advise("give {} LENGTHxWIDTH", Setting::Sheet))
    }

    /// For each item: the line or row of the file that it is on, where the format has those.
    #[doc(hidden)]
    pub fn lines(&self) -> Vec<Option<u64>> {
        self.items.iter().map(|item| item.line).collect()
    }

    /// The list with those of `settings` that an instance can carry, in place of its own.
    #[must_use]
    pub fn with_rules(mut self, settings: &Settings) -> Self {
        self.settings.retain(|&(setting, _)| !settings.has(setting));
        self.settings.extend(settings.texts.iter().filter(|(given, _)| given.is_a_rule()).cloned());
        self
    }

    /// The list with the sheets and the demand of `settings`, and only the material and thickness that
    /// they choose. Its items are then numbered as a job's are.
    ///
    /// # Errors
    /// Nothing has that material or thickness.
    pub fn under(&self, settings: &Settings) -> Result<Self, Refusal> {
        let sheets = match self.sheets_under(settings) {
            // A list needs no sheet, but a defect would be lost without one.
            Err(refusal) if !settings.defects.is_empty() => return Err(refusal),
            sheets => sheets.unwrap_or_default(),
        };
        let sorted = materials::sort(&self.items, &sheets, settings, false)
            .map_err(|refusal| refusal.in_file(&self.name))?;
        let item =
            |item: &Entry| Entry { demand: settings.demand.unwrap_or(item.demand), ..item.clone() };
        let items = sorted.items.into_iter().map(item).collect();
        let is_chosen = settings.material.is_some() || settings.thickness.is_some();
        let is_useful = |served: &Option<Vec<String>>| {
            !is_chosen || served.as_ref().is_none_or(|labels| !labels.is_empty())
        };
        let useful = sheets.iter().zip(&sorted.served).filter(|(_, served)| is_useful(served));
        let sheets = useful.map(|(sheet, _)| sheet.clone()).collect();
        Ok(Self { sheets, items, ..self.clone() })
    }
}
