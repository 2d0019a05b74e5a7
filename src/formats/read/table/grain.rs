//! A cell's rule on grain or turning.

use super::cells::{is_absent, is_among, yes_or_no};
use super::header::Header;
use super::heading::{Heading, role_named};
use super::role::Role;
use super::vocabulary::*;
use crate::read::row::Row;
use crate::text::{among, fold, head, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// The cell leaves it to the settings.
    None,
    MayTurn,
    /// The part may not turn.
    AsListed,
    /// The grain runs along the part's width, so that side must lie along the sheet's length.
    Across,
}

/// The rule in a cell of a column on turning. `None` for a word that is not known.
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

/// Whether a cell of a column on turning says only how its part lies, as "L,L" and "180" do.
pub(super) fn lies_as_listed(cell: &str) -> bool {
    let folded = fold(head(cell, 60));
    let words = words(&folded);
    !words.is_empty() && words.iter().all(|word| among(LIES_AS_LISTED, word))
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
    pub fn new(header: &Header, rows: &[Row]) -> Self {
        let title = header.title(Role::Grain);
        let sides = Role::SIDES.map(|side| Heading::new(header.title(side)));
        // "Oriented" and "No rotation" only forbid turning.
        let is_on_turning =
            |word: &&str| *word == "oriented" || role_named(word) == Some(Role::Rotate);
        let is_of_grain = !words(&fold(title)).iter().any(is_on_turning)
            && Heading::new(title).meaning.is_none_or(|(_, rank)| rank < NAMES.len());
        let is_a_width = sides[0].role() == Some(Role::Width) || sides[0].name == "base";
        Self {
            has_vertical: rows
                .iter()
                .any(|row| header.cell(row, Role::Grain).eq_ignore_ascii_case("v")),
            stands_upright: is_of_grain && is_a_width && sides[1].is_among(HEIGHTS),
            sides,
        }
    }

    /// The rule in one of its cells. `None` for a word that is not known.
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
        let named = words.iter().filter(may_name_a_side).find_map(|word| self.along_side(word));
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
            (_, Some(rule)) => Some(rule),
            _ if has(HORIZONTAL) => Some(Rule::AsListed),
            _ => has(LENGTHWISE).then_some(along),
        }
    }

    /// The rule for a grain along the side that a word names: by the table's own headings, or else by its usual meaning.
    fn along_side(&self, word: &str) -> Option<Rule> {
        let named = Heading::new(word);
        let role = named.role().filter(|role| role.is_a_side());
        let is_same = |side: &Heading| {
            side.name == named.name
                || (role.is_some() && side.role() == role)
                || (side.is_among(HEIGHTS) && named.is_among(HEIGHTS))
        };
        let is_along_first = match self.sides.iter().position(is_same) {
            Some(side) => side == 0,
            None => (role? == Role::Length) != self.stands_upright,
        };
        Some(if is_along_first { Rule::AsListed } else { Rule::Across })
    }
}
