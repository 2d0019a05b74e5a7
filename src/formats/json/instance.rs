//! twocut's own format for instances. A cut list reads back from it as the same list.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::settings::SettingsJson;
use super::text::{VERSION, check_version, line, object, parse, parse_each, required};
use super::values::{Count, Exact, Flag, Label, Margins, Raw};
use crate::entry::describe;
use crate::grade::Grade;
use crate::read::row::limit_rows;
use crate::read::table::cells::band_in;
use crate::{
    CutList, DecimalMark, Entry, Measure, NotCut, Ratio, Refusal, Scope, Setting, printable,
    refusal,
};

object! {
    /// The entries are read one by one, so that a refusal can give their names.
    #[serde(deny_unknown_fields)]
    struct InstanceJson<Sheet, Item> {
        version: Count,
        name: String,
        sheet: Sheet,
        sheets: Vec<Sheet>,
        items: Vec<Item>,
        settings: SettingsJson,
        missing_value: ObstacleJson,
        unhonoured_rule: ObstacleJson,
        doubt: ObstacleJson,
        not_cut: Vec<NotCut>,
        needs_kerf: Flag,
        has_fractions: Flag,
        page: Raw,
    }
}

object! {
    #[serde(deny_unknown_fields)]
    struct ItemJson {
        name: String,
        length: Measure,
        width: Measure,
        demand: Count,
        least: Count,
        value: Exact,
        rotate: Flag,
        material: Label,
        thickness: Label,
        number: Count,
        details: Vec<(String, Label)>,
        edges: Vec<Option<Label>>,
        r#match: Label,
        finished: SidesJson,
    }
}

object! {
    #[serde(deny_unknown_fields)]
    struct SheetJson {
        name: String,
        length: Measure,
        width: Measure,
        count: Count,
        cost: Exact,
        material: Label,
        thickness: Label,
        number: Count,
        margin: Margins,
        defects: Vec<DefectJson>,
        section: Measure,
    }
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(crate) struct SidesJson {
    length: Measure,
    width: Measure,
}

/// A defect. On a bar it needs only `x` and `length`.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(crate) struct DefectJson {
    x: Measure,
    y: Option<Measure>,
    length: Measure,
    width: Option<Measure>,
}

/// A refusal that the list carries: of one sheet only, or of any job.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(crate) struct ObstacleJson {
    place: String,
    line: Option<u64>,
    cause: String,
}

/// What people know an entry by.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Identity {
    name: Option<String>,
    number: Option<Count>,
}

pub(crate) fn read_instance(text: &str) -> Result<CutList, Refusal> {
    check_version(text)?;
    let json: InstanceJson<&RawValue, &RawValue> = parse(text)?;
    let sheet = |text: &str| parse::<SheetJson>(text)?.entry();
    let item = |text: &str| parse::<ItemJson>(text)?.entry();
    let sheets = match (json.sheet, json.sheets) {
        (Some(_), Some(_)) => return Err(refusal!("there are both \"sheet\" and \"sheets\"")),
        (Some(only), None) => {
            let entry = sheet(only.get()).map_err(|refusal| refusal.at("sheet"))?;
            vec![Entry { place: "the sheet".to_owned(), ..entry }]
        }
        (None, sheets) => entries(&sheets.unwrap_or_default(), "sheet", sheet)?,
    };
    let settings = json.settings.unwrap_or_default();
    let rules = settings.refuse_others_than(Scope::Rule).and_then(|()| settings.texts(Scope::Rule));
    let mut items = entries(&required(json.items, "items")?, "item", item)?;
    // Only a cut list that a binding has read says whether it needs a kerf.
    for item in items.iter_mut().filter(|_| json.needs_kerf.is_some()) {
        let is_whole = item.sides.iter().all(|side| side.amount.to_whole().is_some());
        item.is_from_a_table = true;
        item.has_fractions = !is_whole && json.has_fractions.is_some_and(|Flag(has_any)| has_any);
    }
    Ok(CutList {
        sheets,
        items,
        settings: rules.map_err(|refusal| refusal.at("settings"))?,
        value_gap: json.missing_value.map(ObstacleJson::refusal),
        one_sheet_rule: json.unhonoured_rule.map(ObstacleJson::refusal),
        doubts: Vec::from_iter(json.doubt.map(ObstacleJson::refusal)),
        not_cut: json.not_cut.unwrap_or_default(),
        needs_kerf: json.needs_kerf.is_some_and(|Flag(needs_kerf)| needs_kerf),
        ..CutList::default()
    })
}

