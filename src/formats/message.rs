//! What a reader has to say: refusals, warnings and notes, each with the setting that would settle it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Deref;

use super::Setting;

/// A place, a cause, and perhaps the setting that would settle it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    place: String,
    line: Option<u64>,
    column: Option<usize>,
    item: Option<usize>,
    sheet: Option<usize>,
    cause: String,
    setting: Option<Setting>,
    /// A template. `{}` stands for the setting, `{=}` for it with each choice, `{?}` for the same with what each means, and
    /// `{name}` or `{name=value}` for another setting.
    advice: Cow<'static, str>,
    choices: Vec<String>,
    /// What each choice means, where it does not speak for itself.
    meanings: BTreeMap<String, String>,
    /// Whether no header was found, so that another way of reading may still succeed.
    pub(crate) lacks_header: bool,
}

/// One way to settle a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// What it means, in a few words for a button.
    pub label: &'a str,
    /// The setting to read the file again with.
    pub setting: Setting,
    /// That setting's text.
    pub value: &'a str,
}

impl Message {
    /// Where, as in `parts.csv: line 7 ("Door"), width`. Empty if it is about no one place.
    pub fn place(&self) -> &str {
        &self.place
    }

    /// The line of the text, or the row of the worksheet, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The column of the table that it is about, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// The item that it is about, counted from 0 in the file's list, once that list has been read. For
    /// an item with a `number`, that less 1.
    pub fn item(&self) -> Option<usize> {
        self.item
    }

    /// The sheet that it is about, counted likewise.
    pub fn sheet(&self) -> Option<usize> {
        self.sheet
    }

    /// What is the matter.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The setting that would settle it.
    pub fn setting(&self) -> Option<Setting> {
        self.setting
    }

    /// Values of that setting that would, where they can be listed.
    pub fn choices(&self) -> &[String] {
        &self.choices
    }

    /// The [`choices`](Self::choices), each with what it means.
    pub fn answers(&self) -> Vec<Answer<'_>> {
        let Some(setting) = self.setting else { return Vec::new() };
        let answers = self.choices.iter().map(|value| Answer {
            label: self.meanings.get(value).unwrap_or(value),
            setting,
            value,
        });
        answers.collect()
    }

    /// The whole message, with each setting, and its value if it has one, as `word` puts them.
    pub fn worded(&self, word: impl Fn(Setting, Option<&str>) -> String) -> String {
        let place = if self.place.is_empty() { String::new() } else { format!("{}: ", self.place) };
        let Some(setting) = self.setting else { return place + &self.cause };
        let each = |worded: &dyn Fn(&Answer) -> String| {
            Vec::from_iter(self.answers().iter().map(worded)).join(" or ")
        };
        let option = |answer: &Answer| word(setting, Some(answer.value));
        let named = |name| Setting::named(name).unwrap_or(setting);
        let mut parts = self.advice.split('{');
        let mut text = format!("{place}{}; {}", self.cause, parts.next().unwrap_or(""));
        for (placeholder, after) in parts.filter_map(|part| part.split_once('}')) {
            text += &match (placeholder, placeholder.split_once('=')) {
                ("=", _) => each(&option),
                ("?", _) => each(&|answer| format!("{} ({})", option(answer), answer.label)),
                (_, Some((name, value))) => word(named(name), Some(value)),
                (name, None) => word(named(name), None),
            };
            text += after;
        }
        text
    }
}

/// Settings read as keywords: `decimal="comma"`.
impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(|setting, value| match value {
            Some(value) => format!("{}={value:?}", setting.name()),
            None => format!("`{}`", setting.name()),
        }))
    }
}

/// Input that cannot be read, or not without a guess.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    message: Box<Message>,
}

/// How a file was read, or a warning that a result leaves something out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    message: Box<Message>,
    is_warning: bool,
}

impl Note {
    pub(crate) fn new(cause: String, is_warning: bool) -> Self {
        Self { message: Refusal::new(cause).message, is_warning }
    }

    /// Whether it tells of something that the result leaves out, such as a part that fits no sheet.
    pub fn is_warning(&self) -> bool {
        self.is_warning
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(formatter)
    }
}

impl Refusal {
    #[doc(hidden)]
    pub fn new(cause: String) -> Self {
        Self { message: Box::new(Message { cause, ..Message::default() }) }
    }

