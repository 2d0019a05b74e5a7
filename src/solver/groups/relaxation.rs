//! The Lagrangian bound of a node, under the reduced profits v - λ. A cell is worth the best shape that fits it. A
//! row of the open group is worth its cells, and a knapsack over the length that has no columns yet. Later
//! groups count as two-stage strips, as each of their rows is one.

use fearless_simd::Level;
use smallvec::{SmallVec, smallvec};

use super::node::{Group, GroupNode, Lines, Room, Setting, add, further_lines};
use crate::knapsack::{Interrupted, MOST_PROFIT, Meter, Pick, Resolution, Span, Table};
use crate::model::{Shape, View};

/// At most this many ways to divide the open width between a group and the later ones are looked at one by one.
const MOST_DIVISIONS: u32 = 4096;
/// Each shape counts for this work in one pass over the shapes.
const SHAPE_WORK: usize = 4;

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

/// The best shape for a cell.
#[derive(Clone, Copy, Default)]
struct Cell {
    profit: i64,
    item_type: u32,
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
    strip_table: Table,
    /// The rows of the later groups, and their sheet table.
    later_rows: Vec<Row>,
    later_table: Table,
    /// By class: the cell in one column.
    column: Vec<Cell>,
    /// The width that the open group's further rows have in the best relaxed pattern.
    rows_width: u32,
    picks: Vec<Pick>,
}

/// The best relaxed pattern.
#[derive(Default)]
pub(super) struct Traced {
    /// `(item type, pieces)`; an item type may come more than once.
    pub uses: Vec<(usize, u64)>,
    /// Groups like it that fit the sheet.
    pub groups: Vec<Group>,
}

/// How the open width is best divided between the open group's further rows and the later groups.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Division {
    pub profit: i64,
    rows_width: u32,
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

impl Setting<'_> {
    /// Fills a strip table whose entry `i` is shape `i`, of which a row may have `most` pieces.
    fn fill_strip_table(
        &self,
        table: &mut Table,
        length: u32,
        profits: &[i64],
        most: impl Fn(&Shape) -> u64,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        table.entries.clear();
        for class in self.view.classes() {
            for shape in class {
                let profit = profits[shape.item_type as usize];
                let wanted = if profit > 0 { most(shape) } else { 0 };
                let count = if wanted > 0 { wanted.min((length / shape.length).into()) } else { 0 };
                table.push(shape.length, count as u32, profit);
            }
            if self.is_exact {
                table.end_chain();
            }
        }
        table.fill(length, meter)
    }

    /// The profit of a class's best row in a strip table, with a coarse table's excess removed as far as its search gets.
    fn best_row(
        &self,
        table: &mut Table,
        class: u32,
        length: u32,
        picks: &mut Vec<Pick>,
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        let first = self.class_starts[class as usize];
        if table.is_exact() {
            return Ok(table.bound(first, length));
        }
        picks.clear();
        table.best(Span::starting_at(first), length, 0, picks, meter)
    }

    fn has_column_for(&self, group: &Group, shape: &Shape) -> bool {
        group.columns.iter().any(|columns| self.suits_column(shape, columns.size))
    }

    fn has_row_for(&self, group: &Group, shape: &Shape) -> bool {
        group.rows.iter().any(|rows| self.suits_row(shape, rows.size))
    }
}

impl Tables {
    pub fn new(resolution: Resolution) -> Self {
        let [open_length, row_table, strip_table, later_table] =
            std::array::from_fn(|_| Table::new(resolution, Level::new()));
        Self { open_length, row_table, strip_table, later_table, ..Self::default() }
    }

