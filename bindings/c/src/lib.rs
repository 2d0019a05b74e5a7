//! The C interface. `include/twocut.h` is made from this crate's signatures and comments.
//!
//! Every function trusts only this: a pointer that is not null points to a live value of its type,
//! or to as many as the length beside it says.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

pub mod boundary;
pub mod certificate;
pub mod check;
mod context;
pub mod instance;
pub mod job;
pub mod options;
mod pattern;
pub mod plan;
pub mod pricer;
pub mod progress;
pub mod solution;
mod tree;

/// The library's version, as in "0.1.0". The library owns the text.
#[unsafe(no_mangle)]
pub extern "C" fn twocut_version() -> *const std::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