    /// With the advice to plan without the rule that it is about.
    #[doc(hidden)]
    pub fn ignorable(self) -> Self {
        self.advise("{} plans without that rule", Setting::IgnoreRules).offer(["true"])
    }

    /// Puts the name of a file in front, unless it is empty.
    pub(crate) fn in_file(self, name: &str) -> Self {
        if name.is_empty() { self } else { self.at(name) }
    }

    /// Names the table's column that it is about. `index` counts from 0.
    pub(crate) fn in_column(mut self, index: usize) -> Self {
        self.message.column = Some(index + 1);
        self
    }

    /// Adds a choice, with what it means.
    pub(crate) fn answer(mut self, meaning: impl Into<String>, choice: impl Into<String>) -> Self {
        let choice = choice.into();
        self.message.meanings.insert(choice.clone(), meaning.into());
        self.message.choices.push(choice);
        self
    }

    /// With only the choices that are `sound`. If none is left, the advice goes too.
    pub(crate) fn offering_only(mut self, sound: impl FnMut(&String) -> bool) -> Self {
        let had_choices = !self.message.choices.is_empty();
        self.message.choices.retain(sound);
        self.message.setting.take_if(|_| had_choices && self.message.choices.is_empty());
        self
    }

    pub(crate) fn for_lack_of_a_header(mut self) -> Self {
        self.message.lacks_header = true;
        self
    }
}

impl From<twocut_problem::Error> for Refusal {
    fn from(error: twocut_problem::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Gives a refusal and a note the same methods to read and to build them.
macro_rules! wraps_a_message {
    ($($wrapper:ty),*) => {$(
        impl Deref for $wrapper {
            type Target = Message;

            fn deref(&self) -> &Message {
                &self.message
            }
        }

        impl $wrapper {
            /// Puts a place in front.
            pub fn at(mut self, place: impl fmt::Display) -> Self {
                let joint = if self.place.is_empty() { "" } else { ": " };
                self.message.place = format!("{place}{joint}{}", self.place);
                self
            }

            pub(crate) fn on_line(mut self, line: impl Into<Option<u64>>) -> Self {
                self.message.line = line.into();
                self
            }

            /// Names its item or sheet. `number` counts from 1, and is 0 for a sheet from the settings.
            pub(crate) fn about_number(mut self, number: u64, is_sheet: bool) -> Self {
                let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
                *(if is_sheet { &mut self.message.sheet } else { &mut self.message.item }) = index;
                self
            }

            /// Names its item or sheet by its line. In a form, each line after the first is one.
            pub(crate) fn in_a_form(self, is_sheet: bool) -> Self {
                let number = self.line.map_or(0, |line| line.saturating_sub(1));
                self.about_number(number, is_sheet)
            }

            /// Drops the line, since callers would take it for one of the list of parts. Advice on columns is redirected to
            /// the stock table, and other advice stays only if its setting is in `shared`.
            pub(crate) fn about_the_stock_table(mut self, shared: &[Setting]) -> Self {
                self.message.setting = match self.message.setting {
                    Some(Setting::Columns) => Some(Setting::StockColumns),
                    setting => setting.filter(|setting| shared.contains(setting)),
                };
                self.on_line(None)
            }

            #[doc(hidden)]
            pub fn advise(mut self, advice: impl Into<Cow<'static, str>>, setting: Setting) -> Self {
                self.message.advice = advice.into();
                self.message.setting = Some(setting);
                self
            }

            #[doc(hidden)]
            pub fn offer(mut self, choices: impl IntoIterator<Item = impl ToString>) -> Self {
                self.message.choices = choices.into_iter().map(|choice| choice.to_string()).collect();
                self
            }
        }
    )*};
}
wraps_a_message!(Refusal, Note);

/// Builds a refusal like `format!`. `note!` and `warning!` do the same for a note.
#[macro_export]
macro_rules! refusal {
    ($($text:tt)*) => { $crate::Refusal::new(format!($($text)*)) };
}
#[macro_export]
#[doc(hidden)]
macro_rules! note {
    ($($text:tt)*) => { $crate::Note::new(format!($($text)*), false) };
}
#[macro_export]
#[doc(hidden)]
macro_rules! warning {
    ($($text:tt)*) => { $crate::Note::new(format!($($text)*), true) };
}
