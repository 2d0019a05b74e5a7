//! LM1 and LM2 of Lodi and Monaci, in which a shelf is opened by its widest piece.

use std::ops::Range;

use super::model::{Domain, Model, Name, Sense, Size};
use super::types::ItemType;
use super::{Extras, Types};

/// LM1: copy `j` is on shelf `k`. LM2: pieces of type `j` on shelf `k`, the opener not counted.
pub(super) fn on_shelf(j: u32, k: u32) -> Name {
    Name::new("x", [j, k])
}

/// LM2: shelf `k` is used.
pub(super) fn is_open(k: u32) -> Name {
    Name::new("q", [k])
}

/// The numbers α_{i-1} + 1 ..= α_i of each type's copies, which are also its shelves.
pub(super) struct Shelves {
    by_type: Vec<Range<u32>>,
}

fn shelf_count(types: &Types, entry: &ItemType, capped: bool) -> i64 {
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
        Self { by_type: ranges.collect() }
    }

    pub fn of(&self, i: u32) -> Range<u32> {
        self.by_type[i as usize - 1].clone()
    }

    /// Every `(type, shelf)`.
    fn all(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (1..).zip(&self.by_type).flat_map(|(i, shelves)| shelves.clone().map(move |k| (i, k)))
    }

    /// The shelves that may hold type `i`: up to the last of that type, and of its width if patterns are exact.
    fn holding(&self, types: &Types, i: u32) -> Range<u32> {
        let first = if types.exact { types.fitting(types.get(i).width).start } else { 1 };
        self.of(first).start..self.of(i).end
    }
}

/// How many shelves may hold a type.
#[derive(Clone, Copy)]
struct ShelfCount {
    /// Those that the type opens.
    opened: u128,
    /// Those that earlier types open.
    earlier: u128,
}

/// The sum of a figure over all types.
fn total(types: &Types, capped: bool, figure: impl Fn(ShelfCount) -> u128) -> u128 {
    let mut total = 0_u128;
    for alike in types.list.chunk_by(|one, next| !types.exact || one.width == next.width) {
        let mut earlier = 0;
        for entry in alike {
            let opened = shelf_count(types, entry, capped) as u128;
            total = total.saturating_add(figure(ShelfCount { opened, earlier }));
            earlier += opened;
        }
    }
    total
}

pub(super) fn lm1_size(types: &Types) -> Size {
    let n = total(types, false, |shelves| shelves.opened);
    let variables = total(types, false, |ShelfCount { opened, earlier }| {
        opened.saturating_mul(earlier).saturating_add(opened * (opened + 1) / 2)
    });
    Size { variables, rows: 5 * n + 1, terms: variables.saturating_mul(5).saturating_add(3 * n) }
}

pub(super) fn lm2_size(types: &Types, Extras { symmetry, cap_shelves }: Extras) -> Size {
    let n = total(types, cap_shelves, |shelves| shelves.opened);
    let variables = total(types, cap_shelves, |shelves| 2 * shelves.opened + shelves.earlier);
    let optional_terms = total(types, cap_shelves, |ShelfCount { opened, .. }| {
        if symmetry { opened * (opened + 1) / 2 + 4 * opened } else { 0 }
    });
    Size { variables, rows: 5 * n + 1, terms: optional_terms.saturating_add(2 * variables + n) }
}

/// (12)-(15), (24) and (25).
pub(super) fn lm1(model: &mut Model, types: &Types, extras: Extras) {
    let shelves = Shelves::new(types, false);
    // The shelves that copy `j`, of type `i`, may be on.
    let homes = |i: u32, j: u32| shelves.holding(types, i).start..j + 1;
    for (i, j) in shelves.all() {
        homes(i, j)
            .for_each(|k| model.add_variable(on_shelf(j, k), Domain::Binary, types.get(i).value));
        model.add_limit(Name::new("eq13", [j]), homes(i, j).map(|k| (1, on_shelf(j, k))), 1);
    }
    for (opener, k) in shelves.all() {
        let held = opener..types.fitting(types.get(opener).width).end;
        let later = held.flat_map(|i| {
            shelves.of(i).filter(|&j| j > k).map(move |j| (types.get(i).length, on_shelf(j, k)))
        });
        let mut later = later.peekable();
        if later.peek().is_some() {
            let room = (types.get(opener).length - types.length, on_shelf(k, k));
            model.add_limit(Name::new("eq14", [k]), later.chain([room]), 0);
        }
    }
    let stack = shelves.all().map(|(i, k)| (types.get(i).width, on_shelf(k, k)));
    model.add_limit(Name::new("eq15", []), stack, types.width);
    // (13) limits each type alone, so an item that may turn needs one more row.
    let mut turning = types.by_item();
    turning.retain(|numbers| numbers.len() > 1);
    types.limit_demands(model, "eq13_shared", turning, |i| {
        shelves.of(i).flat_map(move |j| homes(i, j).map(move |k| on_shelf(j, k)))
    });
    for (i, t) in shelves.all().filter(|&(i, t)| extras.symmetry && t + 1 < shelves.of(i).end) {
        model.add_order(Name::new("eq24", [t]), on_shelf(t, t), on_shelf(t + 1, t + 1));
        let copies = |sign: i64, shelf: u32| {
            (shelf + 1..shelves.of(i).end).map(move |s| (sign, on_shelf(s, shelf)))
        };
        let surplus = copies(1, t).chain(copies(-1, t + 1));
        model.add_row(Name::new("eq25", [t]), surplus, Sense::AtLeast, 0);
    }
}

/// (17)-(20), (23), (26) and (27).
pub(super) fn lm2(model: &mut Model, types: &Types, extras: Extras) {
    let shelves = Shelves::new(types, extras.cap_shelves);
    for (i, entry) in types.numbered() {
        shelves.of(i).for_each(|k| model.add_variable(is_open(k), Domain::Binary, entry.value));
        for k in shelves.holding(types, i) {
            model.add_variable(on_shelf(i, k), Domain::Integer(entry.demand), entry.value);
        }
    }
    types.limit_demands(model, "eq18", types.by_item(), |i| {
        shelves.holding(types, i).map(move |k| on_shelf(i, k)).chain(shelves.of(i).map(is_open))
    });
    for (opener, k) in shelves.all() {
        let held = opener..types.fitting(types.get(opener).width).end;
        let room = (types.get(opener).length - types.length, is_open(k));
        let terms = held.map(|i| (types.get(i).length, on_shelf(i, k))).chain([room]);
        model.add_limit(Name::new("eq19", [k]), terms, 0);
    }
    let stack = shelves.all().map(|(i, k)| (types.get(i).width, is_open(k)));
    model.add_limit(Name::new("eq20", []), stack, types.width);
    for (i, k) in shelves.all().filter(|_| extras.symmetry) {
        let of_type = shelves.of(i);
        let left = types.get(i).demand - i64::from(k - of_type.start + 1);
        let followers = (k..of_type.end).map(|s| (1, on_shelf(i, s)));
        model.add_limit(Name::new("eq23", [i, k]), followers, left);
        if k + 1 < of_type.end {
            model.add_order(Name::new("eq26", [k]), is_open(k), is_open(k + 1));
            model.add_order(Name::new("eq27", [i, k]), on_shelf(i, k), on_shelf(i, k + 1));
        }
    }
}
