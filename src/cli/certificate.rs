//! `--certificate` of `solve` and `stock`.

use std::io::Write;
use std::time::Duration;

use twocut_formats::{Job, Refusal};
use twocut_problem::Options;

use super::console;
use super::target::Target;
use crate::prover::NoCertificate;

/// Runs `prove` in the time that the search has left. Where it finds no proof, that is said, no file
/// is written, and the result is `None`.
pub(super) fn write<T>(
    job: &Job,
    target: &Target,
    elapsed: Duration,
    prove: impl FnOnce(&Options, &mut dyn Write) -> Result<T, NoCertificate>,
) -> Result<Option<T>, Refusal> {
    let (proved, _) = console::supervise(job, |options, line| {
        if let Some(line) = line {
            line.set_message("Writing the certificate");
        }
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(elapsed));
        target.write_proof(|out| prove(&Options { time_limit, ..options }, out))
    });
    Ok(proved?.map_err(none_written).ok())
}

pub(super) fn none_written(cause: impl std::fmt::Display) {
    console::remark(format_args!("warning: no certificate was written: {cause}"));
}
