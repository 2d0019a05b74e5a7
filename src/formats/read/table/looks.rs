//! What a text or a column of numbers looks like: a board, a section, a colour, a thickness or an angle.

use super::cells::magnitude;
use super::column::Column;
use super::vocabulary::{BOARDS, COLOURS, PROFILES};
use crate::Measure;
use crate::read::row::Row;
use crate::text::{among, fold, has_digits, head, is_digits};

/// No board is thicker than this, in any unit.
pub(crate) const THICKEST_BOARD: f64 = 100.0;
/// A size in a heading is a board's thickness only up to this number.
const THICKEST_IN_A_HEADING: f64 = 60.0;
/// Boards are usually this many millimetres thick.
const THICKNESSES: [u32; 13] = [3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 19, 22];
/// Quantities are seldom this large, so such a number among the thicknesses marks them.
const THICK_BOARD: u32 = 15;
/// Saws have stops at these angles.
const ANGLES: [f64; 7] = [0.0, 22.5, 30.0, 45.0, 60.0, 90.0, 135.0];
/// A raw size and a finished size of one side differ by at most this share.
const ALLOWANCE: f64 = 0.35;
/// Only this many characters of a text are looked at, so that a long one costs no time.
const MOST_CHARACTERS: usize = 60;

/// The size in a heading such as "18 mm birch ply" or "Backs, 1/4", if a board could be that thick.
pub(super) fn thickness_in(text: &str) -> Option<String> {
    let words =
        Vec::from_iter(text.split_whitespace().map(|word| word.trim_matches(['(', ')', ',', ':'])));
    let mut phrases = words.windows(2).chain(words.chunks(1)).map(|words| words.join(" "));
    phrases.find(|phrase| {
        let size =
            Measure::with_point(phrase).filter(|size| size.unit.is_some() || phrase.contains('/'));
        size.is_some_and(|size| size.magnitude() <= THICKEST_IN_A_HEADING)
    })
}

pub(super) fn is_a_thickness(number: u32) -> bool {
    THICKNESSES.contains(&number)
}

pub(super) fn are_thicknesses(numbers: &[u32]) -> bool {
    numbers.iter().copied().all(is_a_thickness)
        && numbers.iter().any(|&number| number >= THICK_BOARD)
}

pub(super) fn are_angles<Number: Copy + Into<f64>>(numbers: &[Number]) -> bool {
    let angles = || numbers.iter().map(|&number| number.into().abs());
    angles().all(|angle| ANGLES.contains(&angle))
        && angles().any(|angle| [45.0, 90.0].contains(&angle))
}

/// Whether each number is one more than the one before it.
pub(super) fn are_consecutive(numbers: &[u32]) -> bool {
    numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
}

/// The words of a text that are in the list, also where a size is joined to them, as in "18mmMDF".
fn words_among(list: &str, text: &str) -> Vec<String> {
    let folded = fold(head(text, MOST_CHARACTERS));
    let words = folded.split(|letter: char| !letter.is_alphabetic());
    let words = words.map(|word| word.strip_prefix("mm").unwrap_or(word));
    words.filter(|word| among(list, word)).map(str::to_owned).collect()
}

/// The boards, woods, metals and kinds of glass that a text names.
pub(crate) fn boards_in(text: &str) -> Vec<String> {
    words_among(BOARDS, text)
}

pub(crate) fn names_a_board(text: &str) -> bool {
    !boards_in(text).is_empty()
}

pub(super) fn names_a_colour(text: &str) -> bool {
    !words_among(COLOURS, text).is_empty()
}

/// Whether it has a board maker's code, which is a letter or two and then three or four digits, as "W980" has.
pub(super) fn has_a_decor_code(text: &str) -> bool {
    head(text, MOST_CHARACTERS).split_whitespace().any(|word| {
        let digits = word.trim_start_matches(|letter: char| letter.is_ascii_uppercase());
        (1..=2).contains(&(word.len() - digits.len()))
            && (3..=4).contains(&digits.len())
            && is_digits(digits)
    })
}

/// The section that a text gives, without its other words: "SHS 30x30x2" of "Post, SHS 30x30x2", or "Ø12".
pub(super) fn section_in(text: &str) -> Option<String> {
    let mut text = head(text, MOST_CHARACTERS).to_owned();
    for mark in Measure::TIMES {
        text = text.replace(&format!(" {mark} "), "x");
    }
    let is_a_profile = |word: &str| !words_among(PROFILES, word).is_empty();
    let is_a_size = |word: &str| {
        let sides = word.split(Measure::TIMES).filter(|side| has_digits(side)).count();
        has_digits(word)
            && (sides > 1 || word.starts_with(['Ø', 'ø', '⌀', '∅', '#']) || is_a_profile(word))
    };
    let mut section = Vec::new();
    let mut follows_a_profile = false;
    let mut has_a_size = false;
    for word in text.split_whitespace().map(|word| word.trim_matches([',', ';', '(', ')'])) {
        let is_its_size = is_a_size(word) || (follows_a_profile && Measure::is_number(word));
        follows_a_profile = is_a_profile(word) && !has_digits(word);
        if is_its_size || follows_a_profile || names_a_board(word) {
            section.push(word);
        }
        has_a_size |= is_its_size;
    }
    has_a_size.then(|| section.join(" "))
}

/// How a column's numbers compare with those of a side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// They are the same, or have nothing to do with the side.
    None,
    /// They are a little larger, as sizes with an allowance are.
    Larger,
    /// They are near, and some are smaller.
    Near,
}

pub(super) fn likeness<'r>(
    other: Column,
    side: Column,
    rows: impl Iterator<Item = &'r Row>,
) -> Likeness {
    let mut likeness = Likeness::None;
    for row in rows {
        let Some(listed) = magnitude(side.of(row)) else { continue };
        match magnitude(other.of(row)).filter(|size| (size - listed).abs() <= ALLOWANCE * listed) {
            None => return Likeness::None,
            Some(size) if size < listed => likeness = Likeness::Near,
            Some(size) if size > listed => likeness = likeness.max(Likeness::Larger),
            Some(_) => {}
        }
    }
    likeness
}
