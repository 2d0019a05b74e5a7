//! PackingSolver's bins, with their trims and their defects.

use super::builder::Builder;
use super::parameters::Parameters;
use crate::input::File;
use crate::read::any_format::stock_table;
use crate::read::exact_table::{ExactTable, is_off, unitless};
use crate::read::row::Row;
use crate::settings::margins;
use crate::{Entry, Measure, Ratio, Refusal, Setting, note, quoted, refusal};

/// Its bins can have these columns.
const HEADINGS: &str = "ID|X|WIDTH|HEIGHT|COST|COPIES|COPIES_MIN|MAXIMUM_WEIGHT|\
    LEFT_TRIM|RIGHT_TRIM|BOTTOM_TRIM|TOP_TRIM|LEFT_TRIM_TYPE|RIGHT_TRIM_TYPE|BOTTOM_TRIM_TYPE|TOP_TRIM_TYPE";
/// These columns have the trims, in the order of our margins.
const TRIMS: [&str; 4] = ["LEFT_TRIM", "RIGHT_TRIM", "BOTTOM_TRIM", "TOP_TRIM"];
/// These trims are soft unless their type says otherwise.
const SOFT_TRIMS: [&str; 2] = ["RIGHT_TRIM", "TOP_TRIM"];

impl Builder<'_> {
    /// With a sheet from elsewhere only the trims count, and a file that cannot be read is no obstacle.
    pub(super) fn add_bins(&mut self, file: &File, parameters: Parameters) -> Result<(), Refusal> {
        let bins = ExactTable::read(file, self.hints);
        if self.hints.has_sheet {
            return bins.map_or(Ok(()), |bins| self.add_trims(&bins, parameters));
        }
        let bins = bins?;
        if bins.has_only(HEADINGS) {
            for row in &bins.rows {
                let mut sheet = bins.entry(row, "COST", parameters.are_given.then_some(1))?;
                sheet.place = format!("{}, {}", bins.name, sheet.place);
                self.list.sheets.push(sheet);
            }
        } else {
            let table = stock_table(file, self.hints)?;
            self.list.sheets = table.items;
            self.list.notes.extend(table.notes);
        }
        for heading in ["COPIES_MIN", "MAXIMUM_WEIGHT"] {
            if bins.has_a_limit(heading) {
                self.cannot_honour(&format!("the column {heading}"), bins.name)?;
            }
        }
        if bins.rows.len() > 1 && parameters.takes_bins_in_order {
            self.cannot_honour("the objective's order of the bins", bins.name)?;
        }
        if parameters.is_a_knapsack && self.list.sheets.iter().any(|sheet| sheet.demand != Some(1))
        {
            let refusal = refusal!(
                "the knapsack is to fill all COPIES of the bins, and twocut fills one sheet"
            );
            self.list.one_sheet_rule.get_or_insert(refusal.at(bins.name));
        }
        self.add_trims(&bins, parameters)
    }

    fn add_trims(&mut self, bins: &ExactTable, parameters: Parameters) -> Result<(), Refusal> {
        let trims_of = |row: &Row| {
            let cells = TRIMS.map(|heading| bins.cell(row, heading));
            cells.map(|cell| if cell.is_empty() { "0" } else { cell }).join(";")
        };
        let trims = Vec::from_iter(bins.rows.iter().map(trims_of));
        let has_none = trims.iter().all(|trims| trims == "0;0;0;0");
        if has_none || self.hints.settings.has(Setting::Margin) {
            return Ok(());
        }
        // A soft trim is not cut off, and so counts towards the waste beside it. Our margins are hard.
        let is_soft = |row: &Row, trim: &str| match bins.cell(row, &format!("{trim}_TYPE")) {
            "" => SOFT_TRIMS.contains(&trim),
            kind => kind.starts_with(['S', 's', '1']),
        };
        let has_soft_trim =
            |row| TRIMS.iter().any(|trim| !is_off(bins.cell(row, trim)) && is_soft(row, trim));
        let least_waste = self.hints.settings.min_waste;
        let limits_waste =
            least_waste.map_or(parameters.limits_waste, |least| least.amount != Ratio::ZERO);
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
    pub(super) fn add_defects(
        &mut self,
        defects: &ExactTable,
        parameters: Parameters,
    ) -> Result<(), Refusal> {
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
        let has_defects = self.list.sheets.iter().any(|sheet| !sheet.defects.is_empty());
        if has_defects && !parameters.are_given {
            self.list.notes.push(note!("no piece overlaps a defect, but cuts may cross one"));
        } else if has_defects && !parameters.cuts_through_defects {
            let rule = "that no cut crosses a defect, which holds unless cut_through_defects is 1";
            self.cannot_honour(rule, defects.name)?;
        }
        Ok(())
    }
}

fn add_defect(sheets: &mut [Entry], defects: &ExactTable, row: &Row) -> Result<(), Refusal> {
    let heading = if defects.has("BIN") { "BIN" } else { "BIN_TYPE" };
    let sheet = defects.parse(row, heading, |number| {
        let sheet = number.parse().ok().and_then(|position: usize| sheets.get_mut(position));
        sheet.ok_or_else(|| refusal!("there is no bin {}", quoted(number)))
    })?;
    // This gives the start and the extent of the defect's part on one side of the sheet, if there is such a part.
    let clipped = |start: &str, extent: &str, side: Measure| -> Result<_, Refusal> {
        let extent = defects.parse(row, extent, unitless)?;
        let offset = defects.parse(row, start, |cell| unitless(cell.trim_start_matches('-')))?;
        let (start, extent) = match defects.cell(row, start).starts_with('-') {
            true => (Ratio::ZERO, extent.minus(offset)),
            false => (offset, Some(extent)),
        };
        let within = extent.zip(side.amount.minus(start)).map(|(extent, room)| extent.min(room));
        let within = within.filter(|&within| within != Ratio::ZERO);
        Ok(within.map(|extent| [start, extent].map(|amount| Measure { amount, ..side })))
    };
    let along = clipped("X", "WIDTH", sheet.sides[0])?;
    let across = clipped("Y", "HEIGHT", sheet.sides[1])?;
    if let (Some([x, length]), Some([y, width])) = (along, across) {
        sheet.defects.push([x, y, length, width]);
    }
    Ok(())
}
