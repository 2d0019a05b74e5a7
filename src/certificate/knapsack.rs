//! Knapsacks by dynamic programming: on true sizes as a list of the undominated selections, after Nemhauser and
//! Ullmann, and on cells as Bellman's table.

use std::rc::Rc;

use crate::budget::Budget;
use crate::fault::{Result, TOO_LARGE};

/// Splits a count into 1, 2, 4 and so on and a rest. Some of those add up to each number up to the count.
fn binary_split(mut count: u64) -> impl Iterator<Item = u64> {
    (0..u64::BITS).map_while(move |power| {
        let copies = count.min(1 << power);
        count -= copies;
        (copies > 0).then_some(copies)
    })
}

/// One thing that a knapsack may take, or a selection of such things.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    pub size: u64,
    pub profit: u64,
}

/// A bounded knapsack on true sizes.
#[derive(Clone)]
pub(crate) struct Front {
    /// The selections that no other beats, by rising size and profit, from the empty one.
    selections: Rc<Vec<Load>>,
}

impl Front {
    pub fn empty() -> Self {
        Self { selections: Rc::new(vec![Load { size: 0, profit: 0 }]) }
    }

    /// The best profit within `room`.
    pub fn best(&self, room: u64) -> i128 {
        let fitting = self.selections.partition_point(|selection| selection.size <= room);
        self.selections[fitting - 1].profit.into()
    }

    /// Adds up to `count` copies of a load, which together fit `room`. `bytes` counts the memory of new fronts.
    pub fn with(
        &self,
        load: Load,
        count: u64,
        room: u64,
        bytes: &mut usize,
        budget: &Budget,
    ) -> Result<Self> {
        let bytes_before = *bytes;
        let mut front = self.clone();
        for copies in binary_split(if load.profit > 0 { count } else { 0 }) {
            budget.spend(60 + 6 * front.selections.len())?;
            *bytes = bytes_before + 32 * front.selections.len();
            budget.hold(*bytes)?;
            let profit = copies.checked_mul(load.profit).ok_or(TOO_LARGE)?;
            front = front.with_one(Load { size: copies * load.size, profit }, room)?;
        }
        Ok(front)
    }

    /// Merges the selections without the load and those with it.
    fn with_one(&self, load: Load, room: u64) -> Result<Self> {
        let mut merged: Vec<Load> = Vec::with_capacity(2 * self.selections.len());
        let mut offer = |selection: Load| match merged.last_mut() {
            Some(last) if last.profit >= selection.profit => {}
            Some(last) if last.size == selection.size => *last = selection,
            _ => merged.push(selection),
        };
        let mut without = self.selections.iter().copied().peekable();
        for base in self.selections.iter().take_while(|base| base.size + load.size <= room) {
            let size = base.size + load.size;
            while let Some(selection) = without.next_if(|selection| selection.size <= size) {
                offer(selection);
            }
            offer(Load { size, profit: base.profit.checked_add(load.profit).ok_or(TOO_LARGE)? });
        }
        without.for_each(offer);
        Ok(Self { selections: Rc::new(merged) })
    }
}

/// A knapsack on cells.
#[derive(Clone)]
pub(crate) struct Table {
    /// The best profit within each number of cells.
    pub best: Vec<i128>,
}

impl Table {
    pub fn new(room: usize) -> Self {
        Self { best: vec![0; room + 1] }
    }

    /// Adds any number of copies, unless the table has as much profit in that size already.
    pub fn add_any(&mut self, size: usize, profit: i128, budget: &Budget) -> Result<()> {
        if self.best.get(size).is_some_and(|&known| profit > known) {
            (size..self.best.len()).for_each(|room| self.raise(room, size, profit));
            budget.spend(2 * self.best.len())?;
        }
        Ok(())
    }

    /// Adds up to `count` copies.
    pub fn add_some(
        &mut self,
        size: usize,
        profit: u64,
        count: u64,
        budget: &Budget,
    ) -> Result<()> {
        let useful = if profit > 0 { self.best.len() / size.max(1) } else { 0 };
        for copies in binary_split(count.min(useful as u64)) {
            let size = copies as usize * size;
            let profit = i128::from(copies) * i128::from(profit);
            (size..self.best.len()).rev().for_each(|room| self.raise(room, size, profit));
            budget.spend(2 * self.best.len())?;
        }
        Ok(())
    }

    fn raise(&mut self, room: usize, size: usize, profit: i128) {
        self.best[room] = self.best[room].max(self.best[room - size] + profit);
    }
}
