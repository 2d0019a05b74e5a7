//! Rows of words between a table's entries: headings that give a material, other headings, and remarks.

use super::cells::{self, has_word};
use super::columns::{HEADINGS, Pick};
use super::heading::is_label_of_a_material;
use super::looks;
use super::reader::{Table, Topic};
use super::role::Role;
use super::vocabulary::{BOARD_TITLES, PARTS, PLACES};
use crate::read::row::Row;
use crate::text::word_count;
use crate::{Setting, note, quoted, refusal};

/// A text of more words than this between the rows is a remark, and no heading.
const HEADING_WORDS: usize = 8;
/// After one of these marks, a remark may follow the name of a board.
const DASHES: [&str; 4] = [" — ", " – ", " - ", " -- "];
/// After one of these marks, a remark may follow if the whole is too long for a heading.
const OTHER_MARKS: [&str; 4] = [";", ":", ",", "("];

/// What a heading is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum About {
    Material,
    /// A cabinet, a room or a kind of part.
    Place,
    Unknown,
}

struct GroupHeading<'r> {
    row: &'r Row,
    text: String,
    about: About,
    /// How many entries come before it.
    position: usize,
}

fn is_a_board(text: &str) -> bool {
    looks::names_a_board(text) || looks::thickness_in(text).is_some()
}

/// The name of a board without any remark after it.
fn without_remark(mut text: &str) -> &str {
    for mark in DASHES.iter().chain(&OTHER_MARKS) {
        let Some((name, rest)) = text.split_once(mark) else { continue };
        let is_a_remark = match DASHES.contains(mark) {
            true => word_count(rest) > 2 && !is_a_board(rest),
            false => word_count(text) > HEADING_WORDS,
        };
        if is_a_board(name) && is_a_remark {
            text = name.trim();
        }
    }
    text
}

