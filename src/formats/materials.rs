//! Tells materials and thicknesses apart, since one sheet cannot be two, and finds the stock that serves each.
//!
//! A material is a set of traits, such as its name, its colour and its profile, with a thickness. On bars it has the
//! parts' width too. Stock suits parts if one of the two says all that the other does. It serves them unless that would
//! take a guess.

use std::collections::{BTreeMap, BTreeSet};

use twocut_problem::Form;

use crate::grade::{Grade, NO_MATERIAL, traits_of};
use crate::settings::Settings;
use crate::text::fold;
use crate::{DecimalMark, Entry, Measure, Ratio, Refusal, Setting, Unit, quoted, refusal};

/// A message lists so many materials.
const MOST_LISTED: usize = 40;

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
    ///
    /// If none is just that, the wanted material may be some of a material's traits, or have further ones.
    pub fn select(self, grades: &[&Grade], wanted: &Grade) -> Result<Vec<bool>, Refusal> {
        let unit = first_unit(grades.iter().copied());
        // The text is tried too, since a list's own decimal mark may differ from a setting's.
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

/// What a grade says, in a form that is equal for equal grades.
type Traits = BTreeSet<String>;

/// A bare size has the unit of the first that has one.
fn first_unit<'a>(mut grades: impl Iterator<Item = &'a Grade>) -> Option<Unit> {
    grades.find_map(|grade| grade.size?.unit)
}

fn traits(grade: &Grade, unit: Option<Unit>) -> Traits {
    let plain = |text: &str| Vec::from_iter(fold(text).split_whitespace()).join(" ");
    match grade.size.and_then(|size| size.in_unit(unit)) {
        Some(amount) => Traits::from([amount.to_string()]),
        None => traits_of(&grade.text).filter(|&text| text != NO_MATERIAL).map(plain).collect(),
    }
}

fn are_nested(one: &Traits, other: &Traits) -> bool {
    one.is_subset(other) || other.is_subset(one)
}

fn distinct<'a>(grades: &[&'a Grade]) -> Vec<&'a str> {
    let (unit, mut seen) = (first_unit(grades.iter().copied()), BTreeSet::new());
    let first_ones = grades.iter().filter(|grade| seen.insert(traits(grade, unit)));
    first_ones.map(|grade| grade.text.as_str()).collect()
}

fn listed(choices: &[&str]) -> String {
    Vec::from_iter(choices.iter().take(MOST_LISTED).map(|choice| quoted(choice))).join(", ")
}

/// An item that the settings choose.
pub(super) struct SortedItem<'a> {
    pub entry: &'a Entry,
    /// What the order calls its material.
    pub label: Option<String>,
    /// Whether that comes as bars.
    pub is_on_bars: bool,
}

pub(super) struct Sorted<'a> {
    pub items: Vec<SortedItem<'a>>,
    /// For each sheet: the labels that it serves, or `None` if it serves all.
    pub served: Vec<Option<Vec<String>>>,
}

/// Sorts items and sheets by material and thickness. With `only_one`, a mix is a refusal.
pub(super) fn sort<'a>(
    items: &'a [Entry],
    sheets: &[Entry],
    settings: &Settings,
    only_one: bool,
) -> Result<Sorted<'a>, Refusal> {
    let mut items = Vec::from_iter(items);
    let mut is_usable = vec![true; sheets.len()];
    for aspect in Aspect::BOTH {
        let has = |entry: &Entry| !aspect.of(entry).text.is_empty();
        let items_have = items.iter().any(|item| has(item));
        if let Some(wanted) = aspect.wanted(settings) {
            if items_have {
                let grades = Vec::from_iter(items.iter().map(|item| aspect.of(item)));
                let mut keep = aspect.select(&grades, &wanted)?.into_iter();
                items.retain(|_| keep.next() == Some(true));
            }
            // Items that do not say all of what they are made of are cut from the sheets that are chosen.
            let grades = Vec::from_iter(sheets.iter().map(|sheet| aspect.of(sheet)));
            match aspect.select(&grades, &wanted) {
                Ok(keep) => {
                    for ((usable, keep), sheet) in is_usable.iter_mut().zip(keep).zip(sheets) {
                        *usable &= keep || !has(sheet);
                    }
                }
                Err(_) if items_have => {}
                Err(refusal) => return Err(refusal),
            }
        }
        if only_one {
            aspect.refuse_several(items.iter().copied())?;
        }
    }
    Catalogue::new(&items, sheets, is_usable).sort(&items)
}

/// All that sets the parts of one group, or a size of stock, apart. What is empty is not said.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Material {
    traits: Traits,
    thickness: Traits,
    /// The width of the parts on a bar.
    section: Traits,
}

impl Material {
    fn aspects(&self) -> [&Traits; 3] {
        [&self.traits, &self.thickness, &self.section]
    }

    /// How much it says, apart from its section.
    fn detail(&self) -> usize {
        self.traits.len() + self.thickness.len()
    }
}

/// The parts of one material.
struct Group<'a> {
    first: &'a Entry,
    /// The sheets that serve them.
    sheets: Vec<usize>,
    is_on_bars: bool,
}

