//! PackingSolver's side files: the sheets with their trims, the saw's parameters, and defects.

use super::{Hints, Row, decode, delimited, sheet_table};
use crate::formats::input::{File, in_file};
use crate::formats::text::among;
use crate::formats::{CutList, Input, Refusal, Setting, Settings, note, quoted, refusal, warning};

const TRIMS: [&str; 4] = ["LEFT_TRIM", "RIGHT_TRIM", "BOTTOM_TRIM", "TOP_TRIM"];

pub(super) fn add_side_files(
    list: &mut CutList,
    input: &Input,
    hints: Hints,
) -> Result<(), Refusal> {
    match &input.bins {
        Some(Ok(bins)) => add_bins(list, bins, hints)?,
        Some(Err(name)) if !hints.has_sheet => {
            return Err(refusal!("cannot find {name}, which holds the sheet")
                .advise("give {} instead", Setting::Sheet));
        }
        _ => {}
    }
    if let Some(file) = &input.parameters {
        add_parameters(list, file, hints).map_err(|refusal| in_file(&file.name, refusal))?;
    }
    let Some(file) = &input.defects else { return Ok(()) };
    if hints.settings.ignore_defects {
        list.notes.push(warning!("the defects in {} are ignored", file.name));
    } else if rows(file, hints)?.len() > 1 {
        let refusal = refusal!("twocut cannot cut around defects").at(&file.name);
        return Err(refusal
            .advise("{} cuts as if there were none", Setting::IgnoreDefects)
            .offer(["true"]));
    }
    Ok(())
}

fn rows(file: &File, hints: Hints) -> Result<Vec<Row>, Refusal> {
    let hints = Hints { settings: &Settings::new(), ..hints };
    file.read(|bytes| {
        delimited::rows(&decode::text(bytes, None)?.0, hints).map_err(Refusal::for_another_file)
    })
}

/// The cells under a heading; empty ones if there is no such heading.
fn column<'a>(rows: &'a [Row], heading: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    let column = rows
        .first()
        .and_then(|header| header.cells.iter().position(|cell| cell.eq_ignore_ascii_case(heading)));
    rows.iter().skip(1).map(move |row| column.map_or("", |column| row.cell(column)))
}

fn add_bins(list: &mut CutList, bins: &File, hints: Hints) -> Result<(), Refusal> {
    if !hints.has_sheet {
        let table = sheet_table(bins, hints)?;
        list.sheets = table.items;
        list.notes.extend(table.notes);
    }
    // With a sheet from elsewhere, a file that cannot be read is no obstacle.
    let rows = rows(bins, hints).unwrap_or_default();
    let trims = TRIMS.map(|heading| {
        let cells = column(&rows, heading).map(|cell| if cell.is_empty() { "0" } else { cell });
        cells.collect::<Vec<_>>()
    });
    if hints.settings.has(Setting::Margin) || trims.iter().flatten().all(|&trim| trim == "0") {
        return Ok(());
    }
    if trims.iter().any(|edge| edge.iter().any(|trim| *trim != edge[0])) {
        let each =
            (0..trims[0].len()).map(|sheet| trims.each_ref().map(|edge| edge[sheet]).join(","));
        let refusal = refusal!("the sheets have different trims").at(&bins.name);
        return Err(refusal.advise("give one {} for all", Setting::Margin).offer(each));
    }
    adopt(list, Setting::Margin, &trims.map(|edge| edge[0]).join(";"), bins)
        .map_err(|refusal| refusal.at(&bins.name))
}

fn adopt(list: &mut CutList, setting: Setting, text: &str, file: &File) -> Result<(), Refusal> {
    Settings::new().with(setting, text)?;
    let note = note!(
        "the {} is {}, from {}",
        setting.name().replace('_', " "),
        text.replace(';', ", "),
        file.name
    );
    list.notes.push(note.advise("{} overrides that", setting));
    list.settings.push((setting, text.to_owned()));
    Ok(())
}

fn add_parameters(list: &mut CutList, file: &File, hints: Hints) -> Result<(), Refusal> {
    let rows = rows(file, hints)?;
    let parameters: Vec<(&str, &str)> = column(&rows, "NAME").zip(column(&rows, "VALUE")).collect();
    if parameters.iter().any(|(name, _)| name.is_empty()) {
        return Err(refusal!("expected the columns NAME and VALUE"));
    }
    // With more stages, the cut type is that of the last.
    let has_two_stages =
        !parameters.iter().any(|&(name, value)| name == "number_of_stages" && value != "2");
    for (name, value) in parameters {
        let word = value.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let (setting, text) = match (name, word.as_str()) {
            ("cut_thickness", _) => (Setting::Kerf, value),
            ("first_stage_orientation", "horizontal" | "h") => (Setting::FirstCut, "length"),
            ("first_stage_orientation", "vertical" | "v") => (Setting::FirstCut, "width"),
            ("first_stage_orientation", "any" | "a") => (Setting::FirstCut, "best"),
            ("cut_type", "exact" | "e") if has_two_stages => (Setting::CutType, "exact"),
            ("cut_type", "nonexact" | "n") => (Setting::CutType, "non-exact"),
            ("number_of_stages", "2") | ("objective" | "cut_through_defects", _) => continue,
            // These turn a limit off.
            _ if among("0|-1", value) && name != "number_of_stages" => continue,
            _ => {
                let rest = match name {
                    "number_of_stages" if hints.settings.has(Setting::PatternType) => continue,
                    "number_of_stages" => "; its result and its proof are for two stages",
                    _ => "",
                };
                let warning =
                    warning!("twocut does not honour {} of {}{rest}", quoted(name), quoted(value));
                list.notes.push(match rest {
                    "" => warning.at(&file.name),
                    _ => warning
                        .at(&file.name)
                        .advise("{=} cuts three", Setting::PatternType)
                        .offer(["three-stage"]),
                });
                continue;
            }
        };
        if !hints.settings.has(setting) {
            adopt(list, setting, text, file)?;
        }
    }
    Ok(())
}
