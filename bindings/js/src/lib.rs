//! The WebAssembly half of the npm package. Everything crosses as JSON text, which `api.ts` wraps.

mod messages;
mod page;
mod pricer;
mod problem;
mod reading;
mod watcher;

use wasm_bindgen::prelude::*;

/// Without this hook, a panic would be a bare `unreachable`. The module is not usable after one.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("twocut {panic}"))));
}
