//! Headers of several rows: joins the rows above and below to the one that names the sides.

use super::cells::{self, is_size};
use super::header::Header;
use super::heading::{Heading, stage_of};
use super::role::Role;
use super::vocabulary::{DIMENSIONS, IN_A_UNIT};
use crate::read::row::Row;
use crate::text::{among, fold, has_digits, head, words};
use crate::{Measure, Unit};

/// A header has at most this many rows above the one that names the sides.
const MOST_ABOVE: usize = 2;
/// A header has at most this many rows below the one that names the sides.
const MOST_BELOW: usize = 3;
/// A row of 1, 2, 3, ... numbers the columns, and is no part, if it has at least this many cells.
const NUMBERED_COLUMNS: usize = 4;

/// The headings of row `index` with those above it, and the first row that they come from.
pub(super) fn with_upper_rows(rows: &[Row], index: usize) -> (Vec<String>, usize) {
    let mut titles = rows[index].cells.clone();
    let mut first = index;
    for above in (index.saturating_sub(MOST_ABOVE)..index).rev() {
        let is_next = rows[above].number + (index - above) as u64 == rows[index].number;
        if is_next && is_upper_header(&rows[above], &titles) {
            titles = joined_above(&rows[above], &titles);
            first = above;
        }
    }
    (titles, first)
}

fn title(titles: &[String], column: usize) -> &str {
    titles.get(column).map_or("", String::as_str)
}

/// Whether `upper` has a known heading where `lower` has none, or says which sizes are raw, or which
/// columns are about edges.
fn is_upper_header(upper: &Row, lower: &[String]) -> bool {
    let adds = |(column, cell): (usize, &String)| match title(lower, column) {
        "" => Heading::new(cell).meaning.is_some(),
        _ => (qualifies(cell) || Heading::new(cell).is_edge) && upper.filled().count() > 1,
    };
    !upper.cells.iter().chain(lower).any(|cell| Measure::is_number(cell))
        && upper.cells.iter().enumerate().any(adds)
}

/// Whether it is a short text that says which sizes are meant, as "Raw" and "Finished size" do.
fn qualifies(cell: &str) -> bool {
    let folded = fold(head(cell, 200));
    let words = words(&folded);
    words.len() <= 3 && words.iter().any(|word| stage_of(word).is_some())
}

/// An upper heading stands in for a missing lower one, or qualifies those that it spans.
fn joined_above(upper: &Row, lower: &[String]) -> Vec<String> {
    let mut spanning = "";
    let joined = |column| {
        let above = upper.cell(column);
        spanning = if above.is_empty() { spanning } else { above };
        let over = Heading::new(spanning);
        let unit = over.unit.map_or("", Unit::symbol);
        match title(lower, column) {
            "" => above.to_owned(),
            below if below == spanning => below.to_owned(),
            below if over.is_edge && is_spanned(below, above) => format!("{spanning} {below}"),
            below if qualifies(spanning) => format!("{below} ({spanning})"),
            below if !unit.is_empty() && Heading::new(below).unit.is_none() => {
                format!("{below} ({unit})")
            }
            below => below.to_owned(),
        }
    };
    (0..upper.cells.len().max(lower.len())).map(joined).collect()
}

/// Whether a heading over edges reaches this column. Its end is not written, but it does not span the quantity.
fn is_spanned(below: &str, above: &str) -> bool {
    let role = Heading::new(below).role();
    !above.is_empty() || !matches!(role, Some(Role::Demand | Role::Grain | Role::Rotate))
}

/// The headings with those of the rows `below` that are part of the header, and how many those are.
pub(super) fn with_lower_rows(header: &Header, below: &[Row]) -> (Vec<String>, usize) {
    let mut titles = header.titles.clone();
    let mut taken = 0;
    for row in below.iter().take(MOST_BELOW) {
        if is_lower_header(row, header) {
            titles = joined_below(&titles, row);
        } else if !is_rule(row) && (!numbers_the_columns(row) || below.len() == taken + 1) {
            break;
        }
        taken += 1;
    }
    (titles, taken)
}

/// Whether it is a line of dashes, as under a header in Markdown.
pub(super) fn is_rule(row: &Row) -> bool {
    row.filled().all(|cell| cell.chars().all(|c| "-:=+ ─—".contains(c)))
}

pub(super) fn numbers_the_columns(row: &Row) -> bool {
    row.filled().count() >= NUMBERED_COLUMNS
        && row.filled().zip(1_u32..).all(|(cell, number)| cell.parse() == Ok(number))
}

fn is_lower_header(row: &Row, header: &Header) -> bool {
    let sides = Role::SIDES.map(|side| header.cell(row, side));
    if sides.into_iter().any(is_size) || Measure::is_number(header.cell(row, Role::Demand)) {
        return false;
    }
    let is_heading = |cell: &str| {
        let Heading { meaning, unit, .. } = Heading::new(cell);
        let is_unit = Unit::named(fold(cell).trim_matches(['(', ')', '[', ']'])).is_some();
        !has_digits(cell) && (is_unit || unit.is_some() || meaning.is_some() || qualifies(cell))
    };
    // Beside empty sides, text under a column that is used is a remark or the heading of a material.
    let is_beside = sides == ["", ""]
        && row.cell(0).is_empty()
        && row.filled().count() > 1
        && (0..row.cells.len())
            .all(|index| header.role_at(index).is_none() || row.cell(index).is_empty());
    is_beside || sides.into_iter().any(is_heading)
}

/// A lower heading stands in for a missing upper one, or is added to it in brackets.
fn joined_below(upper: &[String], lower: &Row) -> Vec<String> {
    let mut spanning = "";
    let joined = |column| {
        let above = title(upper, column);
        let below = lower.cell(column).trim_matches(['(', ')', '[', ']']);
        spanning = if above.is_empty() { spanning } else { above };
        if cells::is_absent(below) || below == above {
            above.to_owned()
        } else if !above.is_empty() || qualifies(below) || Heading::new(spanning).is_edge {
            format!("{spanning} ({below})")
        } else {
            below.to_owned()
        }
    };
    (0..upper.len().max(lower.cells.len())).map(joined).collect()
}

/// The nearest cell above a header that gives the unit of its sides: "Size (cm)", "All sizes in inches".
pub(super) fn unit_above(above: &[Row], last_side: usize) -> Option<(&str, Unit)> {
    let gives_unit = |cell: &str| {
        let heading = Heading::new(cell);
        let folded = fold(head(cell, 200));
        let words = words(&folded);
        let is_about_sizes = folded.contains(['(', '['])
            || words.iter().any(|word| among(DIMENSIONS, word))
            || matches!(*words, [.., before, _] if among(IN_A_UNIT, before));
        let is_about_another =
            heading.is_edge || heading.role().is_some_and(|role| !role.is_a_side());
        let unit = heading.unit.filter(|_| is_about_sizes && !is_about_another);
        unit.or_else(|| Unit::named(&folded).filter(|_| folded.len() > 1))
    };
    let plain = |row: &&Row| !row.filled().any(has_digits);
    let mut cells =
        above.iter().rev().filter(plain).flat_map(|row| row.cells.iter().take(last_side + 1));
    cells.find_map(|cell| Some((cell.as_str(), gives_unit(cell)?)))
}
