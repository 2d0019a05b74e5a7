//! Finds the sides and the thickness among headings that do not simply name them.

use std::collections::BTreeSet;

use super::candidates::{Candidate, Draft};
use crate::note;
use crate::read::row::Row;
use crate::read::table::axes::are_flat;
use crate::read::table::cells::is_size;
use crate::read::table::column::Column;
use crate::read::table::columns::Pick;
use crate::read::table::heading::{Heading, Stage};
use crate::read::table::looks::{Likeness, likeness};
use crate::read::table::role::Role;
use crate::read::table::size_cell;
use crate::read::table::vocabulary::*;
use crate::text::among;

impl Draft<'_> {
    /// Beside two other sides, x and y are where a part lies.
    pub(super) fn drop_positions(&mut self) {
        let is_position = |candidate: &&Candidate| {
            candidate.role.is_a_side() && self.heading_of(candidate).is_among("x|y")
        };
        let (positions, others): (Vec<Candidate>, Vec<_>) =
            self.candidates.iter().partition(is_position);
        let has = |role| others.iter().any(|other| other.role == role);
        let has_a_height = !self.unknown_among(HEIGHTS).is_empty();
        if positions.len() == 2 && has(Role::Width) && (has(Role::Length) || has_a_height) {
            self.candidates = others;
        }
    }

    /// Makes it the header of a table of bars or of rolls, and returns whether it can be one.
    pub(super) fn settle_one_side(&mut self) -> bool {
        // An x that ticks a cell is no heading.
        let is_a_tick = matches!(&self.candidates[..], [only] if self.heading_of(only).name == "x")
            && !self.header.unknown.is_empty();
        if !self.hints.may_lack_a_side || is_a_tick {
            return false;
        }
        let missing = match Role::SIDES.map(|side| self.has(side)) {
            [true, _] => Role::Width,
            [_, true] if self.hints.is_stock => Role::Length,
            // In a slitting order, the width is the size that is cut from the bar.
            [_, true] if self.hints.may_have_bars && !self.header.has(Role::Width) => {
                self.rename_widths();
                Role::Width
            }
            _ => return false,
        };
        self.header.columns.insert(missing, Column::NONE);
        true
    }

    /// Makes every candidate for the width one for the length.
    fn rename_widths(&mut self) {
        for width in self.candidates.iter_mut().filter(|candidate| candidate.role == Role::Width) {
            width.role = Role::Length;
        }
    }

    /// Takes a heading such as "Bar length" for a side that no plainer heading names.
    pub(super) fn read_qualified_sides(&mut self) {
        for side in Role::SIDES {
            let names_it = |index, heading: &Heading| {
                heading.hint == Some(side)
                    && !heading.is_only_for_labels()
                    && self.holds_sizes(index)
            };
            let columns = if self.has(side) { Vec::new() } else { self.unknown_where(names_it) };
            for index in columns {
                self.propose(side, index);
            }
        }
    }

    /// "C, L" are Portuguese for the length and the width, and "L, l" French.
    pub(super) fn read_initials(&mut self) {
        let is_l = |candidate: &&Candidate| {
            candidate.role == Role::Length && self.heading_of(candidate).name == "l"
        };
        let ells = Vec::from_iter(self.candidates.iter().filter(is_l).map(|ell| ell.column.index));
        let (length, width) = match (ells.as_slice(), self.unknown_among("c").as_slice()) {
            _ if self.has(Role::Width) => return,
            (&[l], &[c]) => (c, l),
            (&[first, second], _) if self.header.titles[first].starts_with('l') => (second, first),
            (&[first, second], _) => (first, second),
            _ => return,
        };
        self.candidates.retain(|candidate| !ells.contains(&candidate.column.index));
        self.propose_sides(length, width);
    }

    fn propose_sides(&mut self, length: usize, width: usize) {
        self.propose(Role::Length, length);
        self.propose(Role::Width, width);
        let [length, width] = [length, width].map(|index| self.header.name_at(index));
        self.header.notes.push(note!("{length} was read as the length and {width} as the width"));
    }

    /// Finds sides that are only told apart, as A and B or as "Side 1" and "Side 2".
    pub(super) fn read_letters(&mut self) {
        if self.has(Role::Length) || self.header.has(Role::Width) {
            return;
        }
        let lettered = |letter: &str| {
            let is_stem = |stem: &str| {
                (stem.is_empty() && letter.parse::<u8>().is_err())
                    || among(SIDES, stem)
                    || among(DIMENSIONS, stem)
            };
            let is_side = |&index: &usize| {
                self.headings[index].name.strip_suffix(letter).is_some_and(is_stem)
            };
            (0..self.headings.len()).find(is_side).filter(|&index| self.holds_sizes(index))
        };
        let pair =
            SIDE_LETTERS.iter().find_map(|[first, second]| lettered(first).zip(lettered(second)));
        let Some((length, width)) = pair else { return };
        let mut widths = self.candidates.iter().filter(|candidate| candidate.role == Role::Width);
        if widths.all(|candidate| candidate.column.index == width) {
            self.candidates.retain(|candidate| candidate.column.index != width);
            self.propose_sides(length, width);
        }
    }

    /// A depth beside both sides is the third size, if that makes the parts flat.
    pub(super) fn settle_depth(&mut self) {
        let has_height = self.headings.iter().any(|heading| heading.is_among(HEIGHTS));
        let initials = self.unknown_among("d|p").into_iter().filter(|_| has_height);
        let Some(depth) = self.unknown_among(DEPTHS).into_iter().chain(initials).next() else {
            return;
        };
        let [length, width] = self.header.sides();
        let depth = Column::whole(depth);
        if self.is_free(Role::Thickness) && are_flat([length, width, depth], self.below) {
            self.header.settle(Role::Thickness, depth);
            self.header.has_three_sizes = true;
        }
    }

    /// A column such as "Length +5", with a side's name and an unknown word, is cut if it is a little larger in every row.
    pub(super) fn prefer_larger_sizes(&mut self) {
        let mut undoing = Vec::new();
        let mut names = Vec::new();
        for (side, finished) in Role::SIDES.into_iter().zip(Role::FINISHED) {
            let listed = self.header.columns[&side];
            let is_picked = self.hints.is_chosen(side);
            let Some(raw) = self.with_allowance(listed).filter(|_| !is_picked) else { continue };
            self.header.settle(side, Column::whole(raw));
            self.header.settle(finished, listed);
            undoing.extend([Pick::of_index(side, listed.index), Pick::of_index(Role::Label, raw)]);
            names.push([raw, listed.index].map(|index| self.header.name_at(index)));
        }
        if let Some([raw, listed]) = names.first() {
            let note = note!("{raw} is larger than {listed}, so it is the size to cut");
            self.header.note_choice(note, self.hints.choice(&undoing));
        }
    }

    /// The column that has the name of a side with a further word, and is a little larger.
    fn with_allowance(&self, side: Column) -> Option<usize> {
        let heading =
            self.headings.get(side.index).filter(|heading| heading.stage != Stage::Raw)?;
        let larger = self.unknown_where(|index, other| {
            let is_same_side = (other.hint.is_some() && other.hint == heading.role())
                || (heading.name.len() > 2 && other.name.contains(&heading.name));
            is_same_side
                && !other.is_only_for_labels()
                && other.stage == Stage::Plain
                && likeness(Column::whole(index), side, self.below.iter()) == Likeness::Larger
        });
        larger.first().copied()
    }

    /// Gives a height, or else a depth, the role that is missing.
    pub(super) fn settle_heights(&mut self) {
        let [has_length, has_width] = Role::SIDES.map(|side| self.has(side));
        let mut heights = self.unknown_among(HEIGHTS);
        for list in [DEPTHS, OTHER_SIDES] {
            if heights.is_empty() && has_length != has_width {
                heights = self.unknown_among(list);
            }
        }
        // Several heights must be of different stages, such as raw and finished.
        let stages = BTreeSet::from_iter(heights.iter().map(|&index| self.headings[index].stage));
        if heights.is_empty() || stages.len() < heights.len() {
            return;
        }
        let role = match (has_length, has_width) {
            // "Base" and "Altezza" are the Italian pair.
            (false, false) => {
                let &[base] = self.unknown_among("base").as_slice() else { return };
                self.propose(Role::Length, base);
                Role::Width
            }
            // Width and height are PackingSolver's names, and many others', for our length and width.
            (false, true) if !self.header.has(Role::Width) => {
                self.rename_widths();
                let title = self.header.name_at(heights[0]);
                let note =
                    note!("{title} runs along the sheet's width, and the width along its length");
                self.header
                    .notes
                    .extend((self.header.titles[heights[0]] != "HEIGHT").then_some(note));
                Role::Width
            }
            (false, true) => Role::Length,
            (true, false) => Role::Width,
            (true, true) if !self.has(Role::Thickness) => {
                self.header.has_three_sizes = true;
                Role::Thickness
            }
            (true, true) => return,
        };
        for index in heights {
            self.propose(role, index);
        }
    }

    /// Finds one heading for both sides: over cells such as "720 x 560", or over the blank headings after it.
    pub(super) fn spread_dimensions(&mut self) {
        if self.has(Role::Length) || self.has(Role::Width) {
            return;
        }
        let named = self.unknown_among(DIMENSIONS).into_iter();
        let named = named.min_by_key(|&index| self.headings[index].stage);
        let Some(index) = named.or_else(|| self.only_column_of_pairs()) else { return };
        let Some(columns) = self.sample().iter().find_map(|row| self.sizes_under(index, row))
        else {
            return;
        };
        let roles = Vec::from_iter(columns.iter().map(|&(role, _)| role));
        self.header.has_three_sizes = roles == Role::AXES && !self.has(Role::Thickness);
        for (role, column) in columns {
            if !self.has(role) {
                self.propose_ranked(role, 0, column);
            }
        }
        let title = self.header.name_at(index);
        let order = Vec::from_iter(roles.iter().map(Role::to_string)).join(", ");
        self.header.notes.push(match roles.starts_with(&Role::SIDES) {
            true => note!(
                "under {title} the first size was read as the length and the second as the width"
            ),
            false => note!("under {title} the sizes were read as {order}"),
        });
    }

    /// Beside a known heading, the only column with cells such as "720 x 560" needs no known one.
    fn only_column_of_pairs(&self) -> Option<usize> {
        let has_pairs = |index, _: &Heading| {
            let filled =
                || self.sample().iter().map(|row| row.cell(index)).filter(|cell| !cell.is_empty());
            let pairs = filled().filter(|cell| size_cell::count(cell) >= 2).count();
            size_cell::count(&self.header.titles[index]) == 0 && 2 * pairs > filled().count()
        };
        // Beside "Bar length", such cells are sections.
        let has_a_length = self.headings.iter().any(|heading| heading.hint == Some(Role::Length));
        match *self.unknown_where(has_pairs) {
            [only] if !self.candidates.is_empty() && !has_a_length => Some(only),
            _ => None,
        }
    }

    /// The sizes that a row has under a heading for both sides.
    fn sizes_under(&self, index: usize, row: &Row) -> Option<Vec<(Role, Column)>> {
        let titles = &self.header.titles;
        let end = (index + 1..titles.len()).find(|&next| !titles[next].is_empty());
        let spanned = (index..end.unwrap_or(row.cells.len())).map(Column::whole);
        let spanned = Vec::from_iter(spanned.filter(|column| is_size(column.of(row))));
        match spanned.len() {
            2 | 3 => Some(Role::AXES.into_iter().zip(spanned).collect()),
            _ => (size_cell::count(row.cell(index)) >= 2)
                .then(|| Column::of_sizes(index, &titles[index], self.below)),
        }
    }
}
