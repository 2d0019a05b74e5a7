//! A material or a thickness as it is written.

use crate::text::{among, fold};
use crate::{DecimalMark, Measure, Unit};

/// The separator stands between the traits of a material, as in "MDF | White".
const SEPARATOR: &str = " | ";
/// Stock of this material serves only parts that name none.
pub(crate) const NO_MATERIAL: &str = "no material";
/// With fewer letters than this a name is a code, in which the order of letters and digits counts.
const WORD_LETTERS: usize = 3;

/// A material or a thickness. Its text is empty if there is none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grade {
    pub text: String,
    /// The size, if it is a thickness that reads as one.
    pub size: Option<Measure>,
}

impl Grade {
    pub fn named(text: &str) -> Self {
        Self { text: text.to_owned(), size: None }
    }

    /// The material that has all these traits, such as a name, a colour and a profile.
    pub fn of_traits(traits: &[String]) -> Self {
        Self::named(&traits.join(SEPARATOR))
    }

    /// A thickness. `unit` holds if the text names none.
    pub fn measured(text: &str, mark: Option<DecimalMark>, unit: Option<Unit>) -> Self {
        let size = Measure::parse(text, mark).ok().map(|size| size.or_unit(unit));
        Self { size, ..Self::named(text) }
    }
}

pub(crate) fn traits_of(material: &str) -> impl Iterator<Item = &str> {
    material.split(SEPARATOR).filter(|text| !text.is_empty())
}

/// The runs of letters and the numbers of a text, in lower case. "mm", and the x between sizes, are left out.
pub(crate) fn tokens(text: &str) -> Vec<String> {
    let letters = Vec::from_iter(fold(text).replace(',', ".").chars());
    let is_numeric = |character: char| character.is_ascii_digit() || character == '.';
    let is_a_letter = |character: char| character.is_alphabetic() || character == '+';
    let are_alike = |&one: &char, &next: &char| {
        (is_numeric(one) && is_numeric(next)) || (is_a_letter(one) && is_a_letter(next))
    };
    let runs = letters.chunk_by(are_alike).filter(|run| is_numeric(run[0]) || is_a_letter(run[0]));
    let runs = runs.map(|run| String::from_iter(run).trim_end_matches('.').to_owned());
    runs.filter(|run| !among("|mm|мм|x|х|ø", run)).collect()
}

/// A key that is equal for all spellings of one trait, such as "MDF 18", "MDF-18" and "18mm mdf".
pub(crate) fn spelling(text: &str) -> String {
    let tokens = tokens(text);
    let (words, numbers): (Vec<&str>, Vec<&str>) =
        tokens.iter().map(String::as_str).partition(|token| token.contains(char::is_alphabetic));
    match words.concat() {
        _ if tokens.is_empty() => fold(text),
        letters if letters.chars().count() < WORD_LETTERS => tokens.join(" "),
        letters => format!("{letters} {}", numbers.join(" ")),
    }
}
