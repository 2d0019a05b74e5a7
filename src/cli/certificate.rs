//! `--certificate` of `solve` and `stock`.

use std::io::{self, Write};
use std::time::Duration;

use super::console;
use super::target::Target;
use crate::{NoCertificate, Options};
use twocut_formats::{Job, Refusal};

/// Runs `prove` in the time that the search has left. Where it finds no proof, that is said, no file
/// is written, and the result is `None`.
pub(super) fn write<T>(
    job: &Job,
    target: &Target,
    elapsed: Duration,
    prove: impl FnOnce(&Options, &mut dyn Write) -> Result<T, NoCertificate>,
) -> Result<Option<T>, Refusal> {
    let mut outcome = None;
    let content = |out: &mut dyn Write| {
        let (proved, _) = console::supervise(job, |options, line| {
            line.inspect(|line| console::show(line, "Writing the certificate. ".to_owned()));
            let time_limit = options.time_limit.map(|limit| limit.saturating_sub(elapsed));
            prove(&Options { time_limit, ..options }, out)
        });
        match proved {
            Err(NoCertificate::Output(error)) => Err(error),
            proved => {
                outcome.insert(proved).as_ref().map(drop).map_err(|_| io::Error::other("no proof"))
            }
        }
    };
    let written = target.write(content);
    match outcome.transpose() {
        Ok(proved) => written.map(|()| proved),
        Err(cause) => {
            none_written(cause);
            Ok(None)
        }
    }
}

pub(super) fn none_written(cause: impl std::fmt::Display) {
    console::remark(format_args!("warning: no certificate was written: {cause}"));
}
