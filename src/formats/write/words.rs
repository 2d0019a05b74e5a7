//! Words and figures that several outputs share.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::{Entry, Measure, Ratio};
use twocut_problem::Direction;

/// "length" or "width".
pub fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Length => "length",
        Direction::Width => "width",
    }
}

/// Keeps a text from being read as markup, in SVG and HTML.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// With a capital first letter, which must be ASCII.
pub(super) fn capitalised(text: impl ToString) -> String {
    let text = text.to_string();
    text.get(..1).map_or_else(String::new, |first| first.to_ascii_uppercase() + &text[1..])
}

/// The text of a value, which is empty if there is none.
pub(super) fn or_empty(value: Option<impl ToString>) -> String {
    prefixed("", value)
}

/// The text of a value after a prefix, or nothing at all if there is no value.
pub(super) fn prefixed(prefix: &str, value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| prefix.to_owned() + &value.to_string())
}

pub(super) fn rounded_up(number: Ratio) -> u128 {
    number.numerator().div_ceil(number.denominator())
}

/// The margins in a sheet's entry: none, one if all edges have the same, or four.
pub(super) fn margins(sheet: &Entry) -> &[Measure] {
    match &sheet.margins {
        Some(edges) if *edges == [edges[0]; 4] => &edges[..1],
        Some(edges) => edges,
        None => &[],
    }
}

/// How far `value` is below `bound`, as a share of `bound`, rounded up so that no gap shows as 0.
pub fn gap(value: impl Into<u128>, bound: impl Into<u128>) -> String {
    let bound = bound.into();
    let shortfall = bound.saturating_sub(value.into());
    let thousandths = shortfall.saturating_mul(100_000).div_ceil(bound.max(1));
    format!("{}.{:03}%", thousandths / 1000, thousandths % 1000)
}

/// In seconds, or below one in milliseconds.
pub fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}

/// What the mark of a rounded size means, if the text has one.
pub(super) fn rounding_remark(text: &str) -> Option<&'static str> {
    let is_marked =
        text.split('~').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    is_marked.then_some("A size with ~ is rounded. JSON and CSV have more of its digits.")
}

/// The headings of the list's other columns, each once, in the order that these parts have them.
pub(super) fn detail_headings<'a>(
    parts: impl IntoIterator<Item = &'a Entry>,
) -> impl Iterator<Item = &'a str> {
    let mut seen = BTreeSet::new();
    let details = parts.into_iter().flat_map(|part| &part.details);
    details.map(|(heading, _)| heading.as_str()).filter(move |heading| seen.insert(*heading))
}

/// The text of a part under one of those headings, which is empty if it has none.
pub(super) fn detail(part: &Entry, wanted: &str) -> String {
    let details = part.details.iter().filter(|(heading, _)| heading == wanted);
    Vec::from_iter(details.map(|(_, text)| text.as_str())).join("; ")
}
