//! Maps a pattern to each model's variables, in the order that its optional
//! inequalities ask for. Variables that are not listed are 0, and repeated ones add up.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::lodi_monaci::{self, Shelves};
use super::model::Name;
use super::{Breach, Extras, Formulation, Types, grid, vianna};
use twocut_problem::{Pattern, Pieces};

/// Pieces by type number. Its first type is its widest, and opens it.
type Layout = BTreeMap<u32, i64>;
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
        Formulation::Model3 => by_strips(types, &strips, model3_strip),
        Formulation::Model2 => by_strips(types, &strips, model2_strip),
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
    let (number, mut values, mut lengths) =
        (type_numbers(types), Assignment::new(), BTreeMap::new());
    let strips = pattern.strips().iter().flat_map(|strip| (0..strip.repeat()).map(move |_| strip));
    for (strip, k) in strips.zip(1..) {
        let cells = strip.stacks().iter().flat_map(|cell| (0..cell.repeat()).map(move |_| cell));
        let mut width = 0;
        for (lot, j) in cells.zip(1..).filter_map(|(cell, j)| Some((cell.pieces().first()?, j))) {
            let (i, length) = (number(lot)?, lengths.entry(j).or_default());
            (width, *length) = (types.get(i).width.max(width), types.get(i).length.max(*length));
            values.push((grid::cell(i, j, k), 1));
        }
        values.push((grid::strip_width(k), width));
    }
    values.extend(lengths.into_iter().map(|(j, length)| (grid::column_length(j), length)));
    Ok(values)
}

/// The distinct strips, with how often each is cut.
fn layouts(types: &Types, pattern: &Pattern) -> Result<BTreeMap<Layout, i64>, Breach> {
    if pattern.first_cut() != types.direction {
        return Err(Breach::WrongDirection);
    }
    let (number, mut layouts) = (type_numbers(types), BTreeMap::new());
    for strip in pattern.strips() {
        let mut layout = Layout::new();
        for group in strip.pieces().iter().filter(|group| group.count() > 0) {
            *layout.entry(number(group)?).or_default() += group.count() as i64;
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
        let mut of_width: Vec<_> =
            layouts.iter().filter(|(l, _)| types.get(opener(l)).width == width.width).collect();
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
                values.extend(layout.iter().map(|(&i, &count)| (vianna::f(i, k, p, s), count)));
            }
        }
    }
    values
}

/// Gives each strip the next shelf of its opener's type. Also returns each type's next number.
fn open_shelves(types: &Types, shelves: &Shelves, strips: &[&Layout]) -> (Vec<u32>, Vec<u32>) {
    let mut next: Vec<u32> = types.numbered().map(|(i, _)| shelves.of(i).start).collect();
    let opened = strips.iter().map(|layout| take(&mut next, opener(layout))).collect();
    (opened, next)
}

fn take(next: &mut [u32], i: u32) -> u32 {
    next[i as usize - 1] += 1;
    next[i as usize - 1] - 1
}

/// The pieces of a strip other than its opener.
fn followers(layout: &Layout) -> impl Iterator<Item = (u32, i64)> + '_ {
    layout.iter().map(|(&i, &count)| (i, count - i64::from(i == opener(layout))))
}

fn lm1(types: &Types, strips: &[&Layout]) -> Assignment {
    // The first copies of a type open shelves, so every other copy comes after its shelf's opener.
    let (opened, mut next) = open_shelves(types, &Shelves::new(types, false), strips);
    let mut values = Assignment::new();
    for (layout, k) in strips.iter().zip(opened) {
        values.push((lodi_monaci::x(k, k), 1));
        for (i, count) in followers(layout) {
            values.extend((0..count).map(|_| (lodi_monaci::x(take(&mut next, i), k), 1)));
        }
    }
    values
}

fn lm2(types: &Types, extras: Extras, strips: &[&Layout]) -> Assignment {
    let (opened, _) = open_shelves(types, &Shelves::new(types, extras.cap_shelves), strips);
    let shelves = strips.iter().zip(opened).flat_map(|(layout, k)| {
        followers(layout)
            .map(move |(i, count)| (lodi_monaci::x(i, k), count))
            .chain([(lodi_monaci::q(k), 1)])
    });
    shelves.collect()
}

fn by_strips(
    types: &Types,
    strips: &[&Layout],
    pieces: fn(&Layout, u32) -> Assignment,
) -> Assignment {
    let strip = |(layout, k): (&&Layout, u32)| {
        pieces(layout, k)
            .into_iter()
            .chain([(grid::strip_width(k), types.get(opener(layout)).width)])
    };
    strips.iter().zip(1..).flat_map(strip).collect()
}

fn model2_strip(layout: &Layout, k: u32) -> Assignment {
    let pieces = layout.iter().flat_map(|(&i, &count)| (0..count).map(move |_| i));
    pieces.zip(1..).map(|(i, j)| (grid::cell(i, j, k), 1)).collect()
}

fn model3_strip(layout: &Layout, k: u32) -> Assignment {
    layout
        .iter()
        .flat_map(|(&i, &count)| [(grid::count(i, k), count), (grid::present(i, k), 1)])
        .collect()
}
