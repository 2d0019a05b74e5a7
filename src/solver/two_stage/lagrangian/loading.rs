//! Loads a node into the tables, and writes back what has been learned about it.

use std::ops::Range;

use super::tables::{Class, Lagrangian, Slot, Source};
use crate::model::{Problem, View};
use crate::two_stage::node::{LiveShape, StripNode};

impl Lagrangian {
    /// Sets up the tables for `node`, dropping the shapes that none of its strips can hold. Returns
    /// false if the profile has more strips of a class than there are pieces to open them.
    #[must_use]
    pub fn load(&mut self, problem: &Problem, node: &mut StripNode) -> bool {
        debug_assert!(node.is_consistent(problem));
        let view = &problem.views[node.view];
        node.drop_unplaceable_shapes(problem);
        self.clear(problem, node.shapes.len());
        self.length = view.length;
        self.exact_cuts = problem.sizes.exact;
        self.filled_value = node.value;
        self.bound_if_closed = node.bound;

        let mut profile = node.profile.iter().peekable();
        // The strips of the profile that can hold the shapes of the class at hand.
        let mut holders = 0_u64;
        let class_of = |live: &LiveShape| view.shapes[live.shape as usize].class;
        for members in node.shapes.chunk_by(|a, b| class_of(a) == class_of(b)) {
            let of_class = profile.next_if(|strips| strips.class == class_of(&members[0]));
            let fixed = of_class.map_or(0, |strips| strips.count);
            let entries = self.sources.len()..self.sources.len() + members.len();
            if !self.add_class(view, node, entries, fixed) {
                return false;
            }
            holders += u64::from(fixed);
            self.add_shapes(problem, node, members, holders);
            if self.exact_cuts {
                self.strips.end_chain();
                holders = 0;
            }
        }
        if self.sheet.entries.iter().all(|entry| entry.count == 0) {
            node.open_width = 0;
        }
        self.open_width = node.open_width;
        // A demand that the strips cannot exceed needs no multiplier. Here `used` is the most pieces that they can hold.
        for slot in &mut self.slots {
            slot.binds =
                slot.used > slot.demand && problem.item_types[slot.item_type as usize].scarce;
            slot.multiplier = if slot.binds { slot.multiplier } else { 0 };
        }
        profile.next().is_none()
    }

    /// Adds the class of the node's shapes `entries`, if it has strips or may get some. Each strip needs a piece of
    /// its class, so there are no more strips than pieces. Returns false if the `fixed` ones are more already.
    #[inline]
    fn add_class(
        &mut self,
        view: &View,
        node: &StripNode,
        entries: Range<usize>,
        fixed: u32,
    ) -> bool {
        let members = &node.shapes[entries.clone()];
        let pieces = members.iter().map(|live| live.left).fold(0, u64::saturating_add);
        let Some(spare) = pieces.checked_sub(fixed.into()) else { return false };
        let shape = &view.shapes[members[0].shape as usize];
        let opens = members[0].opens && shape.width <= node.open_width;
        let count =
            if opens { spare.min((node.open_width / shape.width).into()) as u32 } else { 0 };
        if fixed > 0 || count > 0 {
            self.sheet.push(shape.width, count, 0);
            let next_bound = node.bound;
            self.classes.push(Class {
                number: shape.class,
                entries,
                fixed,
                next_bound,
                ..Class::default()
            });
        }
        true
    }

    /// Adds the shapes of one class, which so many strips of the profile can hold.
    #[inline]
    fn add_shapes(
        &mut self,
        problem: &Problem,
        node: &StripNode,
        members: &[LiveShape],
        holders: u64,
    ) {
        let shapes = &problem.views[node.view].shapes;
        let most_strips =
            holders + u64::from(node.open_width / shapes[members[0].shape as usize].width);
        for live in members {
            let shape = &shapes[live.shape as usize];
            let count = live.left.min(shape.per_strip.into()) as u32;
            self.strips.push(shape.length, count, 0);
            let number = *self.slot_of_type[shape.item_type as usize].get_or_insert_with(|| {
                self.slots.push(Slot {
                    item_type: shape.item_type,
                    value: problem.type_of(shape).value,
                    demand: live.left,
                    multiplier: live.multiplier,
                    ..Slot::default()
                });
                self.slots.len() as u32 - 1
            });
            self.sources.push(Source { slot: number, shape: live.shape });
            let slot = &mut self.slots[number as usize];
            slot.shapes += 1;
            slot.fits_profile |= holders > 0;
            slot.last_class = self.classes.len().saturating_sub(1) as u32;
            slot.used += most_strips * u64::from(count);
        }
    }

    /// Empties the buffers, and gives them room for so many shapes.
    fn clear(&mut self, problem: &Problem, shapes: usize) {
        for slot in &self.slots {
            self.slot_of_type[slot.item_type as usize] = None;
        }
        self.slot_of_type.resize(problem.item_types.len(), None);
        empty_for(&mut self.slots, shapes);
        empty_for(&mut self.classes, shapes);
        empty_for(&mut self.sources, shapes);
        empty_for(&mut self.strips.entries, shapes);
        empty_for(&mut self.sheet.entries, shapes);
    }

    /// The live item types, each with its multiplier.
    pub fn multipliers(&self) -> impl Iterator<Item = (u32, i64)> {
        self.slots.iter().map(|slot| (slot.item_type, slot.multiplier))
    }

    /// An item type's multiplier, which is 0 unless it is live.
    pub fn multiplier(&self, item_type: u32) -> i64 {
        self.slot_of_type[item_type as usize].map_or(0, |slot| self.slots[slot as usize].multiplier)
    }

    pub fn set_multiplier(&mut self, item_type: u32, multiplier: i64) {
        if let Some(slot) = self.slot_of_type[item_type as usize] {
            self.slots[slot as usize].multiplier = multiplier;
        }
    }

    /// Writes the multipliers and what has been ruled out back to the node.
    pub fn store(&self, node: &mut StripNode) {
        debug_assert_eq!(self.sources.len(), node.shapes.len());
        let mut position = 0;
        let mut index = 0;
        node.shapes.retain_mut(|live| {
            index += usize::from(
                self.classes.get(index).is_some_and(|class| class.entries.end <= position),
            );
            let is_member =
                self.classes.get(index).is_some_and(|class| class.entries.start <= position);
            live.opens = is_member && self.sheet.entries[index].count > 0;
            live.multiplier = self.slots[self.sources[position].slot as usize].multiplier;
            position += 1;
            self.strips.entries[position - 1].count > 0
        });
    }
}

fn empty_for<T>(buffer: &mut Vec<T>, capacity: usize) {
    buffer.clear();
    buffer.reserve(capacity);
}
