//! A cell with several sizes, and perhaps words after them: "680 x 410 x 18 mm ply".

use super::cells::is_size;
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::{HEIGHTS, SIDE_WORDS};
use crate::text::{among, fold, head, words};
use crate::{Measure, Unit};

/// Only this many characters of a cell are looked at, so that a long one costs no time.
const MOST_CHARACTERS: usize = 200;

/// One size of a cell, and the words after it.
pub(super) struct Part<'a> {
    pub size: &'a str,
    words: &'a str,
}

/// The parts of a cell. An x divides them only before a number, and not at the end of a word.
pub(super) fn parts(cell: &str) -> impl Iterator<Item = Part<'_>> {
    let cell = head(cell, MOST_CHARACTERS);
    let divides = move |&(at, mark): &(usize, &str)| {
        let word = cell[..at].rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or("");
        let next = cell[at + mark.len()..].trim_start();
        let goes_on = next.starts_with(|c: char| c.is_numeric() || "~≈.".contains(c));
        goes_on && (word.chars().count() < 2 || Unit::named(&word.to_lowercase()).is_some())
    };
    let marks = cell.match_indices(Measure::TIMES).filter(divides).chain([(cell.len(), "")]);
    let mut start = 0;
    marks.map(move |(end, mark)| {
        let text = cell[start..end].trim();
        start = end + mark.len();
        part(text)
    })
}

/// Splits after the longest start that is a size. Without one, all is the size, so that a refusal shows it.
fn part(text: &str) -> Part<'_> {
    let before_words = text.rmatch_indices([' ', ',', '(']).map(|(at, _)| at);
    let before_a_letter = text.strip_suffix(char::is_alphabetic).map(str::len);
    let ends = [text.len()].into_iter().chain(before_words).chain(before_a_letter);
    // What is cut off must be words, and no further digits of the size.
    let are_words = |rest: &str| !rest.trim_start_matches([' ', ',']).starts_with(char::is_numeric);
    let mut splits = ends.map(|end| text.split_at(end));
    let (size, rest) =
        splits.find(|(size, rest)| is_size(size) && are_words(rest)).unwrap_or((text, ""));
    Part { size: size.trim(), words: rest.trim_matches([' ', ',']) }
}

/// How many sizes it starts with.
pub(super) fn count(cell: &str) -> usize {
    parts(cell).take_while(|part| is_size(part.size)).count()
}

/// Its words, but for those that only name a side.
pub(super) fn remark(cell: &str) -> String {
    let names_side = |words: &str| SIDE_WORDS.iter().any(|list| among(list, &fold(words)));
    let remarks = parts(cell).map(|part| part.words);
    Vec::from_iter(remarks.filter(|words| !words.is_empty() && !names_side(words))).join(" ")
}

/// Whether it says that the width comes first, as "300 wide x 900 long" does.
pub(super) fn has_width_first(cell: &str) -> bool {
    let [long, wide, _] = SIDE_WORDS;
    let says =
        |part, list| parts(cell).nth(part).is_some_and(|part| among(list, &fold(part.words)));
    says(0, wide) && says(1, long)
}

/// The order of the sizes, if a heading such as "Size (T x W x L)" names the length and the others.
pub(super) fn order_in(title: &str) -> Option<Vec<Role>> {
    let role = |word: &&str| {
        let heading = Heading::new(word);
        let axis = heading.role().filter(|role| Role::AXES.contains(role));
        axis.or(among(HEIGHTS, &heading.name).then_some(Role::Thickness))
    };
    let folded = fold(head(title, MOST_CHARACTERS));
    // As in "LxWxT".
    let is_joined =
        |word: &&str| word.len() % 2 == 1 && word.split('x').all(|letter| letter.len() == 1);
    let apart = |word| if is_joined(&word) { word.split('x').collect() } else { vec![word] };
    let all = words(&folded).into_iter().flat_map(apart);
    let order = Vec::from_iter(all.filter(|&word| word != "x").filter_map(|word| role(&word)));
    let has_once = |role| order.iter().filter(|&&other| other == role).count() == 1;
    (has_once(Role::Length) && has_once(Role::Width) && order.len() <= 3).then_some(order)
}
