//! What a reader has to say: refusals, warnings and notes, each with the setting that would settle it.

use std::fmt;
use std::ops::Deref;

use super::{Entry, Setting};

/// A place, a cause, and perhaps the setting that would settle it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    place: String,
    line: Option<u64>,
    item: Option<usize>,
    sheet: Option<usize>,
    cause: String,
    setting: Option<Setting>,
    /// `{}` stands for the setting, `{=}` for it with each choice, and `{name}` for another one.
    advice: &'static str,
    choices: Vec<String>,
    lacks_header: bool,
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
                _ => word(Setting::named(name).unwrap_or(setting), None),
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

/// What a reader assumed, or a warning that the answer may not be the one meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(Box<Message>, bool);

impl Note {
    pub(crate) fn new(cause: String, is_warning: bool) -> Self {
        Self(Box::new(Message { cause, ..Message::default() }), is_warning)
    }

    /// Whether it may change the answer.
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

            pub(crate) fn about(mut self, entry: &Entry) -> Self {
                let own = if entry.is_sheet { &mut self.0.sheet } else { &mut self.0.item };
                *own = usize::try_from(entry.number).ok().and_then(|number| number.checked_sub(1));
                self.on_line(entry.line)
            }

            /// In a form, a line is an item or a sheet.
            pub(crate) fn in_a_form(mut self, is_sheet: bool) -> Self {
                let own = if is_sheet { &mut self.0.sheet } else { &mut self.0.item };
                *own = self.0.line.and_then(|line| usize::try_from(line).ok()?.checked_sub(2));
                self
            }

            /// Without the line, and without advice on a setting that holds only for the main file.
            pub(crate) fn for_another_file(mut self) -> Self {
                self.0.setting.take_if(|setting| !matches!(setting, Setting::Decimal | Setting::Encoding));
                self.on_line(None)
            }

            #[doc(hidden)]
            pub fn advise(mut self, advice: &'static str, setting: Setting) -> Self {
                (self.0.advice, self.0.setting) = (advice, Some(setting));
                self
            }

            /// With only the choices that are `sound`. If none is left, the advice goes too.
            pub(crate) fn offering_only(mut self, sound: impl FnMut(&String) -> bool) -> Self {
                let had_choices = !self.0.choices.is_empty();
                self.0.choices.retain(sound);
                self.0.setting.take_if(|_| had_choices && self.0.choices.is_empty());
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
