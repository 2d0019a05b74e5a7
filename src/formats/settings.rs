//! What a user adds to a file or replaces in it, given as the text that they would type.

use encoding_rs::Encoding;

use super::read::Columns;
use super::{DecimalMark, Entry, Measure, Refusal, Unit, quoted, refusal};
use twocut_problem::{CutType, FirstCut, PatternType};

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
    /// A length of bar, like a sheet: `6000`, `20ft`.
    Bar,
    /// The width of a roll, like a sheet: `1400`.
    Roll,
    /// The least width of a strip: `80`.
    MinStrip,
    /// The greatest width of a strip: `1200`.
    MaxStrip,
    /// The least width of waste: `10`.
    MinWaste,
    /// A defect of the one sheet, as X,Y,LxW: `300,200,80x40`. There may be several.
    Defect,
    /// Whether parts are cut smaller by their edge banding: `true` or `false`.
    DeductEdges,
    /// The thickness of a band that names none: `0.8`.
    EdgeThickness,
    /// The job's name.
    Title,
}

const NAMES: [(Setting, &str); 27] = [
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
    (Setting::Bar, "bar"),
    (Setting::Roll, "roll"),
    (Setting::MinStrip, "min_strip"),
    (Setting::MaxStrip, "max_strip"),
    (Setting::MinWaste, "min_waste"),
    (Setting::Defect, "defect"),
    (Setting::DeductEdges, "deduct_edges"),
    (Setting::EdgeThickness, "edge_thickness"),
    (Setting::Title, "title"),
];

impl Setting {
    /// Those that a file may carry.
    pub(crate) const RULES: [Self; 14] = [
        Self::PatternType,
        Self::Kerf,
        Self::Margin,
        Self::FirstCut,
        Self::CutType,
        Self::Rotate,
        Self::Unit,
        Self::SkipOversize,
        Self::MinStrip,
        Self::MaxStrip,
        Self::MinWaste,
        Self::DeductEdges,
        Self::EdgeThickness,
        Self::Title,
    ];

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
    /// As they were given.
    pub(crate) texts: Vec<(Setting, String)>,
    /// Sheets, bars and rolls.
    pub(crate) sheets: Vec<Entry>,
    pub(crate) defects: Vec<[Measure; 4]>,
    /// The least strip, the greatest strip and the least waste.
    pub(crate) limits: [Option<Measure>; 3],
    pub(crate) deduct_edges: bool,
    pub(crate) edge_thickness: Option<Measure>,
    pub(crate) title: Option<String>,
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

    /// Sets one setting from its text. A sheet, a bar or a defect is added to the earlier ones.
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

    #[doc(hidden)]
    pub fn has(&self, setting: Setting) -> bool {
        self.texts.iter().any(|own| own.0 == setting)
    }

    #[doc(hidden)]
    pub fn set(&mut self, setting: Setting, text: &str) -> Result<(), Refusal> {
        let flag = || one_of(text, [("true", true), ("false", false)]);
        match setting {
            Setting::Sheet => self.sheets.push(Entry::new("the sheet", sheet_size(text)?)),
            Setting::Bar => {
                self.sheets.push(Entry::of_sides("the bar", [Some(size(text)?), None])?)
            }
            Setting::Roll => {
                self.sheets.push(Entry::of_sides("the roll", [None, Some(size(text)?)])?)
            }
            Setting::Defect => self.defects.push(defect(text)?),
            Setting::MinStrip => self.limits[0] = Some(size(text)?),
            Setting::MaxStrip => self.limits[1] = Some(size(text)?),
            Setting::MinWaste => self.limits[2] = Some(size(text)?),
            Setting::DeductEdges => self.deduct_edges = flag()?,
            Setting::EdgeThickness => self.edge_thickness = Some(size(text)?),
            Setting::Title => {
                self.title = Some(text.trim().to_owned()).filter(|own| !own.is_empty())
            }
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
                let named = text
                    .to_lowercase()
                    .parse()
                    .map_err(|error| refusal!("{error}, not {}", quoted(text)));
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
        self.texts.push((setting, text.to_owned()));
        Ok(())
    }
}

fn one_of<T: Copy, const N: usize>(text: &str, values: [(&str, T); N]) -> Result<T, Refusal> {
    let value = values.iter().find(|value| value.0.eq_ignore_ascii_case(text)).map(|value| value.1);
    value.ok_or_else(|| {
        refusal!("expected {}, not {}", values.map(|value| value.0).join(" or "), quoted(text))
    })
}

/// In a setting a point is always a decimal mark, and a comma is where it can be nothing else.
pub(super) fn size(text: &str) -> Result<Measure, Refusal> {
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

#[doc(hidden)]
pub fn sheet_size(text: &str) -> Result<[Measure; 2], Refusal> {
    let sides = text.split_once(Measure::TIMES);
    let (length, width) =
        sides.ok_or_else(|| refusal!("expected LENGTHxWIDTH, as in 2440x1220"))?;
    let side = |text, name| size(text).map_err(|refusal| refusal.at(name));
    Ok(sharing_a_unit([side(length, "length")?, side(width, "width")?]))
}

/// With semicolons or spaces between them, four margins may have decimal commas.
pub(super) fn margins(text: &str) -> Result<[Measure; 4], Refusal> {
    let words =
        Vec::from_iter(text.split_whitespace().map(|word| word.trim_end_matches([',', ';'])));
    let is_spaced = words.len() == 4 && words.iter().all(|word| Measure::is_number(word));
    let parts = if is_spaced {
        words
    } else {
        text.split(if text.contains(';') { ';' } else { ',' }).collect()
    };
    match *parts {
        [a, b, c, d] => Ok(sharing_a_unit([size(a)?, size(b)?, size(c)?, size(d)?])),
        [_] | [_, _] => Ok([size(text)?; 4]),
        _ => Err(refusal!("expected one margin or four, not {}", parts.len())),
    }
}

/// `X,Y,LxW`, or on a bar `X,L`.
pub(super) fn defect(text: &str) -> Result<[Measure; 4], Refusal> {
    let none = Measure::bare(super::Ratio::ZERO);
    match *Vec::from_iter(text.split(',').map(str::trim)) {
        [x, y, sides] if sides.contains(Measure::TIMES) => {
            let [length, width] = sheet_size(sides)?;
            Ok(sharing_a_unit([size(x)?, size(y)?, length, width]))
        }
        [x, length] if !length.contains(Measure::TIMES) => {
            Ok(sharing_a_unit([size(x)?, none, size(length)?, none]))
        }
        _ => Err(refusal!(
            "expected a defect as X,Y,LxW with decimal points, as in 300,200,80x40, not {}",
            quoted(text)
        )),
    }
}

fn demand(text: &str) -> Result<Option<u64>, Refusal> {
    match (text.to_lowercase().as_str(), text.parse()) {
        ("unlimited", _) => Ok(None),
        (_, Ok(count)) => Ok(Some(count)),
        _ => Err(refusal!("expected a whole number from 0, or unlimited")),
    }
}
