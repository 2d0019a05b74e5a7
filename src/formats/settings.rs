//! What a user adds to a file or replaces in it, given as the text that they would type.

use std::any::Any;

use encoding_rs::Encoding;
use twocut_problem::{CutType, FirstCut, PatternType, Preference};

use crate::read::table::columns::Columns;
use crate::setting::{Setting, Takes, with_the_table};
use crate::{DecimalMark, Entry, Measure, Ratio, Refusal, Unit, quoted, refusal};

/// Makes [`Settings`] from the table.
macro_rules! settings {
    ($($scope:ident {$(
        $(#[doc = $help:literal])+
        $variant:ident $name:literal $takes:expr => $field:ident $(: $type:ty)? = $parse:expr;
    )+})+) => {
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

            /// The sizes that a setting gives the saw. Any other setting has none.
            pub(crate) fn sizes_of_saw(&self, setting: Setting) -> Vec<Measure> {
                match setting {$($(
                    Setting::$variant => sizes_in(&self.$field),
                )+)+}
            }
        }
    };
}
with_the_table!(settings);

/// Any one of these replaces the stock that the others give.
pub(crate) const STOCK: [Setting; 3] = [Setting::Sheet, Setting::Bar, Setting::Roll];

/// The words for whether hidden rows are skipped.
const HIDDEN_ROWS: &[(&str, bool)] = &[("include", false), ("skip", true)];

/// A field holds sizes of the saw if its type is that of one size, or of one for each edge.
fn sizes_in(field: &dyn Any) -> Vec<Measure> {
    let one = field.downcast_ref::<Option<Measure>>().into_iter().flatten();
    let for_each_edge = field.downcast_ref::<Option<[Measure; 4]>>().into_iter().flatten();
    one.chain(for_each_edge.flatten()).copied().collect()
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

    /// Sets one setting from its text. A sheet, a bar, a roll or a defect is added to the earlier ones.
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

    /// These settings, and those of `fallback` that they leave open.
    pub(crate) fn or(&self, fallback: &[(Setting, String)]) -> Result<Self, Refusal> {
        let mut merged = self.clone();
        for (setting, text) in fallback {
            let is_replaced = STOCK.contains(setting) && !self.sheets.is_empty();
            if !self.has(*setting) && !is_replaced {
                merged = merged.with(*setting, text)?;
            }
        }
        Ok(merged)
    }

    /// As [`set`](Self::set), from a list. Unless the setting takes several values, those are the parts of one, as four
    /// margins are.
    #[doc(hidden)]
    pub fn set_each(&mut self, setting: Setting, texts: &[String]) -> Result<(), Refusal> {
        match setting.description().takes {
            Takes::Several(_) => texts.iter().try_for_each(|text| self.set(setting, text)),
            Takes::Switch | Takes::One(_) => self.set(setting, &texts.join(";")),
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
/// The words for what counts among the cheapest plans.
const PREFERENCES: &[(&str, Preference)] =
    &[("offcut", Preference::Offcut), ("cuts", Preference::Cuts), ("speed", Preference::Speed)];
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

fn count_from_one(text: &str) -> Result<usize, Refusal> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| refusal!("expected a whole number from 1"))
}

fn cost(text: &str) -> Result<Ratio, Refusal> {
    refuse_doubtful_comma(text)?;
    Measure::parse_number(text, Some(DecimalMark::Point))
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
