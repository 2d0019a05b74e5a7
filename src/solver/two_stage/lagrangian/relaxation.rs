//! Loads a node into the tables, and writes back what has been learned about it.

use std::ops::Range;

use super::tables::{Class, Relaxation, Slot};
use crate::knapsack::Entry;
use crate::model::{Problem, View};
use crate::two_stage::node::{Live, Node};

const ABSENT: u32 = u32::MAX;

/// A relaxation that holds a node. Entry `i` of its strip table is the node's shape `i`.
pub(crate) struct Loaded<'r>(pub(super) &'r mut Relaxation);

impl Relaxation {
    /// Sets up the tables for `node`, dropping the shapes that none of its strips can hold.
    /// `None` if the profile has more strips of a class than there are pieces to open them.
    pub fn load(&mut self, problem: &Problem, node: &mut Node) -> Option<Loaded<'_>> {
        debug_assert!(node.is_consistent(problem));
        let view = &problem.views[node.view()];
        node.drop_unplaceable_shapes(problem);
        self.reset(problem, node.shapes().len());
        (self.length, self.exact_cuts) = (view.length, problem.sizes.exact);
        (self.filled_value, self.closed_bound) = (node.value(), node.bound());

        let mut profile = node.profile().iter().peekable();
        let (mut start, mut held_by) = (0, 0_u64);
        let class_of = |shape: u32| view.shapes[shape as usize].class;
        for members in node.shapes().chunk_by(|a, b| class_of(a.shape) == class_of(b.shape)) {
            let (number, entries) = (class_of(members[0].shape), start..start + members.len());
            start = entries.end;
            let fixed = profile.next_if(|run| run.class == number).map_or(0, |run| run.count);
            self.add_class(view, node, entries.clone(), fixed)?;
            held_by = u64::from(fixed) + if self.exact_cuts { 0 } else { held_by };
            self.add_shapes(problem, node, entries, held_by);
        }
        if profile.next().is_some() {
            return None;
        }
        let class_count = self.classes.len() as u32;
        self.sheet.entries.iter_mut().for_each(|entry| entry.chain_end = class_count);
        if self.sheet.entries.iter().all(|entry| entry.count == 0) {
            node.close();
        }
        self.open_width = node.open_width();
        self.release_slack_demands(problem);
        Some(Loaded(self))
    }

    /// Adds the class of the node's shapes `entries`, if it has strips or may get some. Each strip
    /// needs a piece of its class, so there are no more strips than pieces.
    #[inline]
    fn add_class(
        &mut self,
        view: &View,
        node: &Node,
        entries: Range<usize>,
        fixed: u32,
    ) -> Option<()> {
        let members = &node.shapes()[entries.clone()];
        let pieces = members.iter().fold(0_u64, |sum, live| sum.saturating_add(live.left));
        let spare = pieces.checked_sub(fixed.into())?;
        let shape = &view.shapes[members[0].shape as usize];
        let (number, size) = (shape.class, shape.width);
        let opens = members[0].opens && size <= node.open_width();
        let count = if opens { spare.min((node.open_width() / size).into()) as u32 } else { 0 };
        if fixed > 0 || count > 0 {
            self.sheet.entries.push(Entry { size, count, profit: 0, chain_end: 0 });
            let (stacked, gain, strip, next_bound) = (0, 0, None, node.bound());
            self.classes.push(Class { number, entries, fixed, stacked, gain, strip, next_bound });
        }
        Some(())
    }

    /// Adds the shapes of one class, which `held_by` strips of the profile can hold.
    #[inline]
    fn add_shapes(&mut self, problem: &Problem, node: &Node, entries: Range<usize>, held_by: u64) {
        let shapes = &problem.views[node.view()].shapes;
        let chain_end = if self.exact_cuts { entries.end } else { node.shapes().len() } as u32;
        let members = &node.shapes()[entries];
        let width = shapes[members[0].shape as usize].width;
        let holders = held_by + u64::from(node.open_width() / width);
        for live in members {
            let shape = &shapes[live.shape as usize];
            let count = live.left.min(shape.per_strip.into()) as u32;
            self.strips.entries.push(Entry { size: shape.length, count, profit: 0, chain_end });
            let number = self.slot_for(problem, shape.item_type, live.left, live.multiplier);
            self.sources.push((number, live.shape));
            let slot = &mut self.slots[number as usize];
            slot.shapes += 1;
            slot.held |= held_by > 0;
            slot.last_class = self.classes.len().saturating_sub(1) as u32;
            slot.used += holders * u64::from(count);
        }
    }

    /// A demand that the strips cannot exceed needs no multiplier. Here `used` is the most pieces
    /// that they can hold.
    fn release_slack_demands(&mut self, problem: &Problem) {
        for slot in &mut self.slots {
            slot.binds =
                slot.used > slot.demand && problem.item_types[slot.item_type as usize].scarce;
            slot.multiplier = if slot.binds { slot.multiplier } else { 0 };
        }
    }

    fn reset(&mut self, problem: &Problem, shapes: usize) {
        for slot in self.slots.drain(..) {
            self.slot_of_type[slot.item_type as usize] = ABSENT;
        }
        if self.slot_of_type.len() < problem.item_types.len() {
            self.slot_of_type.resize(problem.item_types.len(), ABSENT);
        }
        self.slots.reserve(shapes);
        empty_for(&mut self.classes, shapes);
        empty_for(&mut self.sources, shapes);
        empty_for(&mut self.strips.entries, shapes);
        empty_for(&mut self.sheet.entries, shapes);
    }

    fn slot_for(&mut self, problem: &Problem, item_type: u32, demand: u64, multiplier: i64) -> u32 {
        if self.slot_of_type[item_type as usize] == ABSENT {
            self.slot_of_type[item_type as usize] = self.slots.len() as u32;
            self.slots.push(Slot {
                value: problem.item_types[item_type as usize].value,
                demand,
                multiplier,
                binds: false,
                shapes: 0,
                held: false,
                last_class: 0,
                used: 0,
                item_type,
            });
        }
        self.slot_of_type[item_type as usize]
    }
}

