//! The Lagrangian bound of a node, under the reduced profits v - λ. A cell is worth the best shape that fits it. A
//! row of the open group is worth its cells, and a knapsack over the length that has no columns yet. Later
//! groups count as two-stage strips, as each of their rows is one.

use smallvec::{SmallVec, smallvec};

use super::filling::Filling;
use super::node::{Group, GroupNode, Lines, Setting, add, further_lines};
use super::tables::{Row, Tables, fill_sheet_table, fill_strip_table, sum, times};
use crate::knapsack::{Interrupted, Meter, Pick, Span, Table};
use crate::model::Shape;
use crate::search::{CuttingPlanes, Relaxation, Worker};

/// Each shape counts for this work in one pass over the shapes.
const SHAPE_WORK: usize = 4;

/// The best shape for a cell.
#[derive(Clone, Copy, Default)]
struct Cell {
    profit: i64,
    item_type: u32,
}

/// What the relaxation of a node needs beside the tables.
#[derive(Default)]
pub(super) struct Scratch {
    /// By class: the cell in one column.
    column: Vec<Cell>,
    /// The width that the open group's further rows have in the best relaxed pattern.
    rows_width: u32,
    picks: Vec<Pick>,
}

pub(super) struct RelaxedNode<'a> {
    pub setting: &'a Setting<'a>,
    pub node: &'a mut GroupNode,
    pub tables: &'a mut Tables,
    pub scratch: &'a mut Scratch,
    pub filling: &'a mut Filling,
}

