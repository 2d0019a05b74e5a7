//! Reduced-cost fixing: the tables of one evaluation also bound every pattern that uses a given
//! class or shape, and what cannot reach the cutoff is ruled out for the whole subtree.

use super::tables::{Class, Lagrangian, capped};

/// A class that gets no strip has this as its least profit.
const UNUSED: i128 = i128::MAX;
/// A shape is tried in the strips of at most this many classes.
const NEAREST: usize = 256;

impl Lagrangian {
    /// Lowers the bounds on each choice of the next strip, and returns the largest of them.
    pub fn bound_next_strips(&mut self) -> i64 {
        if self.open_width == 0 {
            return self.bound();
        }
        // Later strips are no wider than the next one. An item type that is too wide for them and fits
        // no strip of the profile is not cut at all, so it leaves the constant term.
        let leaving = &mut self.scratch;
        leaving.clear();
        leaving.resize(self.classes.len(), 0);
        for slot in self.slots.iter().filter(|slot| !slot.fits_profile && slot.multiplier > 0) {
            leaving[slot.last_class as usize] += slot.constant_term();
        }
        let mut base = self.closed_total;
        let mut largest = -1;
        for (index, (class, entry)) in self.classes.iter_mut().zip(&self.sheet.entries).enumerate()
        {
            if entry.count > 0 {
                let rest = self.sheet.bound(index, self.open_width - entry.size);
                let bound = capped(base + i128::from(class.profit) + i128::from(rest));
                class.next_bound = class.next_bound.min(bound);
                largest = largest.max(class.next_bound);
            }
            base -= leaving[index];
        }
        self.bound_if_closed = self.bound_if_closed.min(capped(base));
        largest.max(self.bound_if_closed)
    }

    /// The classes that the next strip may have, each with the least bound seen for that choice.
    pub fn next_strips(&self) -> impl Iterator<Item = (u32, i64)> {
        let classes = self.classes.iter().zip(&self.sheet.entries);
        let open = classes.filter(|(_, entry)| entry.count > 0);
        open.map(|(class, _)| (class.number, class.next_bound))
    }

    /// The least bound seen on the patterns whose next strip is of this class.
    pub fn bound_if_next(&self, class: u32) -> i64 {
        match self.classes.binary_search_by_key(&class, |class| class.number) {
            Ok(index) if self.sheet.entries[index].count > 0 => self.classes[index].next_bound,
            // No piece that could open such a strip is left.
            _ => -1,
        }
    }

    /// How many shapes, classes and choices of the next strip have not been ruled out.
    pub fn choices(&self, cutoff: i64) -> usize {
        let entries = self.strips.entries.iter().chain(&self.sheet.entries);
        let next = self.classes.iter().map(|class| class.next_bound).chain([self.bound_if_closed]);
        entries.filter(|entry| entry.count > 0).count()
            + next.filter(|&bound| bound >= cutoff).count()
    }

    /// Rules out the classes and shapes that are in no pattern worth `cutoff`.
    pub fn fix_by_reduced_cost(&mut self, cutoff: i64) {
        self.fix_classes(cutoff.into());
        self.fix_shapes();
    }

    /// Leaves in `scratch[i]` the least reduced profit that a strip of class `i` must have.
    fn fix_classes(&mut self, cutoff: i128) {
        self.scratch.clear();
        let mut is_reachable = false;
        for (index, class) in self.classes.iter().enumerate() {
            let entry = self.sheet.entries[index];
            let mut least = UNUSED;
            if entry.count > 0 {
                let others = self.sheet.bound(0, self.open_width - entry.size);
                let wanted = cutoff - self.closed_total - i128::from(others);
                // A strip cannot be wider than the next one.
                is_reachable |= i128::from(class.next_bound) >= cutoff;
                if is_reachable && i128::from(class.profit) >= wanted {
                    least = wanted;
                } else {
                    self.sheet.entries[index].count = 0;
                }
            }
            if class.fixed > 0 {
                least = least.min(cutoff - self.total + i128::from(class.profit));
            }
            self.scratch.push(least);
        }
    }

    /// A strip with a given piece has at most the profit of the piece and of the best use of the rest.
    fn fix_shapes(&mut self) {
        let mut holders = 0;
        for index in 0..self.sources.len() {
            while self.classes.get(holders).is_some_and(|class| class.entries.start <= index) {
                holders += 1;
            }
            let entry = self.strips.entries[index];
            if entry.count == 0 {
                continue;
            }
            let mut candidates = self.classes[..holders].iter().zip(&self.scratch[..holders]).rev();
            let holds = |(class, &least): (&Class, &i128)| {
                let rest = || self.strips.bound(class.entries.start, self.length - entry.size);
                let fits = !self.exact_cuts || index < class.entries.end;
                least != UNUSED && fits && i128::from(entry.profit + rest()) >= least
            };
            #[cfg(test)]
            if holders > NEAREST {
                support::reached::note("many classes");
            }
            // Only the nearest classes are tried, to keep this linear. If there are more, the shape stays.
            if !candidates.by_ref().take(NEAREST).any(holds) && candidates.next().is_none() {
                self.strips.entries[index].count = 0;
                self.slots[self.sources[index].slot as usize].shapes -= 1;
            }
        }
    }
}