/// The stock, with what it takes to compare it with parts.
struct Catalogue<'a> {
    sheets: &'a [Entry],
    is_usable: Vec<bool>,
    materials: Vec<Material>,
    thickness_unit: Option<Unit>,
    width_unit: Option<Unit>,
    has_bars: bool,
    /// Whether some bar names its section by both sides, as "45x95".
    has_two_sided_sections: bool,
    /// Whether any part names a material.
    parts_have_traits: bool,
}

fn width_of(entry: &Entry) -> Grade {
    let width = if entry.is_sheet { entry.section } else { entry.given_sides()[1] };
    Grade { text: width.map_or_else(String::new, |width| width.to_string()), size: width }
}

/// The two sides of a section such as "45x95", the smaller first.
fn two_sides(text: &str) -> Option<String> {
    let (one, other) = text.split_once(Measure::TIMES)?;
    let [one, other] = [one, other].map(|side| Measure::parse(side, Some(DecimalMark::Point)).ok());
    Some(in_order([one?.amount, other?.amount]))
}

fn in_order(mut sides: [Ratio; 2]) -> String {
    sides.sort_by(|one, other| one.approximate().total_cmp(&other.approximate()));
    format!("{}x{}", sides[0], sides[1])
}

impl<'a> Catalogue<'a> {
    fn new(items: &[&Entry], sheets: &'a [Entry], is_usable: Vec<bool>) -> Self {
        let all = || items.iter().copied().chain(sheets);
        let bars = || sheets.iter().filter(|sheet| sheet.form == Form::Bar);
        let mut catalogue = Self {
            sheets,
            is_usable,
            materials: Vec::new(),
            thickness_unit: first_unit(all().map(|entry| &entry.thickness)),
            width_unit: all().find_map(|entry| width_of(entry).size?.unit),
            has_bars: bars().next().is_some(),
            has_two_sided_sections: bars()
                .flat_map(|bar| traits_of(&bar.material.text))
                .any(|text| two_sides(text).is_some()),
            parts_have_traits: items.iter().any(|item| !item.material.text.is_empty()),
        };
        // A list of lengths gives a section as a trait, as it has no widths.
        let has_widths = items.iter().any(|item| item.form != Form::Bar);
        for sheet in sheets {
            let mut material = catalogue.material(sheet);
            if !has_widths && catalogue.parts_have_traits {
                material.traits.append(&mut material.section);
            }
            catalogue.materials.push(material);
        }
        catalogue
    }

    fn material(&self, entry: &Entry) -> Material {
        let mut material = Material {
            traits: traits(&entry.material, None),
            thickness: traits(&entry.thickness, self.thickness_unit),
            section: if self.has_bars {
                traits(&width_of(entry), self.width_unit)
            } else {
                Traits::new()
            },
        };
        if self.has_two_sided_sections {
            material.traits =
                material.traits.into_iter().map(|text| two_sides(&text).unwrap_or(text)).collect();
        }
        material
    }

    /// Whether the stock and the parts say nothing against each other, leaving aside the width of a bar.
    fn suits(&self, sheet: usize, parts: &Material, first: &Entry) -> bool {
        let stock = &self.materials[sheet];
        let mut traits = parts.traits.clone();
        if let (Some(width), Some(thickness)) = (first.given_sides()[1], first.thickness.size)
            && self.has_two_sided_sections
            && self.sheets[sheet].form == Form::Bar
        {
            traits.insert(in_order([width.amount, thickness.amount]));
        }
        // Where other parts name their material, one that names none is not of theirs.
        let is_of_none = self.parts_have_traits && parts.traits.is_empty();
        let is_kept_for_none =
            self.sheets[sheet].material.text == NO_MATERIAL && !parts.traits.is_empty();
        self.is_usable[sheet]
            && !is_kept_for_none
            && (stock.traits.is_subset(&traits) || (traits.is_subset(&stock.traits) && !is_of_none))
            && are_nested(&stock.thickness, &parts.thickness)
    }

