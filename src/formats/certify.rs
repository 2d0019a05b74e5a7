//! Checks a result's certificate, and names the options that a rejected one was made under.

use std::io::{BufRead, Read};

use twocut_certificate::{HEADER_WITH_SETTINGS, Rejection, check_bound, check_plan_bounds};

use crate::write::Outcome;
use crate::{MAX_FILE_BYTES, Refusal, Report, Setting, counted, provenance, refusal};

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
        let made =
            text.split_once(HEADER_WITH_SETTINGS).and_then(|(_, line)| provenance::recorded(line));
        let explain = |refusal| {
            match &made {
            Some(made) => job.with_other_options(refusal, made),
            None => refusal.advise(
                "it may be made under another {}, {first_cut}, {cut_type}, {rotate}, {kerf}, {margin}, {sheet} or {demand}",
                Setting::PatternType,
            ),
        }
        };
        let rejected = |rejection: Rejection| match rejection.is_undecided || rejection.line == 1 {
            true => refusal!("{rejection}"),
            false => explain(refusal!("{rejection}")),
        };
        match self.outcome {
            Outcome::Sheet { value, .. } => {
                check_bound(job.instance(), &job.options, value, proof).map_err(rejected)
            }
            Outcome::Order { cost, .. } => {
                let proved =
                    check_plan_bounds(&job.order, &job.options, &self.batches, cost, proof)
                        .map_err(rejected)?;
                if proved.is_optimal {
                    return Ok(());
                }
                let (sheets, cost) = (counted(proved.sheets, "sheet"), job.cost(proved.cost));
                let refusal = refusal!(
                    "the proof is right, but shows only that any plan takes {sheets} and costs {cost}"
                );
                Err(if made.is_some() { explain(refusal) } else { refusal })
            }
        }
    }
}
