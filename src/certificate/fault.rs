//! Why a check ends without accepting.

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Wrong(&'static str),
    Limit(&'static str),
}

pub(crate) const TOO_LARGE: Fault = Fault::Wrong("a number is too large");

pub(super) fn ensure(holds: bool, otherwise: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Wrong(otherwise)) }
}

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line} ({step}): {cause}")]
#[non_exhaustive]
pub struct Rejection {
    /// The line of the proof, counted from 1; 0 if the fault is in the result.
    pub line: u64,
    /// The first word of that line.
    pub step: String,
    /// What is wrong with it.
    pub cause: String,
    /// Whether the check only ran into a limit or was stopped, so that the proof may yet be right.
    pub is_undecided: bool,
}

impl Fault {
    pub(crate) fn at(self, line: u64, step: &str) -> Rejection {
        let (Self::Wrong(cause) | Self::Limit(cause)) = self;
        let step = step.chars().take(20).flat_map(char::escape_default).collect();
        Rejection {
            line,
            step,
            cause: cause.to_owned(),
            is_undecided: matches!(self, Self::Limit(_)),
        }
    }
}
