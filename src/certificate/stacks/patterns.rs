//! Tries every way to complete a lead with listed strips, widest first, within the demands.

use std::cmp::Reverse;

use super::strips::{Narrowest, Strip, limit_depth};
use super::tables::Tables;
use crate::fault::{Result, ensure};
use crate::knapsack::Table;
use crate::text::sum_of;

struct Listed {
    strip: Strip,
    profit: i128,
    /// The place in `OtherStrips::rests` of the table of the strips that are no wider.
    rest: usize,
}

/// The listed strips that may lie beside a lead.
pub(super) struct OtherStrips<'a> {
    tables: &'a Tables<'a>,
    /// The strips of each width, by falling width and then falling profit.
    classes: Vec<Vec<Listed>>,
    /// Unbounded knapsacks across the sheet, each with wider strips than the one before.
    rests: Vec<Table>,
}

/// A lead and the strips chosen so far.
#[derive(Clone)]
struct Partial {
    room: u64,
    value: i128,
    /// The demand that they leave of each item type.
    left: Vec<u64>,
    strip_count: usize,
}

impl Partial {
    fn has_pieces_for(&self, listed: &Listed) -> bool {
        listed.strip.lots.iter().all(|lot| lot.count <= self.left[lot.index])
    }
}

impl<'a> OtherStrips<'a> {
    pub fn new(tables: &'a Tables, strips: Narrowest) -> Result<Self> {
        let mut all = Vec::from_iter(strips.widths.into_iter().map(|(lots, width)| {
            let profit = sum_of(&lots, |item_type| tables.profits[item_type]);
            Listed { strip: Strip { width, lots }, profit, rest: 0 }
        }));
        all.sort_by_key(|listed| (listed.strip.width, Reverse(listed.profit)));
        let mut classes = Vec::<Vec<Listed>>::new();
        let mut rests = vec![Table::new(tables.rows)];
        for mut listed in all {
            let size = tables.row_of(listed.strip.width);
            let last = &rests[rests.len() - 1];
            if listed.profit > last.best[size] {
                tables.model.budget.hold(rests.len() * size_of_val(&last.best[..]))?;
                let mut rest = last.clone();
                rest.add_any(size, listed.profit, tables.model.budget)?;
                rests.push(rest);
            }
            listed.rest = rests.len() - 1;
            match classes.last_mut() {
                Some(class) if class[0].strip.width == listed.strip.width => class.push(listed),
                _ => classes.push(vec![listed]),
            }
        }
        classes.reverse();
        Ok(Self { tables, classes, rests })
    }

    fn classes_up_to(&self, widest: u64) -> &[Vec<Listed>] {
        &self.classes[self.classes.partition_point(|class| class[0].strip.width > widest)..]
    }

    /// The most profit of listed strips no wider than `widest`, in so many cells.
    pub fn best(&self, widest: u64, cells: usize) -> i128 {
        self.classes_up_to(widest).first().map_or(0, |class| self.rests[class[0].rest].best[cells])
    }

    /// Fails if the lead and listed strips no wider than `widest` reach the cutoff.
    pub fn refute(&self, lead: &Strip, widest: u64) -> Result<()> {
        let model = self.tables.model;
        let empty =
            Partial { room: model.sheet.width, value: 0, left: model.demands(), strip_count: 0 };
        let partial = self.with(&empty, lead)?;
        let classes = self.classes_up_to(widest.min(partial.room));
        let item_types = 0..model.item_types.len();
        let constant = item_types.map(|item_type| self.constant_term(&partial, item_type)).sum();
        let mut next = Vec::new();
        for class in classes {
            let rest = classes[0][0].rest;
            next.extend(
                class.iter().take_while(|listed| self.may_reach(&partial, constant, listed, rest)),
            );
        }
        self.tables
            .model
            .budget
            .spend(20 * (classes.len() + next.len() + model.item_types.len()))?;
        next.retain(|listed| partial.has_pieces_for(listed));
        self.complete(&partial, &next)
    }

    /// Adds a strip, and fails if that reaches the cutoff.
    fn with(&self, partial: &Partial, strip: &Strip) -> Result<Partial> {
        let model = self.tables.model;
        let mut next = partial.clone();
        next.room -= strip.width;
        next.value += sum_of(&strip.lots, |item_type| model.item_types[item_type].value);
        next.strip_count += 1;
        for lot in &strip.lots {
            next.left[lot.index] -= lot.count;
        }
        ensure(next.value < model.cutoff, "a better pattern exists")?;
        limit_depth(next.strip_count)?;
        Ok(next)
    }

    /// An item type's multiplier times the demand that is left of it.
    fn constant_term(&self, partial: &Partial, item_type: usize) -> i128 {
        let value = self.tables.model.item_types[item_type].value;
        i128::from(value - self.tables.profits[item_type]) * i128::from(partial.left[item_type])
    }

    /// Whether the bound with this strip next, and then those of the table `rest`, reaches the cutoff.
    fn may_reach(&self, partial: &Partial, constant: i128, listed: &Listed, rest: usize) -> bool {
        partial.room.checked_sub(listed.strip.width).is_some_and(|room| {
            let profit = listed.profit + self.rests[rest].best[self.tables.row_of(room)];
            partial.value + constant + profit >= self.tables.model.cutoff
        })
    }

    /// A strip is followed only by itself and those after it, so only their item types are in its constant term.
    fn complete(&self, partial: &Partial, strips: &[&Listed]) -> Result<()> {
        let mut is_counted = vec![false; partial.left.len()];
        let mut constant = 0;
        for (place, listed) in strips.iter().enumerate().rev() {
            for lot in &listed.strip.lots {
                if !std::mem::replace(&mut is_counted[lot.index], true) {
                    constant += self.constant_term(partial, lot.index);
                }
            }
            if !self.may_reach(partial, constant, listed, listed.rest) {
                continue;
            }
            self.tables
                .model
                .budget
                .spend(100 + partial.left.len() + 20 * (strips.len() - place))?;
            let next = self.with(partial, &listed.strip)?;
            // The strip's value less its profit is what its pieces had in the constant term.
            let constant = constant - (next.value - partial.value - listed.profit);
            let later = Vec::from_iter(strips[place..].iter().copied().filter(|other| {
                self.may_reach(&next, constant, other, listed.rest) && next.has_pieces_for(other)
            }));
            self.tables
                .model
                .budget
                .hold(next.strip_count * (size_of_val(&later[..]) + size_of_val(&next.left[..])))?;
            self.complete(&next, &later)?;
        }
        Ok(())
    }
}
