//! How a command comes out.

use twocut_formats::Refusal;

/// Of a command that ran to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Result,
    Fault,
}

pub(super) type Outcome = Result<Verdict, Refusal>;
