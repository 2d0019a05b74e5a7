//! Refuses a job in which a size without a unit, a missing kerf or a missing cost would take a guess.

use std::collections::BTreeSet;

use twocut_problem::Form;

use super::chosen::Chosen;
use crate::{Entry, Measure, Ratio, Refusal, Setting, Settings, Unit, refusal};

/// No sheet's shorter side, and no roll's width, is more millimetres than this.
const WIDEST_SHEET_MM: f64 = 6000.0;
/// No bar is more millimetres long than this.
const LONGEST_BAR_MM: f64 = 30_000.0;
/// Stock with a smaller number than this for its length, in which no part fits, is not in millimetres.
const SMALL_STOCK: f64 = 400.0;
/// No blade or router bit is more millimetres thick than this.
const THICKEST_BLADE_MM: f64 = 15.0;
/// A margin of more than so many of a larger unit was meant in millimetres.
const WIDEST_MARGIN: f64 = 4.0;
/// Parts with decimals that are all at most this long are in metres, centimetres or inches.
const LONGEST_TINY_PART: f64 = 100.0;
/// Stock without a unit is in another than such parts if it is so many times as wide as the longest.
const SHEET_OVER_PART: f64 = 100.0;
/// Stock that is at least this long is in millimetres.
const STOCK_IN_MM: f64 = 2000.0;

/// A blade of no thickness is a choice, and never a default. A knife on a roll needs none.
pub(super) fn refuse_missing_kerf(chosen: &Chosen, settings: &Settings) -> Result<(), Refusal> {
    if settings.has(Setting::Kerf) || chosen.sheets.iter().all(|sheet| sheet.form == Form::Roll) {
        return Ok(());
    }
    Err(refusal!("a cut list needs the blade's thickness")
        .advise("give {} with it, or {?}", Setting::Kerf)
        .answer("no room between the parts", "0"))
}

/// Stock without a cost counts by its area, which cannot be weighed against a price. Free offcuts go with either.
pub(super) fn refuse_mixed_costs(chosen: &Chosen) -> Result<(), Refusal> {
    let priced =
        chosen.sheets.iter().find(|sheet| sheet.value.is_some_and(|cost| cost != Ratio::ZERO));
    match priced.zip(chosen.sheets.iter().find(|sheet| sheet.value.is_none())) {
        Some((priced, unpriced)) => Err(refusal!(
            "it has no cost, and {} has one; give all stock a cost in one table, or none",
            priced.describe()
        )
        .at(unpriced.describe())
        .about(unpriced)),
        None => Ok(()),
    }
}

fn sides<'a>(entries: &'a [&Entry]) -> impl Iterator<Item = Measure> + 'a {
    entries.iter().flat_map(|entry| entry.given_sides()).flatten()
}

fn longest(entry: &Entry) -> f64 {
    sides(&[entry]).map(|side| side.amount.approximate()).fold(0.0, f64::max)
}

fn shortest(entry: &Entry) -> f64 {
    sides(&[entry]).map(|side| side.amount.approximate()).fold(f64::MAX, f64::min)
}

