//! Reads a file, with those that belong to it, into the JSON of a `Reading`.

use serde_json::{Value, json};
use twocut::formats::{CutList, Input, Refusal};
use wasm_bindgen::prelude::*;

use crate::messages::{Failure, described, notes_json, settings_of};

struct SideFile {
    name: String,
    bytes: Vec<u8>,
}

/// A file that is to be read, and how.
#[wasm_bindgen]
#[derive(Default)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    side_files: Vec<SideFile>,
    sheets: Option<Vec<u8>>,
    pub is_form: bool,
    pub keeps_faulty_rows: bool,
    pub keeps_doubts: bool,
}

#[wasm_bindgen]
impl Source {
    #[wasm_bindgen(constructor)]
    pub fn new(name: String, bytes: Vec<u8>, sheets: Option<Vec<u8>>) -> Self {
        Self { name, bytes, sheets, ..Self::default() }
    }

    pub fn add_side_file(&mut self, name: String, bytes: Vec<u8>) {
        self.side_files.push(SideFile { name, bytes });
    }

    pub fn read(&self, settings: &str) -> Result<String, Failure> {
        let input = self.input()?;
        let settings = settings_of(settings)?;
        let list = CutList::read(&input, &settings)?.under(&settings)?.with_rules(&settings);
        let findings = json!({
            "lines": list.lines(),
            "notes": notes_json(list.notes()),
            "columns": list.columns(),
            "view": list.view(),
            "csv": list.to_csv(),
            "faultyRows": list.faulty_rows(),
            "doubts": Value::from_iter(list.doubts().iter().map(|doubt| described(doubt))),
            "notCut": list.not_cut(),
            "notCutForms": Value::from_iter(list.not_cut().iter().map(|row| json!(row.form))),
        });
        // The instance stays text, so that its numbers keep all their digits.
        let instance = list.to_json_for_a_binding();
        Ok(format!(r#"{{"instance":{instance},{}"#, &findings.to_string()[1..]))
    }
}

impl Source {
    fn bytes_of(&self, name: &str) -> Option<Vec<u8>> {
        if name == self.name {
            return Some(self.bytes.clone());
        }
        self.side_files.iter().find(|file| file.name == name).map(|file| file.bytes.clone())
    }

    fn input(&self) -> Result<Input, Refusal> {
        let gathered = Input::gather(&self.name, |name| Ok::<_, Refusal>(self.bytes_of(name)))?;
        let mut input = gathered.unwrap_or_else(|| Input::new(&self.name, &self.bytes[..]));
        if self.is_form {
            input = input.of_a_form();
        }
        if self.keeps_faulty_rows {
            input = input.keeping_faulty_rows();
        }
        if self.keeps_doubts {
            input = input.keeping_doubts();
        }
        if let Some(sheets) = &self.sheets {
            input = input.with_sheets("the sheets", &sheets[..]);
        }
        Ok(input)
    }
}