impl RelaxedNode<'_> {
    /// Finds which item types the node could cut, and how many rows of each class it could add.
    pub fn load(&mut self, meter: &mut Meter) -> Result<(), Interrupted> {
        let Self { setting, node, tables, .. } = self;
        let has_column = |group: &Group, shape: &Shape| {
            group.columns.iter().any(|columns| setting.suits_column(shape, columns.size))
        };
        let has_row = |group: &Group, shape: &Shape| {
            group.rows.iter().any(|rows| setting.suits_row(shape, rows.size))
        };
        let room = node.room(setting);
        let row_limit = node.open.rows();
        let longest_column =
            node.open.columns().size.min(setting.view.length - node.group.length());
        let may_have_column =
            |shape: &&Shape| shape.length <= longest_column || has_column(&node.group, shape);
        tables.is_live.clear();
        tables.is_live.resize(setting.item_types.len(), false);
        tables.rows.clear();
        for shapes in setting.view.classes() {
            let Shape { class, width, .. } = shapes[0];
            // Each row has a piece of its own width, or a narrower row would do.
            let pieces = setting.demand_of(shapes.iter().filter(may_have_column));
            let most = row_limit.most_of(class).min(room.for_rows() / width);
            let count = further_lines(&node.group.rows, class, pieces, most);
            let is_open = count > 0 && class >= row_limit.size && node.classes[class as usize];
            tables.rows.extend(is_open.then_some(Row { class, count, profit: 0 }));
            let may_get_row = is_open || (!setting.is_exact && !tables.rows.is_empty());
            for shape in shapes {
                let has_cell = |group| has_column(group, shape) && has_row(group, shape);
                tables.is_live[shape.item_type as usize] |= (room.groups_left > 0
                    && width <= room.open)
                    || (may_have_column(&shape) && (may_get_row || has_row(&node.group, shape)))
                    || node.complete.iter().any(has_cell);
            }
        }
        meter.spend(300 + 4 * SHAPE_WORK * setting.view.shapes.len())
    }

    /// Fills the tables at these multipliers, and returns their bound.
    pub fn fill(&mut self, multipliers: &[i64], meter: &mut Meter) -> Result<i64, Interrupted> {
        let Self { setting, node, tables, scratch, .. } = self;
        let view = &setting.view;
        let room = node.room(setting);
        tables.set_multipliers(setting, multipliers);
        for group in node.groups() {
            tables.cells.clear();
            tables.cells.resize(view.class_widths.len(), 0);
            for columns in &group.columns {
                let column = scratch.column(setting, &tables.profits, columns.size, meter)?;
                for (cells, cell) in tables.cells.iter_mut().zip(column) {
                    *cells = sum(*cells, times(cell.profit, columns.count));
                }
            }
            for rows in &group.rows {
                tables.base = sum(tables.base, times(tables.cells[rows.size as usize], rows.count));
            }
        }

        let column_limit = node.open.columns();
        let widest = tables.rows.first().map_or(u32::MAX, |row| row.class);
        let demand = |shape: &Shape| setting.item_types[shape.item_type as usize].demand;
        let in_further_columns = |shape: &Shape| {
            let fits = shape.length <= column_limit.size && shape.class >= widest;
            if fits { demand(shape).min(column_limit.most_of(shape.length).into()) } else { 0 }
        };
        // A search removes a coarse table's excess, as far as it gets.
        let mut best_row = |table: &mut Table, class: u32, length: u32, meter: &mut Meter| {
            let first = setting.class_starts[class as usize];
            if table.is_exact() {
                Ok(table.bound(first, length))
            } else {
                scratch.best(table, first, length, meter)
            }
        };
        let length = view.length - node.group.length();
        let Tables { open_length, profits, .. } = tables;
        fill_strip_table(open_length, setting, length, profits, in_further_columns, meter)?;
        for row in &mut tables.rows {
            let further = best_row(open_length, row.class, length, meter)?;
            row.profit = sum(tables.cells[row.class as usize], further);
        }
        fill_sheet_table(&mut tables.row_table, view, &tables.rows, room.for_rows(), meter)?;
        meter.spend(200 + 8 * SHAPE_WORK * view.shapes.len())?;
        if room.groups_left == 0 {
            scratch.rows_width = room.for_rows();
            let profit = scratch.best(&mut tables.row_table, 0, room.for_rows(), meter)?;
            return Ok(sum(tables.base, profit));
        }

        fill_strip_table(&mut tables.strip_table, setting, view.length, profits, demand, meter)?;
        tables.later_rows.clear();
        for shapes in view.classes().filter(|shapes| shapes[0].width <= room.open) {
            let class = shapes[0].class;
            let count = setting.demand_of(shapes).min(u32::MAX.into()) as u32;
            let profit = best_row(&mut tables.strip_table, class, view.length, meter)?;
            tables.later_rows.push(Row { class, count, profit });
        }
        fill_sheet_table(&mut tables.later_table, view, &tables.later_rows, room.open, meter)?;
        let division = tables.best_division(&tables.row_table, 0, room, meter)?;
        scratch.rows_width = division.rows_width;
        Ok(sum(tables.base, division.profit))
    }
}

