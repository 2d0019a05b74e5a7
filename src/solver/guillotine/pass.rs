//! What the listing and the search of one pass share: the target, the tables, and the shapes that can reach the target.

use twocut_problem::Pattern;

use super::context::Context;
use super::inside::Inside;
use super::joins::{self, Origin};
use super::outside::Outside;
use super::relaxation::{RelaxedSheet, Tables};
use super::store::{Entry, Store};
use crate::model::{Counts, Grid, Problem, Shape, Size};
use crate::search::Incumbent;
use crate::search::listed::Overrun;

pub(super) struct Pass<'a> {
    pub problem: &'a Problem<'a>,
    pub relaxation: &'a RelaxedSheet,
    pub inside: &'a Inside,
    pub outside: &'a Outside,
    pub grid: Grid,
    pub incumbent: &'a Incumbent,
    /// The shapes that can be in a pattern that reaches the target, by falling width.
    pub shapes: Vec<u32>,
    pub counts: Counts,
    most_bytes: usize,
    /// The target, until the cutoff rises above it.
    first_target: i64,
    /// The share Σ λ·b of the constant term that belongs to the item types without any of `shapes`.
    released: i64,
}

/// A part of the pattern of a finished state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Block(u32),
    /// The rectangle that is left after so many cuts.
    Rest(usize),
}

impl<'a> Pass<'a> {
    /// A pass for `target`, or for the cutoff if that is higher. The outside table must be valid for that value.
    pub fn new(context: &'a Context, tables: &'a Tables, target: i64) -> Self {
        let Context { problem, state, .. } = *context;
        let Tables { relaxation, outside } = tables;
        let profits = &relaxation.profits;
        let first_target = target.max(state.incumbent.cutoff());
        let shape = |index: u32| &problem.views[0].shapes[index as usize];
        let mut shapes = Vec::from_iter(0..problem.views[0].shapes.len() as u32);
        // An item type that is in no such pattern leaves the constant term. That raises the floor, which may rule out more.
        let released = loop {
            let mut multipliers = profits.multipliers.clone();
            shapes.iter().for_each(|&index| multipliers[shape(index).item_type as usize] = 0);
            let terms = multipliers.iter().zip(&problem.item_types);
            let terms = terms
                .map(|(multiplier, item_type)| multiplier.saturating_mul(item_type.demand as i64));
            let released = terms.fold(0, i64::saturating_add);
            let floor = relaxation.floor_for(first_target.saturating_add(released));
            debug_assert!(floor >= outside.floor);
            let before = shapes.len();
            shapes.retain(|&index| {
                profits.by_type[shape(index).item_type as usize]
                    + outside.table.at(Size::of(shape(index)))
                    >= floor
            });
            if shapes.len() == before {
                break released;
            }
        };
        let sizes = shapes.iter().map(|&index| (shape(index).item_type, Size::of(shape(index))));
        Self {
            problem,
            relaxation,
            inside: &relaxation.inside,
            outside,
            grid: relaxation.inside.table.grid,
            incumbent: &state.incumbent,
            counts: Counts::new(problem, sizes.collect(), &profits.multipliers),
            shapes,
            most_bytes: context.list_bytes,
            first_target,
            released,
        }
    }

    pub fn shape(&self, shape: u32) -> &Shape {
        &self.problem.views[0].shapes[shape as usize]
    }

    #[inline]
    pub fn target(&self) -> i64 {
        self.first_target.max(self.incumbent.cutoff())
    }

    /// The least profit of a pattern that reaches the target.
    #[inline]
    pub fn floor(&self) -> i32 {
        self.relaxation.floor_for(self.target().saturating_add(self.released))
    }

    /// The most that `room` can add to the value of a state with these counts, if its profit is at most `profit`.
    #[inline]
    pub fn bound_on_rest(&self, counts: &[u64], room: Size, profit: i32) -> i64 {
        let unrounded = i64::from(profit).saturating_mul(1 << self.relaxation.profits.shift);
        self.counts.bound(counts, room, unrounded)
    }

    /// The entry of a state that has `room` left.
    pub fn state_entry(&self, value: i64, origin: Origin<u32>, room: Size) -> Entry {
        let size =
            Size::new(self.grid.sheet.length - room.length, self.grid.sheet.width - room.width);
        Entry { value, origin, size, shortest_part: 0 }
    }

    pub fn check_memory(&self, bytes: usize) -> Result<(), Overrun> {
        if bytes > self.most_bytes { Err(Overrun::Memory) } else { Ok(()) }
    }

    /// Offers the pattern of a state whose room gets the block `last`.
    pub fn offer(
        &self,
        states: &Store,
        state: u32,
        blocks: &Store,
        last: u32,
    ) -> Result<(), Overrun> {
        let value = states.entries[state as usize].value + blocks.entries[last as usize].value;
        let mut is_too_deep = false;
        self.incumbent.keep_if_built(value, || {
            let pattern = self.to_pattern(states, state, blocks, last);
            is_too_deep = pattern.is_none();
            pattern
        });
        if is_too_deep && value >= self.target() { Err(Overrun::Depth) } else { Ok(()) }
    }

    /// That pattern, or `None` if it has too many stages.
    fn to_pattern(
        &self,
        states: &Store,
        mut state: u32,
        blocks: &Store,
        last: u32,
    ) -> Option<Pattern> {
        let mut cuts = Vec::new();
        while let Origin::Join(axis, [block, before]) = states.entries[state as usize].origin {
            cuts.push((axis, Part::Block(block)));
            state = before;
        }
        cuts.reverse();
        let rest =
            |made: usize| if made < cuts.len() { Part::Rest(made) } else { Part::Block(last) };
        let origin_of = |part| match part {
            Part::Rest(made) => {
                let (axis, block) = cuts[made];
                Origin::Join(axis, [block, rest(made + 1)])
            }
            Part::Block(block) => match blocks.entries[block as usize].origin {
                Origin::Nothing => Origin::Nothing,
                Origin::Shape(shape) => Origin::Shape(shape),
                Origin::Join(axis, parts) => Origin::Join(axis, parts.map(Part::Block)),
            },
        };
        joins::to_pattern(self.problem, rest(0), &origin_of)
    }
}
