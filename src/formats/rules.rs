//! From settings to the solver's rules, and back. Both ways name every rule, so the compiler asks here for a new one.

use twocut_problem::{Options, Rules};

use crate::settings::{CUT_TYPES, FIRST_CUTS};
use crate::{Measure, Refusal, Setting, Settings};

impl Settings {
    /// The rules that they give. `steps` converts a size of the saw.
    pub(crate) fn rules(&self, steps: impl Fn(Measure) -> u64) -> Rules {
        Rules {
            pattern_type: self.pattern_type.unwrap_or_default(),
            first_cut: self.first_cut.unwrap_or_default(),
            cut_type: self.cut_type.unwrap_or_default(),
            rotation: self.rotate.unwrap_or_default(),
            kerf: self.kerf.map_or(0, &steps),
            margins: self.margins.map_or([0; 4], |margins| margins.map(&steps)),
            min_strip: self.min_strip.map_or(0, &steps),
            max_strip: self.max_strip.map(&steps),
            min_waste: self.min_waste.map_or(0, &steps),
        }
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

/// Each rule as the text of its setting.
pub(crate) fn texts_of(rules: Rules) -> Vec<(Setting, String)> {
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
