//! Tells a file's format from its content and hands it to the right reader.

mod advice;
mod benchmark;
mod claim;
mod decode;
mod delimited;
mod foreign;
mod packing_solver;
mod records;
mod row;
mod table;
#[cfg(feature = "workbooks")]
mod workbook;

#[cfg(test)]
mod tests;

pub use claim::Claim;
pub use table::form;
pub(crate) use table::{Columns, band_in};

use row::Row;
pub(crate) use row::limit_rows;
use table::{Kind, Source};

use super::input::File;
use super::{CutList, Input, Refusal, Setting, Settings, refusal};

impl CutList {
    /// Reads a file in any format. What the reader assumed is in the [`notes`](Self::notes).
    ///
    /// # Errors
    /// The file is damaged, is past the limits, or could mean two things.
    pub fn read(input: &Input, settings: &Settings) -> Result<Self, Refusal> {
        advice::tried(Self::read_once(input, settings), input, settings)
    }

    fn read_once(input: &Input, settings: &Settings) -> Result<Self, Refusal> {
        let is_json = input.main.name.to_ascii_lowercase().ends_with(".json");
        let has_sheet = !settings.sheets.is_empty() || input.sheets.is_some();
        let holds_both =
            input.sheets.as_ref().is_some_and(|sheets| sheets.bytes == input.main.bytes);
        let hints = Hints {
            settings,
            has_sheet,
            is_json,
            kind: Kind::Items,
            is_a_form: input.is_a_form,
            keeps_faulty_rows: input.keeps_faulty_rows,
            may_lack_a_side: false,
            may_have_bars: settings.has(Setting::Bar) || input.sheets.is_some(),
            holds_both,
            parts_worksheet: None,
        };
        let in_another_format = || input.main.read(|bytes| with_rows(bytes, hints));
        let mut list = packing_solver::read(input, hints, in_another_format)?;
        list.name.clone_from(&input.main.name);
        if let Some(file) = &input.sheets {
            let sheets = sheet_table(
                file,
                Hints {
                    parts_worksheet: list.worksheet.as_deref().filter(|_| holds_both),
                    ..hints
                },
            )?;
            (list.sheets, list.has_sheet_table) = (sheets.items, true);
            list.notes.extend(sheets.notes);
        }
        list.number_entries();
        Ok(list)
    }
}

/// What a reader knows apart from the bytes.
#[derive(Clone, Copy)]
struct Hints<'a> {
    settings: &'a Settings,
    /// Whether the sheet comes from elsewhere.
    has_sheet: bool,
    /// Whether the file's name says JSON.
    is_json: bool,
    kind: Kind,
    is_a_form: bool,
    keeps_faulty_rows: bool,
    /// Whether a header may have only one side, and a row of parts no width.
    may_lack_a_side: bool,
    may_have_bars: bool,
    /// Whether one workbook is given for the parts and for the sheets, and where it has the parts.
    #[cfg_attr(not(feature = "workbooks"), expect(dead_code, reason = "it is about workbooks"))]
    holds_both: bool,
    #[cfg_attr(not(feature = "workbooks"), expect(dead_code, reason = "it is about workbooks"))]
    parts_worksheet: Option<&'a str>,
}

/// A table whose entries are sheets. Places in it carry its name.
fn sheet_table(file: &File, hints: Hints) -> Result<CutList, Refusal> {
    let mut own = Settings::new();
    (own.decimal, own.encoding) = (hints.settings.decimal, hints.settings.encoding);
    let hints = Hints {
        settings: &own,
        has_sheet: true,
        is_json: false,
        kind: Kind::Sheets,
        keeps_faulty_rows: false,
        ..hints
    };
    if hints.is_a_form {
        return with_rows(&file.bytes, hints);
    }
    let mut table =
        file.read(|bytes| from_bytes(bytes, hints).map_err(Refusal::for_another_file))?;
    for sheet in &mut table.items {
        (sheet.place, sheet.line) = (format!("{}, {}", file.name, sheet.place), None);
    }
    table.notes =
        table.notes.into_iter().map(|note| note.for_another_file().at(&file.name)).collect();
    Ok(table)
}

/// In a form, each message also has its item or sheet.
fn with_rows(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let (list, is_sheet) = (from_bytes(bytes, hints), hints.kind == Kind::Sheets);
    if !hints.is_a_form {
        return list;
    }
    let mut list = list.map_err(|refusal| refusal.in_a_form(is_sheet))?;
    list.notes = list.notes.into_iter().map(|note| note.in_a_form(is_sheet)).collect();
    list.items
        .iter_mut()
        .for_each(|entry| entry.number = entry.line.unwrap_or(0).saturating_sub(1));
    Ok(list)
}

/// A table of bars or of rolls has only one side, which counts only if there is no other reading.
fn from_bytes(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let of_lengths = || in_any_format(bytes, Hints { may_lack_a_side: true, ..hints });
    match in_any_format(bytes, hints) {
        Err(refusal) if refusal.lacks_header() && hints.settings.has(Setting::Bar) => of_lengths(),
        Err(refusal) if refusal.lacks_header() => {
            of_lengths().map_err(|own| if own.line() > refusal.line() { own } else { refusal })
        }
        other => other,
    }
}

fn in_any_format(bytes: &[u8], hints: Hints) -> Result<CutList, Refusal> {
    let settings = hints.settings;
    let unless_given = |setting, cause: &str| match settings.has(setting) {
        true => Err(refusal!("{cause}").advise("leave out {}", setting)),
        false => Ok(()),
    };
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        #[cfg(feature = "workbooks")]
        return workbook::read(bytes, hints);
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
        table::read(&delimited::rows(&text, hints)?, hints, Source::Text)?
    };
    list.notes.splice(0..0, encoding_note);
    Ok(list)
}
