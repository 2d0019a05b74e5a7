//! Single cells as other programs write them.

use super::vocabulary::*;
use crate::read::row::{DATE, NO_RESULT};
use crate::text::{among, fold, has_digits, head, is_digits, words};
use crate::{Measure, Refusal, quoted, refusal};

/// This many rows tell what a column holds.
pub(super) const SAMPLE: usize = 200;

/// Whether the whole cell is in the list, whatever its case, accents and punctuation.
pub(super) fn is_among(list: &str, cell: &str) -> bool {
    // Most roles have no column, and so an empty cell in every row.
    if cell.is_empty() {
        return false;
    }
    let folded = fold(cell);
    among(list, &folded)
        || (folded.len() > 1 && among(list, &words(&folded).concat()) && !Measure::is_number(cell))
}

/// Whether one of its first three words is in the list.
pub(crate) fn has_word(list: &str, cell: &str) -> bool {
    words(&fold(head(cell, 40))).iter().take(3).any(|word| among(list, word))
}

/// Whether it starts a total or a summary.
pub(super) fn sums_up(cell: &str) -> bool {
    has_word(TOTALS, cell) || has_word(SUMMARIES, cell)
}

/// Whether it is empty, or says so with a dash or "n/a".
pub(super) fn is_absent(cell: &str) -> bool {
    cell.chars().all(|c| "-–—−".contains(c))
        || (cell.len() < 8 && among(ABSENT, &cell.to_lowercase()))
}

pub(super) fn is_comment(cell: &str) -> bool {
    cell.starts_with("//") || (cell.starts_with('#') && !is_error(cell) && !is_too_narrow(cell))
}

/// The text inside a guard. Exporters write ="720" to keep a spreadsheet from reformatting a cell.
pub(super) fn without_guard(cell: &str) -> &str {
    cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// Whether there are cells, and all say yes or no in words or with ticks.
pub(super) fn are_marks<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut cells = cells.peekable();
    cells.peek().is_some() && cells.all(|cell| yes_or_no(cell).is_ok())
}

/// A whole number, perhaps with "x" or "pcs".
pub(super) fn count(cell: &str) -> Option<u64> {
    let digits = bare_count(cell);
    digits.strip_suffix(".0").unwrap_or(digits).parse().ok()
}

/// About how large a number is, whatever sign, unit or currency it has: "-45°", "3,9 kg", "$12".
pub(super) fn leading_number(cell: &str) -> Option<f64> {
    let cell = without_currency(cell).trim_start_matches(['-', '−']);
    let number = cell.trim_end_matches(|last: char| !last.is_ascii_digit());
    let has_a_short_unit = cell[number.len()..].trim().chars().count() <= 3;
    magnitude(cell).or_else(|| magnitude(number).filter(|_| has_a_short_unit))
}

/// Whether it is ###, which a spreadsheet shows, and may export, where a column is too narrow for a number.
fn is_too_narrow(cell: &str) -> bool {
    cell.len() > 2 && cell.bytes().all(|byte| byte == b'#')
}

/// Whether it stands for a value that a spreadsheet has lost.
pub(super) fn is_lost(cell: &str) -> bool {
    cell == NO_RESULT || cell == DATE || is_error(cell) || is_too_narrow(cell)
}

/// Whether it is what a spreadsheet makes of 3/4 or 18.5: `04/03/2025`, `2025-03-04`, `4-Mar`, `18. Mai`.
pub(super) fn is_date(cell: &str) -> bool {
    if Measure::is_number(cell) {
        return false;
    }
    let folded = fold(head(cell, 30));
    let words = words(&folded);
    let has_two = |mark: char| cell.matches(mark).count() == 2;
    match words.iter().filter(|word| word.len() <= 4 && is_digits(word)).count() {
        numbers @ (1 | 2) => {
            words.len() == numbers + 1 && words.iter().any(|word| among(MONTHS, word))
        }
        numbers => numbers == words.len() && ['/', '-', '.'].into_iter().any(has_two),
    }
}

/// About how large a size is, whichever its unit and its decimal mark.
pub(crate) fn magnitude(cell: &str) -> Option<f64> {
    Measure::with_point(bare_size(cell)).map(Measure::magnitude)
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
    let is_other = |character: char| !character.is_ascii_digit();
    let is_mark =
        |rest: &str| has_digits(cell) && among(PIECE_MARKS, fold(rest).trim_end_matches('.'));
    let (number, after) = cell.split_at(cell.trim_end_matches(is_other).len());
    if is_mark(after) {
        return number;
    }
    let (before, number) = cell.split_at(cell.len() - cell.trim_start_matches(is_other).len());
    if is_mark(before) { number } else { cell }
}

pub(super) fn without_currency(mut cell: &str) -> &str {
    for sign in ["R$", "EUR", "USD", "GBP", "CHF", "zł", "руб.", "руб"] {
        cell = cell.trim_start_matches(sign).trim_end_matches(sign);
    }
    cell.trim_matches(['$', '€', '£', '₽', ' ', '\u{a0}'])
}

/// Whether a spreadsheet wrote an error in place of the value: `#REF!`, `#N/A`, `#BEZUG!`, `Err:502`.
pub(super) fn is_error(cell: &str) -> bool {
    let is_code = |code: &str| {
        let is_in_capitals = !code.contains(' ') && !code.contains(char::is_lowercase);
        (is_in_capitals && code.ends_with(['!', '?'])) || among("N/A|N/D|NV|N/B|Н/Д", code)
    };
    cell.strip_prefix('#').is_some_and(is_code)
        || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// `None` for an empty cell.
pub(super) fn yes_or_no(cell: &str) -> Result<Option<bool>, Refusal> {
    match cell {
        _ if is_among(YES, cell) => Ok(Some(true)),
        _ if is_among(NO, cell) => Ok(Some(false)),
        _ if is_absent(cell) => Ok(None),
        _ => Err(refusal!("expected yes or no, not {}", quoted(cell))),
    }
}

/// What a code means under a heading such as "Can rotate (0 = No / 1 = Yes)"; else the cell itself.
pub(super) fn decoded<'a>(cell: &'a str, heading: &'a str) -> &'a str {
    let (_, legend) = heading.split_once(['(', '[']).unwrap_or_default();
    let mut entries =
        legend.split(['/', ',', ';', '|', ')', ']']).filter_map(|entry| entry.split_once('='));
    entries.find(|(code, _)| code.trim() == cell).map_or(cell, |(_, meaning)| meaning.trim())
}

/// The band in a cell of an edge: its name, a common one for a mark, and none for "no" or 0.
pub(crate) fn band_in(cell: &str) -> String {
    match yes_or_no(cell) {
        Ok(Some(true)) => crate::banding::UNNAMED.to_owned(),
        Ok(_) => String::new(),
        Err(_) => cell.to_owned(),
    }
}
