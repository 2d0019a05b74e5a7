//! The two knapsacks that tables of stacks, strips and sheets are made of, each with the way back to a best choice.
//! Both are the usual dynamic programs over the capacity.

use super::meter::{Interrupted, Meter};
use super::rows::{Row, Rows};

/// So many copies of something that a best choice has.
pub(crate) struct Taken<T> {
    pub label: T,
    pub count: u32,
}

/// What a knapsack may take. Its user knows it by the label.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offer<T> {
    pub label: T,
    pub size: u32,
    pub profit: i32,
}

/// A knapsack that may take each offer any number of times. It has a single row, which each offer raises.
#[derive(Default)]
pub(crate) struct Unbounded<T> {
    rows: Rows,
    row: Row,
    /// The offers that have raised the row, in their order.
    pub accepted: Vec<Offer<T>>,
}

impl<T: Copy> Unbounded<T> {
    pub fn reset(&mut self, capacity: u32) {
        self.rows.reset(capacity);
        self.row = self.rows.copy(Row::EMPTY);
        self.accepted.clear();
    }

    /// Accepts an offer within the capacity, unless earlier ones make as much profit in its size.
    #[inline]
    pub fn add(&mut self, offer: Offer<T>, meter: &mut Meter) -> Result<(), Interrupted> {
        if offer.profit <= self.best(offer.size) {
            return Ok(());
        }
        self.rows.add_any(self.row, offer.size, offer.profit);
        self.accepted.push(offer);
        meter.spend(self.rows.take_work())
    }

    #[inline(always)]
    pub fn best(&self, room: u32) -> i32 {
        self.rows.get(self.row, room)
    }

    /// The best profit for each room from 0 to the capacity.
    pub fn cells(&self) -> &[i32] {
        self.rows.cells(self.row)
    }

    pub fn best_choice(&self, mut room: u32) -> Vec<Taken<T>> {
        let mut choice = Vec::new();
        // An offer that is of no use now is of none later, or it could have been taken first.
        for &Offer { label, size, profit } in self.accepted.iter().rev() {
            let mut count = 0;
            while size <= room && self.best(room - size) + profit == self.best(room) {
                room -= size;
                count += 1;
            }
            if count > 0 {
                choice.push(Taken { label, count });
            }
        }
        choice
    }
}

/// Bounded knapsacks over chains of shapes. A shape's row has the best choices among it and the shapes that it
/// is chained to.
#[derive(Default)]
pub(crate) struct Chains {
    pub rows: Rows,
    capacity: u32,
    /// The row of each shape.
    pub row_of: Vec<Row>,
    /// For each shape, its offer, whose label is the next shape of its chain.
    links: Vec<Offer<Option<usize>>>,
}

impl Chains {
    pub fn reset(&mut self, shapes: usize, capacity: u32) {
        self.rows.reset(capacity);
        self.capacity = capacity;
        self.row_of.resize(shapes, Row::EMPTY);
        self.links.resize(shapes, Offer::default());
    }

    /// Gives a shape its row: that of the shape which the link names, with up to `count` pieces more.
    pub fn add(
        &mut self,
        shape: usize,
        link: Offer<Option<usize>>,
        count: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let mut row = self.row_or_empty(link.label);
        if link.profit > 0 && link.size <= self.capacity {
            row = self.rows.with_some(row, link.size, count, link.profit);
        }
        self.row_of[shape] = row;
        self.links[shape] = link;
        meter.spend(self.rows.take_work())
    }

    fn row_or_empty(&self, shape: Option<usize>) -> Row {
        shape.map_or(Row::EMPTY, |shape| self.row_of[shape])
    }

    #[inline(always)]
    pub fn best(&self, shape: usize, room: u32) -> i32 {
        self.rows.get(self.row_of[shape], room)
    }

    /// The shapes of a best choice in the chain that starts at `first`.
    pub fn best_choice(&self, first: usize, mut room: u32) -> Vec<Taken<usize>> {
        let mut choice = Vec::new();
        let mut next = Some(first);
        while let Some(shape) = next.filter(|&shape| self.best(shape, room) > 0) {
            let Offer { label, size, profit } = self.links[shape];
            let rest = self.row_or_empty(label);
            let total =
                |count: u32| self.rows.get(rest, room - count * size) + count as i32 * profit;
            let is_best = |&count: &u32| total(count) == self.best(shape, room);
            let count = (0..=room / size.max(1)).find(is_best).unwrap_or(0);
            if count > 0 {
                choice.push(Taken { label: shape, count });
            }
            room -= count * size;
            next = label;
        }
        choice
    }
}
