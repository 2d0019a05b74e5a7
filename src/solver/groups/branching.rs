//! A node's children, bounded from its own tables: more columns or rows of one size, or none.

use std::rc::Rc;

use bitvec::vec::BitVec;

use super::node::{Group, GroupNode, Lines, Open, Room, Setting, add, further_lines};
use super::tables::{Row, Tables, fill_sheet_table, sum, times};
use crate::knapsack::{Interrupted, Meter, Table};

/// A child counts for this work.
const CHILD_WORK: usize = 150;
/// Each row that a child could get counts for this work.
const ROW_WORK: usize = 8;

pub(super) struct Branching<'a, 'm> {
    pub setting: &'a Setting<'a>,
    pub node: &'a GroupNode,
    pub tables: &'a Tables,
    pub cutoff: i64,
    /// Up to so many equal lines are added one by one.
    pub single_lines: u32,
    /// The rows of the child at hand, and their sheet table.
    pub child_rows: &'a mut Vec<Row>,
    pub child_table: &'a mut Table,
    pub children: &'a mut Vec<GroupNode>,
    pub meter: &'a mut Meter<'m>,
}

/// A row that could be in a pattern that reaches the cutoff.
struct Candidate {
    row: Row,
    /// The most that the rest of the sheet adds to one such row.
    rest: i64,
    /// The best profit of its cell in a column of the length at hand.
    cell: i64,
    /// The best profit per length, times 2^32, of its cells in columns up to that length.
    rate: u128,
}

/// A child takes so many equal lines, and may take so many more.
struct Taken {
    count: u32,
    more: u32,
}

impl Branching<'_, '_> {
    /// Adds the children. Returns whether the node's groups, as they are, could reach the cutoff.
    pub fn run(mut self) -> Result<bool, Interrupted> {
        let Self { setting, tables, .. } = self;
        let room = self.node.room(setting);
        let mut candidates = Vec::new();
        for &row in &tables.rows {
            let after = room.after(setting.view.class_widths[row.class as usize]);
            let rest = sum(
                tables.base,
                tables.best_division(&tables.row_table, 0, after, self.meter)?.profit,
            );
            if sum(rest, row.profit) >= self.cutoff {
                candidates.push(Candidate { row, rest, cell: 0, rate: 0 });
            }
        }
        match self.node.open {
            Open::Columns(limit) => self.add_columns(limit, room, &mut candidates).map(|()| false),
            Open::Rows(_) => self.add_rows(room, &candidates),
        }
    }

    /// Up to two children that together take any number of lines from 1 to `most`.
    fn counts(&self, most: u32) -> impl Iterator<Item = Taken> + use<> {
        #[cfg(test)]
        if most > self.single_lines {
            support::reached::note("lines are halved");
        }
        let lower = if most > self.single_lines { most / 2 } else { most };
        let between = |count: u32, high: u32| Some(Taken { count, more: high.checked_sub(count)? });
        between(1, lower).into_iter().chain(between(lower + 1, most))
    }

