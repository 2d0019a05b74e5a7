//! Chooses the one unit that a job is worked in, and refuses a size whose unit would be a guess.
//!
//! A size without a unit is called bare. It gets the job's unit only where its magnitude bears that out.

use std::collections::BTreeSet;

use twocut_problem::Form;

use crate::materials::Chosen;
use crate::{Entry, Measure, Note, Ratio, Refusal, Setting, Settings, Unit, note, refusal};

/// Bare sizes are plainly in millimetres if one is at least this large.
pub(super) const LONG_IN_MM: f64 = 300.0;
/// No part is more inches long than this.
const LONGEST_IN_INCHES: f64 = 200.0;
/// No part is more centimetres long than this.
const LONGEST_IN_CM: f64 = 600.0;
/// No part is more metres long than this. Bare decimetres and feet are held to the same number.
const LONGEST_IN_METRES: f64 = 8.0;
/// No sheet's shorter side, and no roll's width, is more millimetres than this.
const WIDEST_SHEET_MM: f64 = 6000.0;
/// No bar is more millimetres long than this.
const LONGEST_BAR_MM: f64 = 30_000.0;
/// Stock with a smaller number than this for its length, in which no part fits, is not in millimetres.
const SMALL_STOCK: f64 = 400.0;
/// No blade or router bit is more millimetres thick than this.
const THICKEST_BLADE_MM: f64 = 15.0;
/// A margin of more than this many centimetres or inches was meant in millimetres.
const WIDEST_MARGIN: f64 = 4.0;
/// Parts with decimals that are all at most this long are in metres, centimetres or inches.
const LONGEST_TINY_PART: f64 = 100.0;
/// Bare stock is in another unit than such parts if it is this many times as wide as the longest of them.
const SHEET_OVER_PART: f64 = 100.0;
/// Stock that is at least this long is in millimetres.
const STOCK_IN_MM: f64 = 2000.0;
/// Small parts may be in centimetres if they would then fill fewer sheets or bars than this.
const LARGEST_JOB: f64 = 50.0;

fn sides<'a>(entries: &'a [&Entry]) -> impl Iterator<Item = Measure> + 'a {
    entries.iter().flat_map(|entry| entry.measures())
}

fn units_of(sizes: impl Iterator<Item = Measure>) -> BTreeSet<Unit> {
    sizes.filter_map(|size| size.unit).collect()
}

/// The unit of the results and of bare sizes: the one `asked` for, or else that of the items, of the sheets or of the
/// `other` sizes. `None` if no size has a unit.
pub(super) fn settle_unit(
    Chosen { items, sheets, .. }: &Chosen,
    others: &[Measure],
    asked: Option<Unit>,
    notes: &mut Vec<Note>,
) -> Result<Option<Unit>, Refusal> {
    let of_items = units_of(sides(items));
    let of_sheets = units_of(sides(sheets));
    let all = units_of(sides(items).chain(sides(sheets)).chain(others.iter().copied()));
    let written = of_items.first().or(of_sheets.first()).or(all.first());
    let Some(unit) = asked.or(written.copied()) else { return Ok(None) };

    if let Some(item) = items.iter().find(|item| asked.is_none() && item.has_a_bare_side()) {
        let bare = sides(items).chain(sides(sheets)).filter(|size| size.unit.is_none());
        let largest = bare.map(Measure::magnitude).fold(0.0, f64::max);
        let only_the_sheets_tell = of_items.is_empty() && of_sheets.len() == 1;
        let is_plausible = match unit {
            _ if unit < Unit::Inch && items.iter().any(|item| has_inch_fractions(item)) => false,
            Unit::Millimetre => only_the_sheets_tell || largest >= LONG_IN_MM,
            Unit::Inch => largest <= LONGEST_IN_INCHES,
            Unit::Centimetre => only_the_sheets_tell && largest <= LONGEST_IN_CM,
            _ => only_the_sheets_tell && largest <= LONGEST_IN_METRES,
        };
        if of_items.len() > 1 || !is_plausible {
            let units = Vec::from_iter(all.iter().map(|unit| unit.symbol())).join(" and ");
            let place = item.describe();
            let refusal =
                refusal!("{place} has a size without a unit, while others are in {units}");
            return Err(refusal
                .about(item)
                .advise("name its unit with {}", Setting::Unit)
                .offer(Unit::USUAL));
        }
        let note = note!("sizes without a unit get the unit \"{}\"", unit.symbol());
        notes.push(note.advise("{} changes that", Setting::Unit).offer(Unit::USUAL));
    }
    if all.iter().any(|&other| other != unit) {
        let unit = unit.symbol();
        notes.push(note!("units are mixed; results, and sizes without a unit, are in {unit}"));
    }
    Ok(Some(unit))
}

