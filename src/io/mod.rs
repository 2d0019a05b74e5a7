//! Files: users' instances and patterns in, reports and drawings out. Nothing here prints.

mod job;
mod measure;
mod ratio;
pub(crate) mod read;
mod text;
mod units;
pub(crate) mod write;

pub(crate) use job::{Job, Overrides};
pub(crate) use measure::{DecimalMark, Measure, Unit};
pub(crate) use ratio::{Ratio, Scale};
pub(crate) use text::{counted, printable, quoted};

/// Bad input or usage. The text names the place and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub String);

impl Refusal {
    /// Puts the place in front.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        Self(format!("{place}: {}", self.0))
    }
}

impl From<crate::Error> for Refusal {
    fn from(error: crate::Error) -> Self {
        Self(error.to_string())
    }
}

/// Builds a [`Refusal`] like `format!`.
macro_rules! refusal {
    ($($text:tt)*) => { $crate::io::Refusal(format!($($text)*)) };
}
pub(crate) use refusal;
