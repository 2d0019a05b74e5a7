//! The records of an Excel 97-2003 file (BIFF8, in [MS-XLS]).

use super::grid::{append, damaged};
use crate::Refusal;

/// A record of this kind is a further part of the one before it.
const CONTINUE: u16 = 0x3c;

/// One record, read from its start on. A long one goes on in further parts.
pub(super) struct Record<'a> {
    pub kind: u16,
    part: &'a [u8],
    /// The stream after the current part.
    rest: &'a [u8],
}

fn cut_short() -> Refusal {
    damaged("a record is cut short")
}

impl<'a> Record<'a> {
    /// The record at the start of `stream`.
    pub fn first(stream: &'a [u8]) -> Result<Self, Refusal> {
        let (&kind, after) = stream.split_first_chunk().ok_or_else(cut_short)?;
        let (&length, body) = after.split_first_chunk().ok_or_else(cut_short)?;
        let (part, rest) =
            body.split_at_checked(u16::from_le_bytes(length).into()).ok_or_else(cut_short)?;
        Ok(Self { kind: u16::from_le_bytes(kind), part, rest })
    }

    pub fn next(&self) -> Result<Self, Refusal> {
        Self::first(self.rest)
    }

    /// The bytes left in the current part.
    pub fn left(&self) -> usize {
        self.part.len()
    }

    /// Whether the record has no more bytes.
    pub fn is_at_end(&self) -> bool {
        self.part.is_empty() && !self.rest.starts_with(&CONTINUE.to_le_bytes())
    }

    /// Moves on to the next part if this one is used up, and returns whether it did.
    fn go_on(&mut self) -> Result<bool, Refusal> {
        if !self.part.is_empty() {
            return Ok(false);
        }
        let next = Some(self.next()?).filter(|next| next.kind == CONTINUE).ok_or_else(cut_short)?;
        *self = Self { kind: self.kind, ..next };
        Ok(true)
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Refusal> {
        self.go_on()?;
        let (bytes, after) = self.part.split_first_chunk().ok_or_else(cut_short)?;
        self.part = after;
        Ok(*bytes)
    }

    pub fn byte(&mut self) -> Result<u8, Refusal> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub fn short(&mut self) -> Result<u32, Refusal> {
        self.bytes().map(u16::from_le_bytes).map(u32::from)
    }

    pub fn long(&mut self) -> Result<u32, Refusal> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn skip(&mut self, mut count: u64) -> Result<(), Refusal> {
        while count > 0 {
            self.go_on()?;
            let now = count.min(self.part.len() as u64);
            self.part = &self.part[now as usize..];
            count -= now;
        }
        Ok(())
    }

    /// A string that starts with its length.
    pub fn string(&mut self) -> Result<String, Refusal> {
        let length = self.short()?;
        self.string_of(length)
    }

    /// Characters take one byte or two. A string that is split says again which in each part.
    pub fn string_of(&mut self, length: u32) -> Result<String, Refusal> {
        let mut flags = self.byte()?;
        let runs = if flags & 8 == 0 { 0 } else { self.short()? };
        let phonetic_bytes = if flags & 4 == 0 { 0 } else { self.long()? };
        let mut units = Vec::new();
        for _ in 0..length {
            if self.go_on()? {
                flags = self.byte()?;
            }
            units.push(if flags & 1 == 0 { self.byte()?.into() } else { self.short()? as u16 });
        }
        self.skip(4 * u64::from(runs) + u64::from(phonetic_bytes))?;
        let mut text = String::new();
        append(&mut text, &String::from_utf16_lossy(&units));
        Ok(text)
    }

    /// A number in 30 bits: a whole one or the top of a float, perhaps in hundredths.
    pub fn short_number(&mut self) -> Result<f64, Refusal> {
        let bits = self.long()?;
        let float = f64::from_bits(u64::from(bits & !3) << 32);
        let number = if bits & 2 == 0 { float } else { f64::from(bits as i32 >> 2) };
        Ok(if bits & 1 == 0 { number } else { number / 100.0 })
    }
}
