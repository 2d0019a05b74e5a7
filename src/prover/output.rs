//! The text of a proof. The latest part is held back, so that it can be withdrawn.

use std::fmt::{self, Write as _};
use std::io::Write;

use super::NoCertificate;
use twocut_certificate::{HEADER, HEADER_WITH_SETTINGS};
use twocut_problem::Options;

const HELD_BYTES: usize = 32 << 20;
const MAX_BYTES: u64 = 8 << 30;

pub(super) struct Output<'a> {
    out: &'a mut dyn Write,
    held: String,
    written: u64,
}

impl<'a> Output<'a> {
    pub fn new(out: &'a mut dyn Write, options: &Options) -> Self {
        let held = match &options.settings {
            Some(settings) => format!("{HEADER_WITH_SETTINGS}{settings}\n"),
            None => format!("{HEADER}\n"),
        };
        Self { out, held, written: 0 }
    }

    pub fn line(&mut self, text: fmt::Arguments) -> Result<(), NoCertificate> {
        // Writing to a string cannot fail.
        let _ = writeln!(self.held, "{text}");
        if self.held.len() > HELD_BYTES {
            self.out.write_all(self.held.as_bytes())?;
            self.written += self.held.len() as u64;
            self.held.clear();
        }
        if self.written > MAX_BYTES {
            Err(NoCertificate::Limit("the proof is over 8 GiB"))
        } else {
            Ok(())
        }
    }

    pub fn position(&self) -> u64 {
        self.written + self.held.len() as u64
    }

    /// Withdraws what came after `position`, as far as it is still held.
    pub fn withdraw_to(&mut self, position: u64) {
        self.held.truncate(position.saturating_sub(self.written) as usize);
    }

    pub fn finish(self) -> Result<(), NoCertificate> {
        Ok(writeln!(self.out, "{}qed", self.held).and_then(|()| self.out.flush())?)
    }
}

/// ` index:amount` for each amount above 0.
pub(super) struct Pairs<I>(pub I);

impl<I: Iterator<Item = (usize, u64)> + Clone> fmt::Display for Pairs<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .clone()
            .filter(|pair| pair.1 > 0)
            .try_for_each(|(index, amount)| write!(formatter, " {index}:{amount}"))
    }
}
