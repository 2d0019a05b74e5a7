//! What one header cell says: a meaning, a unit, and how sure that is.

use super::role::Role;
use super::vocabulary::*;
use crate::Unit;
use crate::text::{among, fold, head, words};

/// Which of a part's sizes a column has. Of two columns for one side, the earlier stage is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Raw,
    Plain,
    Finished,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    /// The text without unit, brackets, punctuation, and any fillers and qualifiers around a known name.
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

/// A meaning that is only inferred has this rank, after every entry of the vocabulary.
const WEAK: usize = NAMES.len();

/// A known name's role and rank.
fn meaning(name: &str) -> Option<(Role, usize)> {
    let mut entries = NAMES.iter().enumerate();
    entries.find_map(|(rank, &(role, names))| among(names, name).then_some((role, rank)))
}

fn role_of(name: &str) -> Option<Role> {
    meaning(name).map(|(role, _)| role)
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

/// The role with this name in the setting `columns`.
pub(super) fn role_in_setting(name: &str) -> Option<Role> {
    let joined = words(&fold(name)).concat();
    let mut unlisted = Role::UNLISTED.into_iter().chain(Role::EDGES);
    unlisted.find(|role| role.to_string() == joined).or_else(|| role_named(name))
}

pub(super) fn stage_of(word: &str) -> Option<Stage> {
    among(RAW, word)
        .then_some(Stage::Raw)
        .or_else(|| among(FINISHED, word).then_some(Stage::Finished))
}

impl Heading {
    pub fn new(cell: &str) -> Self {
        // No heading is longer, and a long cell must not cost time.
        let folded = fold(head(cell, 200)).replace('"', " in ");
        let (name, remark) = folded.split_once(['(', '[']).unwrap_or((&folded, ""));
        let remark = words(remark);
        let mut words = words(name);
        let mut unit = remark.iter().rev().find_map(|word| Unit::named(word));
        while let [.., before, last] = *words
            // Board feet are a volume.
            && before != "board"
            && let Some(named) = Unit::named(last)
        {
            // In "Length in mm" the first unit found, from the right, is the real one.
            unit = unit.or(Some(named));
            words.pop();
        }
        // As in "Quantity, pcs".
        if let Some((last, front)) = words.split_last()
            && among(PIECE_MARKS, last)
            && role_of(&front.concat()) == Some(Role::Demand)
        {
            words.pop();
        }
        let has = |list| words.iter().any(|word| among(list, without_number(word)));
        let mut heading = Self {
            name: words.concat(),
            meaning: None,
            stage: words
                .iter()
                .chain(&remark)
                .find_map(|word| stage_of(word))
                .unwrap_or(Stage::Plain),
            unit,
            is_edge: has(EDGES),
            has_a_label_word: [PLACES, NOTES, ANGLES, TOTALS].into_iter().any(has),
            hint: None,
        };
        heading.reduce_to_known_name(&words);
        // As in "Price/m²" and "Cost per sheet".
        let is_a_price =
            |&(role, _): &(Role, usize)| role == Role::Value && (folded.contains('/') || has(PER));
        heading.meaning = meaning(&heading.name)
            .or_else(|| phrase(&words).filter(|_| !heading.is_edge))
            .or_else(|| meaning(words.first()?).filter(is_a_price));
        if heading.meaning.is_none() && !heading.is_edge {
            let roles = words.iter().filter(|word| word.len() > 2).filter_map(|word| role_of(word));
            heading.hint = roles.filter(|&role| role != Role::Name).min();
        }
        heading
    }

    pub fn role(&self) -> Option<Role> {
        self.meaning.map(|(role, _)| role)
    }

    /// Whether its name is in a list of the vocabulary.
    pub fn is_among(&self, list: &str) -> bool {
        among(list, &self.name)
    }

    /// Whether it shows that its column cannot change the plan, as "Cabinet", "Notes" and "Weight" do.
    pub fn is_only_for_labels(&self) -> bool {
        use Role::{Demand, Grain, Material, Rotate, Thickness};
        let stem = self.name.strip_suffix(['x', 'y']);
        let is_a_position = stem.is_some_and(|stem| stem.is_empty() || among(POSITIONS, stem));
        // "Cabinet material" is about the material all the same, and "Qty per cabinet" about the quantity.
        let has_a_hint = matches!(self.hint, Some(Material | Demand | Thickness | Grain | Rotate));
        let is_a_label = self.has_a_label_word && (!has_a_hint || self.name.contains("note"));
        self.role().is_none() && (self.is_edge || is_a_position || is_a_label)
    }

    /// Whether it is a word such as "Type" or "Category", or starts or ends with one.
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

    /// Drops a joined unit, fillers and qualifiers from the name, but only if a known name is left: "Part no." is no
    /// serial number.
    fn reduce_to_known_name(&mut self, words: &[&str]) {
        if is_known(&self.name) {
            return;
        }
        for symbol in ["mm", "cm"] {
            if let Some(bare) = self.name.strip_suffix(symbol).filter(|bare| is_known(bare)) {
                self.name = bare.to_owned();
                return self.unit = Unit::named(symbol);
            }
        }
        let is_extra = |word: &str| among(FILLERS, word) || stage_of(word).is_some();
        let core = Vec::from_iter(words.iter().copied().filter(|word| !is_extra(word)));
        // As in "Size length", under a heading of two rows.
        let without_size =
            String::from_iter(core.iter().copied().filter(|word| !among(DIMENSIONS, word)));
        // As in "Length L".
        let is_a_letter = |word: &str| word.len() == 1 && meaning(word).is_some();
        let is_a_size = |word: &str| role_of(word).and_then(Role::axis).is_some();
        let without_letter = match *core {
            [size, letter] if is_a_size(size) && is_a_letter(letter) => size,
            _ => "",
        };
        let names = [core.concat(), without_size, without_letter.to_owned()];
        if let Some(name) = names.into_iter().find(|name| is_known(name)) {
            return self.name = name;
        }
        // One word, as in "Zuschnittlänge", "CutLength" or "AllowRotation".
        let joined = self.name.clone();
        let splits = joined.char_indices().skip(3).map(|(at, _)| joined.split_at(at));
        let mut pairs = splits.flat_map(|(front, back)| [(front, back), (back, front)]);
        let fits = |&(extra, name): &(&str, &str)| {
            name.len() > 3 && extra.len() > 2 && is_known(name) && is_extra(extra)
        };
        if let Some((extra, name)) = pairs.find(fits) {
            self.stage = stage_of(extra).unwrap_or(self.stage);
            self.name = name.to_owned();
        }
    }

    /// The known name that this one is a slip of the pen away from, or the start of. Only names of sides, quantities,
    /// materials and thicknesses are tried, and the first letter must be right.
    pub fn near_miss(&self) -> Option<&'static str> {
        let name = self.name.as_str();
        let letters = name.chars().count();
        let may_slip = |role: &Role| role.axis().is_some() || *role == Role::Demand;
        let lists = NAMES.iter().filter(|(role, _)| may_slip(role)).map(|&(_, names)| names);
        let lists = lists.chain([MATERIALS, HEIGHTS, COUNTS_OR_NAMES]);
        let known_names = lists.flat_map(|list| list.split('|'));
        known_names.filter(|known| letters >= 4 && head(known, 1) == head(name, 1)).find(|known| {
            let known_letters = known.chars().count();
            let slips = if known_letters >= 8 { 2 } else { 1 };
            // "Number" is a word of its own, though "number of pieces" starts so.
            let is_cut_short = known.starts_with(name) && !self.is_among(NUMBERS);
            known_letters >= 5 && (is_cut_short || strsim::osa_distance(known, name) <= slips)
        })
    }

    /// The same heading under the name that it nearly spells.
    pub fn respelt(&self, name: &str) -> Self {
        Self { name: name.to_owned(), meaning: meaning(name), hint: None, ..*self }
    }
}

