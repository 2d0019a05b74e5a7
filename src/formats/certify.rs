//! Checks a result's certificate, and names the options that a rejected one was made under.

use std::io::{BufRead, Read};

use twocut_certificate::{HEADER_WITH_SETTINGS, Rejection, check_bound, check_plan_bounds};

use crate::write::Outcome;
use crate::{MAX_FILE_BYTES, Refusal, Report, Setting, counted, provenance, refusal};

/// A rejected certificate that records no settings gets this advice.
const LIKELY_OPTIONS: &str = "it may be made under another {}, {first_cut}, {cut_type}, {rotate}, {kerf}, {margin}, {sheet} or {demand}";

impl Report<'_> {
    /// Checks a proof that nothing is better than this result.
    ///
    /// # Errors
    /// The step that does not follow, or how far the proof of a plan falls short.
    pub fn certify(&self, mut proof: impl BufRead) -> Result<(), Refusal> {
        let job = self.job;
        let mut header = Vec::new();
        let read = proof.by_ref().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut header);
        read.map_err(|error| refusal!("it cannot be read: {error}"))?;
        let proof = header.chain(proof);
        let text = String::from_utf8_lossy(&header);
        let recorded =
            text.split_once(HEADER_WITH_SETTINGS).and_then(|(_, line)| provenance::recorded(line));
        let rejected = |rejection: Rejection| match &recorded {
            _ if rejection.is_undecided || rejection.line == 1 => refusal!("{rejection}"),
            Some(settings) => job.with_other_options(refusal!("{rejection}"), settings),
            None => refusal!("{rejection}").advise(LIKELY_OPTIONS, Setting::PatternType),
        };
        let cost = match self.outcome {
            Outcome::Sheet { value, .. } => {
                return check_bound(job.instance(), &job.options, value, proof).map_err(rejected);
            }
            Outcome::Order { cost, .. } => cost,
        };
        let proved = check_plan_bounds(&job.order, &job.options, &self.batches, cost, proof)
            .map_err(rejected)?;
        if proved.is_optimal {
            return Ok(());
        }
        let bounds =
            format!("{} and costs {}", counted(proved.sheets, "sheet"), job.cost(proved.cost));
        let refusal = refusal!("the proof is right, but shows only that any plan takes {bounds}");
        Err(job.with_other_options(refusal, recorded.as_ref().unwrap_or(&job.settings)))
    }
}