    fn classes_of<'r>(&self, rows: impl Iterator<Item = &'r Row>) -> Rc<BitVec> {
        let mut classes = BitVec::repeat(false, self.setting.view.class_widths.len());
        rows.for_each(|row| classes.set(row.class as usize, true));
        Rc::new(classes)
    }

    fn add_columns(
        &mut self,
        limit: Lines,
        room: Room,
        candidates: &mut [Candidate],
    ) -> Result<(), Interrupted> {
        let Self { setting, tables, node, .. } = *self;
        let Some(widest) = candidates.first().map(|candidate| candidate.row.class) else {
            return Ok(());
        };
        let open_length = setting.view.length - node.group.length();
        for shapes in setting.by_length.chunk_by(|a, b| a.length == b.length) {
            let length = shapes[0].length;
            if length > limit.size.min(open_length) {
                break;
            }
            if setting.is_exact {
                candidates.iter_mut().for_each(|candidate| candidate.cell = 0);
            }
            let fitting = || shapes.iter().filter(|shape| shape.class >= widest);
            for shape in fitting() {
                let profit = tables.profits[shape.item_type as usize];
                let rate = ((profit as u128) << 32).div_ceil(length.into());
                for candidate in
                    candidates.iter_mut().take_while(|candidate| candidate.row.class <= shape.class)
                {
                    if setting.suits_row(shape, candidate.row.class) {
                        candidate.cell = candidate.cell.max(profit);
                        candidate.rate = candidate.rate.max(rate);
                    }
                }
            }
            // Each column has a piece of its own length, or a shorter column would do.
            let most = limit.most_of(length).min(open_length / length);
            let most =
                further_lines(&node.group.columns, length, setting.demand_of(fitting()), most);
            for Taken { count, more } in self.counts(most) {
                let left = open_length - count * length;
                let profit = |candidate: &Candidate| {
                    let by_table = tables
                        .open_length
                        .bound(setting.class_starts[candidate.row.class as usize], left);
                    // Later columns are no longer than these, so the rate bounds them too.
                    let by_rate = ((candidate.rate * u128::from(left)) >> 32).min(by_table as u128);
                    sum(times(candidate.cell, count), by_rate as i64)
                };
                if let Some(mut child) = self.child_with(room, candidates, profit)? {
                    add(&mut child.group.columns, length, count);
                    child.open = Open::Columns(Lines { size: length, count: more });
                    self.children.push(child);
                }
            }
        }
        if !node.group.columns.is_empty() {
            let child = self.child_with(room, candidates, |_| 0)?;
            self.children.extend(child.map(|child| GroupNode { open: Open::ANY_ROW, ..child }));
        }
        Ok(())
    }

    /// A copy of the node, unless it falls short where each candidate's further columns have so much profit.
    fn child_with(
        &mut self,
        room: Room,
        candidates: &[Candidate],
        profit: impl Fn(&Candidate) -> i64,
    ) -> Result<Option<GroupNode>, Interrupted> {
        let tables = self.tables;
        self.meter.spend(CHILD_WORK + ROW_WORK * candidates.len())?;
        self.child_rows.clear();
        for candidate @ &Candidate { row, rest, .. } in candidates {
            let profit = sum(tables.cells[row.class as usize], profit(candidate)).min(row.profit);
            self.child_rows
                .extend((sum(profit, rest) >= self.cutoff).then_some(Row { profit, ..row }));
        }
        if self.child_rows.is_empty() {
            return Ok(None);
        }
        fill_sheet_table(
            self.child_table,
            &self.setting.view,
            self.child_rows,
            room.for_rows(),
            self.meter,
        )?;
        let division = tables.best_division(self.child_table, 0, room, self.meter)?;
        let bound = sum(tables.base, division.profit).min(self.node.bound);
        let child = || GroupNode {
            bound,
            classes: self.classes_of(self.child_rows.iter()),
            ..self.node.clone()
        };
        Ok((bound >= self.cutoff).then(child))
    }

    fn add_rows(&mut self, room: Room, candidates: &[Candidate]) -> Result<bool, Interrupted> {
        let Self { setting: Setting { view, .. }, tables, node, .. } = *self;
        let classes = self.classes_of(candidates.iter().map(|candidate| &candidate.row));
        for (index, row) in
            tables.rows.iter().enumerate().filter(|(_, row)| classes[row.class as usize])
        {
            for Taken { count, more } in self.counts(row.count) {
                let after = room.after(count * view.class_widths[row.class as usize]);
                let first = index + usize::from(more == 0);
                let rest =
                    tables.best_division(&tables.row_table, first, after, self.meter)?.profit;
                let bound = sum(sum(tables.base, times(row.profit, count)), rest).min(node.bound);
                if bound >= self.cutoff {
                    let open = Open::Rows(Lines { size: row.class, count: more });
                    let mut child =
                        GroupNode { bound, open, classes: Rc::clone(&classes), ..node.clone() };
                    add(&mut child.group.rows, row.class, count);
                    self.children.push(child);
                    self.meter.spend(CHILD_WORK)?;
                }
            }
        }
        let bound = sum(tables.base, tables.profit_of_later_groups(room)).min(node.bound);
        let may_end = bound >= self.cutoff && !node.group.rows.is_empty();
        if may_end
            && view.class_widths.last().is_some_and(|&least| least <= room.for_later_groups())
        {
            self.children.push(GroupNode {
                bound,
                complete: node.groups().cloned().collect(),
                group: Group::default(),
                open: Open::ANY_COLUMN,
                classes: Rc::new(BitVec::repeat(true, classes.len())),
                ..node.clone()
            });
        }
        Ok(may_end)
    }
}
