//! Sizes as people write them: `720`, `720,5`, `1 200 mm`, `22-3/8`, `29 3/4"`, `2' 6"`, `1½ in`.

use std::fmt;

use super::text::{has_digits, is_digits, narrow};
use super::{Ratio, Refusal, Setting, quoted, refusal};

/// A longer text than this many bytes is no number.
const LONGEST_NUMBER: usize = 100;

/// A unit of length. Where a file mixes several, the results are in the earliest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Millimetre,
    Centimetre,
    Decimetre,
    Metre,
    Inch,
    Foot,
}

impl Unit {
    /// A refusal that asks for the unit offers these.
    pub const USUAL: [&str; 3] = ["mm", "cm", "in"];

    /// The unit with this symbol or name, which must be in lower case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim_end_matches('.');
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        Some(match name {
            "mm" | "мм" => Self::Millimetre,
            "cm" | "см" => Self::Centimetre,
            "dm" => Self::Decimetre,
            "m" | "м" | "metri" | "meter" | "meters" | "metre" | "metres" | "metro" | "metros" => {
                Self::Metre
            }
            "\"" | "''" | "”" | "“" | "″" | "in" | "inch" | "inches" | "zoll" | "pol" | "po"
            | "pulg" => Self::Inch,
            "'" | "’" | "′" | "ft" | "foot" | "feet" => Self::Foot,
            _ if !name.chars().all(char::is_alphabetic) => return None,
            _ if starts(&["millimet", "milimet"]) => Self::Millimetre,
            _ if starts(&["centimet", "zentimet"]) => Self::Centimetre,
            _ if starts(&["polegada", "pulgada", "pouce", "pollic"]) => Self::Inch,
            _ => return None,
        })
    }

    pub fn symbol(self) -> &'static str {
        ["mm", "cm", "dm", "m", "in", "ft"][self as usize]
    }

    /// Its name in the plural, for a sentence in which "in" would not read well.
    pub fn name(self) -> &'static str {
        ["millimetres", "centimetres", "decimetres", "metres", "inches", "feet"][self as usize]
    }

    pub fn in_millimetres(self) -> f64 {
        self.convert(Ratio::whole(1), Self::Millimetre).map_or(1.0, Ratio::approximate)
    }

    /// The unit that a long length is priced in: metres or feet.
    pub fn for_long_lengths(self) -> Self {
        if self >= Self::Inch { Self::Foot } else { Self::Metre }
    }

    fn convert(self, amount: Ratio, target: Self) -> Option<Ratio> {
        let tenths_of_mm = |unit: Self| [10, 100, 1000, 10_000, 254, 3048][unit as usize];
        amount.times(Ratio::new(tenths_of_mm(self), tenths_of_mm(target))?)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The mark that `text` must use, if it reads as a size with one mark and not with the other.
    pub fn shown_by(text: &str) -> Option<Self> {
        match [Self::Point, Self::Comma].map(|mark| read(text, mark).is_some()) {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }
}

/// A size as it is written, with its unit if it has one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Measure {
    pub amount: Ratio,
    pub unit: Option<Unit>,
}

/// Writes it exactly, as [`Measure::parse`] reads it: "720.5", "10/3 in".
impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.amount {
            amount if amount.is_decimal() => write!(formatter, "{amount}"),
            amount => write!(formatter, "{}/{}", amount.numerator(), amount.denominator()),
        }?;
        self.unit.map_or(Ok(()), |unit| write!(formatter, " {}", unit.symbol()))
    }
}

impl Measure {
    /// One of these signs stands between a length and a width. The last two are Cyrillic.
    pub const TIMES: [char; 8] = ['x', 'X', '×', '*', 'ｘ', '＊', 'х', 'Х'];

    pub fn bare(amount: Ratio) -> Self {
        Self { amount, unit: None }
    }

    /// Reads a size, and takes a point for the decimal mark where the text leaves a choice.
    pub fn with_point(text: &str) -> Option<Self> {
        read(text, DecimalMark::Point).or_else(|| read(text, DecimalMark::Comma))
    }

    /// The same size, with `unit` if it has none.
    pub fn or_unit(self, unit: Option<Unit>) -> Self {
        Self { unit: self.unit.or(unit), ..self }
    }

    /// The amount as a float, whatever the unit.
    pub fn magnitude(self) -> f64 {
        self.amount.approximate()
    }

