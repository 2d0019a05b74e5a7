//! Cuts listed blocks off the sheet in every way. A state is the rectangle that is left, and the pieces so far.

use std::collections::BTreeMap;

use super::blocks::Blocks;
use super::sets::{Set, Sets, pairs};
use super::sizes::{Line, Size, area};
use super::sought::Sought;
use crate::budget::Budget;
use crate::fault::{Fault, ensure};

pub(super) fn refute(sought: &Sought, blocks: &Blocks, budget: &mut Budget) -> Result<(), Fault> {
    // For each rectangle: the lots of the states and the blocks that leave it.
    let (mut states, mut open) =
        (Sets::beside(&blocks.sets), BTreeMap::<Size, Vec<[u32; 2]>>::new());
    let (mut found, mut waiting) = (Vec::new(), 0);
    let root = Set::new(0, 0, sought.pieces.counts_of(None));
    states.add(root, (0, area(sought.sheet)), sought, budget)?;
    open.insert(sought.sheet, Vec::new());
    while let Some((room, steps)) = open.pop_last() {
        waiting -= steps.len();
        let best = |&[state, block]: &[u32; 2]| {
            states.lots[state as usize].best + blocks.sets.lots[block as usize].best
        };
        let moves =
            moves(sought, blocks, room, sought.need - steps.iter().map(best).max().unwrap_or(0));
        budget.spend(20 * (blocks.columns.len() + blocks.rows.len() + moves.len()))?;
        let most =
            moves.iter().map(|next| blocks.sets.lots[next.lot as usize].best + next.rest).max();
        let Some(most) = most else { continue };
        for [state, block] in steps {
            pairs(
                [states.of(state), blocks.sets.of(block)],
                sought.need - most,
                sought,
                budget,
                &mut found,
            )?;
            let takes = (sought.sheet.1 - room.1, area(room));
            found.drain(..).try_for_each(|set| states.add(set, takes, sought, budget))?;
        }
        let Some((lot, best)) = states.close() else { continue };
        for Move { lot: block, left, rest } in moves {
            if best + blocks.sets.lots[block as usize].best + rest < sought.need {
                continue;
            } else if let Some(left) = left {
                open.entry(left).or_default().push([lot, block]);
                waiting += 1;
            } else {
                pairs(
                    [states.of(lot), blocks.sets.of(block)],
                    sought.need,
                    sought,
                    budget,
                    &mut found,
                )?;
                ensure(
                    found.drain(..).all(|set| set.value < sought.model.needed),
                    "a better pattern exists",
                )?;
            }
        }
        states.hold(16 * waiting + 200 * open.len(), budget)?;
    }
    Ok(())
}

/// A lot of blocks that are cut off, or that are all there is in the rectangle.
struct Move {
    lot: u32,
    left: Option<Size>,
    /// The inside table's gain for what is left.
    rest: i32,
}

/// Those that can gain `floor` in a rectangle.
fn moves(sought: &Sought, blocks: &Blocks, room @ (width, length): Size, floor: i32) -> Vec<Move> {
    let mut moves = Vec::new();
    let mut add = |line: &Line, side: u32, left: Option<Size>| {
        let rest = left.map_or(0, |left| sought.tables.inside(left));
        moves.extend(line.reaching(side, floor - rest).map(|lot| Move { lot, left, rest }));
    };
    blocks
        .columns
        .iter()
        .take_while(|column| column.side <= length)
        .for_each(|column| add(column, width, None));
    if !sought.is_small(room) {
        for column in blocks.columns.iter().take_while(|column| column.side <= length / 2) {
            add(column, width, Some((width, length - column.side)));
        }
        for row in blocks.rows.iter().take_while(|row| row.side <= width / 2) {
            add(row, length, Some((width - row.side, length)));
        }
    }
    moves
}
