//! What a user adds to a file or replaces in it, given as the text that they would type.

use encoding_rs::Encoding;

use super::read::Columns;
use super::{DecimalMark, Measure, Refusal, Unit, quoted, refusal};
use crate::{CutType, FirstCut, PatternType};

/// One thing that can be set. Each example is a valid text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// A sheet, in place of the file's: `2440x1220`, `96x48in`. An order may have several.
    Sheet,
    /// The blade's thickness: `3.2`, `1/8`.
    Kerf,
    /// One margin, or one an edge: `10`, `10,10,5,0`.
    Margin,
    /// `length`, `width` or `best`.
    FirstCut,
    /// `non-exact` or `exact`.
    CutType,
    /// Whether items may turn: `true` or `false`.
    Rotate,
    /// Replaces every demand: `3`, `unlimited`.
    Demand,
    /// The columns in order, or by header: `name,length,width`, `demand=Pcs,value=-`.
    Columns,
    /// The one material to use.
    Material,
    /// The one thickness to use.
    Thickness,
    /// The decimal mark: `point` or `comma`.
    Decimal,
    /// The unit of the results, and of sizes without one: `mm`, `cm`, `dm`, `m`, `in` or `ft`.
    Unit,
    /// The worksheet of a workbook.
    Worksheet,
    /// The code page of text that is not Unicode: `windows-1250`.
    Encoding,
    /// Which of a file's instances to read, counted from 1.
    Instance,
    /// Whether to cut through the defects that a side file lists: `true` or `false`.
    IgnoreDefects,
    /// `two-stage`, `three-stage`, `t-shape`, `guillotine` or `2-group`.
    PatternType,
    /// Whether an order leaves out the items that fit no sheet: `true` or `false`.
    SkipOversize,
}

const NAMES: [(Setting, &str); 18] = [
    (Setting::Sheet, "sheet"),
    (Setting::Kerf, "kerf"),
    (Setting::Margin, "margin"),
    (Setting::FirstCut, "first_cut"),
    (Setting::CutType, "cut_type"),
    (Setting::Rotate, "rotate"),
    (Setting::Demand, "demand"),
    (Setting::Columns, "columns"),
    (Setting::Material, "material"),
    (Setting::Thickness, "thickness"),
    (Setting::Decimal, "decimal"),
    (Setting::Unit, "unit"),
    (Setting::Worksheet, "worksheet"),
    (Setting::Encoding, "encoding"),
    (Setting::Instance, "instance"),
    (Setting::IgnoreDefects, "ignore_defects"),
    (Setting::PatternType, "pattern_type"),
    (Setting::SkipOversize, "skip_oversize"),
];

impl Setting {
    /// Its name in snake case.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The setting with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }
}

/// How to read a file and cut its items, where the file does not say or is to be overridden.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// A bit for each setting that has been given.
    given: u32,
    pub(crate) sheets: Vec<[Measure; 2]>,
    pub(crate) kerf: Option<Measure>,
    pub(crate) margins: Option<[Measure; 4]>,
    pub(crate) pattern_type: Option<PatternType>,
    pub(crate) first_cut: Option<FirstCut>,
    pub(crate) cut_type: Option<CutType>,
    pub(crate) rotate: Option<bool>,
    /// The inner `None` is no limit.
    pub(crate) demand: Option<Option<u64>>,
    pub(crate) columns: Option<Columns>,
    pub(crate) material: Option<String>,
    pub(crate) thickness: Option<String>,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) unit: Option<Unit>,
    pub(crate) worksheet: Option<String>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) instance: Option<usize>,
    pub(crate) ignore_defects: bool,
    pub(crate) skip_oversize: bool,
}

impl Settings {
    /// Nothing is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets one setting from its text. A sheet is added to the earlier ones.
    ///
    /// # Errors
    /// The text is not a value of that setting. The refusal's place is the setting's name.
    pub fn with(mut self, setting: Setting, text: &str) -> Result<Self, Refusal> {
        self.set(setting, text).map_err(|refusal| refusal.at(setting.name()))?;
        Ok(self)
    }