    /// The amount in `target`. A bare size is taken to be in it already.
    pub fn in_unit(self, target: Option<Unit>) -> Option<Ratio> {
        match (self.unit, target) {
            (Some(from), Some(to)) if from != to => from.convert(self.amount, to),
            _ => Some(self.amount),
        }
    }

    /// Whether `text` is a size under either decimal mark, or would be without its sign.
    pub fn is_number(text: &str) -> bool {
        Self::with_point(text.trim_start_matches(['-', '−'])).is_some()
    }

    /// Whether a size is written with a fraction, as inches are.
    pub fn has_a_fraction(text: &str) -> bool {
        !is_digits(text) && spell_out(text).contains('/')
    }

    /// Reads a size that is not negative. `mark` settles text such as `1,200` that reads both ways.
    pub fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Self, Refusal> {
        match (read(text, DecimalMark::Point), read(text, DecimalMark::Comma)) {
            (Some(point), Some(comma)) if point != comma && mark.is_none() => {
                let readings =
                    format!("{} could be {} or {}", quoted(text), point.amount, comma.amount);
                let refusal = refusal!("{readings}, and the rest of the file does not settle it");
                Err(refusal.advise("give {=}", Setting::Decimal).offer(["point", "comma"]))
            }
            (_, Some(size)) if mark == Some(DecimalMark::Comma) => Ok(size),
            (Some(size), _) | (_, Some(size)) => Ok(size),
            _ if text.trim().is_empty() => Err(refusal!("it is empty")),
            _ if Self::is_number(text) => Err(refusal!("{} is negative", quoted(text))),
            _ if has_digits(text) && text.parse::<f64>().is_ok() => {
                Err(refusal!("{} is out of range", quoted(text)))
            }
            _ => Err(refusal!("{} is not a number that twocut can read", quoted(text))),
        }
    }

    /// Reads a number that has no unit.
    pub fn parse_number(text: &str, mark: Option<DecimalMark>) -> Result<Ratio, Refusal> {
        match Self::parse(text, mark)? {
            Self { amount, unit: None } => Ok(amount),
            _ => Err(refusal!("{} has a unit of length", quoted(text))),
        }
    }

    pub fn parse_count(text: &str, mark: Option<DecimalMark>) -> Result<u64, Refusal> {
        let count = Self::parse_number(text, mark)?.to_whole();
        let count = count.ok_or_else(|| refusal!("{} is not a whole number", quoted(text)))?;
        u64::try_from(count).map_err(|_| refusal!("{} is too large", quoted(text)))
    }
}

impl Ratio {
    /// Reads a number without a unit.
    #[doc(hidden)]
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        Measure::parse_number(text, None)
    }
}

/// The size that `text` is under one decimal mark.
fn read(text: &str, mark: DecimalMark) -> Option<Measure> {
    if text.len() > LONGEST_NUMBER {
        return None;
    }
    if is_digits(text) {
        return Ratio::decimal(text, "", 0).map(Measure::bare);
    }
    let text = spell_out(text);
    let text = text.trim().strip_prefix('+').unwrap_or(text.trim());
    let (number, suffix) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let unit = match suffix.trim() {
        "" => None,
        name => Some(Unit::named(name)?),
    };
    let Some((feet, inches)) =
        ["'", "’", "′", "ft"].iter().find_map(|mark| number.split_once(mark))
    else {
        return Some(Measure { amount: amount(number, mark)?, unit });
    };
    let feet = amount(feet.trim(), mark)?;
    let inches = amount(inches.trim_start_matches([' ', '-']), mark)?;
    // With more than 12 "inches", as in 1'200, the apostrophe may be grouping digits instead.
    let is_feet = unit.is_none_or(|unit| unit == Unit::Inch) && inches.approximate() < 12.0;
    let is_grouping = unit.is_none()
        && number.rsplit(['\'', '’']).next().is_some_and(|end| end.len() == 3 && is_digits(end));
    let amount = feet.times(Ratio::whole(12))?.plus(inches)?;
    (is_feet && !is_grouping).then_some(Measure { amount, unit: Some(Unit::Inch) })
}

/// The text in lower case, with plain spaces and slashes, and with ½ as ` 1/2`.
fn spell_out(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars().map(narrow) {
        match character {
            '½' => plain.push_str(" 1/2"),
            '¼' => plain.push_str(" 1/4"),
            '¾' => plain.push_str(" 3/4"),
            '⅛' => plain.push_str(" 1/8"),
            '⅜' => plain.push_str(" 3/8"),
            '⅝' => plain.push_str(" 5/8"),
            '⅞' => plain.push_str(" 7/8"),
            '⁄' => plain.push('/'),
            _ if character.is_whitespace() => plain.push(' '),
            _ => plain.extend(character.to_lowercase()),
        }
    }
    plain
}

