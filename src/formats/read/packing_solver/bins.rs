//! PackingSolver's bins, with their trims and their defects.

use super::parameters::Parameters;
use super::reading::Reading;
use super::table::{Table, is_off, unitless};
use crate::read::row::Row;
use crate::settings::margins;
use crate::{CutList, Entry, Measure, Ratio, Refusal, Setting, note, quoted, refusal};

/// All columns that its bins can have.
const HEADINGS: &[&str] = &[
    "ID",
    "X",
    "WIDTH",
    "HEIGHT",
    "COST",
    "COPIES",
    "COPIES_MIN",
    "MAXIMUM_WEIGHT",
    "LEFT_TRIM",
    "RIGHT_TRIM",
    "BOTTOM_TRIM",
    "TOP_TRIM",
    "LEFT_TRIM_TYPE",
    "RIGHT_TRIM_TYPE",
    "BOTTOM_TRIM_TYPE",
    "TOP_TRIM_TYPE",
];
/// The trims in the order of our margins.
const TRIMS: [&str; 4] = ["LEFT_TRIM", "RIGHT_TRIM", "BOTTOM_TRIM", "TOP_TRIM"];
/// These are soft unless their type says otherwise.
const SOFT_TRIMS: [&str; 2] = ["RIGHT_TRIM", "TOP_TRIM"];

impl Reading<'_> {
    /// `as_a_stock_table` reads bins that have columns of another kind.
    pub(super) fn add_bins(
        &mut self,
        bins: &Table,
        as_a_stock_table: impl FnOnce() -> Result<CutList, Refusal>,
    ) -> Result<(), Refusal> {
        if !self.hints.has_sheet {
            if bins.has_only(HEADINGS) {
                let copies = self.parameters.map(|_| 1);
                for row in &bins.rows {
                    let entry = bins.entry(row, "COST", copies)?;
                    self.list
                        .sheets
                        .push(Entry { place: format!("{}, {}", bins.name, entry.place), ..entry });
                }
            } else {
                let table = as_a_stock_table()?;
                self.list.sheets = table.items;
                self.list.notes.extend(table.notes);
            }
            self.add_rules_of_bins(bins)?;
        }
        self.add_trims(bins)
    }

    fn add_rules_of_bins(&mut self, bins: &Table) -> Result<(), Refusal> {
        for heading in ["COPIES_MIN", "MAXIMUM_WEIGHT"] {
            if bins.limiting_row(heading).is_some() {
                self.cannot_honour(&format!("the column {heading}"), bins.name)?;
            }
        }
        if bins.rows.len() > 1 && self.parameters.is_some_and(Parameters::takes_bins_in_order) {
            self.cannot_honour("the objective's order of the bins", bins.name)?;
        }
        let has_copies = self.list.sheets.iter().any(|sheet| sheet.demand != Some(1));
        if has_copies && self.parameters.is_some_and(Parameters::is_a_knapsack) {
            let refusal = refusal!(
                "the knapsack is to fill all COPIES of the bins, and twocut fills one sheet"
            );
            self.list.one_sheet_rule.get_or_insert(refusal.at(bins.name));
        }
        Ok(())
    }

    fn add_trims(&mut self, bins: &Table) -> Result<(), Refusal> {
        let trims_of = |row: &Row| {
            let cells = TRIMS.map(|heading| bins.cell(row, heading));
            cells.map(|cell| if cell.is_empty() { "0" } else { cell }).join(";")
        };
        let trims = Vec::from_iter(bins.rows.iter().map(trims_of));
        if self.hints.settings.has(Setting::Margin) || trims.iter().all(|trims| trims == "0;0;0;0")
        {
            return Ok(());
        }
        // A soft trim is not cut off, and so counts towards the waste beside it. Our margins are hard.
        let is_soft = |row: &Row, trim: &str| match bins.cell(row, &format!("{trim}_TYPE")) {
            "" => SOFT_TRIMS.contains(&trim),
            kind => kind.starts_with(['S', 's', '1']),
        };
        let has_soft_trim =
            |row| TRIMS.iter().any(|trim| !is_off(bins.cell(row, trim)) && is_soft(row, trim));
        let limits_waste = match self.hints.settings.min_waste {
            Some(least) => least.amount != Ratio::ZERO,
            None => self.parameters.is_some_and(Parameters::limits_waste),
        };
        if limits_waste && bins.rows.iter().any(has_soft_trim) {
            self.cannot_honour("a soft trim, which counts towards the least waste", bins.name)?;
        }
        if trims.iter().all(|of_a_bin| *of_a_bin == trims[0]) {
            return self.adopt(Setting::Margin, &trims[0], bins.name);
        }
        if self.hints.has_sheet || self.list.sheets.len() != trims.len() {
            let refusal = refusal!("the sheets have different trims").at(bins.name);
            let choices = trims.iter().map(|trims| trims.replace(';', ","));
            return Err(refusal.advise("give one {} for all", Setting::Margin).offer(choices));
        }
        for (sheet, trims) in self.list.sheets.iter_mut().zip(&trims) {
            sheet.margins = Some(margins(trims).map_err(|refusal| refusal.at(&sheet.place))?);
        }
        Ok(())
    }

    /// A defect names its sheet by its place among the bins, and counts as far as it lies on it.
    pub(super) fn add_defects(&mut self, defects: &Table) -> Result<(), Refusal> {
        let ignorable = |refusal: Refusal| {
            refusal.advise("{} cuts as if there were none", Setting::IgnoreDefects).offer(["true"])
        };
        if self.hints.has_sheet && !defects.rows.is_empty() {
            let refusal =
                refusal!("the defects are on the file's own sheets, and others are given");
            return Err(ignorable(refusal.at(defects.name)));
        }
        for row in &defects.rows {
            add_defect(&mut self.list.sheets, defects, row).map_err(ignorable)?;
        }
        if self.list.sheets.iter().all(|sheet| sheet.defects.is_empty()) {
            return Ok(());
        }
        match self.parameters {
            Some(parameters) if parameters.cuts_through_defects() => {}
            Some(_) => {
                let rule =
                    "that no cut crosses a defect, which holds unless cut_through_defects is 1";
                self.cannot_honour(rule, defects.name)?;
            }
            None => {
                self.list.notes.push(note!("no piece overlaps a defect, but cuts may cross one"))
            }
        }
        Ok(())
    }
}

