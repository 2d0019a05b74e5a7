//! What a user adds to a file or replaces in it, given as the text that they would type.
//!
//! The table here is the one list of settings. The command line's flags and help, the `settings` of instances and
//! results, and the names that the bindings accept are built from it. `tests/formats/settings.rs` holds the types of
//! Python and TypeScript, and the manual, against it.

use encoding_rs::Encoding;
use twocut_problem::{CutType, FirstCut, PatternType};

use crate::read::Columns;
use crate::{DecimalMark, Entry, Measure, Ratio, Refusal, Unit, quoted, refusal};

/// What a setting acts on, and so where it is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// How the parts may be cut. Instances and results carry these as their `settings`.
    Rule,
    /// Which parts are cut from which stock. A result carries these as its `selection`.
    Selection,
    /// How a file is understood. An instance in JSON needs none of these.
    Reading,
}

/// How a setting is given. The text stands for its value in the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// `true` or `false`.
    Switch,
    /// One value, which replaces an earlier one.
    One(&'static str),
    /// Any number of values.
    Several(&'static str),
}

/// A setting's row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    pub name: &'static str,
    pub scope: Scope,
    pub takes: Takes,
    pub help: &'static str,
}

/// Makes [`Setting`] and [`Settings`] from rows of the form `Variant "name" takes => field: type = parser;`.
/// A row without a type stores its value in the field of an earlier row.
macro_rules! settings {
    ($($scope:ident {$(
        $(#[doc = $help:literal])+
        $variant:ident $name:literal $takes:expr => $field:ident $(: $type:ty)? = $parse:expr;
    )+})+) => {
        /// One thing that can be set. Its text is that of the command line's option, and for a switch `true` or `false`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {$($(
            $(#[doc = $help])+
            $variant,
        )+)+}

        impl Setting {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$($(Self::$variant,)+)+];

            #[doc(hidden)]
            pub fn description(self) -> Description {
                use Takes::{One, Several, Switch};
                match self {$($(
                    Self::$variant => {
                        Description { name: $name, scope: Scope::$scope, takes: $takes, help: concat!($($help),+) }
                    }
                )+)+}
            }
        }

        /// How to read a file and cut its items, where the file does not say or is to be overridden.
        #[derive(Clone, Debug, Default)]
        pub struct Settings {
            /// As they were given.
            pub(crate) texts: Vec<(Setting, String)>,
            $($($(pub(crate) $field: $type,)?)+)+
        }

        impl Settings {
            /// As [`with`](Self::with), but the refusal has no place.
            #[doc(hidden)]
            pub fn set(&mut self, setting: Setting, text: &str) -> Result<(), Refusal> {
                match setting {$($(
                    Setting::$variant => self.$field.store($parse(text)?),
                )+)+}
                self.texts.push((setting, text.to_owned()));
                Ok(())
            }
        }
    };
}

