//! A node's children, bounded from its own tables: one more item type of column or row, or none.

use std::rc::Rc;

use bitvec::vec::BitVec;

use super::node::{Grid, Lines, Node, Open, Room, add, count_of};
use super::relaxation::{Setting, Tables};
use super::strips::{Crosswise, Row, sum, times};
use crate::knapsack::{Interrupted, Meter};
use crate::search::work;

pub(super) struct Branching<'a, 'm> {
    pub setting: Setting<'a>,
    /// The view's shapes by rising length.
    pub by_length: &'a [u32],
    pub node: &'a Node,
    pub relaxation: &'a Tables,
    pub needed: i64,
    pub single_lines: u32,
    /// For a child's rows.
    pub rows: &'a mut Crosswise,
    pub children: &'a mut Vec<Node>,
    pub meter: &'a mut Meter<'m>,
}

/// A row that may stay, and the most that the rest of the sheet adds to one.
struct Candidate {
    row: Row,
    rest: i64,
}

impl Branching<'_, '_> {
    /// Adds the children. Returns whether the node's grids, as they are, could reach the needed value.
    pub fn run(mut self) -> Result<bool, Interrupted> {
        let (view, relaxation) = (self.setting.view, self.relaxation);
        let (room, mut candidates) = (self.node.room(view, self.setting.groups), Vec::new());
        for &row in &relaxation.rows.rows {
            let after = room.after(view.class_widths[row.class as usize]);
            let rest = sum(
                relaxation.base,
                relaxation.gain_in_room(&relaxation.rows, 0, after, self.meter)?.0,
            );
            candidates
                .extend((sum(rest, row.gain) >= self.needed).then_some(Candidate { row, rest }));
        }
        match self.node.open {
            Open::Columns(next) => self.add_columns(next, room, &candidates).map(|()| false),
            Open::Rows(_) => self.add_rows(room, &candidates),
        }
    }

    /// The children take `(so many lines, and may take so many more)`: together any number from 1 to `most`.
    fn counts(&self, most: u32) -> impl Iterator<Item = (u32, u32)> + use<> {
        #[cfg(test)]
        if most > self.single_lines {
            support::reached::note("lines are halved");
        }
        let lower = if most > self.single_lines { most / 2 } else { most };
        [(1, lower), (lower + 1, most)]
            .into_iter()
            .filter(|range| range.0 <= range.1)
            .map(|(low, high)| (low, high - low))
    }

