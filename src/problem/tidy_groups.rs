//! The one form in which a pattern of groups is given out.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::tidy::merge_equal;
use super::{Fit, Panel, Pattern, Pieces};

/// Equal columns of a grid: their number, and each strip's piece in one of them.
type Column = (u64, Vec<Option<Pieces>>);

impl Pattern {
    /// The same pieces with each column as short and each strip as narrow as they allow, both in falling
    /// order, none empty, and equal ones as one.
    pub(super) fn with_tidy_groups(&self, fit: Fit) -> Self {
        let (sides, mut all) = (|lot: &Pieces| fit.sides(lot, self.first_cut), Vec::<Panel>::new());
        for group in self.panels.chunk_by(|a, b| a.group == b.group) {
            let length = |column: &Column| column.1.iter().flatten().map(|lot| sides(lot).0).max();
            let mut columns = Vec::from_iter(
                columns(group).into_iter().filter_map(|column| Some((length(&column)?, column))),
            );
            columns.sort_by_key(|column| Reverse(column.0));
            let number = all.last().and_then(|last| last.group).map_or(0, |last| last + 1);
            let tidy = |(row, strip): (usize, &Panel)| {
                let cell = |(length, (repeat, pieces)): &(u64, Column)| {
                    Panel::row(*length, *repeat, pieces[row])
                };
                let mut cells = columns.iter().map(cell).collect();
                merge_equal(&mut cells);
                let strip =
                    Panel { group: Some(number), ..fit.of(self.first_cut, strip.repeat, cells) };
                (strip.size > 0).then_some(strip)
            };
            let mut strips = SmallVec::from_iter(group.iter().enumerate().filter_map(tidy));
            strips.sort_by_key(|strip: &Panel| Reverse(strip.size));
            merge_equal(&mut strips);
            all.extend(strips);
        }
        Self::of(self.first_cut, all)
    }
}

/// A run of columns ends wherever one strip's run of cells does.
fn columns(group: &[Panel]) -> Vec<Column> {
    let cells = |strip: &Panel| -> Vec<(u64, Option<Pieces>)> {
        match &strip.panels[..] {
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