settings! {
    Rule {
        /// Which patterns the saw can cut: two-stage (the default), three-stage, t-shape, guillotine (any number of
        /// stages), or N-group as in 1-group.
        PatternType "pattern_type" One("TYPE") => pattern_type: Option<PatternType> = pattern_type;
        /// The direction of the strips: length, width or best. The default is best, and for export length.
        FirstCut "first_cut" One("WAY") => first_cut: Option<FirstCut> = one_of(FIRST_CUTS);
        /// Whether pieces may be narrower than their strip, or shorter than their stack, and be trimmed: non-exact (the
        /// default) or exact.
        CutType "cut_type" One("TYPE") => cut_type: Option<CutType> = one_of(CUT_TYPES);
        /// Let items turn by 90 degrees, unless their own entry forbids it.
        Rotate "rotate" Switch => rotate: Option<bool> = switch;
        /// The blade's thickness, lost between neighbours only, as in 3.2 or 1/8.
        Kerf "kerf" One("K") => kerf: Option<Measure> = size;
        /// Lost on each of the four edges, its own cut included; or one an edge: both ends of the length, then both ends
        /// of the width.
        Margin "margin" One("M|A,B,C,D") => margins: Option<[Measure; 4]> = margins;
        /// The least width of a strip that holds pieces.
        MinStrip "min_strip" One("S") => min_strip: Option<Measure> = size;
        /// The greatest width of such a strip.
        MaxStrip "max_strip" One("S") => max_strip: Option<Measure> = size;
        /// Waste that a cut frees is at least so wide, or nothing.
        MinWaste "min_waste" One("S") => min_waste: Option<Measure> = size;
        /// The unit of the results and of sizes without one: mm, cm, dm, m, in or ft.
        Unit "unit" One("UNIT") => unit: Option<Unit> = unit;
        /// For a whole order: plan the items that fit a sheet, and name the rest.
        SkipOversize "skip_oversize" Switch => skip_oversize: bool = switch;
        /// The list has finished sizes, so cut each part smaller by its edge banding.
        DeductEdges "deduct_edges" Switch => deduct_edges: bool = switch;
        /// The thickness of a band whose cell names none.
        EdgeThickness "edge_thickness" One("T") => edge_thickness: Option<Measure> = size;
        /// The job's name, on the printout and the labels.
        Title "title" One("TEXT") => title: Option<String> = any_text;
        /// Plan without those of a file's rules that twocut cannot honour.
        IgnoreRules "ignore_rules" Switch => ignore_rules: bool = switch;
    }
    Selection {
        /// The sheet, in place of the file's, as in 2440x1220, 96x48in or 2.8x2.07m. An order may have several.
        Sheet "sheet" Several("LxW") => sheets: Vec<Entry> = sheet;
        /// A length of bar, in place of a sheet. An order may have several.
        Bar "bar" Several("LENGTH") => sheets = bar;
        /// For a whole order: the width of a roll, whose length is to be least.
        Roll "roll" One("WIDTH") => sheets = roll;
        /// For one sheet: a rectangle that no piece may overlap, from the untrimmed corner. There may be several.
        Defect "defect" Several("X,Y,LxW") => defects: Vec<[Measure; 4]> = defect;
        /// Cut through the defects that the files list.
        IgnoreDefects "ignore_defects" Switch => ignore_defects: bool = switch;
        /// Replace every item's demand.
        Demand "demand" One("N|unlimited") => demand: Option<Option<u64>> = demand;
        /// Use only the rows of this material.
        Material "material" One("NAME") => material: Option<String> = any_text;
        /// Use only the rows of this thickness.
        Thickness "thickness" One("T") => thickness: Option<String> = any_text;
    }
    Reading {
        /// The columns in order (name,length,width,demand; - skips one) or by header (length=Long,demand=Pcs). Size is
        /// one column for both sides, and ROLE=- gives no column that role.
        Columns "columns" One("LIST") => columns: Option<Columns> = str::parse;
        /// The decimal mark, for a file in which 1,200 or 1.200 could mean two things: point or comma.
        Decimal "decimal" One("MARK") => decimal: Option<DecimalMark> = one_of(DECIMAL_MARKS);
        /// The worksheet of a workbook.
        Worksheet "worksheet" One("NAME") => worksheet: Option<String> = any_text;
        /// The encoding of text that is not UTF-8, as in windows-1250.
        Encoding "encoding" One("NAME") => encoding: Option<&'static Encoding> = encoding;
        /// Which instance to read from a file of several, counted from 1.
        Instance "instance" One("N") => instance: Option<usize> = position;
    }
}

/// A field of [`Settings`].
trait Field<Value> {
    fn store(&mut self, value: Value);
}

impl Field<Self> for bool {
    fn store(&mut self, value: Self) {
        *self = value;
    }
}

impl<Value> Field<Value> for Option<Value> {
    fn store(&mut self, value: Value) {
        *self = Some(value);
    }
}

impl<Value> Field<Value> for Vec<Value> {
    fn store(&mut self, value: Value) {
        self.push(value);
    }
}

impl Setting {
    /// Its name in snake case.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The setting with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|setting| setting.name() == name)
    }

    pub(crate) fn is_a_rule(self) -> bool {
        self.description().scope == Scope::Rule
    }
}