impl Table<'_> {
    /// The row as a heading over some of the `entries`, if it can be one.
    fn heading<'r>(&self, row: &'r Row, entries: &[&Row]) -> Option<GroupHeading<'r>> {
        let cells = Vec::from_iter(row.filled());
        let whole = cells.join(" ").replace("**", "");
        let (front, back) = whole.split_once(':').unwrap_or_default();
        // This is what follows a label such as "Material:".
        let labelled = match *cells {
            [label, _, ..] if is_label_of_a_material(label) => whole.get(label.len()..),
            _ => is_label_of_a_material(front).then_some(back),
        };
        let is_padding =
            |character: char| character.is_whitespace() || "#*-=:/".contains(character);
        let text = without_remark(labelled.unwrap_or(&whole).trim_matches(is_padding));
        let is_under = |role| self.is_filled(row, role);
        let is_in_its_column = is_under(Role::Material) || is_under(Role::Thickness);
        let is_a_section = || self.header.is_of_lengths() && looks::section_in(text).is_some();
        let about = match () {
            () if labelled.is_some() || is_in_its_column || is_a_board(text) => About::Material,
            () if [PLACES, PARTS, BOARD_TITLES].iter().any(|list| has_word(list, text)) => {
                About::Place
            }
            () if looks::names_a_colour(text) || is_a_section() => About::Material,
            () => About::Unknown,
        };
        let is_placed = match is_in_its_column {
            true => !is_under(Role::Name),
            false => !row.cell(0).is_empty() || is_under(Role::Name) || is_under(Role::Length),
        };
        // Two or more # start a heading of Markdown's.
        let is_a_comment = cells::is_comment(row.first()) && !row.first().starts_with("##");
        let position = entries.partition_point(|entry| entry.number < row.number);
        let is_heading = is_placed
            && position < entries.len()
            && (1..=HEADING_WORDS).contains(&word_count(text))
            && !cells::sums_up(text)
            && (about == About::Material || (row.is_lone_cell() && !is_a_comment));
        is_heading.then(|| GroupHeading { row, text: text.to_owned(), about, position })
    }

    /// Takes the headings that name materials, and says what becomes of every other remark.
    ///
    /// The table's `title` is a heading too, if there are others to tell it from: in this table, or with `has_others` in
    /// further ones.
    pub(super) fn read_headings(
        &mut self,
        title: Option<&Row>,
        remarks: &[&Row],
        entries: &[&Row],
        has_others: bool,
    ) {
        let mut headings =
            Vec::from_iter(remarks.iter().filter_map(|row| self.heading(row, entries)));
        let has_several_groups = has_others || headings.iter().any(|heading| heading.position > 0);
        let title = title.filter(|_| has_several_groups).and_then(|row| self.heading(row, entries));
        headings.splice(0..0, title);
        let starts_with_one = headings.first().is_some_and(|first| first.position == 0);
        self.settle_headings(&mut headings, entries, starts_with_one && has_several_groups);
        for GroupHeading { row, text, .. } in
            headings.iter().filter(|heading| heading.about == About::Material)
        {
            let place = self.place(row);
            let note = note!("{place} gives the material of the rows below it: {}", quoted(text));
            self.remark(Topic::Heading, row, note);
            self.headings.insert(row.number, text.clone());
        }
        for row in remarks {
            if self.headings.contains_key(&row.number) {
                continue;
            }
            let found = headings.binary_search_by_key(&row.number, |heading| heading.row.number);
            if !(starts_with_one && found.is_ok()) && self.may_be_a_part(row) {
                self.leave_uncut(row, "it has no size");
            } else {
                let text = quoted(row.first());
                let note = note!("{} is not an item and was skipped: {text}", self.place(row));
                self.remark(Topic::Skipped, row, note);
            }
        }
    }

    /// Whether a row without sizes has a short name where the parts have theirs.
    fn may_be_a_part(&self, row: &Row) -> bool {
        let name = self.cell(row, Role::Name);
        (1..=HEADING_WORDS / 2).contains(&word_count(name))
            && name.contains(char::is_alphanumeric)
            && !cells::is_comment(name)
            && !cells::sums_up(name)
    }

    /// Decides whether the unknown headings are materials, or doubts that. With `has_groups`, every entry is under a
    /// heading, and not all are under the same.
    fn settle_headings(
        &mut self,
        headings: &mut [GroupHeading],
        entries: &[&Row],
        has_groups: bool,
    ) {
        let is_material = |heading: &GroupHeading| heading.about == About::Material;
        // Where a heading follows a material's at once, the others are cabinets and such.
        let are_nested = |pair: &[GroupHeading]| {
            pair[0].position == pair[1].position && is_material(&pair[0]) != is_material(&pair[1])
        };
        let lacks_material = entries.iter().any(|row| !self.is_filled(row, Role::Material));
        let is_open = lacks_material && !headings.windows(2).any(are_nested);
        let are_like_materials = is_open && has_groups && headings.iter().any(is_material);
        let has_places = headings.iter().any(|heading| heading.about == About::Place);
        let are_labels =
            self.hints.is_picked(Role::Label, HEADINGS) || self.hints.is_dropped(Role::Material);
        let are_materials = self.hints.is_picked(Role::Material, HEADINGS);
        for heading in headings.iter_mut() {
            if are_labels {
                heading.about = About::Place;
            } else if are_materials || (are_like_materials && heading.about == About::Unknown) {
                heading.about = About::Material;
            }
        }
        let is_doubtful = |heading: &&GroupHeading| {
            heading.about == About::Unknown
                && (looks::has_a_decor_code(&heading.text) || (has_groups && !has_places))
        };
        let Some(GroupHeading { row, text, .. }) = headings.iter().find(is_doubtful) else {
            return;
        };
        if is_open && self.is_of_parts() && !self.is_literal {
            let choice = |role| self.hints.choice(&[Pick::new(role, HEADINGS)]);
            let place = self.place(row);
            let doubt = refusal!("{place} is a heading that may name a material: {}", quoted(text))
                .on_line(row.number)
                .advise("say what the headings are with {?}", Setting::Columns)
                .answer("materials", choice(Role::Material))
                .answer("only labels", choice(Role::Label));
            self.header.doubts.push(doubt);
        }
    }
}
