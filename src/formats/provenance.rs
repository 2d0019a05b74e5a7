//! Names the options that a result or a certificate was made under, where they are not those of its check.

use twocut_problem::Rules;

use crate::json::settings::SettingsJson;
use crate::rules::texts_of;
use crate::{Job, Ratio, Refusal, Scope, Setting, Settings, Takes};

/// These settings have no say in which patterns are valid.
const HARMLESS: [Setting; 5] =
    [Setting::Title, Setting::IgnoreRules, Setting::Prefer, Setting::Book, Setting::CycleCost];

/// The settings of a job as one line, which its certificates record.
pub(crate) fn record(texts: &[(Setting, String)]) -> String {
    let mut texts = texts.to_vec();
    texts.retain(|(setting, _)| !HARMLESS.contains(setting));
    let mut json = SettingsJson::new(&texts, Scope::Rule);
    json.entries.extend(SettingsJson::new(&texts, Scope::Selection).entries);
    crate::json::line(&json).trim_end().to_owned()
}

/// The settings in a line that [`record`] has written, or `None` for any other line.
#[cfg(feature = "certificate")]
pub(crate) fn recorded(line: &str) -> Option<Vec<(Setting, String)>> {
    let json: SettingsJson = crate::json::parse(line).ok()?;
    Some([json.texts(Scope::Rule).ok()?, json.texts(Scope::Selection).ok()?].concat())
}

impl Job {
    /// Adds to a refusal the options in which the `recorded` settings differ from this job's, if there are any.
    pub(crate) fn with_other_options(
        &self,
        refusal: Refusal,
        recorded: &[(Setting, String)],
    ) -> Refusal {
        match self.other_options(recorded) {
            Some((advice, first)) => refusal.advise(advice, first).offer(given(first, recorded)),
            None => refusal,
        }
    }

    /// The advice that names the options in which the `recorded` settings differ, and the first of those options.
    pub(crate) fn other_options(
        &self,
        recorded: &[(Setting, String)],
    ) -> Option<(String, Setting)> {
        let differs = |&setting: &Setting| {
            setting.description().scope != Scope::Reading
                && !HARMLESS.contains(&setting)
                && self.meaning(setting, recorded) != self.meaning(setting, &self.settings)
        };
        let settings = Vec::from_iter(Setting::ALL.iter().copied().filter(differs));
        let phrase = |&setting: &Setting| {
            let name = setting.name();
            let placeholder = |text: &str| format!("{{{name}={}}}", text.replace(['{', '}'], ""));
            let options =
                Vec::from_iter(given(setting, recorded).into_iter().map(placeholder)).join(" ");
            if options.is_empty() {
                format!("without {{{name}}}")
            } else {
                format!("with {options}")
            }
        };
        let phrases = Vec::from_iter(settings.iter().map(phrase));
        Some((format!("it was made {}", phrases.join(", and ")), *settings.first()?))
    }

    /// What the texts make of one setting, in a form that is equal for `4` and `4.0mm`, and for a default that is spelled out.
    fn meaning(&self, setting: Setting, texts: &[(Setting, String)]) -> Vec<String> {
        let mut words =
            Vec::from_iter(given(setting, texts).iter().map(|text| text.to_lowercase()));
        let sizes = Settings::new().or(texts).unwrap_or_default().sizes_of_saw(setting);
        if !sizes.is_empty() {
            let amounts = Vec::from_iter(sizes.iter().filter_map(|size| size.in_unit(self.unit)));
            words = vec![Vec::from_iter(amounts.iter().map(Ratio::to_string)).join(";")];
        }
        let defaults = texts_of(Rules::default());
        words.retain(|word| word != "false" && !defaults.contains(&(setting, word.clone())));
        words
    }
}

/// The texts that count for a setting: all if it takes several, and else the last.
fn given(setting: Setting, texts: &[(Setting, String)]) -> Vec<&str> {
    let all = texts.iter().filter(|(given, _)| *given == setting).map(|(_, text)| text.as_str());
    match setting.description().takes {
        Takes::Several(_) => all.collect(),
        Takes::Switch | Takes::One(_) => all.rev().take(1).collect(),
    }
}
