//! The most valuable pieces for the cells of given grids.
//!
//! The sets of pieces that have a cell each form a matroid. So it is best to take item types by falling value,
//! and of each as many as can be given cells, if need be by moving pieces that are placed already.

use std::cmp::Reverse;

use twocut_problem::{Direction, Lots, Pattern, Pieces, Stack, Strip, Supply};

use super::node::{Grid, Lines};
use super::relaxation::Setting;
use crate::knapsack::{Interrupted, Meter};
use crate::model::Shape;
use crate::search::Worker;

/// The cells that equal rows and equal columns share.
struct Block {
    length: u32,
    class: u32,
    free: u64,
    /// `(item type, pieces)`
    lots: smallvec::SmallVec<[(u32, u64); 2]>,
    /// The last search that reached it, and from where: by a piece of a block's lot, or else by the new one.
    search: u64,
    source: Option<(usize, usize)>,
}

/// A block that a failed search reached is full for good, and so is all that its pieces could move to.
const CLOSED: u64 = u64::MAX;

pub(super) struct Filling {
    /// By falling value.
    order: Vec<u32>,
    /// For each item type.
    shapes: Vec<smallvec::SmallVec<[Shape; 2]>>,
    is_exact: bool,
    blocks: Vec<Block>,
    reached: Vec<usize>,
    searches: u64,
}

impl Filling {
    pub fn new(Setting { view, item_types, is_exact, .. }: Setting) -> Self {
        let mut order = Vec::from_iter(0..item_types.len() as u32);
        order.sort_by_key(|&item_type| Reverse(item_types[item_type as usize].value));
        let mut shapes = vec![smallvec::SmallVec::new(); item_types.len()];
        view.shapes.iter().for_each(|shape| shapes[shape.item_type as usize].push(*shape));
        Self { order, shapes, is_exact, blocks: Vec::new(), reached: Vec::new(), searches: 0 }
    }

    fn shape_in(&self, item_type: u32, block: &Block) -> Option<&Shape> {
        self.shapes[item_type as usize].iter().find(|shape| match self.is_exact {
            true => (shape.length, shape.class) == (block.length, block.class),
            false => shape.length <= block.length && shape.class >= block.class,
        })
    }

    /// Fills the grids, and offers the incumbent their pattern.
    pub fn offer(
        &mut self,
        setting: Setting,
        grids: &[Grid],
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let allowed = worker.problem.sizes.directions;
        let direction = if allowed.contains(&setting.view.direction) {
            setting.view.direction
        } else {
            allowed[0]
        };
        let value = self.fill(setting, grids, &mut worker.meter)?;
        worker.incumbent.keep(value, || self.take_pattern(setting, grids, direction));
        Ok(())
    }

    /// Returns the value of their pieces.
    fn fill(
        &mut self,
        setting: Setting,
        grids: &[Grid],
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        self.blocks.clear();
        for (grid, rows) in
            grids.iter().flat_map(|grid| grid.rows.iter().map(move |rows| (grid, rows)))
        {
            self.blocks.extend(grid.columns.iter().map(|columns| Block {
                length: columns.size,
                class: rows.size,
                free: u64::from(rows.count) * u64::from(columns.count),
                lots: smallvec::SmallVec::new(),
                search: 0,
                source: None,
            }));
        }
        let (mut value, mut free) = (0, self.blocks.iter().map(|block| block.free).sum::<u64>());
        for at in 0..self.order.len() {
            let item_type = self.order[at];
            let (own, mut left) = (
                &setting.item_types[item_type as usize],
                setting.item_types[item_type as usize].demand,
            );
            while left > 0
                && free > 0
                && let Some(end) = self.find_room(item_type, meter)?
            {
                let placed = self.place(item_type, end, left);
                (left, free, value) =
                    (left - placed, free - placed, value + own.value * placed as i64);
            }
        }
        Ok(value)
    }

