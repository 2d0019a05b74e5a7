//! Rows of words between a table's entries: headings that give a material, other headings, and remarks.

use super::cells::{self, has_word};
use super::columns::{HEADINGS, NO_COLUMN, Pick};
use super::heading::is_label_of_a_material;
use super::looks;
use super::reader::{Table, Topic};
use super::role::Role;
use super::vocabulary::{BOARD_TITLES, PARTS, PLACES, SUMMARIES, TOTALS};
use crate::read::row::Row;
use crate::{Setting, note, quoted, refusal};

/// A longer text between the rows is a remark, and no heading.
const HEADING_WORDS: usize = 8;
/// After one of these marks, a remark may follow the name of a board.
const DASHES: [&str; 4] = [" — ", " – ", " - ", " -- "];
/// After one of these marks it may, if the whole is too long for a heading.
const OTHER_MARKS: [&str; 4] = [";", ":", ",", "("];

/// What a heading is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Material,
    /// A cabinet, a room or a kind of part.
    Place,
    Unknown,
}

struct GroupHeading<'r> {
    row: &'r Row,
    text: String,
    subject: Subject,
    /// How many entries come before it.
    position: usize,
}

fn is_a_board(text: &str) -> bool {
    looks::names_a_board(text) || cells::thickness_in(text).is_some()
}

