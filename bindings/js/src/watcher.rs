//! The JavaScript object that follows a run, and the way to it from the library's callbacks.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const WATCHER_TYPE: &str = "
export interface Watcher {
  wantsProgress: boolean;
  wantsResults: boolean;
  wantsCertificate: boolean;
  notes(json: string): void;
  progress(json: string): void;
  result(json: string): void;
  certificate(proof: string): void;
  noCertificate(cause: string): void;
  stops(): boolean;
}";

#[wasm_bindgen]
extern "C" {
    /// Gets a run's notes, progress, results and proof. It never throws.
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Watcher")]
    pub type Watcher;
    #[wasm_bindgen(method, getter, js_name = wantsProgress)]
    pub fn wants_progress(this: &Watcher) -> bool;
    #[wasm_bindgen(method, getter, js_name = wantsResults)]
    pub fn wants_results(this: &Watcher) -> bool;
    #[wasm_bindgen(method, getter, js_name = wantsCertificate)]
    pub fn wants_certificate(this: &Watcher) -> bool;
    #[wasm_bindgen(method)]
    pub fn notes(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    pub fn progress(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    pub fn result(this: &Watcher, json: &str);
    #[wasm_bindgen(method)]
    pub fn certificate(this: &Watcher, proof: &str);
    #[wasm_bindgen(method, js_name = noCertificate)]
    pub fn no_certificate(this: &Watcher, cause: &str);
    #[wasm_bindgen(method)]
    pub fn stops(this: &Watcher) -> bool;
}

thread_local! {
    /// The library's callbacks must be `Send`, which JavaScript's objects are not, so they find the watcher here.
    static CURRENT: RefCell<Option<Watcher>> = const { RefCell::new(None) };
}

impl Watcher {
    /// The watcher of the run that is under way.
    pub fn current() -> Option<Self> {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Makes this the current watcher during `work`. A callback may start a run of its own, so runs can nest.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(Some(self.clone()));
        let outcome = work();
        CURRENT.set(outer);
        outcome
    }
}
