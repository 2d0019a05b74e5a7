//! What one header cell says: a meaning, a unit, and how sure that is.

use super::role::Role;
use super::vocabulary::*;
use crate::Unit;
use crate::text::{among, fold, head, words};

/// Which of a part's sizes a column has. The least wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Raw,
    Plain,
    Finished,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    /// Without unit, brackets, punctuation, and any fillers and qualifiers around a known name.
    pub name: String,
    /// The role, and its rank: of two columns, the lower wins.
    pub meaning: Option<(Role, usize)>,
    pub stage: Stage,
    pub unit: Option<Unit>,
    /// Whether it is about edges or faces.
    pub is_edge: bool,
    /// Whether one of its words is for a place, a note, an angle or a total.
    has_a_label_word: bool,
    /// The role that one of its words has, where the whole has none.
    pub hint: Option<Role>,
}

/// After every entry of the vocabulary.
const WEAK: usize = NAMES.len();

fn meaning(name: &str) -> Option<(Role, usize)> {
    let mut entries = NAMES.iter().enumerate();
    entries.find_map(|(rank, &(role, names))| among(names, name).then_some((role, rank)))
}

fn is_known(name: &str) -> bool {
    meaning(name).is_some() || [HEIGHTS, DEPTHS, DIMENSIONS].iter().any(|list| among(list, name))
}

pub(super) fn role_named(cell: &str) -> Option<Role> {
    Heading::new(cell).role()
}

/// Whether it announces a material or a thickness, as "Material:" does.
pub(super) fn is_label_of_a_material(cell: &str) -> bool {
    matches!(role_named(cell), Some(Role::Material | Role::Thickness))
}

/// Whether a heading is over the angles at which a bar's ends are cut.
pub(crate) fn names_an_angle(cell: &str) -> bool {
    words(&fold(head(cell, 60))).iter().any(|word| among(ANGLES, without_number(word)))
}

fn without_number(word: &str) -> &str {
    word.trim_end_matches(|digit: char| digit.is_ascii_digit())
}

/// The same for the name in a setting.
pub(super) fn role_in_setting(name: &str) -> Option<Role> {
    let joined = words(&fold(name)).concat();
    Role::UNLISTED.into_iter().find(|role| role.to_string() == joined).or_else(|| role_named(name))
}

pub(super) fn stage_of(word: &str) -> Option<Stage> {
    let mut stages = [(RAW, Stage::Raw), (FINISHED, Stage::Finished)].into_iter();
    stages.find_map(|(list, stage)| among(list, word).then_some(stage))
}

impl Heading {
    pub fn new(cell: &str) -> Self {
        // No heading is longer, and a long cell must not cost time.
        let folded = fold(head(cell, 200)).replace('"', " in ");
        let (name, remark) = folded.split_once(['(', '[']).unwrap_or((&folded, ""));
        let (mut name, remark) = (words(name), words(remark));
        let mut unit = remark.iter().rev().find_map(|word| Unit::named(word));
        while let [.., before, last] = *name.as_slice()
            // Board feet are a volume.
            && before != "board"
            && let Some(named) = Unit::named(last)
        {
            // In "Length in mm" the first unit found, from the right, is the real one.
            unit = unit.or(Some(named));
            name.pop();
        }
        // As in "Quantity, pcs".
        if let [_, .., last] = *name.as_slice()
            && among(PIECE_MARKS, last)
            && meaning(&name[..name.len() - 1].concat())
                .is_some_and(|(role, _)| role == Role::Demand)
        {
            name.pop();
        }
        let has = |list| name.iter().any(|word| among(list, without_number(word)));
        let is_edge = has(EDGES);
        let has_a_label_word = [PLACES, NOTES, ANGLES, TOTALS].into_iter().any(has);
        let stage =
            name.iter().chain(&remark).find_map(|word| stage_of(word)).unwrap_or(Stage::Plain);
        let mut heading = Self {
            name: name.concat(),
            meaning: None,
            stage,
            unit,
            is_edge,
            has_a_label_word,
            hint: None,
        };
        heading.find_core(&name);
        heading.meaning = meaning(&heading.name).or_else(|| phrase(&name).filter(|_| !is_edge));
        // As in "Price/m²" and "Cost per sheet".
        if heading.meaning.is_none() && (folded.contains('/') || has(PER)) {
            heading.meaning = name
                .first()
                .and_then(|word| meaning(word))
                .filter(|&(role, _)| role == Role::Value);
        }
        if heading.meaning.is_none() && !is_edge {
            let roles = name.iter().filter(|word| word.len() > 2).filter_map(|word| meaning(word));
            heading.hint = roles.map(|(role, _)| role).filter(|&role| role != Role::Name).min();
        }
        heading
    }

