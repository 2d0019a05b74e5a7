//! Tells materials and thicknesses apart, since one sheet cannot be two.

use std::collections::{BTreeMap, BTreeSet};

use super::text::{among, fold};
use super::{
    DecimalMark, Entry, Measure, Note, Refusal, Setting, Settings, Unit, quoted, refusal, warning,
};
use twocut_problem::Form;

/// A material or a thickness as it is written. Empty if there is none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grade {
    pub text: String,
    /// Of a thickness that reads as a size.
    pub size: Option<Measure>,
}

impl Grade {
    pub fn named(text: &str) -> Self {
        Self { text: text.to_owned(), size: None }
    }

    pub fn measured(text: &str, mark: Option<DecimalMark>, unit: Option<Unit>) -> Self {
        let size = Measure::parse(text, mark).ok();
        Self {
            size: size.map(|size| Measure { unit: size.unit.or(unit), ..size }),
            ..Self::named(text)
        }
    }
}

/// The two ways in which sheets differ apart from their size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aspect {
    Material,
    Thickness,
}

impl Aspect {
    pub const BOTH: [Self; 2] = [Self::Material, Self::Thickness];

    pub fn setting(self) -> Setting {
        if self == Self::Material { Setting::Material } else { Setting::Thickness }
    }

    pub fn of(self, entry: &Entry) -> &Grade {
        if self == Self::Material { &entry.material } else { &entry.thickness }
    }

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
    pub fn select(self, grades: &[&Grade], wanted: &Grade) -> Result<Vec<bool>, Refusal> {
        let key = keys_in(grades.iter().copied());
        // The text is tried too, since a list's own decimal mark may differ from a setting's.
        let same_text = grades.iter().find(|grade| grade.text == wanted.text);
        let wanted_key = key(same_text.unwrap_or(&wanted));
        let is_wanted: Vec<bool> = grades.iter().map(|grade| key(grade) == wanted_key).collect();
        if is_wanted.contains(&true) {
            return Ok(is_wanted);
        }
        let (name, choices) = (self.setting().name(), distinct(grades));
        if choices.iter().all(|choice| choice.is_empty()) {
            return Err(refusal!("nothing here has a {name}")
                .advise("{} is for cut lists that give one", self.setting()));
        }
        let refusal = refusal!(
            "no row has the {name} {}; the choices are {}",
            quoted(&wanted.text),
            listed(&choices)
        );
        Err(refusal.advise("choose one with {}", self.setting()).offer(choices))
    }

    fn refuse_several<'a>(self, entries: impl Iterator<Item = &'a Entry>) -> Result<(), Refusal> {
        let choices = distinct(&Vec::from_iter(entries.map(|entry| self.of(entry))));
        if choices.len() <= 1 {
            return Ok(());
        }
        let refusal =
            refusal!("there is more than one {}: {}", self.setting().name(), listed(&choices));
        Err(refusal.advise("choose one with {}", self.setting()).offer(choices))
    }
}

/// Gives equal keys to equal grades. A bare thickness has the unit of the first that has one.
fn keys_in<'a, I: Iterator<Item = &'a Grade>>(mut grades: I) -> impl Fn(&Grade) -> String + use<I> {
    let unit = grades.find_map(|grade| grade.size?.unit);
    move |grade| match grade.size.and_then(|size| size.in_unit(unit)) {
        Some(amount) => amount.to_string(),
        None => fold(&grade.text).split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

fn distinct<'a>(grades: &[&'a Grade]) -> Vec<&'a str> {
    let (key, mut seen) = (keys_in(grades.iter().copied()), BTreeSet::new());
    grades.iter().filter(|grade| seen.insert(key(grade))).map(|grade| grade.text.as_str()).collect()
}

fn listed(choices: &[&str]) -> String {
    choices.iter().take(40).map(|choice| quoted(choice)).collect::<Vec<_>>().join(", ")
}

