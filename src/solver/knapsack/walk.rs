//! Reads selections out of a filled table: by tracing exact rows, or by a search that inexact ones guide.

use super::fill::Entry;
use super::meter::{Interrupted, Meter};
use super::table::{Table, at_rate};

/// `count` pieces of entry number `entry`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    pub entry: u32,
    pub count: u32,
}

/// The selections from entry `first` on. With `forced_end`, only those that take at least one
/// entry before it.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub first: usize,
    pub forced_end: Option<usize>,
}

/// Counts above this are not tried one by one for a mere bound.
const FEW: u32 = 32;

impl Table {
    /// At least the best gain in `span`, and that gain itself if the table is exact. `None` if
    /// the span has no selection.
    #[inline]
    pub fn span_bound(&self, span: Span, room: u32) -> Option<i64> {
        let free = self.bound(span.first, room);
        match span.forced_end {
            Some(end) if free <= self.bound_after(end - 1, room) => {
                self.best_opening(span.first, end, room).map(|(gain, _)| gain)
            }
            // The forced entries add something, so the best selection has one anyway.
            _ => Some(free),
        }
    }

    /// The best first pick among `first..end`, with the bound that it leads to.
    fn best_opening(&self, first: usize, end: usize, room: u32) -> Option<(i64, Pick)> {
        let mut best: Option<(i64, Pick)> = None;
        for (index, entry) in (first..end).zip(&self.entries[first..end]) {
            let mut offer = |gain: i64, count: u32| {
                if best.is_none_or(|(known, _)| gain > known) {
                    best = Some((gain, Pick { entry: index as u32, count }));
                }
            };
            if entry.count > FEW && !self.exact {
                offer(entry.profit + self.bound(index, room - entry.size), 1);
                continue;
            }
            for count in 1..=if entry.profit > 0 { entry.count } else { entry.count.min(1) } {
                let rest = self.bound_after(index, room - count * entry.size);
                offer(entry.profit_of(count) + rest, count);
            }
        }
        best
    }

    /// Appends the best selection in `span` to `picks` and returns its gain. If the search of an
    /// inexact table runs out of steps, the selection is only good and the gain is a bound.
    /// An inexact table appends nothing, and returns `floor`, if no selection gains more.
    /// The span must have a selection, and `room` must be the capacity of the fill.
    pub fn best(
        &mut self,
        span: Span,
        room: u32,
        floor: i64,
        picks: &mut Vec<Pick>,
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        if self.exact {
            meter.spend(self.entries.len() - span.first)?;
            return Ok(self.trace(span, room, picks));
        }
        let (start, mut gain) = (picks.len(), floor.max(0));
        // However few steps are left, there are enough to reach a first selection.
        let allowed = self.allowance.saturating_sub(self.steps).max(2 * self.entries.len() + 2);
        let steps = self.walk(span, room, floor, allowed, meter, |found, found_gain, _| {
            picks.truncate(start);
            picks.extend_from_slice(found);
            gain = found_gain;
            gain
        })?;
        self.steps += steps;
        Ok(if steps > allowed { self.span_bound(span, room).unwrap_or(gain) } else { gain })
    }

    fn trace(&self, span: Span, mut room: u32, picks: &mut Vec<Pick>) -> i64 {
        let (mut index, mut total) = (span.first, self.bound(span.first, room));
        let mut left = total;
        if let Some(end) = span.forced_end
            && total <= self.bound_after(end - 1, room)
            && let Some((gain, pick)) = self.best_opening(span.first, end, room)
        {
            let entry = &self.entries[pick.entry as usize];
            picks.push(pick);
            room -= pick.count * entry.size;
            (index, total, left) =
                (pick.entry as usize + 1, gain, gain - entry.profit_of(pick.count));
        }
        while left > 0 {
            let without = self.suffixes[index].without;
            if self.cell(without, room) != left {
                let (entry, mut count) = (&self.entries[index], 0);
                while count == 0 || self.cell(without, room) != left {
                    (count, room, left) = (count + 1, room - entry.size, left - entry.profit);
                }
                picks.push(Pick { entry: index as u32, count });
            }
            index += 1;
        }
        total
    }

