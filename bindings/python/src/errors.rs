//! Refusals as exceptions, and notes as plain data.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use twocut::formats::{Message, Note, Refusal};

/// The keywords that make an exception or a warning of `_errors.py`.
#[derive(IntoPyObject)]
struct Keywords {
    text: String,
    place: String,
    line: Option<u64>,
    cause: String,
    setting: Option<&'static str>,
    choices: Vec<String>,
}

impl Keywords {
    fn of(message: &Message) -> Self {
        Self {
            text: message.to_string(),
            place: message.place().to_owned(),
            line: message.line(),
            cause: message.cause().to_owned(),
            setting: message.setting().map(|setting| setting.name()),
            choices: message.choices().to_vec(),
        }
    }
}

#[derive(IntoPyObject)]
pub struct PlainNote {
    is_warning: bool,
    keywords: Keywords,
}

pub fn plain_notes(notes: &[Note]) -> Vec<PlainNote> {
    let plain =
        |note: &Note| PlainNote { is_warning: note.is_warning(), keywords: Keywords::of(note) };
    notes.iter().map(plain).collect()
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

fn input_error(py: Python, refusal: &Refusal) -> PyResult<PyErr> {
    let keywords: Bound<PyDict> = Keywords::of(refusal).into_pyobject(py)?;
    let error = py.import("twocut._errors")?.call_method("InputError", (), Some(&keywords))?;
    Ok(PyErr::from_value(error))
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => error,
            Failure::Refused(refusal) => {
                Python::attach(|py| input_error(py, &refusal).unwrap_or_else(|failure| failure))
            }
        }
    }
}
