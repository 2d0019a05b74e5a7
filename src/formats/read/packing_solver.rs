//! PackingSolver's side files: the sheets with their trims, the saw's parameters, and defects.

use super::{Hints, Row, decode, delimited, sheet_table};
use crate::input::{File, in_file};
use crate::settings::{margins, size};
use crate::text::among;
use crate::{CutList, Input, Refusal, Setting, Settings, note, quoted, refusal, warning};
use twocut_problem::PatternType;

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
        add_parameters(list, file, input.defects.is_some(), hints)
            .map_err(|refusal| in_file(&file.name, refusal))?;
    }
    if input.bins.is_some()
        && rows(&input.main, hints)
            .is_ok_and(|rows| column(&rows, "HEIGHT").any(|cell| !cell.is_empty()))
    {
        list.items.iter_mut().for_each(|item| item.is_from_a_table = false);
        if !hints.settings.has(Setting::Rotate)
            && list.items.iter().any(|item| item.rotation.is_none())
        {
            let note = note!("PackingSolver turns items unless ORIENTED is 1, and twocut does not");
            list.notes.push(note.advise("{} does the same", Setting::Rotate).offer(["true"]));
        }
    }
    let Some(file) = &input.defects else { return Ok(()) };
    if hints.settings.ignore_defects {
        list.notes.push(warning!("the defects in {} are ignored", file.name));
        return Ok(());
    }
    add_defects(list, &rows(file, hints)?, hints).map_err(|refusal| {
        in_file(&file.name, refusal)
            .advise("{} cuts as if there were none", Setting::IgnoreDefects)
            .offer(["true"])
    })
}

/// A defect names its sheet by its place among the bins.
fn add_defects(list: &mut CutList, rows: &[Row], hints: Hints) -> Result<(), Refusal> {
    let [bin, bin_type, x, y, length, width] = ["BIN", "BIN_TYPE", "X", "Y", "WIDTH", "HEIGHT"]
        .map(|own| Vec::from_iter(column(rows, own)));
    for (at, row) in rows.iter().skip(1).enumerate() {
        let place = |refusal: Refusal| refusal.at(format!("line {}", row.number));
        if hints.has_sheet {
            return Err(refusal!("the defects are on the file's own sheets, and others are given"));
        }
        let number = if bin[at].is_empty() { bin_type[at] } else { bin[at] };
        let sheet = number.parse().ok().and_then(|own: usize| list.sheets.get_mut(own));
        let sheet = sheet.ok_or_else(|| place(refusal!("there is no bin {}", quoted(number))))?;
        let own = |cells: &[&str], name| size(cells[at]).map_err(|refusal| place(refusal.at(name)));
        sheet.defects.push([
            own(&x, "X")?,
            own(&y, "Y")?,
            own(&length, "WIDTH")?,
            own(&width, "HEIGHT")?,
        ]);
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
        if !hints.has_sheet && list.sheets.len() == trims[0].len() {
            for (at, sheet) in list.sheets.iter_mut().enumerate() {
                let own = margins(&trims.each_ref().map(|edge| edge[at]).join(";"));
                sheet.margins = Some(own.map_err(|refusal| refusal.at(&sheet.place))?);
            }
            return Ok(());
        }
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

fn add_parameters(
    list: &mut CutList,
    file: &File,
    has_defects: bool,
    hints: Hints,
) -> Result<(), Refusal> {
    let rows = rows(file, hints)?;
    let parameters: Vec<(&str, &str)> = column(&rows, "NAME").zip(column(&rows, "VALUE")).collect();
    if parameters.iter().any(|(name, _)| name.is_empty()) {
        return Err(refusal!("expected the columns NAME and VALUE"));
    }
    let stages = parameters
        .iter()
        .find(|own| own.0 == "number_of_stages")
        .map_or("2".to_owned(), |own| own.1.to_lowercase());
    let own_type = match stages.as_str() {
        "2" => Some(PatternType::TwoStage),
        "3" => Some(PatternType::ThreeStage),
        "unlimited" | "u" | "-1" => Some(PatternType::Guillotine),
        _ => None,
    };
    // The cut type is that of the last stage, so it holds only for as many stages.
    let asked = hints.settings.pattern_type.or(own_type);
    let is_stated = parameters.iter().any(|own| own.0 == "number_of_stages");
    let has_own_stages = !is_stated
        || own_type
            .is_some_and(|own| asked.is_some_and(|asked| asked.most_stages() == own.most_stages()));
    let type_name = own_type.unwrap_or(PatternType::ThreeStage).to_string();
    for (name, value) in parameters {
        let word = value.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let (setting, text) = match (name, word.as_str()) {
            ("cut_thickness", _) => (Setting::Kerf, value),
            ("first_stage_orientation", "horizontal" | "h") => (Setting::FirstCut, "length"),
            ("first_stage_orientation", "vertical" | "v") => (Setting::FirstCut, "width"),
            ("first_stage_orientation", "any" | "a") => (Setting::FirstCut, "best"),
            ("cut_type", "exact" | "e") if has_own_stages => (Setting::CutType, "exact"),
            ("cut_type", "nonexact" | "n") => (Setting::CutType, "non-exact"),
            ("number_of_stages", "2")
            | ("objective", _)
            | ("cut_through_defects", "1" | "true") => continue,
            ("number_of_stages", _) => {
                let is_fewer = own_type.is_none() && !hints.settings.has(Setting::PatternType);
                let warning = warning!(
                    "twocut cuts three stages in place of {}, so its proof is for three",
                    quoted(value)
                );
                list.notes.extend(is_fewer.then(|| {
                    warning
                        .at(&file.name)
                        .advise("{=} cuts any number", Setting::PatternType)
                        .offer(["guillotine"])
                }));
                (Setting::PatternType, type_name.as_str())
            }
            ("cut_through_defects", _) if !has_defects => continue,
            // These turn a limit off.
            _ if among("0|-1", value) && name != "cut_through_defects" => continue,
            ("minimum_distance_1_cuts" | "min1cut", _) => (Setting::MinStrip, value),
            ("maximum_distance_1_cuts" | "max1cut", _) => (Setting::MaxStrip, value),
            ("minimum_waste_length" | "min_waste" | "minwaste", _) => (Setting::MinWaste, value),
            _ => {
                list.notes.push(
                    warning!("twocut does not honour {} of {}", quoted(name), quoted(value))
                        .at(&file.name),
                );
                continue;
            }
        };
        if !hints.settings.has(setting) {
            adopt(list, setting, text, file)?;
        }
    }
    Ok(())
}
