//! Chooses among columns whose headings give them the same role.

use super::reading::{Candidate, Reading, SAMPLE};
use crate::read::hints::Kind;
use crate::read::table::cells;
use crate::read::table::column::Column;
use crate::read::table::columns::Pick;
use crate::read::table::heading::Stage;
use crate::read::table::price::Basis;
use crate::read::table::role::Role;
use crate::read::table::vocabulary::{MATERIAL_RANK, TOTALS};
use crate::{Setting, note, refusal};

/// A name with a run of so many letters has a word in it, and is no code.
const WORD_LETTERS: usize = 3;

impl Reading<'_> {
    pub(super) fn choose_among_rivals(&mut self) {
        self.candidates.sort_unstable();
        for rivals in std::mem::take(&mut self.candidates).chunk_by(|a, b| a.role == b.role) {
            match rivals[0].role {
                role if self.is_dropped(role) => {}
                Role::Material => self.join_materials(rivals),
                role if self.header.has(role) => {}
                Role::Name => self.choose_name(rivals),
                _ => self.choose(rivals),
            }
        }
    }

    /// All columns of materials count. Those that the user picks replace the one that is headed "Material".
    fn join_materials(&mut self, rivals: &[Candidate]) {
        let has_picks = !self.header.materials.is_empty();
        let mut rivals = rivals.to_vec();
        rivals.sort_by_key(|rival| rival.rank);
        for rival in rivals {
            let is_replaced = has_picks && rival.rank == MATERIAL_RANK;
            let role = if is_replaced { Role::Label } else { Role::Material };
            self.header.settle(role, rival.column);
        }
    }

    /// The name is the first column that mostly has words, or else the first in use. The others go on the labels.
    fn choose_name(&mut self, rivals: &[Candidate]) {
        let has_a_word = |cell: &str| {
            let runs = cell.split(|letter: char| !letter.is_alphabetic());
            let letters = runs.map(|run| run.chars().count()).max().unwrap_or(0);
            letters >= WORD_LETTERS && cell.chars().filter(char::is_ascii_digit).count() < letters
        };
        let sample = &self.below[..self.below.len().min(SAMPLE)];
        let has_words = |column: &Column| {
            2 * sample.iter().filter(|row| has_a_word(column.of(row))).count() >= sample.len()
        };
        let is_in_use = |column: &Column| sample.iter().any(|row| !column.of(row).is_empty());
        let columns = || rivals.iter().map(|rival| rival.column);
        let name = columns().find(has_words).or_else(|| columns().find(is_in_use));
        let name = name.unwrap_or(rivals[0].column);
        for column in columns() {
            self.header.settle(if column == name { Role::Name } else { Role::Label }, column);
        }
    }

    fn choose(&mut self, rivals: &[Candidate]) {
        let role = rivals[0].role;
        let beats_all = |candidate: &&Candidate| {
            rivals.iter().all(|rival| rival == *candidate || self.beats(candidate, rival))
        };
        let winner = rivals.iter().find(beats_all).copied();
        let best = winner.unwrap_or(rivals[0]);
        self.header.settle(role, best.column);
        let others = || rivals.iter().filter(|rival| **rival != best);
        let rival = others().find(|rival| self.differs(rival, &best));
        if role.is_a_side() && self.hints.kind == Kind::Items {
            let finished = others().find(|rival| rival.stage > best.stage);
            let finished = finished.or(rival.or(Some(&best)).filter(|_| best.stage == Stage::Raw));
            if let Some(finished) = finished {
                let finished_role = Role::FINISHED[role as usize];
                self.header.columns.entry(finished_role).or_insert(finished.column);
            }
        }
        let Some(rival) = rival else { return };
        let [first, second] = [&best, rival].map(|column| self.header.name_at(column.column.index));
        let pick =
            |candidate: &Candidate| self.choice(&[Pick::of_index(role, candidate.column.index)]);
        let (keeping, changing) = (pick(&best), pick(rival));
        if winner.is_some() && self.is_an_initial(rival) && rival.stage == best.stage {
            // The letter stands for something else, then.
            return self.header.unknown.push(rival.column.index);
        } else if winner.is_some() {
            let note = note!("the {role} is {first} and not {second}");
            let note = note.advise("{=} changes that", Setting::Columns).offer([changing]);
            return self.header.notes.push(note);
        }
        let doubt = refusal!("both {first} and {second} could be the {role}")
            .in_column(rival.column.index)
            .advise("choose with {=}", Setting::Columns)
            .answer(first, keeping)
            .answer(second, changing);
        match (role, self.hints.kind) {
            (Role::Value, Kind::Items) => self.header.value_doubt = Some(doubt),
            _ => self.header.doubts.push(doubt),
        }
    }

    fn differs(&self, one: &Candidate, other: &Candidate) -> bool {
        self.below.iter().any(|row| one.column.of(row) != other.column.of(row))
    }

    /// Whether the headings or the cells show that `one` has the role and its `rival` has not.
    fn beats(&self, one: &Candidate, rival: &Candidate) -> bool {
        let is_empty = |candidate: &Candidate| {
            self.below.iter().all(|row| candidate.column.of(row).is_empty())
        };
        if is_empty(one) != is_empty(rival) {
            return is_empty(rival);
        }
        if one.stage != rival.stage || !self.differs(one, rival) {
            return one < rival;
        }
        let title = |candidate: &Candidate| self.header.title_at(candidate.column.index);
        match one.role {
            // Of two raw sizes, the one that stands beside the other raw side is cut.
            Role::Length | Role::Width if one.stage == Stage::Raw => {
                self.has_raw_neighbour(one) && !self.has_raw_neighbour(rival)
            }
            // A single letter, such as T or B, may stand for anything.
            Role::Length | Role::Width | Role::Thickness => {
                self.is_an_initial(rival) && !self.is_an_initial(one)
            }
            Role::Demand => cells::has_word(TOTALS, title(one)) && self.is_multiple(one, rival),
            Role::Value => {
                let is_per_piece =
                    |candidate| matches!(Basis::named_in(title(candidate)), Ok(None));
                is_per_piece(one) && !is_per_piece(rival)
            }
            _ => false,
        }
    }

    fn is_an_initial(&self, candidate: &Candidate) -> bool {
        self.headings[candidate.column.index].name.chars().count() == 1
    }

    fn has_raw_neighbour(&self, side: &Candidate) -> bool {
        self.headings.iter().enumerate().any(|(index, heading)| {
            index.abs_diff(side.column.index) == 1
                && heading.stage == Stage::Raw
                && heading.role().is_some_and(|role| role.is_a_side() && role != side.role)
        })
    }

    fn is_multiple(&self, total: &Candidate, each: &Candidate) -> bool {
        self.below.iter().all(|row| {
            match [total, each].map(|candidate| cells::count(candidate.column.of(row))) {
                [Some(total), Some(each)] => total.is_multiple_of(each),
                _ => true,
            }
        })
    }
}