/// Reads the items or the sheets. A refusal names the one at fault by `noun` and its number.
fn entries(
    values: &[&RawValue],
    noun: &str,
    read: impl Fn(&str) -> Result<Entry, Refusal>,
) -> Result<Vec<Entry>, Refusal> {
    limit_rows(values.len())?;
    let identities = parse_each(values, noun, |value| match parse(value.get())? {
        Identity { number: Some(Count(0)), .. } => Err(refusal!("number: numbers start at 1")),
        identity => Ok(identity),
    })?;
    let mut entries = Vec::new();
    for (index, Identity { name, number }) in identities.into_iter().enumerate() {
        let place = match number {
            Some(Count(number)) if noun == "item" => format!("part {number}"),
            Some(Count(number)) => format!("{noun} {number}"),
            None => format!("{noun} {index}"),
        };
        let entry = read(values[index].get())
            .map_err(|refusal| refusal.at(describe(&place, name.as_deref())))?;
        entries.push(Entry { place, number: number.map_or(0, |Count(number)| number), ..entry });
    }
    Ok(entries)
}

fn label_of(text: &str) -> Option<Label> {
    (!text.is_empty()).then(|| Label { text: text.to_owned() })
}

fn label_of_grade(grade: &Grade) -> Option<Label> {
    label_of(&grade.size.map_or_else(|| grade.text.clone(), |size| size.to_string()))
}

fn unless_empty<T>(values: Vec<T>) -> Option<Vec<T>> {
    (!values.is_empty()).then_some(values)
}

/// An entry with what items and sheets have in common.
fn entry(
    sides: [Option<Measure>; 2],
    material: Option<Label>,
    thickness: Option<Label>,
) -> Result<Entry, Refusal> {
    Ok(Entry {
        material: Grade::named(&material.unwrap_or_default().text),
        thickness: Grade::measured(
            &thickness.unwrap_or_default().text,
            Some(DecimalMark::Point),
            None,
        ),
        ..Entry::of_sides("", sides)?
    })
}

impl ItemJson {
    /// `position` counts from 1.
    fn new(item: &Entry, position: u64) -> Self {
        let [length, width] = item.given_sides();
        let details = item.details.iter().cloned().map(|(heading, text)| (heading, Label { text }));
        let is_banded = item.edges.iter().any(|band| !band.is_empty());
        Self {
            name: item.name.clone(),
            length,
            width,
            demand: item.demand.map(Count),
            least: (item.least > 0).then_some(Count(item.least)),
            value: item.value.map(|amount| Exact { amount }),
            rotate: item.rotation.map(Flag),
            material: label_of_grade(&item.material),
            thickness: label_of_grade(&item.thickness),
            number: (![0, position].contains(&item.number)).then_some(Count(item.number)),
            details: unless_empty(details.collect()),
            edges: is_banded.then(|| item.edges.iter().map(|band| label_of(band)).collect()),
            r#match: item.matching.as_deref().and_then(label_of),
            finished: item.finished.map(|[length, width]| SidesJson { length, width }),
        }
    }

    fn entry(self) -> Result<Entry, Refusal> {
        let sides = [Some(required(self.length, "length")?), self.width];
        let details = self.details.into_iter().flatten();
        let bands = self.edges.map(<[Option<Label>; 4]>::try_from).transpose();
        let bands =
            bands.map_err(|_| refusal!("edges: expected four bands, for L1, L2, W1 and W2"))?;
        Ok(Entry {
            name: self.name.filter(|name| !name.is_empty()),
            demand: self.demand.map(|Count(demand)| demand),
            least: self.least.map_or(0, |Count(least)| least),
            value: self.value.map(|value| value.amount),
            rotation: self.rotate.map(|Flag(may_turn)| may_turn),
            details: details.map(|(heading, label)| (heading, label.text)).collect(),
            edges: bands.unwrap_or_default().map(|band| band_in(&band.unwrap_or_default().text)),
            matching: self.r#match.map(|word| word.text).filter(|word| !word.is_empty()),
            finished: self.finished.map(|sides| [sides.length, sides.width]),
            ..entry(sides, self.material, self.thickness)?
        })
    }
}

