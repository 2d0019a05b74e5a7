//! A cut list as twocut understands it, for a person to check.

use std::collections::BTreeSet;

use super::banding;
use super::layout::{Section, table};
use super::words::{capitalised, margins, or_empty};
use crate::text::shortened;
use crate::{ColumnUse, CutList, Entry, Measure, counted, quoted};

const CELL_CHARACTERS: usize = 60;
const PART_HEADINGS: [&str; 10] =
    ["#", "Name", "Size", "Number", "Material", "Thickness", "Grain", "Value", "Edges", "Match"];
const STOCK_HEADINGS: [&str; 10] =
    ["#", "Name", "Size", "Number", "Material", "Thickness", "Form", "Cost", "Margin", "Defects"];

impl CutList {
    /// Which column is what, the unit, each part and sheet, the totals, and what was left out.
    pub fn view(&self) -> String {
        let units = self
            .items
            .iter()
            .flat_map(Entry::given_sides)
            .flatten()
            .map(|side| side.unit.map_or("none", |own| own.symbol()));
        let units = Vec::from_iter(BTreeSet::from_iter(units)).join(", ");
        let settings = self.settings.iter().map(|(setting, text)| {
            format!("{}: {}", setting.name(), shortened(text, CELL_CHARACTERS))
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
        format!("{}\nUnit: {units}\n{sections}", capitalised(totals(self.items.iter())))
    }
}

/// "71 pieces of 36 types, in 4 materials"
pub(super) fn totals<'a>(items: impl Iterator<Item = &'a Entry> + Clone) -> String {
    let pieces = items.clone().map(|item| item.demand.map(u128::from)).sum::<Option<u128>>();
    let materials =
        BTreeSet::from_iter(items.clone().map(|item| (&item.material.text, &item.thickness.text)))
            .len();
    let pieces = pieces.map_or("unlimited pieces".to_owned(), |own| counted(own, "piece"));
    format!(
        "{pieces} of {}, in {}",
        counted(items.count() as u64, "type"),
        counted(materials as u64, "material")
    )
}

fn column(own: &ColumnUse) -> String {
    let role = match own.role.as_deref() {
        Some("demand") => "quantity",
        Some(role) => role,
        None if own.is_on_labels => "only on the labels",
        None => "left out",
    };
    format!("{} {}: {role}", own.number, quoted(&own.heading))
}

fn shared(entry: &Entry, further: [String; 4]) -> Vec<String> {
    let number = entry.demand.map_or("any".to_owned(), |own| own.to_string());
    let texts = [
        entry.name.as_deref().unwrap_or(""),
        &entry.size_text(),
        &number,
        &entry.material.text,
        &entry.thickness.text,
    ];
    let texts = texts
        .into_iter()
        .chain(further.iter().map(String::as_str))
        .map(|own| shortened(own, CELL_CHARACTERS));
    [entry.number.to_string()].into_iter().chain(texts).collect()
}

fn part(item: &Entry) -> Vec<String> {
    let grain = item.rotation.map_or("", |turns| if turns { "free to turn" } else { "keep" });
    let bands = banding::of_item(item);
    shared(item, [grain.to_owned(), or_empty(item.value), bands, or_empty(item.matching.as_ref())])
}

fn stock(sheet: &Entry) -> Vec<String> {
    let margins = Vec::from_iter(margins(sheet).iter().map(Measure::to_string)).join(", ");
    let defects = or_empty(Some(sheet.defects.len()).filter(|&count| count > 0));
    shared(sheet, [sheet.form.to_string(), or_empty(sheet.value), margins, defects])
}

/// The lines of a table, without its empty columns.
fn aligned(headings: [&str; 10], rows: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let lines = table(&headings, 0, rows.collect());
    let width = |at: usize| lines.iter().map(|cells| cells[at].chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..lines[0].len()).map(width));
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        padded.collect::<String>().trim_end().to_owned()
    };
    lines.iter().filter(|cells| !cells.is_empty()).map(line).collect()
}