    /// The stock that serves some parts. It is a refusal if they do not say which of several materials they are.
    fn group<'i>(&self, parts: &Material, first: &'i Entry) -> Result<Group<'i>, Refusal> {
        let mut sheets =
            Vec::from_iter((0..self.sheets.len()).filter(|&sheet| self.suits(sheet, parts, first)));
        let has_other_bars = sheets.iter().any(|&sheet| self.sheets[sheet].form == Form::Bar);
        sheets.retain(|&sheet| are_nested(&self.materials[sheet].section, &parts.section));
        // Stock that names a material decides its form, before stock that serves any.
        let detail = |sheet: usize| self.materials[sheet].detail();
        let Some(best) = sheets.iter().copied().rev().max_by_key(|&sheet| detail(sheet)) else {
            return Ok(Group {
                first,
                sheets,
                is_on_bars: has_other_bars || (first.form == Form::Bar && self.has_bars),
            });
        };
        let form = self.sheets[best].form;
        // Nor does stock without a material stand in for one that can be bought under its name.
        let is_for_sale = |&sheet: &usize| {
            let entry = &self.sheets[sheet];
            let is_priced = entry.value.is_some_and(|cost| cost != Ratio::ZERO);
            !parts.traits.is_empty()
                && !self.materials[sheet].traits.is_empty()
                && (is_priced || entry.demand.is_none())
        };
        let has_named_stock = sheets.iter().any(is_for_sale);
        sheets.retain(|&sheet| {
            let stock = &self.materials[sheet];
            (self.sheets[sheet].form == form || detail(sheet) == detail(best))
                && !(has_named_stock && stock.traits.is_empty())
        });
        self.refuse_rivals(&sheets, parts)?;
        Ok(Group { first, sheets, is_on_bars: form == Form::Bar })
    }

    /// Refuses sheets that differ in what the parts do not say.
    fn refuse_rivals(&self, sheets: &[usize], parts: &Material) -> Result<(), Refusal> {
        let rivals = |aspect: usize| {
            let says_more = move |&&sheet: &&usize| {
                !self.materials[sheet].aspects()[aspect].is_subset(parts.aspects()[aspect])
            };
            sheets.iter().filter(says_more).map(|&sheet| &self.sheets[sheet])
        };
        let with_sections = rivals(0).filter(|sheet| sheet.section.is_some()).chain(rivals(2));
        let sections = Vec::from_iter(with_sections.map(width_of));
        let sections = distinct(&Vec::from_iter(&sections));
        if sections.len() > 1 {
            return Err(refusal!(
                "the bars have the sections {}, and the parts have no width",
                listed(&sections)
            ));
        }
        let refusal = Aspect::Material
            .refuse_several(rivals(0))
            .and(Aspect::Thickness.refuse_several(rivals(1)));
        refusal.map_err(|refusal| refusal.at("the sheets"))
    }

    fn sort<'i>(&self, items: &[&'i Entry]) -> Result<Sorted<'i>, Refusal> {
        let mut groups = BTreeMap::new();
        // The materials as they are listed, and as they are planned: parts on sheets are not kept apart by their width.
        let mut planned = BTreeMap::<Material, Material>::new();
        let mut materials = Vec::new();
        for &item in items {
            let listed = self.material(item);
            if !planned.contains_key(&listed) {
                let group = self.group(&listed, item)?;
                let section = if group.is_on_bars { listed.section.clone() } else { Traits::new() };
                let material = Material { section, ..listed.clone() };
                groups.entry(material.clone()).or_insert(group);
                planned.insert(listed.clone(), material);
            }
            materials.push(listed);
        }
        let labels = self.labels(&groups);
        let served = |sheet: usize| {
            let served = Vec::from_iter(
                groups.iter().filter(|(_, group)| group.sheets.binary_search(&sheet).is_ok()),
            );
            (!self.is_usable[sheet] || served.len() < groups.len()).then(|| {
                served.iter().filter_map(|(material, _)| labels[material].clone()).collect()
            })
        };
        let item = |(&entry, listed): (&&'i Entry, &Material)| {
            let material = &planned[listed];
            SortedItem {
                entry,
                label: labels[material].clone(),
                is_on_bars: groups[material].is_on_bars,
            }
        };
        Ok(Sorted {
            items: items.iter().zip(&materials).map(item).collect(),
            served: (0..self.sheets.len()).map(served).collect(),
        })
    }

    /// The shortest names that tell the groups apart.
    fn labels<'g>(
        &self,
        groups: &'g BTreeMap<Material, Group>,
    ) -> BTreeMap<&'g Material, Option<String>> {
        let mut sharing = BTreeMap::<&Traits, usize>::new();
        for material in groups.keys() {
            *sharing.entry(&material.traits).or_default() += 1;
        }
        let mut taken = BTreeSet::new();
        let mut labels = BTreeMap::new();
        for (material, Group { first, sheets, .. }) in groups {
            let name = match first.material.text.as_str() {
                "" if self.parts_have_traits => NO_MATERIAL,
                name => name,
            };
            let section = match (material.section.is_empty(), first.thickness.text.as_str()) {
                (true, "") => "no thickness".to_owned(),
                (true, thickness) => thickness.to_owned(),
                (false, "") => format!("{} wide", first.sides[1]),
                (false, thickness) => format!("{} x {thickness}", first.sides[1]),
            };
            // Without any stock, the label is the cause in a refusal.
            let lacks_stock = sheets.is_empty()
                && (!material.section.is_empty() || !material.thickness.is_empty());
            let label = match (
                name,
                sharing[&material.traits] > 1 || (lacks_stock && !self.sheets.is_empty()),
            ) {
                ("", false) => None,
                ("", true) => Some(section),
                (_, false) => Some(name.to_owned()),
                (_, true) => Some(format!("{name}, {section}")),
            };
            // The order knows a material by its label alone, so two that read the same get numbers.
            let unique = label.and_then(|label| {
                let numbered = (2..).map(|number| format!("{label} ({number})"));
                [label.clone()]
                    .into_iter()
                    .chain(numbered)
                    .find(|label| taken.insert(label.clone()))
            });
            labels.insert(material, unique);
        }
        labels
    }
}