/// The name of a board without any remark after it.
fn without_remark(mut text: &str) -> &str {
    let word_count = |text: &str| text.split_whitespace().count();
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
    fn heading<'r>(&self, row: &'r Row, entries: &[&Row]) -> Option<GroupHeading<'r>> {
        let cells = Vec::from_iter(row.filled());
        let whole = cells.join(" ").replace("**", "");
        let labelled = match cells.as_slice() {
            [label, _, ..] if is_label_of_a_material(label) => whole.get(label.len()..),
            _ => whole
                .split_once(':')
                .filter(|(label, _)| is_label_of_a_material(label))
                .map(|(_, text)| text),
        };
        let is_padding =
            |character: char| character.is_whitespace() || "#*-=:/".contains(character);
        let text = without_remark(labelled.unwrap_or(&whole).trim_matches(is_padding));
        let is_under = |role| !self.cell(row, role).is_empty();
        let is_in_its_column = is_under(Role::Material) || is_under(Role::Thickness);
        let is_placed = is_in_its_column
            || !row.cell(0).is_empty()
            || is_under(Role::Name)
            || is_under(Role::Length);
        let subject = if labelled.is_some() || is_in_its_column || is_a_board(text) {
            Subject::Material
        } else if [PLACES, PARTS, BOARD_TITLES].iter().any(|list| has_word(list, text)) {
            Subject::Place
        } else if looks::names_a_colour(text)
            || (self.header.is_of_lengths() && looks::section_in(text).is_some())
        {
            Subject::Material
        } else {
            Subject::Unknown
        };
        let position = entries.partition_point(|entry| entry.number < row.number);
        let is_heading = is_placed
            && position < entries.len()
            && (1..=HEADING_WORDS).contains(&text.split_whitespace().count())
            && ![TOTALS, SUMMARIES].iter().any(|list| has_word(list, text))
            && !(is_under(Role::Name) && is_in_its_column)
            && (subject == Subject::Material
                || (cells.len() == 1 && !cells::is_remark_of_code(cells[0])));
        is_heading.then(|| GroupHeading { row, text: text.to_owned(), subject, position })
    }

    /// Takes the headings that name materials, and says what becomes of every other remark.
    ///
    /// The table's `title` is a heading too, if there are others to tell it from.
    pub(super) fn read_headings(
        &mut self,
        title: Option<&Row>,
        remarks: &[&Row],
        entries: &[&Row],
        has_others: bool,
    ) {
        let mut headings =
            Vec::from_iter(remarks.iter().filter_map(|row| self.heading(row, entries)));
        let is_rival = has_others || headings.iter().any(|heading| heading.position > 0);
        let title = title.filter(|_| is_rival).and_then(|row| self.heading(row, entries));
        headings.splice(0..0, title);
        self.settle_subjects(&mut headings, entries, has_others);
        let has_groups = headings.first().is_some_and(|first| first.position == 0);
        for heading in headings.iter().filter(|heading| heading.subject == Subject::Material) {
            let note = note!(
                "{} gives the material of the rows below it: {}",
                self.place(heading.row),
                quoted(&heading.text)
            );
            self.remark(Topic::Heading, heading.row, note);
            self.headings.insert(heading.row.number, heading.text.clone());
        }
        for row in remarks
            .iter()
            .filter(|row| !self.headings.contains_key(&row.number))
            .copied()
            .collect::<Vec<_>>()
        {
            let is_a_heading = has_groups
                && headings.binary_search_by_key(&row.number, |heading| heading.row.number).is_ok();
            if !is_a_heading && self.may_be_a_part(row) {
                self.leave_uncut(row, "it has no size");
            } else {
                let text = quoted(row.filled().next().unwrap_or(""));
                self.remark(
                    Topic::Skipped,
                    row,
                    note!("{} is not an item and was skipped: {text}", self.place(row)),
                );
            }
        }
    }

    /// Whether a row without sizes has a short name where the parts have theirs.
    fn may_be_a_part(&self, row: &Row) -> bool {
        let name = self.cell(row, Role::Name);
        (1..=HEADING_WORDS / 2).contains(&name.split_whitespace().count())
            && name.contains(char::is_alphanumeric)
            && !cells::is_comment(name)
            && ![TOTALS, SUMMARIES].iter().any(|list| has_word(list, name))
    }

    /// Decides whether the headings of an unknown subject are materials, or doubts that.
    fn settle_subjects(
        &mut self,
        headings: &mut [GroupHeading],
        entries: &[&Row],
        has_others: bool,
    ) {
        let are_labels =
            self.is_picked(Role::Label, HEADINGS) || self.is_picked(Role::Material, NO_COLUMN);
        let is = |heading: &GroupHeading, subject| heading.subject == subject;
        // Where a heading follows a material's at once, the others are cabinets and such.
        let is_nested = headings.windows(2).any(|pair| {
            pair[0].position == pair[1].position
                && is(&pair[0], Subject::Material) != is(&pair[1], Subject::Material)
        });
        let lacks_material = entries.iter().any(|row| self.cell(row, Role::Material).is_empty());
        let has_materials = headings.iter().any(|heading| is(heading, Subject::Material));
        let has_places = headings.iter().any(|heading| is(heading, Subject::Place));
        let has_groups = headings.first().is_some_and(|first| first.position == 0)
            && (has_others || headings.iter().any(|heading| heading.position > 0));
        let are_all_materials = self.is_picked(Role::Material, HEADINGS);
        let are_materials =
            are_all_materials || (has_materials && has_groups && lacks_material && !is_nested);
        for heading in headings.iter_mut() {
            if are_labels {
                heading.subject = Subject::Place;
            } else if are_all_materials || (are_materials && is(heading, Subject::Unknown)) {
                heading.subject = Subject::Material;
            }
        }
        let may_be_material = |heading: &&GroupHeading| {
            is(heading, Subject::Unknown)
                && (looks::has_a_decor_code(&heading.text) || (has_groups && !has_places))
        };
        let is_open = self.is_of_items() && lacks_material && !is_nested && !self.is_literal;
        if let Some(heading) = headings.iter().find(may_be_material).filter(|_| is_open) {
            let doubt = refusal!(
                "{} is a heading that may name a material: {}",
                self.place(heading.row),
                quoted(&heading.text)
            )
            .on_line(heading.row.number)
            .advise("say what the headings are with {?}", Setting::Columns)
            .answer("materials", self.choice(&[Pick::new(Role::Material, HEADINGS)]))
            .answer("only labels", self.choice(&[Pick::new(Role::Label, HEADINGS)]));
            self.header.doubts.push(doubt);
        }
    }
}