/// The items that the settings choose, each with its material's label, and the labels that each
/// sheet serves.
pub(super) struct Sorted<'a> {
    pub items: Vec<(&'a Entry, Option<String>)>,
    /// For each item: whether its material comes as bars.
    pub on_bars: Vec<bool>,
    /// `None` for a sheet that serves all.
    pub sheets: Vec<Option<Vec<String>>>,
    pub notes: Vec<Note>,
}

/// Sorts items and sheets by material and thickness. With `only_one`, a mix is a refusal.
pub(super) fn sort<'a>(
    items: &'a [Entry],
    sheets: &[Entry],
    settings: &Settings,
    only_one: bool,
) -> Result<Sorted<'a>, Refusal> {
    let (mut items, mut is_usable) = (Vec::from_iter(items), vec![true; sheets.len()]);
    for aspect in Aspect::BOTH {
        let has = |entry: &Entry| !aspect.of(entry).text.is_empty();
        let items_have = items.iter().any(|item| has(item));
        match aspect.wanted(settings) {
            Some(wanted) if items_have => {
                let mut keep = aspect
                    .select(&Vec::from_iter(items.iter().map(|item| aspect.of(item))), &wanted)?
                    .into_iter();
                items.retain(|_| keep.next() == Some(true));
            }
            // Items that do not say what they are of are cut from the sheets that are chosen.
            Some(wanted) => {
                let keep = aspect.select(
                    &Vec::from_iter(sheets.iter().map(|sheet| aspect.of(sheet))),
                    &wanted,
                )?;
                for ((usable, keep), sheet) in is_usable.iter_mut().zip(keep).zip(sheets) {
                    *usable &= keep || !has(sheet);
                }
            }
            None if !items_have && !items.is_empty() => {
                let usable = sheets.iter().zip(&is_usable).filter(|sheet| *sheet.1 && has(sheet.0));
                aspect
                    .refuse_several(usable.map(|sheet| sheet.0))
                    .map_err(|refusal| refusal.at("the sheets"))?;
            }
            None if only_one => aspect.refuse_several(items.iter().copied())?,
            None => {}
        }
    }
    Ok(label(items, sheets, &is_usable))
}

/// A material, a thickness, and for parts on bars their width.
type Key = [String; 3];

fn width_of(entry: &Entry) -> Grade {
    let width = if entry.is_sheet { entry.section } else { entry.given_sides()[1] };
    Grade { text: width.map_or_else(String::new, |own| own.to_string()), size: width }
}

