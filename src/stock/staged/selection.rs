//! The best selection of a knapsack that is not contained in any of a few given ones.

use std::ops::Range;

use twocut_solver::knapsack::{Interrupted, Meter, Pick, Span, Table};

use super::branch::Selection;

/// At most this many further selections are read from one table.
const TRACED: usize = 60;
/// An entry is in at most this many of the further selections, since unlike columns help the LP more.
const OVERLAP: usize = 3;

/// No selection has more profit than `profit`. On a coarse table, this one may have less.
pub(super) struct Best {
    pub profit: i64,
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
    let mut profit = table.best(span, room, -1, &mut picks, meter)?;
    if is_barred(&picks) {
        profit = -1;
        table.walk(span, room, profit, usize::MAX - 1, meter, |found, found_profit, _| {
            if !is_barred(found) {
                picks = found.to_vec();
                profit = found_profit;
            }
            profit
        })?;
    }
    Ok((profit >= 0).then(|| Best { profit, selection: topped_up(table, chain, room, &picks) }))
}

/// Further good selections from an exact table of one chain. Each is the best that starts with a given entry.
pub(super) fn with_each_first(
    table: &mut Table,
    room: u32,
    meter: &mut Meter,
) -> Result<Vec<Selection>, Interrupted> {
    let chain = 0..table.entries.len();
    let mut spans =
        Vec::from_iter(chain.clone().map(|first| Span { first, forced_end: Some(first + 1) }));
    spans
        .retain(|span| table.entries[span.first].profit > 0 && table.entries[span.first].count > 0);
    spans.sort_by_cached_key(|&span| std::cmp::Reverse(table.span_bound(span, room)));
    let mut selections = Vec::new();
    let mut picks = Vec::new();
    let mut uses = vec![0; chain.len()];
    for span in spans.into_iter().take(TRACED) {
        picks.clear();
        table.best(span, room, -1, &mut picks, meter)?;
        if picks.iter().all(|pick| uses[pick.entry as usize] < OVERLAP) {
            picks.iter().for_each(|pick| uses[pick.entry as usize] += 1);
            meter.spend(400 + 2 * chain.len())?;
            selections.push(topped_up(table, chain.clone(), room, &picks));
        }
    }
    Ok(selections)
}

fn contains(selection: &Selection, picks: &[Pick]) -> bool {
    let has = |pick: &Pick| {
        selection
            .iter()
            .any(|&(entry, count)| entry == pick.entry as usize && count >= pick.count.into())
    };
    picks.iter().all(has)
}

/// The picks with further pieces until none fits, since only such selections are counted.
fn topped_up(table: &Table, chain: Range<usize>, room: u32, picks: &[Pick]) -> Selection {
    let used = |pick: &Pick| table.entries[pick.entry as usize].size * pick.count;
    let mut room = room - picks.iter().map(used).sum::<u32>();
    let mut picks = picks.iter().peekable();
    let mut selection = Selection::new();
    for (index, entry) in chain.clone().zip(&table.entries[chain]) {
        let picked =
            picks.next_if(|pick| pick.entry as usize == index).map_or(0, |pick| pick.count);
        // Most entries do not fit, and need no division.
        let more =
            if entry.size > room { 0 } else { (entry.count - picked).min(room / entry.size) };
        room -= more * entry.size;
        selection.extend((picked + more > 0).then_some((index, (picked + more).into())));
    }
    selection
}
