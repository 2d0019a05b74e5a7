//! A cut list's items as a plain table, which reads back as the same items.

use super::csv::{cell, exact, mark};
use crate::{CutList, Entry, Measure, Ratio};

/// Its first columns. The others follow where a row needs them.
pub(crate) const COLUMNS: &[&str] =
    &["name", "length", "width", "quantity", "rotate", "material", "thickness"];
const FURTHER_COLUMNS: [&str; 8] = [
    "value",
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
        let mut headings = Vec::<&str>::new();
        for (heading, _) in self.items.iter().flat_map(|item| &item.details) {
            headings.extend((!headings.contains(&heading.as_str())).then_some(heading.as_str()));
        }
        let has_values = self.items.iter().any(|item| item.value.is_some());
        let rows = Vec::from_iter(self.items.iter().map(|item| row(item, has_values, &headings)));
        let titles = COLUMNS.iter().chain(&FURTHER_COLUMNS).map(|&own| own.to_owned());
        let titles = Vec::from_iter(
            titles.chain(headings.iter().map(|own| cell(&format!("{own} {ON_LABELS}")))),
        );
        let used = Vec::from_iter(
            (0..titles.len())
                .filter(|&at| at < COLUMNS.len() || rows.iter().any(|row| !row[at].is_empty())),
        );
        let line = |cells: &Vec<String>| {
            Vec::from_iter(used.iter().map(|&at| cells[at].as_str())).join(",") + "\n"
        };
        let text: String = [&titles].into_iter().chain(&rows).map(line).collect();
        mark([text.as_str()].into_iter()).to_owned() + &text
    }
}

/// Where some items have a value, the others get their area, as a table has values in all rows or in none.
fn row(item: &Entry, has_values: bool, headings: &[&str]) -> Vec<String> {
    let optional = |own: Option<Measure>| own.map_or_else(String::new, exact);
    let area = || item.sides[0].amount.times(item.sides[1].amount).unwrap_or(Ratio::ZERO);
    let detail = |heading: &&str| {
        let texts = item.details.iter().filter(|own| own.0 == *heading).map(|own| own.1.as_str());
        cell(&Vec::from_iter(texts).join("; "))
    };
    let mut cells = vec![cell(item.name.as_deref().unwrap_or(""))];
    cells.extend(item.given_sides().map(optional));
    cells.extend([
        item.demand.map_or("unlimited".to_owned(), |count| count.to_string()),
        item.rotation.map_or("", |turns| if turns { "yes" } else { "no" }).to_owned(),
        cell(&item.material.text),
        item.thickness.size.map_or_else(|| cell(&item.thickness.text), exact),
        optional(has_values.then(|| Measure::bare(item.value.unwrap_or_else(area)))),
    ]);
    cells.extend(
        item.edges.iter().chain([&item.matching.clone().unwrap_or_default()]).map(|own| cell(own)),
    );
    cells.extend([0, 1].map(|side| optional(item.finished.map(|own| own[side]))));
    cells.extend(headings.iter().map(detail));
    cells
}
