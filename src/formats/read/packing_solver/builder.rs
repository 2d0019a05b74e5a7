//! The list that each of PackingSolver's files adds to: its sheets, its settings, and the rules that cannot be honoured.

use crate::read::hints::Hints;
use crate::{CutList, Refusal, Setting, Settings, note, refusal, warning};

/// A list, while the side files add to it.
pub(super) struct Builder<'a> {
    pub list: CutList,
    pub hints: Hints<'a>,
}

impl Builder<'_> {
    /// Takes a setting from a file, unless the user gives it.
    pub fn adopt(&mut self, setting: Setting, text: &str, file: &str) -> Result<(), Refusal> {
        if self.hints.settings.has(setting) {
            return Ok(());
        }
        Settings::new().with(setting, text).map_err(|refusal| refusal.at(file))?;
        let what = setting.name().replace('_', " ");
        let note = note!("the {what} is {}, from {file}", text.replace(';', ", "));
        self.list.notes.push(note.advise("{} overrides that", setting));
        self.list.settings.push((setting, text.to_owned()));
        Ok(())
    }

    /// Refuses a rule of a file, unless the user lets it be ignored.
    pub fn cannot_honour(&mut self, rule: &str, file: &str) -> Result<(), Refusal> {
        if !self.hints.settings.ignore_rules {
            return Err(refusal!("twocut cannot honour {rule}").at(file).ignorable());
        }
        self.list.notes.push(warning!("twocut does not honour {rule}").at(file));
        Ok(())
    }
}
