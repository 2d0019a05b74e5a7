//! Refusals as exceptions, and notes as plain data.

use pyo3::prelude::*;
use twocut::formats::{Message, Note, Refusal};

/// `(text, place, line, cause, setting, choices)`
pub type Fields = (String, String, Option<u64>, String, Option<&'static str>, Vec<String>);

fn fields(message: &Message) -> Fields {
    let (setting, choices) =
        (message.setting().map(|setting| setting.name()), message.choices().to_vec());
    (
        message.to_string(),
        message.place().to_owned(),
        message.line(),
        message.cause().to_owned(),
        setting,
        choices,
    )
}

pub fn notes(notes: &[Note]) -> Vec<(bool, Fields)> {
    notes.iter().map(|note| (note.is_warning(), fields(note))).collect()
}

/// Any failure, so that `?` works on the library's errors and on Python's.
pub enum Failure {
    Refused(Refusal),
    Python(PyErr),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<twocut::Error> for Failure {
    fn from(error: twocut::Error) -> Self {
        Self::Refused(error.into())
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Python(error.into())
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => error,
            Failure::Refused(refusal) => Python::attach(|py| {
                let error = py
                    .import("twocut._errors")
                    .and_then(|errors| errors.call_method1("InputError", fields(&refusal)));
                error.map_or_else(|failure| failure, Self::from_value)
            }),
        }
    }
}
