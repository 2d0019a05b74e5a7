//! The most valuable pieces for the cells of given groups.
//!
//! The sets of pieces that have a cell each form a transversal matroid. So it is best to take item types by falling
//! value, and of each as many as can be given cells, if need be along augmenting paths that move placed pieces.

use std::cmp::Reverse;

use smallvec::SmallVec;
use twocut_problem::{Direction, Lots, Pattern, Pieces, Stack, Strip, Supply};

use super::node::{Group, Lines, Setting};
use crate::knapsack::{Interrupted, Meter};
use crate::model::Shape;
use crate::search::Worker;

/// A patch counts as reached by this search, which is later than all others, once a search has failed there. It is
/// then full for good, and so is all that its pieces could move to.
const CLOSED: u64 = u64::MAX;

/// The cells that equal rows and equal columns share.
struct Patch {
    length: u32,
    class: u32,
    free: u64,
    placed: SmallVec<[Placed; 2]>,
    /// The last search for a path that reached it.
    search: u64,
    /// The pieces that would move here on that path, or `None` for the new ones.
    source: Option<Source>,
}

/// So many pieces of an item type in a patch.
#[derive(Clone, Copy)]
struct Placed {
    item_type: u32,
    count: u64,
}

/// An entry of a patch's `placed`.
#[derive(Clone, Copy)]
struct Source {
    patch: usize,
    lot: usize,
}

#[derive(Default)]
pub(super) struct Filling {
    /// The item types by falling value.
    order: Vec<u32>,
    /// By item type.
    shapes: Vec<SmallVec<[Shape; 2]>>,
    is_exact: bool,
    patches: Vec<Patch>,
    /// The queue of the present search for a path.
    reached: Vec<usize>,
    searches: u64,
}

impl Filling {
    pub fn new(Setting { view, item_types, is_exact, .. }: &Setting) -> Self {
        let mut order = Vec::from_iter(0..item_types.len() as u32);
        order.sort_by_key(|&item_type| Reverse(item_types[item_type as usize].value));
        let mut shapes = vec![SmallVec::new(); item_types.len()];
        view.shapes.iter().for_each(|shape| shapes[shape.item_type as usize].push(*shape));
        Self { order, shapes, is_exact: *is_exact, ..Self::default() }
    }

    fn shape_in(&self, item_type: u32, patch: &Patch) -> Option<&Shape> {
        self.shapes[item_type as usize].iter().find(|shape| match self.is_exact {
            true => shape.length == patch.length && shape.class == patch.class,
            false => shape.length <= patch.length && shape.class >= patch.class,
        })
    }

    /// Fills the groups, and offers the incumbent their pattern.
    pub fn offer(
        &mut self,
        setting: &Setting,
        groups: &[Group],
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let allowed = worker.problem.sizes.directions;
        let direction = setting.view.direction;
        let direction = if allowed.contains(&direction) { direction } else { allowed[0] };
        let value = self.fill(setting, groups, &mut worker.meter)?;
        worker.incumbent.keep(value, || self.take_pattern(setting, groups, direction));
        Ok(())
    }

    /// Returns the value of the pieces that the groups get.
    fn fill(
        &mut self,
        setting: &Setting,
        groups: &[Group],
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        self.patches.clear();
        for group in groups {
            for rows in &group.rows {
                self.patches.extend(group.columns.iter().map(|columns| Patch {
                    length: columns.size,
                    class: rows.size,
                    free: u64::from(rows.count) * u64::from(columns.count),
                    placed: SmallVec::new(),
                    search: 0,
                    source: None,
                }));
            }
        }
        let mut value = 0;
        let mut free: u64 = self.patches.iter().map(|patch| patch.free).sum();
        for rank in 0..self.order.len() {
            let number = self.order[rank];
            let item_type = &setting.item_types[number as usize];
            let mut left = item_type.demand;
            while left > 0
                && free > 0
                && let Some(end) = self.find_path(number, meter)?
            {
                let placed = self.augment(number, end, left);
                left -= placed;
                free -= placed;
                value += item_type.value * placed as i64;
            }
        }
        Ok(value)
    }

