//! Single cells of a form, so that a page can change its unit with no parser of its own.

use super::cells::{bare_count, bare_size, without_currency, yes_or_no};
use crate::tape::{as_fraction, is_fraction};
use crate::write::csv::exact;
use crate::{DecimalMark, Measure, Ratio, Unit, banding, settings};

/// A size is converted to a metric unit only if it then has at most this many decimals.
const MOST_DECIMALS: u32 = 6;

/// The cell with its number as one decimal mark has it, written so that it reads only that way.
/// `None` if it is no number under that mark.
pub fn read_with(cell: &str, has_comma: bool) -> Option<String> {
    let mark = if has_comma { DecimalMark::Comma } else { DecimalMark::Point };
    let number = [bare_size(cell), without_currency(cell), bare_count(cell)]
        .into_iter()
        .find(|number| Measure::is_number(number))?;
    let plain = exact(Measure::parse(number, Some(mark)).ok()?);
    let plain = if has_comma { plain.replace('.', ",") } else { plain };
    let is_against = DecimalMark::shown_by(number).is_some_and(|shown| shown != mark);
    let reads_two_ways = Measure::parse(number, None).is_err();
    (!is_against)
        .then(|| if reads_two_ways { cell.replacen(number, &plain, 1) } else { cell.to_owned() })
}

/// The same sizes for a form in the unit `to`, or `None` if there are none. Those without a unit are in `from`.
/// `field` says what the text is: a table's `size`, a `setting`, `margins`, `defects`, a `band`, a `sheet` or a roll's `rate`.
pub fn restate(field: &str, text: &str, from: &str, to: &str, has_comma: bool) -> Option<String> {
    let units = Units { from: Unit::named(from)?, to: Unit::named(to)? };
    let setting = |size: Measure| units.written(size, |amount| amount.to_string());
    Some(match field {
        "size" => {
            let number = bare_size(text);
            let size = Measure::with_point(number)?;
            let size = units.written(size, |amount| exact(Measure::bare(amount)));
            text.replacen(number, &if has_comma { size.replace('.', ",") } else { size }, 1)
        }
        // A roll's cost is for a metre or for a foot.
        "rate" => {
            let amount =
                Measure::parse_number(without_currency(text), Some(DecimalMark::Point)).ok()?;
            let rate = Measure { amount, unit: Some(units.to.for_long_lengths()) };
            exact(Measure::bare(rate.in_unit(Some(units.from.for_long_lengths()))?))
        }
        "setting" => setting(settings::size(text).ok()?),
        "sheet" => units.together(settings::sheet_size(text).ok()?).join(" x "),
        "margins" => match units.together(settings::margins(text).ok()?) {
            [first, rest @ ..] if rest.iter().all(|other| *other == first) => first,
            all => all.join("; "),
        },
        "defects" => {
            let defect = |text: &str| {
                let [x, y, length, width] = units.together(settings::defect(text).ok()?);
                let on_a_sheet = format!("{x},{y},{length}x{width}");
                Some(if text.contains(Measure::TIMES) {
                    on_a_sheet
                } else {
                    format!("{x},{length}")
                })
            };
            let defects = text.split(';').filter(|text| !text.trim().is_empty());
            defects.map(defect).collect::<Option<Vec<_>>>()?.join("; ")
        }
        // A band is known by its text, and a bare 1 would mean yes, so it only ever gains a unit.
        "band" if units.from != units.to && yes_or_no(text).is_err() => {
            banding::thickness(text).filter(|thickness| thickness.unit.is_none())?;
            format!("{text} {from}")
        }
        _ => return None,
    })
}

#[derive(Clone, Copy)]
struct Units {
    from: Unit,
    to: Unit,
}

impl Units {
    /// A size without a unit is converted if that gives a short number. Any other keeps its unit.
    fn converted(self, size: Measure) -> Measure {
        let with_unit = size.or_unit(Some(self.from));
        let is_short = |amount: &Ratio| match self.to {
            Unit::Inch => is_fraction(*amount),
            _ => amount.rounded(MOST_DECIMALS) == Some(*amount),
        };
        match with_unit.in_unit(Some(self.to)).filter(is_short) {
            Some(amount) if size.unit.is_none() || amount == Ratio::ZERO => {
                Measure { amount, unit: Some(self.to) }
            }
            _ => with_unit,
        }
    }

    fn written(self, size: Measure, decimal: impl Fn(Ratio) -> String) -> String {
        let Measure { amount, unit } = self.converted(size);
        let unit = unit.unwrap_or(self.to);
        let is_mixed = !amount.is_decimal() || (unit == Unit::Inch && is_fraction(amount));
        let number = if is_mixed { as_fraction(amount) } else { decimal(amount) };
        if unit == self.to { number } else { format!("{number} {}", unit.symbol()) }
    }

    /// In a setting, a unit that is written once holds for all its sizes. So either all name theirs, or none does.
    fn together<const N: usize>(self, sizes: [Measure; N]) -> [String; N] {
        let is_converted = |size| self.converted(size).unit == Some(self.to);
        let is_plain = sizes.into_iter().all(is_converted);
        sizes.map(|size| {
            let text = self.written(size, |amount| amount.to_string());
            let lacks_unit = !is_plain && is_converted(size);
            if lacks_unit { format!("{text} {}", self.to.symbol()) } else { text }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_stay_as_large_in_another_unit() {
        let cases = [
            ("size", "34 1⁄2", "in", "mm", Some("876.3")),
            ("size", "≈24", "in", "mm", Some("≈609.6")),
            ("size", "２４", "in", "mm", Some("609.6")),
            ("size", "22 3/8", "in", "mm", Some("568.3250")),
            ("size", "568.3250", "mm", "in", Some("22 3/8")),
            ("size", "10 1/3", "in", "mm", Some("10 1/3 in")),
            ("size", "720mm", "in", "mm", Some("720")),
            ("size", "12oo", "in", "mm", None),
            ("setting", "1/8", "in", "mm", Some("3.175")),
            ("sheet", "2440x1270", "mm", "in", Some("2440 mm x 50 in")),
            ("margins", "254, 10, 0, 0", "mm", "in", Some("10 in; 10 mm; 0 in; 0 in")),
            ("margins", "1,2,3,4 cm", "in", "mm", Some("1 cm; 2 cm; 3 cm; 4 cm")),
            ("defects", "1,2,3x4; 5,10", "in", "mm", Some("25.4,50.8,76.2x101.6; 127,254")),
            ("rate", "10", "mm", "in", Some("3.0480")),
            ("rate", "1", "in", "mm", Some("1250/381")),
            ("band", "1/32", "in", "mm", Some("1/32 in")),
            ("band", "1", "in", "mm", None),
            ("band", "Oak 2 mm", "in", "mm", None),
        ];
        for (field, text, from, to, expected) in cases {
            assert_eq!(restate(field, text, from, to, false).as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn a_number_has_a_reading_for_each_mark_that_it_allows() {
        let cases = [
            ("1.200", [Some("1.2"), Some("1200")]),
            ("€1,234", [Some("€1234"), Some("€1,2340")]),
            ("720,5", [None, Some("720,5")]),
            ("720", [Some("720"), Some("720")]),
            ("oak", [None, None]),
        ];
        for (cell, expected) in cases {
            let readings = [false, true].map(|has_comma| read_with(cell, has_comma));
            assert_eq!(readings.each_ref().map(Option::as_deref), expected, "{cell}");
        }
    }
}