/// The meaning of a heading of two words that both count: "Material name", "No rotation", "Total quantity".
fn phrase(words: &[&str]) -> Option<(Role, usize)> {
    let core: Vec<&str> = words.iter().copied().filter(|word| !among(FILLERS, word)).collect();
    let pairs = match *core {
        [one, other] => vec![[one, other], [other, one]],
        ["don", "t", other] => vec![["not", other]],
        [one, other, "grain"] if among(GRAIN_WAYS, other) => vec![[one, other]],
        // The two may be written as one word, as in "Materialname".
        [joined] => {
            let fronts = MATERIALS.split('|').chain(NEGATIONS.split('|'));
            fronts.filter_map(|front| Some([front, joined.strip_prefix(front)?])).collect()
        }
        _ => Vec::new(),
    };
    pairs.into_iter().find_map(|[one, other]| match (role_of(one), role_of(other)) {
        (Some(Role::Material), _) if among(NAME_WORDS, other) => meaning(one),
        (Some(Role::Material), _) if among(TYPE_WORDS, other) => Some((Role::Material, WEAK)),
        (Some(Role::Material), Some(Role::Thickness)) => Some((Role::Thickness, WEAK)),
        (Some(Role::Demand), _) if among(TOTALS, other) => Some((Role::Demand, WEAK)),
        (Some(Role::Length | Role::Width), _) if one.len() > 2 && among(GRAIN_WAYS, other) => {
            meaning(one)
        }
        (Some(Role::Demand), Some(Role::Demand)) => meaning(one),
        (_, Some(Role::Rotate)) if among(NEGATIONS, one) => Some((Role::Grain, WEAK)),
        (Some(Role::Name), _) if among("no|nr|number|id|num", other) => Some((Role::Name, WEAK)),
        _ => None,
    })
}
