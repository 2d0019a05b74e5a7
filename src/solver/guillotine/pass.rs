//! What the steps of one pass share: its target, the tables, and the item types that can be in a pattern that reaches it.

use super::joins::{self, Made};
use super::multipliers::{RelaxedSheet, Tables};
use super::outside::Outside;
use super::shared::Search;
use super::store::Store;
use crate::model::{Counts, Grid, Problem, Size};
use crate::search::Incumbent;
use crate::search::listed::Overrun;

pub(super) struct Pass<'a> {
    pub problem: &'a Problem<'a>,
    pub relaxation: &'a RelaxedSheet,
    pub outside: &'a Outside,
    pub grid: Grid,
    pub incumbent: &'a Incumbent,
    /// The shapes that can reach the target.
    pub shapes: Vec<u32>,
    pub counts: Counts,
    pub bytes: usize,
    /// The target, until the incumbent passes it.
    least: i64,
    /// Σ λ·b for the item types that have none of `shapes`, and so owe nothing.
    released: i64,
}

/// A block, or the state of a sheet from which blocks have been cut.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Block(u32),
    /// The rectangle that this cut has left, counted from the first.
    Rest(usize),
}

impl<'a> Pass<'a> {
    /// The outside table's floor must be no more than the gain that the target needs.
    pub fn new(search: &'a Search, tables: &'a Tables, least: i64) -> Self {
        let Search { problem, state, list_bytes: bytes, .. } = *search;
        let Tables { relaxation, outside } = tables;
        let incumbent = &state.incumbent;
        let all = &problem.views[0].shapes;
        let grid = relaxation.inside.grid;
        let least = least.max(incumbent.cutoff());
        let gains = &relaxation.gains;
        let mut shapes = Vec::from_iter(0..all.len() as u32);
        // An item type that is in no such pattern owes nothing, so the others must gain more.
        let released = loop {
            let mut is_alive = vec![false; problem.item_types.len()];
            shapes.iter().for_each(|&at| is_alive[all[at as usize].item_type as usize] = true);
            let owed = |item_type: usize| {
                gains.multipliers[item_type]
                    .saturating_mul(problem.item_types[item_type].demand as i64)
            };
            let released = (0..is_alive.len())
                .filter(|&item_type| !is_alive[item_type])
                .map(owed)
                .fold(0, i64::saturating_add);
            let need = relaxation.floor_for(least.saturating_add(released));
            debug_assert!(need >= outside.floor);
            let before = shapes.len();
            shapes.retain(|&at| {
                let shape = &all[at as usize];
                gains.by_type[shape.item_type as usize]
                    + outside.rows.at(grid.cell(Size::of(shape)))
                    >= need
            });
            if shapes.len() == before {
                break released;
            }
        };
        let sized =
            shapes.iter().map(|&at| (all[at as usize].item_type, Size::of(&all[at as usize])));
        let counts = Counts::new(problem, sized.collect(), &gains.multipliers);
        Self {
            problem,
            relaxation,
            outside,
            grid,
            incumbent,
            shapes,
            counts,
            bytes,
            least,
            released,
        }
    }

    #[inline]
    pub fn target(&self) -> i64 {
        self.least.max(self.incumbent.cutoff())
    }

    /// What a pattern that reaches the target gains at least.
    #[inline]
    pub fn need(&self) -> i32 {
        self.relaxation.floor_for(self.target().saturating_add(self.released))
    }

    /// The most that a state can come to be worth, if its rectangle gains at most `gain`.
    #[inline]
    pub fn bound(&self, (counts, value): (&[u64], i64), room: Size, gain: i32) -> i64 {
        let worth = i64::from(gain).saturating_mul(1 << self.relaxation.gains.shift);
        value.saturating_add(self.counts.bound(counts, room, worth))
    }

    pub fn check_memory(&self, bytes: usize) -> Result<(), Overrun> {
        if bytes > self.bytes { Err(Overrun::Memory) } else { Ok(()) }
    }

    /// Offers the pattern of a state whose rectangle gets a last block.
    pub fn offer(
        &self,
        (states, state): (&Store, u32),
        (blocks, last): (&Store, u32),
    ) -> Result<(), Overrun> {
        let (mut cuts, mut state) = (Vec::new(), state);
        while let Made::Join(axis, [block, before]) = states.entries[state as usize].made {
            cuts.push((axis, block));
            state = before;
        }
        cuts.reverse();
        let rest = |at: usize| if at < cuts.len() { Part::Rest(at) } else { Part::Block(last) };
        let made = |part| match part {
            Part::Rest(at) => Made::Join(cuts[at].0, [Part::Block(cuts[at].1), rest(at + 1)]),
            Part::Block(at) => match blocks.entries[at as usize].made {
                Made::Nothing => Made::Nothing,
                Made::Shape(shape) => Made::Shape(shape),
                Made::Join(axis, parts) => Made::Join(axis, parts.map(Part::Block)),
            },
        };
        let pattern = joins::to_pattern(self.problem, rest(0), &made).ok_or(Overrun::Depth)?;
        self.incumbent.offer(self.problem, pattern);
        Ok(())
    }
}
