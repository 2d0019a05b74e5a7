//! The models whose strips have variable widths: Scheithauer's one-group model, Model 2, Model 3.

use super::model::{Domain, Model, Name, Size};
use super::types::ItemType;
use super::{Extras, Formulation, Types};

/// Type `i` is in position `j` of strip `k`.
pub(super) fn cell(i: u32, j: u32, k: u32) -> Name {
    Name::new("x", [i, j, k])
}

/// Model 3: pieces of type `i` in strip `k`.
pub(super) fn count(i: u32, k: u32) -> Name {
    Name::new("x", [i, k])
}

/// Model 3: strip `k` has at least one piece of type `i`.
pub(super) fn present(i: u32, k: u32) -> Name {
    Name::new("y", [i, k])
}

pub(super) fn strip_width(k: u32) -> Name {
    Name::new("W", [k])
}

pub(super) fn column_length(j: u32) -> Name {
    Name::new("L", [j])
}

pub(super) fn size(types: &Types, formulation: Formulation) -> Size {
    let m = types.list.len() as u128;
    let p = u128::from(types.positions());
    let q = u128::from(types.strips());
    let (variables, rows, terms) = match formulation {
        Formulation::Model3 => (q + 2 * m * q, 4 * m * q, 10 * m * q),
        Formulation::Model2 => (q + m * p * q, 3 * p * q, (5 * m + 2) * p * q),
        _ => (p + q + m * p * q, 3 * p * q, (4 * m + 2) * p * q),
    };
    Size { variables, rows: rows + m + 2 * (p + q) + 2, terms: terms + 3 * (p + q) }
}

/// Declares `sizes` that add up to at most `total`, and orders them if asked.
fn add_sizes(
    model: &mut Model,
    sizes: impl Iterator<Item = Name>,
    total: i64,
    [sum_row, order_row]: [&'static str; 2],
    extras: Extras,
) {
    let sizes = Vec::from_iter(sizes);
    sizes.iter().for_each(|&size| model.add_variable(size, Domain::Continuous, 0));
    model.add_limit(Name::new(sum_row, []), sizes.iter().map(|&size| (1, size)), total);
    if extras.symmetry {
        for (pair, k) in sizes.windows(2).zip(1..) {
            model.add_order(Name::new(order_row, [k]), pair[0], pair[1]);
        }
    }
}

fn strip_widths(types: &Types) -> impl Iterator<Item = Name> {
    (1..=types.strips()).map(strip_width)
}

/// Every position `j` of every strip `k`, as `[j, k]`.
fn cells(types: &Types) -> impl Iterator<Item = [u32; 2]> + Clone {
    let positions = types.positions();
    (1..=types.strips()).flat_map(move |k| (1..=positions).map(move |j| [j, k]))
}

/// A term for each type in one cell.
fn cell_terms(
    types: &Types,
    [j, k]: [u32; 2],
    coefficient: impl Fn(&ItemType) -> i64,
) -> impl Iterator<Item = (i64, Name)> {
    types.numbered().map(move |(i, entry)| (coefficient(entry), cell(i, j, k)))
}

/// Declares the cells, with at most one piece in each, and adds the demands.
fn add_cells(model: &mut Model, types: &Types, single_row: &'static str, demand_row: &'static str) {
    let all = cells(types);
    for place @ [j, k] in all.clone() {
        for (i, entry) in types.numbered() {
            model.add_variable(cell(i, j, k), Domain::Binary, entry.value);
        }
        model.add_limit(Name::new(single_row, place), cell_terms(types, place, |_| 1), 1);
    }
    let pieces = |i| all.clone().map(move |[j, k]| cell(i, j, k));
    types.limit_demands(model, demand_row, types.by_item(), pieces);
}

/// (38)-(46). It has no exact form.
pub(super) fn one_group(model: &mut Model, types: &Types, extras: Extras) {
    let column_lengths = (1..=types.positions()).map(column_length);
    add_sizes(model, column_lengths, types.length, ["eq39", "eq45"], extras);
    add_sizes(model, strip_widths(types), types.width, ["eq40", "eq46"], extras);
    add_cells(model, types, "eq41", "eq44");
    for place @ [j, k] in cells(types) {
        let lengths = cell_terms(types, place, |entry| entry.length);
        model.add_limit(Name::new("eq42", place), lengths.chain([(-1, column_length(j))]), 0);
        let widths = cell_terms(types, place, |entry| entry.width);
        model.add_limit(Name::new("eq43", place), widths.chain([(-1, strip_width(k))]), 0);
    }
}

/// (48)-(54), with (57) and (58) for exact patterns.
pub(super) fn model2(model: &mut Model, types: &Types, extras: Extras) {
    add_sizes(model, strip_widths(types), types.width, ["eq49", "eq54"], extras);
    add_cells(model, types, "eq50", "eq53");
    let positions = types.positions();
    for k in 1..=types.strips() {
        let lengths = (1..=positions).flat_map(|j| cell_terms(types, [j, k], |entry| entry.length));
        model.add_limit(Name::new("eq51", [k]), lengths, types.length);
    }
    for place @ [_, k] in cells(types) {
        // sign·(Σ w x - W_k) ≤ slack·(1 - Σ x)
        let mut add = |equation, sign: i64, slack: i64| {
            let widths = cell_terms(types, place, |entry| sign * entry.width + slack);
            model.add_limit(
                Name::new(equation, place),
                widths.chain([(-sign, strip_width(k))]),
                slack,
            );
        };
        if types.exact {
            add("eq57", 1, types.width);
            add("eq58", -1, types.width);
        } else {
            add("eq52", 1, 0);
        }
    }
}

/// (59)-(66), with (69) and (70) for exact patterns.
pub(super) fn model3(model: &mut Model, types: &Types, extras: Extras) {
    let strips = types.strips();
    let most_pieces = i64::from(types.positions());
    add_sizes(model, strip_widths(types), types.width, ["eq62", "eq66"], extras);
    for k in 1..=strips {
        for (i, entry) in types.numbered() {
            let name = |equation| Name::new(equation, [i, k]);
            model.add_variable(count(i, k), Domain::Integer(entry.demand), entry.value);
            model.add_variable(present(i, k), Domain::Binary, 0);
            // sign·(w y - W_k) ≤ slack·(1 - y)
            let mut add = |equation, sign: i64, slack: i64| {
                let terms = [(sign * entry.width + slack, present(i, k)), (-sign, strip_width(k))];
                model.add_limit(name(equation), terms, slack);
            };
            if types.exact {
                add("eq69", -1, types.width);
                add("eq70", 1, types.width);
            } else {
                add("eq61", 1, 0);
            }
            model.add_limit(name("eq64"), [(1, count(i, k)), (-most_pieces, present(i, k))], 0);
            model.add_limit(name("eq65"), [(1, present(i, k)), (-1, count(i, k))], 0);
        }
        let lengths = types.numbered().map(|(i, entry)| (entry.length, count(i, k)));
        model.add_limit(Name::new("eq60", [k]), lengths, types.length);
    }
    types.limit_demands(model, "eq63", types.by_item(), |i| (1..=strips).map(move |k| count(i, k)));
}
