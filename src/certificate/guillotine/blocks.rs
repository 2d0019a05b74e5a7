//! Lists the pieces, and the small blocks, that a pattern which reaches the cutoff could hold.
//!
//! Sizes are taken by rising width and then length, so both parts of a join are complete before it is made.

use std::collections::BTreeMap;

use super::line::{Bucket, Line, up_to};
use super::sought::Sought;
use super::store::{PieceSet, Store, unite};
use crate::fault::Result;
use crate::model::Shape;
use crate::size::Size;

#[derive(Default)]
pub(super) struct Blocks {
    pub store: Store,
    /// The buckets of each length, by rising length.
    pub columns: Vec<Line>,
    /// The buckets of each width, by rising width.
    pub rows: Vec<Line>,
}

/// What may be a block of some size.
#[derive(Default)]
struct Candidates {
    /// A piece of one of these item types.
    item_types: Vec<usize>,
    /// A join of two blocks from one of these pairs of buckets.
    joins: Vec<[u32; 2]>,
}

/// The sizes that are still to be listed.
struct Agenda<'a> {
    sought: &'a Sought<'a>,
    cap_cutoff: Option<i32>,
    sizes: BTreeMap<Size, Candidates>,
    join_count: usize,
}

impl Agenda<'_> {
    /// The least profit of a listed join of this size.
    fn floor(&self, size: Size) -> i32 {
        let cutoff = self.cap_cutoff.unwrap_or(self.sought.profit_cutoff);
        cutoff.saturating_sub(self.sought.tables.outside(size))
    }

    /// Notes the joins of this size between a bucket and those of a line that are within the bucket's `side`.
    fn add_joins(&mut self, size: Size, bucket: Bucket, side: u64, line: &Line) {
        let is_listed = self.cap_cutoff.is_some() || self.sought.is_small(size);
        if !is_listed {
            return;
        }
        let mut others = line.reaching(side, self.floor(size) - bucket.best).peekable();
        if others.peek().is_some() {
            let joins = &mut self.sizes.entry(size).or_default().joins;
            for other in others {
                joins.push([bucket.number, other.number]);
                self.join_count += 1;
            }
        }
    }

    /// Notes the joins side by side of the last row, which is complete, with each row.
    fn add_joins_of_last_row(&mut self, rows: &[Line]) -> Result<()> {
        let last = &rows[rows.len() - 1];
        for other in up_to(rows, self.sought.model.sheet.width - last.side) {
            // The longer part gives the length, and may be from either row.
            let ways = if other.side < last.side { 2 } else { 1 };
            for [longer, shorter] in [[last, other], [other, last]].into_iter().take(ways) {
                for member in &longer.members {
                    let size = Size::new(member.side, last.side + other.side);
                    self.add_joins(size, member.bucket, member.side, shorter);
                }
                self.sought.model.budget.spend(20 * longer.members.len())?;
            }
            self.hold()?;
        }
        Ok(())
    }

    fn hold(&self) -> Result<()> {
        self.sought.model.budget.hold(16 * self.join_count + 200 * self.sizes.len())
    }
}

/// With a cap cutoff, it lists the blocks of every size that reach that in place of the profit cutoff.
pub(super) fn list(sought: &Sought, shapes: &[Shape], cap_cutoff: Option<i32>) -> Result<Blocks> {
    let sheet = sought.model.sheet;
    let Blocks { mut store, mut columns, mut rows } = Blocks::default();
    let mut found = Vec::new();
    let mut agenda = Agenda { sought, cap_cutoff, sizes: BTreeMap::new(), join_count: 0 };
    for shape in shapes {
        agenda.sizes.entry(shape.size()).or_default().item_types.push(shape.item_type);
    }
    while let Some((size, Candidates { item_types, joins })) = agenda.sizes.pop_first() {
        let area_left = sheet.area() - size.area();
        let floor = agenda.floor(size);
        for item_type in item_types {
            let value = sought.model.item_types[item_type].value.into();
            let counts = sought.packing.one_piece(item_type);
            let piece = PieceSet::new(sought.tables.profits[item_type], value, counts);
            store.add(piece, size.length, area_left, sought)?;
        }
        agenda.join_count -= joins.len();
        for [one, other] in joins {
            unite(store.bucket(one), store.bucket(other), floor, sought, &mut found)?;
            for block in found.drain(..) {
                store.add(block, size.length, area_left, sought)?;
            }
        }
        if let Some(bucket) = store.close() {
            line_of(&mut columns, size.length).push(size.width, bucket);
            line_of(&mut rows, size.width).push(size.length, bucket);
            // It is the widest so far, so each join end to end has its width.
            for column in up_to(&columns, sheet.length - size.length) {
                let joined = Size::new(size.length + column.side, size.width);
                agenda.add_joins(joined, bucket, size.width, column);
            }
            sought.model.budget.spend(10 * columns.len())?;
        }
        let is_last_of_width =
            agenda.sizes.keys().next().is_none_or(|next| next.width > size.width);
        if is_last_of_width && rows.last().is_some_and(|row| row.side == size.width) {
            agenda.add_joins_of_last_row(&rows)?;
        }
        agenda.hold()?;
    }
    Ok(Blocks { store, columns, rows })
}

/// The line of this side, which is added if there is none.
fn line_of(lines: &mut Vec<Line>, side: u64) -> &mut Line {
    let place = lines.binary_search_by_key(&side, |line| line.side).unwrap_or_else(|place| {
        lines.insert(place, Line::new(side));
        place
    });
    &mut lines[place]
}
