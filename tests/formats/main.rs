//! The `formats` module, through its public interface.
#![cfg(all(feature = "stock", feature = "workbooks"))]

mod advice;
mod coordinates;
mod doubts;
mod exports;
mod kinds;
mod literature;
mod packing_solver;
mod reading;
mod results;
mod settings;
mod workbooks;
mod writers;
