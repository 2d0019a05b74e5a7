//! Cut lists and benchmark files in; JSON, text, SVG, HTML, DXF and CSV out, all in the user's units.
//!
//! Nothing here touches a path, a clock or a terminal. Bytes become a [`CutList`], that and some
//! [`Settings`] become a [`Job`] in whole numbers, and a job and its result become a [`Report`].

mod banding;
mod cut_list;
mod entry;
mod floats;
mod input;
mod job;
pub mod json;
mod materials;
mod measure;
mod message;
mod oversize;
mod precedence;
mod ratio;
mod read;
mod review;
mod scaling;
mod settings;
mod tape;
mod text;
mod units;
pub mod write;

pub use cut_list::{ColumnUse, CutList, FaultyRow};
pub use input::{Input, MAX_FILE_BYTES};
pub use job::Job;
pub use message::{Message, Note, Refusal};
pub use ratio::Ratio;
pub use read::Claim;
#[doc(hidden)]
pub use read::form;
pub use review::Finding;
pub use settings::{Scope, Setting, Settings, Takes};
pub use write::Report;

pub(crate) use entry::Entry;
pub(crate) use measure::{DecimalMark, Measure, Unit};
pub use ratio::Scale;
pub use settings::sheet_size;
pub use text::{counted, printable, quoted};
