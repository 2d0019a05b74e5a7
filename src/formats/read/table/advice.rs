//! The refusal of a table without a known header, with the orders of its columns that would read it.

use super::cells::{self, SAMPLE, is_size};
use super::columns::Columns;
use super::heading::Heading;
use super::role::Role;
use super::{looks, size_cell};
use crate::read::hints::Hints;
use crate::read::row::Row;
use crate::{Refusal, Setting, quoted, refusal};

/// A column whose numbers are at least the smaller side divided by this could be a side too.
const SIDE_OVER_COUNT: f64 = 3.0;

pub(crate) fn not_found(rows: &[Row], hints: Hints) -> Refusal {
    let shown = |row: &Row| format!(" (line {} is {})", row.number, quoted(&row.cells.join(" | ")));
    let first = rows.first().map(shown).unwrap_or_default();
    let refusal = match hints.settings.columns {
        None => refusal!("no header names a length and a width{first}"),
        Some(_) => {
            refusal!("no row has the length and the width in the columns that were named{first}")
        }
    };
    let refusal = refusal.on_line(rows.first().map(|row| row.number)).for_lack_of_a_header();
    let orders = likely_orders(rows);
    if orders.is_empty() {
        return refusal;
    }
    refusal.advise("name the columns in order, as in {=}", Setting::Columns).offer(orders)
}

fn has_sizes(row: &Row) -> bool {
    row.filled().filter(|cell| is_size(cell)).count() >= 2
        || row.filled().any(|cell| size_cell::count(cell) >= 2)
}

/// A column in which every row has a number.
struct Numbers {
    index: usize,
    median: f64,
    /// The numbers, or none unless all are whole.
    counts: Vec<u32>,
}

impl Numbers {
    fn of(index: usize, rows: &[&Row]) -> Option<Self> {
        let cells = || rows.iter().map(|row| cells::bare_count(row.cell(index)));
        let mut amounts: Vec<f64> = cells().map(cells::magnitude).collect::<Option<_>>()?;
        amounts.sort_by(f64::total_cmp);
        let counts: Option<_> = cells().map(|cell| cell.parse().ok()).collect();
        Some(Self {
            index,
            median: *amounts.get(amounts.len() / 2)?,
            counts: counts.unwrap_or_default(),
        })
    }

    fn rises(&self) -> bool {
        !self.counts.is_empty() && self.counts.is_sorted_by(|one, next| one < next)
    }

    fn counts_up(&self) -> bool {
        self.counts.len() > 1 && looks::are_consecutive(&self.counts)
    }
}

/// Up to two orders of the columns. The sides are the neighbours with the largest numbers.
fn likely_orders(rows: &[Row]) -> Vec<String> {
    let data = Vec::from_iter(rows.iter().filter(|row| has_sizes(row)).take(SAMPLE));
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let are_all =
        |index: usize, holds: fn(&str) -> bool| data.iter().all(|row| holds(row.cell(index)));
    let mut roles = vec![None; width];
    let mut numeric = Vec::new();
    for index in 0..width {
        let of_text =
            Some(if are_all(index, looks::names_a_board) { Role::Material } else { Role::Name });
        match Numbers::of(index, &data) {
            Some(numbers) => numeric.push(numbers),
            None if are_all(index, str::is_empty) || roles.contains(&of_text) => {}
            None => roles[index] = of_text,
        }
    }
    // Row numbers are no size and no quantity.
    let has_row_numbers = match numeric.as_slice() {
        [first, _, _, _, ..] => first.index == 0 && first.rises() || first.counts_up(),
        [first, _, _] => first.index == 0 && first.counts_up() && (data.len() > 2 || width > 3),
        _ => false,
    };
    numeric.drain(..usize::from(has_row_numbers));
    if let Some(index) =
        (0..width).find(|&index| are_all(index, |cell| size_cell::count(cell) >= 2))
    {
        numeric.retain(|numbers| numbers.index > 0 || !numbers.counts_up());
        if let Some(count) = numeric.iter().rfind(|numbers| !numbers.counts.is_empty()) {
            roles[count.index] = Some(Role::Demand);
        }
        roles[index] = Some(Role::Size);
        return vec![Columns::in_order(roles)];
    }
    // Nor are angles and weights.
    let above = rows.iter().take_while(|row| !has_sizes(row)).last();
    let is_a_label =
        |index| above.is_some_and(|header| Heading::new(header.cell(index)).is_only_for_labels());
    numeric.retain(|numbers| !is_a_label(numbers.index) && !looks::are_angles(&numbers.counts));
    let smaller = |pair: &[Numbers]| pair[0].median.min(pair[1].median);
    let largest = numeric.windows(2).map(smaller).fold(0.0, f64::max);
    let mut pairs = Vec::from_iter(
        numeric.windows(2).filter(|pair| SIDE_OVER_COUNT * smaller(pair) >= largest),
    );
    pairs.sort_by(|one, other| smaller(other).total_cmp(&smaller(one)));
    let order =
        |pair: &&[Numbers]| with_sides(roles.clone(), pair[0].index, pair[1].index, &numeric);
    pairs.iter().take(2).map(order).collect()
}

/// The order with these sides, and with a thickness and a quantity from the other `numeric` columns.
fn with_sides(
    mut roles: Vec<Option<Role>>,
    length: usize,
    width: usize,
    numeric: &[Numbers],
) -> String {
    roles[length] = Some(Role::Length);
    roles[width] = Some(Role::Width);
    let mut rest = Vec::from_iter(numeric.iter().filter(|numbers| roles[numbers.index].is_none()));
    let thickness = rest.iter().position(|numbers| looks::are_thicknesses(&numbers.counts));
    if let Some(position) = thickness.filter(|_| rest.len() > 1) {
        roles[rest.remove(position).index] = Some(Role::Thickness);
    }
    // Of several, the quantity is never 0, as edge marks are, and stands next to the sides.
    rest.retain(|numbers| !numbers.counts.is_empty() && !numbers.counts.contains(&0));
    let distance = |index: &usize| index.abs_diff(width).min(index.abs_diff(length) + 1);
    if let Some(index) = rest.iter().map(|numbers| numbers.index).min_by_key(distance) {
        roles[index] = Some(Role::Demand);
    }
    Columns::in_order(roles)
}