impl Loaded<'_> {
    /// `(shape, its item type's multiplier)` for each of the node's shapes.
    pub fn multipliers(&self) -> impl Iterator<Item = (u32, i64)> + '_ {
        self.0.sources.iter().map(|&(slot, shape)| (shape, self.0.slots[slot as usize].multiplier))
    }

    /// The multiplier of the node's shape at `position`.
    pub fn multiplier(&self, position: usize) -> i64 {
        self.0.slots[self.0.sources[position].0 as usize].multiplier
    }

    pub fn set_multiplier(&mut self, position: usize, multiplier: i64) {
        let slot = &mut self.0.slots[self.0.sources[position].0 as usize];
        debug_assert!((0..=slot.value).contains(&multiplier));
        slot.multiplier = multiplier;
    }

    /// The classes that the next strip may have, each with the least bound seen for that choice.
    pub fn next_strips(&self) -> impl Iterator<Item = (u32, i64)> + '_ {
        let classes = self.0.classes.iter().zip(&self.0.sheet.entries);
        let open = classes.filter(|(_, entry)| entry.count > 0);
        open.map(|(class, _)| (class.number, class.next_bound))
    }

    /// The least bound seen on the patterns with no further strip.
    pub fn bound_if_closed(&self) -> i64 {
        self.0.closed_bound
    }

    /// Writes the multipliers and what has been ruled out back to the node.
    pub fn store(&self, node: &mut Node) {
        let Relaxation { classes, sheet, strips, slots, sources, .. } = &*self.0;
        debug_assert_eq!(sources.len(), node.shapes().len());
        let (mut position, mut class) = (0, 0);
        node.retain_shapes(|live: &mut Live| {
            class += usize::from(classes.get(class).is_some_and(|c| c.entries.end <= position));
            let is_member = classes.get(class).is_some_and(|c| c.entries.start <= position);
            live.opens = is_member && sheet.entries[class].count > 0;
            live.multiplier = slots[sources[position].0 as usize].multiplier;
            position += 1;
            strips.entries[position - 1].count > 0
        });
    }
}

fn empty_for<T>(buffer: &mut Vec<T>, capacity: usize) {
    buffer.clear();
    buffer.reserve(capacity);
}
