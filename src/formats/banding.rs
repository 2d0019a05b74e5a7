//! Edge banding: how thick a band is, and what it takes from a part.

use super::{
    DecimalMark, Entry, Measure, Note, Ratio, Refusal, Setting, Settings, Unit, note, quoted,
    refusal,
};

pub(super) const EDGE_NAMES: [&str; 4] = ["L1", "L2", "W1", "W2"];
/// The name of a band whose cell is only a mark.
pub(super) const UNNAMED: &str = "edge banding";
/// A larger size in a band's name is its width, or part of a code.
const THICKEST_MM: f64 = 10.0;
/// A list without a unit is taken to be in millimetres if a part is so long.
const LONG_IN_MM: f64 = 300.0;

/// The thickness in "Oak 2mm", "ABS 22x0,8", "1/16 in maple" or "0.4". Only the last has no unit.
pub(super) fn thickness(band: &str) -> Option<Measure> {
    let parse = |text: &str| Measure::parse(&text.replace(',', "."), Some(DecimalMark::Point)).ok();
    let millimetres =
        |own: &Measure| own.in_unit(Some(Unit::Millimetre)).map_or(f64::MAX, Ratio::approximate);
    let is_thin = |own: &Measure| own.amount != Ratio::ZERO && millimetres(own) <= THICKEST_MM;
    if let Some(whole) = parse(band) {
        return Some(whole).filter(is_thin);
    }
    let mut sizes = Vec::new();
    let text =
        band.replace(['(', ')', '[', ']', '_', ';'], " ").replace(" x ", "x").replace(" × ", "x");
    let words = Vec::from_iter(text.split_whitespace().map(|word| word.trim_end_matches(',')));
    for (at, word) in words.iter().enumerate() {
        let unit = words
            .get(at + 1)
            .and_then(|next| Unit::named(&next.split(Measure::TIMES).next()?.to_lowercase()));
        let parts = Vec::from_iter(
            word.split(Measure::TIMES)
                .filter_map(|part| parse(part.trim_start_matches(char::is_alphabetic))),
        );
        // Of a pair such as 22x0.8, or with decimals, the unit goes without saying.
        let is_size = |own: &Measure| parts.len() > 1 || own.amount.to_whole().is_none();
        let implied = |own: &Measure| {
            is_size(own).then_some(if word.contains('/') { Unit::Inch } else { Unit::Millimetre })
        };
        let with_unit = |own: &Measure| {
            Some(Measure { unit: Some(own.unit.or(unit).or(implied(own))?), ..*own })
        };
        sizes.extend(parts.iter().filter_map(with_unit));
    }
    sizes.into_iter().filter(is_thin).min_by(|a, b| millimetres(a).total_cmp(&millimetres(b)))
}

/// The thickness of the band on an edge, which may have none: from its name, or else from the settings.
pub(super) fn thickness_under(band: &str, settings: &Settings) -> Option<Measure> {
    thickness(band).or(settings.edge_thickness).filter(|_| !band.is_empty())
}

/// Takes the bands off the items' `sides`, which are in `unit`, if the settings ask for that.
pub(super) fn deduct(
    items: &[&Entry],
    sides: &mut [[Ratio; 2]],
    unit: Option<Unit>,
    settings: &Settings,
    notes: &mut Vec<Note>,
) -> Result<(), Refusal> {
    let thickness_of = |band: &str| thickness_under(band, settings);
    let is_banded = |item: &&&Entry| item.edges.iter().any(|band| !band.is_empty());
    if !settings.deduct_edges {
        let mut bands =
            items.iter().filter(|item| item.finished.is_none()).flat_map(|item| &item.edges);
        let note = note!("the bands have a thickness, and the parts are cut at their listed sizes");
        let note = note
            .advise("if those are finished sizes, {} takes the bands off", Setting::DeductEdges)
            .offer(["true"]);
        notes.extend(
            (!settings.has(Setting::DeductEdges) && bands.any(|band| thickness_of(band).is_some()))
                .then_some(note),
        );
        return Ok(());
    }
    if let Some(item) = items.iter().filter(is_banded).find(|item| item.finished.is_some()) {
        notes.push(note!(
            "sizes such as that of {} are already those to cut, so no band is taken off them",
            item.describe()
        ));
    }
    let is_in_mm = sides.as_flattened().iter().any(|side| side.approximate() >= LONG_IN_MM);
    for (item, sides) in items.iter().zip(sides).filter(|own| own.0.finished.is_none()) {
        for (edge, band) in item.edges.iter().enumerate().filter(|own| !own.1.is_empty()) {
            let place = |refusal: Refusal| {
                refusal.at(format!("{}, edge {}", item.describe(), EDGE_NAMES[edge])).about(item)
            };
            let own = thickness_of(band).ok_or_else(|| {
                place(
                    refusal!("{} names no thickness", quoted(band))
                        .advise("give {}", Setting::EdgeThickness),
                )
            })?;
            if unit.is_none() && own.unit.is_some_and(|own| own != Unit::Millimetre || !is_in_mm) {
                let refusal = refusal!("the band is {own} thick, and the list has no unit");
                return Err(place(
                    refusal.advise("name it with {}", Setting::Unit).offer(["mm", "cm", "in"]),
                ));
            }
            // The L edges run along the length, so they take from the width.
            let side = &mut sides[usize::from(edge < 2)];
            let rest = own
                .in_unit(unit)
                .and_then(|own| side.minus(own))
                .filter(|&rest| rest != Ratio::ZERO);
            if item.given_sides()[usize::from(edge < 2)].is_some() {
                *side =
                    rest.ok_or_else(|| place(refusal!("the bands leave nothing of the part")))?;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::thickness;

    #[test]
    fn a_band_is_as_thick_as_the_thin_size_in_its_name() {
        let cases = [
            ("Oak 2mm", Some("2 mm")),
            ("ABS white 1 mm", Some("1 mm")),
            ("ABS 22x0,8", Some("0.8 mm")),
            ("PVC (0.5 mm x 23 mm)", Some("0.5 mm")),
            ("Chêne (23mm x 2mm)", Some("2 mm")),
            ("1/16 in maple", Some("0.0625 in")),
            ("0.4", Some("0.4")),
            ("W980 ST2", None),
            ("Oak 22mm", None),
            ("Type 2", None),
        ];
        for (band, expected) in cases {
            assert_eq!(thickness(band).map(|own| own.to_string()).as_deref(), expected, "{band}");
        }
    }
}
