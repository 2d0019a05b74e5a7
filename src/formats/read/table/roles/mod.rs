//! Gives each column of a header the role that its heading names.

mod contents;
mod edges;
mod reading;
mod rivals;
mod sides;

use reading::Reading;

use super::cells;
use super::column::Column;
use super::header::Header;
use super::heading::Heading;
use super::price::Basis;
use super::role::Role;
use super::vocabulary::{COST_RANK, COUNTS_OR_NAMES, HEIGHTS, IN_STOCK, SPANISH};
use crate::read::hints::{Hints, Kind};
use crate::read::row::Row;
use crate::text::among;
use crate::write::clean_list::ON_LABELS;
use crate::{Setting, note};

/// Completes a header that has its titles and the columns that the user picked. `None` if it has no sides.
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
    let mut reading = Reading { header, headings, below, hints, candidates: Vec::new() };
    reading.recognise();
    reading.drop_positions();
    if hints.kind == Kind::Items {
        reading.find_edges();
    }
    reading.read_letters();
    if guesses {
        reading.respell();
        reading.read_initials();
    }
    reading.settle_heights();
    if guesses {
        reading.spread_dimensions();
        reading.read_qualified_sides();
    }
    let has_both_sides = Role::SIDES.iter().all(|&side| reading.has(side));
    if !(has_both_sides || (guesses && reading.settle_one_side())) {
        return None;
    }
    reading.respell();
    reading.read_kinds();
    reading.choose_among_rivals();
    if has_both_sides {
        reading.settle_depth();
        reading.prefer_larger_sizes();
    }
    reading.read_contents();
    reading.header.unknown.sort_unstable();
    Some(reading.header)
}

impl Reading<'_> {
    /// The role that a heading gives its column in this table, and its rank.
    fn meaning(&self, heading: &Heading, index: usize) -> Option<(Role, usize)> {
        let is_of_stock = self.hints.kind == Kind::Sheets;
        let is_spanish = || self.headings.iter().any(|other| among(SPANISH, &other.name));
        let may_count = (is_of_stock && among(IN_STOCK, &heading.name))
            || (among(COUNTS_OR_NAMES, &heading.name)
                && !(heading.name == "nombre" && is_spanish()));
        if may_count && self.holds_counts(index) {
            return Some((Role::Demand, usize::MAX));
        }
        let filled =
            || self.below.iter().map(|row| row.cell(index)).filter(|cell| !cell.is_empty());
        match heading.meaning? {
            // The price of a metre of its material is not what a part is worth.
            (Role::Value, _)
                if !is_of_stock && Basis::named_in(&self.header.titles[index]) != Ok(None) =>
            {
                None
            }
            (role, COST_RANK) => is_of_stock.then_some((role, 0)),
            // A section that is no single width, such as 45x95, is a material like any other profile.
            (Role::Section, rank) if is_of_stock && !filled().all(cells::is_size) => {
                Some((Role::Material, rank + COST_RANK))
            }
            // "Glass" over yes and no says whether a part has any.
            (Role::Material, _) if cells::are_marks(filled()) => None,
            (role, _) if role.is_only_for_stock() && !is_of_stock => None,
            (role, _) if role.is_only_for_parts() && is_of_stock => None,
            meaning => Some(meaning),
        }
    }

    fn recognise(&mut self) {
        for index in self.header.unknown.clone() {
            if let Some((role, rank)) = self.meaning(&self.headings[index], index) {
                self.propose(role, rank, Column::whole(index));
            }
        }
    }

    /// Takes a heading for the name that it nearly spells, if no other column has that role.
    fn respell(&mut self) {
        for index in self.header.unknown.clone() {
            let heading = &self.headings[index];
            let is_unknown = heading.meaning.is_none()
                && !among(HEIGHTS, &heading.name)
                && !among(COUNTS_OR_NAMES, &heading.name)
                && !heading.is_only_for_labels();
            let Some(name) = is_unknown.then(|| heading.near_miss()).flatten() else { continue };
            let heading = heading.respelt(name);
            let lacks_a_side = Role::SIDES.iter().any(|&side| !self.has(side));
            match self.meaning(&heading, index) {
                Some((Role::Demand, _)) if !self.holds_counts(index) => continue,
                Some((role, rank)) if role != Role::Name && !self.has(role) => {
                    self.propose(role, rank, Column::whole(index));
                }
                None if among(HEIGHTS, name) && lacks_a_side => self.headings[index] = heading,
                _ => continue,
            }
            let note = note!("{} was read as \"{name}\"", self.header.name_at(index));
            self.header.notes.push(note.advise("{} can say otherwise", Setting::Columns));
        }
    }
}
