//! Maps a pattern to each model's variables, in the order that its optional
//! inequalities ask for. Variables that are not listed are 0, and repeated ones add up.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::evaluate::Breach;
use super::lodi_monaci::{self, Shelves};
use super::model::Name;
use super::{Extras, Formulation, Types, grid, vianna};
use twocut_problem::{Pattern, Pieces};

/// Pieces by type number. Its first type is its widest, and opens it.
type Layout = BTreeMap<u32, i64>;
/// Variables with their values.
type Assignment = Vec<(Name, i64)>;

pub(super) fn assign(
    formulation: Formulation,
    types: &Types,
    extras: Extras,
    pattern: &Pattern,
) -> Result<Assignment, Breach> {
    let layouts = layouts(types, pattern)?;
    // By falling width, for (54) and (66), and then by falling count of the opener, for (25) and (27).
    let mut strips: Vec<&Layout> =
        layouts.iter().flat_map(|(layout, &uses)| (0..uses).map(move |_| layout)).collect();
    strips.sort_by_key(|layout| (opener(layout), Reverse(layout[&opener(layout)])));
    Ok(match formulation {
        Formulation::Vag1 | Formulation::Vag2 | Formulation::Model1 => {
            by_layouts(formulation, types, &layouts)
        }
        Formulation::Lm1 => lm1(types, &strips),
        Formulation::Lm2 => lm2(types, extras, &strips),
        Formulation::Model2 | Formulation::Model3 => by_strips(formulation, types, &strips),
        Formulation::OneGroup => by_cells(types, pattern)?,
    })
}

fn type_numbers(types: &Types) -> impl Fn(&Pieces) -> Result<u32, Breach> {
    let numbers: BTreeMap<_, _> =
        types.numbered().map(|(i, entry)| ((entry.item, entry.rotated), i)).collect();
    move |lot| numbers.get(&(lot.item(), lot.rotated())).copied().ok_or(Breach::NoType(lot.item()))
}

/// A grid's strips and cells in their own order. Each strip and column is as large as its pieces need.
fn by_cells(types: &Types, pattern: &Pattern) -> Result<Assignment, Breach> {
    let number = type_numbers(types);
    let mut values = Assignment::new();
    let mut lengths = BTreeMap::new();
    let strips = pattern.strips().iter().flat_map(|strip| (0..strip.repeat()).map(move |_| strip));
    for (strip, k) in strips.zip(1..) {
        let cells = strip.stacks().iter().flat_map(|cell| (0..cell.repeat()).map(move |_| cell));
        let mut width = 0;
        for (lot, j) in cells.zip(1..).filter_map(|(cell, j)| Some((cell.pieces().first()?, j))) {
            let i = number(lot)?;
            let length = lengths.entry(j).or_default();
            *length = types.get(i).length.max(*length);
            width = types.get(i).width.max(width);
            values.push((grid::cell(i, j, k), 1));
        }
        values.push((grid::strip_width(k), width));
    }
    values.extend(lengths.into_iter().map(|(j, length)| (grid::column_length(j), length)));
    Ok(values)
}

/// The distinct strips, with how often each is cut.
fn layouts(types: &Types, pattern: &Pattern) -> Result<BTreeMap<Layout, i64>, Breach> {
    let number = type_numbers(types);
    let mut layouts = BTreeMap::new();
    for strip in pattern.strips() {
        let mut layout = Layout::new();
        for lot in strip.pieces().iter().filter(|lot| lot.count() > 0) {
            *layout.entry(number(lot)?).or_default() += lot.count() as i64;
        }
        if !layout.is_empty() {
            *layouts.entry(layout).or_default() += strip.repeat() as i64;
        }
    }
    Ok(layouts)
}

fn opener(layout: &Layout) -> u32 {
    layout.keys().next().copied().unwrap_or(1)
}

