//! A report's outputs by name, as the bindings ask for them.

use super::report::Report;
use crate::{Refusal, refusal};

impl Report<'_> {
    #[doc(hidden)]
    pub fn written_as(&self, form: &str) -> Result<String, Refusal> {
        match form {
            "text" => Ok(self.text()),
            "json" => Ok(self.json()),
            "svg" => self.svg(),
            "html" => self.html(),
            "csv" => self.csv(),
            "dxf" => self.dxf(),
            "leftover" => self.leftover(),
            _ => Err(refusal!(
                "the forms of a result are text, json, svg, html, csv, dxf and leftover"
            )),
        }
    }
}
