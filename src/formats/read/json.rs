//! Strict access to JSON: numbers stay exact, and repeated or unknown keys are refused.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::{DecimalMark, Measure, Ratio, Refusal, quoted, refusal};

/// The version of the instance and result formats.
pub const VERSION: u64 = 1;

#[derive(Clone, Copy)]
pub(super) struct Value<'a>(&'a RawValue);

pub(super) struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Value<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Refusal> {
        serde_json::from_str(text).map(Self).map_err(|error| refusal!("malformed JSON: {error}"))
    }

    fn typed<T: Deserialize<'a>>(self, expected: &str) -> Result<T, Refusal> {
        serde_json::from_str(self.0.get()).map_err(|_| self.is_not(expected))
    }

    fn is_not(self, expected: &str) -> Refusal {
        refusal!("expected {expected}, not {}", crate::text::shortened(self.0.get(), 40))
    }

    pub fn is_null(self) -> bool {
        self.0.get() == "null"
    }

    pub fn object(self) -> Result<Object<'a>, Refusal> {
        self.typed("an object")
    }

    pub fn list(self) -> Result<impl Iterator<Item = Self>, Refusal> {
        Ok(self.typed::<Vec<&RawValue>>("a list")?.into_iter().map(Self))
    }

    pub fn text(self) -> Result<String, Refusal> {
        self.typed("a string")
    }

    pub fn flag(self) -> Result<bool, Refusal> {
        self.typed("true or false")
            .or_else(|refusal| self.text().ok().and_then(|text| text.parse().ok()).ok_or(refusal))
    }

    fn digits(self) -> Result<&'a str, Refusal> {
        let text = self.0.get();
        if text.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            Ok(text)
        } else {
            Err(self.is_not("a number"))
        }
    }

    /// A number as it is written, in quotes or not.
    fn numeral(self) -> Result<String, Refusal> {
        match self.text() {
            // Nothing else in the file tells which mark the comma of "1,200" is.
            Ok(text)
                if text.contains(',')
                    && Measure::is_number(&text)
                    && DecimalMark::shown_by(&text).is_none() =>
            {
                Err(refusal!(
                    "{} could be read two ways; write it without the comma",
                    quoted(&text)
                ))
            }
            Ok(text) => Ok(text.trim().to_owned()),
            Err(_) => self.digits().map(str::to_owned),
        }
    }

    /// In a string it may be a fraction.
    pub fn number(self) -> Result<Ratio, Refusal> {
        Measure::parse_number(&self.numeral()?, Some(DecimalMark::Point))
    }

    /// In a string it may have a unit.
    pub fn size(self) -> Result<Measure, Refusal> {
        Measure::parse(&self.numeral()?, Some(DecimalMark::Point))
    }

    /// A string, or a number or a flag as it is written.
    pub fn label(self) -> Result<String, Refusal> {
        self.digits()
            .map(str::to_owned)
            .or_else(|_| self.flag().map(|flag| flag.to_string()))
            .or_else(|_| self.text())
    }

    pub fn count(self) -> Result<u64, Refusal> {
        Measure::parse_count(&self.numeral()?, Some(DecimalMark::Point))
    }
}

impl<'a> Object<'a> {
    pub fn allow_only(&self, keys: &[&str]) -> Result<(), Refusal> {
        match self.0.iter().find(|(key, _)| !keys.contains(&key.as_str())) {
            Some((key, _)) => {
                Err(refusal!("unknown key {}; the keys here are {}", quoted(key), keys.join(", ")))
            }
            None => Ok(()),
        }
    }

    /// Reads the value of `key`, if there is one and it is not `null`.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(Value<'a>) -> Result<T, Refusal>,
    ) -> Result<Option<T>, Refusal> {
        let mut values = self.0.iter().filter(|entry| entry.0 == key).map(|entry| entry.1);
        let value = values.next().filter(|value| value.get() != "null");
        if values.next().is_some() {
            return Err(refusal!("the key \"{key}\" comes twice"));
        }
        value.map(|value| read(Value(value)).map_err(|refusal| refusal.at(key))).transpose()
    }

    pub fn required<T>(
        &self,
        key: &str,
        read: impl FnOnce(Value<'a>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        self.optional(key, read)?.ok_or_else(|| refusal!("the key \"{key}\" is missing"))
    }

    pub fn check_version(&self) -> Result<(), Refusal> {
        match self.optional("version", Value::count)? {
            None | Some(VERSION) => Ok(()),
            Some(version) => {
                Err(refusal!("version: this twocut reads version {VERSION}, not {version}"))
            }
        }
    }
}

/// By hand, since a map would silently keep the last of two equal keys.
impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries;
        impl<'de> Visitor<'de> for Entries {
            type Value = Object<'de>;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Object)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}

/// Reads each of `values`. A refusal names the one at fault by `noun` and its place.
pub(super) fn each<'a, T>(
    values: impl Iterator<Item = Value<'a>>,
    noun: &str,
    read: impl Fn(Value<'a>) -> Result<T, Refusal>,
) -> Result<Vec<T>, Refusal> {
    let read =
        |(index, value)| read(value).map_err(|refusal| refusal.at(format!("{noun} {index}")));
    values.enumerate().map(read).collect()
}
