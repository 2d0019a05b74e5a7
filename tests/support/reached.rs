//! Lets a unit test show that its cases ran a rare path of the library.

use std::cell::RefCell;
use std::collections::HashMap;

thread_local! {
    static TIMES: RefCell<HashMap<&'static str, u64>> = RefCell::default();
}

pub fn note(path: &'static str) {
    TIMES.with_borrow_mut(|times| *times.entry(path).or_default() += 1);
}

/// Fails unless this thread has run each of the paths.
#[track_caller]
pub fn assert_all(paths: &[&str]) {
    let times = TIMES.with_borrow(Clone::clone);
    assert!(paths.iter().all(|path| times.contains_key(path)), "not all of {paths:?} in {times:?}");
}
