//! Tells materials and thicknesses apart, since one sheet cannot be two, and finds the stock that serves each.
//!
//! A material is a set of traits, such as its name, its colour and its profile, with a thickness. On bars it has the
//! parts' width too. Stock suits parts if one of the two says all that the other does. It serves them unless that would
//! take a guess.

mod aspect;

use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use twocut_problem::Form;

pub(crate) use aspect::Aspect;
use aspect::{Traits, are_nested, distinct, first_unit, listed, traits};

use crate::grade::{Grade, NO_MATERIAL, traits_of};
use crate::{Entry, Measure, Ratio, Refusal, Settings, Unit, refusal};

/// The items that the settings choose, and the sheets, sorted by material.
#[derive(Default)]
pub(super) struct Chosen<'a> {
    pub items: Vec<&'a Entry>,
    /// For each item: what the order calls its material.
    pub labels: Vec<Option<String>>,
    /// For each item: whether its material comes as bars.
    pub on_bars: Vec<bool>,
    pub sheets: Vec<&'a Entry>,
    /// For each sheet: the labels that it serves, or `None` if it serves all.
    pub served: Vec<Option<Vec<String>>>,
}

/// Sorts items and sheets by material and thickness. With `only_one`, a mix is a refusal.
pub(super) fn sort<'a>(
    items: &'a [Entry],
    sheets: &'a [Entry],
    settings: &Settings,
    only_one: bool,
) -> Result<Chosen<'a>, Refusal> {
    let mut items = Vec::from_iter(items);
    let mut is_usable = vec![true; sheets.len()];
    for aspect in Aspect::BOTH {
        let has_one = |entry: &Entry| !aspect.of(entry).text.is_empty();
        if let Some(wanted) = aspect.wanted(settings) {
            let items_have_one = items.iter().any(|item| has_one(item));
            if items_have_one {
                let grades = Vec::from_iter(items.iter().map(|item| aspect.of(item)));
                let mut keep = aspect.select(&grades, &wanted)?.into_iter();
                items.retain(|_| keep.next() == Some(true));
            }
            // Items that do not say all of what they are made of are cut from the sheets that are chosen.
            let grades = Vec::from_iter(sheets.iter().map(|sheet| aspect.of(sheet)));
            let keep = match aspect.select(&grades, &wanted) {
                Err(_) if items_have_one => Vec::new(),
                keep => keep?,
            };
            for (index, is_wanted) in keep.into_iter().enumerate() {
                is_usable[index] &= is_wanted || !has_one(&sheets[index]);
            }
        }
        if only_one {
            aspect.refuse_several(items.iter().copied())?;
        }
    }
    Catalogue::new(&items, sheets, is_usable).sort(items)
}

/// All that sets the parts of one group, or a size of stock, apart. What is empty is not said.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Material {
    traits: Traits,
    thickness: Traits,
    /// The width of the parts on a bar.
    section: Traits,
}

/// The parts of one material.
struct Group<'a> {
    /// The first of them, whose texts stand for all.
    first: &'a Entry,
    /// The sheets that serve them.
    sheets: Vec<usize>,
    is_on_bars: bool,
}

/// The stock, with what it takes to compare it with parts.
struct Catalogue<'a> {
    sheets: &'a [Entry],
    /// For each sheet: whether the settings allow it.
    is_usable: Vec<bool>,
    /// For each sheet.
    materials: Vec<Material>,
    thickness_unit: Option<Unit>,
    width_unit: Option<Unit>,
    has_bars: bool,
    /// Whether some bar names its section by both sides, as "45x95".
    has_two_sided_sections: bool,
    /// Whether any part names a material.
    parts_have_traits: bool,
}

/// The width of a part, or the section of a bar, as a grade.
fn width_of(entry: &Entry) -> Grade {
    let width = if entry.is_sheet { entry.section } else { entry.given_sides()[1] };
    Grade { text: width.map_or_else(String::new, |width| width.to_string()), size: width }
}

/// The two sides of a section such as "45x95", the smaller first.
fn two_sides(text: &str) -> Option<String> {
    let (one, other) = text.split_once(Measure::TIMES)?;
    let [one, other] = [one, other].map(Measure::with_point);
    Some(in_order([one?.amount, other?.amount]))
}

fn in_order([one, other]: [Ratio; 2]) -> String {
    format!("{}x{}", one.min(other), one.max(other))
}

