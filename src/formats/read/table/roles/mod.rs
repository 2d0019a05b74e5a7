//! Gives each column of a header its role.

mod contents;
mod edges;
mod sides;

use std::collections::BTreeMap;

use super::role::Kind;

use super::columns::Columns;
use super::header::Header;
use super::heading::{Heading, Stage};
use super::role::Role;
use super::vocabulary::{COST_RANK, COUNTS_OR_NAMES, HEIGHTS, IN_STOCK, SPANISH};
use super::{cells, size_cell};
use crate::read::{Hints, Row};
use crate::text::among;
use crate::write::clean_list::ON_LABELS;
use crate::{Measure, Note, Refusal, Setting, note, quoted, refusal, warning};

/// Where a role's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Column {
    pub index: usize,
    /// Which of the sizes in a cell such as "720 x 560".
    part: Option<usize>,
}

impl Column {
    /// For the side that a table of bars or rolls lacks. Its cells are empty.
    pub const NONE: Self = Self { index: u32::MAX as usize / 2, part: None };

    /// The roles of the sizes in a column's cells, by its heading and by how many there are.
    pub fn of_sizes(index: usize, title: &str, rows: &[Row]) -> Vec<(Role, Self)> {
        let count =
            rows.iter().map(|row| size_cell::count(row.cell(index))).fold(2, usize::max).min(3);
        let order = size_cell::order_in(title).filter(|own| own.len() >= count);
        let order =
            order.unwrap_or_else(|| [Role::Length, Role::Width, Role::Thickness][..count].to_vec());
        order
            .into_iter()
            .zip(0..)
            .map(|(role, part)| (role, Self { index, part: Some(part) }))
            .collect()
    }

    pub fn whole(index: usize) -> Self {
        Self { index, part: None }
    }

    pub fn is_shared(self) -> bool {
        self.part.is_some()
    }

    pub fn of(self, row: &Row) -> &str {
        let cell = row.cell(self.index);
        self.part.map_or(cell, |part| size_cell::parts(cell).nth(part).map_or("", |own| own.0))
    }
}

/// A column that could have a role. Of rivals, the least wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    role: Role,
    stage: Stage,
    rank: usize,
    column: Column,
}

/// One row on its way to being a header.
pub(super) struct Reading<'a> {
    titles: &'a [String],
    headings: Vec<Heading>,
    below: &'a [Row],
    hints: Hints<'a>,
    /// At first, only those that the user picked.
    columns: BTreeMap<Role, Column>,
    candidates: Vec<Candidate>,
    /// The columns without a candidate.
    open: Vec<usize>,
    notes: Vec<Note>,
    /// Whether the thickness is only the third of three sizes.
    has_three_sizes: bool,
}

impl<'a> Reading<'a> {
    pub fn new(
        titles: &'a [String],
        below: &'a [Row],
        columns: BTreeMap<Role, Column>,
        hints: Hints<'a>,
    ) -> Self {
        let headings = titles.iter().map(|title| Heading::new(title)).collect();
        let open = (0..titles.len())
            .filter(|&index| columns.values().all(|picked| picked.index != index))
            .collect();
        Self {
            titles,
            headings,
            below,
            hints,
            columns,
            candidates: Vec::new(),
            open,
            notes: Vec::new(),
            has_three_sizes: false,
        }
    }

    /// The header's columns and notes. `None` if there are not a length and a width.
    pub fn assign(mut self, dropped: &[Role], guesses: bool) -> Result<Option<Header>, Refusal> {
        let (labels, open): (Vec<_>, _) =
            self.open.iter().partition(|&&index| self.titles[index].ends_with(ON_LABELS));
        self.open = open;
        self.recognise();
        self.drop_positions();
        if self.hints.kind == Kind::Items {
            self.find_edges();
        }
        self.read_letters();
        if guesses {
            self.respell();
            self.read_initials();
        }
        self.settle_heights();
        if guesses && !self.has(Role::Length) && !self.has(Role::Width) {
            self.spread_dimensions();
        }
        let missing =
            Vec::from_iter([Role::Length, Role::Width].into_iter().filter(|&own| !self.has(own)));
        match missing[..] {
            [] => {}
            [side] if guesses && self.may_lack(side) => _ = self.columns.insert(side, Column::NONE),
            _ => return Ok(None),
        }
        self.respell();
        self.candidates.retain(|candidate| !dropped.contains(&candidate.role));
        self.choose_among_rivals()?;
        if missing.is_empty() {
            self.settle_depth(dropped);
            self.prefer_larger_sizes();
        }
        self.read_contents(dropped);
        self.open.extend(labels);
        self.open.sort_unstable();
        let Self { columns, open: unused, notes, has_three_sizes, .. } = self;
        Ok(Some(Header { columns, unused, notes, has_three_sizes, ..Header::default() }))
    }

    fn has(&self, role: Role) -> bool {
        self.columns.contains_key(&role) || self.candidates.iter().any(|own| own.role == role)
    }

    fn title(&self, index: usize) -> String {
        quoted(&self.titles[index])
    }

    fn propose(&mut self, role: Role, rank: usize, column: Column) {
        let stage = self.headings.get(column.index).map_or(Stage::Plain, |heading| heading.stage);
        self.open.retain(|&index| index != column.index);
        self.candidates.push(Candidate { role, stage, rank, column });
    }

    fn open_among(&self, list: &str) -> Vec<usize> {
        self.open.iter().copied().filter(|&index| among(list, &self.headings[index].name)).collect()
    }