    pub fn role(&self) -> Option<Role> {
        self.meaning.map(|(role, _)| role)
    }

    /// Whether it shows that its column cannot change the plan, as "Cabinet", "Notes" and "Weight" do.
    pub fn is_only_for_labels(&self) -> bool {
        let is_a_position = self
            .name
            .strip_suffix(['x', 'y'])
            .is_some_and(|stem| stem.is_empty() || among(POSITIONS, stem));
        // "Cabinet material" is about the material all the same, and "Qty per cabinet" about the quantity.
        let says_more = matches!(
            self.hint,
            Some(Role::Material | Role::Demand | Role::Thickness | Role::Grain | Role::Rotate)
        ) && !self.name.contains("note");
        self.role().is_none()
            && (self.is_edge || is_a_position || (self.has_a_label_word && !says_more))
    }

    /// Whether it is "Type", "Category" or ends or starts so.
    pub fn is_about_kinds(&self) -> bool {
        let is_in_name = |word: &str| {
            // "Art" is also the end of "part" and the start of "article".
            self.name == word
                || (word != "art" && (self.name.ends_with(word) || self.name.starts_with(word)))
        };
        !self.is_edge && TYPE_WORDS.split('|').any(is_in_name)
    }

    /// Whether it may say how many sets of the parts are made: "Sets", "Cabinet qty".
    pub fn counts_sets(&self) -> bool {
        among(SETS, &self.name) || (self.has_a_label_word && self.hint == Some(Role::Demand))
    }

    /// What two tables' headings have in common if they are over the same thing, in any language.
    pub fn topic(&self) -> String {
        match self.meaning {
            Some((Role::Name, _)) => String::new(),
            Some((_, rank)) if rank < WEAK => rank.to_string(),
            _ => self.name.clone(),
        }
    }

    /// Whether it is a heading that cut lists have.
    pub fn is_known(&self) -> bool {
        self.meaning.is_some() || is_known(&self.name)
    }

    /// Fillers and qualifiers go only if a known name is left: "Part no." is no serial number.
    fn find_core(&mut self, words: &[&str]) {
        if is_known(&self.name) {
            return;
        }
        for symbol in ["mm", "cm"] {
            if let Some(bare) = self.name.strip_suffix(symbol).filter(|bare| is_known(bare)) {
                return (self.name, self.unit) = (bare.to_owned(), Unit::named(symbol));
            }
        }
        let core: Vec<&str> = words
            .iter()
            .copied()
            .filter(|word| !among(FILLERS, word) && stage_of(word).is_none())
            .collect();
        // As in "Size length", under a heading of two rows, and in "Length L".
        let sides: String = core.iter().copied().filter(|word| !among(DIMENSIONS, word)).collect();
        let is_lettered =
            matches!(*core, [_, letter] if letter.len() == 1 && meaning(letter).is_some());
        let lettered = core.first().filter(|first| {
            is_lettered && meaning(first).is_some_and(|(role, _)| Role::AXES.contains(&role))
        });
        let mut tries =
            [core.concat(), sides].into_iter().chain(lettered.map(|first| (*first).to_owned()));
        if let Some(name) = tries.find(|name| is_known(name)) {
            return self.name = name;
        }
        // One word, as in "Zuschnittlänge", "CutLength" or "AllowRotation".
        let word = self.name.clone();
        for (at, _) in word.char_indices().skip(3) {
            let (front, back) = word.split_at(at);
            for (extra, name) in [(front, back), (back, front)] {
                if name.len() > 3
                    && extra.len() > 2
                    && is_known(name)
                    && (stage_of(extra).is_some() || among(FILLERS, extra))
                {
                    return (self.stage, self.name) =
                        (stage_of(extra).unwrap_or(self.stage), name.to_owned());
                }
            }
        }
    }

