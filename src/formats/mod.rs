//! Cut lists and benchmark files in; JSON, text, SVG, HTML, DXF and CSV out, all in the user's units.
//!
//! Nothing here touches a path, a clock or a terminal. Bytes become a [`CutList`], that and some
//! [`Settings`] become a [`Job`] in whole numbers, and a job and its result become a [`Report`].
//!
//! ```
//! use twocut::formats::{CutList, Input, Setting, Settings};
//!
//! let settings = Settings::new().with(Setting::Sheet, "96x48in")?.with(Setting::Kerf, "1/8")?;
//! let input = Input::new("parts.csv", "name,length,width,qty\nShelf,22 1/2,11,3");
//! let job = CutList::read(&input, &settings)?.job(&settings, twocut::Options::new())?;
//!
//! let solution = twocut::solve(job.instance(), job.options())?;
//! let report = job.solved(&solution, std::time::Duration::ZERO);
//! assert!(report.text().starts_with("Value 742.5, proved optimal"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod banding;
mod cut_list;
mod entry;
mod floats;
mod input;
mod job;
mod materials;
mod measure;
mod message;
mod oversize;
mod ratio;
mod read;
mod review;
mod scaling;
mod settings;
mod tape;
mod text;
mod units;
pub(crate) mod write;

pub use cut_list::{ColumnUse, CutList, FaultyRow};
pub use input::{Input, MAX_FILE_BYTES};
pub use job::Job;
pub use message::{Message, Note, Refusal};
pub use ratio::Ratio;
pub use read::Claim;
pub use settings::{Setting, Settings};
pub use write::Report;

pub(crate) use entry::Entry;
pub(crate) use measure::{DecimalMark, Measure, Unit};
pub(crate) use message::{note, refusal, warning};
pub(crate) use ratio::Scale;
pub(crate) use settings::sheet_size;
pub(crate) use text::{counted, printable, quoted};
