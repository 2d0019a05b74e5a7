//! Gives a column a role by what its cells hold, where its heading is not known.

use std::collections::BTreeSet;

use super::sides::SAMPLE;
use super::{Column, Reading};
use crate::read::table::cells::{is_among, is_size};
use crate::read::table::columns::Columns;
use crate::read::table::doubts::names_a_board;
use crate::read::table::role::{Kind, Role};
use crate::read::table::vocabulary::*;
use crate::text::{among, fold};
use crate::{Setting, warning};

/// Whether it is the word with letters after its first left out.
fn abbreviates(short: &str, word: &str) -> bool {
    let mut letters = word.chars();
    short.len() > 1
        && short.chars().next() == word.chars().next()
        && short.chars().all(|own| letters.any(|letter| letter == own))
}

impl Reading<'_> {
    pub(super) fn read_contents(&mut self, dropped: &[Role]) {
        let (given, length) = (self.hints.settings.columns.as_ref(), self.columns[&Role::Length]);
        for index in self.open.clone() {
            let rows = self.below.iter().filter(|row| is_size(length.of(row))).take(SAMPLE);
            let cells = BTreeSet::from_iter(
                rows.clone().map(|row| row.cell(index)).filter(|cell| !cell.is_empty()),
            );
            let (heading, is_free) =
                (&self.headings[index], |role| !self.has(role) && !dropped.contains(&role));
            // One initial could be anything, such as L for left.
            let has_initials =
                ["l", "w"].iter().all(|own| cells.iter().any(|cell| fold(cell) == *own));
            let is_way = |cell: &str| match cell.len() {
                ..=2 => has_initials && is_among("l|w", cell),
                _ => ["length|width", LENGTHWISE, CROSSWISE].iter().any(|own| is_among(own, cell)),
            };
            let is_rule =
                |cell: &&str| is_way(cell) || is_among(NO, cell) || is_among(NO_GRAIN, cell);
            let has = |list| cells.iter().any(|cell| is_among(list, cell));
            let is_of_items = self.hints.kind == Kind::Items && !heading.is_edge;
            let role = if among(NUMBERS, &heading.name)
                && self.holds_counts(index)
                && !cells.is_empty()
                && is_free(Role::Demand)
            {
                if index > length.index {
                    self.settle(Role::Demand, index);
                    continue;
                }
                // Before the sides it may number the parts, and then it leads the row and has no number twice.
                let follows_name =
                    self.columns.get(&Role::Name).is_some_and(|own| own.index < index);
                if !follows_name && cells.len() == rows.count() {
                    continue;
                }
                Role::Demand
            } else if is_of_items
                && is_free(Role::Kind)
                && cells.len() > 1
                && (has(STOCK_KINDS) || (has(SHEET_KINDS) && has(PART_KINDS)))
                && TYPE_WORDS.split('|').any(|word| heading.name.ends_with(word))
            {
                self.settle(Role::Kind, index);
                continue;
            } else if is_of_items
                && is_free(Role::Grain)
                && cells.iter().all(is_rule)
                && cells.iter().any(|cell| is_way(cell))
            {
                Role::Grain
            } else if is_of_items
                && is_free(Role::Material)
                && self.has(Role::Name)
                && cells.len() > 1
                && cells.iter().all(|cell| names_a_board(cell))
                && heading.hint.is_none()
                // A bare word such as "Oak" may be a finish, unless the heading is short for "material".
                && (cells.iter().any(|cell| !cell.chars().all(char::is_alphabetic))
                    || MATERIALS.split('|').any(|word| abbreviates(&heading.name, word)))
            {
                Role::Material
            } else {
                continue;
            };
            let warning =
                warning!("{} was read as the {role}, by what its cells say", self.title(index));
            self.notes.push(
                warning
                    .advise("{=} leaves it out", Setting::Columns)
                    .offer([Columns::also(given, role, "-")]),
            );
            self.settle(role, index);
        }
    }

    fn settle(&mut self, role: Role, index: usize) {
        self.open.retain(|&own| own != index);
        self.columns.insert(role, Column::whole(index));
    }
}
