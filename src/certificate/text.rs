//! Reads a proof line by line.

use std::io::{BufRead, Read};

use super::fault::{Fault, Rejection, ensure};

/// The first line of a proof of version 1.
pub const HEADER: &str = "twocut-proof 1";
/// The first line of version 2 starts so, and goes on with settings that no check relies on.
pub const HEADER_WITH_SETTINGS: &str = "twocut-proof 2 ";
const MAX_LINE_BYTES: u64 = 4 << 20;

pub(super) struct Lines<'a> {
    input: &'a mut dyn BufRead,
    line: String,
    number: u64,
    /// Whether `line` has only been looked at.
    is_ahead: bool,
}

impl Lines<'_> {
    /// Runs `check` on what follows the header. It must take every line.
    pub fn read_all<T>(
        mut input: impl BufRead,
        check: impl FnOnce(&mut Lines) -> Result<T, Fault>,
    ) -> Result<T, Rejection> {
        let mut lines =
            Lines { input: &mut input, line: String::new(), number: 0, is_ahead: false };
        let whole = |lines: &mut Lines| {
            let header = lines.next()?.join(" ");
            let header = header.trim_start_matches('\u{feff}');
            let is_known = header == HEADER || header.starts_with(HEADER_WITH_SETTINGS);
            ensure(is_known, "this is not a proof of version 1 or 2")?;
            let result = check(lines)?;
            ensure(lines.next()? == ["qed"], "expected qed")?;
            ensure(lines.is_at_end(), "there is text after the proof's end").map(|()| result)
        };
        whole(&mut lines).map_err(|fault| {
            fault.at(lines.number, lines.line.split_whitespace().next().unwrap_or("nothing"))
        })
    }

    /// A few blank lines may follow.
    fn is_at_end(&mut self) -> bool {
        let mut rest = Vec::new();
        self.input.take(100).read_to_end(&mut rest).is_ok_and(|length| length < 100)
            && rest.trim_ascii().is_empty()
    }

    /// Whether the next line starts with this word.
    pub fn has_next(&mut self, word: &str) -> Result<bool, Fault> {
        let starts = self.next()?.first() == Some(&word);
        self.is_ahead = true;
        Ok(starts)
    }

    /// The words of the next line.
    pub fn next(&mut self) -> Result<Vec<&str>, Fault> {
        if !std::mem::take(&mut self.is_ahead) {
            self.read()?;
        }
        Ok(self.line.split_ascii_whitespace().collect())
    }

    fn read(&mut self) -> Result<(), Fault> {
        self.line.clear();
        self.number += 1;
        let length = self.input.take(MAX_LINE_BYTES).read_line(&mut self.line);
        let length = length.map_err(|_| Fault::Wrong("it cannot be read as text"))?;
        ensure(length > 0, "the proof ends too early")?;
        ensure((length as u64) < MAX_LINE_BYTES, "the line is over the limit of 4 MiB")
    }
}

pub(super) fn number<T: std::str::FromStr>(word: &str) -> Result<T, Fault> {
    let digits = Some(word).filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
    digits
        .and_then(|digits| digits.parse().ok())
        .ok_or(Fault::Wrong("expected a whole number within range"))
}

/// Words of the form `index:amount`, with indices that rise and are below `count`.
pub(super) fn pairs(words: &[&str], count: usize) -> Result<Vec<(usize, u64)>, Fault> {
    let pair = |word: &&str| {
        let (index, amount) = word.split_once(':').ok_or(Fault::Wrong("expected index:amount"))?;
        Ok((number(index)?, number(amount)?))
    };
    let pairs: Vec<(usize, u64)> = words.iter().map(pair).collect::<Result<_, _>>()?;
    ensure(
        pairs.is_sorted_by(|a, b| a.0 < b.0) && pairs.iter().all(|pair| pair.0 < count),
        "an index is out of order or range",
    )?;
    Ok(pairs)
}

/// The same as one amount for each index; 0 where there is none.
pub(super) fn vector(words: &[&str], count: usize) -> Result<Vec<u64>, Fault> {
    let mut vector = vec![0; count];
    pairs(words, count)?.into_iter().for_each(|(index, amount)| vector[index] = amount);
    Ok(vector)
}
