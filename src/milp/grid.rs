//! The models whose strips have variable widths: Scheithauer's one-group model, Model 2, Model 3.

use super::model::{Domain, Model, Name, Sense, Size};
use super::types::Type;
use super::{Extras, Formulation, Types};

/// Type `i` is in position `j` of strip `k`.
pub(super) fn cell(i: u32, j: u32, k: u32) -> Name {
    Name::new("x", [i, j, k])
}

/// Model 3: pieces of type `i` in strip `k`.
pub(super) fn count(i: u32, k: u32) -> Name {
    Name::new("x", [i, k])
}

/// Model 3: there is at least one.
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
    let (m, p, q) =
        (types.list.len() as u128, u128::from(types.positions()), u128::from(types.strips()));
    let (variables, rows, terms) = match formulation {
        Formulation::Model3 => (q + 2 * m * q, 4 * m * q, 10 * m * q),
        Formulation::Model2 => (q + m * p * q, 3 * p * q, (5 * m + 2) * p * q),
        _ => (p + q + m * p * q, 3 * p * q, (4 * m + 2) * p * q),
    };
    Size { variables, rows: rows + m + 2 * (p + q) + 2, terms: terms + 3 * (p + q) }
}

/// Declares `count` sizes that add up to at most `total`, and orders them if asked.
fn add_sizes(
    model: &mut Model,
    (size, count, total): (fn(u32) -> Name, u32, i64),
    (sum_row, order_row): (&'static str, &'static str),
    extras: Extras,
) {
    (1..=count).for_each(|k| model.add_variable(size(k), Domain::Continuous, 0));
    model.add_row(Name::new(sum_row, []), (1..=count).map(|k| (1, size(k))), Sense::AtMost, total);
    for k in (1..count).filter(|_| extras.symmetry) {
        model.add_order(Name::new(order_row, [k]), size(k), size(k + 1));
    }
}

fn cells(types: &Types) -> impl Iterator<Item = (u32, u32)> + use<> {
    let positions = types.positions();
    (1..=types.strips()).flat_map(move |k| (1..=positions).map(move |j| (j, k)))
}

fn cell_terms<'a>(
    types: &'a Types,
    (j, k): (u32, u32),
    coefficient: impl Fn(&Type) -> i64 + 'a,
) -> impl Iterator<Item = (i64, Name)> + 'a {
    types.numbered().map(move |(i, entry)| (coefficient(entry), cell(i, j, k)))
}

/// Declares the cells, with at most one piece in each, and adds the demands.
fn add_cells(model: &mut Model, types: &Types, single_row: &'static str, demand_row: &'static str) {
    for (j, k) in cells(types) {
        types
            .numbered()
            .for_each(|(i, entry)| model.add_variable(cell(i, j, k), Domain::Binary, entry.value));
        model.add_row(
            Name::new(single_row, [j, k]),
            cell_terms(types, (j, k), |_| 1),
            Sense::AtMost,
            1,
        );
    }
    let all: Vec<(u32, u32)> = cells(types).collect();
    types.limit_demands(model, (demand_row, false), |i| {
        all.iter().map(move |&(j, k)| cell(i, j, k).into())
    });
}

/// (38)-(46). It has no exact form.
pub(super) fn one_group(model: &mut Model, types: &Types, extras: Extras) {
    add_sizes(model, (column_length, types.positions(), types.length), ("eq39", "eq45"), extras);
    add_sizes(model, (strip_width, types.strips(), types.width), ("eq40", "eq46"), extras);
    add_cells(model, types, "eq41", "eq44");
    for (j, k) in cells(types) {
        let lengths =
            cell_terms(types, (j, k), |entry| entry.length).chain([(-1, column_length(j))]);
        model.add_row(Name::new("eq42", [j, k]), lengths, Sense::AtMost, 0);
        let widths = cell_terms(types, (j, k), |entry| entry.width).chain([(-1, strip_width(k))]);
        model.add_row(Name::new("eq43", [j, k]), widths, Sense::AtMost, 0);
    }
}

/// (48)-(54), with (57) and (58) for exact patterns.
pub(super) fn model2(model: &mut Model, types: &Types, extras: Extras) {
    add_sizes(model, (strip_width, types.strips(), types.width), ("eq49", "eq54"), extras);
    add_cells(model, types, "eq50", "eq53");
    let (positions, big) = (types.positions(), types.width);
    for k in 1..=types.strips() {
        let lengths = (1..=positions).flat_map(|j| cell_terms(types, (j, k), |entry| entry.length));
        model.add_row(Name::new("eq51", [k]), lengths, Sense::AtMost, types.length);
    }
    for (j, k) in cells(types) {
        // sign·(Σ w x - W_k) ≤ slack·(1 - Σ x)
        let mut add = |equation, sign: i64, slack: i64| {
            let widths = cell_terms(types, (j, k), move |entry| sign * entry.width + slack);
            let terms = widths.chain([(-sign, strip_width(k))]);
            model.add_row(Name::new(equation, [j, k]), terms, Sense::AtMost, slack);
        };
        if types.exact {
            add("eq57", 1, big);
            add("eq58", -1, big);
        } else {
            add("eq52", 1, 0);
        }
    }
}

/// (59)-(66), with (69) and (70) for exact patterns.
pub(super) fn model3(model: &mut Model, types: &Types, extras: Extras) {
    let (strips, most) = (types.strips(), i64::from(types.positions()));
    add_sizes(model, (strip_width, strips, types.width), ("eq62", "eq66"), extras);
    for k in 1..=strips {
        for (i, entry) in types.numbered() {
            let (x, y, name) = (count(i, k), present(i, k), |equation| Name::new(equation, [i, k]));
            model.add_variable(x, Domain::Integer(entry.demand), entry.value);
            model.add_variable(y, Domain::Binary, 0);
            // sign·(w y - W_k) ≤ slack·(1 - y)
            let mut add = |equation, sign: i64, slack: i64| {
                let terms = [(sign * entry.width + slack, y), (-sign, strip_width(k))];
                model.add_row(name(equation), terms, Sense::AtMost, slack);
            };
            if types.exact {
                add("eq69", -1, types.width);
                add("eq70", 1, types.width);
            } else {
                add("eq61", 1, 0);
            }
            model.add_row(name("eq64"), [(1, x), (-most, y)], Sense::AtMost, 0);
            model.add_row(name("eq65"), [(1, y), (-1, x)], Sense::AtMost, 0);
        }
        let lengths = types.numbered().map(|(i, entry)| (entry.length, count(i, k)));
        model.add_row(Name::new("eq60", [k]), lengths, Sense::AtMost, types.length);
    }
    types.limit_demands(model, ("eq63", false), |i| (1..=strips).map(move |k| count(i, k).into()));
}
