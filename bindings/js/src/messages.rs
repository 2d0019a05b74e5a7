//! Options, refusals and notes, with each option named in camel case.

use serde_json::{Value, json};
use twocut::formats::{Answer, Message, Note, Refusal, Setting, Settings};
use wasm_bindgen::prelude::*;

fn name_of(setting: Setting) -> String {
    let mut words = setting.name().split('_');
    let mut name = words.next().unwrap_or_default().to_owned();
    for word in words {
        name += &word[..1].to_ascii_uppercase();
        name += &word[1..];
    }
    name
}

/// The message with its settings as properties: `firstCut: "length"`.
pub fn worded(message: &Message) -> String {
    message.worded(|setting, value| match value {
        Some(switch @ ("true" | "false")) => format!("`{}: {switch}`", name_of(setting)),
        Some(value) => format!("`{}: {value:?}`", name_of(setting)),
        None => format!("`{}`", name_of(setting)),
    })
}

/// The JSON of a `Message`.
pub fn described(message: &Message) -> Value {
    json!({
        "message": worded(message),
        "place": message.place(),
        "line": message.line(),
        "column": message.column(),
        "item": message.item(),
        "sheet": message.sheet(),
        "cause": message.cause(),
        "setting": message.setting().map(name_of),
        "choices": message.choices(),
        "answers": Value::from_iter(message.answers().iter().map(answer_json)),
    })
}

fn answer_json(answer: &Answer) -> Value {
    json!({"label": answer.label, "setting": name_of(answer.setting), "value": answer.value})
}

/// The JSON of a list of `Note`s.
pub fn notes_json(notes: &[Note]) -> Value {
    let note_json = |note: &Note| {
        let mut json = described(note);
        json["isWarning"] = note.is_warning().into();
        json
    };
    notes.iter().map(note_json).collect()
}

/// A refusal, which is thrown as its JSON.
pub struct Failure {
    refusal: Refusal,
}

impl<T: Into<Refusal>> From<T> for Failure {
    fn from(error: T) -> Self {
        Self { refusal: error.into() }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        described(&failure.refusal).to_string().into()
    }
}

/// Reads a JSON list of each option's name with its texts. A name may also be in snake case, as an instance has it.
pub fn settings_of(json: &str) -> Result<Settings, Refusal> {
    let lists: Vec<(String, Vec<String>)> = serde_json::from_str(json).unwrap_throw();
    let mut settings = Settings::new();
    for (name, texts) in lists {
        let known = Setting::ALL.iter().copied().find(|&setting| name_of(setting) == name);
        let setting = known.map_or_else(|| name.parse(), Ok)?;
        settings.set_each(setting, &texts).map_err(|refusal| refusal.at(name))?;
    }
    Ok(settings)
}
