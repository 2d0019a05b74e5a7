//! The best selection of a knapsack that is not contained in any of a few given ones.

use fearless_simd::Level;

use super::branch::Selection;
use super::view::Lot;
use std::ops::Range;
use twocut_solver::knapsack::{Entry, Interrupted, Meter, Pick, Resolution, Span, Table};

pub(super) struct Selector {
    table: Table,
    lots: Vec<Lot>,
    room: u32,
}

/// No selection gains more than `gain`. On a coarse table, this one may gain less.
pub(super) struct Best {
    pub gain: i64,
    pub selection: Selection,
}

struct Walk<'a, 'm> {
    end: usize,
    path: Selection,
    best: Option<Best>,
    meter: &'a mut Meter<'m>,
}

impl Selector {
    pub fn new(resolution: Resolution) -> Self {
        Self { table: Table::new(resolution, Level::new()), lots: Vec::new(), room: 0 }
    }

    /// Takes each lot with its gain, and the end of the lots that may join it.
    pub fn load(
        &mut self,
        lots: impl Iterator<Item = (Lot, i64, usize)>,
        room: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.table.entries.clear();
        self.lots.clear();
        for (lot, gain, end) in lots {
            let entry = Entry { size: lot.size, count: lot.most, gain, chain_end: end as u32 };
            self.table.entries.push(entry);
            self.lots.push(lot);
        }
        self.room = room;
        self.table.fill(room, meter)
    }

    /// Of the lots in `span`. `None` if every selection is contained in one of `barred`.
    pub fn best(
        &mut self,
        span: Range<usize>,
        barred: &[&Selection],
        meter: &mut Meter,
    ) -> Result<Option<Best>, Interrupted> {
        let mut walk = Walk { end: span.end, path: Vec::new(), best: None, meter };
        self.extend(&mut walk, span.start, self.room, 0, barred)?;
        let mut best = walk.best;
        best.iter_mut().for_each(|best| self.top_up(span.clone(), &mut best.selection));
        Ok(best)
    }

    /// `barred` are those that contain the path so far.
    fn extend(
        &mut self,
        walk: &mut Walk,
        first: usize,
        room: u32,
        gain: i64,
        barred: &[&Selection],
    ) -> Result<(), Interrupted> {
        if barred.is_empty() {
            return self.complete(walk, first, room, gain);
        }
        for index in first..walk.end {
            let entry = self.table.entries[index];
            for count in (1..=entry.count.min(room / entry.size)).rev() {
                walk.meter.spend(30 + 10 * barred.len())?;
                let (room, gain) = (room - count * entry.size, gain + entry.gain_of(count));
                let rest = if index + 1 < walk.end { self.table.bound(index + 1, room) } else { 0 };
                if walk.best.as_ref().is_some_and(|best| best.gain >= gain + rest) {
                    continue;
                }
                let holds = |other: &&Selection| {
                    other.iter().any(|&(own, most)| own == index && most >= count.into())
                };
                let still: Vec<&Selection> = barred.iter().copied().filter(holds).collect();
                walk.path.push((index, count.into()));
                self.extend(walk, index + 1, room, gain, &still)?;
                walk.path.pop();
            }
        }
        Ok(())
    }

    fn complete(
        &mut self,
        walk: &mut Walk,
        first: usize,
        room: u32,
        mut gain: i64,
    ) -> Result<(), Interrupted> {
        let mut picks = Vec::new();
        if first < walk.end {
            let span = Span { first, forced_end: None };
            gain += self.table.best(span, room, -1, &mut picks, walk.meter)?;
        }
        if walk.best.as_ref().is_none_or(|best| best.gain < gain) {
            let rest = picks.iter().map(|&Pick { entry, count }| (entry as usize, count.into()));
            let selection = walk.path.iter().copied().chain(rest).collect();
            walk.best = Some(Best { gain, selection });
        }
        Ok(())
    }

    /// Adds lots until none fits, since only such selections are counted.
    fn top_up(&self, span: Range<usize>, selection: &mut Selection) {
        let used = |&(index, count): &(usize, u64)| self.lots[index].size * count as u32;
        let mut room = self.room - selection.iter().map(used).sum::<u32>();
        for index in span {
            let Lot { size, most } = self.lots[index];
            if size > room {
                continue;
            }
            let place = selection.partition_point(|own| own.0 < index);
            if selection.get(place).is_none_or(|own| own.0 != index) {
                selection.insert(place, (index, 0));
            }
            let more = (most - selection[place].1 as u32).min(room / size);
            (selection[place].1, room) = (selection[place].1 + u64::from(more), room - more * size);
        }
    }
}