fn add_defect(sheets: &mut [Entry], defects: &Table, row: &Row) -> Result<(), Refusal> {
    let heading = if defects.has("BIN") { "BIN" } else { "BIN_TYPE" };
    let sheet = defects.parse(row, heading, |number| {
        let sheet = number.parse().ok().and_then(|position: usize| sheets.get_mut(position));
        sheet.ok_or_else(|| refusal!("there is no bin {}", quoted(number)))
    })?;
    // The start and the extent of its part within the side, if it has one.
    let clipped = |start: &str, extent: &str, side: Measure| {
        let extent = defects.parse(row, extent, unitless)?;
        let offset = defects.parse(row, start, |cell| unitless(cell.trim_start_matches('-')))?;
        let (start, extent) = match defects.cell(row, start).starts_with('-') {
            true => (Ratio::ZERO, extent.minus(offset)),
            false => (offset, Some(extent)),
        };
        let within = extent.zip(side.amount.minus(start)).map(|(extent, room)| extent.min(room));
        let within = within.filter(|&within| within != Ratio::ZERO);
        Ok::<_, Refusal>(
            within.map(|extent| [start, extent].map(|amount| Measure { amount, ..side })),
        )
    };
    let along = clipped("X", "WIDTH", sheet.sides[0])?;
    let across = clipped("Y", "HEIGHT", sheet.sides[1])?;
    if let (Some([x, length]), Some([y, width])) = (along, across) {
        sheet.defects.push([x, y, length, width]);
    }
    Ok(())
}