    /// Visits every selection in `span` that fits `room` in true sizes and gains more than
    /// `floor`, in falling lexicographic order of the counts. `visit` gets the picks, the gain and
    /// the meter, and returns the floor from then on. Returns the steps taken, which are above
    /// `allowed` if the walk was cut short.
    pub fn walk(
        &self,
        span: Span,
        mut room: u32,
        mut floor: i64,
        allowed: usize,
        meter: &mut Meter,
        mut visit: impl FnMut(&[Pick], i64, &mut Meter) -> i64,
    ) -> Result<usize, Interrupted> {
        let chain_end = self.entries[span.first].chain_end as usize;
        let mut path: smallvec::SmallVec<[Pick; 16]> = smallvec::SmallVec::new();
        let mut gains: smallvec::SmallVec<[i64; 16]> = smallvec::SmallVec::new();
        let (mut index, mut gain, mut steps) = (span.first, 0, 0);
        // The most pieces of entry `index` that are still to be tried.
        let mut most = u32::MAX;
        loop {
            let steps_before = steps;
            let end =
                if path.is_empty() { span.forced_end.unwrap_or(chain_end) } else { chain_end };
            // Far down a path most entries are too large, and need no look at the table.
            let fits = |entry: &Entry| entry.size <= room && entry.count > 0;
            let passed = self.entries[index.min(end)..end].iter().take_while(|e| !fits(e)).count();
            if passed > 0 {
                (index, most, steps) = (index + passed, u32::MAX, steps + passed / 4);
            }
            let descends = index < end && gain + self.bound(index, room) > floor;
            if descends {
                let entry = &self.entries[index];
                steps += 1;
                let mut count = most.min(entry.count);
                if u64::from(count) * u64::from(entry.size) > u64::from(room) {
                    count = room / entry.size;
                }
                // Stops only for a count that can pass, or because the steps have run out.
                let limit = allowed.saturating_sub(steps).min(1 << 16);
                let (count, tried) = self.next_count(index, count, room, floor - gain, limit);
                steps += tried;
                if count > 0 {
                    path.push(Pick { entry: index as u32, count });
                    gains.push(gain);
                    room -= count * entry.size;
                    gain = (gain + entry.profit_of(count)).min(1 << 61);
                }
                (index, most) = (index + 1, u32::MAX);
            } else {
                let complete =
                    index == chain_end && (span.forced_end.is_none() || !path.is_empty());
                if complete && gain > floor {
                    floor = visit(&path, gain, meter);
                }
                let (Some(last), Some(before)) = (path.pop(), gains.pop()) else {
                    return Ok(steps.min(allowed));
                };
                steps += 1;
                (index, most, gain) = (last.entry as usize, last.count - 1, before);
                room += last.count * self.entries[index].size;
                if steps > allowed {
                    return Ok(steps);
                }
            }
            meter.spend(4 * (steps - steps_before))?;
        }
    }

    /// The largest count up to `count` that may lead above `floor` (0 for none), and the counts
    /// tried. After `limit` tries it returns the next count untested.
    #[inline(always)]
    pub fn next_count(
        &self,
        index: usize,
        mut count: u32,
        room: u32,
        floor: i64,
        limit: usize,
    ) -> (u32, usize) {
        let (entry, mut tried) = (&self.entries[index], 0);
        while count > 0 && tried <= limit {
            let used = count * entry.size;
            if entry.profit_of(count) + self.bound_after(index, room - used) > floor {
                break;
            }
            if count > FEW && !self.exact {
                // If no later entry gains at a better rate, fewer pieces only lower this bound.
                let later = if entry.ends_chain(index) { 0 } else { self.rates[index + 1] };
                let best_rate = entry.rate().max(later);
                let fractional = best_rate * u128::from(used) + later * u128::from(room - used);
                if at_rate(fractional, 1) <= floor {
                    #[cfg(test)]
                    support::reached::note("many of a shape");
                    return (0, tried);
                }
            }
            (count, tried) = (count - 1, tried + 1);
        }
        (count, tried)
    }
}
