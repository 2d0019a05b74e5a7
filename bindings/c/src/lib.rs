//! The C interface. `include/twocut.h` is made from this crate's signatures and comments.
//!
//! Every function trusts only this: a pointer that is not null points to a live value of its type,
//! or to as many as the length beside it says.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

pub mod boundary;
pub mod instance;
pub mod job;
pub mod options;
pub mod plan;
pub mod pricer;
pub mod solution;
mod tree;
