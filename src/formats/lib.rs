//! Cut lists and benchmark files in; JSON, text, SVG, HTML, DXF and CSV out, all in the user's units.
//!
//! Nothing here touches a path, a clock or a terminal. Bytes become a [`CutList`], that and some
//! [`Settings`] become a [`Job`] in whole numbers, and a job and its result become a [`Report`].

mod banding;
#[cfg(feature = "certificate")]
mod certify;
mod coordinates;
mod cut_list;
mod entry;
mod figures;
mod floats;
mod grade;
mod identify;
mod input;
mod job;
pub mod json;
mod materials;
mod measure;
mod message;
mod oversize;
mod provenance;
mod ratio;
mod read;
mod review;
mod rules;
mod scaling;
mod setting;
mod settings;
mod summary;
mod tape;
mod text;
pub mod write;

pub use cut_list::{ColumnUse, CutList, FaultyRow, NotCut};
pub use input::{Input, MAX_FILE_BYTES};
pub use job::Job;
pub use message::{Answer, Message, Note, Refusal};
pub use ratio::{Ratio, Scale};
pub use read::claim::Claim;
#[doc(hidden)]
pub use read::table::form;
pub use review::Finding;
pub use setting::{Scope, Setting, Takes};
pub use settings::{Settings, sheet_size};
pub use write::Report;

pub(crate) use entry::Entry;
pub(crate) use measure::{DecimalMark, Measure, Unit};
pub use text::{counted, guarded, printable, quoted};
