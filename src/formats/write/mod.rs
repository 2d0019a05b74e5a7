//! Results as JSON, text, CSV, SVG, HTML and DXF, in the user's units.
//!
//! Every writer starts from a [`Report`]. What a person reads is first worded as one `Document`, which the text, the
//! printout and the page only lay out, so that they cannot differ.

mod angles;
mod banding;
mod choices;
pub(super) mod clean_list;
mod content;
pub(crate) mod csv;
mod cut_lines;
mod document;
mod dxf;
mod html;
mod json;
mod labels;
mod layout;
pub(crate) mod leftover;
mod names;
mod offcuts;
mod output;
mod pieces_csv;
mod report;
mod steps;
mod summary;
mod svg;
mod tables;
mod uncut;
mod view;
mod words;

pub use choices::{Labels, LeastOffcut};
pub use content::Content;
pub use output::Output;
pub use report::{Outcome, PlanBounds, Report};
pub use words::{direction_name, duration, gap};
