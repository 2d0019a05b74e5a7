//! Chooses among columns whose headings give them the same role.

use super::candidates::{Candidate, Draft};
use crate::read::table::cells;
use crate::read::table::column::Column;
use crate::read::table::heading::Stage;
use crate::read::table::price::Basis;
use crate::read::table::role::Role;
use crate::read::table::vocabulary::{MATERIAL_RANK, TOTALS};
use crate::{Setting, note, refusal};

/// A name with a run of this many letters has a word in it, and is no code.
const WORD_LETTERS: usize = 3;

impl Draft<'_> {
    pub(super) fn choose_among_rivals(&mut self) {
        self.candidates.sort_unstable();
        for rivals in std::mem::take(&mut self.candidates).chunk_by(|a, b| a.role == b.role) {
            match rivals[0].role {
                role if self.hints.is_dropped(role) => {}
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
        let sample = self.sample();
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

    /// Gives the role to the column that beats all its rivals. Without one, the choice is a doubt.
    fn choose(&mut self, rivals: &[Candidate]) {
        let role = rivals[0].role;
        let beats_all =
            |one: &&Candidate| rivals.iter().all(|rival| rival == *one || self.beats(one, rival));
        let winner = rivals.iter().find(beats_all);
        let best = winner.unwrap_or(&rivals[0]);
        self.header.settle(role, best.column);
        // A rival with the same cells needs no word.
        let rival = rivals.iter().find(|rival| self.differs(rival, best));
        if role.is_a_side() && !self.hints.is_stock {
            let later = rivals.iter().find(|rival| rival.stage > best.stage);
            let beside_a_raw_size = (best.stage == Stage::Raw).then_some(rival.unwrap_or(best));
            if let Some(finished) = later.or(beside_a_raw_size) {
                self.header.columns.entry(Role::FINISHED[role as usize]).or_insert(finished.column);
            }
        }
        let Some(rival) = rival else { return };
        let indices = [best.column.index, rival.column.index];
        let [first, second] = indices.map(|index| self.header.name_at(index));
        let [keeping, changing] = indices.map(|index| self.hints.giving(role, index));
        if winner.is_some() && self.is_an_initial(rival) && rival.stage == best.stage {
            // The letter stands for something else, then.
            return self.header.unknown.push(rival.column.index);
        } else if winner.is_some() {
            return self
                .header
                .note_choice(note!("the {role} is {first} and not {second}"), changing);
        }
        let doubt = refusal!("both {first} and {second} could be the {role}")
            .in_column(rival.column.index)
            .advise("choose with {=}", Setting::Columns)
            .answer(first, keeping)
            .answer(second, changing);
        match role {
            Role::Value if !self.hints.is_stock => self.header.value_doubt = Some(doubt),
            _ => self.header.doubts.push(doubt),
        }
    }

    fn differs(&self, one: &Candidate, other: &Candidate) -> bool {
        self.below.iter().any(|row| one.column.of(row) != other.column.of(row))
    }

    /// Whether the headings or the cells show that `one` has the role and its `rival` has not.
    fn beats(&self, one: &Candidate, rival: &Candidate) -> bool {
        let is_empty =
            |Candidate { column, .. }: &_| self.below.iter().all(|row| column.of(row).is_empty());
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
            Role::Value => Basis::is_a_piece(title(one)) && !Basis::is_a_piece(title(rival)),
            _ => false,
        }
    }

    fn is_an_initial(&self, candidate: &Candidate) -> bool {
        self.heading_of(candidate).name.chars().count() == 1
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
