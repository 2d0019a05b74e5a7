//! Single cells as other programs write them.

use super::vocabulary::*;
use crate::formats::text::{among, fold, words};
use crate::formats::{Measure, Ratio, Refusal, quoted, refusal};

pub(super) fn is_among(list: &str, cell: &str) -> bool {
    let folded = fold(cell);
    among(list, &folded)
        || (folded.len() > 1 && among(list, &words(&folded).concat()) && !Measure::is_number(cell))
}

/// A size without the mark that says it was rounded for display.
pub(super) fn bare_size(cell: &str) -> &str {
    let marks = ["~", "≈", "ca.", "approx.", "approx"];
    marks.iter().find_map(|mark| cell.strip_prefix(mark)).map_or(cell, str::trim_start)
}

pub(super) fn is_size(cell: &str) -> bool {
    Measure::is_number(bare_size(cell))
}

/// A quantity without the "x" or "pcs" beside it.
pub(super) fn bare_count(cell: &str) -> &str {
    let is_other = |c: char| !c.is_ascii_digit();
    let (no_front, no_back) = (cell.trim_start_matches(is_other), cell.trim_end_matches(is_other));
    let is_mark = |rest: &str| among(PIECE_MARKS, fold(rest).trim_end_matches('.'));
    match () {
        () if is_mark(&cell[no_back.len()..]) && !no_back.is_empty() => no_back,
        () if is_mark(&cell[..cell.len() - no_front.len()]) && !no_front.is_empty() => no_front,
        () => cell,
    }
}

pub(super) fn without_currency(cell: &str) -> &str {
    let bare = ["R$", "EUR", "USD", "zł", "руб.", "руб"]
        .iter()
        .fold(cell, |cell, sign| cell.trim_start_matches(sign).trim_end_matches(sign));
    bare.trim_matches(['$', '€', '£', '₽', ' ', '\u{a0}'])
}

/// Whether a spreadsheet wrote an error in place of the value: `#REF!`, `#N/A`, `#BEZUG!`, `Err:502`.
pub(super) fn is_error(cell: &str) -> bool {
    let is_code = |code: &str| {
        let is_shouted = !code.contains(' ')
            && code.ends_with(['!', '?'])
            && !code.chars().any(char::is_lowercase);
        is_shouted || among("N/A|N/D|NV|N/B|Н/Д", code)
    };
    cell.strip_prefix('#').is_some_and(is_code)
        || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// The short decimal that a float was meant to be, if `number` is finer than anyone measures and is
/// within the share `noise` of one.
pub(super) fn without_noise(number: Ratio, noise: f64) -> Option<Ratio> {
    let is_near = |short: &Ratio| {
        (short.approximate() - number.approximate()).abs() <= noise * number.approximate()
    };
    let is_too_fine = number.denominator() > 1_000_000
        && number.numerator() > 1_000_000_000
        && number.is_decimal();
    is_too_fine.then(|| (0..=7).filter_map(|decimals| number.rounded(decimals)).find(is_near))?
}

/// `None` for an empty cell.
pub(super) fn yes_or_no(cell: &str) -> Result<Option<bool>, Refusal> {
    match cell {
        "" => Ok(None),
        _ if is_among(YES, cell) => Ok(Some(true)),
        _ if is_among(NO, cell) => Ok(Some(false)),
        _ => Err(refusal!("expected yes or no, not {}", quoted(cell))),
    }
}

/// What a code means under a heading such as "Can rotate (0 = No / 1 = Yes)"; else the cell itself.
pub(super) fn decoded<'a>(cell: &'a str, heading: &'a str) -> &'a str {
    let legend = heading.split_once(['(', '[']).map_or("", |parts| parts.1);
    let mut entries =
        legend.split(['/', ',', ';', '|', ')', ']']).filter_map(|entry| entry.split_once('='));
    entries.find(|(code, _)| code.trim() == cell).map_or(cell, |(_, meaning)| meaning.trim())
}

/// A cell's rule on turning: `Some(None)` for no rule, and `None` for a word that is not known.
pub(super) fn rotation(cell: &str) -> Option<Option<bool>> {
    let words = [(MAY_TURN, Some(true)), (MAY_NOT_TURN, Some(false)), (NO_RULE, None)];
    yes_or_no(cell)
        .ok()
        .or_else(|| words.iter().find(|entry| is_among(entry.0, cell)).map(|entry| entry.1))
}

/// The same for a grain column.
pub(super) fn grain(cell: &str) -> Option<Option<bool>> {
    match yes_or_no(cell) {
        _ if is_among(LENGTHWISE, cell) => Some(Some(false)),
        Ok(has_grain) => Some((has_grain == Some(true)).then_some(false)),
        _ => [NO_GRAIN, NO_RULE].iter().any(|list| is_among(list, cell)).then_some(None),
    }
}