impl SheetJson {
    fn new(sheet: &Entry) -> Self {
        let [length, width] = sheet.given_sides();
        let defect = |&[x, y, length, width]: &[Measure; 4]| DefectJson {
            x,
            y: Some(y),
            length,
            width: Some(width),
        };
        Self {
            name: sheet.name.clone(),
            length,
            width,
            count: sheet.demand.map(Count),
            cost: sheet.value.map(|amount| Exact { amount }),
            material: label_of_grade(&sheet.material),
            thickness: label_of_grade(&sheet.thickness),
            number: None,
            margin: sheet.margins.map(|edges| Margins { edges }),
            defects: unless_empty(sheet.defects.iter().map(defect).collect()),
            section: sheet.section,
        }
    }

    fn entry(self) -> Result<Entry, Refusal> {
        let zero = Measure::bare(Ratio::ZERO);
        let defect = |DefectJson { x, y, length, width }| match (y, width) {
            (None, None) => Ok([x, zero, length, zero]),
            _ => Ok([x, required(y, "y")?, length, required(width, "width")?]),
        };
        Ok(Entry {
            name: self.name.filter(|name| !name.is_empty()),
            demand: self.count.map(|Count(count)| count),
            value: self.cost.map(|cost| cost.amount),
            margins: self.margin.map(|margins| margins.edges),
            defects: parse_each(self.defects.unwrap_or_default(), "defect", defect)?,
            section: self.section,
            ..entry([self.length, self.width], self.material, self.thickness)?
        })
    }

    /// Whether it has two sides and nothing else.
    fn is_plain(&self) -> bool {
        let sides = Self { length: self.length, width: self.width, ..Self::default() };
        self.length.is_some() && self.width.is_some() && line(self) == line(&sides)
    }
}

impl ObstacleJson {
    fn new(refusal: &Refusal) -> Self {
        let place = refusal.place().to_owned();
        Self { place, line: refusal.line(), cause: refusal.cause().to_owned() }
    }

    fn refusal(self) -> Refusal {
        Refusal::new(printable(&self.cause)).on_line(self.line).in_file(&printable(&self.place))
    }
}

impl CutList {
    /// The list as an instance in JSON, with nothing rounded. The notes are not part of it.
    pub fn to_json(&self) -> String {
        line(&self.instance_json())
    }

    /// The same for a binding, whose instance is still the cut list, and so needs a kerf and may lack a unit.
    #[doc(hidden)]
    pub fn to_json_for_a_binding(&self) -> String {
        let lacks_kerf = self.settings.iter().all(|(setting, _)| *setting != Setting::Kerf);
        line(&InstanceJson {
            needs_kerf: self.needs_kerf.then_some(Flag(lacks_kerf)),
            has_fractions: (self.needs_kerf && self.has_bare_fractions()).then_some(Flag(true)),
            ..self.instance_json()
        })
    }

    fn instance_json(&self) -> InstanceJson<SheetJson, ItemJson> {
        let mut sheets = Vec::from_iter(self.sheets.iter().map(SheetJson::new));
        let is_alone = sheets.len() == 1;
        let items =
            self.items.iter().zip(1..).map(|(item, position)| ItemJson::new(item, position));
        InstanceJson {
            version: Some(Count(VERSION)),
            sheet: sheets.pop_if(|sheet| is_alone && sheet.is_plain()),
            sheets: unless_empty(sheets),
            items: Some(items.collect()),
            settings: SettingsJson::new(&self.settings, Scope::Rule).unless_empty(),
            missing_value: self.value_gap.as_ref().map(ObstacleJson::new),
            unhonoured_rule: self.one_sheet_rule.as_ref().map(ObstacleJson::new),
            doubt: self.doubts.first().map(ObstacleJson::new),
            not_cut: unless_empty(self.not_cut.clone()),
            ..InstanceJson::default()
        }
    }
}
