//! The `twocut` binary, as a user runs it.
#![cfg(all(feature = "cli", feature = "stock"))]

mod at_the_saw;
mod certificates;
mod check;
mod command;
mod coordinates;
mod cut_lists;
mod cut_trees;
mod export;
mod limits;
mod orders;
mod outputs;
mod pattern_types;
mod price;
mod read;
mod real_lists;
mod solve;
mod steps;
mod verify;
mod workshop;
