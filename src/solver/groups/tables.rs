//! The knapsack tables of a node: strip tables along a row, and sheet tables across the rows.

use fearless_simd::Level;

use super::node::{Room, Setting};
use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, Resolution, Table};
use crate::model::{Shape, View};

/// At most this many ways to divide the open width between a group and the later ones are looked at one by one.
const MOST_DIVISIONS: u32 = 4096;

/// The product, capped like a table's cells.
pub(super) fn times(profit: i64, count: impl Into<i128>) -> i64 {
    (i128::from(profit) * count.into()).min(MOST_PROFIT.into()) as i64
}

/// The sum, capped like a table's cells.
pub(super) fn sum(a: i64, b: i64) -> i64 {
    a.saturating_add(b).min(MOST_PROFIT)
}

/// Up to so many rows of a class, and the profit of one.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub class: u32,
    pub count: u32,
    pub profit: i64,
}

#[derive(Default)]
pub(super) struct Tables {
    /// By item type: whether the node could cut it. If not, its multiplier and its profit are 0.
    pub is_live: Vec<bool>,
    pub multipliers: Vec<i64>,
    pub profits: Vec<i64>,
    /// Σ λ·b, and the profit of the complete groups and of the open one's rows so far.
    pub base: i64,
    /// By class: the profit of a row's cells in the open group's columns so far.
    pub cells: Vec<i64>,
    /// The strip table over the open group's open length.
    pub open_length: Table,
    /// The rows that the open group could add, by rising class, and their sheet table.
    pub rows: Vec<Row>,
    pub row_table: Table,
    /// The strip table for the later groups.
    pub strip_table: Table,
    /// The rows of the later groups, and their sheet table.
    pub later_rows: Vec<Row>,
    pub later_table: Table,
}

/// How the open width is best divided between the open group's further rows and the later groups.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Division {
    pub profit: i64,
    pub rows_width: u32,
}

/// Fills a sheet table whose entry `i` is `rows[i]`.
pub(super) fn fill_sheet_table(
    table: &mut Table,
    view: &View,
    rows: &[Row],
    width: u32,
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    table.entries.clear();
    for row in rows {
        let size = view.class_widths[row.class as usize];
        table.push(size, row.count.min(width / size), row.profit);
    }
    // Where a narrower row never runs out and has as much profit, a row adds nothing to the table.
    let mut matched = 0;
    for entry in table.entries.iter_mut().rev() {
        if entry.profit <= matched {
            entry.count = 0;
        } else if entry.count == width / entry.size {
            matched = entry.profit;
        }
    }
    table.fill(width, meter)
}

/// Fills a strip table whose entry `i` is shape `i`, of which a row may have `most` pieces.
pub(super) fn fill_strip_table(
    table: &mut Table,
    setting: &Setting,
    length: u32,
    profits: &[i64],
    most: impl Fn(&Shape) -> u64,
    meter: &mut Meter,
) -> Result<(), Interrupted> {
    table.entries.clear();
    for class in setting.view.classes() {
        for shape in class {
            let profit = profits[shape.item_type as usize];
            let wanted = if profit > 0 { most(shape) } else { 0 };
            let count = if wanted > 0 { wanted.min((length / shape.length).into()) } else { 0 };
            table.push(shape.length, count as u32, profit);
        }
        if setting.is_exact {
            table.end_chain();
        }
    }
    table.fill(length, meter)
}

impl Tables {
    pub fn new(resolution: Resolution) -> Self {
        let [open_length, row_table, strip_table, later_table] =
            std::array::from_fn(|_| Table::new(resolution, Level::new()));
        Self { open_length, row_table, strip_table, later_table, ..Self::default() }
    }

    /// Sets the profits too, and makes `base` the constant term.
    pub fn set_multipliers(&mut self, setting: &Setting, multipliers: &[i64]) {
        self.multipliers.clear();
        self.profits.clear();
        self.base = 0;
        for ((item_type, &multiplier), &is_live) in
            setting.item_types.iter().zip(multipliers).zip(&self.is_live)
        {
            let multiplier = if is_live { multiplier } else { 0 };
            self.multipliers.push(multiplier);
            self.profits.push(if is_live { item_type.value - multiplier } else { 0 });
            self.base = sum(self.base, times(multiplier, item_type.demand));
        }
    }

    /// Divides the `room` between the rows of `row_table` from entry `first` on and the later groups.
    pub fn best_division(
        &self,
        row_table: &Table,
        first: usize,
        room: Room,
        meter: &mut Meter,
    ) -> Result<Division, Interrupted> {
        let most = room.for_rows();
        if room.groups_left == 0 {
            return Ok(Division { profit: row_table.bound(first, most), rows_width: most });
        }
        // No later group is wider than the open one, so up to here more rows leave the later ones more room too.
        let unusable = u64::from(room.open - room.for_later_groups());
        let least = most.min((unusable / (room.groups_left + 1)) as u32);
        let stride = 1 + (most - least) / MOST_DIVISIONS;
        let mut best = Division { profit: -1, rows_width: most };
        for low in (least..=most).step_by(stride as usize) {
            // Each side gets the most that any width from `low` to `high` would leave it.
            let high = (low + (stride - 1)).min(most);
            let later_width = Room { open: room.open - low, ..room.after(high) }.for_later_groups();
            let profit = row_table.bound(first, high) + self.later_table.bound(0, later_width);
            best = best.max(Division { profit, rows_width: high });
        }
        meter.spend(3 * ((most - least) / stride) as usize)?;
        Ok(best)
    }

    pub fn profit_of_later_groups(&self, room: Room) -> i64 {
        if room.groups_left == 0 { 0 } else { self.later_table.bound(0, room.for_later_groups()) }
    }
}
