//! Which source of a setting wins: the user's options, a file, a result, or a program's [`Options`].

use twocut_problem::{Options, Rules};

use crate::settings::{CUT_TYPES, FIRST_CUTS};
use crate::{Refusal, Setting, Settings};

/// Any one of these replaces the stock that the others give.
pub(crate) const STOCK: [Setting; 3] = [Setting::Sheet, Setting::Bar, Setting::Roll];

impl Settings {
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

    /// These settings, and for those that they leave open each rule of `options` that is not the default. Its sizes
    /// are in the list's unit.
    #[doc(hidden)]
    pub fn or_rules_of(&self, options: &Options) -> Result<Self, Refusal> {
        let defaults = texts_of(Rules::default());
        let mut texts = texts_of(options.rules);
        texts.retain(|text| !defaults.contains(text));
        self.or(&texts)
    }
}

fn texts_of(rules: Rules) -> Vec<(Setting, String)> {
    let Rules {
        pattern_type,
        first_cut,
        cut_type,
        rotation,
        kerf,
        margins,
        min_strip,
        max_strip,
        min_waste,
    } = rules;
    vec![
        (Setting::PatternType, pattern_type.to_string()),
        (Setting::FirstCut, word_for(first_cut, FIRST_CUTS)),
        (Setting::CutType, word_for(cut_type, CUT_TYPES)),
        (Setting::Rotate, rotation.to_string()),
        (Setting::Kerf, kerf.to_string()),
        (Setting::Margin, margins.map(|edge| edge.to_string()).join(";")),
        (Setting::MinStrip, min_strip.to_string()),
        (Setting::MaxStrip, max_strip.map_or_else(String::new, |width| width.to_string())),
        (Setting::MinWaste, min_waste.to_string()),
    ]
}

fn word_for<Value: PartialEq>(value: Value, words: &[(&str, Value)]) -> String {
    words.iter().filter(|(_, named)| *named == value).map(|&(word, _)| word).collect()
}
