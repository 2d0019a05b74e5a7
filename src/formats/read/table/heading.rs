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
    /// The role that one of its words has, where the whole has none.
    pub hint: Option<Role>,
}

/// After every entry of the vocabulary.
const WEAK: usize = NAMES.len();

fn meaning(name: &str) -> Option<(Role, usize)> {
    let rank = NAMES.iter().position(|(_, names)| among(names, name))?;
    Some((NAMES[rank].0, rank))
}

fn is_known(name: &str) -> bool {
    meaning(name).is_some() || [HEIGHTS, DEPTHS, DIMENSIONS].iter().any(|list| among(list, name))
}

pub(super) fn role_named(cell: &str) -> Option<Role> {
    Heading::new(cell).meaning.map(|(role, _)| role)
}

/// The same for the name in a setting.
pub(super) fn role_in_setting(name: &str) -> Option<Role> {
    let own = words(&fold(name)).concat();
    Role::UNLISTED.into_iter().find(|role| role.to_string() == own).or_else(|| role_named(name))
}

pub(super) fn stage_of(word: &str) -> Option<Stage> {
    [(RAW, Stage::Raw), (FINISHED, Stage::Finished)]
        .iter()
        .find(|entry| among(entry.0, word))
        .map(|entry| entry.1)
}

impl Heading {
    pub fn new(cell: &str) -> Self {
        // No heading is longer, and a long cell must not cost time.
        let folded = fold(head(cell, 200)).replace('"', " in ");
        let (name, remark) = folded.split_once(['(', '[']).unwrap_or((&folded, ""));
        let (mut name, remark) = (words(name), words(remark));
        let mut unit = remark.iter().rev().find_map(|word| Unit::named(word));
        while let [_, .., last] = *name.as_slice()
            && let Some(named) = Unit::named(last)
        {
            // In "Length in mm" the first unit found, from the right, is the real one.
            unit = unit.or(Some(named));
            name.pop();
        }
        // As in "Quantity, pcs".
        if let [_, .., last] = *name.as_slice()
            && among(PIECE_MARKS, last)
            && meaning(&name[..name.len() - 1].concat()).is_some_and(|own| own.0 == Role::Demand)
        {
            name.pop();
        }
        let is_edge = name
            .iter()
            .any(|word| among(EDGES, word.trim_end_matches(|c: char| c.is_ascii_digit())));
        let stage =
            name.iter().chain(&remark).find_map(|word| stage_of(word)).unwrap_or(Stage::Plain);
        let mut heading =
            Self { name: name.concat(), meaning: None, stage, unit, is_edge, hint: None };
        heading.find_core(&name);
        heading.meaning = meaning(&heading.name).or_else(|| phrase(&name).filter(|_| !is_edge));
        if heading.meaning.is_none() && !is_edge {
            let roles = name.iter().filter(|word| word.len() > 2).filter_map(|word| meaning(word));
            heading.hint = roles.map(|(role, _)| role).filter(|&role| role != Role::Name).min();
        }
        heading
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
            is_lettered
                && meaning(first)
                    .is_some_and(|own| own.0 <= Role::Width || own.0 == Role::Thickness)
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
        let own: Vec<char> = self.name.chars().collect();
        // These are words of their own, though "number of pieces" and "species" start so.
        let is_cut_short = !among(NUMBERS, &self.name) && self.name != "spec";
        let may_slip = |role| {
            matches!(
                role,
                Role::Length | Role::Width | Role::Demand | Role::Material | Role::Thickness
            )
        };
        let lists = NAMES
            .iter()
            .filter(|entry| may_slip(entry.0))
            .map(|entry| entry.1)
            .chain([HEIGHTS, COUNTS_OR_NAMES]);
        lists.flat_map(|list| list.split('|')).find(|known| {
            let known: Vec<char> = known.chars().collect();
            let allowed = if known.len() >= 8 { 2 } else { 1 };
            known.len() >= 5
                && own.len() >= 4
                && known[0] == own[0]
                && (is_within(&known, &own, allowed) || (is_cut_short && known.starts_with(&own)))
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
        (Some(Role::Material), _) if among(NAME_WORDS, b) => meaning("material"),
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
