//! The listed blocks by size, and the queries of a search top down: which sizes a rectangle can lose by one cut, and
//! which it can hold as its last block.

use std::cmp::Reverse;
use std::ops::Range;

use twocut_problem::Direction;

use super::pass::Pass;
use super::store::Store;
use crate::knapsack::Meter;
use crate::model::Size;
use crate::search::listed::Overrun;
use crate::search::work;

#[derive(Default)]
pub(super) struct Blocks {
    pub store: Store,
    pub groups: Vec<SizeGroup>,
    /// The groups of each length, by rising length.
    pub columns: Vec<Line>,
    /// The groups of each width, by rising width.
    pub rows: Vec<Line>,
}

/// The blocks of one size, by falling profit.
pub(super) struct SizeGroup {
    pub size: Size,
    pub blocks: Range<u32>,
    /// The profit of its first block.
    pub best: i32,
}

/// The groups that share one side, in the rising order of their other side.
pub(super) struct Line {
    pub side: u32,
    pub best: i32,
    pub members: Vec<LineMember>,
}

#[derive(Clone, Copy)]
pub(super) struct LineMember {
    pub other_side: u32,
    pub group: u32,
    pub best: i32,
    /// The best profit of this group and of those before it in the line.
    pub best_so_far: i32,
}

/// A cut that takes a block of one group off a rectangle.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub axis: Direction,
    pub group: u32,
    /// The inside table's profit for the rectangle that is left.
    pub rest: i32,
}

impl Line {
    pub fn new(side: u32) -> Self {
        Self { side, best: -1, members: Vec::new() }
    }

    pub fn push(&mut self, other_side: u32, group: u32, best: i32) {
        self.best = self.best.max(best);
        self.members.push(LineMember { other_side, group, best, best_so_far: self.best });
    }

    /// Its members whose other side is at most `room`, and that have a block which reaches `floor`.
    #[inline]
    pub fn reaching(&self, room: u32, floor: i32) -> impl Iterator<Item = &LineMember> {
        let fitting = self.members.partition_point(|member| member.other_side <= room);
        let longest_first = self.members[..fitting].iter().rev();
        let near = longest_first.take_while(move |member| member.best_so_far >= floor);
        near.filter(move |member| member.best >= floor)
    }
}

impl Blocks {
    pub fn bytes(&self) -> usize {
        let each = size_of::<SizeGroup>() + 2 * size_of::<LineMember>();
        self.store.bytes() + 2 * self.groups.len() * each
    }

    #[inline(always)]
    pub fn group(&self, group: u32) -> &SizeGroup {
        &self.groups[group as usize]
    }

    /// Lists the cuts that take off at most half of `room`, and can reach `floor` with the rest. Returns its work.
    pub fn cuts(&self, pass: &Pass, room: Size, floor: i32, cuts: &mut Vec<Cut>) -> usize {
        let Pass { inside, grid, .. } = *pass;
        let mut spent = 0;
        cuts.clear();
        for axis in [Direction::Length, Direction::Width] {
            let (lines, profits) = match axis {
                Direction::Length => (&self.columns, inside.table.row_for(room.width)),
                Direction::Width => (&self.rows, inside.column(grid.column(room.length))),
            };
            let profit_of = |side: u32| match axis {
                Direction::Length => profits[grid.column(side)],
                Direction::Width => profits[grid.row(side)],
            };
            let (along, across) = axis.orient(room.length, room.width);
            for line in lines.iter().take_while(|line| line.side <= along / 2) {
                let rest = profit_of(along - line.side);
                if line.best.min(profit_of(line.side)) + rest >= floor {
                    let members = line.reaching(across, floor - rest);
                    cuts.extend(members.map(|member| Cut { axis, group: member.group, rest }));
                    spent += work::LINE_SEARCH;
                }
                spent += work::LINE;
            }
        }
        spent + work::LINE_MEMBER * cuts.len()
    }

    /// Lists the groups that fit `room` and have a block which reaches `floor`, the best first. Returns its work.
    pub fn fitting(&self, pass: &Pass, room: Size, floor: i32, groups: &mut Vec<u32>) -> usize {
        let profits = pass.inside.table.row_for(room.width);
        let columns =
            &self.columns[..self.columns.partition_point(|line| line.side <= room.length)];
        let mut spent = work::LINE_SEARCH;
        groups.clear();
        for line in
            columns.iter().rev().take_while(|line| profits[pass.grid.column(line.side)] >= floor)
        {
            if line.best >= floor {
                groups.extend(line.reaching(room.width, floor).map(|member| member.group));
                spent += work::LINE_SEARCH;
            }
            spent += work::LINE;
        }
        groups.sort_unstable_by_key(|&group| Reverse(self.group(group).best));
        spent + work::LINE_MEMBER * groups.len()
    }

    /// Offers a state with each last block that brings it to the target. `groups` fit its room, and come best first.
    pub fn finish(
        &self,
        pass: &Pass,
        states: &Store,
        state: u32,
        groups: &[u32],
        meter: &mut Meter,
    ) -> Result<(), Overrun> {
        let floor = pass.floor() - states.profits[state as usize];
        let value = states.entries[state as usize].value;
        // A pattern that is met on the way counts even if it misses the target.
        let mut lacking = pass.incumbent.least_kept() - value;
        let mut outcome = Ok(());
        let mut spent = 0;
        for group in
            groups.iter().map(|&group| self.group(group)).take_while(|group| group.best >= floor)
        {
            let offer = |block: u32| {
                if self.store.entries[block as usize].value >= lacking && outcome.is_ok() {
                    outcome = pass.offer(states, state, &self.store, block);
                    lacking = pass.incumbent.least_kept() - value;
                }
                outcome.is_ok()
            };
            let looks = self.store.partners(
                group.blocks.clone(),
                floor,
                states.counts(state),
                &pass.counts,
                offer,
            );
            spent += work::BLOCK + work::PARTNER * looks;
        }
        outcome?;
        Ok(meter.spend(spent)?)
    }
}
