//! A CSV file whose columns are known by their exact headings, as PackingSolver's are.

use crate::input::File;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::read::{decode, delimited};
use crate::settings::size;
use crate::text::among;
use crate::{DecimalMark, Entry, Measure, Ratio, Refusal, Settings, refusal};

pub(crate) struct ExactTable<'a> {
    pub name: &'a str,
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

impl<'a> ExactTable<'a> {
    pub fn read(file: &'a File, hints: Hints) -> Result<Self, Refusal> {
        let encoding = hints.settings.encoding;
        let hints = Hints { settings: &Settings::new(), ..hints };
        let mut rows = file.read(|bytes| {
            let text = decode::text(bytes, encoding)?.text;
            delimited::rows(&text, hints).map_err(|refusal| refusal.about_the_stock_table(&[]))
        })?;
        let headings = if rows.is_empty() { Vec::new() } else { rows.remove(0).cells };
        Ok(Self { name: &file.name, headings, rows })
    }

    fn position(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|written| written.eq_ignore_ascii_case(heading))
    }

    pub fn has(&self, heading: &str) -> bool {
        self.position(heading).is_some()
    }

    /// Whether it has sizes in one or two dimensions, and no column but these, each once and spelled as they are.
    pub fn has_only(&self, known: &str) -> bool {
        let is_known = |(column, heading): (usize, &String)| {
            among(known, heading) && self.position(heading) == Some(column)
        };
        self.has("X") != self.has("WIDTH")
            && (self.has("X") || self.has("HEIGHT"))
            && self.headings.iter().enumerate().all(is_known)
            && self.rows.iter().all(|row| row.cells.len() <= self.headings.len())
    }

    /// A row's cell under a heading. It is empty if there is no such column.
    pub fn cell<'r>(&self, row: &'r Row, heading: &str) -> &'r str {
        self.position(heading).map_or("", |column| row.cell(column))
    }

    pub fn cells<'t>(&'t self, heading: &'t str) -> impl Iterator<Item = &'t str> {
        self.rows.iter().map(move |row| self.cell(row, heading))
    }

    /// Reads a cell. A refusal names its place.
    pub fn parse<T>(
        &self,
        row: &Row,
        heading: &str,
        parse: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        parse(self.cell(row, heading)).map_err(|refusal| self.at(row, heading, refusal))
    }

    pub fn at(&self, row: &Row, heading: &str, refusal: Refusal) -> Refusal {
        refusal.at(format!("line {}, {heading}", row.number)).in_file(self.name)
    }

    /// A row as an item or a bin. `worth` is the heading of its profit or its cost, and `copies` its number without
    /// a cell under `COPIES`.
    pub fn entry(&self, row: &Row, worth: &str, copies: Option<u64>) -> Result<Entry, Refusal> {
        let side = |heading| self.parse(row, heading, size).map(Some);
        let sides =
            if self.has("X") { [side("X")?, None] } else { [side("WIDTH")?, side("HEIGHT")?] };
        let entry = Entry::of_sides(format!("line {}", row.number), sides)?;
        let demand = self.parse(row, "COPIES", |cell| match cell {
            "" => Ok(copies),
            "-1" | "unlimited" => Ok(None),
            count => Measure::parse_count(count, Some(DecimalMark::Point)).map(Some),
        })?;
        let value = self.parse(row, worth, |cell| match cell {
            "-1" => Ok(entry.sides[0].amount.times(entry.sides[1].amount)),
            "" if !self.has(worth) => Ok(None),
            number => unitless(number).map(Some),
        })?;
        Ok(Entry { demand, value, ..entry })
    }

    /// Whether any cell under `heading` sets a limit.
    pub fn has_a_limit(&self, heading: &str) -> bool {
        !self.cells(heading).all(is_off)
    }
}

/// Reads a number that must have no unit.
pub(crate) fn unitless(text: &str) -> Result<Ratio, Refusal> {
    match size(text)? {
        Measure { amount, unit: None } => Ok(amount),
        measure => Err(refusal!("{measure} has a unit of length")),
    }
}

/// Whether this is how PackingSolver writes that there is no limit.
pub(super) fn is_off(value: &str) -> bool {
    /// It writes "no limit" as the largest value of some integer type, and so as at least this number.
    const LARGEST: f64 = i32::MAX as f64;
    let is_no_limit = |number: f64| number == 0.0 || number == -1.0 || number >= LARGEST;
    value.is_empty() || value.eq_ignore_ascii_case("none") || value.parse().is_ok_and(is_no_limit)
}
