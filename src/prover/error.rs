//! Why no certificate was written.

use std::io;

use twocut_certificate::Fault;
use twocut_problem::PatternType;
use twocut_solver::Outcome;

/// Why no certificate was written. What has been written by then is no proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoCertificate {
    /// A pattern is worth more than the value.
    #[error("a better pattern exists")]
    NotOptimal,
    /// A limit was reached, or the run was stopped.
    #[error("no proof was found within the limits: {0}")]
    Limit(&'static str),
    /// The format has no proofs for this type.
    #[error(
        "there is no certificate for {0} patterns here: only two-stage plans, and single sheets of any type but groups, have one"
    )]
    NoFormat(PatternType),
    /// A proof leaves out saw limits, defects and least counts, and without them a better pattern exists.
    #[error("a certificate shows only the bound without {0}, and the pattern is below that")]
    BelowRelaxation(&'static str),
    /// The saw is invalid.
    #[error(transparent)]
    Invalid(#[from] crate::Error),
    /// The output failed.
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<Fault> for NoCertificate {
    fn from(fault: Fault) -> Self {
        let (Fault::Wrong(cause) | Fault::Limit(cause)) = fault;
        Self::Limit(cause)
    }
}

/// A second search that has proved nothing.
impl From<Outcome> for NoCertificate {
    fn from(outcome: Outcome) -> Self {
        if outcome.found.is_empty() {
            Self::Limit("the search for multipliers ran out of time or memory")
        } else {
            Self::NotOptimal
        }
    }
}