    /// A patch with a free cell, at the end of a shortest path of moves that makes room for the item type.
    fn find_path(
        &mut self,
        item_type: u32,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Interrupted> {
        self.searches += 1;
        self.reached.clear();
        let mut found = self.reach(item_type, None);
        let mut next = 0;
        while found.is_none()
            && let Some(&patch) = self.reached.get(next)
        {
            found = (0..self.patches[patch].placed.len()).find_map(|lot| {
                self.reach(self.patches[patch].placed[lot].item_type, Some(Source { patch, lot }))
            });
            next += 1;
        }
        meter.spend(10 + 3 * (1 + next) * self.patches.len())?;
        if found.is_none() {
            self.reached.iter().for_each(|&patch| self.patches[patch].search = CLOSED);
        }
        Ok(found)
    }

    /// Visits the new patches that an item type suits, until one has a free cell. The smallest cells come first, so
    /// that few pieces ever have to move.
    fn reach(&mut self, item_type: u32, source: Option<Source>) -> Option<usize> {
        for index in (0..self.patches.len()).rev() {
            if self.patches[index].search < self.searches
                && self.shape_in(item_type, &self.patches[index]).is_some()
            {
                let patch = &mut self.patches[index];
                patch.search = self.searches;
                patch.source = source;
                if patch.free > 0 {
                    return Some(index);
                }
                self.reached.push(index);
            }
        }
        None
    }

    /// Moves as many pieces as it can along the path that ends at a patch, and returns their number.
    fn augment(&mut self, new_type: u32, end: usize, most: u64) -> u64 {
        let path = std::iter::successors(self.patches[end].source, |source| {
            self.patches[source.patch].source
        });
        let movable = path.map(|Source { patch, lot }| self.patches[patch].placed[lot].count);
        let count = movable.fold(most.min(self.patches[end].free), u64::min);
        self.patches[end].free -= count;
        let mut next = Some(end);
        while let Some(index) = next.take() {
            let mut item_type = new_type;
            if let Some(Source { patch, lot }) = self.patches[index].source {
                let moved = &mut self.patches[patch].placed[lot];
                moved.count -= count;
                item_type = moved.item_type;
                next = Some(patch);
            }
            let placed = &mut self.patches[index].placed;
            placed.retain(|lot| lot.count > 0);
            match placed.iter_mut().find(|lot| lot.item_type == item_type) {
                Some(lot) => lot.count += count,
                None => placed.push(Placed { item_type, count }),
            }
        }
        count
    }

    /// The groups that were filled last, with item types and without sizes, and with strips in this direction.
    /// That may only differ from the view's where there is one group.
    fn take_pattern(
        &mut self,
        Setting { view, .. }: &Setting,
        groups: &[Group],
        direction: Direction,
    ) -> Pattern {
        let is_turned = direction != view.direction;
        // The sizes are in the view's units, until the pattern is tidied.
        let side = |lines: &Lines, is_row: bool| {
            u64::from(if is_row { view.class_widths[lines.size as usize] } else { lines.size })
        };
        let mut strips = Vec::new();
        let mut first_patch = 0;
        for (group, number) in groups.iter().zip(0..) {
            let (rows, columns) = if is_turned {
                (&group.columns, &group.rows)
            } else {
                (&group.rows, &group.columns)
            };
            for (y, row) in rows.iter().enumerate() {
                let cells = columns.iter().enumerate().map(|(x, column)| {
                    let patch = if is_turned { x * rows.len() + y } else { y * columns.len() + x };
                    let piece = Pieces::new(first_patch + patch, 1, false);
                    Stack::new(side(column, is_turned), column.count.into(), [piece])
                });
                let strip = Strip::of_stacks(side(row, !is_turned), row.count.into(), cells);
                strips.push(strip.in_group(number));
            }
            first_patch += rows.len() * columns.len();
        }
        Pattern::new(direction, strips).drawn_from(self)
    }
}

/// Its items are the patches, and it hands out their pieces one a cell.
impl Supply for Filling {
    fn alike(&self, patch: usize) -> u64 {
        self.patches[patch].placed.last().map_or(u64::MAX, |lot| lot.count)
    }

    fn draw(&mut self, cell: Pieces, times: u64, drawn: &mut Lots) {
        let placed = &mut self.patches[cell.item()].placed;
        let Some(Placed { item_type, count }) = placed.pop() else { return };
        if count > times {
            placed.push(Placed { item_type, count: count - times });
        }
        let shape = self.shape_in(item_type, &self.patches[cell.item()]);
        drawn.extend(shape.map(|shape| shape.pieces(1)));
    }
}
