//! Reads and writes the text of JSON, with refusals that name their place.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_path_to_error::Segment;

use super::values::Count;
use crate::text::shortened;
use crate::{Refusal, refusal};

/// Instances and results are written in this version of their formats.
pub const VERSION: u64 = 1;
/// A message quotes the file, so it is cut short after this many characters.
const MESSAGE_CHARACTERS: usize = 300;

/// Declares a JSON object whose keys may all be missing or `null`, and are left out when they are `None`.
macro_rules! object {
    ($(#[$attribute:meta])* struct $name:ident $(<$($parameter:ident),+>)? {
        $($(#[$key_attribute:meta])* $key:ident: $type:ty,)+
    }) => {
        #[derive(serde::Deserialize, serde::Serialize)]
        #[serde(expecting = "an object")]
        $(#[$attribute])*
        pub(crate) struct $name $(<$($parameter),+>)? {$(
            $(#[$key_attribute])*
            #[serde(skip_serializing_if = "Option::is_none")]
            pub $key: Option<$type>,
        )+}

        impl $(<$($parameter),+>)? Default for $name $(<$($parameter),+>)? {
            fn default() -> Self {
                Self { $($key: None),+ }
            }
        }
    };
}
pub(super) use object;

pub(crate) fn required<T>(value: Option<T>, key: &str) -> Result<T, Refusal> {
    value.ok_or_else(|| refusal!("the key \"{key}\" is missing"))
}

/// Refuses malformed JSON and other versions, whose keys need not be ours.
pub(crate) fn check_version(text: &str) -> Result<(), Refusal> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object")]
    struct Versioned {
        version: Option<Count>,
    }
    let whole: &RawValue =
        serde_json::from_str(text).map_err(|error| refusal!("malformed JSON: {error}"))?;
    // serde would take a list for the values of the keys in order.
    if !whole.get().starts_with('{') {
        return Err(refusal!("expected an object, not {}", shortened(whole.get(), 40)));
    }
    match parse::<Versioned>(text)?.version {
        None | Some(Count(VERSION)) => Ok(()),
        Some(Count(other)) => {
            Err(refusal!("version: this twocut reads version {VERSION}, not {other}"))
        }
    }
}

/// Reads well-formed JSON. The place of a refusal is as in `strip 0: piece 2: count`.
pub(crate) fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Refusal> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    serde_path_to_error::deserialize(&mut deserializer).map_err(|error| {
        let mut places: Vec<String> = Vec::new();
        for segment in error.path() {
            match (segment, places.last_mut()) {
                (Segment::Seq { index }, Some(list)) => {
                    *list = format!("{} {index}", list.trim_end_matches('s'));
                }
                (Segment::Unknown, _) => {}
                _ => places.push(shortened(&segment.to_string(), MESSAGE_CHARACTERS)),
            }
        }
        // The text may be only a part of the file, so its line numbers would mislead.
        let message = error.inner().to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let refusal = Refusal::new(shortened(cause, MESSAGE_CHARACTERS));
        places.iter().rev().fold(refusal, Refusal::at)
    })
}

/// Reads each of `values`. A refusal names the one at fault by `noun` and its position.
pub(crate) fn parse_each<Json, T>(
    values: impl IntoIterator<Item = Json>,
    noun: &str,
    read: impl Fn(Json) -> Result<T, Refusal>,
) -> Result<Vec<T>, Refusal> {
    let read = |(index, json)| read(json).map_err(|refusal| refusal.at(format!("{noun} {index}")));
    values.into_iter().enumerate().map(read).collect()
}

/// One line of JSON. Our objects have only strings for keys, so writing them cannot fail.
pub fn line(object: &impl Serialize) -> String {
    serde_json::to_string(object).unwrap_or_default() + "\n"
}
