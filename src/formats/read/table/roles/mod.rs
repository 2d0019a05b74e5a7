//! Gives each column of a header the role that its heading names.

mod candidates;
mod contents;
mod edges;
mod rivals;
mod sides;

use candidates::Draft;

use super::cells;
use super::column::Column;
use super::header::Header;
use super::heading::Heading;
use super::price::Basis;
use super::role::Role;
use super::vocabulary::{COST_RANK, COUNTS_OR_NAMES, HEIGHTS, IN_STOCK, SPANISH};
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::text::among;
use crate::write::clean_list::ON_LABELS;
use crate::{Setting, note};

/// Completes a header that has its titles and the columns that the user picked. `None` if it has no sides.
///
/// With `guesses`, initials, misspellings, one heading over both sides and a single side count too.
pub(super) fn assign(
    mut header: Header,
    below: &[Row],
    guesses: bool,
    hints: Hints,
) -> Option<Header> {
    for index in 0..header.titles.len() {
        if header.role_at(index).is_some() || header.labels.contains(&index) {
            continue;
        }
        match header.titles[index].ends_with(ON_LABELS) {
            true => header.labels.push(index),
            false => header.unknown.push(index),
        }
    }
    let headings = header.titles.iter().map(|title| Heading::new(title)).collect();
    let mut draft = Draft { header, headings, below, hints, candidates: Vec::new() };
    draft.recognise();
    draft.drop_positions();
    if !hints.is_stock {
        draft.find_edges();
    }
    draft.read_letters();
    if guesses {
        draft.respell();
        draft.read_initials();
    }
    draft.settle_heights();
    if guesses {
        draft.spread_dimensions();
        draft.read_qualified_sides();
    }
    let has_both_sides = draft.has_both_sides();
    if !(has_both_sides || (guesses && draft.settle_one_side())) {
        return None;
    }
    draft.respell();
    draft.read_kinds();
    draft.choose_among_rivals();
    if has_both_sides {
        draft.settle_depth();
        draft.prefer_larger_sizes();
    }
    draft.read_contents();
    draft.header.unknown.sort_unstable();
    Some(draft.header)
}

impl Draft<'_> {
    /// The role that a heading gives its column in this table, and its rank.
    fn meaning(&self, heading: &Heading, index: usize) -> Option<(Role, usize)> {
        let is_stock = self.hints.is_stock;
        let is_spanish = || self.headings.iter().any(|other| other.is_among(SPANISH));
        let may_count = (is_stock && heading.is_among(IN_STOCK))
            || (heading.is_among(COUNTS_OR_NAMES) && !(heading.name == "nombre" && is_spanish()));
        if may_count && self.holds_counts(index) {
            return Some((Role::Demand, usize::MAX));
        }
        let title = self.header.title_at(index);
        match heading.meaning? {
            // The price of a metre of its material is not what a part is worth.
            (Role::Value, _) if !is_stock && !Basis::is_a_piece(title) => None,
            (role, COST_RANK) => is_stock.then_some((role, 0)),
            // A section that is no single width, such as 45x95, is a material like any other profile.
            (Role::Section, rank) if is_stock && !self.filled(index).all(cells::is_size) => {
                Some((Role::Material, rank + COST_RANK))
            }
            // "Glass" over yes and no says whether a part has any.
            (Role::Material, _) if cells::are_marks(self.filled(index)) => None,
            (role, _) if role.is_only_for_stock() && !is_stock => None,
            (role, _) if role.is_only_for_parts() && is_stock => None,
            meaning => Some(meaning),
        }
    }

    /// Makes each column with a known heading a candidate for its role.
    fn recognise(&mut self) {
        for index in self.header.unknown.clone() {
            if let Some((role, rank)) = self.meaning(&self.headings[index], index) {
                self.propose_ranked(role, rank, Column::whole(index));
            }
        }
    }

    /// Takes a heading for the name that it nearly spells, if no other column has that role.
    fn respell(&mut self) {
        for index in self.header.unknown.clone() {
            let heading = &self.headings[index];
            let is_unknown = heading.meaning.is_none()
                && !heading.is_among(HEIGHTS)
                && !heading.is_among(COUNTS_OR_NAMES)
                && !heading.is_only_for_labels();
            let Some(name) = is_unknown.then(|| heading.near_miss()).flatten() else { continue };
            let heading = heading.respelt(name);
            match self.meaning(&heading, index) {
                Some((Role::Demand, _)) if !self.holds_counts(index) => continue,
                Some((role, rank)) if role != Role::Name && !self.has(role) => {
                    self.propose_ranked(role, rank, Column::whole(index));
                }
                None if among(HEIGHTS, name) && !self.has_both_sides() => {
                    self.headings[index] = heading
                }
                _ => continue,
            }
            let note = note!("{} was read as \"{name}\"", self.header.name_at(index));
            self.header.notes.push(note.advise("{} can say otherwise", Setting::Columns));
        }
    }
}
