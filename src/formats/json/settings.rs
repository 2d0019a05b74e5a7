//! Reads and writes settings as JSON.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::values::Raw;
use crate::{Refusal, Scope, Setting, Settings, Takes, quoted, refusal};

/// The object of settings in an instance or a result.
#[derive(Clone, Debug, Default)]
pub struct SettingsJson {
    /// The keys and values in order. A map would silently keep the last of two equal keys.
    pub(crate) entries: Vec<(String, Raw)>,
}

fn in_scope(scope: Scope) -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(move |setting| setting.description().scope == scope)
}

impl SettingsJson {
    /// Those of `texts` that are in this scope.
    pub(crate) fn new(texts: &[(Setting, String)], scope: Scope) -> Self {
        let entry = |setting: Setting| {
            let given = texts.iter().filter(|(given, _)| *given == setting);
            let given = Vec::from_iter(given.map(|(_, text)| text));
            let last = given.last()?;
            let is_a_list = matches!(setting.description().takes, Takes::Several(_));
            let value = if is_a_list { Raw::of(&given) } else { Raw::of(last) };
            Some((setting.name().to_owned(), value?))
        };
        Self { entries: in_scope(scope).filter_map(entry).collect() }
    }

    pub(crate) fn unless_empty(self) -> Option<Self> {
        (!self.entries.is_empty()).then_some(self)
    }

    pub(crate) fn refuse_others_than(&self, scope: Scope) -> Result<(), Refusal> {
        let names = Vec::from_iter(in_scope(scope).map(Setting::name));
        match self.entries.iter().find(|(key, _)| !names.contains(&key.as_str())) {
            Some((key, _)) => {
                Err(refusal!("unknown key {}; the keys here are {}", quoted(key), names.join(", ")))
            }
            None => Ok(()),
        }
    }

    /// The settings of this scope, each with a valid text.
    pub(crate) fn texts(&self, scope: Scope) -> Result<Vec<(Setting, String)>, Refusal> {
        let mut settings = Settings::new();
        for (key, value) in self.entries.iter().filter(|(_, value)| value.written() != "null") {
            let Some(setting) = in_scope(scope).find(|setting| setting.name() == key) else {
                continue;
            };
            if settings.has(setting) {
                return Err(refusal!("the key \"{key}\" comes twice"));
            }
            let texts: Result<Vec<_>, _> = value.elements().iter().map(Raw::label).collect();
            let stored = texts.and_then(|texts| settings.set_each(setting, &texts));
            stored.map_err(|refusal| refusal.at(key))?;
        }
        Ok(settings.texts)
    }
}

impl Serialize for SettingsJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.entries.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for SettingsJson {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for SettingsJson {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, mut map: Map) -> Result<Self, Map::Error> {
        while let Some(entry) = map.next_entry()? {
            self.entries.push(entry);
        }
        Ok(self)
    }
}