impl std::str::FromStr for Setting {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        Self::named(name).ok_or_else(|| refusal!("there is no option {}", quoted(name)))
    }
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
    #[doc(hidden)]
    pub fn from_pairs(pairs: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Self, Refusal> {
        pairs.iter().try_fold(Self::new(), |settings, (name, text)| {
            settings.with(name.as_ref().parse()?, text.as_ref())
        })
    }

    /// Sets one setting from a list. Unless it takes several values, those are the parts of one, as four margins are.
    #[doc(hidden)]
    pub fn with_each(self, setting: Setting, texts: &[String]) -> Result<Self, Refusal> {
        match setting.description().takes {
            Takes::Several(_) => {
                texts.iter().try_fold(self, |settings, text| settings.with(setting, text))
            }
            Takes::Switch | Takes::One(_) => self.with(setting, &texts.join(";")),
        }
    }

    #[doc(hidden)]
    pub fn has(&self, setting: Setting) -> bool {
        self.texts.iter().any(|&(given, _)| given == setting)
    }
}

/// The words for the directions of the strips.
pub(crate) const FIRST_CUTS: &[(&str, FirstCut)] =
    &[("length", FirstCut::Length), ("width", FirstCut::Width), ("best", FirstCut::Best)];
/// The words for whether pieces may be trimmed.
pub(crate) const CUT_TYPES: &[(&str, CutType)] =
    &[("non-exact", CutType::NonExact), ("exact", CutType::Exact)];
/// The words for the decimal marks.
const DECIMAL_MARKS: &[(&str, DecimalMark)] =
    &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

/// The parser of a setting that is one of these words.
fn one_of<Value: Copy>(values: &[(&str, Value)]) -> impl Fn(&str) -> Result<Value, Refusal> {
    |text| match values.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)) {
        Some(&(_, value)) => Ok(value),
        None => {
            let words = Vec::from_iter(values.iter().map(|&(word, _)| word));
            Err(refusal!("expected {}, not {}", words.join(" or "), quoted(text)))
        }
    }
}

pub(crate) fn switch(text: &str) -> Result<bool, Refusal> {
    one_of(&[("true", true), ("false", false)])(text)
}

fn any_text(text: &str) -> Result<String, Refusal> {
    Ok(text.to_owned())
}

fn pattern_type(text: &str) -> Result<PatternType, Refusal> {
    text.to_lowercase().parse().map_err(|error| refusal!("{error}, not {}", quoted(text)))
}

fn unit(text: &str) -> Result<Unit, Refusal> {
    Unit::named(&text.to_lowercase()).ok_or_else(|| refusal!("expected mm, cm, dm, m, in or ft"))
}

fn encoding(text: &str) -> Result<&'static Encoding, Refusal> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or_else(|| refusal!("expected an encoding such as windows-1250"))
}

fn position(text: &str) -> Result<usize, Refusal> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| refusal!("expected a whole number from 1"))
}

/// `None` is no limit.
fn demand(text: &str) -> Result<Option<u64>, Refusal> {
    if text.eq_ignore_ascii_case("unlimited") {
        return Ok(None);
    }
    text.parse().map(Some).map_err(|_| refusal!("expected a whole number from 0, or unlimited"))
}

fn sheet(text: &str) -> Result<Entry, Refusal> {
    Ok(Entry::new("the sheet", sheet_size(text)?))
}

fn bar(text: &str) -> Result<Entry, Refusal> {
    Entry::of_sides("the bar", [Some(size(text)?), None])
}

fn roll(text: &str) -> Result<Entry, Refusal> {
    Entry::of_sides("the roll", [None, Some(size(text)?)])
}

/// In a setting a point is always a decimal mark, and a comma is where it can be nothing else.
pub(super) fn size(text: &str) -> Result<Measure, Refusal> {
    refuse_doubtful_comma(text)?;
    Measure::parse(text, Some(DecimalMark::Point))
}

/// Nothing around a setting or a string in JSON tells which mark the comma of "1,200" is.
pub(crate) fn refuse_doubtful_comma(text: &str) -> Result<(), Refusal> {
    let is_doubtful =
        text.contains(',') && Measure::is_number(text) && DecimalMark::shown_by(text).is_none();
    if is_doubtful && !text.starts_with('-') {
        return Err(refusal!(
            "{} could be read two ways; write it with a decimal point or without the comma",
            quoted(text)
        ));
    }
    Ok(())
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
    let none = Measure::bare(Ratio::ZERO);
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