fn by_layouts(
    formulation: Formulation,
    types: &Types,
    layouts: &BTreeMap<Layout, i64>,
) -> Assignment {
    let mut values = Assignment::new();
    let worth =
        |layout: &Layout| layout.iter().map(|(&i, count)| types.get(i).value * count).sum::<i64>();
    for width in vianna::widths(types) {
        let mut of_width: Vec<_> = layouts
            .iter()
            .filter(|(layout, _)| types.get(opener(layout)).width == width.width)
            .collect();
        // By falling value, for (37).
        of_width.sort_by_key(|(layout, _)| Reverse(worth(layout)));
        for ((layout, &uses), p) in of_width.into_iter().zip(1..) {
            let k = width.k;
            values.extend(layout.iter().map(|(&i, &count)| (vianna::lambda(i, k, p), count)));
            if formulation != Formulation::Vag1 {
                values.extend(layout.iter().map(|(&i, &count)| (vianna::alpha(i), count * uses)));
            }
            if formulation != Formulation::Model1 {
                values.push((vianna::mu(k, p), uses));
                continue;
            }
            for s in (1..=32).filter(|s| uses >> (s - 1) & 1 == 1) {
                values.push((vianna::beta(k, p, s), 1));
                values.extend(
                    layout.iter().map(|(&i, &count)| (vianna::bit_product(i, k, p, s), count)),
                );
            }
        }
    }
    values
}

/// The next shelf, or in LM1 the next copy, of each type that is not taken yet.
struct FreeNumbers {
    next: Vec<u32>,
}

impl FreeNumbers {
    fn new(types: &Types, capped: bool) -> Self {
        let shelves = Shelves::new(types, capped);
        Self { next: types.numbered().map(|(i, _)| shelves.of(i).start).collect() }
    }

    fn take(&mut self, i: u32) -> u32 {
        self.next[i as usize - 1] += 1;
        self.next[i as usize - 1] - 1
    }
}

/// The pieces of a strip other than its opener.
fn followers(layout: &Layout) -> impl Iterator<Item = (u32, i64)> + '_ {
    layout.iter().map(|(&i, &count)| (i, count - i64::from(i == opener(layout))))
}

fn lm1(types: &Types, strips: &[&Layout]) -> Assignment {
    // The first copies of a type open shelves, so every other copy comes after its shelf's opener.
    let mut free = FreeNumbers::new(types, false);
    let opened = Vec::from_iter(strips.iter().map(|layout| free.take(opener(layout))));
    let mut values = Assignment::new();
    for (layout, k) in strips.iter().zip(opened) {
        values.push((lodi_monaci::on_shelf(k, k), 1));
        for (i, count) in followers(layout) {
            values.extend((0..count).map(|_| (lodi_monaci::on_shelf(free.take(i), k), 1)));
        }
    }
    values
}

fn lm2(types: &Types, extras: Extras, strips: &[&Layout]) -> Assignment {
    let mut free = FreeNumbers::new(types, extras.cap_shelves);
    let mut values = Assignment::new();
    for layout in strips {
        let k = free.take(opener(layout));
        values.push((lodi_monaci::is_open(k), 1));
        values.extend(followers(layout).map(|(i, count)| (lodi_monaci::on_shelf(i, k), count)));
    }
    values
}

/// Models 2 and 3, whose strips are as wide as their openers.
fn by_strips(formulation: Formulation, types: &Types, strips: &[&Layout]) -> Assignment {
    let mut values = Assignment::new();
    for (&layout, k) in strips.iter().zip(1..) {
        values.push((grid::strip_width(k), types.get(opener(layout)).width));
        if formulation == Formulation::Model2 {
            let pieces = layout.iter().flat_map(|(&i, &count)| (0..count).map(move |_| i));
            values.extend(pieces.zip(1..).map(|(i, j)| (grid::cell(i, j, k), 1)));
        } else {
            for (&i, &count) in layout {
                values.extend([(grid::count(i, k), count), (grid::present(i, k), 1)]);
            }
        }
    }
    values
}
