//! Lists the pieces, and the small blocks, that a pattern worth the needed value could hold.

use std::collections::BTreeMap;

use super::sets::{Set, Sets, pairs};
use super::sizes::{Line, Size, area, size};
use super::sought::Sought;
use crate::budget::Budget;
use crate::fault::Fault;
use crate::model::Shape;

#[derive(Default)]
pub(super) struct Blocks {
    pub sets: Sets,
    /// The lots of each length, and of each width, both rising.
    pub columns: Vec<Line>,
    pub rows: Vec<Line>,
}

/// What may be a block of some size: the kind of a piece, or the lots of a join's parts.
#[derive(Default)]
struct Ways {
    kinds: Vec<usize>,
    joins: Vec<[u32; 2]>,
}

#[derive(Default)]
struct Waiting {
    sizes: BTreeMap<Size, Ways>,
    joins: usize,
    mark: Option<i32>,
}

impl Waiting {
    /// The least gain of a listed join of this size.
    fn floor(&self, size: Size, sought: &Sought) -> i32 {
        self.mark.unwrap_or(sought.need).saturating_sub(sought.tables.outside(size))
    }

    /// Notes the joins of a lot with those of a line that lie within its own `side`, and that give this size.
    fn join(
        &mut self,
        size: Size,
        (lot, best): (u32, i32),
        (line, side): (&Line, u32),
        sought: &Sought,
    ) {
        let is_listed = self.mark.is_some() || sought.is_small(size);
        if size.0 > sought.sheet.0 || size.1 > sought.sheet.1 || !is_listed {
            return;
        }
        let floor = self.floor(size, sought);
        let mut others = line.reaching(side, floor - best).peekable();
        if others.peek().is_some() {
            let joins = &mut self.sizes.entry(size).or_default().joins;
            joins.extend(others.map(|other| [lot, other]).inspect(|_| self.joins += 1));
        }
    }
}

/// With a mark, it lists the blocks of every size that reach that instead of the need.
pub(super) fn list(
    sought: &Sought,
    shapes: &[&Shape],
    mark: Option<i32>,
    budget: &mut Budget,
) -> Result<Blocks, Fault> {
    let (mut blocks, mut row, mut found) = (Blocks::default(), Line::default(), Vec::new());
    let mut waiting = Waiting { mark, ..Waiting::default() };
    for shape in shapes {
        waiting.sizes.entry(size(shape)).or_default().kinds.push(shape.kind);
    }
    while let Some((size @ (width, length), Ways { kinds, joins })) = waiting.sizes.pop_first() {
        let (takes, floor) =
            ((length, area(sought.sheet) - area(size)), waiting.floor(size, sought));
        for kind in kinds {
            let (gain, value) = (sought.tables.gains[kind], sought.model.kinds[kind].value.into());
            blocks.sets.add(
                Set::new(gain, value, sought.pieces.counts_of(Some(kind))),
                takes,
                sought,
                budget,
            )?;
        }
        waiting.joins -= joins.len();
        for lots in joins {
            pairs(lots.map(|lot| blocks.sets.of(lot)), floor, sought, budget, &mut found)?;
            found.drain(..).try_for_each(|set| blocks.sets.add(set, takes, sought, budget))?;
        }
        if let Some(lot) = blocks.sets.close() {
            let at = blocks
                .columns
                .binary_search_by_key(&length, |column| column.side)
                .unwrap_or_else(|at| {
                    blocks.columns.insert(at, Line { side: length, members: Vec::new() });
                    at
                });
            blocks.columns[at].push(width, lot);
            row.push(length, lot);
            // It is the widest so far, so it has the width of each join end to end.
            for column in
                blocks.columns.iter().take_while(|column| column.side <= sought.sheet.1 - length)
            {
                waiting.join((width, length + column.side), lot, (column, width), sought);
            }
            budget.spend(10 * blocks.columns.len())?;
        }
        if !row.members.is_empty()
            && waiting.sizes.first_key_value().is_none_or(|next| next.0.0 > width)
        {
            blocks.rows.push(Line { side: width, ..std::mem::take(&mut row) });
            join_last_row(&blocks.rows, &mut waiting, sought, budget)?;
        }
        budget.hold(16 * waiting.joins + 200 * waiting.sizes.len())?;
    }
    Ok(blocks)
}

/// Side by side, the longer part gives the length.
fn join_last_row(
    rows: &[Line],
    waiting: &mut Waiting,
    sought: &Sought,
    budget: &mut Budget,
) -> Result<(), Fault> {
    let last = &rows[rows.len() - 1];
    for other in rows.iter().take_while(|row| row.side <= sought.sheet.0 - last.side) {
        for (longer, shorter) in
            [(last, other), (other, last)].into_iter().take(1 + usize::from(other.side < last.side))
        {
            for &(length, lot, best, _) in &longer.members {
                waiting.join(
                    (last.side + other.side, length),
                    (lot, best),
                    (shorter, length),
                    sought,
                );
            }
            budget.spend(20 * longer.members.len())?;
        }
        budget.hold(16 * waiting.joins + 200 * waiting.sizes.len())?;
    }
    Ok(())
}
