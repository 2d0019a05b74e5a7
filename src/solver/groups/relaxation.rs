//! The Lagrangian bound of a node, under the gains v - λ. A cell is worth the best shape that fits it. A
//! row of the open grid is worth its cells, and a knapsack over the length that has no columns yet. Later
//! grids count as two-stage strips.

use super::node::{Grid, Lines, Node, Open, Room, add, count_of};
use super::strips::{Crosswise, Lengthwise, Row, sum, times};
use crate::knapsack::{Interrupted, Meter, Resolution};
use crate::model::{ItemType, Shape, View};
use crate::search::work;

/// The most ways to divide the open width between a grid and the later ones that are looked at one by one.
const MOST_DIVISIONS: u32 = 4096;

/// What a node is relaxed in.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub view: &'a View,
    pub item_types: &'a [ItemType],
    pub is_exact: bool,
    pub groups: usize,
}

#[derive(Default)]
pub(super) struct Tables {
    /// For each item type: whether the node could cut it, and its multiplier, which is 0 if not.
    pub is_live: Vec<bool>,
    pub multipliers: Vec<i64>,
    pub gains: Vec<i64>,
    /// Σ λ·b, and the gain of the complete grids and of the open one's rows so far.
    pub base: i64,
    /// For each class: the gain of a row's cells in the open grid's columns so far.
    pub cells: Vec<i64>,
    pub open_length: Lengthwise,
    pub rows: Crosswise,
    /// For the later grids.
    strip_table: Lengthwise,
    sheet_table: Crosswise,
    /// For each class: the best gain in one column, and its shape.
    column: Vec<(i64, u32)>,
    /// The width that the open grid's further rows have in the best relaxed pattern.
    rows_width: u32,
}

/// The best relaxed pattern.
#[derive(Default)]
pub(super) struct Traced {
    /// `(item type, pieces)`; an item type may come more than once.
    pub uses: Vec<(usize, u64)>,
    /// Grids like it that fit the sheet.
    pub grids: Vec<Grid>,
}

impl Setting<'_> {
    fn holds(self, lines: &[Lines], size: u32, is_large_enough: impl Fn(u32) -> bool) -> bool {
        match self.is_exact {
            true => lines.iter().any(|own| own.size == size),
            false => lines.first().is_some_and(|own| is_large_enough(own.size)),
        }
    }

    fn has_column_for(self, grid: &Grid, shape: &Shape) -> bool {
        self.holds(&grid.columns, shape.length, |length| length >= shape.length)
    }

    fn has_row_for(self, grid: &Grid, shape: &Shape) -> bool {
        self.holds(&grid.rows, shape.class, |class| class <= shape.class)
    }

    /// Whether the open grid has a column for the shape, or may get one.
    fn may_take(self, node: &Node, open_length: u32, shape: &Shape) -> bool {
        self.has_column_for(&node.grid, shape)
            || matches!(node.open, Open::Columns(next) if shape.length <= next.size.min(open_length))
    }
}

impl Tables {
    pub fn new(resolution: Resolution) -> Self {
        let [open_length, strip_table] = [resolution; 2].map(Lengthwise::new);
        let [rows, sheet_table] = [resolution; 2].map(Crosswise::new);
        Self { open_length, rows, strip_table, sheet_table, ..Self::default() }
    }

    /// Takes a node: which item types it could cut, and how many rows of each class it could add.
    pub fn load(
        &mut self,
        setting: Setting,
        node: &Node,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let Setting { view, item_types, .. } = setting;
        let (room, open_length) =
            (node.room(view, setting.groups), view.length - node.grid.length());
        let next = if let Open::Rows(next) = node.open {
            next
        } else {
            Lines { size: 0, count: u32::MAX }
        };
        self.is_live.clear();
        self.is_live.resize(item_types.len(), false);
        self.rows.rows.clear();
        for shapes in view.shapes.chunk_by(|a, b| a.class == b.class) {
            let (class, width) = (shapes[0].class, shapes[0].width);
            let fitting =
                || shapes.iter().filter(|shape| setting.may_take(node, open_length, shape));
            // Each row has a piece of its own width.
            let pieces = fitting()
                .map(|shape| item_types[shape.item_type as usize].demand)
                .fold(0, u64::saturating_add);
            let most =
                if class == next.size { next.count } else { u32::MAX }.min(room.for_rows() / width);
            let count = pieces
                .saturating_sub(count_of(&node.grid.rows, class).into())
                .min(most.into()) as u32;
            let is_open = count > 0 && class >= next.size && node.classes[class as usize];
            self.rows.rows.extend(is_open.then_some(Row { class, count, gain: 0 }));
            let has_row = is_open || (!setting.is_exact && !self.rows.rows.is_empty());
            for shape in fitting().filter(|shape| has_row || setting.has_row_for(&node.grid, shape))
            {
                self.is_live[shape.item_type as usize] = true;
            }
            for shape in shapes {
                let has_cell =
                    |grid| setting.has_column_for(grid, shape) && setting.has_row_for(grid, shape);
                self.is_live[shape.item_type as usize] |= (room.grids_left > 0
                    && width <= room.open)
                    || node.complete.iter().any(has_cell);
            }
        }
        meter.spend(300 + 4 * work::GRID_SHAPE * view.shapes.len())
    }

