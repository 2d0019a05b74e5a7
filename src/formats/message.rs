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
    /// `{}` stands for the setting, `{=}` for it with each choice, `{?}` for the same with what each means, and
    /// `{name}` or `{name=value}` for another setting.
    advice: Cow<'static, str>,
    choices: Vec<String>,
    /// What each choice means, where it does not speak for itself.
    meanings: BTreeMap<String, String>,
    lacks_header: bool,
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
        let mut parts = self.advice.split('{');
        let mut text = format!("{place}{}; {}", self.cause, parts.next().unwrap_or(""));
        for (name, after) in parts.filter_map(|part| part.split_once('}')) {
            text += &match name {
                "=" => {
                    Vec::from_iter(self.choices.iter().map(|choice| word(setting, Some(choice))))
                        .join(" or ")
                }
                "?" => {
                    let worded = |answer: &Answer| {
                        format!("{} ({})", word(setting, Some(answer.value)), answer.label)
                    };
                    Vec::from_iter(self.answers().iter().map(worded)).join(" or ")
                }
                _ => {
                    let (name, value) = name
                        .split_once('=')
                        .map_or((name, None), |(name, value)| (name, Some(value)));
                    word(Setting::named(name).unwrap_or(setting), value)
                }
            };
            text += after;
        }
        text
    }

    fn put_at(&mut self, place: impl fmt::Display) {
        self.place = if self.place.is_empty() {
            place.to_string()
        } else {
            format!("{place}: {}", self.place)
        };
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
#[error("{0}")]
pub struct Refusal(Box<Message>);

/// How a file was read, or a warning that a result leaves something out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(Box<Message>, bool);

impl Note {
    pub(crate) fn new(cause: String, is_warning: bool) -> Self {
        Self(Box::new(Message { cause, ..Message::default() }), is_warning)
    }

    /// Whether it tells of something that the result leaves out, such as a part that fits no sheet.
    pub fn is_warning(&self) -> bool {
        self.1
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Refusal {
    #[doc(hidden)]
    pub fn new(cause: String) -> Self {
        Self(Box::new(Message { cause, ..Message::default() }))
    }

    /// `index` counts from 0.
    pub(crate) fn in_column(mut self, index: usize) -> Self {
        self.0.column = Some(index + 1);
        self
    }

    /// Adds a choice, with what it means.
    pub(crate) fn answer(mut self, meaning: impl Into<String>, choice: impl Into<String>) -> Self {
        let choice = choice.into();
        self.0.meanings.insert(choice.clone(), meaning.into());
        self.0.choices.push(choice);
        self
    }

    /// With only the choices that are `sound`. If none is left, the advice goes too.
    pub(crate) fn offering_only(mut self, sound: impl FnMut(&String) -> bool) -> Self {
        let had_choices = !self.0.choices.is_empty();
        self.0.choices.retain(sound);
        self.0.setting.take_if(|_| had_choices && self.0.choices.is_empty());
        self
    }

    pub(crate) fn for_lack_of_a_header(mut self) -> Self {
        self.0.lacks_header = true;
        self
    }

    pub(crate) fn lacks_header(&self) -> bool {
        self.0.lacks_header
    }
}

impl From<twocut_problem::Error> for Refusal {
    fn from(error: twocut_problem::Error) -> Self {
        Self::new(error.to_string())
    }
}

macro_rules! wraps_a_message {
    ($($wrapper:ty),*) => {$(
        impl Deref for $wrapper {
            type Target = Message;

            fn deref(&self) -> &Message {
                &self.0
            }
        }

        impl $wrapper {
            /// Puts a place in front.
            pub fn at(mut self, place: impl fmt::Display) -> Self {
                self.0.put_at(place);
                self
            }

            pub(crate) fn on_line(mut self, line: impl Into<Option<u64>>) -> Self {
                self.0.line = line.into();
                self
            }

            /// `number` counts from 1, and is 0 for a sheet from the settings.
            pub(crate) fn about_number(mut self, number: u64, is_sheet: bool) -> Self {
                let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
                *(if is_sheet { &mut self.0.sheet } else { &mut self.0.item }) = index;
                self
            }

            /// In a form, each line after the first is an item or a sheet.
            pub(crate) fn in_a_form(self, is_sheet: bool) -> Self {
                let number = self.line.map_or(0, |line| line.saturating_sub(1));
                self.about_number(number, is_sheet)
            }

            /// Without the line, which is not the list's. Advice stays if it is on columns, or on a setting in `shared`.
            pub(crate) fn about_the_stock_table(mut self, shared: &[Setting]) -> Self {
                self.0.setting = match self.0.setting {
                    Some(Setting::Columns) => Some(Setting::StockColumns),
                    setting => setting.filter(|setting| shared.contains(setting)),
                };
                self.on_line(None)
            }

            #[doc(hidden)]
            pub fn advise(mut self, advice: impl Into<Cow<'static, str>>, setting: Setting) -> Self {
                (self.0.advice, self.0.setting) = (advice.into(), Some(setting));
                self
            }

            #[doc(hidden)]
            pub fn offer(mut self, choices: impl IntoIterator<Item = impl ToString>) -> Self {
                self.0.choices = choices.into_iter().map(|choice| choice.to_string()).collect();
                self
            }
        }
    )*};
}
wraps_a_message!(Refusal, Note);

/// Each builds its kind of message like `format!`.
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
