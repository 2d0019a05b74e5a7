//! The two knapsacks of a bound: pieces along the open length of a row, and rows across the open width.

use fearless_simd::Level;

use crate::knapsack::{Entry, Interrupted, Meter, Pick, Resolution, Span, Table};
use crate::model::{Shape, View};

/// Above any value that a sheet can have, so a gain that is cut down to it prunes nothing.
pub(super) const MOST_GAIN: i64 = 1 << 60;

pub(super) fn times(gain: i64, count: u64) -> i64 {
    (i128::from(gain) * i128::from(count)).min(MOST_GAIN.into()) as i64
}

pub(super) fn sum(a: i64, b: i64) -> i64 {
    a.saturating_add(b).min(MOST_GAIN)
}

fn from(first: usize) -> Span {
    Span { first, forced_end: None }
}

/// The best pieces for a row of each class, in one length.
#[derive(Default)]
pub(super) struct Lengthwise {
    table: Table,
    length: u32,
    /// Each entry's shape, and each class's first entry.
    shapes: Vec<u32>,
    starts: Vec<Option<u32>>,
    picks: Vec<Pick>,
}

impl Lengthwise {
    pub fn new(resolution: Resolution) -> Self {
        Self { table: Table::new(resolution, Level::new()), ..Self::default() }
    }

    /// `offer` gives a shape's gain, and how many a row may have.
    pub fn fill(
        &mut self,
        (view, is_exact): (&View, bool),
        length: u32,
        offer: impl Fn(&Shape) -> (i64, u64),
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let entries = &mut self.table.entries;
        entries.clear();
        self.shapes.clear();
        self.starts.clear();
        let mut number = 0;
        for class in view.shapes.chunk_by(|a, b| a.class == b.class) {
            let start = entries.len();
            for shape in class {
                let (gain, count) = offer(shape);
                if gain > 0 && count > 0 && shape.length <= length {
                    let count = count.min((length / shape.length).into()) as u32;
                    entries.push(Entry { size: shape.length, count, profit: gain, chain_end: 0 });
                    self.shapes.push(number);
                }
                number += 1;
            }
            let end = entries.len() as u32;
            entries[start..].iter_mut().for_each(|entry| entry.chain_end = end);
            self.starts.push((!is_exact || start < entries.len()).then_some(start as u32));
        }
        let end = entries.len() as u32;
        if !is_exact {
            entries.iter_mut().for_each(|entry| entry.chain_end = end);
        }
        self.starts.iter_mut().for_each(|start| *start = start.filter(|&start| start < end));
        self.length = length;
        if end == 0 { Ok(()) } else { self.table.fill(length, meter) }
    }

    pub fn bound(&self, class: usize, length: u32) -> i64 {
        self.starts[class].map_or(0, |start| self.table.bound(start as usize, length))
    }

    /// The same for the whole length, with a coarse table's excess removed as far as its search gets.
    pub fn best(&mut self, class: usize, meter: &mut Meter) -> Result<i64, Interrupted> {
        if self.table.is_exact() {
            Ok(self.bound(class, self.length))
        } else {
            self.search(class, meter)
        }
    }

    fn search(&mut self, class: usize, meter: &mut Meter) -> Result<i64, Interrupted> {
        self.picks.clear();
        let Some(start) = self.starts[class] else { return Ok(0) };
        self.table.best(from(start as usize), self.length, 0, &mut self.picks, meter)
    }

    /// `(shape, count)`
    pub fn pieces(
        &mut self,
        class: usize,
        meter: &mut Meter,
    ) -> Result<impl Iterator<Item = (usize, u32)>, Interrupted> {
        self.search(class, meter)?;
        Ok(self.picks.iter().map(|pick| (self.shapes[pick.entry as usize] as usize, pick.count)))
    }
}

/// Up to so many rows of a class, and what one gains.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub class: u32,
    pub count: u32,
    pub gain: i64,
}

/// The best rows in each width.
#[derive(Default)]
pub(super) struct Crosswise {
    table: Table,
    /// By rising class.
    pub rows: Vec<Row>,
    width: u32,
    picks: Vec<Pick>,
}

impl Crosswise {
    pub fn new(resolution: Resolution) -> Self {
        Self { table: Table::new(resolution, Level::new()), ..Self::default() }
    }

    pub fn fill(&mut self, view: &View, width: u32, meter: &mut Meter) -> Result<(), Interrupted> {
        let (entries, chain_end) = (&mut self.table.entries, self.rows.len() as u32);
        entries.clear();
        entries.extend(self.rows.iter().map(|row| {
            let size = view.class_widths[row.class as usize];
            Entry { size, count: row.count.min(width / size), profit: row.gain, chain_end }
        }));
        // Where a narrower row never runs out and gains as much, a row adds nothing to the table.
        let mut matched = 0;
        for entry in entries.iter_mut().rev() {
            let (gain, is_plenty) = (entry.profit, entry.count == width / entry.size);
            entry.count = if gain > matched { entry.count } else { 0 };
            matched = if is_plenty { matched.max(gain) } else { matched };
        }
        self.width = width;
        if chain_end == 0 { Ok(()) } else { self.table.fill(width, meter) }
    }

    /// For the rows from this place on.
    #[inline]
    pub fn bound(&self, first: usize, width: u32) -> i64 {
        if first < self.rows.len() { self.table.bound(first, width).min(MOST_GAIN) } else { 0 }
    }

    /// For all rows in the whole width, with a coarse table's excess removed as far as its search gets.
    pub fn best(&mut self, meter: &mut Meter) -> Result<i64, Interrupted> {
        self.picks.clear();
        if self.rows.is_empty() {
            Ok(0)
        } else {
            self.table.best(from(0), self.width, 0, &mut self.picks, meter)
        }
    }

    /// The best rows in so much width, each with the number taken.
    pub fn chosen(
        &mut self,
        view: &View,
        width: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Row>, Interrupted> {
        let whole = self.width;
        let is_refilled = width != whole && !self.table.is_exact();
        if is_refilled {
            self.fill(view, width, meter)?;
        }
        self.width = width;
        self.best(meter)?;
        self.width = whole;
        let rows = self
            .picks
            .iter()
            .map(|pick| Row { count: pick.count, ..self.rows[pick.entry as usize] })
            .collect();
        if is_refilled {
            self.fill(view, whole, meter)?;
        }
        Ok(rows)
    }
}
