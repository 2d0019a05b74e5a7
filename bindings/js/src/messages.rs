//! Options, refusals and notes, with each option named in camel case.

use serde_json::{Value, json};
use twocut::formats::{Answer, Message, Note, Refusal, Setting, Settings};
use wasm_bindgen::prelude::*;

fn name_of(setting: Setting) -> String {
    let mut words = setting.name().split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |name, word| name + &word[..1].to_ascii_uppercase() + &word[1..])
}

/// Settings read as properties: `firstCut: "length"`.
pub fn worded(message: &Message) -> String {
    message.worded(|setting, value| match value {
        Some(switch @ ("true" | "false")) => format!("`{}: {switch}`", name_of(setting)),
        Some(value) => format!("`{}: {value:?}`", name_of(setting)),
        None => format!("`{}`", name_of(setting)),
    })
}

pub fn described(message: &Message) -> Value {
    let answer = |answer: &Answer| json!({"label": answer.label, "setting": name_of(answer.setting), "value": answer.value});
    json!({
        "message": worded(message), "place": message.place(), "line": message.line(), "cause": message.cause(),
        "item": message.item(), "sheet": message.sheet(),
        "setting": message.setting().map(name_of), "choices": message.choices(),
        "column": message.column(), "answers": Value::from_iter(message.answers().iter().map(answer)),
    })
}

pub fn notes_json(notes: &[Note]) -> Value {
    notes.iter().map(|note| json!([note.is_warning(), described(note)])).collect()
}

/// Thrown as its JSON.
pub struct Failure(Refusal);

impl<T: Into<Refusal>> From<T> for Failure {
    fn from(error: T) -> Self {
        Self(error.into())
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        described(&failure.0).to_string().into()
    }
}

/// From a JSON list of each name with its texts. The names of an instance's `settings` do too.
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