/// Whether a bare side has a fraction, as only inches do. In an instance, eighths have become decimals.
fn has_inch_fractions(item: &Entry) -> bool {
    let is_in_eighths = |side: Measure| {
        [8, 16, 32].contains(&side.amount.denominator()) && side.magnitude() <= LONGEST_IN_INCHES
    };
    item.measures().any(|side| side.unit.is_none() && (item.has_fractions || is_in_eighths(side)))
}

/// Refuses bare sizes that are unlikely in the job's `unit`. Naming a unit in the settings settles every such doubt.
pub(super) fn refuse_doubtful(
    chosen: &Chosen,
    settings: &Settings,
    unit: Option<Unit>,
) -> Result<(), Refusal> {
    if settings.unit.is_some() {
        return Ok(());
    }
    refuse_tiny_parts(chosen, settings, unit)?;
    let Some(unit) = unit else { return Ok(()) };
    let stock_unit =
        sides(&chosen.sheets).filter_map(|side| side.unit).find(|&other| other != unit);
    let conflict = stock_unit
        .map(|other| format!("the parts are in {} and the stock in {}", unit.name(), other.name()));
    for sheet in chosen.sheets.iter().filter(|sheet| sheet.has_a_bare_side()) {
        if conflict.is_some() || is_absurd_stock(sheet, &chosen.items, unit) {
            let absurdity = format!("no {} measures that many {}", sheet.form, unit.name());
            return Err(refuse_bare_stock(sheet, unit, &conflict.unwrap_or(absurdity)));
        }
    }
    for (setting, text) in &settings.texts {
        let is_bare = |size: &Measure| size.unit.is_none() && size.amount != Ratio::ZERO;
        let Some(size) = settings.sizes_of_saw(*setting).into_iter().find(is_bare) else {
            continue;
        };
        let is_a_fraction = Measure::has_a_fraction(text);
        let is_absurd =
            (is_a_fraction && unit < Unit::Inch) || is_too_large(*setting, size.magnitude(), unit);
        if conflict.is_some() || is_absurd {
            let name = setting.name().replace('_', " ");
            let cause = conflict.unwrap_or(format!("{text} {} is no {name}", unit.symbol()));
            let likely = [Unit::Millimetre, stock_unit.unwrap_or(unit), unit];
            let units = BTreeSet::from(if is_a_fraction { [Unit::Inch; 3] } else { likely });
            return Err(refusal!("the {name} has no unit, while {cause}")
                .advise("give it one, as in {=}", *setting)
                .offer(units.iter().map(|unit| format!("{text}{}", unit.symbol()))));
        }
    }
    Ok(())
}

/// Whether a bare kerf or margin is too large in the job's unit, and so was meant in millimetres.
fn is_too_large(setting: Setting, size: f64, unit: Unit) -> bool {
    match (setting, unit) {
        (_, Unit::Millimetre) => false,
        (Setting::Kerf, _) => size * unit.in_millimetres() > THICKEST_BLADE_MM,
        (Setting::Margin, Unit::Metre | Unit::Foot) => size >= 1.0,
        (Setting::Margin, _) => size > WIDEST_MARGIN,
        _ => false,
    }
}

