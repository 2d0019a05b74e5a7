//! The one form in which a pattern of groups is given out.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::tidy::merge_equal;
use super::{Fit, Panel, Pattern, Pieces};

/// Equal columns of a grid.
struct Columns {
    repeat: u64,
    /// Each strip's piece in one of them.
    pieces: Vec<Option<Pieces>>,
}

/// Equal cells of one strip.
struct Cells {
    repeat: u64,
    piece: Option<Pieces>,
}

impl Pattern {
    /// The same pieces with each column as short and each strip as narrow as they allow, both in falling order, none
    /// empty, and equal ones as one.
    pub(super) fn with_tidy_groups(&self, fit: Fit) -> Self {
        let length_of = |columns: &Columns| {
            let sides = columns.pieces.iter().flatten().map(|lot| fit.sides(lot, self.first_cut));
            sides.map(|(length, _)| length).max().unwrap_or(0)
        };
        let mut all = Vec::<Panel>::new();
        for group in self.panels.chunk_by(|a, b| a.group == b.group) {
            let mut columns = columns_of(group);
            columns.retain(|columns| length_of(columns) > 0);
            columns.sort_by_cached_key(|columns| Reverse(length_of(columns)));
            let lengths = Vec::from_iter(columns.iter().map(length_of));
            let number = all.last().and_then(|last| last.group).map_or(0, |last| last + 1);
            let tidy = |(row, strip): (usize, &Panel)| {
                let cell = |(columns, &length): (&Columns, &u64)| {
                    Panel::row(length, columns.repeat, columns.pieces[row])
                };
                let mut cells = columns.iter().zip(&lengths).map(cell).collect();
                merge_equal(&mut cells);
                let strip = fit.of(self.first_cut, strip.repeat, cells);
                (strip.size > 0).then_some(Panel { group: Some(number), ..strip })
            };
            let mut strips = SmallVec::from_iter(group.iter().enumerate().filter_map(tidy));
            strips.sort_by_key(|strip: &Panel| Reverse(strip.size));
            merge_equal(&mut strips);
            all.extend(strips);
        }
        Self::of(self.first_cut, all)
    }
}

/// A strip's cells, from its end.
fn cells_backwards(strip: &Panel) -> Vec<Cells> {
    let of_lot =
        |&lot: &Pieces| Cells { repeat: lot.count, piece: Some(Pieces { count: 1, ..lot }) };
    let of_stack =
        |stack: &Panel| Cells { repeat: stack.repeat, piece: stack.pieces.first().copied() };
    match &strip.panels[..] {
        [] => strip.pieces.iter().rev().map(of_lot).collect(),
        stacks => stacks.iter().rev().map(of_stack).collect(),
    }
}

/// A run of equal columns ends wherever one strip's run of cells does.
fn columns_of(group: &[Panel]) -> Vec<Columns> {
    let mut rows = Vec::from_iter(group.iter().map(cells_backwards));
    let mut columns = Vec::new();
    while let Some(repeat) = rows.iter().filter_map(|row| Some(row.last()?.repeat)).min() {
        let take = |row: &mut Vec<Cells>| {
            let cells = row.pop()?;
            row.extend(
                (cells.repeat > repeat).then(|| Cells { repeat: cells.repeat - repeat, ..cells }),
            );
            cells.piece
        };
        columns.push(Columns { repeat, pieces: rows.iter_mut().map(take).collect() });
    }
    columns
}
