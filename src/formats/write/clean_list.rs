//! A cut list's items as a plain table, which reads back as the same items.

use super::csv::{self, optional};
use super::words::{detail, detail_headings};
use crate::text::guarded;
use crate::{CutList, Entry, Measure, Ratio};

/// The table always starts with these columns.
pub(crate) const COLUMNS: &[&str] =
    &["name", "length", "width", "quantity", "rotate", "material", "thickness"];
/// These columns follow where a row needs them.
const FURTHER_COLUMNS: [&str; 9] = [
    "value",
    "least",
    "Edge L1",
    "Edge L2",
    "Edge W1",
    "Edge W2",
    "match",
    "finished length",
    "finished width",
];
/// A heading with this after it is for the labels, whatever it says.
pub(crate) const ON_LABELS: &str = "[label]";

impl CutList {
    /// The items as CSV, with nothing rounded. Sheets, settings and notes are not part of it.
    pub fn to_csv(&self) -> String {
        let headings = Vec::from_iter(detail_headings(&self.items));
        let has_values = self.items.iter().any(|item| item.value.is_some());
        let rows = Vec::from_iter(self.items.iter().map(|item| row(item, has_values, &headings)));
        let mut titles =
            Vec::from_iter(COLUMNS.iter().chain(&FURTHER_COLUMNS).map(|title| title.to_string()));
        titles.extend(headings.iter().map(|heading| guarded(&format!("{heading} {ON_LABELS}"))));
        csv::file(&titles, COLUMNS.len(), rows)
    }
}

/// Where some items have a value, the others get their area, as a table has values in all rows or in none.
fn row(item: &Entry, has_values: bool, headings: &[&str]) -> Vec<String> {
    let area = || item.sides[0].amount.times(item.sides[1].amount).unwrap_or(Ratio::ZERO);
    let detail_cell = |heading: &&str| guarded(&detail(item, heading));
    let count = item.demand.map_or("unlimited".to_owned(), |count| count.to_string());
    let rotate = item.rotation.map_or("", |turns| if turns { "yes" } else { "no" });
    let mut cells = csv::first_cells(item, count, rotate.to_owned());
    cells.push(optional(has_values.then(|| Measure::bare(item.value.unwrap_or_else(area)))));
    cells.push(if item.least > 0 { item.least.to_string() } else { String::new() });
    cells.extend(item.edges.iter().map(|band| guarded(band)));
    cells.push(guarded(item.matching.as_deref().unwrap_or("")));
    cells.extend([0, 1].map(|side| optional(item.finished.map(|sides| sides[side]))));
    cells.extend(headings.iter().map(detail_cell));
    cells
}
