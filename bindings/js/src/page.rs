//! What only the page calls. The package does not export it.

use twocut::formats::form;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn read_with(cell: &str, has_comma: bool) -> Option<String> {
    form::read_with(cell, has_comma)
}

#[wasm_bindgen]
pub fn restate(field: &str, text: &str, from: &str, to: &str, has_comma: bool) -> Option<String> {
    form::restate(field, text, from, to, has_comma)
}