/// `unit` is the one that bare sizes would get. Naming that in the settings settles every doubt.
pub(super) fn refuse_doubtful_units(
    chosen: &Chosen,
    settings: &Settings,
    unit: Option<Unit>,
) -> Result<(), Refusal> {
    if settings.unit.is_some() {
        return Ok(());
    }
    refuse_tiny_parts(chosen)?;
    let Some(unit) = unit else { return Ok(()) };
    let other = sides(&chosen.sheets).filter_map(|side| side.unit).find(|&other| other != unit);
    let conflict = other
        .map(|other| format!("the parts are in {} and the stock in {}", unit.name(), other.name()));
    for sheet in
        chosen.sheets.iter().filter(|sheet| sides(&[sheet]).any(|side| side.unit.is_none()))
    {
        let absurdity = is_absurd(sheet, &chosen.items, unit)
            .then(|| format!("no {} measures that many {}", sheet.form, unit.name()));
        if let Some(cause) = conflict.clone().or(absurdity) {
            return Err(without_a_unit(sheet, unit, &cause));
        }
    }
    for (setting, text) in &settings.texts {
        let sizes = settings.sizes_of_saw(*setting);
        let mut bare =
            sizes.iter().filter(|size| size.unit.is_none() && size.amount != Ratio::ZERO);
        let Some(size) = bare.next().map(|size| size.amount.approximate()) else { continue };
        let is_absurd = match setting {
            _ if unit < Unit::Inch && Measure::has_a_fraction(text) => true,
            _ if unit == Unit::Millimetre => false,
            Setting::Kerf => size * unit.in_millimetres() > THICKEST_BLADE_MM,
            Setting::Margin => {
                size > WIDEST_MARGIN || (size >= 1.0 && matches!(unit, Unit::Metre | Unit::Foot))
            }
            _ => false,
        };
        let name = setting.name().replace('_', " ");
        let absurdity = is_absurd.then(|| format!("{text} {} is no {name}", unit.symbol()));
        if let Some(cause) = conflict.clone().or(absurdity) {
            let mut units = BTreeSet::from([Unit::Millimetre, other.unwrap_or(unit), unit]);
            if Measure::has_a_fraction(text) {
                units = BTreeSet::from([Unit::Inch]);
            }
            return Err(refusal!("the {name} has no unit, while {cause}")
                .advise("give it one, as in {=}", *setting)
                .offer(units.iter().map(|unit| format!("{text}{}", unit.symbol()))));
        }
    }
    Ok(())
}

fn is_absurd(stock: &Entry, parts: &[&Entry], unit: Unit) -> bool {
    if unit == Unit::Millimetre {
        let is_too_long =
            |part: &&Entry| part.sides[0].unit == Some(unit) && longest(part) > longest(stock);
        return stock.form != Form::Roll
            && longest(stock) < SMALL_STOCK
            && !parts.is_empty()
            && parts.iter().all(is_too_long);
    }
    let most = if stock.form == Form::Bar { LONGEST_BAR_MM } else { WIDEST_SHEET_MM };
    shortest(stock) * unit.in_millimetres() > most
}

fn without_a_unit(stock: &Entry, unit: Unit, cause: &str) -> Refusal {
    let refusal =
        refusal!("{} is {} without a unit, and {cause}", stock.describe(), stock.size_text())
            .about(stock);
    if stock.is_from_a_table || !stock.place.starts_with("the ") {
        return refusal.advise("write the unit in its table, or name it with {}", Setting::Unit);
    }
    let setting = match stock.form {
        Form::Bar => Setting::Bar,
        Form::Roll => Setting::Roll,
        _ => Setting::Sheet,
    };
    let likely = if longest(stock) < SMALL_STOCK {
        vec![Unit::Inch, Unit::Centimetre]
    } else {
        vec![Unit::Millimetre]
    };
    let units = likely.into_iter().filter(|&likely| likely != unit).chain([unit]);
    let size = stock.size_text().replace(' ', "");
    refusal
        .advise("give it one, as in {=}", setting)
        .offer(units.map(|unit| format!("{size}{}", unit.symbol())))
}

/// Refuses parts in a larger unit that is not written, beside stock in millimetres.
fn refuse_tiny_parts(chosen: &Chosen) -> Result<(), Refusal> {
    let longest_part = chosen.items.iter().map(|item| longest(item)).fold(0.0, f64::max);
    let is_doubtful = longest_part <= LONGEST_TINY_PART
        && chosen.items.iter().all(|item| item.is_from_a_table)
        && sides(&chosen.items).all(|side| side.unit.is_none())
        && sides(&chosen.items).any(|side| side.amount.to_whole().is_none());
    let is_far_larger = |sheet: &&&Entry| match sheet.sides[0].unit {
        Some(_) => longest(sheet) >= STOCK_IN_MM,
        None => shortest(sheet) >= SHEET_OVER_PART * longest_part,
    };
    match chosen.sheets.iter().filter(|_| is_doubtful).find(is_far_larger) {
        Some(sheet) => Err(refusal!(
            "{} is {}, and the parts have no unit and are at most {longest_part} long",
            sheet.describe(),
            sheet.size_text()
        )
        .advise("name their unit with {}, and write the stock's with its size", Setting::Unit)),
        None => Ok(()),
    }
}
