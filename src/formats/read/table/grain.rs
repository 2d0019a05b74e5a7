//! A cell's rule on grain or turning.

use super::cells::{is_absent, is_among, yes_or_no};
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::*;
use crate::text::{among, fold, head, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// The cell leaves it to the settings.
    None,
    MayTurn,
    AsListed,
    /// The grain runs along the part's width, so that side must lie along the sheet's length.
    Across,
}

/// `None` for a word that is not known.
pub(super) fn of_rotation(cell: &str) -> Option<Rule> {
    match yes_or_no(cell) {
        Ok(None) => Some(Rule::None),
        Ok(Some(true)) => Some(Rule::MayTurn),
        Ok(Some(false)) => Some(Rule::AsListed),
        Err(_) if is_among(MAY_TURN, cell) => Some(Rule::MayTurn),
        Err(_) if is_among(MAY_NOT_TURN, cell) => Some(Rule::AsListed),
        Err(_) => is_among(NO_RULE, cell).then_some(Rule::None),
    }
}

/// What a table's header and its other cells say about the words in its column of grain.
pub(super) struct GrainColumn {
    /// The headings of the length and the width, which a cell may name.
    sides: [Heading; 2],
    /// Whether any cell is a V. Then H is horizontal, and else it may be the height.
    has_vertical: bool,
    /// Whether the sides are a width and a height. A door's grain then runs along its height.
    stands_upright: bool,
}

impl GrainColumn {
    pub fn new(title: &str, sides: [&str; 2], has_vertical: bool) -> Self {
        let sides = sides.map(Heading::new);
        // "Oriented" and "No rotation" only forbid turning.
        let is_of_grain = !words(&fold(title))
            .iter()
            .any(|word| *word == "oriented" || Heading::new(word).role() == Some(Role::Rotate))
            && Heading::new(title).meaning.is_none_or(|(_, rank)| rank < NAMES.len());
        let stands_upright = is_of_grain
            && among(HEIGHTS, &sides[1].name)
            && (sides[0].role() == Some(Role::Width) || sides[0].name == "base");
        Self { sides, has_vertical, stands_upright }
    }

    /// `None` for a word that is not known.
    pub fn rule(&self, cell: &str) -> Option<Rule> {
        let [along, across] = match self.stands_upright {
            true => [Rule::Across, Rule::AsListed],
            false => [Rule::AsListed, Rule::Across],
        };
        let folded = fold(head(cell, 60));
        let words = words(&folded);
        let has = |list| {
            is_among(list, cell) || words.iter().any(|word| word.len() > 1 && among(list, word))
        };
        let may_name_a_side = |word: &&&str| {
            !(**word == "h" && self.has_vertical) && (word.len() > 1 || words.len() == 1)
        };
        let named = words.iter().filter(may_name_a_side).find_map(|word| self.side_named(word));
        match (yes_or_no(cell), named) {
            _ if is_among(NO_RULE, cell) || (is_absent(cell) && folded != "none") => {
                Some(Rule::None)
            }
            (Ok(Some(false)), _) => Some(Rule::MayTurn),
            _ if is_among(NO_GRAIN, cell) => Some(Rule::MayTurn),
            _ if is_among(MAY_NOT_TURN, cell) => Some(Rule::AsListed),
            _ if words.len() > 1 && words.iter().any(|word| among(NEGATIONS, word)) => None,
            // Where a grain is a number, 0 is none, 1 is along the part and 2 across it.
            _ if cell == "2" => Some(across),
            (Ok(_), _) => Some(along),
            _ if has(VERTICAL) => Some(Rule::Across),
            _ if has(CROSSWISE) => Some(across),
            (_, Some(Side::First)) => Some(Rule::AsListed),
            (_, Some(Side::Second)) => Some(Rule::Across),
            (_, Some(Side::Length)) => Some(along),
            (_, Some(Side::Width)) => Some(across),
            _ if has(HORIZONTAL) => Some(Rule::AsListed),
            _ => has(LENGTHWISE).then_some(along),
        }
    }

    fn side_named(&self, word: &str) -> Option<Side> {
        let named = Heading::new(word);
        let role = named.role().filter(|role| role.is_a_side());
        let is_height = |heading: &Heading| among(HEIGHTS, &heading.name);
        let is_same = |side: &Heading| {
            side.name == named.name
                || (role.is_some() && side.role() == role)
                || (is_height(side) && is_height(&named))
        };
        match self.sides.iter().position(is_same) {
            Some(0) => Some(Side::First),
            Some(_) => Some(Side::Second),
            None => role.map(|role| if role == Role::Length { Side::Length } else { Side::Width }),
        }
    }
}

/// The side that a word names: by the table's own headings, or else by its usual meaning.
enum Side {
    First,
    Second,
    Length,
    Width,
}
