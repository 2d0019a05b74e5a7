//! The values of JSON's keys. Numbers are read from their digits and written as digits, and never pass through floats.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::settings::size;
use crate::text::shortened;
use crate::{DecimalMark, Measure, Ratio, Refusal, refusal, settings};

/// A value as the file writes it.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(transparent)]
pub struct Raw {
    value: Box<RawValue>,
}

impl Raw {
    pub(crate) fn of(value: impl Serialize) -> Option<Self> {
        Some(Self { value: serde_json::value::to_raw_value(&value).ok()? })
    }

    pub(crate) fn written(&self) -> &str {
        self.value.get()
    }

    /// The values of a list, or else this one alone.
    pub(crate) fn elements(&self) -> Vec<Self> {
        serde_json::from_str(self.written()).unwrap_or_else(|_| vec![self.clone()])
    }

    /// A string, or a number or a flag as it is written.
    pub(crate) fn label(&self) -> Result<String, Refusal> {
        match self.written() {
            text if text.starts_with(['[', '{', 'n']) => {
                Err(refusal!("expected a number or a string, not {}", shortened(text, 40)))
            }
            text if text.starts_with('"') => {
                serde_json::from_str(text).map_err(|error| refusal!("malformed JSON: {error}"))
            }
            text => Ok(text.to_owned()),
        }
    }

    /// A number's text, in quotes or not.
    fn numeral(&self) -> Result<String, Refusal> {
        let text = self.label()?;
        settings::refuse_doubtful_comma(&text)?;
        Ok(text.trim().to_owned())
    }

    /// A number, which in a string may be a fraction.
    pub(crate) fn number(&self) -> Result<Ratio, Refusal> {
        Measure::parse_number(&self.numeral()?, Some(DecimalMark::Point))
    }

    fn margins(&self) -> Result<[Measure; 4], Refusal> {
        let texts: Vec<_> = self.elements().iter().map(Self::label).collect::<Result<_, _>>()?;
        match texts.as_slice() {
            [all] => settings::margins(all),
            [a, b, c, d] => Ok([size(a)?, size(b)?, size(c)?, size(d)?]),
            _ => Err(refusal!("expected one margin or four, not {}", texts.len())),
        }
    }
}

/// A whole number.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Count(pub u64);

/// `true` or `false`, in quotes or not.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Flag(pub bool);

/// A text, which may be written as a number.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub(crate) struct Label {
    pub text: String,
}

/// A number without a unit. It is a string where its decimals do not end.
pub(crate) struct Exact {
    pub amount: Ratio,
}

/// One size for all edges, or a list of four.
pub(crate) struct Margins {
    pub edges: [Measure; 4],
}

/// A number that is rounded up where its decimals do not end.
pub struct UpperBound(pub Ratio);

/// Reads each type from the value as it is written.
macro_rules! deserialize {
    ($($type:ty = $read:expr;)+) => {$(
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let read: fn(&Raw) -> Result<Self, Refusal> = $read;
                read(&Raw::deserialize(deserializer)?).map_err(serde::de::Error::custom)
            }
        }
    )+};
}

deserialize! {
    Count = |raw| Measure::parse_count(&raw.numeral()?, Some(DecimalMark::Point)).map(Self);
    Flag = |raw| settings::switch(&raw.label()?).map(Self);
    Label = |raw| Ok(Self { text: raw.label()? });
    Exact = |raw| Ok(Self { amount: raw.number()? });
    Margins = |raw| Ok(Self { edges: raw.margins()? });
    Measure = |raw| size(raw.label()?.trim());
    Ratio = Raw::number;
}

fn digits<S: Serializer>(number: String, serializer: S) -> Result<S::Ok, S::Error> {
    RawValue::from_string(number).map_err(serde::ser::Error::custom)?.serialize(serializer)
}

/// Decimals that do not end are cut off.
impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        digits(self.to_string(), serializer)
    }
}

impl Serialize for UpperBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(bound) = self;
        digits(bound.as_upper_bound(), serializer)
    }
}

/// A size is a string where it has a unit or its decimals do not end.
impl Serialize for Measure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self { amount, unit: None } if amount.is_decimal() => amount.serialize(serializer),
            size => serializer.collect_str(&size),
        }
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Measure::bare(self.amount).serialize(serializer)
    }
}

impl Serialize for Margins {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.edges {
            [first, ..] if self.edges == [first; 4] => first.serialize(serializer),
            edges => edges.serialize(serializer),
        }
    }
}
