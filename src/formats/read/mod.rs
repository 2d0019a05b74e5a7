//! Reads a list of parts and its stock, from one file or from several.

mod any_format;
mod benchmark;
pub(crate) mod claim;
mod decode;
mod delimited;
mod exact_table;
mod foreign;
mod hints;
mod packing_solver;
mod pairing;
pub(crate) mod piece_table;
mod records;
pub(crate) mod row;
pub(crate) mod table;
#[cfg(feature = "workbooks")]
mod workbook;

#[cfg(test)]
mod tests;

use twocut_problem::Form;

use hints::Hints;

use crate::summary::Summary;
use crate::{CutList, Entry, Input, Ratio, Refusal, Setting, Settings, note, refusal};

/// Advice on columns is tried on this many bytes in all. What is left untried is not offered.
const MOST_TRIED_BYTES: usize = 64 << 20;

impl CutList {
    /// Reads a file in any format. How it was read is in the [`notes`](Self::notes).
    ///
    /// # Errors
    /// The file is damaged, is past the limits, or could mean two things.
    pub fn read(input: &Input, settings: &Settings) -> Result<Self, Refusal> {
        let list = read_once(input, settings)
            .map_err(|refusal| with_tried_advice(refusal, input, settings))?;
        match list.doubts.first() {
            Some(doubt) if !input.keeps_doubts => Err(doubt.clone()),
            _ => Ok(list),
        }
    }
}

/// Keeps only those of a refusal's choices of columns under which the files read, with sides that can be sides.
fn with_tried_advice(refusal: Refusal, input: &Input, settings: &Settings) -> Refusal {
    // A refusal at one column has answers that hold whatever else is wrong with the file.
    let (Some(setting @ (Setting::Columns | Setting::StockColumns)), None) =
        (refusal.setting(), refusal.column())
    else {
        return refusal;
    };
    let has_real_sides = |list: CutList| {
        let mut sides = list.items.iter().chain(&list.sheets).flat_map(|entry| entry.sides);
        !list.items.is_empty()
            && !list.has_doubtful_sides
            && sides.all(|side| side.amount != Ratio::ZERO)
    };
    let mut tries = 0..MOST_TRIED_BYTES / input.main.bytes.len().max(1);
    refusal.offering_only(|choice| {
        let read = || read_once(input, &settings.clone().with(setting, choice)?);
        tries.next().is_some() && read().is_ok_and(has_real_sides)
    })
}

/// Each table has evidence on the other, so the parts are read before their stock and again after it.
fn read_once(input: &Input, settings: &Settings) -> Result<CutList, Refusal> {
    let hints = Hints {
        has_sheet: !settings.sheets.is_empty() || input.sheets.is_some(),
        is_json: input.main.name.to_ascii_lowercase().ends_with(".json"),
        is_a_form: input.is_a_form,
        keeps_faulty_rows: input.keeps_faulty_rows,
        may_have_bars: settings.has(Setting::Bar) || input.sheets.is_some(),
        holds_both: input.sheets.as_ref().is_none_or(|sheets| sheets.bytes == input.main.bytes),
        ..Hints::new(settings)
    };
    let mut list = parts(input, hints)?;
    let has_stock_inside = list.summary.has_stock_inside;
    let inside = (has_stock_inside && !hints.has_sheet).then_some(&input.main);
    if let Some(file) = input.sheets.as_ref().or(inside) {
        let unit = list.items.iter().flat_map(Entry::measures).filter_map(|side| side.unit).min();
        let summary = Summary { unit, ..list.summary.clone() };
        let mut stock =
            any_format::stock_table(file, Hints { other_table: Some(&summary), ..hints })?;
        stock.summary.has_bars = stock.items.iter().any(|entry| entry.form == Form::Bar);
        if list.items.iter().any(|item| item.is_from_a_table) && !input.is_a_form {
            let hints = Hints { other_table: Some(&stock.summary), has_sheet: true, ..hints };
            list = parts(input, Hints { may_have_bars: hints.has_bars(), ..hints })?;
        }
        pairing::add_stock(&mut list, stock, &file.name, settings);
        list.has_sheet_table = input.sheets.is_some();
    }
    if has_stock_inside && hints.has_sheet && (input.sheets.is_none() || !hints.holds_both) {
        let note =
            note!("the file has a table of stock too, and the stock that was given replaces it");
        list.notes.push(note);
    }
    pairing::unify_spellings(&mut list);
    list.name.clone_from(&input.main.name);
    list.number_entries();
    Ok(list)
}

fn parts(input: &Input, hints: Hints) -> Result<CutList, Refusal> {
    let in_another_format = || input.main.read(|bytes| any_format::read(bytes, hints));
    let mut list = packing_solver::read(input, hints, in_another_format)?;
    let is_a_table = !list.columns.is_empty() && !input.is_a_form;
    if is_a_table && list.items.is_empty() && list.faulty_rows.is_empty() {
        let first = list.left_out.first().map(|row| format!("; {row}")).unwrap_or_default();
        return Err(refusal!("the list has no items{first}").in_file(&input.main.name));
    }
    list.needs_kerf |= !input.is_a_form && list.items.iter().any(|item| item.is_from_a_table);
    list.doubts = list.doubts.into_iter().map(|doubt| doubt.in_file(&input.main.name)).collect();
    Ok(list)
}