    /// The loaded node's bound at these multipliers.
    pub fn evaluate(
        &mut self,
        setting: Setting,
        node: &Node,
        multipliers: &[i64],
        meter: &mut Meter,
    ) -> Result<i64, Interrupted> {
        let Setting { view, item_types, is_exact, .. } = setting;
        let room = node.room(view, setting.groups);
        self.multipliers.clear();
        self.multipliers.extend(
            multipliers.iter().zip(&self.is_live).map(|(&own, &is_live)| own * i64::from(is_live)),
        );
        let priced = || item_types.iter().zip(&self.multipliers).zip(&self.is_live);
        self.gains.clear();
        self.gains.extend(
            priced()
                .map(|((item_type, own), &is_live)| (item_type.value - own) * i64::from(is_live)),
        );
        self.base =
            priced().map(|((item_type, &own), _)| times(own, item_type.demand)).fold(0, sum);
        for grid in node.grids() {
            self.fill_cells(setting, grid, meter)?;
            self.base = grid
                .rows
                .iter()
                .map(|rows| times(self.cells[rows.size as usize], rows.count.into()))
                .fold(self.base, sum);
        }

        let gains = &self.gains;
        let offer = |shape: &Shape| {
            (gains[shape.item_type as usize], item_types[shape.item_type as usize].demand)
        };
        let (next, widest) = (
            if let Open::Columns(next) = node.open { next } else { Lines { size: 0, count: 0 } },
            self.rows.rows.first().map_or(u32::MAX, |row| row.class),
        );
        let in_further_columns = |shape: &Shape| match offer(shape) {
            _ if shape.length > next.size || shape.class < widest => (0, 0),
            (gain, demand) if shape.length == next.size => (gain, demand.min(next.count.into())),
            offer => offer,
        };
        self.open_length.fill(
            (view, is_exact),
            view.length - node.grid.length(),
            in_further_columns,
            meter,
        )?;
        for row in &mut self.rows.rows {
            row.gain = sum(
                self.cells[row.class as usize],
                self.open_length.best(row.class as usize, meter)?,
            );
        }
        self.rows.fill(view, room.for_rows(), meter)?;
        meter.spend(200 + 8 * work::GRID_SHAPE * view.shapes.len())?;
        if room.grids_left == 0 {
            self.rows_width = room.for_rows();
            return Ok(sum(self.base, self.rows.best(meter)?));
        }

        self.strip_table.fill((view, is_exact), view.length, offer, meter)?;
        self.sheet_table.rows.clear();
        for shapes in
            view.shapes.chunk_by(|a, b| a.class == b.class).filter(|own| own[0].width <= room.open)
        {
            let (class, pieces) = (
                shapes[0].class,
                shapes.iter().map(|shape| offer(shape).1).fold(0, u64::saturating_add),
            );
            let gain = self.strip_table.best(class as usize, meter)?;
            self.sheet_table.rows.push(Row {
                class,
                count: pieces.min(u32::MAX.into()) as u32,
                gain,
            });
        }
        self.sheet_table.fill(view, room.open, meter)?;
        let gain;
        (gain, self.rows_width) = self.gain_in_room(&self.rows, 0, room, meter)?;
        Ok(sum(self.base, gain))
    }

