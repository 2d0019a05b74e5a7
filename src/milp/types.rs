//! An instance in the models' notation. It is made here afresh, not by the solver's preparation,
//! so that the models check the solver instead of repeating its mistakes.

use std::cmp::Reverse;

use super::model::{Model, Name, Sense};
use twocut_problem::{CutType, Direction, Instance, Options};

/// An item in one orientation, with its length along the strips. Sizes include the kerf.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Type {
    pub item: usize,
    pub rotated: bool,
    pub length: i64,
    pub width: i64,
    pub value: i64,
    /// b, capped by what fits.
    pub demand: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Types {
    pub direction: Direction,
    pub length: i64,
    pub width: i64,
    pub exact: bool,
    /// By falling width. Those that do not fit or are not wanted are left out.
    pub list: Vec<Type>,
    /// Each item's demand, where it has one.
    demands: Vec<Option<u64>>,
}

impl Types {
    /// The saw in `options` must be valid for the sheet.
    pub fn new(instance: &Instance, options: &Options, direction: Direction) -> Self {
        let size = |side: u64| (side + options.rules.kerf) as i64;
        let room = options.rules.inside(instance.sheet());
        let (length, width) = direction.orient(size(room.0), size(room.1));
        let mut list = Vec::new();
        for (item, entry) in instance.items().iter().enumerate() {
            let (l, w) = direction.orient(size(entry.length()), size(entry.width()));
            let turns = options.rules.may_turn(entry) && l != w;
            for (rotated, l, w) in
                [(false, l, w), (true, w, l)].into_iter().take(1 + usize::from(turns))
            {
                let fit = ((length / l) * (width / w)) as u64;
                let demand = entry.demand().map_or(fit, |demand| demand.min(fit)) as i64;
                if demand > 0 {
                    list.push(Type {
                        item,
                        rotated,
                        length: l,
                        width: w,
                        value: entry.value() as i64,
                        demand,
                    });
                }
            }
        }
        list.sort_by_key(|entry| Reverse(entry.width));
        let demands = instance.items().iter().map(|item| item.demand()).collect();
        Self {
            direction,
            length,
            width,
            exact: options.rules.cut_type == CutType::Exact,
            list,
            demands,
        }
    }

    /// The types with their numbers, from 1.
    pub(super) fn numbered(&self) -> impl Iterator<Item = (u32, &Type)> + Clone {
        (1..).zip(&self.list)
    }

    pub(super) fn get(&self, number: u32) -> &Type {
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

    /// Adds a demand row for each item, named for its first type. A turned shape shares its item's
    /// row. `pieces` lists the variables that count a type's pieces.
    pub(super) fn limit_demands<I: IntoIterator<Item = super::model::Product>>(
        &self,
        model: &mut Model,
        (equation, only_shared): (&'static str, bool),
        pieces: impl Fn(u32) -> I,
    ) {
        let mut shapes = vec![Vec::new(); self.demands.len()];
        self.numbered().for_each(|(number, entry)| shapes[entry.item].push(number));
        for (number, entry) in self.numbered() {
            let shapes = &shapes[entry.item];
            if shapes[0] == number && (shapes.len() > 1 || !only_shared) {
                let fit: i64 = shapes.iter().map(|&shape| self.get(shape).demand).sum();
                let demand =
                    self.demands[entry.item].map_or(fit, |demand| demand.min(fit as u64) as i64);
                let terms =
                    shapes.iter().flat_map(|&shape| pieces(shape)).map(|product| (1, product));
                model.add_row(Name::new(equation, [number]), terms, Sense::AtMost, demand);
            }
        }
    }
}