/// Whether bare stock is too small for millimetres, or too large for any other `unit`.
fn is_absurd_stock(stock: &Entry, parts: &[&Entry], unit: Unit) -> bool {
    if unit == Unit::Millimetre {
        let is_too_long =
            |part: &&Entry| part.sides[0].unit == Some(unit) && part.longest() > stock.longest();
        let holds_no_part = !parts.is_empty() && parts.iter().all(is_too_long);
        return stock.form != Form::Roll && stock.longest() < SMALL_STOCK && holds_no_part;
    }
    let most = if stock.form == Form::Bar { LONGEST_BAR_MM } else { WIDEST_SHEET_MM };
    stock.shortest() * unit.in_millimetres() > most
}

/// The refusal of stock without a unit. Stock from the settings is offered in each likely unit.
fn refuse_bare_stock(stock: &Entry, unit: Unit, cause: &str) -> Refusal {
    let size = stock.size_text();
    let refusal =
        refusal!("{} is {size} without a unit, and {cause}", stock.describe()).about(stock);
    if stock.is_from_a_table || !stock.place.starts_with("the ") {
        return refusal.advise("write the unit in its table, or name it with {}", Setting::Unit);
    }
    let setting = match stock.form {
        Form::Bar => Setting::Bar,
        Form::Roll => Setting::Roll,
        _ => Setting::Sheet,
    };
    let is_small = stock.longest() < SMALL_STOCK;
    let likely: &[Unit] =
        if is_small { &[Unit::Inch, Unit::Centimetre] } else { &[Unit::Millimetre] };
    let units = likely.iter().filter(|&&likely| likely != unit).chain([&unit]);
    let choices = units.map(|unit| size.replace(' ', "") + unit.symbol());
    refusal.advise("give it one, as in {=}", setting).offer(choices)
}

/// Refuses a bare cut list that is likely in a larger unit than its stock.
fn refuse_tiny_parts(
    chosen: &Chosen,
    settings: &Settings,
    unit: Option<Unit>,
) -> Result<(), Refusal> {
    let parts = &chosen.items;
    if parts.iter().any(|part| !part.is_from_a_table) || !units_of(sides(parts)).is_empty() {
        return Ok(());
    }
    let longest = parts.iter().map(|part| part.longest()).fold(0.0, f64::max);
    let are_tiny =
        longest <= LONGEST_TINY_PART && sides(parts).any(|side| side.amount.to_whole().is_none());
    let are_small = longest < LONG_IN_MM && unit == Some(Unit::Millimetre);
    let is_far_larger = |stock: &&&Entry| match stock.sides[0].unit {
        _ if are_small && is_a_job_in_cm(parts, stock, settings) => true,
        Some(_) => are_tiny && stock.longest() >= STOCK_IN_MM,
        None => are_tiny && stock.shortest() >= SHEET_OVER_PART * longest,
    };
    let Some(stock) = chosen.sheets.iter().find(is_far_larger) else { return Ok(()) };
    let size = format!("{} is {}", stock.describe(), stock.size_text());
    let refusal = refusal!("{size}, and the parts have no unit and are at most {longest} long");
    if stock.has_a_bare_side() {
        return Err(refusal.advise(
            "name their unit with {}, and write the stock's with its size",
            Setting::Unit,
        ));
    }
    let units =
        Unit::USUAL.iter().chain(["m", "ft"].iter().filter(|_| longest <= LONGEST_IN_METRES));
    Err(refusal.advise("name their unit with {=}", Setting::Unit).offer(units))
}

/// Whether the parts, read as centimetres, would be an ordinary job on this stock in millimetres: each would fit, and
/// all together would not fill very many pieces of it. A roll counts as a sheet that is as long as it is wide.
fn is_a_job_in_cm(parts: &[&Entry], stock: &Entry, settings: &Settings) -> bool {
    let millimetres = Unit::Centimetre.in_millimetres();
    let mut filled = 0.0;
    for part in parts {
        let along = millimetres * part.longest() / stock.longest();
        let across = millimetres * part.shortest() / stock.shortest();
        let fits = across <= 1.0 && (along <= 1.0 || stock.form == Form::Roll);
        let Some(pieces) = settings.demand.unwrap_or(part.demand).filter(|_| fits) else {
            return false;
        };
        filled += pieces as f64 * if stock.form == Form::Bar { along } else { along * across };
    }
    0.0 < filled && filled < LARGEST_JOB
}
