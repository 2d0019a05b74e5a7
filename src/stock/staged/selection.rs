//! The best selection of a knapsack that is not contained in any of a few given ones.

use std::ops::Range;

use twocut_solver::knapsack::{Interrupted, Meter, Pick, Span, Table};

use super::branch::Selection;

/// No selection gains more than `gain`. On a coarse table, this one may gain less.
pub(super) struct Best {
    pub gain: i64,
    pub selection: Selection,
}

/// Of the entries in `chain`, from a table that is filled up to `room`. `None` if every selection is contained
/// in one of `barred`.
pub(super) fn best(
    table: &mut Table,
    chain: Range<usize>,
    room: u32,
    barred: &[&Selection],
    meter: &mut Meter,
) -> Result<Option<Best>, Interrupted> {
    let span = Span { first: chain.start, forced_end: None };
    let is_barred = |picks: &[Pick]| barred.iter().any(|other| contains(other, picks));
    let mut picks = Vec::new();
    let mut gain = table.best(span, room, -1, &mut picks, meter)?;
    if is_barred(&picks) {
        gain = -1;
        table.walk(span, room, gain, usize::MAX - 1, meter, |found, found_gain, _| {
            if !is_barred(found) {
                picks = found.to_vec();
                gain = found_gain;
            }
            gain
        })?;
    }
    Ok((gain >= 0).then(|| Best { gain, selection: topped_up(table, chain, room, &picks) }))
}

fn contains(selection: &Selection, picks: &[Pick]) -> bool {
    let has = |pick: &Pick| {
        selection
            .iter()
            .any(|&(entry, count)| entry == pick.entry as usize && count >= pick.count.into())
    };
    picks.iter().all(has)
}

/// With further pieces until none fits, since only such selections are counted.
fn topped_up(table: &Table, chain: Range<usize>, room: u32, picks: &[Pick]) -> Selection {
    let used = |pick: &Pick| table.entries[pick.entry as usize].size * pick.count;
    let mut room = room - picks.iter().map(used).sum::<u32>();
    let mut picks = picks.iter().peekable();
    let mut selection = Selection::new();
    for (index, entry) in chain.clone().zip(&table.entries[chain]) {
        let picked =
            picks.next_if(|pick| pick.entry as usize == index).map_or(0, |pick| pick.count);
        let more =
            if entry.size > room { 0 } else { (entry.count - picked).min(room / entry.size) };
        room -= more * entry.size;
        selection.extend((picked + more > 0).then_some((index, (picked + more).into())));
    }
    selection
}
