//! A cut list as twocut understands it, for a person to check.

use std::collections::BTreeSet;

use super::banding;
use super::layout::{Section, table};
use super::names::NAME_CHARACTERS;
use super::words::{capitalised, margins, or_empty};
use crate::text::shortened;
use crate::{ColumnUse, CutList, Entry, Measure, Unit, counted, quoted};

/// The table of parts has these columns, where a row fills them.
const PART_HEADINGS: [&str; 10] =
    ["#", "Name", "Size", "Number", "Material", "Thickness", "Grain", "Value", "Edges", "Match"];
/// The table of stock has these columns, where a row fills them.
const STOCK_HEADINGS: [&str; 10] =
    ["#", "Name", "Size", "Number", "Material", "Thickness", "Form", "Cost", "Margin", "Defects"];

impl CutList {
    /// Which column is what, the unit, each part and sheet, the totals, and what was left out.
    pub fn view(&self) -> String {
        let sides = self.items.iter().flat_map(Entry::given_sides).flatten();
        let units = sides.map(|side| side.unit.map_or("none", Unit::symbol));
        let units = Vec::from_iter(BTreeSet::from_iter(units)).join(", ");
        let settings = self.settings.iter().map(|(setting, text)| {
            format!("{}: {}", setting.name(), shortened(text, NAME_CHARACTERS))
        });
        let sections = [
            ("Columns", self.columns.iter().map(column).collect()),
            ("Parts", aligned(PART_HEADINGS, self.items.iter().map(part))),
            ("Stock", aligned(STOCK_HEADINGS, self.sheets.iter().map(stock))),
            ("Settings", settings.collect()),
            ("Left out", self.left_out.clone()),
        ];
        let sections =
            sections.into_iter().filter_map(|(title, lines)| Section::listing(title, lines));
        let sections: String = sections.map(|section| format!("\n{section}")).collect();
        format!("{}\nUnit: {units}\n{sections}", capitalised(totals(&self.items)))
    }
}

/// "71 pieces of 36 types, in 4 materials"
pub(super) fn totals(items: &[Entry]) -> String {
    let pieces = items.iter().map(|item| item.demand.map(u128::from)).sum::<Option<u128>>();
    let pieces = pieces.map_or("unlimited pieces".to_owned(), |count| counted(count, "piece"));
    let materials = items.iter().map(|item| (&item.material.text, &item.thickness.text));
    let materials = counted(BTreeSet::from_iter(materials).len() as u64, "material");
    format!("{pieces} of {}, in {materials}", counted(items.len() as u64, "type"))
}

fn column(column: &ColumnUse) -> String {
    let role = match column.role.as_deref() {
        Some("demand") => "quantity",
        Some(role) => role,
        None if column.is_on_labels => "only on the labels",
        None => "left out",
    };
    format!("{} {}: {role}", column.number, quoted(&column.heading))
}

/// The cells that a part and a size of stock have alike, and then the `further` ones.
fn cells(entry: &Entry, further: [String; 4]) -> Vec<String> {
    let shared = [
        entry.number.to_string(),
        or_empty(entry.name.as_ref()),
        entry.size_text(),
        entry.demand.map_or("any".to_owned(), |count| count.to_string()),
        entry.material.text.clone(),
        entry.thickness.text.clone(),
    ];
    shared.iter().chain(&further).map(|text| shortened(text, NAME_CHARACTERS)).collect()
}

fn part(item: &Entry) -> Vec<String> {
    let grain = item.rotation.map_or("", |turns| if turns { "free to turn" } else { "keep" });
    let bands = banding::of_item(item);
    cells(item, [grain.to_owned(), or_empty(item.value), bands, or_empty(item.matching.as_ref())])
}

fn stock(sheet: &Entry) -> Vec<String> {
    let margins = Vec::from_iter(margins(sheet).iter().map(Measure::to_string)).join(", ");
    let defects = or_empty(Some(sheet.defects.len()).filter(|&count| count > 0));
    cells(sheet, [sheet.form.to_string(), or_empty(sheet.value), margins, defects])
}

/// The lines of a table, without its empty columns.
fn aligned(headings: [&str; 10], rows: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let lines = table(&headings, 0, rows.collect());
    let width =
        |column: usize| lines.iter().map(|cells| cells[column].chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..lines[0].len()).map(width));
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        padded.collect::<String>().trim_end().to_owned()
    };
    lines.iter().filter(|cells| !cells.is_empty()).map(line).collect()
}
