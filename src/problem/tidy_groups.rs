//! The one form in which a pattern of groups is given out.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::tidy::merge;
use super::{Pattern, Pieces, Stack, Strip};

/// Equal columns of a grid: their number, and each strip's piece in one of them.
type Column = (u64, Vec<Option<Pieces>>);

impl Pattern {
    /// The same pieces with each column as short and each strip as narrow as they allow, both in falling
    /// order, none empty, and equal ones as one.
    pub(super) fn with_tidy_groups(&self, sides: impl Fn(&Pieces) -> (u64, u64)) -> Self {
        let mut all = Vec::<Strip>::new();
        for group in self.strips.chunk_by(|a, b| a.group == b.group) {
            let length = |column: &Column| column.1.iter().flatten().map(|lot| sides(lot).0).max();
            let mut columns = Vec::from_iter(
                columns(group).into_iter().filter_map(|own| Some((length(&own)?, own))),
            );
            columns.sort_by_key(|column| Reverse(column.0));
            let number = all.last().and_then(Strip::group).map_or(0, |last| last + 1);
            let tidy = |(row, strip): (usize, &Strip)| {
                let cell = |(length, (repeat, pieces)): &(u64, Column)| {
                    Stack::new(*length, *repeat, pieces[row])
                };
                let mut cells: SmallVec<[Stack; 4]> = columns.iter().map(cell).collect();
                merge(
                    &mut cells,
                    |cell| &mut cell.repeat,
                    |a, b| (a.length, &a.pieces) == (b.length, &b.pieces),
                );
                let width = strip.pieces.iter().map(|lot| sides(lot).1).max()?;
                Some(Strip::of_stacks(width, strip.repeat, cells).in_group(number))
            };
            let mut strips: SmallVec<[Strip; 1]> =
                group.iter().enumerate().filter_map(tidy).collect();
            strips.sort_by_key(|strip| Reverse(strip.width));
            merge(&mut strips, |strip| &mut strip.repeat, |a, b| a.stacks == b.stacks);
            all.extend(strips);
        }
        Self::new(self.first_cut, all)
    }
}

/// A run of columns ends wherever one strip's run of cells does.
fn columns(group: &[Strip]) -> Vec<Column> {
    let cells = |strip: &Strip| -> Vec<(u64, Option<Pieces>)> {
        match strip.stacks() {
            [] => strip
                .pieces
                .iter()
                .rev()
                .map(|&lot| (lot.count, Some(Pieces { count: 1, ..lot })))
                .collect(),
            cells => {
                cells.iter().rev().map(|cell| (cell.repeat, cell.pieces.first().copied())).collect()
            }
        }
    };
    let (mut rows, mut columns) = (Vec::from_iter(group.iter().map(cells)), Vec::new());
    while let Some(repeat) = rows.iter().filter_map(|row| Some(row.last()?.0)).min() {
        let take = |row: &mut Vec<(u64, Option<Pieces>)>| {
            let (left, piece) = row.pop()?;
            row.extend((left > repeat).then(|| (left - repeat, piece)));
            piece
        };
        columns.push((repeat, rows.iter_mut().map(take).collect()));
    }
    columns
}
