//! Reads selections out of a filled table: by tracing exact rows, or by a depth-first search that inexact ones guide.

use smallvec::SmallVec;

use super::MOST_PROFIT;
use super::fill::Entry;
use super::meter::{Interrupted, Meter};
use super::table::{Table, at_rate};

/// Counts above this are not tried one by one for a mere bound.
const FEW: u32 = 32;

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

impl Span {
    /// All selections from an entry on.
    pub fn starting_at(first: usize) -> Self {
        Self { first, forced_end: None }
    }
}

/// The first pick of a selection, with the bound that it leads to.
#[derive(Clone, Copy)]
struct Opening {
    pick: Pick,
    bound: i64,
}

impl Table {
    /// At least the best profit in `span`, and that profit itself if the table is exact. `None` if
    /// the span has no selection.
    #[inline]
    pub fn span_bound(&self, span: Span, room: u32) -> Option<i64> {
        let free = self.bound(span.first, room);
        match span.forced_end {
            Some(end) if free <= self.bound_after(end - 1, room) => {
                self.best_opening(span.first, end, room).map(|opening| opening.bound)
            }
            // The forced entries add something, so the best selection has one anyway.
            _ => Some(free),
        }
    }

    /// The best first pick among `first..end`.
    fn best_opening(&self, first: usize, end: usize, room: u32) -> Option<Opening> {
        let mut best: Option<Opening> = None;
        for (index, entry) in (first..end).zip(&self.entries[first..end]) {
            let mut offer = |bound: i64, count: u32| {
                if best.is_none_or(|best| bound > best.bound) {
                    best = Some(Opening { pick: Pick { entry: index as u32, count }, bound });
                }
            };
            if entry.count > FEW && !self.exact {
                offer(entry.profit + self.bound(index, room - entry.size), 1);
                continue;
            }
            let most = if entry.profit > 0 { entry.count } else { entry.count.min(1) };
            for count in 1..=most {
                let rest = self.bound_after(index, room - count * entry.size);
                offer(entry.profit_of(count) + rest, count);
            }
        }
        best
    }

    /// Appends the best selection in `span` to `picks` and returns its profit. If the search of an
    /// inexact table runs out of steps, the selection is only good and the profit is a bound.
    /// An inexact table appends nothing, and returns `floor`, if no selection has more profit.
    /// The span must have a selection. If it is forced, `room` must be the capacity of the fill.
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
        let start = picks.len();
        let mut best = floor.max(0);
        // However few steps are left, there are enough to reach a first selection.
        let allowed = self.allowance.saturating_sub(self.steps).max(2 * self.entries.len() + 2);
        let steps = self.walk(span, room, floor, allowed, meter, |found, profit, _| {
            picks.truncate(start);
            picks.extend_from_slice(found);
            best = profit;
            best
        })?;
        self.steps += steps;
        Ok(if steps > allowed { self.span_bound(span, room).unwrap_or(best) } else { best })
    }

    /// Follows exact rows from the best cell back to the pieces that made it.
    fn trace(&self, span: Span, mut room: u32, picks: &mut Vec<Pick>) -> i64 {
        let mut index = span.first;
        let mut total = self.bound(span.first, room);
        let mut left = total;
        if let Some(end) = span.forced_end
            && total <= self.bound_after(end - 1, room)
            && let Some(Opening { pick, bound }) = self.best_opening(span.first, end, room)
        {
            let entry = &self.entries[pick.entry as usize];
            picks.push(pick);
            room -= pick.count * entry.size;
            index = pick.entry as usize + 1;
            total = bound;
            left = bound - entry.profit_of(pick.count);
        }
        while left > 0 {
            let without = self.suffixes[index].without;
            let mut count = 0;
            while self.cell(without, room) != left {
                count += 1;
                room -= self.entries[index].size;
                left -= self.entries[index].profit;
            }
            if count > 0 {
                picks.push(Pick { entry: index as u32, count });
            }
            index += 1;
        }
        total
    }

    /// Visits every selection in `span` that fits `room` in true sizes and has a profit above
    /// `floor`, in falling lexicographic order of the counts. `visit` gets the picks, the profit and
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
        let chain_end =
            self.entries.get(span.first).map_or(span.first, |entry| entry.chain_end as usize);
        let mut path = SmallVec::<[Pick; 16]>::new();
        let mut profits_before = SmallVec::<[i64; 16]>::new();
        let mut index = span.first;
        let mut profit = 0;
        let mut steps = 0;
        // The most pieces of entry `index` that are still to be tried.
        let mut most = u32::MAX;
        loop {
            let steps_before = steps;
            let end =
                if path.is_empty() { span.forced_end.unwrap_or(chain_end) } else { chain_end };
            // Far down a path most entries are too large, and need no look at the table.
            let is_out = |entry: &&Entry| entry.size > room || entry.count == 0;
            let passed = self.entries[index.min(end)..end].iter().take_while(is_out).count();
            if passed > 0 {
                index += passed;
                most = u32::MAX;
                steps += passed / 4;
            }
            if index < end && profit + self.bound(index, room) > floor {
                let entry = &self.entries[index];
                steps += 1;
                let mut count = most.min(entry.count);
                if u64::from(count) * u64::from(entry.size) > u64::from(room) {
                    count = room / entry.size;
                }
                let tries = allowed.saturating_sub(steps).min(1 << 16);
                let (count, tried) = self.next_count(index, count, room, floor - profit, tries);
                steps += tried;
                if count > 0 {
                    path.push(Pick { entry: index as u32, count });
                    profits_before.push(profit);
                    room -= count * entry.size;
                    profit = (profit + entry.profit_of(count)).min(MOST_PROFIT);
                }
                index += 1;
                most = u32::MAX;
            } else {
                let is_complete =
                    index == chain_end && (span.forced_end.is_none() || !path.is_empty());
                if is_complete && profit > floor {
                    floor = visit(&path, profit, meter);
                }
                let Some((last, before)) = path.pop().zip(profits_before.pop()) else {
                    return Ok(steps.min(allowed));
                };
                steps += 1;
                index = last.entry as usize;
                most = last.count - 1;
                profit = before;
                room += last.count * self.entries[index].size;
                if steps > allowed {
                    return Ok(steps);
                }
            }
            meter.spend(4 * (steps - steps_before))?;
        }
    }

    /// The largest count up to `count` that may lead above `floor` (0 for none), and how many it has
    /// tried. After so many `tries` it returns the next count untested.
    #[inline(always)]
    pub fn next_count(
        &self,
        index: usize,
        mut count: u32,
        room: u32,
        floor: i64,
        tries: usize,
    ) -> (u32, usize) {
        let entry = &self.entries[index];
        let mut tried = 0;
        while count > 0 && tried <= tries {
            let used = count * entry.size;
            if entry.profit_of(count) + self.bound_after(index, room - used) > floor {
                break;
            }
            if count > FEW && !self.exact {
                // This bound fills the used room at a rate no worse than the rest, so fewer pieces only lower it.
                let later = self.rate_after(index);
                let best_rate = entry.rate().max(later);
                let fractional = best_rate * u128::from(used) + later * u128::from(room - used);
                if at_rate(fractional, 1) <= floor {
                    #[cfg(test)]
                    support::reached::note("many of a shape");
                    return (0, tried);
                }
            }
            count -= 1;
            tried += 1;
        }
        (count, tried)
    }
}
