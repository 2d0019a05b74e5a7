//! What sets the page apart: the calls that only it makes, and those that its module leaves out.

use twocut::formats::{Refusal, form};
use wasm_bindgen::prelude::*;

/// The page must load fast. In its module this always refuses, so the linker leaves out all that follows a call.
#[inline(always)]
pub fn refuse_on_the_page(feature: &str) -> Result<(), Refusal> {
    if cfg!(feature = "page") {
        return Err(Refusal::new(format!("the page's module has no {feature}")));
    }
    Ok(())
}

/// The cell, written so that it reads only as it does under the given decimal mark.
#[wasm_bindgen]
pub fn read_with(cell: &str, has_comma: bool) -> Option<String> {
    form::read_with(cell, has_comma)
}

/// The sizes of a form's field, in another unit.
#[wasm_bindgen]
pub fn restate(field: &str, text: &str, from: &str, to: &str, has_comma: bool) -> Option<String> {
    form::restate(field, text, from, to, has_comma)
}
