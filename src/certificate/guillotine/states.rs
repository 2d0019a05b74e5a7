//! Cuts listed blocks off the sheet in every way. A state is the rectangle that is left, and the pieces so far.

use std::collections::BTreeMap;

use super::blocks::Blocks;
use super::line::{Bucket, Line, up_to};
use super::sought::Sought;
use super::store::{PieceSet, Store, unite};
use crate::fault::{Result, ensure};
use crate::size::Size;

/// A way to get to a rectangle: a bucket of states, and a bucket of blocks that are cut off them.
struct Arrival {
    states: u32,
    blocks: u32,
}

/// A bucket of blocks that are cut off a rectangle, or that are all there is in it.
struct Move {
    blocks: Bucket,
    /// The rectangle that a cut leaves.
    rest: Option<Size>,
    /// The most profit in the blocks and the rest together.
    bound: i32,
}

/// Fails if a pattern of listed blocks reaches the cutoff.
pub(super) fn refute(sought: &Sought, blocks: &Blocks) -> Result<()> {
    let sheet = sought.model.sheet;
    let cutoff = sought.profit_cutoff;
    let mut states = Store::beside(&blocks.store);
    states.add(PieceSet::new(0, 0, sought.packing.no_piece()), 0, sheet.area(), sought)?;
    let mut rectangles = BTreeMap::from([(sheet, Vec::<Arrival>::new())]);
    let mut arrival_count = 0;
    let mut found = Vec::new();
    while let Some((room, arrivals)) = rectangles.pop_last() {
        arrival_count -= arrivals.len();
        let profit_of =
            |way: &Arrival| states.best_of(way.states) + blocks.store.best_of(way.blocks);
        let best_so_far = arrivals.iter().map(profit_of).max().unwrap_or(0);
        let moves = moves(sought, blocks, room, cutoff - best_so_far);
        sought.model.budget.spend(20 * (blocks.columns.len() + blocks.rows.len() + moves.len()))?;
        let Some(best_move) = moves.iter().map(|next| next.bound).max() else { continue };
        for way in arrivals {
            let cut_off = blocks.store.bucket(way.blocks);
            unite(states.bucket(way.states), cut_off, cutoff - best_move, sought, &mut found)?;
            for state in found.drain(..) {
                states.add(state, sheet.length - room.length, room.area(), sought)?;
            }
        }
        let Some(bucket) = states.close() else { continue };
        for next in moves.iter().filter(|next| bucket.best + next.bound >= cutoff) {
            if let Some(rest) = next.rest {
                let arrival = Arrival { states: bucket.number, blocks: next.blocks.number };
                rectangles.entry(rest).or_default().push(arrival);
                arrival_count += 1;
            } else {
                let last_blocks = blocks.store.bucket(next.blocks.number);
                unite(states.bucket(bucket.number), last_blocks, cutoff, sought, &mut found)?;
                let fall_short = found.drain(..).all(|pattern| pattern.value < sought.model.cutoff);
                ensure(fall_short, "a better pattern exists")?;
            }
        }
        states.hold(16 * arrival_count + 200 * rectangles.len(), sought)?;
    }
    Ok(())
}

/// The moves in a rectangle whose bound reaches `floor`.
fn moves(sought: &Sought, blocks: &Blocks, room: Size, floor: i32) -> Vec<Move> {
    let Size { length, width } = room;
    let mut moves = Vec::new();
    let mut add = |line: &Line, side: u64, rest: Option<Size>| {
        let inside = rest.map_or(0, |rest| sought.tables.inside(rest));
        let buckets = line.reaching(side, floor - inside);
        moves.extend(buckets.map(|blocks| Move { blocks, rest, bound: blocks.best + inside }));
    };
    for column in up_to(&blocks.columns, length) {
        add(column, width, None);
    }
    if !sought.is_small(room) {
        for column in up_to(&blocks.columns, length / 2) {
            add(column, width, Some(Size::new(length - column.side, width)));
        }
        for row in up_to(&blocks.rows, width / 2) {
            add(row, length, Some(Size::new(length, width - row.side)));
        }
    }
    moves
}