impl Relaxation for RelaxedNode<'_> {
    fn evaluate(
        &mut self,
        multipliers: &[i64],
        worker: &mut Worker,
    ) -> Result<Option<i64>, Interrupted> {
        worker.statistics.evaluations += 1;
        let bound = self.fill(multipliers, &mut worker.meter)?;
        self.node.bound = self.node.bound.min(bound);
        Ok((self.node.bound >= worker.incumbent.cutoff()).then_some(bound))
    }

    fn multipliers(&self) -> &[i64] {
        &self.tables.multipliers
    }

    fn is_free(&self, item_type: usize) -> bool {
        self.tables.is_live[item_type]
    }

    /// Groups like the relaxed pattern fit the sheet, so the best so far are filled and offered.
    fn trace(
        &mut self,
        is_best: bool,
        model: &mut CuttingPlanes,
        worker: &mut Worker,
    ) -> Result<(), Interrupted> {
        let Self { setting, node, tables, scratch, filling } = self;
        let meter = &mut worker.meter;
        let mut count = |item_type: u32, rows: u32, columns: u32| {
            let value = setting.item_types[item_type as usize].value;
            model.add_pieces(item_type, f64::from(rows) * f64::from(columns), value);
        };
        let mut groups = Vec::from_iter(node.groups().cloned());
        let open = node.complete.len();
        let rows =
            scratch.best_rows(&mut tables.row_table, &tables.rows, scratch.rows_width, meter)?;
        rows.iter().for_each(|row| add(&mut groups[open].rows, row.class, row.count));
        for group in &groups {
            for columns in &group.columns {
                let column = scratch.column(setting, &tables.profits, columns.size, meter)?;
                for rows in group.rows.iter().filter(|rows| column[rows.size as usize].profit > 0) {
                    count(column[rows.size as usize].item_type, rows.count, columns.count);
                }
            }
        }
        let room = node.room(setting).after(scratch.rows_width);
        let mut later_rows = Vec::new();
        if room.groups_left > 0 {
            let width = room.for_later_groups();
            later_rows =
                scratch.best_rows(&mut tables.later_table, &tables.later_rows, width, meter)?;
        }
        let mut trace_columns = |table: &mut Table, length: u32, row: &Row| {
            scratch.best(table, setting.class_starts[row.class as usize], length, meter)?;
            Ok(SmallVec::from_iter(scratch.picks.iter().map(|pick| {
                let shape = &setting.view.shapes[pick.entry as usize];
                count(shape.item_type, row.count, pick.count);
                Lines { size: shape.length, count: pick.count }
            })))
        };
        // The rows with the most profit decide the open group's further columns.
        let main = rows.iter().max_by_key(|row| times(row.profit, row.count)).map(|row| row.class);
        let open_length = setting.view.length - node.group.length();
        for row in &rows {
            let columns = trace_columns(&mut tables.open_length, open_length, row)?;
            groups[open].columns.extend(columns.into_iter().filter(|_| main == Some(row.class)));
        }
        for row in &later_rows {
            let columns = trace_columns(&mut tables.strip_table, setting.view.length, row)?;
            let rows = smallvec![Lines { size: row.class, count: row.count }];
            groups.push(Group { columns, rows });
        }
        model.end_column(0);
        if is_best && worker.tuning.heuristics {
            groups.truncate(setting.groups);
            filling.offer(setting, &groups, worker)?;
        }
        Ok(())
    }
}

impl Scratch {
    /// The profit of the best selection from entry `first` on, which is left in `picks`.
    fn best(
        &mut self,
        table: &mut Table,
        first: usize,
        room: u32,
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        self.picks.clear();
        table.best(Span::starting_at(first), room, 0, &mut self.picks, meter)
    }

    /// The best of a sheet table's `rows` in so much width, each with the number taken.
    fn best_rows(
        &mut self,
        table: &mut Table,
        rows: &[Row],
        width: u32,
        meter: &mut Meter,
    ) -> Result<Vec<Row>, Interrupted> {
        self.best(table, 0, width, meter)?;
        let row = |pick: &Pick| Row { count: pick.count, ..rows[pick.entry as usize] };
        Ok(self.picks.iter().map(row).collect())
    }

    /// By class: the cell in a column of this length.
    fn column(
        &mut self,
        setting: &Setting,
        profits: &[i64],
        length: u32,
        meter: &mut Meter,
    ) -> Result<&[Cell], Interrupted> {
        self.column.resize(setting.view.class_widths.len(), Cell::default());
        let mut best = Cell::default();
        let mut class = u32::MAX;
        for shape in setting.view.shapes.iter().rev() {
            if setting.is_exact && std::mem::replace(&mut class, shape.class) != shape.class {
                best = Cell::default();
            }
            let profit = profits[shape.item_type as usize];
            if setting.suits_column(shape, length) && profit > best.profit {
                best = Cell { profit, item_type: shape.item_type };
            }
            self.column[shape.class as usize] = best;
        }
        meter.spend(SHAPE_WORK * setting.view.shapes.len())?;
        Ok(&self.column)
    }
}