    fn holds_counts(&self, index: usize) -> bool {
        let is_count = |cell: &str| {
            cell.is_empty()
                || cell == self.titles[index]
                || Measure::is_number(cells::bare_count(cell))
        };
        self.below.iter().all(|row| is_count(row.cell(index)))
    }

    fn meaning(&self, heading: &Heading, index: usize) -> Option<(Role, usize)> {
        let is_spanish = || self.headings.iter().any(|other| among(SPANISH, &other.name));
        let is_count = among(COUNTS_OR_NAMES, &heading.name)
            && !(heading.name == "nombre" && is_spanish())
            && self.holds_counts(index);
        match (self.hints.kind, heading.meaning) {
            _ if is_count => Some((Role::Demand, usize::MAX)),
            (Kind::Sheets, _) if among(IN_STOCK, &heading.name) && self.holds_counts(index) => {
                Some((Role::Demand, usize::MAX))
            }
            (Kind::Sheets, Some((role, COST_RANK))) => Some((role, 0)),
            (Kind::Items, Some((_, COST_RANK))) => None,
            (kind, meaning) => meaning.filter(|own| own.0.is_of(kind)),
        }
    }

    fn recognise(&mut self) {
        for index in self.open.clone() {
            if let Some((role, rank)) = self.meaning(&self.headings[index], index) {
                self.propose(role, rank, Column::whole(index));
            }
        }
    }

    /// Takes a heading for the name that it nearly spells, if no other column has that role.
    fn respell(&mut self) {
        for index in self.open.clone() {
            let heading = &self.headings[index];
            let is_unknown = heading.meaning.is_none()
                && !among(HEIGHTS, &heading.name)
                && !among(COUNTS_OR_NAMES, &heading.name);
            let Some(name) = is_unknown.then(|| heading.near_miss()).flatten() else { continue };
            let heading = heading.respelt(name);
            match self.meaning(&heading, index) {
                Some((Role::Demand, _)) if !self.holds_counts(index) => continue,
                Some((role, rank)) if role != Role::Name && !self.has(role) => {
                    self.propose(role, rank, Column::whole(index))
                }
                None if among(HEIGHTS, name)
                    && !(self.has(Role::Length) && self.has(Role::Width)) =>
                {
                    self.headings[index] = heading
                }
                _ => continue,
            }
            self.notes.push(
                note!("{} was read as \"{name}\"", self.title(index))
                    .advise("{} can say otherwise", Setting::Columns),
            );
        }
    }

    fn choose_among_rivals(&mut self) -> Result<(), Refusal> {
        self.candidates.sort_unstable();
        let given = self.hints.settings.columns.as_ref();
        for rivals in std::mem::take(&mut self.candidates).chunk_by(|a, b| a.role == b.role) {
            let (best @ Candidate { role, .. }, others) = (rivals[0], &rivals[1..]);
            if self.columns.contains_key(&role) {
                continue;
            }
            let chosen =
                if role == Role::Name { self.most_descriptive(rivals) } else { best.column };
            self.columns.insert(role, chosen);
            // Further names tell parts apart, so they go on the labels.
            self.open.extend(
                rivals
                    .iter()
                    .filter(|own| role == Role::Name && own.column != chosen)
                    .map(|own| own.column.index),
            );
            let finished = others
                .iter()
                .find(|own| own.stage > best.stage)
                .or(Some(&best).filter(|own| own.stage == Stage::Raw));
            if let Some(finished) =
                finished.filter(|_| role <= Role::Width && self.hints.kind == Kind::Items)
            {
                self.columns.entry(Role::FINISHED[role as usize]).or_insert(finished.column);
            }
            let pick = |rival: &Candidate| Columns::also(given, role, rival.column.index + 1);
            let differs = |rival: &&Candidate| {
                self.below.iter().any(|row| rival.column.of(row) != best.column.of(row))
            };
            let Some(rival) = others.iter().find(differs).filter(|_| role != Role::Name) else {
                continue;
            };
            let (first, second) = (self.title(best.column.index), self.title(rival.column.index));
            self.notes.push(
                match (best.stage < rival.stage, best.rank < rival.rank) {
                    (true, _) => note!("the {role} is {first} and not {second}")
                        .advise("{=} changes that", Setting::Columns),
                    // A type is a class of materials, beside which a name always says more.
                    (_, true) if role == Role::Material => continue,
                    (_, true) => warning!("the {role} is {first}, but {second} could be too")
                        .advise("{=} changes that", Setting::Columns),
                    _ => {
                        let refusal = refusal!("both {first} and {second} could be the {role}");
                        return Err(refusal
                            .advise("choose with {=}", Setting::Columns)
                            .offer([pick(&best), pick(rival)]));
                    }
                }
                .offer([pick(rival)]),
            );
        }
        Ok(())
    }

    /// The first column that mostly has words, and not numbers or codes; or else the first in use.
    fn most_descriptive(&self, rivals: &[Candidate]) -> Column {
        let has_a_word = |cell: &str| {
            let letters = cell
                .split(|c: char| !c.is_alphabetic())
                .map(|run| run.chars().count())
                .max()
                .unwrap_or(0);
            letters >= 3 && cell.chars().filter(char::is_ascii_digit).count() < letters
        };
        let sample = &self.below[..self.below.len().min(200)];
        let count = |column: Column, is: &dyn Fn(&str) -> bool| {
            sample.iter().filter(|row| is(column.of(row))).count()
        };
        let columns = || rivals.iter().map(|rival| rival.column);
        (columns().find(|&column| 2 * count(column, &has_a_word) >= sample.len()))
            .or_else(|| columns().find(|&column| count(column, &|cell| !cell.is_empty()) > 0))
            .unwrap_or(rivals[0].column)
    }
}
