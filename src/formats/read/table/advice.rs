//! The refusal of a table without a known header, with the orders of its columns that would read it.

use super::cells::{self, is_size};
use super::columns::Columns;
use super::heading::Heading;
use super::looks::{are_angles, are_thicknesses, names_a_board};
use super::role::Role;
use super::size_cell;
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::{Refusal, Setting, quoted, refusal};

/// The rows that tell what a column holds.
const SAMPLE: usize = 200;
/// A column whose numbers are at least the smaller side divided by this could be a side too.
const SIDE_OVER_COUNT: f64 = 3.0;

pub(crate) fn not_found(rows: &[Row], hints: Hints) -> Refusal {
    let first = rows.first().map_or_else(String::new, |row| {
        format!(" (line {} is {})", row.number, quoted(&row.cells.join(" | ")))
    });
    let refusal = match hints.settings.columns {
        None => refusal!("no header names a length and a width{first}"),
        Some(_) => {
            refusal!("no row has the length and the width in the columns that were named{first}")
        }
    };
    let refusal = refusal.on_line(rows.first().map(|row| row.number)).for_lack_of_a_header();
    match likely_orders(rows).as_slice() {
        [] => refusal,
        orders => {
            refusal.advise("name the columns in order, as in {=}", Setting::Columns).offer(orders)
        }
    }
}

fn has_sizes(row: &Row) -> bool {
    row.filled().filter(|cell| is_size(cell)).count() >= 2
        || row.filled().any(|cell| size_cell::count(cell) >= 2)
}

/// A column in which every row has a number.
struct Numbers {
    index: usize,
    median: f64,
    /// If all are whole.
    counts: Option<Vec<u32>>,
}

impl Numbers {
    fn of(index: usize, rows: &[&Row]) -> Option<Self> {
        let cells = || rows.iter().map(|row| cells::bare_count(row.cell(index)));
        let mut amounts: Vec<f64> = cells().map(cells::magnitude).collect::<Option<_>>()?;
        amounts.sort_by(f64::total_cmp);
        let counts = cells().map(|cell| cell.parse().ok()).collect();
        Some(Self { index, median: *amounts.get(amounts.len() / 2)?, counts })
    }

    fn are_angles(&self) -> bool {
        let counts = self.counts.iter().flatten();
        are_angles(&Vec::from_iter(counts.map(|&count| f64::from(count))))
    }

    fn rises(&self) -> bool {
        self.counts.as_ref().is_some_and(|counts| counts.is_sorted_by(|a, b| a < b))
    }

    fn counts_up(&self) -> bool {
        let is_next = |pair: &[u32]| pair[0].checked_add(1) == Some(pair[1]);
        self.counts
            .as_ref()
            .is_some_and(|counts| counts.len() > 1 && counts.windows(2).all(is_next))
    }
}

/// The sides are the neighbours with the largest numbers. Row numbers are no size and no quantity.
fn likely_orders(rows: &[Row]) -> Vec<String> {
    let data: Vec<&Row> = rows.iter().filter(|row| has_sizes(row)).take(SAMPLE).collect();
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut numeric = Vec::from_iter((0..width).filter_map(|index| Numbers::of(index, &data)));
    let has_text = |&index: &usize| {
        numeric.iter().all(|numbers| numbers.index != index)
            && data.iter().any(|row| !row.cell(index).is_empty())
    };
    let (boards, others): (Vec<usize>, Vec<usize>) = (0..width)
        .filter(has_text)
        .partition(|&index| data.iter().all(|row| names_a_board(row.cell(index))));
    let mut base = vec![None; width];
    for (columns, role) in [(others, Role::Name), (boards, Role::Material)] {
        if let Some(&index) = columns.first() {
            base[index] = Some(role);
        }
    }
    let has_row_numbers = match numeric.as_slice() {
        [first, _, _, _, ..] => first.index == 0 && first.rises() || first.counts_up(),
        [first, _, _] => first.index == 0 && first.counts_up() && (data.len() > 2 || width > 3),
        _ => false,
    };
    numeric.drain(..usize::from(has_row_numbers));
    if let Some(index) =
        (0..width).find(|&index| data.iter().all(|row| size_cell::count(row.cell(index)) >= 2))
    {
        let count = numeric.iter().rfind(|numbers| {
            numbers.counts.is_some() && !(numbers.index == 0 && numbers.counts_up())
        });
        if let Some(count) = count {
            base[count.index] = Some(Role::Demand);
        }
        base[index] = Some(Role::Size);
        return vec![Columns::in_order(base)];
    }
    // Angles and weights are no sides, and no quantity either.
    let above = rows.iter().take_while(|row| !has_sizes(row)).last();
    let is_a_label =
        |index| above.is_some_and(|header| Heading::new(header.cell(index)).is_only_for_labels());
    numeric.retain(|numbers| !is_a_label(numbers.index) && !numbers.are_angles());
    let smaller = |pair: &[Numbers]| pair[0].median.min(pair[1].median);
    let largest = numeric.windows(2).map(smaller).fold(0.0, f64::max);
    let order = |sides: &[Numbers]| {
        let mut order = base.clone();
        (order[sides[0].index], order[sides[1].index]) = (Some(Role::Length), Some(Role::Width));
        let mut rest =
            Vec::from_iter(numeric.iter().filter(|numbers| order[numbers.index].is_none()));
        let is_thickness =
            |numbers: &&Numbers| numbers.counts.as_deref().is_some_and(are_thicknesses);
        if let Some(at) = rest.iter().position(is_thickness).filter(|_| rest.len() > 1) {
            order[rest.remove(at).index] = Some(Role::Thickness);
        }
        // Of several, the quantity is never 0, as edge marks are, and stands next to the sides.
        let is_count =
            |numbers: &&Numbers| numbers.counts.as_ref().is_some_and(|counts| !counts.contains(&0));
        let distance = |numbers: &&Numbers| {
            numbers.index.abs_diff(sides[1].index).min(numbers.index.abs_diff(sides[0].index) + 1)
        };
        if let Some(count) = rest.into_iter().filter(is_count).min_by_key(distance) {
            order[count.index] = Some(Role::Demand);
        }
        Columns::in_order(order)
    };
    let likely = numeric.windows(2).filter(|pair| SIDE_OVER_COUNT * smaller(pair) >= largest);
    let mut likely = Vec::from_iter(likely);
    likely.sort_by(|a, b| smaller(b).total_cmp(&smaller(a)));
    likely.into_iter().take(2).map(order).collect()
}
