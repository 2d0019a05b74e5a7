//! The `formats` module, through its public interface.
#![cfg(feature = "workbooks")]

mod advice;
mod exports;
mod kinds;
mod literature;
mod reading;
mod settings;
mod workbooks;
mod writers;
