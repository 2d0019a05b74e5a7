//! Edge banding: how thick a band is, and what it takes from a part.

use super::{Entry, Measure, Note, Ratio, Refusal, Setting, Settings, Unit, note, quoted, refusal};

/// The two L edges run along a part's length, and the two W edges along its width.
pub(super) const EDGE_NAMES: [&str; 4] = ["L1", "L2", "W1", "W2"];
/// A band whose cell is only a tick gets this name.
pub(super) const UNNAMED: &str = "edge banding";
/// A size of more millimetres than this in a band's name is its width, or part of a code.
const THICKEST_MM: f64 = 10.0;

fn in_millimetres(size: &Measure) -> f64 {
    size.in_unit(Some(Unit::Millimetre)).map_or(f64::MAX, Ratio::approximate)
}

/// The thickness in "Oak 2mm", "ABS 22x0,8", "1/16 in maple" or "0.4". Only the last has no unit.
pub(super) fn thickness(band: &str) -> Option<Measure> {
    let parse = |text: &str| Measure::with_point(&text.replace(',', "."));
    let is_thin =
        |size: &Measure| size.amount != Ratio::ZERO && in_millimetres(size) <= THICKEST_MM;
    if let Some(whole) = parse(band) {
        return Some(whole).filter(is_thin);
    }
    let text =
        band.replace(['(', ')', '[', ']', '_', ';'], " ").replace(" x ", "x").replace(" × ", "x");
    let words = Vec::from_iter(text.split_whitespace().map(|word| word.trim_end_matches(',')));
    let mut sizes = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let next_word = words.get(index + 1).and_then(|next| next.split(Measure::TIMES).next());
        let named_unit = next_word.and_then(|next| Unit::named(&next.to_lowercase()));
        let usual_unit = if word.contains('/') { Unit::Inch } else { Unit::Millimetre };
        let numbers =
            word.split(Measure::TIMES).map(|part| part.trim_start_matches(char::is_alphabetic));
        let numbers = Vec::from_iter(numbers.filter_map(parse));
        for number in &numbers {
            // In a pair such as 22x0.8, or with decimals, a number is a size even without a unit.
            let is_a_size = numbers.len() > 1 || number.amount.to_whole().is_none();
            sizes.push(number.or_unit(named_unit).or_unit(is_a_size.then_some(usual_unit)));
        }
    }
    sizes.retain(|size| size.unit.is_some() && is_thin(size));
    sizes.into_iter().min_by(|one, other| in_millimetres(one).total_cmp(&in_millimetres(other)))
}

/// The thickness of the band on an edge, from its name or else from the settings. An empty name is no band.
pub(super) fn thickness_under(band: &str, settings: &Settings) -> Option<Measure> {
    thickness(band).or(settings.edge_thickness).filter(|_| !band.is_empty())
}

/// Whether the settings leave open if bands come off this item, though one of its bands has a thickness.
pub(super) fn is_undecided(item: &Entry, settings: &Settings) -> bool {
    !settings.has(Setting::DeductEdges)
        && item.edges.iter().any(|band| thickness_under(band, settings).is_some())
}

/// What the user should know about the bands that do not come off their items.
pub(super) fn note(items: &[&Entry], settings: &Settings) -> Option<Note> {
    if settings.deduct_edges {
        let is_banded = |item: &Entry| item.edges.iter().any(|band| !band.is_empty());
        let item = items.iter().find(|item| item.finished.is_some() && is_banded(item))?.describe();
        return Some(note!(
            "sizes such as that of {item} are already those to cut, so no band is taken off them"
        ));
    }
    items.iter().find(|item| item.finished.is_none() && is_undecided(item, settings))?;
    let note = note!("the bands have a thickness, and the parts are cut at their listed sizes");
    let advice = "if those are finished sizes, {} takes the bands off";
    Some(note.advise(advice, Setting::DeductEdges).offer(["true"]))
}

/// Takes an item's bands off its `sides`, which are in `unit`. A job without a unit may still be plainly in millimetres.
pub(super) fn deduct(
    item: &Entry,
    sides: &mut [Ratio; 2],
    unit: Option<Unit>,
    is_plainly_in_mm: bool,
    settings: &Settings,
) -> Result<(), Refusal> {
    for (edge, band) in item.edges.iter().enumerate().filter(|(_, band)| !band.is_empty()) {
        let at_edge =
            |refusal: Refusal| refusal.at_field(item, &format!("edge {}", EDGE_NAMES[edge]));
        let Some(thickness) = thickness_under(band, settings) else {
            let refusal = refusal!("{} names no thickness", quoted(band));
            return Err(at_edge(refusal.advise("give {}", Setting::EdgeThickness)));
        };
        let is_evident = is_plainly_in_mm && thickness.unit == Some(Unit::Millimetre);
        if unit.is_none() && thickness.unit.is_some() && !is_evident {
            let refusal = refusal!("the band is {thickness} thick, and the list has no unit");
            return Err(at_edge(
                refusal.advise("name it with {}", Setting::Unit).offer(Unit::USUAL),
            ));
        }
        // The L edges run along the length, so they take from the width.
        let side = usize::from(edge < 2);
        if item.given_sides()[side].is_some() {
            let rest = thickness.in_unit(unit).and_then(|thickness| sides[side].minus(thickness));
            let rest = rest.filter(|&rest| rest != Ratio::ZERO);
            sides[side] =
                rest.ok_or_else(|| at_edge(refusal!("the bands leave nothing of the part")))?;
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
            assert_eq!(thickness(band).map(|size| size.to_string()).as_deref(), expected, "{band}");
        }
    }
}
