//! Compares materials and thicknesses, and selects those that the settings ask for.

use std::collections::BTreeSet;

use crate::grade::{Grade, NO_MATERIAL, traits_of};
use crate::text::fold;
use crate::{DecimalMark, Entry, Refusal, Setting, Settings, Unit, quoted, refusal};

/// A message lists at most this many materials.
const MOST_LISTED: usize = 40;

/// The two ways in which sheets differ apart from their size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aspect {
    Material,
    Thickness,
}

impl Aspect {
    /// The material is settled before the thickness.
    pub const BOTH: [Self; 2] = [Self::Material, Self::Thickness];

    fn setting(self) -> Setting {
        if self == Self::Material { Setting::Material } else { Setting::Thickness }
    }

    pub fn of(self, entry: &Entry) -> &Grade {
        if self == Self::Material { &entry.material } else { &entry.thickness }
    }

    /// The grade that the settings ask for.
    pub fn wanted(self, settings: &Settings) -> Option<Grade> {
        match self {
            Self::Material => settings.material.as_deref().map(Grade::named),
            Self::Thickness => {
                let mark = settings.decimal.or(Some(DecimalMark::Point));
                settings.thickness.as_deref().map(|text| Grade::measured(text, mark, None))
            }
        }
    }

    /// For each of `grades`: whether it is the wanted one. It is a refusal if none is.
    ///
    /// If none is exactly the wanted material, one counts that has only some of its traits, or further ones.
    pub fn select(self, grades: &[&Grade], wanted: &Grade) -> Result<Vec<bool>, Refusal> {
        let unit = first_unit(grades.iter().copied());
        // The text is tried too, since a list's decimal mark may differ from a setting's.
        let same_text = grades.iter().find(|grade| grade.text == wanted.text);
        let wanted_traits = traits(same_text.unwrap_or(&wanted), unit);
        let all = Vec::from_iter(grades.iter().map(|grade| traits(grade, unit)));
        let is_listed = all.contains(&wanted_traits);
        let is_wanted = |traits: &Traits| match is_listed {
            true => *traits == wanted_traits,
            false => {
                !traits.is_empty()
                    && !wanted_traits.is_empty()
                    && are_nested(traits, &wanted_traits)
            }
        };
        if all.iter().any(is_wanted) {
            return Ok(all.iter().map(is_wanted).collect());
        }
        let name = self.setting().name();
        let choices = distinct(grades);
        if choices.iter().all(|choice| choice.is_empty()) {
            return Err(refusal!("nothing here has a {name}")
                .advise("{} is for cut lists that give one", self.setting()));
        }
        Err(self.choose(
            &format!("no row has the {name} {}; the choices are", quoted(&wanted.text)),
            choices,
        ))
    }

    /// Refuses entries that differ in this aspect.
    pub(super) fn refuse_several<'a>(
        self,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> Result<(), Refusal> {
        let choices = distinct(&Vec::from_iter(entries.map(|entry| self.of(entry))));
        let lead = format!("there is more than one {}:", self.setting().name());
        if choices.len() > 1 { Err(self.choose(&lead, choices)) } else { Ok(()) }
    }

    fn choose(self, lead: &str, choices: Vec<&str>) -> Refusal {
        refusal!("{lead} {}", listed(&choices))
            .advise("choose one with {}", self.setting())
            .offer(choices)
    }
}

/// What a grade says, in a form that is equal for equal grades.
pub(super) type Traits = BTreeSet<String>;

/// The unit of the first size that has one. Bare sizes are compared in it.
pub(super) fn first_unit<'a>(mut grades: impl Iterator<Item = &'a Grade>) -> Option<Unit> {
    grades.find_map(|grade| grade.size?.unit)
}

pub(super) fn traits(grade: &Grade, unit: Option<Unit>) -> Traits {
    let plain = |text: &str| Vec::from_iter(fold(text).split_whitespace()).join(" ");
    match grade.size.and_then(|size| size.in_unit(unit)) {
        Some(amount) => Traits::from([amount.to_string()]),
        None => traits_of(&grade.text).filter(|&text| text != NO_MATERIAL).map(plain).collect(),
    }
}

/// Whether one says all that the other does.
pub(super) fn are_nested(one: &Traits, other: &Traits) -> bool {
    one.is_subset(other) || other.is_subset(one)
}

/// The first text of each different grade.
pub(super) fn distinct<'a>(grades: &[&'a Grade]) -> Vec<&'a str> {
    let unit = first_unit(grades.iter().copied());
    let mut seen = BTreeSet::new();
    let first_ones = grades.iter().filter(|grade| seen.insert(traits(grade, unit)));
    first_ones.map(|grade| grade.text.as_str()).collect()
}

pub(super) fn listed(choices: &[&str]) -> String {
    Vec::from_iter(choices.iter().take(MOST_LISTED).map(|choice| quoted(choice))).join(", ")
}