fn label<'a>(items: Vec<&'a Entry>, sheets: &[Entry], is_usable: &[bool]) -> Sorted<'a> {
    let all = || items.iter().copied().chain(sheets);
    let keys = Aspect::BOTH.map(|aspect| keys_in(all().map(move |entry| aspect.of(entry))));
    let has_bars = sheets.iter().any(|sheet| sheet.form == Form::Bar);
    let widths = Vec::from_iter(all().filter(|_| has_bars).map(width_of));
    let width_key = keys_in(widths.iter());
    let own_key = |entry: &Entry| {
        let width = if has_bars { width_key(&width_of(entry)) } else { String::new() };
        [keys[0](&entry.material), keys[1](&entry.thickness), width]
    };
    let (mut item_keys, sheet_keys) = (
        Vec::from_iter(items.iter().map(|own| own_key(own))),
        Vec::from_iter(sheets.iter().map(own_key)),
    );
    let counts = [0, 1, 2].map(|aspect| item_keys.iter().any(|key| !key[aspect].is_empty()));
    let suits = |sheet: usize, group: &Key| {
        let own = &sheet_keys[sheet];
        is_usable[sheet]
            && (0..3).all(|at| !counts[at] || own[at].is_empty() || own[at] == group[at])
    };
    // Stock that names a material decides its form, before stock that serves any.
    let form_of = |group: &Key| {
        let named =
            |sheet: &usize| sheet_keys[*sheet][..2].iter().filter(|own| !own.is_empty()).count();
        let suiting = (0..sheets.len()).rev().filter(|&sheet| suits(sheet, group));
        suiting.max_by_key(named).map(|sheet| (sheets[sheet].form, named(&sheet)))
    };
    let (mut groups, mut forms) =
        (BTreeMap::<Key, (&Entry, Option<(Form, usize)>)>::new(), BTreeMap::new());
    for (item, key) in items.iter().zip(&mut item_keys) {
        let form = *forms.entry(key.clone()).or_insert_with(|| form_of(key));
        if form.is_none_or(|own| own.0 != Form::Bar) {
            key[2].clear();
        }
        groups.entry(key.clone()).or_insert((item, form));
    }
    let label = |key: &Key| {
        let (entry @ Entry { material, thickness, .. }, _) = groups[key];
        let same_material = groups
            .range([key[0].clone(), String::new(), String::new()]..)
            .take_while(|other| other.0[0] == key[0]);
        let material =
            if counts[0] && material.text.is_empty() { "no material" } else { &material.text };
        let section = match (key[2].is_empty(), thickness.text.as_str()) {
            (true, "") => "no thickness".to_owned(),
            (true, thickness) => thickness.to_owned(),
            (false, "") => format!("{} wide", entry.sides[1]),
            (false, thickness) => format!("{} x {thickness}", entry.sides[1]),
        };
        match (material, same_material.take(2).count()) {
            ("", 1) => None,
            ("", _) => Some(section),
            (_, 1) => Some(material.to_owned()),
            _ => Some(format!("{material}, {section}")),
        }
    };
    // The order knows a material by its label alone, so two that read the same get numbers.
    let mut taken = BTreeSet::new();
    let mut unique = |label: String| {
        let numbered = (2..).map(|number| format!("{label} ({number})"));
        let free =
            [label.clone()].into_iter().chain(numbered).find(|own| taken.insert(own.clone()));
        free.unwrap_or(label)
    };
    let labels = BTreeMap::from_iter(groups.keys().map(|key| (key, label(key).map(&mut unique))));
    let label = |key: &Key| labels[key].clone();
    let served = |sheet: usize| {
        let named = sheet_keys[sheet][..2].iter().filter(|own| !own.is_empty()).count();
        let serves = |group: &&Key| {
            suits(sheet, group)
                && groups[*group]
                    .1
                    .is_none_or(|(form, most)| form == sheets[sheet].form || named == most)
        };
        (!is_usable[sheet] || !groups.keys().all(|group| serves(&group)))
            .then(|| groups.keys().filter(serves).filter_map(label).collect())
    };
    Sorted {
        sheets: (0..sheets.len()).map(served).collect(),
        on_bars: item_keys
            .iter()
            .map(|key| groups[key].1.is_some_and(|own| own.0 == Form::Bar))
            .collect(),
        items: items.iter().zip(&item_keys).map(|(&item, key)| (item, label(key))).collect(),
        notes: near_twins(labels.iter().filter_map(|(key, label)| Some((*key, label.as_deref()?)))),
    }
}

/// Warns of materials that differ only in spaces, punctuation, the order of words or a "mm".
fn near_twins<'a>(labels: impl Iterator<Item = (&'a Key, &'a str)>) -> Vec<Note> {
    let mut families = BTreeMap::<_, Vec<&str>>::new();
    for (key, label) in labels {
        let text = key.join(" ").replace(',', ".");
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !among("mm|мм", word));
        let mut letters = Vec::from_iter(words.flat_map(str::chars));
        letters.sort_unstable();
        let numbers = text
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .map(|run| run.trim_matches('.').to_owned());
        let mut numbers = Vec::from_iter(numbers.filter(|run| !run.is_empty()));
        numbers.dedup();
        families.entry((letters, numbers)).or_default().push(label);
    }
    let warn = |twins: Vec<&str>| {
        warning!(
            "{} are planned on sheets of their own; if they are one material, spell them alike",
            listed(&twins)
        )
    };
    families.into_values().filter(|twins| twins.len() > 1).take(10).map(warn).collect()
}
