//! Warnings on a job that no one can have meant, whatever led to it.

use super::Chosen;
use super::steps::Measured;
use crate::{Entry, Measure, Note, Ratio, Setting, Settings, Unit, counted, warning};
use twocut_problem::Form;

/// No sheet's shorter side is so many times the longest part, or so many millimetres.
const SHEET_OVER_PART: f64 = 100.0;
const WIDEST_SHEET_MM: f64 = 6000.0;
const THICKEST_BLADE_MM: f64 = 30.0;
/// A part is a sliver if it is no wider than a usual board is thick, and so many times as long.
const USUAL_BOARD_MM: f64 = 22.0;
const SLIVER_LENGTH: f64 = 8.0;
/// A sheet without a unit is in millimetres if it is at least this long.
const SHEET_IN_MM: f64 = 1500.0;

pub(super) fn warnings(chosen: &Chosen, measured: &Measured, settings: &Settings) -> Vec<Note> {
    // A benchmark's or a program's bare numbers need mean nothing in a shop.
    let is_from_a_shop = measured.unit.is_some()
        || chosen.items.iter().any(|item| item.name.is_some() || item.is_from_a_table);
    let has_sheets_only = chosen.sheets.iter().all(|sheet| sheet.form == Form::Sheet);
    if !is_from_a_shop || chosen.items.is_empty() || !has_sheets_only {
        return Vec::new();
    }
    let sides = Vec::from_iter(measured.amounts.iter().map(|sides| {
        let [length, width] = sides.map(Ratio::approximate);
        (length.max(width), length.min(width))
    }));
    let (sheets, parts) = sides.split_at(chosen.sheets.len());
    let in_mm = |unit| {
        Measure { amount: Ratio::whole(1), unit: Some(unit) }.in_unit(Some(Unit::Millimetre))
    };
    let millimetres = measured.unit.and_then(in_mm).map(Ratio::approximate);
    let guessed = millimetres.or(sheets.iter().any(|sheet| sheet.0 >= SHEET_IN_MM).then_some(1.0));
    let sheet = huge_sheet(chosen, measured.unit, millimetres, sheets, parts);
    let blade = settings.kerf.zip(measured.unit.zip(millimetres)).and_then(thick_blade);
    let slivers = guessed
        .filter(|_| sheet.is_none())
        .and_then(|mm| slivers(chosen, measured.unit, mm, parts));
    [sheet, blade, slivers].into_iter().flatten().collect()
}

/// The longer side and the shorter.
type Sides = (f64, f64);

fn huge_sheet(
    chosen: &Chosen,
    unit: Option<Unit>,
    mm: Option<f64>,
    sheets: &[Sides],
    parts: &[Sides],
) -> Option<Note> {
    let longest = parts.iter().map(|part| part.0).fold(0.0, f64::max);
    let is_huge = |(entry, sheet): &(&&Entry, &Sides)| {
        let is_bare = entry.sides[0].unit.is_none();
        sheet.1 >= SHEET_OVER_PART * longest
            || (is_bare && mm.is_some_and(|mm| sheet.1 * mm > WIDEST_SHEET_MM))
    };
    let (entry, sheet) = chosen.sheets.iter().zip(sheets).find(is_huge)?;
    let ([length, width], times) = (entry.sides, (sheet.0 / longest).round());
    let unit = unit
        .filter(|_| length.unit.is_none())
        .map_or(String::new(), |unit| format!(" {}", unit.symbol()));
    let warning =
        warning!("the sheet is {length} x {width}{unit}, {times} times as long as any part");
    Some(match (unit.is_empty(), chosen.sheets.len()) {
        (false, 1) => {
            let meant = if sheet.0 >= SHEET_IN_MM {
                "mm"
            } else if sheet.0 > 150.0 {
                "cm"
            } else {
                "in"
            };
            warning
                .advise("if its unit is another, give that, as in {=}", Setting::Sheet)
                .offer([format!("{length}x{width}{meant}")])
        }
        _ => warning!("{}; if their units differ, write each size with its own", warning.cause()),
    })
}

fn thick_blade((kerf, (unit, mm)): (Measure, (Unit, f64))) -> Option<Note> {
    (kerf.unit.is_none() && kerf.amount.approximate() * mm > THICKEST_BLADE_MM).then(|| {
        warning!("the kerf is {kerf} {}, which is no blade's", unit.symbol())
            .advise("if its unit is another, give that, as in {=}", Setting::Kerf)
            .offer([format!("{kerf}mm")])
    })
}

fn slivers(chosen: &Chosen, unit: Option<Unit>, mm: f64, parts: &[Sides]) -> Option<Note> {
    let is_sliver = |&(item, &(long, short)): &(&&Entry, &Sides)| {
        let own = item.thickness.size.and_then(|size| size.in_unit(unit)).map(Ratio::approximate);
        let thickness = own.unwrap_or(USUAL_BOARD_MM / mm);
        short <= thickness
            && (long >= SLIVER_LENGTH * short || own.is_some_and(|own| own * mm > USUAL_BOARD_MM))
    };
    let mut slivers = chosen.items.iter().zip(parts).filter(is_sliver);
    let (item, _) = slivers.next()?;
    let others = match slivers.count() {
        0 => String::new(),
        more => format!(", like {}", counted(more as u64, "more item")),
    };
    let [length, width] = item.sides;
    let warning = warning!(
        "{} is {length} x {width}, no wider than a board is thick{others}",
        item.describe()
    );
    let warning = warning.about(item);
    Some(if item.is_from_a_table {
        warning.advise("if a side is a thickness, say so with {}", Setting::Columns)
    } else {
        warning
    })
}
