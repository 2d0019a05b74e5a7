//! Chooses the one unit that a job is worked in.

use std::collections::BTreeSet;

use super::{Entry, Measure, Note, Refusal, Setting, Unit, note, refusal};

/// No part is more inches long than this.
const LONGEST_IN_INCHES: f64 = 200.0;
/// The units that a refusal offers.
const USUAL: [&str; 3] = ["mm", "cm", "in"];

/// The unit of the results and of bare numbers: the one asked for, or else the items', the sheet's
/// or the saw's. `None` if no size has a unit.
pub(super) fn settle_unit(
    items: &[&Entry],
    sheets: &[&Entry],
    saw: &[Measure],
    asked: Option<Unit>,
    notes: &mut Vec<Note>,
) -> Result<Option<Unit>, Refusal> {
    let sheet = || sheets.iter().flat_map(|sheet| sheet.given_sides()).flatten();
    let sides = || items.iter().flat_map(|item| item.given_sides()).flatten();
    let (of_items, of_sheet) = (units_of(sides()), units_of(sheet()));
    let everywhere = units_of(sides().chain(sheet()).chain(saw.iter().copied()));
    let written =
        [&of_items, &of_sheet, &everywhere].into_iter().find_map(|units| units.first().copied());
    let Some(unit) = asked.or(written) else { return Ok(None) };

    let bare_item = items
        .iter()
        .find(|item| item.given_sides().iter().flatten().any(|side| side.unit.is_none()));
    if let Some(item) = bare_item.filter(|_| asked.is_none()) {
        // Bare sizes follow a unit that is written elsewhere only if their magnitude bears it out.
        let bare = sides().chain(sheet()).filter(|measure| measure.unit.is_none());
        let largest = bare.map(|measure| measure.amount.approximate()).fold(0.0, f64::max);
        let only_the_sheet_tells = of_items.is_empty() && of_sheet.len() == 1;
        let plausible = match unit {
            _ if unit < Unit::Inch && items.iter().any(|item| has_inch_fractions(item)) => false,
            Unit::Millimetre => largest >= 300.0 || only_the_sheet_tells,
            Unit::Inch => largest <= LONGEST_IN_INCHES,
            Unit::Centimetre => only_the_sheet_tells && largest <= 600.0,
            Unit::Decimetre | Unit::Metre | Unit::Foot => only_the_sheet_tells && largest <= 8.0,
        };
        if of_items.len() > 1 || !plausible {
            let others =
                everywhere.iter().map(|unit| unit.symbol()).collect::<Vec<_>>().join(" and ");
            let refusal = refusal!(
                "{} has a size without a unit, while others are in {others}",
                item.describe()
            );
            return Err(refusal
                .about(item)
                .advise("name its unit with {}", Setting::Unit)
                .offer(USUAL));
        }
        let note = note!("sizes without a unit get the unit \"{}\"", unit.symbol());
        notes.push(note.advise("{} changes that", Setting::Unit).offer(USUAL));
    }
    if everywhere.iter().any(|&other| other != unit) {
        notes.push(note!(
            "units are mixed; results, and sizes without a unit, are in {}",
            unit.symbol()
        ));
    }
    Ok(Some(unit))
}

/// Whether a side without a unit has a fraction, as only inches do. In an instance, eighths have become decimals.
fn has_inch_fractions(item: &Entry) -> bool {
    let mut bare = item.given_sides().into_iter().flatten().filter(|side| side.unit.is_none());
    bare.any(|side| {
        let is_in_eighths = [8, 16, 32].contains(&side.amount.denominator());
        item.has_fractions || (is_in_eighths && side.amount.approximate() <= LONGEST_IN_INCHES)
    })
}

fn units_of(measures: impl IntoIterator<Item = Measure>) -> BTreeSet<Unit> {
    measures.into_iter().filter_map(|measure| measure.unit).collect()
}