/// A decimal, a fraction, or a whole number and a proper fraction.
fn amount(text: &str, mark: DecimalMark) -> Option<Ratio> {
    let Some((before, denominator)) = text.split_once('/') else { return decimal(text, mark) };
    let whole = |digits: &str| is_digits(digits).then(|| digits.parse::<u128>().ok())?;
    let Some((integer, numerator)) = before.rsplit_once([' ', '-']) else {
        return Ratio::new(whole(before)?, whole(denominator)?);
    };
    let fraction = Ratio::new(whole(numerator)?, whole(denominator)?)
        .filter(|part| part.approximate() < 1.0)?;
    Ratio::whole(whole(integer.trim_end_matches([' ', '-']))?).plus(fraction)
}

/// A decimal number, perhaps with an exponent or with its digits in groups of three.
fn decimal(text: &str, mark: DecimalMark) -> Option<Ratio> {
    let (decimal_mark, group_mark) =
        if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = match text.split_once('e') {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i32>().ok()?)),
        None => (text, None),
    };
    let (whole, fraction) = mantissa.split_once(decimal_mark).unwrap_or((mantissa, "0"));
    let groups: Vec<&str> = whole.split([group_mark, ' ']).collect();
    let well_formed = match groups.as_slice() {
        [digits] => is_digits(digits) || (digits.is_empty() && mantissa.contains(decimal_mark)),
        [first, rest @ ..] => {
            let leads = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
            let is_group = |group: &&str| group.len() == 3 && is_digits(group);
            leads && exponent.is_none() && rest.iter().all(is_group)
        }
        [] => false,
    };
    (well_formed && is_digits(fraction))
        .then(|| Ratio::decimal(&groups.concat(), fraction, exponent.unwrap_or(0)))?
}

#[cfg(test)]
mod tests {
    use super::*;

    fn show(text: &str, mark: Option<DecimalMark>) -> String {
        match Measure::parse(text, mark) {
            Ok(measure) => format!("{}{}", measure.amount, measure.unit.map_or("", Unit::symbol)),
            Err(refusal) => refusal.to_string(),
        }
    }

    #[test]
    fn sizes_are_read_exactly() {
        let sizes = [
            ("720.00", "720"),
            ("720,5", "720.5"),
            ("0,125", "0.125"),
            (".5", "0.5"),
            ("1200.125", "1200.125"),
            ("1,200.5", "1200.5"),
            ("1.200,5 mm", "1200.5mm"),
            ("1\u{a0}200", "1200"),
            ("1.200.000", "1200000"),
            ("34 1/2", "34.5"),
            ("22-3/8", "22.375"),
            ("29 3/4\"", "29.75in"),
            ("1/8", "0.125"),
            ("1½ in", "1.5in"),
            ("2' 6\"", "30in"),
            ("2'-6 1/2\"", "30.5in"),
            ("8ft", "8ft"),
            ("72CM", "72cm"),
            ("1.2E+3", "1200"),
            ("0.1000000000000000055", "0.1000000000000000055"),
            ("1/3", "0.333333333333"),
        ];
        for (text, expected) in sizes {
            assert_eq!(show(text, None), expected, "{text}");
        }
    }

    #[test]
    fn a_number_with_two_readings_needs_the_mark() {
        assert!(show("1,200", None).contains("could be 1200 or 1.2"));
        assert_eq!(show("1,200", Some(DecimalMark::Point)), "1200");
        assert_eq!(show("1,200", Some(DecimalMark::Comma)), "1.2");
        assert_eq!(show("1.200", Some(DecimalMark::Comma)), "1200");
    }

    #[test]
    fn anything_else_is_refused() {
        for text in [
            "12 34",
            "1,2,3",
            "1/0",
            "3 4/2",
            "1'200",
            "1'005",
            "720 kg",
            "7x5",
            "1-2",
            "NaN",
            "1.5/2",
            "2024-01-02",
        ] {
            assert!(show(text, None).contains("is not a number"), "{text}");
        }
        assert!(show("-5", None).contains("negative"));
        assert!(show("1e400", None).contains("out of range"));
    }
}
