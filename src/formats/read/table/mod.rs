//! Turns the rows of a table into items or sheets.
//!
//! `sections` finds a file's tables, `header_search` and `roles` what the headings say, and `list` reads one table.
//! What could change the plan and is not settled by the file becomes a doubt: a refusal with its choices.

pub(super) mod advice;
mod axes;
pub(crate) mod cells;
mod column;
mod column_cells;
pub(crate) mod columns;
mod doubts;
mod entry;
pub mod form;
mod form_row;
mod grain;
mod group_headings;
mod header;
mod header_rows;
pub(super) mod header_search;
pub(crate) mod heading;
mod list;
pub(super) mod looks;
mod material;
mod price;
mod reader;
pub(crate) mod role;
mod roles;
mod rows;
pub(super) mod sections;
mod size_cell;
mod suspicion;
pub(super) mod titles;
mod unknown_columns;
pub(super) mod vocabulary;