    /// From pairs of a setting's [`name`](Setting::name) and its text.
    ///
    /// # Errors
    /// There is no such setting, or as for [`with`](Self::with).
    pub fn from_pairs(pairs: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Self, Refusal> {
        pairs.iter().try_fold(Self::new(), |settings, (name, text)| {
            let setting = Setting::named(name.as_ref())
                .ok_or_else(|| refusal!("there is no option {}", quoted(name.as_ref())))?;
            settings.with(setting, text.as_ref())
        })
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.given >> setting as u32 & 1 == 1
    }

    pub(crate) fn set(&mut self, setting: Setting, text: &str) -> Result<(), Refusal> {
        let flag = || one_of(text, [("true", true), ("false", false)]);
        match setting {
            Setting::Sheet => self.sheets.push(sheet_size(text)?),
            Setting::Kerf => self.kerf = Some(size(text)?),
            Setting::Margin => self.margins = Some(margins(text)?),
            Setting::FirstCut => {
                let ways = [
                    ("length", FirstCut::Length),
                    ("width", FirstCut::Width),
                    ("best", FirstCut::Best),
                ];
                self.first_cut = Some(one_of(text, ways)?);
            }
            Setting::CutType => {
                let types = [("non-exact", CutType::NonExact), ("exact", CutType::Exact)];
                self.cut_type = Some(one_of(text, types)?);
            }
            Setting::PatternType => {
                let named = text.parse().map_err(|error| refusal!("{error}, not {}", quoted(text)));
                self.pattern_type = Some(named?);
            }
            Setting::Rotate => self.rotate = Some(flag()?),
            Setting::Demand => self.demand = Some(demand(text)?),
            Setting::Columns => self.columns = Some(text.parse()?),
            Setting::Material => self.material = Some(text.to_owned()),
            Setting::Thickness => self.thickness = Some(text.to_owned()),
            Setting::Decimal => {
                let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
                self.decimal = Some(one_of(text, marks)?);
            }
            Setting::Unit => {
                let unit = Unit::named(&text.to_lowercase());
                self.unit = Some(unit.ok_or_else(|| refusal!("expected mm, cm, dm, m, in or ft"))?);
            }
            Setting::Worksheet => self.worksheet = Some(text.to_owned()),
            Setting::Encoding => {
                let encoding = Encoding::for_label_no_replacement(text.as_bytes());
                self.encoding = Some(
                    encoding
                        .ok_or_else(|| refusal!("expected an encoding such as windows-1250"))?,
                );
            }
            Setting::Instance => {
                let number = text.parse().ok().filter(|&number| number > 0);
                self.instance =
                    Some(number.ok_or_else(|| refusal!("expected a whole number from 1"))?);
            }
            Setting::SkipOversize => self.skip_oversize = flag()?,
            Setting::IgnoreDefects => self.ignore_defects = flag()?,
        }
        self.given |= 1 << setting as u32;
        Ok(())
    }
}

fn one_of<T: Copy, const N: usize>(text: &str, values: [(&str, T); N]) -> Result<T, Refusal> {
    let value = values.iter().find(|value| value.0 == text).map(|value| value.1);
    value.ok_or_else(|| {
        refusal!("expected {}, not {}", values.map(|value| value.0).join(" or "), quoted(text))
    })
}

/// In a setting a point is always a decimal mark, and a comma is where it can be nothing else.
fn size(text: &str) -> Result<Measure, Refusal> {
    let is_doubtful =
        text.contains(',') && Measure::is_number(text) && DecimalMark::shown_by(text).is_none();
    if is_doubtful && !text.starts_with('-') {
        return Err(refusal!(
            "{} could be read two ways; write it with a decimal point or without the comma",
            quoted(text)
        ));
    }
    Measure::parse(text, Some(DecimalMark::Point))
}

/// A unit that is written once holds for all the sizes.
fn sharing_a_unit<const N: usize>(sizes: [Measure; N]) -> [Measure; N] {
    let unit = sizes.iter().rev().find_map(|size| size.unit);
    sizes.map(|size| Measure { unit: size.unit.or(unit), ..size })
}

pub(crate) fn sheet_size(text: &str) -> Result<[Measure; 2], Refusal> {
    let sides = text.split_once(Measure::TIMES);
    let (length, width) =
        sides.ok_or_else(|| refusal!("expected LENGTHxWIDTH, as in 2440x1220"))?;
    let side = |text, name| size(text).map_err(|refusal| refusal.at(name));
    Ok(sharing_a_unit([side(length, "length")?, side(width, "width")?]))
}

/// With semicolons between them, four margins may have decimal commas.
fn margins(text: &str) -> Result<[Measure; 4], Refusal> {
    let parts: Vec<&str> = text.split(if text.contains(';') { ';' } else { ',' }).collect();
    match *parts {
        [a, b, c, d] => Ok(sharing_a_unit([size(a)?, size(b)?, size(c)?, size(d)?])),
        [_] | [_, _] => Ok([size(text)?; 4]),
        _ => Err(refusal!("expected one margin or four, not {}", parts.len())),
    }
}

fn demand(text: &str) -> Result<Option<u64>, Refusal> {
    match (text, text.parse()) {
        ("unlimited", _) => Ok(None),
        (_, Ok(count)) => Ok(Some(count)),
        _ => Err(refusal!("expected a whole number from 0, or unlimited")),
    }
}