impl<'a> Catalogue<'a> {
    fn new(items: &[&Entry], sheets: &'a [Entry], is_usable: Vec<bool>) -> Self {
        let all = || items.iter().copied().chain(sheets);
        let bars = || sheets.iter().filter(|sheet| sheet.form == Form::Bar);
        let mut traits_of_bars = bars().flat_map(|bar| traits_of(&bar.material.text));
        let mut catalogue = Self {
            sheets,
            is_usable,
            materials: Vec::new(),
            thickness_unit: first_unit(all().map(|entry| &entry.thickness)),
            width_unit: all().find_map(|entry| width_of(entry).size?.unit),
            has_bars: bars().next().is_some(),
            has_two_sided_sections: traits_of_bars.any(|text| two_sides(text).is_some()),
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
        let width = if self.has_bars { width_of(entry) } else { Grade::default() };
        let mut material = Material {
            traits: traits(&entry.material, None),
            thickness: traits(&entry.thickness, self.thickness_unit),
            section: traits(&width, self.width_unit),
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
        // The stock that says most about its material decides whether the parts are cut from bars.
        let detail = |sheet: usize| {
            self.materials[sheet].traits.len() + self.materials[sheet].thickness.len()
        };
        let Some(best) = sheets.iter().copied().rev().max_by_key(|&sheet| detail(sheet)) else {
            let is_on_bars = has_other_bars || (first.form == Form::Bar && self.has_bars);
            return Ok(Group { first, sheets, is_on_bars });
        };
        let is_on_bars = self.sheets[best].form == Form::Bar;
        // Stock without a material does not stand in for one that can be bought under its name.
        let is_for_sale = |&sheet: &usize| {
            let entry = &self.sheets[sheet];
            !self.materials[sheet].traits.is_empty()
                && (entry.is_priced() || entry.demand.is_none())
        };
        let has_named_stock = !parts.traits.is_empty() && sheets.iter().any(is_for_sale);
        sheets.retain(|&sheet| {
            let stock = &self.materials[sheet];
            ((self.sheets[sheet].form == Form::Bar) == is_on_bars || detail(sheet) == detail(best))
                && !(has_named_stock && stock.traits.is_empty())
        });
        self.refuse_rivals(&sheets, parts)?;
        Ok(Group { first, sheets, is_on_bars })
    }

    /// Refuses sheets that differ in what the parts do not say.
    fn refuse_rivals(&self, sheets: &[usize], parts: &Material) -> Result<(), Refusal> {
        // These are the sheets that say more than the parts about one field of a material.
        let rivals = |field: fn(&Material) -> &Traits| {
            let says_more =
                move |&&sheet: &&usize| !field(&self.materials[sheet]).is_subset(field(parts));
            sheets.iter().filter(says_more).map(|&sheet| &self.sheets[sheet])
        };
        let by_traits = rivals(|material| &material.traits);
        let with_sections = by_traits.clone().filter(|sheet| sheet.section.is_some());
        let widths =
            Vec::from_iter(with_sections.chain(rivals(|material| &material.section)).map(width_of));
        let sections = distinct(&Vec::from_iter(&widths));
        if sections.len() > 1 {
            let sections = listed(&sections);
            return Err(refusal!(
                "the bars have the sections {sections}, and the parts have no width"
            ));
        }
        let at_sheets = |refusal: Refusal| refusal.at("the sheets");
        Aspect::Material.refuse_several(by_traits).map_err(at_sheets)?;
        Aspect::Thickness.refuse_several(rivals(|material| &material.thickness)).map_err(at_sheets)
    }

    fn sort(&self, items: Vec<&'a Entry>) -> Result<Chosen<'a>, Refusal> {
        let listed = Vec::from_iter(items.iter().map(|item| self.material(item)));
        let mut groups = BTreeMap::new();
        // Each material as it is listed maps to that which is planned. Parts on sheets are not kept apart by their width.
        let mut planned = BTreeMap::new();
        for (item, listed) in items.iter().zip(&listed) {
            if !planned.contains_key(listed) {
                let group = self.group(listed, item)?;
                let section = if group.is_on_bars { listed.section.clone() } else { Traits::new() };
                let material = Material { section, ..listed.clone() };
                groups.entry(material.clone()).or_insert(group);
                planned.insert(listed, material);
            }
        }
        let labels = self.labels(&groups);
        let mut chosen =
            Chosen { items, sheets: self.sheets.iter().collect(), ..Chosen::default() };
        for material in listed.iter().map(|listed| &planned[listed]) {
            chosen.labels.push(labels[material].clone());
            chosen.on_bars.push(groups[material].is_on_bars);
        }
        for (sheet, &is_usable) in self.is_usable.iter().enumerate() {
            let served =
                groups.iter().filter(|(_, group)| group.sheets.binary_search(&sheet).is_ok());
            let serves_all = is_usable && served.clone().count() == groups.len();
            let labels = served.filter_map(|(material, _)| labels[material].clone());
            chosen.served.push((!serves_all).then(|| labels.collect()));
        }
        Ok(chosen)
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
            // Where no stock serves the group, its section may be why, and the refusal shows the label.
            let has_a_section = !material.section.is_empty() || !material.thickness.is_empty();
            let lacks_stock = sheets.is_empty() && !self.sheets.is_empty();
            let needs_section = sharing[&material.traits] > 1 || (has_a_section && lacks_stock);
            let label = match (name, needs_section) {
                ("", false) => None,
                ("", true) => Some(section),
                (_, false) => Some(name.to_owned()),
                (_, true) => Some(format!("{name}, {section}")),
            };
            // The order knows a material by its label alone, so two that read the same get numbers.
            let unique = label.and_then(|label| {
                let numbered = (2..).map(|number| format!("{label} ({number})"));
                iter::once(label.clone()).chain(numbered).find(|label| taken.insert(label.clone()))
            });
            labels.insert(material, unique);
        }
        labels
    }
}
