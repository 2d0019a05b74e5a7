//! Tells a file's format from its content and hands it to the right reader.

use super::hints::Hints;
use super::row::Source;
use super::table::sections;
use super::{benchmark, decode, delimited, foreign};
use crate::input::File;
use crate::{CutList, Refusal, Setting, Settings, refusal};

/// These settings say how any of a job's files is read. The others are about the list of parts.
const FOR_ALL_FILES: [Setting; 4] =
    [Setting::Decimal, Setting::Encoding, Setting::HiddenRows, Setting::Unit];

/// Reads a table of stock, whose sheets become the list's `items`. Places in it carry its name.
pub(super) fn stock_table(file: &File, hints: Hints) -> Result<CutList, Refusal> {
    let mut settings = Settings::new();
    for (setting, text) in &hints.settings.texts {
        match setting {
            Setting::StockColumns => settings.set(Setting::Columns, text)?,
            _ if FOR_ALL_FILES.contains(setting) => settings.set(*setting, text)?,
            _ => {}
        }
    }
    let hints = Hints {
        settings: &settings,
        has_sheet: true,
        is_json: false,
        is_stock: true,
        keeps_faulty_rows: false,
        holds_both: hints.holds_both && hints.other_table.is_some() && !hints.is_a_form,
        ..hints
    };
    if hints.is_a_form {
        return read(&file.bytes, hints);
    }
    let of_stock = |refusal: Refusal| refusal.about_the_stock_table(&FOR_ALL_FILES);
    let mut table = file.read(|bytes| read(bytes, hints).map_err(of_stock))?;
    for sheet in &mut table.items {
        sheet.place = format!("{}, {}", file.name, sheet.place);
        sheet.line = None;
    }
    let notes = table.notes.into_iter();
    table.notes =
        notes.map(|note| note.about_the_stock_table(&FOR_ALL_FILES).at(&file.name)).collect();
    table.doubts =
        table.doubts.into_iter().map(|doubt| of_stock(doubt).in_file(&file.name)).collect();
    Ok(table)
}

/// Reads a file in any format but PackingSolver's. In a form, each message also names its item or sheet.
pub(super) fn read(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let list = with_one_side_or_two(bytes, hints);
    if !hints.is_a_form {
        return list;
    }
    let mut list = list.map_err(|refusal| refusal.in_a_form(hints.is_stock))?;
    list.notes = list.notes.into_iter().map(|note| note.in_a_form(hints.is_stock)).collect();
    for entry in &mut list.items {
        entry.number = entry.line.unwrap_or(0).saturating_sub(1);
    }
    Ok(list)
}

/// A table of bars or of rolls has only one side, which counts only if there is no other reading.
fn with_one_side_or_two(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let refusal = match in_its_format(bytes, hints) {
        Err(refusal) if refusal.lacks_header => refusal,
        other => return other,
    };
    in_its_format(bytes, Hints { may_lack_a_side: true, ..hints }).map_err(|of_one_side| {
        let has_got_further = !of_one_side.lacks_header || hints.settings.has(Setting::Bar);
        if has_got_further { of_one_side } else { refusal }
    })
}

fn in_its_format(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let settings = hints.settings;
    let unless_given = |setting, cause: &str| match settings.has(setting) {
        true => Err(refusal!("{cause}").advise("leave out {}", setting)),
        false => Ok(()),
    };
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        #[cfg(feature = "workbooks")]
        return super::workbook::read(bytes, hints);
        #[cfg(not(feature = "workbooks"))]
        return Err(refusal!("this is a workbook, and this build reads none; save it as CSV"));
    }
    foreign::refuse_bytes(bytes)?;
    unless_given(Setting::Worksheet, "this is not a workbook")?;
    let decode::Decoded { text, note: encoding_note } = decode::text(bytes, settings.encoding)?;
    foreign::refuse_text(&text)?;
    let start = text.trim_start();
    let mut list = if start.is_empty() {
        return Err(refusal!("the file is empty"));
    } else if hints.is_json || start.starts_with('{') || start.starts_with("[{") {
        unless_given(Setting::Columns, "JSON has no columns")?;
        crate::json::read_instance(&text)?
    } else if let Some(list) = benchmark::read(&text, hints)? {
        list
    } else {
        unless_given(Setting::Instance, "a cut list is one instance")?;
        sections::read(&delimited::rows(&text, hints)?, hints, Source::Text)?
    };
    list.notes.splice(0..0, encoding_note);
    Ok(list)
}
