//! From settings to the solver's rules, and back. Both ways name every rule, so the compiler asks here for a new one.

use twocut_problem::{Options, Rules};

use crate::settings::{CUT_TYPES, FIRST_CUTS};
use crate::{Measure, Refusal, Setting, Settings};

impl Settings {
    /// The rules that they give. `saw` has each size of the saw in steps, as [`sizes_in_steps`](Self::sizes_in_steps) lists them.
    pub(crate) fn rules(&self, saw: &[u64]) -> Rules {
        let sizes = self.sizes_in_steps();
        let nth = |wanted: Setting, position: usize| {
            let mut given = sizes.iter().zip(saw).filter(|((setting, _), _)| *setting == wanted);
            given.nth(position).map(|(_, &steps)| steps)
        };
        let steps = |setting| nth(setting, 0);
        Rules {
            pattern_type: self.pattern_type.unwrap_or_default(),
            first_cut: self.first_cut.unwrap_or_default(),
            cut_type: self.cut_type.unwrap_or_default(),
            rotation: self.rotate.unwrap_or_default(),
            kerf: steps(Setting::Kerf).unwrap_or(0),
            margins: std::array::from_fn(|edge| nth(Setting::Margin, edge).unwrap_or(0)),
            min_strip: steps(Setting::MinStrip).unwrap_or(0),
            max_strip: steps(Setting::MaxStrip),
            min_waste: steps(Setting::MinWaste).unwrap_or(0),
        }
    }

    /// The sizes that must be whole steps. A band's thickness need not, as it only changes the parts' sides.
    pub(crate) fn sizes_in_steps(&self) -> Vec<(Setting, Measure)> {
        let settings = Setting::ALL.iter().filter(|&&setting| setting != Setting::EdgeThickness);
        let sizes =
            |&setting| self.sizes_of_saw(setting).into_iter().map(move |size| (setting, size));
        settings.flat_map(sizes).collect()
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