    /// Takes a node: which item types it could cut, and how many rows of each class it could add.
    pub fn load(
        &mut self,
        setting: &Setting,
        node: &GroupNode,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let room = node.room(setting);
        let row_limit = node.open.rows();
        let longest_column =
            node.open.columns().size.min(setting.view.length - node.group.length());
        let may_have_column = |shape: &&Shape| {
            shape.length <= longest_column || setting.has_column_for(&node.group, shape)
        };
        self.is_live.clear();
        self.is_live.resize(setting.item_types.len(), false);
        self.rows.clear();
        for shapes in setting.view.classes() {
            let Shape { class, width, .. } = shapes[0];
            // Each row has a piece of its own width, or a narrower row would do.
            let pieces = setting.demand_of(shapes.iter().filter(may_have_column));
            let most = row_limit.most_of(class).min(room.for_rows() / width);
            let count = further_lines(&node.group.rows, class, pieces, most);
            let is_open = count > 0 && class >= row_limit.size && node.classes[class as usize];
            self.rows.extend(is_open.then_some(Row { class, count, profit: 0 }));
            let may_get_row = is_open || (!setting.is_exact && !self.rows.is_empty());
            for shape in shapes {
                let has_cell = |group| {
                    setting.has_column_for(group, shape) && setting.has_row_for(group, shape)
                };
                self.is_live[shape.item_type as usize] |= (room.groups_left > 0
                    && width <= room.open)
                    || (may_have_column(&shape)
                        && (may_get_row || setting.has_row_for(&node.group, shape)))
                    || node.complete.iter().any(has_cell);
            }
        }
        meter.spend(300 + 4 * SHAPE_WORK * setting.view.shapes.len())
    }

    /// The loaded node's bound at these multipliers.
    pub fn evaluate(
        &mut self,
        setting: &Setting,
        node: &GroupNode,
        multipliers: &[i64],
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        let view = &setting.view;
        let room = node.room(setting);
        self.set_multipliers(setting, multipliers);
        for group in node.groups() {
            self.fill_cells(setting, group, meter)?;
            for rows in &group.rows {
                self.base = sum(self.base, times(self.cells[rows.size as usize], rows.count));
            }
        }

        let column_limit = node.open.columns();
        let widest = self.rows.first().map_or(u32::MAX, |row| row.class);
        let demand = |shape: &Shape| setting.item_types[shape.item_type as usize].demand;
        let in_further_columns = |shape: &Shape| {
            let fits = shape.length <= column_limit.size && shape.class >= widest;
            if fits { demand(shape).min(column_limit.most_of(shape.length).into()) } else { 0 }
        };
        let open_length = view.length - node.group.length();
        setting.fill_strip_table(
            &mut self.open_length,
            open_length,
            &self.profits,
            in_further_columns,
            meter,
        )?;
        for row in &mut self.rows {
            let further = setting.best_row(
                &mut self.open_length,
                row.class,
                open_length,
                &mut self.picks,
                meter,
            )?;
            row.profit = sum(self.cells[row.class as usize], further);
        }
        fill_sheet_table(&mut self.row_table, view, &self.rows, room.for_rows(), meter)?;
        meter.spend(200 + 8 * SHAPE_WORK * view.shapes.len())?;
        if room.groups_left == 0 {
            self.rows_width = room.for_rows();
            self.picks.clear();
            let profit = self.row_table.best(
                Span::starting_at(0),
                self.rows_width,
                0,
                &mut self.picks,
                meter,
            )?;
            return Ok(sum(self.base, profit));
        }

        setting.fill_strip_table(
            &mut self.strip_table,
            view.length,
            &self.profits,
            demand,
            meter,
        )?;
        self.later_rows.clear();
        for shapes in view.classes().filter(|shapes| shapes[0].width <= room.open) {
            let class = shapes[0].class;
            let count = setting.demand_of(shapes).min(u32::MAX.into()) as u32;
            let profit = setting.best_row(
                &mut self.strip_table,
                class,
                view.length,
                &mut self.picks,
                meter,
            )?;
            self.later_rows.push(Row { class, count, profit });
        }
        fill_sheet_table(&mut self.later_table, view, &self.later_rows, room.open, meter)?;
        let division = self.best_division(&self.row_table, 0, room, meter)?;
        self.rows_width = division.rows_width;
        Ok(sum(self.base, division.profit))
    }

