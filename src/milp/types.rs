//! An instance in the models' notation. It is made here afresh, not by the solver's preparation,
//! so that the models check the solver instead of repeating its mistakes.

use std::cmp::Reverse;

use super::model::{Model, Name, Product};
use twocut_problem::{CutType, Direction, Instance, Options};

/// An item in one orientation, with its length along the strips. Sizes include the kerf.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemType {
    pub item: usize,
    pub rotated: bool,
    pub length: i64,
    pub width: i64,
    pub value: i64,
    /// The paper's b: the item's demand, but no more than fit the sheet.
    pub demand: i64,
}

/// The sheet inside its margins, with its length along the strips and a kerf added, and the item types.
#[derive(Clone, Debug)]
pub(crate) struct Types {
    pub direction: Direction,
    pub length: i64,
    pub width: i64,
    pub exact: bool,
    /// By falling width. Those that do not fit or are not wanted are left out.
    pub list: Vec<ItemType>,
    /// Each item's demand, where it has one.
    demands: Vec<Option<u64>>,
}

impl Types {
    /// The saw in `options` must be valid for the sheet.
    pub fn new(instance: &Instance, options: &Options, direction: Direction) -> Self {
        let rules = &options.rules;
        let with_kerf = |(length, width): (u64, u64)| {
            direction.orient((length + rules.kerf) as i64, (width + rules.kerf) as i64)
        };
        let (sheet_length, sheet_width) = with_kerf(rules.inside(instance.sheet()));
        let mut list = Vec::new();
        for (number, item) in instance.items().iter().enumerate() {
            let mut add = |rotated: bool, sides: (u64, u64)| {
                let (length, width) = with_kerf(sides);
                let fit = ((sheet_length / length) * (sheet_width / width)) as u64;
                let demand = item.demand().unwrap_or(fit).min(fit) as i64;
                let value = item.value() as i64;
                if demand > 0 {
                    list.push(ItemType { item: number, rotated, length, width, value, demand });
                }
            };
            add(false, (item.length(), item.width()));
            if rules.may_turn(item) && item.length() != item.width() {
                add(true, (item.width(), item.length()));
            }
        }
        list.sort_by_key(|entry| Reverse(entry.width));
        let demands = instance.items().iter().map(|item| item.demand()).collect();
        let exact = rules.cut_type == CutType::Exact;
        Self { direction, length: sheet_length, width: sheet_width, exact, list, demands }
    }

    /// The types with their numbers, from 1.
    pub(super) fn numbered(&self) -> impl Iterator<Item = (u32, &ItemType)> + Clone {
        (1..).zip(&self.list)
    }

    pub(super) fn get(&self, number: u32) -> &ItemType {
        &self.list[number as usize - 1]
    }

    /// P, the most pieces in a strip.
    pub(super) fn positions(&self) -> u32 {
        self.list.iter().map(|entry| self.length / entry.length).max().unwrap_or(0) as u32
    }

    /// Q, the most strips.
    pub(super) fn strips(&self) -> u32 {
        self.list.last().map_or(0, |entry| self.width / entry.width) as u32
    }

    /// The numbers of the types that a strip of this width may hold.
    pub(super) fn fitting(&self, width: i64) -> std::ops::Range<u32> {
        let start = self.list.partition_point(|entry| entry.width > width);
        let end = self.list.partition_point(|entry| !self.exact || entry.width >= width);
        start as u32 + 1..end as u32 + 1
    }

    /// For each item that has a type: the numbers of its one or two types. The items come in the order of their first.
    pub(super) fn by_item(&self) -> Vec<Vec<u32>> {
        let mut by_item = vec![Vec::new(); self.demands.len()];
        self.numbered().for_each(|(number, entry)| by_item[entry.item].push(number));
        by_item.retain(|numbers| !numbers.is_empty());
        by_item.sort();
        by_item
    }

    /// Adds a demand row for each of the `items`, as [`by_item`](Self::by_item) gives them, named for its first type.
    /// `pieces` lists the variables that count a type's pieces.
    pub(super) fn limit_demands<I: IntoIterator<Item: Into<Product>>>(
        &self,
        model: &mut Model,
        equation: &'static str,
        items: Vec<Vec<u32>>,
        pieces: impl Fn(u32) -> I,
    ) {
        for numbers in items {
            let fit = numbers.iter().map(|&number| self.get(number).demand as u64).sum();
            let demand = self.demands[self.get(numbers[0]).item].unwrap_or(fit).min(fit);
            let terms =
                numbers.iter().flat_map(|&number| pieces(number)).map(|product| (1, product));
            model.add_limit(Name::new(equation, [numbers[0]]), terms, demand as i64);
        }
    }
}
