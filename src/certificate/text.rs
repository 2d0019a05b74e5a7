//! Reads a proof line by line, and the numbers and lists in a line.

use std::cmp::Ordering;
use std::io::{BufRead, Read};

use crate::fault::{Fault, Rejection, Result, ensure};
use crate::size::Size;

/// This is the first line of a proof of version 1.
pub const HEADER: &str = "twocut-proof 1";
/// The first line of version 2 starts so, and goes on with settings that no check relies on.
pub const HEADER_WITH_SETTINGS: &str = "twocut-proof 2 ";
/// A line must be shorter than this, so that an endless one cannot fill the memory.
const MAX_LINE_BYTES: u64 = 4 << 20;
/// Fewer than this many bytes of blank lines may follow `qed`.
const MAX_TRAILING_BYTES: u64 = 100;

pub(crate) struct Lines<'a> {
    input: &'a mut dyn BufRead,
    line: String,
    number: u64,
    /// Whether `line` has only been looked at, and is still to be taken.
    is_peeked: bool,
}

impl Lines<'_> {
    /// Runs `check` on what is between the header and `qed`. It must take every line.
    pub fn read_all<T>(
        mut input: impl BufRead,
        check: impl FnOnce(&mut Lines) -> Result<T>,
    ) -> Result<T, Rejection> {
        let mut lines =
            Lines { input: &mut input, line: String::new(), number: 0, is_peeked: false };
        let check_whole = |lines: &mut Lines| {
            let header = lines.next()?.join(" ");
            let header = header.trim_start_matches('\u{feff}');
            let is_known = header == HEADER || header.starts_with(HEADER_WITH_SETTINGS);
            ensure(is_known, "this is not a proof of version 1 or 2")?;
            let result = check(lines)?;
            ensure(lines.next()? == ["qed"], "expected qed")?;
            ensure(lines.is_at_end(), "there is text after the proof's end")?;
            Ok(result)
        };
        check_whole(&mut lines).map_err(|fault| {
            let step = lines.line.split_whitespace().next().unwrap_or("nothing");
            Rejection::of_step(fault, lines.number, step)
        })
    }

    fn is_at_end(&mut self) -> bool {
        let mut rest = Vec::new();
        let is_read = self.input.take(MAX_TRAILING_BYTES).read_to_end(&mut rest).is_ok();
        is_read && (rest.len() as u64) < MAX_TRAILING_BYTES && rest.trim_ascii().is_empty()
    }

    pub fn next_starts_with(&mut self, word: &str) -> Result<bool> {
        let starts = self.next()?.first() == Some(&word);
        self.is_peeked = true;
        Ok(starts)
    }

    /// Takes the next line, and returns its words.
    pub fn next(&mut self) -> Result<Vec<&str>> {
        if !std::mem::take(&mut self.is_peeked) {
            self.line.clear();
            self.number += 1;
            let length = self.input.take(MAX_LINE_BYTES).read_line(&mut self.line);
            let length = length.map_err(|_| Fault::Wrong("it cannot be read as text"))?;
            ensure(length > 0, "the proof ends too early")?;
            ensure((length as u64) < MAX_LINE_BYTES, "the line is over the limit of 4 MiB")?;
        }
        Ok(self.line.split_ascii_whitespace().collect())
    }
}

/// So many of one shape, item type or class: a word `index:amount` of a list.
///
/// The lower index is the greater, so lists of lots compare as their vectors of counts do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lot {
    pub index: usize,
    pub count: u64,
}

impl Ord for Lot {
    fn cmp(&self, other: &Self) -> Ordering {
        other.index.cmp(&self.index).then(self.count.cmp(&other.count))
    }
}

impl PartialOrd for Lot {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The sum of the lots, where each copy counts as its entry of `amounts`.
pub(crate) fn sum_of(lots: &[Lot], amounts: impl Fn(usize) -> u64) -> i128 {
    lots.iter().map(|lot| i128::from(amounts(lot.index)) * i128::from(lot.count)).sum()
}

pub(crate) fn number<T: std::str::FromStr>(word: &str) -> Result<T> {
    match word.parse() {
        Ok(number) if !word.starts_with('+') => Ok(number),
        _ => Err(Fault::Wrong("expected a whole number within range")),
    }
}

pub(crate) fn size(length: &str, width: &str) -> Result<Size> {
    Ok(Size::new(number(length)?, number(width)?))
}

/// Reads a list whose indices rise and are below `end`.
pub(crate) fn lots(words: &[&str], end: usize) -> Result<Vec<Lot>> {
    let mut lots = Vec::with_capacity(words.len());
    for word in words {
        let (index, count) = word.split_once(':').ok_or(Fault::Wrong("expected index:amount"))?;
        lots.push(Lot { index: number(index)?, count: number(count)? });
    }
    let is_rising = lots.is_sorted_by(|lot, next| lot.index < next.index);
    let is_in_range = lots.iter().all(|lot| lot.index < end);
    ensure(is_rising && is_in_range, "an index is out of order or range")?;
    Ok(lots)
}

/// Reads a list as one amount for each index below `end`.
pub(crate) fn vector(words: &[&str], end: usize) -> Result<Vec<u64>> {
    let mut vector = vec![0; end];
    for lot in lots(words, end)? {
        vector[lot.index] = lot.count;
    }
    Ok(vector)
}