    /// The known name that this one is a slip of the pen away from, or the start of. Only names of sides, quantities,
    /// materials and thicknesses are tried, and the first letter must be right.
    pub fn near_miss(&self) -> Option<&'static str> {
        let letters: Vec<char> = self.name.chars().collect();
        // "Number" is a word of its own, though "number of pieces" starts so.
        let is_cut_short = !among(NUMBERS, &self.name);
        let may_slip = |role| Role::AXES.contains(role) || *role == Role::Demand;
        let lists = NAMES.iter().filter(|(role, _)| may_slip(role)).map(|&(_, names)| names);
        let lists = lists.chain([MATERIALS, HEIGHTS, COUNTS_OR_NAMES]);
        lists.flat_map(|list| list.split('|')).find(|known| {
            let known: Vec<char> = known.chars().collect();
            let allowed = if known.len() >= 8 { 2 } else { 1 };
            known.len() >= 5
                && letters.len() >= 4
                && known[0] == letters[0]
                && (is_within(&known, &letters, allowed)
                    || (is_cut_short && known.starts_with(&letters)))
        })
    }

    pub fn respelt(&self, name: &str) -> Self {
        Self { name: name.to_owned(), meaning: meaning(name), hint: None, ..*self }
    }
}

/// Headings of two words that both count: "Material name", "No rotation", "Total quantity".
fn phrase(words: &[&str]) -> Option<(Role, usize)> {
    let core: Vec<&str> = words.iter().copied().filter(|word| !among(FILLERS, word)).collect();
    let role = |word: &str| meaning(word).map(|(role, _)| role);
    let joined = |list: &'static str| {
        list.split('|')
            .filter_map(|front| Some([front, core.first()?.strip_prefix(front)?]))
            .collect::<Vec<_>>()
    };
    let pairs = match *core {
        [a, b] => vec![[a, b], [b, a]],
        ["don", "t", b] => vec![["not", b]],
        [a, b, "grain"] if among(GRAIN_WAYS, b) => vec![[a, b]],
        [_] => [joined(MATERIALS), joined(NEGATIONS)].concat(),
        _ => Vec::new(),
    };
    pairs.into_iter().find_map(|[a, b]| match (role(a), role(b)) {
        (Some(Role::Material), _) if among(NAME_WORDS, b) => meaning(a),
        (Some(Role::Material), _) if among(TYPE_WORDS, b) => Some((Role::Material, WEAK)),
        (Some(Role::Material), Some(Role::Thickness)) => Some((Role::Thickness, WEAK)),
        (Some(Role::Demand), _) if among(TOTALS, b) => Some((Role::Demand, WEAK)),
        (Some(Role::Length | Role::Width), _) if a.len() > 2 && among(GRAIN_WAYS, b) => meaning(a),
        (Some(Role::Demand), Some(Role::Demand)) => meaning(a),
        (_, Some(Role::Rotate)) if among(NEGATIONS, a) => Some((Role::Grain, WEAK)),
        (Some(Role::Name), _) if among("no|nr|number|id|num", b) => Some((Role::Name, WEAK)),
        _ => None,
    })
}

/// Whether at most `edits` letters added, dropped, changed or swapped turn one word into the other.
fn is_within(a: &[char], b: &[char], edits: usize) -> bool {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() || b.is_empty() {
        return a.len().max(b.len()) <= edits;
    }
    let is_swap = a.len() > 1 && b.len() > 1 && a[0] == b[1] && a[1] == b[0];
    let mut skips = [(1, 1), (1, 0), (0, 1)].into_iter().chain(is_swap.then_some((2, 2)));
    edits > 0 && skips.any(|(of_a, of_b)| is_within(&a[of_a..], &b[of_b..], edits - 1))
}
