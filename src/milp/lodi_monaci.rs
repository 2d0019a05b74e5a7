//! LM1 and LM2 of Lodi and Monaci, in which a shelf is opened by its widest piece.

use std::ops::Range;

use super::model::{Domain, Model, Name, Sense, Size};
use super::types::Type;
use super::{Extras, Types};

/// LM1: copy `j` is on shelf `k`. LM2: pieces of type `j` on shelf `k`, the opener not counted.
pub(super) fn x(j: u32, k: u32) -> Name {
    Name::new("x", [j, k])
}

/// LM2: shelf `k` is used.
pub(super) fn q(k: u32) -> Name {
    Name::new("q", [k])
}

/// The numbers α_{i-1} + 1 ..= α_i of each type's copies, which are also its shelves.
pub(super) struct Shelves(Vec<Range<u32>>);

fn shelf_count(types: &Types, entry: &Type, capped: bool) -> i64 {
    if capped { entry.demand.min(types.width / entry.width) } else { entry.demand }
}

impl Shelves {
    /// Only for a model whose size has been accepted.
    pub fn new(types: &Types, capped: bool) -> Self {
        let ranges = types.list.iter().scan(1, |start, entry| {
            let first = *start;
            *start += shelf_count(types, entry, capped) as u32;
            Some(first..*start)
        });
        Self(ranges.collect())
    }

    pub fn of(&self, i: u32) -> Range<u32> {
        self.0[i as usize - 1].clone()
    }

    /// Every `(type, shelf)`.
    fn all(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (1..).zip(&self.0).flat_map(|(i, shelves)| shelves.clone().map(move |k| (i, k)))
    }

    /// The shelves that may hold type `i`: up to its own, and of its width if patterns are exact.
    fn holding(&self, types: &Types, i: u32) -> Range<u32> {
        let first = if types.exact { types.fitting(types.get(i).width).start } else { 1 };
        self.of(first).start..self.of(i).end
    }
}

/// For each type: its shelves, and the shelves of earlier types that may hold it.
fn counts(types: &Types, capped: bool) -> impl Iterator<Item = (u128, u128)> + '_ {
    types.list.iter().scan((0, 0), move |(earlier, width), entry| {
        if types.exact && entry.width != *width {
            (*earlier, *width) = (0, entry.width);
        }
        let shelves = shelf_count(types, entry, capped) as u128;
        *earlier += shelves;
        Some((shelves, *earlier - shelves))
    })
}

fn total(parts: impl Iterator<Item = u128>) -> u128 {
    parts.fold(0, u128::saturating_add)
}

pub(super) fn lm1_size(types: &Types) -> Size {
    let pairs = |(shelves, earlier): (u128, u128)| {
        shelves.saturating_mul(earlier).saturating_add(shelves * (shelves + 1) / 2)
    };
    let (n, variables) =
        (total(counts(types, false).map(|c| c.0)), total(counts(types, false).map(pairs)));
    Size { variables, rows: 5 * n + 1, terms: variables.saturating_mul(5).saturating_add(3 * n) }
}

pub(super) fn lm2_size(types: &Types, extras: Extras) -> Size {
    let counts = || counts(types, extras.cap_shelves);
    let (n, variables) = (
        total(counts().map(|c| c.0)),
        total(counts().map(|(shelves, earlier)| 2 * shelves + earlier)),
    );
    let optional = if extras.symmetry {
        total(counts().map(|(shelves, _)| shelves * (shelves + 1) / 2 + 4 * shelves))
    } else {
        0
    };
    Size { variables, rows: 5 * n + 1, terms: optional.saturating_add(2 * variables + n) }
}

/// (12)-(15), (24) and (25).
pub(super) fn lm1(model: &mut Model, types: &Types, extras: Extras) {
    let shelves = Shelves::new(types, false);
    let homes = |i: u32, j: u32| shelves.holding(types, i).start..j + 1;
    for (i, j) in shelves.all() {
        homes(i, j).for_each(|k| model.add_variable(x(j, k), Domain::Binary, types.get(i).value));
        model.add_row(Name::new("eq13", [j]), homes(i, j).map(|k| (1, x(j, k))), Sense::AtMost, 1);
    }
    for (opener, k) in shelves.all() {
        let held = opener..types.fitting(types.get(opener).width).end;
        let later = held.flat_map(|i| {
            shelves.of(i).filter(|&j| j > k).map(move |j| (types.get(i).length, x(j, k)))
        });
        let mut later = later.peekable();
        if later.peek().is_some() {
            let room = (types.get(opener).length - types.length, x(k, k));
            model.add_row(Name::new("eq14", [k]), later.chain([room]), Sense::AtMost, 0);
        }
    }
    let stack = shelves.all().map(|(i, k)| (types.get(i).width, x(k, k)));
    model.add_row(Name::new("eq15", []), stack, Sense::AtMost, types.width);
    // (13) limits each shape alone, so a turned item needs one more row.
    types.limit_demands(model, ("eq13_shared", true), |i| {
        shelves.of(i).flat_map(move |j| homes(i, j).map(move |k| x(j, k).into()))
    });
    for (i, t) in shelves.all().filter(|&(i, t)| extras.symmetry && t + 1 < shelves.of(i).end) {
        model.add_order(Name::new("eq24", [t]), x(t, t), x(t + 1, t + 1));
        let copies = |sign: i64, shelf: u32| {
            (shelf + 1..shelves.of(i).end).map(move |s| (sign, x(s, shelf)))
        };
        model.add_row(
            Name::new("eq25", [t]),
            copies(1, t).chain(copies(-1, t + 1)),
            Sense::AtLeast,
            0,
        );
    }
}

/// (17)-(20), (23), (26) and (27).
pub(super) fn lm2(model: &mut Model, types: &Types, extras: Extras) {
    let shelves = Shelves::new(types, extras.cap_shelves);
    for (i, entry) in types.numbered() {
        shelves.of(i).for_each(|k| model.add_variable(q(k), Domain::Binary, entry.value));
        for k in shelves.holding(types, i) {
            model.add_variable(x(i, k), Domain::Integer(entry.demand), entry.value);
        }
    }
    types.limit_demands(model, ("eq18", false), |i| {
        shelves.holding(types, i).map(move |k| x(i, k)).chain(shelves.of(i).map(q)).map(Into::into)
    });
    for (opener, k) in shelves.all() {
        let held = opener..types.fitting(types.get(opener).width).end;
        let room = (types.get(opener).length - types.length, q(k));
        let terms = held.map(|i| (types.get(i).length, x(i, k))).chain([room]);
        model.add_row(Name::new("eq19", [k]), terms, Sense::AtMost, 0);
    }
    let stack = shelves.all().map(|(i, k)| (types.get(i).width, q(k)));
    model.add_row(Name::new("eq20", []), stack, Sense::AtMost, types.width);
    for (i, k) in shelves.all().filter(|_| extras.symmetry) {
        let of_type = shelves.of(i);
        let left = types.get(i).demand - i64::from(k - of_type.start + 1);
        model.add_row(
            Name::new("eq23", [i, k]),
            (k..of_type.end).map(|s| (1, x(i, s))),
            Sense::AtMost,
            left,
        );
        if k + 1 < of_type.end {
            model.add_order(Name::new("eq26", [k]), q(k), q(k + 1));
            model.add_order(Name::new("eq27", [i, k]), x(i, k), x(i, k + 1));
        }
    }
}
