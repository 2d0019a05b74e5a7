//! PackingSolver's items, in one or two dimensions, and the rules in their columns.

use std::collections::BTreeSet;

use super::reading::Reading;
use super::table::{Table, is_off, unitless};
use crate::{ColumnUse, CutList, DecimalMark, Entry, Measure, Ratio, Refusal, Setting, note};

/// All columns that its items can have.
pub(super) const HEADINGS: &[&str] = &[
    "ID",
    "X",
    "WIDTH",
    "HEIGHT",
    "PROFIT",
    "COPIES",
    "COPIES_MIN",
    "ORIENTED",
    "STACK_ID",
    "GROUP_ID",
    "ELIGIBILITY_ID",
    "WEIGHT",
    "NESTING_LENGTH",
    "MAXIMUM_STACKABILITY",
    "MAXIMUM_WEIGHT_AFTER",
];
/// A workshop's list may have these headings too.
const COMMON_HEADINGS: [&str; 5] = ["ID", "X", "WIDTH", "HEIGHT", "WEIGHT"];
/// These columns tell a piece from others, and so go on its label.
const ON_LABELS: [&str; 4] = ["ID", "STACK_ID", "GROUP_ID", "WEIGHT"];

/// Whether the header of a file without side files shows that it is PackingSolver's.
pub(super) fn is_recognised_alone(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let header = start.trim_start_matches('\u{feff}').lines().next().unwrap_or("");
    header.split(',').all(|heading| HEADINGS.contains(&heading))
        && !header.split(',').all(|heading| COMMON_HEADINGS.contains(&heading))
}

pub(super) fn read(table: &Table) -> Result<CutList, Refusal> {
    let mut items = Vec::new();
    for row in &table.rows {
        let may_turn = |cell: &str| {
            Ok(cell.is_empty() || unitless(cell.trim_start_matches('-'))? == Ratio::ZERO)
        };
        let rotation = table.has("ORIENTED").then(|| table.parse(row, "ORIENTED", may_turn));
        let entry =
            table.entry(row, "PROFIT", Some(1)).map_err(|refusal| refusal.on_line(row.number))?;
        let on_labels =
            ON_LABELS.map(|heading| (heading.to_owned(), table.cell(row, heading).to_owned()));
        let details = on_labels.into_iter().filter(|(_, text)| !text.is_empty()).collect();
        let least = table.parse(row, "COPIES_MIN", |cell| match cell {
            "" | "-1" => Ok(0),
            count => Measure::parse_count(count, Some(DecimalMark::Point)),
        })?;
        items.push(Entry {
            least,
            line: Some(row.number),
            details,
            rotation: rotation.transpose()?,
            ..entry
        });
    }
    let column = |(heading, number): (&String, usize)| {
        let role = match heading.as_str() {
            "X" | "WIDTH" => Some("length"),
            "HEIGHT" => Some("width"),
            "PROFIT" => Some("value"),
            "COPIES" => Some("demand"),
            "COPIES_MIN" => Some("least"),
            "ORIENTED" => Some("grain"),
            _ => None,
        };
        ColumnUse {
            number,
            heading: heading.clone(),
            role: role.map(str::to_owned),
            is_on_labels: ON_LABELS.contains(&heading.as_str()),
        }
    };
    let columns = table.headings.iter().zip(1..).map(column).collect();
    Ok(CutList { items, columns, ..CutList::default() })
}

impl Reading<'_> {
    pub(super) fn add_rules_of_items(&mut self, items: &Table) -> Result<(), Refusal> {
        if items.has("HEIGHT")
            && !items.has("ORIENTED")
            && !self.hints.settings.has(Setting::Rotate)
        {
            let note = note!(
                "PackingSolver turns items unless ORIENTED is 1, and without that column twocut does not"
            );
            self.list.notes.push(note.advise("{} does the same", Setting::Rotate).offer(["true"]));
        }
        // The items of a stack must be cut in their order.
        let mut stacks = BTreeSet::new();
        if items
            .cells("STACK_ID")
            .any(|stack| !["", "-1"].contains(&stack) && !stacks.insert(stack))
        {
            self.cannot_honour("the order of cutting in STACK_ID", items.name)?;
        }
        if items.cells("ELIGIBILITY_ID").any(|cell| !["", "-1"].contains(&cell)) {
            self.cannot_honour("the column ELIGIBILITY_ID", items.name)?;
        }
        for heading in ["MAXIMUM_STACKABILITY", "MAXIMUM_WEIGHT_AFTER"] {
            if items.limiting_row(heading).is_some() {
                self.cannot_honour(&format!("the column {heading}"), items.name)?;
            }
        }
        // An item overlaps the one before it by this length, so a negative one is a gap.
        let nestings = Vec::from_iter(BTreeSet::from_iter(items.cells("NESTING_LENGTH")));
        match *nestings {
            [gap] if gap.starts_with('-') => self.adopt(Setting::Kerf, &gap[1..], items.name),
            _ if nestings.iter().all(|&nesting| nesting != "-1" && is_off(nesting)) => Ok(()),
            _ => {
                self.cannot_honour("a NESTING_LENGTH that is not one gap for all items", items.name)
            }
        }
    }
}
