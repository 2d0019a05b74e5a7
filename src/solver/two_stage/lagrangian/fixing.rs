//! Reduced-cost fixing: the tables of one evaluation also bound every pattern that uses a given
//! class or shape, and what cannot reach the needed value is ruled out for the whole subtree.

use super::evaluation::Evaluated;
use super::tables::{Class, Relaxation, capped};

/// Marks a class that gets no strip.
const UNUSED: i128 = i128::MAX;
/// The classes that are tried for one shape.
const NEAREST: usize = 256;

impl Evaluated<'_> {
    /// Lowers the bounds on each choice of the next strip, and returns the largest of them.
    pub fn bound_next_strips(&mut self) -> i64 {
        self.0.bound_next_strips()
    }

    /// The least bound seen on the patterns whose next strip is of this class.
    pub fn bound_if_next(&self, class: u32) -> i64 {
        match self.0.classes.binary_search_by_key(&class, |class| class.number) {
            Ok(index) if self.0.sheet.entries[index].count > 0 => self.0.classes[index].next_bound,
            // No piece that could open such a strip is left.
            _ => -1,
        }
    }

    /// The least bound seen on the patterns with no further strip.
    pub fn bound_if_closed(&self) -> i64 {
        self.0.closed_bound
    }

    /// Rules out the classes and shapes that are in no pattern worth `needed`.
    pub fn fix_by_reduced_cost(&mut self, needed: i64) {
        self.0.fix_classes(needed);
        self.0.fix_shapes();
    }
}

impl Relaxation {
    fn bound_next_strips(&mut self) -> i64 {
        if self.open_width == 0 {
            return capped(self.total);
        }
        // Later strips are no wider than the next one. An item type that is too wide for them and fits
        // no strip of the profile is not cut at all, so it owes nothing.
        self.scratch.clear();
        self.scratch.resize(self.classes.len(), 0);
        for slot in self.slots.iter().filter(|slot| !slot.held && slot.multiplier > 0) {
            let owed = i128::from(slot.multiplier) * i128::from(slot.demand);
            self.scratch[slot.last_class as usize] += owed;
        }
        let (mut base, mut largest) = (self.closed_total, -1);
        for (index, (class, entry)) in self.classes.iter_mut().zip(&self.sheet.entries).enumerate()
        {
            if entry.count > 0 {
                let rest = self.sheet.bound(index, self.open_width - entry.size);
                let bound = capped(base + i128::from(class.gain) + i128::from(rest));
                class.next_bound = class.next_bound.min(bound);
                largest = largest.max(class.next_bound);
            }
            base -= self.scratch[index];
        }
        self.closed_bound = self.closed_bound.min(capped(base));
        largest.max(self.closed_bound)
    }

    /// Leaves in `scratch[i]` the least reduced value that a strip of class `i` must have.
    fn fix_classes(&mut self, needed: i64) {
        self.scratch.clear();
        let needed = i128::from(needed);
        let mut reachable = false;
        for index in 0..self.classes.len() {
            let (class, entry) = (&self.classes[index], self.sheet.entries[index]);
            let mut least = UNUSED;
            if entry.count > 0 {
                let others = self.sheet.bound(0, self.open_width - entry.size);
                let wanted = needed - self.closed_total - i128::from(others);
                // A strip cannot be wider than the next one.
                reachable |= i128::from(class.next_bound) >= needed;
                if reachable && i128::from(class.gain) >= wanted {
                    least = wanted;
                } else {
                    self.sheet.entries[index].count = 0;
                }
            }
            if class.fixed > 0 {
                least = least.min(needed - self.total + i128::from(class.gain));
            }
            self.scratch.push(least);
        }
    }

    /// A strip with a given piece gains at most the piece and the best use of the rest.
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
                least != UNUSED && (!self.exact_cuts || index < class.entries.end) && {
                    let rest = self.strips.bound(class.entries.start, self.length - entry.size);
                    i128::from(entry.profit + rest) >= least
                }
            };
            #[cfg(test)]
            if holders > NEAREST {
                support::reached::note("many classes");
            }
            // Only the nearest classes are tried, to keep this linear; the doubt keeps the shape.
            if !candidates.by_ref().take(NEAREST).any(holds) && candidates.next().is_none() {
                self.strips.entries[index].count = 0;
                self.slots[self.sources[index].0 as usize].shapes -= 1;
            }
        }
    }
}