    /// A block with a free cell, at the end of a shortest chain of moves that makes room for the item type.
    fn find_room(
        &mut self,
        item_type: u32,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Interrupted> {
        self.searches += 1;
        self.reached.clear();
        let (mut found, mut next) = (self.reach(item_type, None), 0);
        while found.is_none()
            && let Some(&block) = self.reached.get(next)
        {
            found = (0..self.blocks[block].lots.len())
                .find_map(|lot| self.reach(self.blocks[block].lots[lot].0, Some((block, lot))));
            next += 1;
        }
        meter.spend(10 + 3 * (1 + next) * self.blocks.len())?;
        if found.is_none() {
            self.reached.iter().for_each(|&block| self.blocks[block].search = CLOSED);
        }
        Ok(found)
    }

    /// The smallest cells come first, so that few pieces ever have to move.
    fn reach(&mut self, item_type: u32, source: Option<(usize, usize)>) -> Option<usize> {
        for at in (0..self.blocks.len()).rev() {
            if self.blocks[at].search < self.searches
                && self.shape_in(item_type, &self.blocks[at]).is_some()
            {
                (self.blocks[at].search, self.blocks[at].source) = (self.searches, source);
                if self.blocks[at].free > 0 {
                    return Some(at);
                }
                self.reached.push(at);
            }
        }
        None
    }

    /// Moves as many pieces as it can along the chain that ends at a block, and returns their number.
    fn place(&mut self, new: u32, end: usize, most: u64) -> u64 {
        let chain =
            std::iter::successors(self.blocks[end].source, |&(block, _)| self.blocks[block].source);
        let count = chain
            .map(|(block, lot)| self.blocks[block].lots[lot].1)
            .fold(most.min(self.blocks[end].free), u64::min);
        self.blocks[end].free -= count;
        let mut next = Some(end);
        while let Some(at) = next {
            let source = self.blocks[at].source;
            let item_type = source.map_or(new, |(block, lot)| {
                self.blocks[block].lots[lot].1 -= count;
                self.blocks[block].lots[lot].0
            });
            let lots = &mut self.blocks[at].lots;
            lots.retain(|lot| lot.1 > 0);
            match lots.iter_mut().find(|lot| lot.0 == item_type) {
                Some(lot) => lot.1 += count,
                None => lots.push((item_type, count)),
            }
            next = source.map(|source| source.0);
        }
        count
    }

    /// The grids that were filled last, with item types and without sizes, and with strips in this direction.
    /// That may only differ from the view's where there is one grid.
    fn take_pattern(
        &mut self,
        Setting { view, .. }: Setting,
        grids: &[Grid],
        direction: Direction,
    ) -> Pattern {
        let is_turned = direction != view.direction;
        // The sizes are in the view's units, until the pattern is tidied.
        let side = |lines: &Lines, is_row: bool| {
            u64::from(if is_row { view.class_widths[lines.size as usize] } else { lines.size })
        };
        let mut strips = Vec::new();
        let mut first_block = 0;
        for (grid, group) in grids.iter().zip(0..) {
            let (rows, columns) =
                if is_turned { (&grid.columns, &grid.rows) } else { (&grid.rows, &grid.columns) };
            for (y, row) in rows.iter().enumerate() {
                let cells = columns.iter().enumerate().map(|(x, column)| {
                    let block = if is_turned { x * rows.len() + y } else { y * columns.len() + x };
                    let piece = Pieces::new(first_block + block, 1, false);
                    Stack::new(side(column, is_turned), column.count.into(), [piece])
                });
                let strip = Strip::of_stacks(side(row, !is_turned), row.count.into(), cells);
                strips.push(strip.in_group(group));
            }
            first_block += rows.len() * columns.len();
        }
        Pattern::new(direction, strips).drawn_from(self)
    }
}

/// Its items are the blocks, and it hands out their pieces one a cell.
impl Supply for Filling {
    fn alike(&self, block: usize) -> u64 {
        self.blocks[block].lots.last().map_or(u64::MAX, |lot| lot.1)
    }

    fn draw(&mut self, cell: Pieces, times: u64, drawn: &mut Lots) {
        let Some((item_type, left)) = self.blocks[cell.item()].lots.pop() else { return };
        self.blocks[cell.item()].lots.extend((left > times).then(|| (item_type, left - times)));
        let shape = self.shape_in(item_type, &self.blocks[cell.item()]);
        drawn.extend(shape.map(|shape| Pieces::new(item_type as usize, 1, shape.rotated)));
    }
}