    /// Sets the profits too, and makes `base` the constant term.
    fn set_multipliers(&mut self, setting: &Setting, multipliers: &[i64]) {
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

    fn fill_cells(
        &mut self,
        setting: &Setting,
        group: &Group,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.cells.clear();
        self.cells.resize(setting.view.class_widths.len(), 0);
        for columns in &group.columns {
            self.fill_column(setting, columns.size, meter)?;
            for (cells, cell) in self.cells.iter_mut().zip(&self.column) {
                *cells = sum(*cells, times(cell.profit, columns.count));
            }
        }
        Ok(())
    }

    fn fill_column(
        &mut self,
        setting: &Setting,
        length: u32,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.column.resize(setting.view.class_widths.len(), Cell::default());
        let mut best = Cell::default();
        let mut class = u32::MAX;
        for shape in setting.view.shapes.iter().rev() {
            if setting.is_exact && std::mem::replace(&mut class, shape.class) != shape.class {
                best = Cell::default();
            }
            let profit = self.profits[shape.item_type as usize];
            if setting.suits_column(shape, length) && profit > best.profit {
                best = Cell { profit, item_type: shape.item_type };
            }
            self.column[shape.class as usize] = best;
        }
        meter.spend(SHAPE_WORK * setting.view.shapes.len())
    }

    /// Finds the relaxed pattern of the last evaluation.
    pub fn trace(
        &mut self,
        setting: &Setting,
        node: &GroupNode,
        traced: &mut Traced,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Traced { uses, groups } = traced;
        uses.clear();
        groups.clear();
        groups.extend(node.groups().cloned());
        let open = node.complete.len();
        let rows = trace_rows(&mut self.row_table, &self.rows, self.rows_width, meter)?;
        rows.iter().for_each(|row| add(&mut groups[open].rows, row.class, row.count));
        for group in &*groups {
            for columns in &group.columns {
                self.fill_column(setting, columns.size, meter)?;
                for rows in &group.rows {
                    let cell = self.column[rows.size as usize];
                    let pieces = u64::from(rows.count) * u64::from(columns.count);
                    uses.extend((cell.profit > 0).then_some((cell.item_type as usize, pieces)));
                }
            }
        }
        let picks = &mut self.picks;
        let mut trace_columns = |table: &mut Table, length: u32, row: &Row, meter: &mut Meter| {
            picks.clear();
            table.best(
                Span::starting_at(setting.class_starts[row.class as usize]),
                length,
                0,
                picks,
                meter,
            )?;
            Ok(SmallVec::from_iter(picks.iter().map(|pick| {
                let shape = &setting.view.shapes[pick.entry as usize];
                uses.push((shape.item_type as usize, u64::from(row.count) * u64::from(pick.count)));
                Lines { size: shape.length, count: pick.count }
            })))
        };
        // The rows with the most profit decide the open group's further columns.
        let main = rows.iter().max_by_key(|row| times(row.profit, row.count)).map(|row| row.class);
        let open_length = setting.view.length - node.group.length();
        for row in &rows {
            let columns = trace_columns(&mut self.open_length, open_length, row, meter)?;
            groups[open].columns.extend(columns.into_iter().filter(|_| main == Some(row.class)));
        }
        let room = node.room(setting).after(self.rows_width);
        if room.groups_left > 0 {
            for row in
                trace_rows(&mut self.later_table, &self.later_rows, room.for_later_groups(), meter)?
            {
                let columns =
                    trace_columns(&mut self.strip_table, setting.view.length, &row, meter)?;
                groups.push(Group {
                    columns,
                    rows: smallvec![Lines { size: row.class, count: row.count }],
                });
            }
            groups.truncate(setting.groups);
        }
        Ok(())
    }
}

/// The best of a sheet table's `rows` in so much width, each with the number taken.
fn trace_rows(
    table: &mut Table,
    rows: &[Row],
    width: u32,
    meter: &mut Meter,
) -> Result<Vec<Row>, Interrupted> {
    let mut picks = Vec::new();
    table.best(Span::starting_at(0), width, 0, &mut picks, meter)?;
    Ok(picks.iter().map(|pick| Row { count: pick.count, ..rows[pick.entry as usize] }).collect())
}