    /// The most that `rows` from the place `first` on and the later grids gain in the `room`, and the
    /// width of those rows then.
    pub fn gain_in_room(
        &self,
        rows: &Crosswise,
        first: usize,
        room: Room,
        meter: &mut Meter,
    ) -> Result<(i64, u32), Interrupted> {
        let most = room.for_rows();
        if room.grids_left == 0 {
            return Ok((rows.bound(first, most), most));
        }
        // No later grid is wider than this one, so up to here more rows leave the later ones more room too.
        let least = ((u64::from(room.open - room.for_later_grids()) / (room.grids_left + 1))
            as u32)
            .min(most);
        let (step, mut best) = (1 + (most - least) / MOST_DIVISIONS, (-1, most));
        for low in (least..=most).step_by(step as usize) {
            let high = (low + (step - 1)).min(most);
            let later_width = (room.open - low)
                .min(Room { open: room.open, ..room.after(high) }.for_later_grids());
            best =
                best.max((rows.bound(first, high) + self.sheet_table.bound(0, later_width), high));
        }
        meter.spend(3 * ((most - least) / step) as usize)?;
        Ok((sum(best.0, 0), best.1))
    }

    pub fn gain_of_later_grids(&self, room: Room) -> i64 {
        if room.grids_left == 0 { 0 } else { self.sheet_table.bound(0, room.for_later_grids()) }
    }

    fn fill_cells(
        &mut self,
        setting: Setting,
        grid: &Grid,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        self.cells.clear();
        self.cells.resize(setting.view.class_widths.len(), 0);
        for columns in &grid.columns {
            self.fill_column(setting, columns.size);
            for (cells, best) in self.cells.iter_mut().zip(&self.column) {
                *cells = sum(*cells, times(best.0, columns.count.into()));
            }
            meter.spend(work::GRID_SHAPE * setting.view.shapes.len())?;
        }
        Ok(())
    }

    fn fill_column(&mut self, Setting { view, is_exact, .. }: Setting, length: u32) {
        self.column.resize(view.class_widths.len(), (0, 0));
        let (mut best, mut class) = ((0, 0), u32::MAX);
        for (at, shape) in view.shapes.iter().enumerate().rev() {
            if is_exact && std::mem::replace(&mut class, shape.class) != shape.class {
                best = (0, 0);
            }
            let fits = shape.length == length || (shape.length < length && !is_exact);
            if fits && self.gains[shape.item_type as usize] > best.0 {
                best = (self.gains[shape.item_type as usize], at as u32);
            }
            self.column[shape.class as usize] = best;
        }
    }

    pub fn trace(
        &mut self,
        setting: Setting,
        node: &Node,
        traced: &mut Traced,
        meter: &mut Meter,
    ) -> Result<(), Interrupted> {
        let (view, room) = (setting.view, node.room(setting.view, setting.groups));
        traced.uses.clear();
        traced.grids.clear();
        traced.grids.extend(node.grids().cloned());
        let (rows, open) = (self.rows.chosen(view, self.rows_width, meter)?, node.complete.len());
        rows.iter().for_each(|row| add(&mut traced.grids[open].rows, row.class, row.count));
        for grid in &traced.grids {
            for columns in &grid.columns {
                self.fill_column(setting, columns.size);
                let cells =
                    grid.rows.iter().map(|rows| (self.column[rows.size as usize], rows.count));
                traced.uses.extend(cells.filter(|cell| cell.0.0 > 0).map(|((_, shape), rows)| {
                    (
                        view.shapes[shape as usize].item_type as usize,
                        u64::from(rows) * u64::from(columns.count),
                    )
                }));
                meter.spend(work::GRID_SHAPE * view.shapes.len())?;
            }
        }
        let mut columns_of = |table: &mut Lengthwise, row: &Row| {
            let mut columns = smallvec::SmallVec::<[Lines; 6]>::new();
            for (shape, count) in table.pieces(row.class as usize, meter)? {
                let pieces = u64::from(row.count) * u64::from(count);
                traced.uses.push((view.shapes[shape].item_type as usize, pieces));
                columns.push(Lines { size: view.shapes[shape].length, count });
            }
            Ok(columns)
        };
        // The rows that gain most decide the open grid's further columns.
        let main = (0..rows.len()).max_by_key(|&at| times(rows[at].gain, rows[at].count.into()));
        for (at, row) in rows.iter().enumerate() {
            let columns = columns_of(&mut self.open_length, row)?;
            traced.grids[open].columns.extend(columns.into_iter().filter(|_| main == Some(at)));
        }
        if room.grids_left > 0 {
            let idle = &mut Meter::new(u64::MAX / 2, &|_| false);
            for row in self.sheet_table.chosen(
                view,
                room.after(self.rows_width).for_later_grids(),
                idle,
            )? {
                let rows = smallvec::smallvec![Lines { size: row.class, count: row.count }];
                traced.grids.push(Grid { columns: columns_of(&mut self.strip_table, &row)?, rows });
            }
            traced.grids.truncate(setting.groups);
        }
        Ok(())
    }
}
