//! Results as JSON, text, CSV, SVG, HTML and DXF, in the user's units.

mod banding;
pub(super) mod clean_list;
mod content;
pub(crate) mod csv;
mod cut_lines;
mod document;
pub mod dxf;
mod forms;
mod html;
mod json;
mod labels;
mod layout;
pub(crate) mod leftover;
mod names;
pub mod offcuts;
pub mod pieces_csv;
mod report;
mod steps;
mod summary;
mod svg;
mod text;
mod uncut;
mod view;
mod words;

pub use content::Content;
pub use report::{Outcome, PlanBounds, Report};
pub use words::{direction_name, duration, gap};
