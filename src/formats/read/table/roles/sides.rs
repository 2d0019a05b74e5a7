//! Finds the sides and the thickness among headings that do not simply name them.

use super::{Candidate, Column, Reading};
use crate::read::Row;
use crate::read::table::axes::are_flat;
use crate::read::table::cells::is_size;
use crate::read::table::columns::Columns;
use crate::read::table::doubts::is_larger_size;
use crate::read::table::heading::Stage;
use crate::read::table::role::{Kind, Role};
use crate::read::table::size_cell;
use crate::read::table::vocabulary::*;
use crate::text::among;
use crate::{Setting, note, warning};

/// The rows that tell what a column holds.
pub(super) const SAMPLE: usize = 200;

impl Reading<'_> {
    /// Beside two other sides, x and y are where a part lies.
    pub(super) fn drop_positions(&mut self) {
        let is_position = |own: &Candidate| {
            own.role <= Role::Width && among("x|y", &self.headings[own.column.index].name)
        };
        let (positions, others): (Vec<Candidate>, Vec<_>) =
            self.candidates.iter().partition(|own| is_position(own));
        let has = |role| others.iter().any(|own| own.role == role);
        if positions.len() == 2
            && has(Role::Width)
            && (has(Role::Length) || !self.open_among(HEIGHTS).is_empty())
        {
            self.candidates = others;
        }
    }

    /// Whether this may be a table of bars, or of rolls. Unless bars are given, no other column may hold the side.
    pub(super) fn may_lack(&self, side: Role) -> bool {
        let holds_sizes = |&index: &usize| {
            !among(SERIAL_NUMBERS, &self.headings[index].name)
                && self.below.iter().any(|row| is_size(row.cell(index)))
        };
        self.hints.may_lack_a_side
            && (side == Role::Width || self.hints.kind == Kind::Sheets)
            && (self.hints.settings.has(Setting::Bar) || !self.open.iter().any(holds_sizes))
    }

    /// "C, L" are Portuguese for the length and the width, and "L, l" French.
    pub(super) fn read_initials(&mut self) {
        let is_l = |own: &&Candidate| {
            own.role == Role::Length && self.headings[own.column.index].name == "l"
        };
        let ells: Vec<usize> =
            self.candidates.iter().filter(is_l).map(|own| own.column.index).collect();
        let (length, width) = match (ells.as_slice(), self.open_among("c").as_slice()) {
            _ if self.has(Role::Width) => return,
            (&[l], &[c]) => (c, l),
            (&[first, second], _) if self.titles[first].starts_with('l') => (second, first),
            (&[first, second], _) => (first, second),
            _ => return,
        };
        self.candidates.retain(|own| !ells.contains(&own.column.index));
        self.propose_sides(length, width);
    }

    fn propose_sides(&mut self, length: usize, width: usize) {
        self.propose(Role::Length, 0, Column::whole(length));
        self.propose(Role::Width, 0, Column::whole(width));
        self.notes.push(note!(
            "{} was read as the length and {} as the width",
            self.title(length),
            self.title(width)
        ));
    }

    /// Sides that are only told apart, as A and B or as "Side 1" and "Side 2".
    pub(super) fn read_letters(&mut self) {
        let lettered = |letter: &str| {
            let is_stem = |stem: &str| {
                (stem.is_empty() && letter.parse::<u8>().is_err())
                    || among(SIDES, stem)
                    || among(DIMENSIONS, stem)
            };
            let is_side = |index: &usize| {
                self.headings[*index].name.strip_suffix(letter).is_some_and(is_stem)
            };
            (0..self.titles.len())
                .find(is_side)
                .filter(|&index| self.below.iter().any(|row| is_size(row.cell(index))))
        };
        let pair =
            SIDE_LETTERS.iter().find_map(|letters| lettered(letters[0]).zip(lettered(letters[1])));
        let Some((length, width)) =
            pair.filter(|_| !self.has(Role::Length) && !self.columns.contains_key(&Role::Width))
        else {
            return;
        };
        if self.candidates.iter().all(|own| own.role != Role::Width || own.column.index == width) {
            self.candidates.retain(|own| own.column.index != width);
            self.propose_sides(length, width);
        }
    }

    /// A depth beside both sides is the third size, if that makes the parts flat.
    pub(super) fn settle_depth(&mut self, dropped: &[Role]) {
        let has_height = self.headings.iter().any(|heading| among(HEIGHTS, &heading.name));
        let initials = self.open_among("d|p").into_iter().filter(|_| has_height);
        let Some(depth) = self.open_among(DEPTHS).into_iter().chain(initials).next() else {
            return;
        };
        let sizes = [self.columns[&Role::Length], self.columns[&Role::Width], Column::whole(depth)];
        if !self.has(Role::Thickness)
            && !dropped.contains(&Role::Thickness)
            && are_flat(sizes, self.below)
        {
            self.open.retain(|&index| index != depth);
            self.columns.insert(Role::Thickness, sizes[2]);
            self.has_three_sizes = true;
        }
    }

    /// A side with a word that we do not know is the one to cut, if it is a little larger in every row.
    pub(super) fn prefer_larger_sizes(&mut self) {
        let given = self.hints.settings.columns.as_ref();
        let is_picked = |role| matches!(given, Some(Columns::Picked(picks)) if picks.iter().any(|pick| pick.0 == role));
        let mut former = Vec::new();
        for role in [Role::Length, Role::Width].into_iter().filter(|&role| !is_picked(role)) {
            let own = self.columns[&role];
            let Some(heading) =
                self.headings.get(own.index).filter(|heading| heading.stage != Stage::Raw)
            else {
                continue;
            };
            let is_raw = |&index: &usize| {
                let other = &self.headings[index];
                let is_same_side = (other.hint.is_some()
                    && other.hint == heading.meaning.map(|meaning| meaning.0))
                    || (heading.name.len() > 2 && other.name.contains(&heading.name));
                is_same_side
                    && !other.is_edge
                    && other.stage == Stage::Plain
                    && is_larger_size(Column::whole(index), own, self.below.iter()) == Some(true)
            };
            if let Some(raw) = self.open.iter().copied().find(is_raw) {
                self.open.retain(|&index| index != raw);
                self.columns.insert(role, Column::whole(raw));
                self.columns.insert(Role::FINISHED[role as usize], own);
                former.push((role, own.index, raw));
            }
        }
        let Some(&(role, own, raw)) = former.first() else { return };
        let more =
            former.get(1).map_or_else(String::new, |other| format!(",{}={}", other.0, other.1 + 1));
        let warning = warning!(
            "{} is larger than {}, and was taken for the size to cut",
            self.title(raw),
            self.title(own)
        );
        let choice = Columns::also(given, role, own + 1) + &more;
        self.notes.push(warning.advise("{=} changes that", Setting::Columns).offer([choice]));
    }

    /// Gives a height, or else a depth, the role that is missing.
    pub(super) fn settle_heights(&mut self) {
        let sides = (self.has(Role::Length), self.has(Role::Width));
        let mut heights = self.open_among(HEIGHTS);
        if heights.is_empty() && sides.0 != sides.1 {
            heights = [DEPTHS, OTHER_SIDES]
                .into_iter()
                .map(|list| self.open_among(list))
                .find(|open| !open.is_empty())
                .unwrap_or_default();
        }
        if heights.is_empty() {
            return;
        }
        // "Base" and "Altezza" are the Italian pair.
        if let (&[base], (false, false)) = (self.open_among("base").as_slice(), sides) {
            self.propose(Role::Length, 0, Column::whole(base));
            return self.settle_heights();
        }
        let stages = |indices: &[usize]| {
            indices
                .iter()
                .map(|&index| self.headings[index].stage)
                .collect::<std::collections::BTreeSet<_>>()
        };
        let role = match sides {
            _ if stages(&heights).len() < heights.len() => return,
            // Width and height are PackingSolver's names, and many others', for our length and width.
            (false, true) if !self.columns.contains_key(&Role::Width) => {
                let widths = self.candidates.iter_mut().filter(|own| own.role == Role::Width);
                widths.for_each(|own| own.role = Role::Length);
                if self.titles[heights[0]] != "HEIGHT" {
                    let title = self.title(heights[0]);
                    self.notes.push(note!(
                        "{title} runs along the sheet's width, and the width along its length"
                    ));
                }
                Role::Width
            }
            (false, true) => Role::Length,
            (true, false) => Role::Width,
            (true, true) if !self.has(Role::Thickness) => {
                self.has_three_sizes = true;
                Role::Thickness
            }
            _ => return,
        };
        heights.into_iter().for_each(|index| self.propose(role, 0, Column::whole(index)));
    }

    /// One heading for both sides: over cells such as "720 x 560", or over the blank headings after it. Beside a known
    /// heading, the only column with such cells needs no known one.
    pub(super) fn spread_dimensions(&mut self) {
        let named =
            self.open_among(DIMENSIONS).into_iter().min_by_key(|&index| self.headings[index].stage);
        let sample = &self.below[..self.below.len().min(SAMPLE)];
        let has_pairs = |&index: &usize| {
            let filled =
                || sample.iter().map(|row| row.cell(index)).filter(|cell| !cell.is_empty());
            size_cell::count(&self.titles[index]) == 0
                && 2 * filled().filter(|cell| size_cell::count(cell) >= 2).count()
                    > filled().count()
        };
        let others = || {
            Some(Vec::from_iter(self.open.iter().copied().filter(has_pairs)))
                .filter(|own| own.len() == 1 && !self.candidates.is_empty())
        };
        let Some(index) = named.or_else(|| Some(others()?[0])) else { return };
        let end = (index + 1..self.titles.len()).find(|&next| !self.titles[next].is_empty());
        let sizes_in = |row: &Row| {
            let spanned = Vec::from_iter(
                (index..end.unwrap_or(row.cells.len()))
                    .map(Column::whole)
                    .filter(|own| is_size(own.of(row))),
            );
            match spanned.len() {
                2 | 3 => Some(
                    [Role::Length, Role::Width, Role::Thickness].into_iter().zip(spanned).collect(),
                ),
                _ => (size_cell::count(row.cell(index)) >= 2)
                    .then(|| Column::of_sizes(index, &self.titles[index], self.below)),
            }
        };
        let Some(columns): Option<Vec<_>> = sample.iter().find_map(sizes_in) else { return };
        let is_in_order = columns[0].0 == Role::Length && columns[1].0 == Role::Width;
        self.has_three_sizes = columns.len() == 3 && !self.has(Role::Thickness) && is_in_order;
        let order = Vec::from_iter(columns.iter().map(|own| own.0.to_string())).join(", ");
        for (role, column) in columns {
            if !self.has(role) {
                self.propose(role, 0, column);
            }
        }
        let title = self.title(index);
        self.notes.push(match is_in_order {
            true => note!(
                "under {title} the first size was read as the length and the second as the width"
            ),
            false => note!("under {title} the sizes were read as {order}"),
        });
    }
}