    fn classes_of<'r>(&self, rows: impl Iterator<Item = &'r Row>) -> Rc<BitVec> {
        let mut classes = BitVec::repeat(false, self.setting.view.class_widths.len());
        rows.for_each(|row| classes.set(row.class as usize, true));
        Rc::new(classes)
    }

    fn add_columns(
        &mut self,
        next: Lines,
        room: Room,
        candidates: &[Candidate],
    ) -> Result<(), Interrupted> {
        let (Setting { view, item_types, is_exact, .. }, relaxation, node) =
            (self.setting, self.relaxation, self.node);
        let Some(widest) = candidates.first().map(|own| own.row.class) else { return Ok(()) };
        let (open, shape) =
            (view.length - node.grid.length(), |at: &u32| &view.shapes[*at as usize]);
        // For each candidate: the best gain of a cell so far, and the best for its length.
        let mut best = vec![(0_i64, 0_u128); candidates.len()];
        for shapes in self.by_length.chunk_by(|a, b| shape(a).length == shape(b).length) {
            let (length, mut pieces) = (shape(&shapes[0]).length, 0_u64);
            if length > next.size.min(open) {
                break;
            }
            if is_exact {
                best.iter_mut().for_each(|best| best.0 = 0);
            }
            for shape in shapes.iter().map(shape).filter(|shape| shape.class >= widest) {
                let gain = relaxation.gains[shape.item_type as usize];
                let rate = ((gain as u128) << 32).div_ceil(length.into());
                let holding = candidates
                    .iter()
                    .zip(&mut best)
                    .take_while(|own| own.0.row.class <= shape.class);
                for (_, best) in holding.filter(|own| !is_exact || own.0.row.class == shape.class) {
                    *best = (best.0.max(gain), best.1.max(rate));
                }
                pieces = pieces.saturating_add(item_types[shape.item_type as usize].demand);
            }
            // Each column has a piece of its own length.
            let most = if length == next.size { next.count } else { u32::MAX }.min(open / length);
            let most =
                pieces.saturating_sub(count_of(&node.grid.columns, length).into()).min(most.into());
            for (count, more) in self.counts(most as u32) {
                let left = open - count * length;
                let gain = |at: usize| {
                    let (class, (cell, rate)) = (candidates[at].row.class as usize, best[at]);
                    let by_rate = ((rate * u128::from(left)) >> 32).min(i64::MAX as u128) as i64;
                    sum(
                        times(cell, count.into()),
                        relaxation.open_length.bound(class, left).min(by_rate),
                    )
                };
                if let Some(mut child) = self.child_with(room, candidates, gain)? {
                    add(&mut child.grid.columns, length, count);
                    self.children.push(Node {
                        open: Open::Columns(Lines { size: length, count: more }),
                        ..child
                    });
                }
            }
        }
        if !node.grid.columns.is_empty() {
            let child = self.child_with(room, candidates, |_| 0)?;
            self.children.extend(child.map(|child| Node { open: Open::ANY_ROW, ..child }));
        }
        Ok(())
    }

    /// A copy of the node, unless it falls short where each candidate's further columns gain so much.
    fn child_with(
        &mut self,
        room: Room,
        candidates: &[Candidate],
        gain: impl Fn(usize) -> i64,
    ) -> Result<Option<Node>, Interrupted> {
        let relaxation = self.relaxation;
        self.meter.spend(work::GRID_CHILD + work::GRID_ROW * candidates.len())?;
        self.rows.rows.clear();
        for (at, &Candidate { row, rest }) in candidates.iter().enumerate() {
            let gain = sum(relaxation.cells[row.class as usize], gain(at)).min(row.gain);
            self.rows.rows.extend((sum(gain, rest) >= self.needed).then_some(Row { gain, ..row }));
        }
        if self.rows.rows.is_empty() {
            return Ok(None);
        }
        self.rows.fill(self.setting.view, room.for_rows(), self.meter)?;
        let bound =
            sum(relaxation.base, relaxation.gain_in_room(self.rows, 0, room, self.meter)?.0)
                .min(self.node.bound);
        Ok((bound >= self.needed).then(|| Node {
            bound,
            classes: self.classes_of(self.rows.rows.iter()),
            ..self.node.clone()
        }))
    }

    fn add_rows(&mut self, room: Room, candidates: &[Candidate]) -> Result<bool, Interrupted> {
        let (view, relaxation, node) = (self.setting.view, self.relaxation, self.node);
        let classes = self.classes_of(candidates.iter().map(|own| &own.row));
        for (at, row) in
            relaxation.rows.rows.iter().enumerate().filter(|own| classes[own.1.class as usize])
        {
            for (count, more) in self.counts(row.count) {
                let after = room.after(count * view.class_widths[row.class as usize]);
                let rest = relaxation
                    .gain_in_room(&relaxation.rows, at + usize::from(more == 0), after, self.meter)?
                    .0;
                let bound =
                    sum(sum(relaxation.base, times(row.gain, count.into())), rest).min(node.bound);
                if bound >= self.needed {
                    let open = Open::Rows(Lines { size: row.class, count: more });
                    let mut child =
                        Node { bound, open, classes: Rc::clone(&classes), ..node.clone() };
                    add(&mut child.grid.rows, row.class, count);
                    self.children.push(child);
                    self.meter.spend(work::GRID_CHILD)?;
                }
            }
        }
        let bound = sum(relaxation.base, relaxation.gain_of_later_grids(room)).min(node.bound);
        let may_end = bound >= self.needed && !node.grid.rows.is_empty();
        if may_end && view.class_widths.last().is_some_and(|&least| least <= room.for_later_grids())
        {
            self.children.push(Node {
                bound,
                complete: node.grids().cloned().collect(),
                grid: Grid::default(),
                open: Open::ANY_COLUMN,
                classes: Rc::new(BitVec::repeat(true, classes.len())),
                ..node.clone()
            });
        }
        Ok(may_end)
    }
}
