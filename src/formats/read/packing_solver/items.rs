//! PackingSolver's items, in one or two dimensions, and the rules in their columns.

use std::collections::BTreeSet;

use super::builder::Builder;
use crate::read::exact_table::{ExactTable, is_off, unitless};
use crate::text::among;
use crate::{ColumnUse, CutList, DecimalMark, Measure, Ratio, Refusal, Setting, note};

/// Its items can have these columns.
pub(super) const HEADINGS: &str = "ID|X|WIDTH|HEIGHT|PROFIT|COPIES|COPIES_MIN|ORIENTED|STACK_ID|GROUP_ID|\
    ELIGIBILITY_ID|WEIGHT|NESTING_LENGTH|MAXIMUM_STACKABILITY|MAXIMUM_WEIGHT_AFTER";
/// A workshop's list may have these headings too.
const COMMON_HEADINGS: &str = "ID|X|WIDTH|HEIGHT|WEIGHT";
/// These columns tell a piece from others, and so go on its label.
const ON_LABELS: [&str; 4] = ["ID", "STACK_ID", "GROUP_ID", "WEIGHT"];

/// Whether the header of a file without side files shows that it is PackingSolver's.
pub(super) fn is_recognised_alone(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let header = start.trim_start_matches('\u{feff}').lines().next().unwrap_or("");
    let are_all_among = |list| header.split(',').all(|heading| among(list, heading));
    are_all_among(HEADINGS) && !are_all_among(COMMON_HEADINGS)
}

pub(super) fn read(table: &ExactTable) -> Result<CutList, Refusal> {
    let may_turn =
        |cell: &str| Ok(cell.is_empty() || unitless(cell.trim_start_matches('-'))? == Ratio::ZERO);
    let mut list = CutList::default();
    for row in &table.rows {
        let mut item =
            table.entry(row, "PROFIT", Some(1)).map_err(|refusal| refusal.on_line(row.number))?;
        item.line = Some(row.number);
        item.least = table.parse(row, "COPIES_MIN", |cell| match cell {
            "" | "-1" => Ok(0),
            count => Measure::parse_count(count, Some(DecimalMark::Point)),
        })?;
        if table.has("ORIENTED") {
            item.rotation = Some(table.parse(row, "ORIENTED", may_turn)?);
        }
        for heading in ON_LABELS.into_iter().filter(|heading| !table.cell(row, heading).is_empty())
        {
            item.details.push((heading.to_owned(), table.cell(row, heading).to_owned()));
        }
        list.items.push(item);
    }
    for (heading, number) in table.headings.iter().cloned().zip(1..) {
        let role = match heading.as_str() {
            "X" | "WIDTH" => Some("length"),
            "HEIGHT" => Some("width"),
            "PROFIT" => Some("value"),
            "COPIES" => Some("demand"),
            "COPIES_MIN" => Some("least"),
            "ORIENTED" => Some("grain"),
            _ => None,
        };
        let is_on_labels = ON_LABELS.contains(&heading.as_str());
        list.columns.push(ColumnUse {
            number,
            heading,
            role: role.map(str::to_owned),
            is_on_labels,
        });
    }
    Ok(list)
}

impl Builder<'_> {
    pub(super) fn add_rules_of_items(&mut self, items: &ExactTable) -> Result<(), Refusal> {
        let leaves_rotation_open = items.has("HEIGHT") && !items.has("ORIENTED");
        if leaves_rotation_open && !self.hints.settings.has(Setting::Rotate) {
            let note = note!(
                "PackingSolver turns items unless ORIENTED is 1, and without that column twocut does not"
            );
            self.list.notes.push(note.advise("{} does the same", Setting::Rotate).offer(["true"]));
        }
        // The items of a stack must be cut in their order.
        let is_given = |cell: &&str| !["", "-1"].contains(cell);
        let mut stacks = BTreeSet::new();
        if items.cells("STACK_ID").filter(is_given).any(|stack| !stacks.insert(stack)) {
            self.cannot_honour("the order of cutting in STACK_ID", items.name)?;
        }
        if items.cells("ELIGIBILITY_ID").any(|cell| is_given(&cell)) {
            self.cannot_honour("the column ELIGIBILITY_ID", items.name)?;
        }
        for heading in ["MAXIMUM_STACKABILITY", "MAXIMUM_WEIGHT_AFTER"] {
            if items.has_a_limit(heading) {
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
