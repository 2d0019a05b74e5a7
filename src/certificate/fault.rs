//! Why a check ends without accepting.

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A step is malformed, or does not follow.
    Wrong(&'static str),
    /// The check ran into a limit.
    Limit(&'static str),
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

/// A step with a number that could overflow a sum is refused.
pub(crate) const TOO_LARGE: Fault = Fault::Wrong("a number is too large");

pub(crate) fn ensure(holds: bool, otherwise: &'static str) -> Result<()> {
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

impl Rejection {
    pub(crate) fn of_step(fault: Fault, line: u64, step: &str) -> Self {
        let (Fault::Wrong(cause) | Fault::Limit(cause)) = fault;
        let step = step.chars().take(20).flat_map(char::escape_default).collect();
        Self { line, step, cause: cause.to_owned(), is_undecided: matches!(fault, Fault::Limit(_)) }
    }

    pub(crate) fn of_result(violation: impl ToString) -> Self {
        let cause = violation.to_string();
        Self { line: 0, step: "the result".to_owned(), cause, is_undecided: false }
    }
}
