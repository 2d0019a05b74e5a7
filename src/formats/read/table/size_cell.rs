//! A cell with several sizes, and perhaps words after them: "680 x 410 x 18 mm ply".

use super::cells::is_size;
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::{HEIGHTS, SIDE_WORDS};
use crate::text::{among, fold, head, words};
use crate::{Measure, Unit};

/// No such cell is longer, and a long one must not cost time.
const MOST_CHARACTERS: usize = 200;

/// Each size with the words after it. An x divides them only before a number, and not at the end of a word.
pub(super) fn parts(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let cell = head(cell, MOST_CHARACTERS);
    let divides = move |&(at, mark): &(usize, &str)| {
        let word = cell[..at].rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or("");
        let goes_on = cell[at + mark.len()..]
            .trim_start()
            .starts_with(|c: char| c.is_numeric() || "~≈.".contains(c));
        goes_on && (word.chars().count() < 2 || Unit::named(&word.to_lowercase()).is_some())
    };
    let marks = cell.match_indices(Measure::TIMES).filter(divides).chain([(cell.len(), "")]);
    marks.scan(0, move |start, (at, mark)| {
        Some(size_and_words(cell[std::mem::replace(start, at + mark.len())..at].trim()))
    })
}

/// The longest start that is a size. Without one, all of it, so that a refusal shows it.
fn size_and_words(text: &str) -> (&str, &str) {
    let ends = text.rmatch_indices([' ', ',', '(']).map(|(at, _)| at);
    let mut ends = [text.len()]
        .into_iter()
        .chain(ends)
        .chain(text.strip_suffix(char::is_alphabetic).map(str::len));
    // What is cut off must be words, and no further digits of the size.
    let end = ends.find(|&end| {
        is_size(&text[..end])
            && !text[end..].trim_start_matches([' ', ',']).starts_with(char::is_numeric)
    });
    let (size, rest) = text.split_at(end.unwrap_or(text.len()));
    (size.trim(), rest.trim_matches([' ', ',']))
}

/// The sizes that it starts with.
pub(super) fn count(cell: &str) -> usize {
    parts(cell).take_while(|(size, _)| is_size(size)).count()
}

/// Its words, but for those that only name a side.
pub(super) fn remark(cell: &str) -> String {
    let names_side = |words: &str| SIDE_WORDS.iter().any(|list| among(list, &fold(words)));
    let remarks = parts(cell).map(|(_, words)| words);
    Vec::from_iter(remarks.filter(|words| !words.is_empty() && !names_side(words))).join(" ")
}

/// Whether it says that the width comes first, as "300 wide x 900 long" does.
pub(super) fn has_width_first(cell: &str) -> bool {
    let mut says = parts(cell)
        .zip([SIDE_WORDS[1], SIDE_WORDS[0]])
        .map(|((_, words), list)| among(list, &fold(words)));
    (says.next(), says.next()) == (Some(true), Some(true))
}

/// The order of the sizes, if a heading such as "Size (T x W x L)" names the length and the others.
pub(super) fn order_in(title: &str) -> Option<Vec<Role>> {
    let role = |word: &&str| {
        let heading = Heading::new(word);
        let axis = heading.role().filter(|role| Role::AXES.contains(role));
        axis.or(among(HEIGHTS, &heading.name).then_some(Role::Thickness))
    };
    let folded = fold(head(title, MOST_CHARACTERS));
    let is_joined =
        |word: &&str| word.len() % 2 == 1 && word.split('x').all(|letter| letter.len() == 1);
    let all = words(&folded)
        .into_iter()
        .flat_map(|word| if is_joined(&word) { word.split('x').collect() } else { vec![word] });
    let order = Vec::from_iter(all.filter(|&word| word != "x").filter_map(|word| role(&word)));
    let has_once = |role| order.iter().filter(|&&other| other == role).count() == 1;
    (has_once(Role::Length) && has_once(Role::Width) && order.len() <= 3).then_some(order)
}
