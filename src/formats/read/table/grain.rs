//! A cell's rule on grain or turning.

use super::cells::{is_absent, is_among, yes_or_no};
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::*;
use crate::text::{among, fold, head, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    None,
    MayTurn,
    AsListed,
    /// The grain runs along the part's width, so that side must lie along the sheet's length.
    Across,
}

/// `None` for a word that is not known.
pub(super) fn of_rotation(cell: &str) -> Option<Rule> {
    let words = [(MAY_TURN, Rule::MayTurn), (MAY_NOT_TURN, Rule::AsListed), (NO_RULE, Rule::None)];
    match yes_or_no(cell) {
        Ok(answer) => Some(
            answer.map_or(Rule::None, |turns| if turns { Rule::MayTurn } else { Rule::AsListed }),
        ),
        Err(_) => words.iter().find(|entry| is_among(entry.0, cell)).map(|entry| entry.1),
    }
}

/// The same for a grain column. `sides` are the headings of the length and the width, which a cell may
/// name, and `has_vertical` is whether any cell of the column is a V.
pub(super) fn of_grain(cell: &str, sides: &[Heading; 2], has_vertical: bool) -> Option<Rule> {
    if is_absent(cell) || [NO_GRAIN, NO_RULE].iter().any(|list| is_among(list, cell)) {
        return Some(Rule::None);
    }
    // Where a grain is a number, 0 is none, 1 is along the part and 2 across it.
    let own = [("2", Rule::Across), ("keep", Rule::AsListed), ("freetoturn", Rule::MayTurn)];
    if let Some((_, rule)) = own.into_iter().find(|own| is_among(own.0, cell)) {
        return Some(rule);
    }
    let folded = fold(head(cell, 60));
    let words = words(&folded);
    let has =
        |list| is_among(list, cell) || words.iter().any(|word| word.len() > 1 && among(list, word));
    // H is horizontal beside V, and else may be the height.
    let named = words
        .iter()
        .filter(|&&word| !(word == "h" && has_vertical) && (word.len() > 1 || words.len() == 1));
    let named = named.filter_map(|word| side_named(word, sides)).next();
    let is_denied = words.len() > 1 && words.iter().any(|word| among(NEGATIONS, word));
    match (yes_or_no(cell), named) {
        _ if is_denied => None,
        (Ok(Some(false)), _) => Some(Rule::None),
        (Ok(_), _) => Some(Rule::AsListed),
        _ if has(CROSSWISE) => Some(Rule::Across),
        (_, Some(Role::Width)) => Some(Rule::Across),
        (_, Some(_)) => Some(Rule::AsListed),
        _ => has(LENGTHWISE).then_some(Rule::AsListed),
    }
}

/// The side that a word names, first by this table's own headings.
fn side_named(word: &str, sides: &[Heading; 2]) -> Option<Role> {
    let own = Heading::new(word);
    let role = |heading: &Heading| {
        heading.meaning.map(|meaning| meaning.0).filter(|&role| role <= Role::Width)
    };
    let is_height = |heading: &Heading| among(HEIGHTS, &heading.name);
    let is_same = |side: &Heading| {
        side.name == own.name
            || (role(&own).is_some() && role(side) == role(&own))
            || (is_height(side) && is_height(&own))
    };
    sides.iter().position(is_same).map(|at| [Role::Length, Role::Width][at]).or(role(&own))
}
