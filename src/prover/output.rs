//! The text of a proof. The latest part is held back, so that it can be withdrawn.

use std::fmt::{self, Display, Write as _};
use std::io::Write;

use super::NoCertificate;
use twocut_certificate::text::{HEADER, HEADER_WITH_SETTINGS, Lot};
use twocut_problem::Options;

/// The text is written out once more than this many bytes are held back.
const HELD_BYTES: usize = 32 << 20;
/// The prover gives up on a proof that is longer than this.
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

    /// This is what `writeln!` calls.
    pub fn write_fmt(&mut self, text: fmt::Arguments) -> Result<(), NoCertificate> {
        // Writing to a string cannot fail.
        let _ = self.held.write_fmt(text);
        if self.held.len() > HELD_BYTES {
            self.out.write_all(self.held.as_bytes())?;
            self.written += self.held.len() as u64;
            self.held.clear();
        }
        if self.written > MAX_BYTES {
            return Err(NoCertificate::Limit("the proof is over 8 GiB"));
        }
        Ok(())
    }

    pub fn position(&self) -> u64 {
        self.written + self.held.len() as u64
    }

    /// Withdraws what came after `position`, as far as it is still held.
    pub fn withdraw_to(&mut self, position: u64) {
        self.held.truncate(position.saturating_sub(self.written) as usize);
    }

    pub fn finish(self) -> Result<(), NoCertificate> {
        writeln!(self.out, "{}qed", self.held)?;
        Ok(self.out.flush()?)
    }
}

/// Shows ` index:count` for each lot whose count is above 0.
pub(super) struct List<Lots> {
    pub lots: Lots,
}

impl<Lots: Iterator<Item = Lot> + Clone> Display for List<Lots> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = self.lots.clone().filter(|lot| lot.count > 0);
        shown.try_for_each(|lot| write!(formatter, " {}:{}", lot.index, lot.count))
    }
}

/// Shows one amount for each index as a list.
pub(super) fn vector(amounts: &[u64]) -> impl Display {
    List { lots: amounts.iter().enumerate().map(|(index, &count)| Lot { index, count }) }
}
